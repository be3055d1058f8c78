//! Good trees under many scenarios: a tabu search on single swaps.
//!
//! Valuing a tree passes over all the scenarios. So each swap is first judged by a few planes that
//! touched the objective at recent trees, and only the most promising are valued. Under a smoothed
//! value, its one tangent takes the place of those planes.

use multiversion::multiversion;
use owatree_core::Value;
use typed_index_collections::TiVec;

use super::allowance::Allowance;
use super::neighbourhood::near_edges;
use super::smoothed::Smoothed;
use crate::graph::{
    Contraction, EdgeLookup, MinimumTree, Minor, MinorEdge, ModelEdge, ReducedCosts, RootedTree,
    Slot, refill,
};
use crate::lagrangian::objective::{Gradient, Piece};
use crate::search::Node;

const PLANES: usize = 16;
/// At most this many swaps are valued in full at each move.
const SHORTLIST: usize = 8;
/// The width of the smoothing, as a share of how far the totals of a random tree spread.
const SMOOTHING: f64 = 0.1;
/// A walk that starts over a budget has this many moves to get within it.
const MOST_REPAIRS: usize = 100;

type Heights = [f32; PLANES];

#[derive(Clone, Copy, Debug)]
struct Move {
    /// The highest of the planes after the swap.
    estimate: f32,
    entering: MinorEdge,
    slot: Slot,
}

/// What a search follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guide {
    Value,
    /// Only for a convex objective.
    SmoothedValue,
}

#[derive(Clone, Debug, Default)]
pub(super) struct TabuSearch {
    smoothed: Smoothed,
    allowance: Allowance,
    core: Minor,
    included: Vec<ModelEdge>,
    tree: TiVec<Slot, MinorEdge>,
    totals: Vec<i64>,
    trial: Vec<i64>,
    floats: Vec<f64>,
    gradient: Gradient,
    products: Vec<f64>,
    /// Each plane's coefficients, and its height at the tree less the tree's value.
    coefficients: TiVec<MinorEdge, Heights>,
    heights: Heights,
    tabu_until: TiVec<MinorEdge, usize>,
    moves: Vec<Move>,
    rooted: RootedTree,
    reduced: ReducedCosts,
    contraction: Contraction,
    lookup: EdgeLookup,
    searches: u64,
}

impl TabuSearch {
    /// Walks from the minimum tree among the edges of least reduced cost, until `idle_moves` in a
    /// row bring no better tree than the walk has seen. It returns its work.
    pub(super) fn run(
        &mut self,
        node: &mut Node<'_>,
        minimum: MinimumTree<'_>,
        piece: &Piece,
        guide: Guide,
        idle_moves: usize,
    ) -> usize {
        let mut work = 30 * minimum.minor.edge_count();
        if !self.load_core(node, minimum) {
            return work;
        }
        self.searches += 1;
        let mut rng = fastrand::Rng::with_seed(self.searches);
        let unit = node.owa().total_weight() as f64;
        let mut value = node.owa().value(&self.totals);
        if guide == Guide::SmoothedValue {
            let largest = node.model().cost_matrix().largest().max(1) as f64;
            let width = SMOOTHING * largest * (self.core.vertex_count as f64).sqrt();
            self.smoothed.start(piece, &self.totals, width);
        }
        let mut least = if self.allowance.is_kept() {
            value
        } else {
            Value::MAX
        };
        let mut last_gain = 0;
        for step in 1.. {
            let is_spent = step > last_gain + idle_moves;
            if is_spent || node.is_pruned() || node.should_stop() {
                break;
            }
            work += match guide {
                Guide::Value => self.touch(node, piece),
                Guide::SmoothedValue => self.touch_smoothed(node, piece),
            };
            self.rooted.hang(&self.core, &self.tree);
            work += 5 * shortlist(self, step);
            let best = match guide {
                Guide::Value => self.best_move(node, value, &mut work),
                Guide::SmoothedValue => self.best_smoothed_move(node, piece, &mut work),
            };
            let Some((chosen, after)) = best else {
                continue;
            };
            let leaving = self.swap(node, chosen, ((after - value) as f64 / unit) as f32);
            value = after;
            self.tabu_until[chosen.entering] = step + rng.usize(1..=3);
            self.tabu_until[leaving] = step + rng.usize(2..=8);
            if !self.allowance.is_kept() {
                // Each move from here is nearer to the budgets, so the walk does not idle.
                last_gain = step.min(MOST_REPAIRS);
                continue;
            }
            if value < least {
                least = value;
                last_gain = step;
            }
            if value < node.threshold() {
                debug_assert!(
                    self.core
                        .has_totals(node.model(), &self.tree.raw, &self.totals)
                );
                let edges = self.tree.iter().map(|&edge| self.core.origins[edge]);
                node.submit(self.included.iter().copied().chain(edges));
            }
        }
        work
    }

