//! The graph that is left to decide at a node.

use owatree_core::Model;
use owatree_core::internal::CostMatrix;
use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::{DisjointSets, MinorEdge, ModelEdge};

/// What is decided about an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EdgeState {
    #[default]
    Free,
    Included,
    Excluded,
}

impl EdgeState {
    pub fn fixed(included: bool) -> Self {
        if included {
            Self::Included
        } else {
            Self::Excluded
        }
    }
}

/// The model with some edges contracted and others deleted. It has no loops.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Minor {
    pub vertex_count: usize,
    pub ends: TiVec<MinorEdge, [u32; 2]>,
    pub origins: TiVec<MinorEdge, ModelEdge>,
    /// The model's base plus the costs of the contracted edges.
    pub base: Vec<i64>,
    /// The fingerprints of the contracted edges, combined by exclusive or.
    pub fingerprint: u64,
}

/// Buffers for [`Minor::restrict`].
#[derive(Clone, Debug, Default)]
pub struct Contraction {
    sets: DisjointSets,
    numbers: Vec<u32>,
}

/// A few costs are added in line, where a call to a vectorised loop would cost more than it gains.
#[inline]
fn add_costs(model: &Model, edge: ModelEdge, totals: &mut [i64]) {
    if totals.len() > CostMatrix::FEW_SCENARIOS {
        return model.cost_matrix().add_row(edge.index(), totals);
    }
    for (total, cost) in totals.iter_mut().zip(model.costs(edge.index())) {
        *total += cost;
    }
}

#[inline]
fn subtract_costs(model: &Model, edge: ModelEdge, totals: &mut [i64]) {
    if totals.len() > CostMatrix::FEW_SCENARIOS {
        return model.cost_matrix().subtract_row(edge.index(), totals);
    }
    for (total, cost) in totals.iter_mut().zip(model.costs(edge.index())) {
        *total -= cost;
    }
}

impl Minor {
    /// The whole model.
    pub fn of(model: &Model) -> Self {
        Self {
            vertex_count: model.vertex_count(),
            ends: model.ends().to_vec().into(),
            origins: (0..model.edge_count()).map(ModelEdge::from).collect(),
            base: model.base().to_vec(),
            fingerprint: 0,
        }
    }

    /// Becomes a copy of `other`, in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.vertex_count = other.vertex_count;
        self.ends.raw.clone_from(&other.ends.raw);
        self.origins.raw.clone_from(&other.origins.raw);
        self.base.clone_from(&other.base);
        self.fingerprint = other.fingerprint;
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn edges(&self) -> impl ExactSizeIterator<Item = MinorEdge> + Clone + use<> {
        (0..self.edge_count()).map(MinorEdge::from)
    }

    /// The cost of an edge in each scenario. With many scenarios this widens all the model's costs.
    #[inline]
    pub fn costs<'m>(&self, model: &'m Model, edge: MinorEdge) -> &'m [i64] {
        model.costs(self.origins[edge].index())
    }

    /// Adds an edge that was contracted to the part that all trees share.
    pub fn add_to_base(&mut self, model: &Model, edge: ModelEdge) {
        add_costs(model, edge, &mut self.base);
        self.fingerprint ^= edge.fingerprint();
    }

    /// Undoes [`Self::add_to_base`].
    pub fn take_from_base(&mut self, model: &Model, edge: ModelEdge) {
        subtract_costs(model, edge, &mut self.base);
        self.fingerprint ^= edge.fingerprint();
    }

    /// Writes into `totals` those of the tree with these edges.
    pub fn totals(&self, model: &Model, tree: &[MinorEdge], totals: &mut Vec<i64>) {
        totals.clone_from(&self.base);
        for &edge in tree {
            add_costs(model, self.origins[edge], totals);
        }
    }

    /// Turns a tree's `totals` into those of the tree that has `entering` in place of `leaving`.
    #[inline]
    pub fn swap_in_totals(
        &self,
        model: &Model,
        entering: MinorEdge,
        leaving: MinorEdge,
        totals: &mut [i64],
    ) {
        subtract_costs(model, self.origins[leaving], totals);
        add_costs(model, self.origins[entering], totals);
    }

    /// Whether `totals`, which were kept up swap by swap, are those of `tree`. For assertions.
    pub fn has_totals(&self, model: &Model, tree: &[MinorEdge], totals: &[i64]) -> bool {
        let mut afresh = Vec::new();
        self.totals(model, tree, &mut afresh);
        afresh == totals
    }

    /// Whether these edges are a spanning tree.
    pub fn is_tree(
        &self,
        edges: impl IntoIterator<Item = MinorEdge>,
        sets: &mut DisjointSets,
    ) -> bool {
        sets.reset(self.vertex_count);
        let mut count = 0;
        let is_forest = edges.into_iter().all(|edge| {
            count += 1;
            sets.join(self.ends[edge])
        });
        is_forest && count + 1 == self.vertex_count
    }

    pub fn is_connected(&self) -> bool {
        let mut sets = DisjointSets::default();
        sets.reset(self.vertex_count);
        self.ends.iter().filter(|&&ends| sets.join(ends)).count() + 1 == self.vertex_count
    }

    /// Writes into `result` the minor that is left when each edge is in the given state, and adds
    /// the contracted edges to `included`. The included edges must hold no cycle.
    pub fn restrict(
        &self,
        model: &Model,
        state: impl Fn(MinorEdge) -> EdgeState,
        Contraction { sets, numbers }: &mut Contraction,
        result: &mut Self,
        included: &mut Vec<ModelEdge>,
    ) {
        sets.reset(self.vertex_count);
        result.base.clone_from(&self.base);
        result.fingerprint = self.fingerprint;
        result.ends.clear();
        result.origins.clear();
        for ((edge, &ends), &origin) in self.ends.iter_enumerated().zip(&self.origins) {
            match state(edge) {
                EdgeState::Excluded => {}
                EdgeState::Included => {
                    let were_apart = sets.join(ends);
                    debug_assert!(were_apart, "the included edges hold a cycle");
                    result.add_to_base(model, origin);
                    included.push(origin);
                }
                EdgeState::Free => {
                    result.ends.push(ends);
                    result.origins.push(origin);
                }
            }
        }
        result.vertex_count = sets.number(numbers);
        let mut kept = 0;
        for edge in result.edges() {
            let [u, v] = result.ends[edge].map(|vertex| numbers[vertex as usize]);
            result.ends.raw[kept] = [u, v];
            result.origins.raw[kept] = result.origins[edge];
            kept += usize::from(u != v);
        }
        result.ends.truncate(kept);
        result.origins.truncate(kept);
    }
}
