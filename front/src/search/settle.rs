//! The two ways to go through all the trees of a node at once: by their counts, and by a sweep.

use owatree_bnb::graph::MinorEdge;

use super::node::Node;
use super::planes::{Assigned, Multiplier, Prober, assign, widening};
use super::{FEW_SCENARIOS, Search};
use crate::counts::{Classes, CountedTree, HalfSpace};
use crate::points::{Packed, Tagged, weigh};
use crate::sweep::{Allowance, Known, LANES, MOST_SECTORS, Order, SEATS, Sweep};

/// With many ties, splitting a node gains little. So it may take this many times the usual work.
const TIES_FAVOUR: usize = 10;
/// The most work that a cover's sweep starts with.
const COVER_WORK: usize = 30_000;
/// In an exact front, the trees of a node shrink the boxes only if it has at most this many.
const SHRUNK_BOXES: usize = 8;

impl<P: Packed> Search<'_, P> {
    /// Offers all the trees that the node needs and says so, unless that is too much work.
    pub(super) fn settle(&self, node: &mut Node<P>, boxes: &[Assigned<P>]) -> bool {
        let mut work = node.work;
        if self.reach.is_exact() {
            work += self.tuning.work + boxes.len() * self.tuning.work_per_box;
        } else {
            // A cover is usually finished sooner by a few more points.
            work += self.tuning.work.min(COVER_WORK);
        }
        if std::mem::take(&mut node.is_root) {
            work += self.tuning.root_work;
        }
        let threads = rayon::current_num_threads();
        let allowance = Allowance {
            work,
            held: self.memory_limit / (8 * threads * (self.top.bytes() + 8)),
            should_stop: &|| self.should_stop(),
        };
        let favoured = Allowance {
            work: TIES_FAVOUR * work,
            ..allowance
        };
        let is_favoured = self.has_many_ties && self.reach.is_exact();
        self.count(node, boxes, &favoured)
            || self.sweep(
                node,
                boxes,
                if is_favoured { &favoured } else { &allowance },
            )
    }

    fn count(&self, node: &mut Node<P>, boxes: &[Assigned<P>], allowance: &Allowance<'_>) -> bool {
        let minor = node.minor.clone();
        let most = (self.tuning.classes_per_edge * minor.edge_count() as f64) as usize;
        let Some(mut classes) = Classes::of(self.network, &minor, most) else {
            return false;
        };
        let space = |weights| HalfSpace {
            weights,
            limit: 0.0,
        };
        let mut spaces: Vec<_> = node
            .multipliers
            .iter()
            .map(Vec::as_slice)
            .map(space)
            .collect();
        for at in boxes {
            let room = self.layout.unpack(&at.corner).zip(&minor.base);
            let space = &mut spaces[at.plane];
            let weight = weigh(space.weights, room.map(|(total, base)| total - base));
            space.limit = space.limit.max(weight * widening(&minor));
        }
        let trees = classes.front(&self.layout, &spaces, allowance);
        node.work += classes.work / TIES_FAVOUR;
        let mut tree = CountedTree::new(&classes);
        let keep = |trees: Vec<_>| self.keep(node, &trees, |counts| tree.with(counts));
        trees.map(keep).is_some()
    }

    fn sweep(&self, node: &mut Node<P>, boxes: &[Assigned<P>], allowance: &Allowance<'_>) -> bool {
        let widest = match boxes.len() {
            1 if self.tuning.width > 0 => SEATS,
            count if count <= self.tuning.few_boxes => self.tuning.width_for_few,
            _ => self.tuning.width,
        };
        let tries = (2 + boxes.len() / 64).min(32);
        let Some(order) = Order::find(&node.minor, widest, tries, allowance.should_stop) else {
            return false;
        };
        let sectors = match self.fewer_planes(node) {
            Some((multipliers, boxes)) => self.sectors(&multipliers, &boxes),
            None => self.sectors(&node.multipliers, boxes),
        };
        if sectors.is_empty() {
            return true;
        }
        let mut sweep = Sweep::new(
            self.network,
            &self.layout,
            &node.minor,
            &order,
            &sectors,
            &self.tuning,
        );
        let has_grid = self.network.scenario_count() <= FEW_SCENARIOS;
        let known = self.known.as_ref().filter(|_| has_grid);
        let known = known.map(|(points, grid)| Known {
            points,
            grid,
            base: self.layout.pack(node.minor.base.iter().copied()),
        });
        let trees = sweep.run(known.as_ref(), allowance);
        node.work += sweep.work / if self.has_many_ties { TIES_FAVOUR } else { 1 };
        node.has_holes |= trees.is_none();
        let keep = |trees: Vec<_>| self.keep(node, &trees, |&trail| sweep.edges(trail));
        trees.map(keep).is_some()
    }

    /// If the node has more multipliers than a sweep takes, some of them with the boxes assigned.
    fn fewer_planes(&self, node: &Node<P>) -> Option<(Vec<Multiplier>, Vec<Assigned<P>>)> {
        let all = &node.multipliers;
        let most = self.tuning.sweep_multipliers.min(MOST_SECTORS * LANES);
        if all.len() <= most {
            return None;
        }
        let mut prober = Prober::default();
        let chosen: Vec<_> = (0..most)
            .map(|at| all[at * all.len() / most].clone())
            .collect();
        let probe = |weights: &Multiplier| prober.probe(self.network, &node.minor, weights.clone());
        let planes: Vec<_> = chosen.iter().map(probe).collect();
        let boxes = assign(&self.layout, &node.minor, &planes, &node.boxes.corners);
        Some((chosen, boxes))
    }

    /// Keeps those of a node's trees that are needed. Their totals leave out the minor's base.
    fn keep<T, E: IntoIterator<Item = MinorEdge>>(
        &self,
        node: &Node<P>,
        trees: &[Tagged<P, T>],
        mut edges: impl FnMut(&T) -> E,
    ) {
        let base = self.layout.pack(node.minor.base.iter().copied());
        let is_small = node.boxes.len() <= SHRUNK_BOXES && !self.is_crowded(node);
        let shrinks = is_small || !self.reach.is_exact();
        for (at, some) in trees.chunks(256).enumerate() {
            // What an exact search has found is worth keeping even after a stop.
            if shrinks && at > 0 && self.should_stop() {
                return;
            }
            let mut new = Vec::new();
            for tree in some {
                let totals = tree.totals.plus(&base);
                let is_new = match shrinks {
                    true => self.claim(node, &totals, &totals),
                    false => !self.is_known(&totals),
                };
                if is_new {
                    new.push((totals, edges(&tree.tag)));
                }
            }
            self.store_all((new.into_iter()).map(|(totals, tree)| (totals, node.whole_tree(tree))));
        }
    }
}