    /// Fixes the edges of large reduced cost, and tells whether any choice is left.
    fn load_core(&mut self, node: &Node<'_>, minimum: MinimumTree<'_>) -> bool {
        let model = node.model();
        let size = (4 * minimum.tree.len()).clamp(32, 400);
        self.reduced.price_outside(minimum, f64::INFINITY);
        let limit = self.reduced.nth_least(size);
        let states = near_edges(minimum, &mut self.reduced, limit, 2 * size);
        self.included.clear();
        minimum.minor.restrict(
            model,
            |edge| states[edge],
            &mut self.contraction,
            &mut self.core,
            &mut self.included,
        );
        let core = &self.core;
        self.lookup.fill(&core.origins, model.edge_count());
        let origins = minimum.tree.iter().map(|&edge| minimum.minor.origins[edge]);
        self.tree.clear();
        self.tree
            .extend(origins.filter_map(|edge| self.lookup.find(&core.origins, edge)));
        core.totals(model, &self.tree.raw, &mut self.totals);
        self.allowance
            .load(node, core, &self.included, &self.tree.raw);
        refill(&mut self.coefficients, core.edge_count(), [0.0; PLANES]);
        refill(&mut self.tabu_until, core.edge_count(), 0);
        self.heights = [f32::MIN; PLANES];
        core.edge_count() >= core.vertex_count
    }

    /// Replaces the lowest plane by the one that touches the tree, unless that is there already.
    /// It returns its work.
    fn touch(&mut self, node: &Node<'_>, piece: &Piece) -> usize {
        if self.heights.iter().any(|height| height.abs() < 1e-3) {
            return 0;
        }
        self.floats.clear();
        self.floats
            .extend(self.totals.iter().map(|&total| total as f64));
        let costs = node.model().cost_matrix();
        self.gradient.of_piece(piece, &self.floats, costs.largest());
        self.replace_lowest_plane(node)
    }

    /// Puts the gradient's plane in place of the lowest, and returns its work.
    fn replace_lowest_plane(&mut self, node: &Node<'_>) -> usize {
        let costs = node.model().cost_matrix();
        self.products.resize(self.core.edge_count(), 0.0);
        self.gradient
            .weigh(costs, &self.core.origins.raw, &mut self.products);
        let lowest = (0..PLANES).min_by(|&a, &b| self.heights[a].total_cmp(&self.heights[b]));
        let plane = lowest.unwrap_or(0);
        self.heights[plane] = 0.0;
        for (coefficients, &product) in self.coefficients.iter_mut().zip(&self.products) {
            coefficients[plane] = product as f32;
        }
        self.core.edge_count() * self.gradient.work() + 5 * self.totals.len()
    }

    /// Makes the smoothed value's tangent the only plane, and returns its work.
    fn touch_smoothed(&mut self, node: &Node<'_>, piece: &Piece) -> usize {
        self.smoothed.at(piece, &self.totals);
        self.gradient.of_weights(&self.smoothed.gradient);
        self.heights = [f32::MIN; PLANES];
        self.replace_lowest_plane(node) + 30 * self.totals.len()
    }

