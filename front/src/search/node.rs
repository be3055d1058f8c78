//! One node of the search: the trees of a minor that lie in some boxes.
//!
//! A node drops the boxes that lie below a plane, and fixes edges by their reduced costs. Then it
//! is [settled](super::settle) if that is little work. Otherwise it shares its boxes out between
//! two nodes, each of which can fix more, or at last branches on an edge.

use owatree_bnb::graph::{EdgeState, Minor, MinorEdge, ModelEdge};
use rayon::prelude::*;

use super::aim::Choice;
use super::planes::{Assigned, Multiplier, Plane, Prober, assign, widest};
use super::{FEW_SCENARIOS, Search};
use crate::points::{Boxes, Packed};

/// A node finds the best multipliers for this many of its boxes.
const AIMS: usize = 3;
/// The rule of dominance takes quadratic time, so nodes with more edges do without it.
const FEW_EDGES: usize = 300;
/// A thread assigns this many boxes at a time.
const SHARE: usize = 8192;

#[derive(Clone, Debug)]
pub(super) struct Node<P> {
    pub(super) minor: Minor,
    /// The edges that were contracted.
    included: Vec<ModelEdge>,
    pub(super) boxes: Boxes<P>,
    pub(super) multipliers: Vec<Multiplier>,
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
    fn with_boxes(&self, corners: Vec<P>, multipliers: Vec<Multiplier>) -> Self {
        Self {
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
            if (!is_filling || is_first_try) && node.work >= next_sweep {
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
        let mut planes = Vec::new();
        for weights in std::mem::take(&mut node.multipliers) {
            if self.should_stop() {
                return None;
            }
            let plane = prober.probe(self.network, &node.minor, weights);
            self.offer_plane(node, &plane);
            planes.push(plane);
        }
        node.work += (planes.len() + 8) * node.minor.edge_count() + node.boxes.len();
        let mut boxes = self.assign(node, &planes);
        let mut choices = Vec::new();
        let mut aimed_at = Vec::new();
        while aimed_at.len() < AIMS && (boxes.len() <= self.tuning.few_boxes || node.is_crowded) {
            let others = boxes.iter().filter(|at| !aimed_at.contains(&at.corner));
            let Some(widest) = others.max_by(|a, b| a.gap.total_cmp(&b.gap)) else {
                break;
            };
            aimed_at.push(widest.corner.clone());
            choices = self.aim_at_box(node, &widest.corner, &mut planes, prober);
            boxes = self.assign(node, &planes);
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
        self.fix_edges(node, &used, prober);
        node.multipliers = used.into_iter().map(|(plane, _)| plane.weights).collect();
        (!self.offer_only_tree(node)).then_some(Survey { boxes, choices })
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

    fn assign(&self, node: &mut Node<P>, planes: &[Plane]) -> Vec<Assigned<P>> {
        let assign = |corners| assign(&self.layout, &node.minor, planes, corners);
        let boxes = if node.boxes.len() > SHARE {
            let shares = node.boxes.corners.par_chunks(SHARE);
            shares.map(assign).collect::<Vec<_>>().concat()
        } else {
            assign(&node.boxes.corners)
        };
        node.boxes.corners = boxes.iter().map(|at| at.corner.clone()).collect();
        boxes
    }

    fn restrict(&self, node: &mut Node<P>, state: impl Fn(MinorEdge) -> EdgeState) {
        node.minor = (self.network).restrict(&node.minor, state, &mut node.included);
    }

    /// A wanted tree is within the gap of one of the planes, so on each edge whose reduced cost
    /// is above that plane's gap it agrees with that plane's tree. An edge is fixed if all the
    /// planes fix it alike.
    fn fix_edges(&self, node: &mut Node<P>, planes: &[(Plane, f64)], prober: &mut Prober) {
        let mut may_hold = vec![false; node.minor.edge_count()];
        let mut may_lack = may_hold.clone();
        for &(ref plane, gap) in planes {
            prober.price(self.network, &node.minor, plane, gap, true);
            let edges = prober.reduced.costs.iter().zip(&prober.reduced.in_tree);
            for (edge, (&reduced_cost, &in_tree)) in edges.enumerate() {
                may_hold[edge] |= in_tree | (reduced_cost <= gap);
                may_lack[edge] |= !in_tree | (reduced_cost <= gap);
            }
        }
        self.restrict(node, |edge| {
            match (may_hold[edge.index()], may_lack[edge.index()]) {
                (true, true) => EdgeState::Free,
                (holds, _) => EdgeState::fixed(holds),
            }
        });
        // A box holds all that is below a point of it, so a better tree can stand in for a tree.
        if node.minor.edge_count() <= FEW_EDGES {
            let mut states = vec![EdgeState::Excluded; node.minor.edge_count()];
            for edge in self.network.needed_edges(&node.minor, || false) {
                states[edge] = EdgeState::Free;
            }
            self.restrict(node, |edge| states[edge.index()]);
        }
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
            let key = |at: &Assigned<P>| (shares[at.plane][scenario].to_bits(), at.plane);
            boxes.sort_unstable_by_key(key);
            let cuts = (1..boxes.len()).filter(|&at| boxes[at - 1].plane != boxes[at].plane);
            middle = cuts.min_by_key(|at| at.abs_diff(middle)).unwrap_or(middle);
        } else {
            let scenario = self.widest_scenario(boxes.iter().map(|at| &at.corner));
            let key = |at: &Assigned<P>| self.layout.get(&at.corner, scenario);
            boxes.select_nth_unstable_by_key(middle, key);
        }
        [&boxes[..middle], &boxes[middle..]].map(|boxes| {
            let mut is_used = vec![false; multipliers.len()];
            boxes.iter().for_each(|at| is_used[at.plane] = true);
            let used = multipliers.iter().zip(is_used).filter(|used| used.1);
            node.with_boxes(
                boxes.iter().map(|at| at.corner.clone()).collect(),
                used.map(|(weights, _)| weights.clone()).collect(),
            )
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
