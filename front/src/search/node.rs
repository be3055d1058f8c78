//! One node of the search: the trees of a minor that lie in some boxes.
//!
//! A node drops the boxes that lie below a plane, and fixes edges by their reduced costs. Then it
//! is [settled](super::settle) if that is little work. Otherwise it shares its boxes out between
//! two nodes, each of which can fix more, or at last branches on an edge.

use owatree_bnb::graph::{EdgeState, Minor, MinorEdge, ModelEdge};

use super::aim::Choice;
use super::planes::{Assigned, Multiplier, PLANE_SHARE, Plane, Prober, assign, reassign, widest};
use super::{FEW_SCENARIOS, Search};
use crate::points::{Boxes, Packed};
use crate::threads::map_chunks;

/// A node finds the best multipliers for this many of its boxes.
const AIMS: usize = 3;
/// The rule of dominance takes quadratic time, so nodes with more edges do without it.
const FEW_EDGES: usize = 300;
/// A thread assigns this many boxes at a time.
const SHARE: usize = 1024;

#[derive(Clone, Debug)]
pub(super) struct Node<P> {
    pub(super) minor: Minor,
    /// The edges that were contracted.
    included: Vec<ModelEdge>,
    pub(super) boxes: Boxes<P>,
    pub(super) multipliers: Vec<Multiplier>,
    /// The multipliers that the boxes had in the node above. They only spare a search.
    inherited: Vec<Assigned<P>>,
    /// How many of the search's cuts the boxes have had.
    pub(super) cuts_seen: usize,
    /// How many of them met a box.
    pub(super) finds: usize,
    /// Whether a cut was left out, because it would have made too many boxes.
    pub(super) is_crowded: bool,
    /// Whether it has all the trees and boxes, and has not been tried as a whole.
    pub(super) is_root: bool,
    /// Whether a sweep was given up at it or above it, so that points may be missing.
    pub(super) has_holes: bool,
    /// The effort spent on it and below it, in units of about one forest of a sweep.
    pub(super) work: usize,
}

impl<P: Packed> Node<P> {
    pub(super) fn new(minor: Minor, corners: Vec<P>, multipliers: Vec<Multiplier>) -> Self {
        Self {
            minor,
            included: Vec::new(),
            boxes: Boxes::new(corners),
            multipliers,
            inherited: Vec::new(),
            cuts_seen: 0,
            finds: 0,
            is_crowded: false,
            is_root: false,
            has_holes: false,
            work: 0,
        }
    }

    /// The network's edges of a tree of the minor.
    pub(super) fn whole_tree(
        &self,
        tree: impl IntoIterator<Item = MinorEdge>,
    ) -> impl Iterator<Item = usize> {
        let free = tree.into_iter().map(|edge| self.minor.origins[edge]);
        (free.chain(self.included.iter().copied())).map(ModelEdge::index)
    }

    /// The node of the same trees in other boxes.
    fn with_boxes(&self, boxes: Vec<Assigned<P>>, multipliers: Vec<Multiplier>) -> Self {
        let corners = boxes.iter().map(|at| at.corner.clone()).collect();
        Self {
            inherited: boxes,
            included: self.included.clone(),
            cuts_seen: self.cuts_seen,
            has_holes: self.has_holes,
            ..Self::new(self.minor.clone(), corners, multipliers)
        }
    }
}

/// What the planes have shown about a node.
struct Survey<P> {
    /// The boxes that are left, each with its place among the node's multipliers.
    boxes: Vec<Assigned<P>>,
    choices: Vec<Choice>,
    /// The edges that a plane leaves free, on average.
    free_edges: usize,
}

/// The results of a task on shares of the planes. If they are few, it uses the prober at hand.
fn on_shares<I: Sync, T: Send + Sync>(
    planes: &[I],
    prober: &mut Prober,
    task: &(dyn Fn(&[I], &mut Prober) -> T + Sync),
) -> Vec<T> {
    if planes.len() <= 2 * PLANE_SHARE {
        return vec![task(planes, prober)];
    }
    map_chunks(planes, PLANE_SHARE, &|share| {
        task(share, &mut Prober::default())
    })
}

