//! Reduced costs: the least that a tree loses by differing from the minimum tree on one edge.
//!
//! The best tree that holds an outside edge swaps it for the heaviest edge of its cycle. The best
//! tree that lacks a tree edge swaps it for the lightest edge across its cut. Both come in
//! near-linear time.

use typed_index_collections::TiVec;

use super::kruskal::ordinal;
use super::path_maxima::PathMaxima;
use super::{DisjointSets, MinimumTree, MinorEdge, RootedTree, Slot, refill};

#[derive(Clone, Debug, Default)]
pub struct ReducedCosts {
    /// Each edge's reduced cost. One above the limit that was given may be infinite instead.
    pub costs: TiVec<MinorEdge, f64>,
    pub in_tree: TiVec<MinorEdge, bool>,
    maxima: PathMaxima,
    tree_keys: TiVec<Slot, f64>,
    near: Vec<(i64, MinorEdge)>,
    rooted: RootedTree,
    sets: DisjointSets,
}

impl ReducedCosts {
    /// Prices the edges outside the tree, and sets those inside to infinity.
    pub fn price_outside(&mut self, minimum: MinimumTree<'_>, limit: f64) {
        let MinimumTree { minor, keys, tree } = minimum;
        self.maxima.build(minor, tree, &mut self.sets);
        self.tree_keys.clear();
        self.tree_keys.extend(tree.iter().map(|&edge| keys[edge]));
        let heaviest = self.tree_keys.raw[tree.len() - 1];
        self.costs.clear();
        self.costs
            .extend(minor.ends.iter().zip(keys).map(|(&ends, key)| {
                if key - heaviest > limit {
                    f64::INFINITY
                } else {
                    key - self.tree_keys[self.maxima.heaviest(ends)]
                }
            }));
        refill(&mut self.in_tree, minor.edge_count(), false);
        for &edge in tree {
            self.costs[edge] = f64::INFINITY;
            self.in_tree[edge] = true;
        }
    }

    /// Prices the tree's edges, after those outside. A swap within the limit brings in an edge that
    /// is within it too.
    pub fn price_inside(&mut self, minimum: MinimumTree<'_>, limit: f64) {
        let MinimumTree { minor, keys, tree } = minimum;
        self.near.clear();
        let near = minor
            .edges()
            .filter(|&edge| self.costs[edge] <= limit && !self.in_tree[edge]);
        self.near
            .extend(near.map(|edge| (ordinal(keys[edge]), edge)));
        self.near.sort_unstable_by_key(|item| item.0);
        self.rooted.hang(minor, tree);
        // A vertex is linked to its parent once the edge between them is priced, so each edge is
        // walked once.
        self.sets.reset(minor.vertex_count);
        for &(_, edge) in &self.near {
            let mut ends = minor.ends[edge].map(|vertex| self.sets.find(vertex));
            while ends[0] != ends[1] {
                let [lower, other] = self.rooted.lower_first(ends);
                let (parent, slot) = self.rooted.step_up(lower);
                self.costs[tree[slot]] = keys[edge] - self.tree_keys[slot];
                self.sets.link(lower, parent);
                ends = [self.sets.find(parent), other];
            }
        }
    }

    /// The `count`-th least reduced cost outside the tree, or the largest finite one. Call it
    /// between the two pricings.
    pub fn nth_least(&mut self, count: usize) -> f64 {
        // A sample sets a limit that keeps a few times `count` edges, which spares selecting among
        // them all.
        let stride = (count / 8) | 1;
        let mut limit = ordinal(f64::MAX);
        for (stride, rank) in [(stride, 24), (1, count)] {
            self.near.clear();
            let costs = self.costs.raw.iter().enumerate().step_by(stride);
            let items = costs.map(|(edge, &cost)| (ordinal(cost), MinorEdge::from(edge)));
            self.near.extend(items.filter(|item| item.0 <= limit));
            if rank < self.near.len() {
                limit = self
                    .near
                    .select_nth_unstable_by_key(rank, |item| item.0)
                    .1
                    .0;
            }
        }
        let within = self.near.iter().filter(|item| item.0 <= limit);
        within.map(|item| self.costs[item.1]).fold(0.0, f64::max)
    }
}