    fn best_smoothed_move(
        &mut self,
        node: &Node<'_>,
        piece: &Piece,
        work: &mut usize,
    ) -> Option<(Move, Value)> {
        let after = |candidate: Move, trial: &mut Vec<i64>| {
            trial.clone_from(&self.totals);
            let leaving = self.tree[candidate.slot];
            self.core
                .swap_in_totals(node.model(), candidate.entering, leaving, trial);
        };
        let scored = self.moves.iter().map(|&candidate| {
            after(candidate, &mut self.trial);
            (self.smoothed.at(piece, &self.trial), candidate)
        });
        let (_, best) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
        *work += 30 * self.moves.len() * self.totals.len();
        after(best, &mut self.trial);
        Some((best, node.owa().value(&self.trial)))
    }

    /// The best of the shortlisted swaps, with the value after it. No swap is worth less than its
    /// estimate, so the later ones often need no valuing.
    fn best_move(
        &mut self,
        node: &Node<'_>,
        value: Value,
        work: &mut usize,
    ) -> Option<(Move, Value)> {
        let unit = node.owa().total_weight() as f64;
        let mut best: Option<(Move, Value)> = None;
        for &candidate in &self.moves {
            let estimate = f64::from(candidate.estimate) + 1e-3;
            if best.is_some_and(|(_, least)| estimate * unit >= (least - value) as f64) {
                break;
            }
            self.trial.clone_from(&self.totals);
            let leaving = self.tree[candidate.slot];
            self.core
                .swap_in_totals(node.model(), candidate.entering, leaving, &mut self.trial);
            let after = node.owa().value(&self.trial);
            *work += 4 * self.trial.len();
            if best.is_none_or(|(_, least)| after < least) {
                best = Some((candidate, after));
            }
        }
        best
    }

    /// Makes a swap that raises the value by `rise`, and returns the edge that left.
    fn swap(&mut self, node: &Node<'_>, Move { entering, slot, .. }: Move, rise: f32) -> MinorEdge {
        let leaving = std::mem::replace(&mut self.tree[slot], entering);
        self.allowance.swap(entering, leaving);
        self.core
            .swap_in_totals(node.model(), entering, leaving, &mut self.totals);
        for (plane, height) in self.heights.iter_mut().enumerate() {
            *height +=
                self.coefficients[entering][plane] - self.coefficients[leaving][plane] - rise;
        }
        leaving
    }
}

/// Writes the swaps of least estimate that are not tabu, the best first. It returns how many it
/// looked at.
#[multiversion(targets("x86_64+avx2"))]
fn shortlist(search: &mut TabuSearch, step: usize) -> usize {
    let mut worst = f32::INFINITY;
    let mut count = 0;
    search.moves.clear();
    for (entering, &ends) in search.core.ends.iter_enumerated() {
        if search.tabu_until[entering] >= step {
            continue;
        }
        let gained = &search.coefficients[entering];
        let entered: Heights = std::array::from_fn(|plane| search.heights[plane] + gained[plane]);
        for slot in search.rooted.path(ends) {
            let leaving = search.tree[slot];
            let lost = &search.coefficients[leaving];
            let after: Heights = std::array::from_fn(|plane| entered[plane] - lost[plane]);
            count += 1;
            let is_promising = after
                .iter()
                .fold(true, |all, &height| all & (height < worst));
            if is_promising
                && leaving != entering
                && search.tabu_until[leaving] < step
                && search.allowance.allows(entering, leaving)
            {
                let estimate = after.into_iter().fold(f32::MIN, f32::max);
                let moves = &mut search.moves;
                let at = moves.partition_point(|other| other.estimate <= estimate);
                let candidate = Move {
                    estimate,
                    entering,
                    slot,
                };
                moves.insert(at, candidate);
                moves.truncate(SHORTLIST);
                if moves.len() == SHORTLIST {
                    worst = moves[SHORTLIST - 1].estimate;
                }
            }
        }
    }
    count
}