impl<P: Packed> Search<'_, P> {
    /// Offers enough of the node's trees that each tree in its boxes is dominated or covered, and
    /// returns the work that it took.
    pub(super) fn explore(&self, mut node: Node<P>) -> usize {
        let mut prober = Prober::default();
        // The work after which another sweep is tried. It doubles, so the sweeps that are given up
        // take a bounded share of the time.
        let mut next_sweep = 0;
        while !self.should_stop() {
            self.catch_up(&mut node);
            let finds = node.finds;
            let Some(survey) = self.survey(&mut node, &mut prober) else {
                break;
            };
            let is_crowded = self.is_crowded(&node);
            // While points are still easy to find, the boxes are far too large to go through.
            let is_filling = !is_crowded && node.finds > finds && self.is_unfinished(&node);
            if is_filling && self.reach.is_exact() {
                continue;
            }
            // With many scenarios, though, filling makes more boxes than a small graph has trees.
            let is_first_try = node.is_root && self.network.scenario_count() > FEW_SCENARIOS;
            if (!is_filling || is_first_try)
                && !self.is_spread_out(&node, &survey)
                && node.work >= next_sweep
            {
                if self.settle(&mut node, &survey.boxes) {
                    break;
                }
                next_sweep = 2 * node.work;
            }
            if survey.boxes.len() > 1 && !is_crowded {
                let [first, second] = self.split(&node, survey);
                let work = node.work;
                drop((node, prober));
                let (a, b) = rayon::join(|| self.explore(first), || self.explore(second));
                return work + a + b;
            }
            if !is_filling && !self.branch(&mut node, &survey.choices) {
                break;
            }
        }
        node.work
    }

    /// Whether the node's boxes are too coarse to be worth sharing out.
    pub(super) fn is_crowded(&self, node: &Node<P>) -> bool {
        node.is_crowded || self.reach.is_exact() && self.network.scenario_count() > FEW_SCENARIOS
    }

    /// Whether the halves of the node would fix so many more edges that they are quicker to sweep.
    fn is_spread_out(&self, node: &Node<P>, survey: &Survey<P>) -> bool {
        self.reach.is_exact()
            && !self.is_crowded(node)
            && !self.has_many_ties
            && node.multipliers.len() > self.tuning.whole_multipliers
            && 2 * survey.free_edges < node.minor.edge_count()
    }

    /// Whether it is worth looking for more points before going through the node's boxes.
    pub(super) fn is_unfinished(&self, node: &Node<P>) -> bool {
        node.has_holes || !self.reach.is_exact()
    }

    /// Drops boxes and fixes edges. It returns nothing if that settles the node.
    fn survey(&self, node: &mut Node<P>, prober: &mut Prober) -> Option<Survey<P>> {
        if node.boxes.is_empty() || self.offer_only_tree(node) {
            return None;
        }
        prober.reset();
        let probe = |multipliers: &[Multiplier], prober: &mut Prober| -> Vec<_> {
            let wanted = multipliers.iter().take_while(|_| !self.should_stop());
            (wanted.map(|weights| prober.probe(self.network, &node.minor, weights.clone())))
                .collect()
        };
        let planes = on_shares(&node.multipliers, prober, &probe);
        let mut planes: Vec<_> = planes.into_iter().flatten().collect();
        if planes.len() < node.multipliers.len() {
            return None;
        }
        for plane in &planes {
            self.offer_plane(node, plane);
        }
        node.work += (planes.len() + 8) * node.minor.edge_count() + node.boxes.len();
        let inherited = std::mem::take(&mut node.inherited);
        let mut boxes = self.assign(node, (&planes, planes.len()), inherited);
        let mut choices = Vec::new();
        let mut aimed_at = Vec::new();
        while aimed_at.len() < AIMS && (boxes.len() <= self.tuning.few_boxes || node.is_crowded) {
            let others = boxes.iter().filter(|at| !aimed_at.contains(&at.corner));
            let Some(widest) = others.max_by(|a, b| a.gap.total_cmp(&b.gap)) else {
                break;
            };
            aimed_at.push(widest.corner.clone());
            let first_new = planes.len();
            choices = self.aim_at_box(node, &widest.corner, &mut planes, prober);
            boxes = self.assign(node, (&planes, first_new), boxes);
        }
        if boxes.is_empty() {
            return None;
        }
        let mut gaps = vec![None; planes.len()];
        for at in &boxes {
            gaps[at.plane] = Some(at.gap.max(gaps[at.plane].unwrap_or(0.0)));
        }
        let mut places = Vec::new();
        let mut used = Vec::new();
        for (plane, gap) in planes.into_iter().zip(gaps) {
            places.push(used.len());
            used.extend(gap.map(|gap| (plane, gap)));
        }
        boxes.iter_mut().for_each(|at| at.plane = places[at.plane]);
        let free_edges = self.fix_edges(node, &used, prober);
        node.multipliers = used.into_iter().map(|(plane, _)| plane.weights).collect();
        (!self.offer_only_tree(node)).then_some(Survey {
            boxes,
            choices,
            free_edges,
        })
    }

    /// If the minor is a tree, offers it and says so.
    fn offer_only_tree(&self, node: &mut Node<P>) -> bool {
        if node.minor.edge_count() >= node.minor.vertex_count {
            return false;
        }
        self.restrict(node, |_| EdgeState::Included);
        self.offer(node, self.layout.pack(node.minor.base.iter().copied()), []);
        true
    }

    /// Gives each box its nearest plane. `earlier` has that among the planes before `first_new`.
    fn assign(
        &self,
        node: &mut Node<P>,
        (planes, first_new): (&[Plane], usize),
        earlier: Vec<Assigned<P>>,
    ) -> Vec<Assigned<P>> {
        let Node { minor, boxes, .. } = &*node;
        let assign = |corners: &[P]| assign(&self.layout, minor, planes, corners);
        let boxes = match reassign(
            &self.layout,
            minor,
            (planes, first_new),
            &boxes.corners,
            &earlier,
        ) {
            Some(boxes) => boxes,
            None if boxes.len() > SHARE => map_chunks(&boxes.corners, SHARE, &assign).concat(),
            None => assign(&boxes.corners),
        };
        node.boxes.corners = boxes.iter().map(|at| at.corner.clone()).collect();
        boxes
    }

    fn restrict(&self, node: &mut Node<P>, state: impl Fn(MinorEdge) -> EdgeState) {
        node.minor = (self.network).restrict(&node.minor, state, &mut node.included);
    }

    /// A wanted tree is within the gap of one of the planes, so on each edge whose reduced cost
    /// is above that plane's gap it agrees with that plane's tree. An edge is fixed if all the
    /// planes fix it alike. It returns how many edges a plane leaves free, on average.
    fn fix_edges(&self, node: &mut Node<P>, planes: &[(Plane, f64)], prober: &mut Prober) -> usize {
        let edge_count = node.minor.edge_count();
        let price = |planes: &[(Plane, f64)], prober: &mut Prober| {
            // For each edge, whether a wanted tree may hold it, and whether one may lack it.
            let mut options = vec![[false; 2]; edge_count];
            let mut free_edges = 0;
            for &(ref plane, gap) in planes {
                prober.price(self.network, &node.minor, plane, gap, true);
                let edges = prober.reduced.costs.iter().zip(&prober.reduced.in_tree);
                for ([may_hold, may_lack], (&reduced_cost, &in_tree)) in
                    options.iter_mut().zip(edges)
                {
                    *may_hold |= in_tree | (reduced_cost <= gap);
                    *may_lack |= !in_tree | (reduced_cost <= gap);
                    free_edges += usize::from(reduced_cost <= gap);
                }
            }
            (options, free_edges)
        };
        let shares = on_shares(planes, prober, &price);
        let free_edges: usize = shares.iter().map(|share| share.1).sum();
        let any = |edge: MinorEdge, option: usize| {
            shares.iter().any(|share| share.0[edge.index()][option])
        };
        self.restrict(node, |edge| match (any(edge, 0), any(edge, 1)) {
            (true, true) => EdgeState::Free,
            (holds, _) => EdgeState::fixed(holds),
        });
        // A box holds all that is below a point of it, so a better tree can stand in for a tree.
        if node.minor.edge_count() <= FEW_EDGES {
            let mut states = vec![EdgeState::Excluded; node.minor.edge_count()];
            for edge in self.network.needed_edges(&node.minor, || false) {
                states[edge] = EdgeState::Free;
            }
            self.restrict(node, |edge| states[edge.index()]);
        }
        free_edges / planes.len()
    }

    /// A multiplier on a scale on which those that are near have much the same trees.
    pub(super) fn shares(&self, weights: &[f64]) -> Vec<f64> {
        let scaled = weights.iter().zip(&self.scales);
        scaled
            .map(|(weight, scale)| (weight * scale).sqrt())
            .collect()
    }

    /// Shares the boxes out by their multipliers, or if they have the same by their corners.
    fn split(&self, node: &Node<P>, survey: Survey<P>) -> [Node<P>; 2] {
        let mut boxes = survey.boxes;
        let multipliers = &node.multipliers;
        let mut middle = boxes.len() / 2;
        if multipliers.len() > 1 {
            let shares: Vec<_> = multipliers
                .iter()
                .map(|weights| self.shares(weights))
                .collect();
            let scenario = widest(shares.iter().map(Vec::as_slice));
            let mut order: Vec<usize> = (0..shares.len()).collect();
            order.sort_by_key(|&plane| shares[plane][scenario].to_bits());
            let mut counts = vec![0; shares.len()];
            boxes.iter().for_each(|at| counts[at.plane] += 1);
            // Each multiplier has a box, so neither side is empty.
            let mut is_first = vec![false; shares.len()];
            middle = 0;
            for &plane in &order[..order.len() - 1] {
                if middle > 0 && 2 * middle + counts[plane] > boxes.len() {
                    break;
                }
                is_first[plane] = true;
                middle += counts[plane];
            }
            let mut placed = 0;
            for at in 0..boxes.len() {
                if is_first[boxes[at].plane] {
                    boxes.swap(placed, at);
                    placed += 1;
                }
            }
        } else {
            let scenario = self.widest_scenario(boxes.iter().map(|at| &at.corner));
            let key = |at: &Assigned<P>| self.layout.get(&at.corner, scenario);
            boxes.select_nth_unstable_by_key(middle, key);
        }
        [&boxes[..middle], &boxes[middle..]].map(|boxes| {
            let mut is_used = vec![false; multipliers.len()];
            boxes.iter().for_each(|at| is_used[at.plane] = true);
            let mut places = Vec::new();
            let mut used = Vec::new();
            for (weights, is_used) in multipliers.iter().zip(is_used) {
                places.push(used.len());
                used.extend(is_used.then(|| weights.clone()));
            }
            let mut boxes = boxes.to_vec();
            boxes.iter_mut().for_each(|at| at.plane = places[at.plane]);
            node.with_boxes(boxes, used)
        })
    }

    /// Explores the trees that agree with a choice on one edge, and leaves the node with the
    /// others. It tells whether there are any.
    fn branch(&self, node: &mut Node<P>, choices: &[Choice]) -> bool {
        let place = |choice: &Choice| {
            let edge = node.minor.origins.raw.binary_search(&choice.edge).ok()?;
            Some((MinorEdge::from(edge), choice.is_likely))
        };
        let (chosen, is_likely) = (choices.iter().find_map(place)).unwrap_or((0.into(), true));
        let fixed = |included: bool| {
            move |edge| match edge == chosen {
                true => EdgeState::fixed(included),
                false => EdgeState::Free,
            }
        };
        let mut first = Node {
            work: 0,
            is_root: false,
            ..node.clone()
        };
        self.restrict(&mut first, fixed(is_likely));
        if first.minor.is_connected() {
            node.work += self.explore(first);
        }
        self.restrict(node, fixed(!is_likely));
        node.minor.is_connected()
    }
}
