//! The subproblem with one multiplier for each scenario.
//!
//! For an allowed λ, every tree is worth at least (λ + shift)·x, and the minimum tree under the
//! keys (λ + shift)·c has the least such product. Floats here are relative to `origin`, in units of
//! the total weight.

use owatree_core::{Model, Value};
use typed_index_collections::{TiSlice, TiVec};

use super::Dual;
use super::kernel::{BLOCK, dot, weigh};
use crate::graph::{
    Contraction, EdgeState, Kruskal, MinimumTree, Minor, MinorEdge, ModelEdge, Tree,
};
use crate::lagrangian::objective::{Piece, Ranking, Scale};
use crate::search::Node;

/// Costs are turned into columns this many edges at a time, which fills a line of the cache.
const TILE: usize = BLOCK / 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Subproblem {
    pub(crate) minor: Minor,
    /// The edges that are contracted here and still free in the node.
    included: Vec<ModelEdge>,
    /// The costs scenario by scenario, each padded to the length of `keys`.
    columns: Vec<f64>,
    pub(crate) largest_cost: f64,
    /// If not zero, each key is lowered by a fixed random share of this. That breaks ties, so that
    /// the tree follows λ smoothly instead of jumping across all the trees that tie. Products only
    /// fall, so bounds stay valid.
    pub(crate) perturbation: f64,
    included_jitter: f64,
    /// The last tree's part of the perturbation, which its product includes.
    pub(crate) tree_perturbation: f64,
    /// What is taken from every total before it becomes a float.
    pub(crate) origin: i64,
    /// No total is further than this from the origin.
    reach: f64,
    /// Of the last solution: λ + shift, the keys, the tree, and its totals as integers and floats.
    multipliers: Vec<f64>,
    keys: TiVec<MinorEdge, f64>,
    kruskal: Kruskal,
    pub(crate) totals: Vec<i64>,
    pub(crate) floats: Vec<f64>,
    ranking: Ranking,
}

/// A number from −1 to 0 that depends on the edge alone.
fn jitter(edge: ModelEdge) -> f64 {
    f64::from((edge.fingerprint() >> 32) as u32) / -f64::from(u32::MAX)
}

impl Subproblem {
    pub(crate) fn load(&mut self, node: &Node<'_>) {
        self.minor.copy_from(node.minor());
        self.included.clear();
        self.perturbation = 0.0;
        self.included_jitter = 0.0;
        self.load_costs(node.model());
    }

    /// Becomes the part of `whole` that is left when each edge is in the given state.
    pub(crate) fn load_part(
        &mut self,
        model: &Model,
        whole: &Self,
        state: impl Fn(MinorEdge) -> EdgeState,
        buffers: &mut Contraction,
    ) {
        self.included.clone_from(&whole.included);
        whole
            .minor
            .restrict(model, state, buffers, &mut self.minor, &mut self.included);
        self.perturbation = whole.perturbation;
        if self.perturbation != 0.0 {
            self.included_jitter = self.included.iter().copied().map(jitter).sum();
        }
        self.load_costs(model);
    }

    fn load_costs(&mut self, model: &Model) {
        let stride = self.minor.edge_count().next_multiple_of(BLOCK);
        self.keys.resize(stride, 0.0);
        self.columns.resize(model.scenario_count() * stride, 0.0);
        let mut largest = 1;
        for (tile, origins) in self.minor.origins.raw.chunks(TILE).enumerate() {
            // The last edge also fills what is left of the last tile.
            let row = |at: usize| model.costs(origins[at.min(origins.len() - 1)].index());
            let rows: [&[i64]; TILE] = std::array::from_fn(row);
            for (scenario, column) in self.columns.chunks_exact_mut(stride).enumerate() {
                let costs = rows.map(|row| row[scenario]);
                column.as_chunks_mut().0[tile] = costs.map(|cost| cost as f64);
                largest = costs.into_iter().fold(largest, i64::max);
            }
        }
        let highest = self.minor.base.iter().copied().fold(0, i64::max);
        self.origin = self.minor.base.iter().copied().fold(highest, i64::min);
        self.largest_cost = largest as f64;
        self.reach =
            (highest - self.origin) as f64 + self.minor.vertex_count as f64 * self.largest_cost;
        self.kruskal.reset();
    }

