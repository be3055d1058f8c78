//! A network with one cost for each edge and scenario.

mod buffer;
mod builder;
mod costs;
mod edge;
pub mod geography;
mod ids;
mod names;
mod optima;
mod room;
mod roots;
mod side_columns;

use std::sync::Arc;

pub use builder::InstanceBuilder;
pub(crate) use costs::Costs;
pub use edge::Edge;
pub use ids::{EdgeId, VertexId};
use names::Names;
pub use room::{Room, Slot, Slots, Whole};

use crate::{Cost, Number};

/// An undirected multigraph with a cost for each edge in each scenario.
#[derive(Clone, Debug)]
pub struct Instance {
    scenarios: Vec<String>,
    names: Names,
    /// An ignored edge keeps its place, as a loop.
    ends: Vec<[u32; 2]>,
    pub(crate) costs: Costs,
    edge_count: usize,
    notes: Vec<String>,
    warnings: Vec<String>,
    side_columns: side_columns::SideColumns,
    given: Option<Arc<roots::Given>>,
    geography: Option<Arc<geography::Geography>>,
}

impl Instance {
    /// The most scenarios that an instance may have.
    pub const MAX_SCENARIOS: usize = 100_000;
    /// The most costs (edges × scenarios) that an instance may have.
    pub const MAX_COSTS: usize = 200_000_000;

    /// The scenario names, in the order of each edge's costs.
    pub fn scenarios(&self) -> &[String] {
        &self.scenarios
    }

    /// What its reader understood, as sentences. Results repeat them.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Its reader's doubts, as sentences. Results show them first.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Replaces the notes and the warnings.
    #[must_use]
    pub fn with_remarks(self, notes: Vec<String>, warnings: Vec<String>) -> Self {
        Self {
            notes,
            warnings,
            ..self
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The number of edges, without the ignored ones.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The vertices in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + use<> {
        (0..self.names.len() as u32).map(VertexId)
    }

    /// The name of a vertex of this instance.
    pub fn name(&self, vertex: VertexId) -> &str {
        self.names.get(vertex.index())
    }

    /// The first vertex with this name. The name of any root gives the vertex that they all are.
    pub fn vertex(&self, name: &str) -> Option<VertexId> {
        let as_given = || self.given.as_ref()?.vertex(name);
        self.names.find(name).or_else(as_given).map(VertexId)
    }

    /// Every id that was given out, those of ignored edges included.
    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = EdgeId> + use<> {
        (0..self.ends.len()).map(EdgeId::new)
    }

    /// The indices of an edge's two vertices. An ignored edge is a loop.
    #[inline]
    pub(crate) fn ends(&self, edge: EdgeId) -> [u32; 2] {
        self.ends[edge.index()]
    }

    #[inline]
    pub(crate) fn cost(&self, edge: EdgeId, scenario: usize) -> Cost {
        self.costs
            .get(edge.index() * self.scenarios.len() + scenario)
    }

    /// The total of `edges` in each scenario.
    pub(crate) fn totals(&self, edges: &[EdgeId]) -> Vec<Number> {
        self.costs.totals(self.scenarios.len(), edges)
    }
}
