//! A set of trees, exactly as a checker holds it.

use std::sync::Arc;

use dashu_int::IBig;

use super::statement::Statement;
use crate::graph::{DisjointSets, EdgeState, Minor, ModelEdge};

/// What a tree's free edges use adds up to at most `room`.
#[derive(Clone)]
pub(super) struct Limit {
    /// By rising id. An edge that is not listed uses nothing.
    pub(super) uses: Arc<[(u32, IBig)]>,
    pub(super) room: IBig,
}

impl Limit {
    pub(super) fn use_of(&self, id: usize) -> Option<&IBig> {
        let place = self.uses.binary_search_by_key(&(id as u32), |term| term.0);
        place.ok().map(|place| &self.uses[place].1)
    }

    /// The limit that exactly the other trees keep.
    pub(super) fn opposite(&self) -> Self {
        Self {
            uses: self.uses.iter().map(|(id, used)| (*id, -used)).collect(),
            room: -&self.room - IBig::ONE,
        }
    }
}

#[derive(Clone)]
pub(super) struct Node {
    /// The instance stands in for the model here, so its origins are the instance's ids. It has no
    /// base, and it is connected.
    pub(super) minor: Minor,
    /// Of the included edges.
    pub(super) totals: Vec<IBig>,
    pub(super) limits: Vec<Limit>,
}

impl Node {
    pub(super) fn root(statement: &Statement<'_>) -> Self {
        let problem = statement.problem;
        let instance = problem.instance();
        let mut minor = Minor {
            vertex_count: instance.vertex_count(),
            ..Minor::default()
        };
        let mut sets = DisjointSets::default();
        sets.reset(minor.vertex_count);
        for edge in instance.edges() {
            let ends = [edge.source(), edge.target()].map(|end| end.index() as u32);
            sets.join(ends);
            minor.ends.push(ends);
            minor.origins.push(edge.id().index().into());
        }
        // With one vertex of each component made the same, the spanning forests become trees.
        let mut joined = DisjointSets::default();
        joined.reset(minor.vertex_count);
        for vertex in 0..minor.vertex_count as u32 {
            if sets.find(vertex) == vertex {
                joined.join([0, vertex]);
            }
        }
        let mut numbers = Vec::new();
        minor.vertex_count = joined.number(&mut numbers);
        for ends in &mut minor.ends {
            *ends = ends.map(|end| numbers[end as usize]);
        }

        let mut states = vec![EdgeState::Free; minor.edge_count()];
        let required = problem.required().map(|edge| (edge, EdgeState::Included));
        let forbidden = problem.forbidden().map(|edge| (edge, EdgeState::Excluded));
        for (edge, state) in required.chain(forbidden) {
            let place = minor
                .origins
                .raw
                .binary_search(&ModelEdge::from(edge.index()));
            states[place.expect("an edge of the instance")] = state;
        }
        let limit = |budget: &super::statement::Budget| Limit {
            uses: Arc::clone(&budget.uses),
            room: budget.limit.clone(),
        };
        let mut root = Self {
            minor,
            totals: statement.origins(),
            limits: statement.budgets.iter().map(limit).collect(),
        };
        root.restrict(statement, &mut states);
        root
    }

    pub(super) fn edge_count(&self) -> usize {
        self.minor.edge_count()
    }

    /// How many free edges each tree holds.
    pub(super) fn tree_size(&self) -> usize {
        self.minor.vertex_count - 1
    }

    /// The instance's id of each free edge, in rising order.
    pub(super) fn ids(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.minor.origins.iter().map(|origin| origin.index())
    }

    pub(super) fn id(&self, edge: usize) -> usize {
        self.minor.origins.raw[edge].index()
    }

    /// Puts each edge in its state. Free edges that would close a cycle are marked as excluded.
    pub(super) fn restrict(&mut self, statement: &Statement<'_>, states: &mut [EdgeState]) {
        let mut sets = DisjointSets::default();
        sets.reset(self.minor.vertex_count);
        for edge in (0..states.len()).filter(|&edge| states[edge] == EdgeState::Included) {
            let were_apart = sets.join(self.minor.ends.raw[edge]);
            debug_assert!(were_apart, "the included edges hold a cycle");
            let id = self.id(edge);
            for (scenario, total) in self.totals.iter_mut().enumerate() {
                *total += statement.cost(id, scenario);
            }
            for limit in &mut self.limits {
                if let Some(used) = limit.use_of(id).cloned() {
                    limit.room -= used;
                }
            }
        }
        let mut numbers = Vec::with_capacity(self.minor.vertex_count);
        self.minor.vertex_count = sets.number(&mut numbers);
        for (ends, state) in self.minor.ends.iter_mut().zip(&mut *states) {
            *ends = ends.map(|end| numbers[end as usize]);
            if ends[0] == ends[1] && *state == EdgeState::Free {
                *state = EdgeState::Excluded;
            }
        }
        keep_free(&mut self.minor.ends.raw, states);
        keep_free(&mut self.minor.origins.raw, states);
        debug_assert!(self.minor.is_connected());
    }
}

/// Keeps the entries of the free edges.
pub(super) fn keep_free<T: Copy>(table: &mut Vec<T>, states: &[EdgeState]) {
    let mut kept = 0;
    for (edge, &state) in states.iter().enumerate() {
        table[kept] = table[edge];
        kept += usize::from(state == EdgeState::Free);
    }
    table.truncate(kept);
}