    /// The last solution's tree, by rising key.
    pub(crate) fn tree(&self) -> &Tree {
        self.kruskal.tree()
    }

    pub(crate) fn minimum_tree(&self) -> MinimumTree<'_> {
        MinimumTree {
            minor: &self.minor,
            keys: &self.keys,
            tree: self.tree(),
        }
    }

    /// For each scenario, the cost of each edge.
    pub(crate) fn columns(&self) -> impl Iterator<Item = &TiSlice<MinorEdge, f64>> {
        self.columns
            .chunks_exact(self.keys.len())
            .map(TiSlice::from_ref)
    }

    /// Writes the product of each edge's costs with `multipliers`.
    pub(crate) fn weigh(&self, multipliers: &[f64], products: &mut TiVec<MinorEdge, f64>) {
        products.resize(self.keys.len(), 0.0);
        weigh(&self.columns, multipliers, &mut products.raw);
    }

    /// The most that rounding can move a product, for a multiplier that is `violation` outside the
    /// allowed set.
    ///
    /// A key or a product is a sum of q terms, so it is off by (q + 2)·2⁻⁵³ of their absolute sum,
    /// and over a tree that sum is at most norm × reach. Three such errors separate a tree's true
    /// product from the minimum tree's computed one. The curve, the sums that measure the violation
    /// and the conversions of weights, costs and cutoffs add fewer than 10·(q + 4) roundings of
    /// that size. The constant leaves room beyond them all.
    pub(crate) fn margin(&self, piece: &Piece, violation: f64) -> f64 {
        self.reach
            * (3.0 * violation
                + 8.0 * (piece.scenario_count() + 4) as f64 * f64::EPSILON * piece.norm)
    }

    /// Finds the minimum tree under `lambda`, and offers it.
    pub(crate) fn solve(&mut self, node: &mut Node<'_>, piece: &Piece, lambda: &[f64]) -> Dual {
        self.multipliers.clear();
        self.multipliers.extend(
            lambda
                .iter()
                .zip(&piece.shift)
                .map(|(lambda, shift)| lambda + shift),
        );
        weigh(&self.columns, &self.multipliers, &mut self.keys.raw);
        if self.perturbation != 0.0 {
            for (key, &origin) in self.keys.iter_mut().zip(&self.minor.origins) {
                *key += self.perturbation * jitter(origin);
            }
        }
        self.kruskal.run(&self.minor, &self.keys);
        self.tree_perturbation = 0.0;
        if self.perturbation != 0.0 {
            let jitters = self
                .tree()
                .iter()
                .map(|&edge| jitter(self.minor.origins[edge]));
            self.tree_perturbation =
                self.perturbation * (self.included_jitter + jitters.sum::<f64>());
        }
        self.minor
            .totals(node.model(), &self.kruskal.tree().raw, &mut self.totals);
        if node.wants(&self.totals) {
            self.submit(node, self.tree().iter().copied());
        }
        self.floats.clear();
        self.floats
            .extend(self.totals.iter().map(|total| (total - self.origin) as f64));
        node.add_work(self.minor.edge_count() * (20 + lambda.len() / 2) + 30 * lambda.len());
        let product = dot(&self.multipliers, &self.floats) + self.tree_perturbation;
        let violation = piece.violation(lambda, &mut self.ranking);
        debug_assert!(
            violation < 1e-4 * piece.norm.max(1.0),
            "λ lies in the permutahedron"
        );
        Dual {
            product,
            bound: product - self.margin(piece, violation),
            scale: self.scale(piece),
        }
    }

    /// Offers a tree of this minor to the run.
    pub(crate) fn submit(&self, node: &mut Node<'_>, tree: impl Iterator<Item = MinorEdge>) {
        node.submit(
            self.included
                .iter()
                .copied()
                .chain(tree.map(|edge| self.minor.origins[edge])),
        );
    }

    /// The conversion between this subproblem's floats and values.
    pub(crate) fn scale(&self, piece: &Piece) -> Scale {
        Scale {
            zero: piece.weight * Value::from(self.origin),
            ..piece.scale()
        }
    }
}
