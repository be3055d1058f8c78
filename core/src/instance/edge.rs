//! A view of one edge of an instance.

use std::fmt;

use super::{EdgeId, Instance, VertexId};
use crate::Cost;

impl Instance {
    /// The edge with this id, unless it was ignored or is past the end.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Option<Edge<'_>> {
        self.ends
            .get(id.index())
            .filter(|[u, v]| u != v)
            .map(|_| Edge { instance: self, id })
    }

    /// The edges in input order, without the ignored ones.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        self.ids().filter_map(|id| self.edge(id))
    }
}

/// One edge of an [`Instance`]. It displays as its two names and its index.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub(super) instance: &'a Instance,
    id: EdgeId,
}

impl<'a> Edge<'a> {
    /// The edge's id.
    pub fn id(self) -> EdgeId {
        self.id
    }

    /// The endpoint that the input gave first.
    pub fn source(self) -> VertexId {
        VertexId(self.instance.ends(self.id)[0])
    }

    /// The endpoint that the input gave second.
    pub fn target(self) -> VertexId {
        VertexId(self.instance.ends(self.id)[1])
    }

    /// The cost in each scenario.
    #[inline]
    pub fn costs(self) -> impl ExactSizeIterator<Item = Cost> + use<'a> {
        let q = self.instance.scenarios.len();
        self.instance.costs.row(q, self.id)
    }
}

impl fmt::Display for Edge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [source, target] = self.names();
        write!(out, "{source:?}-{target:?} (index {})", self.id.index())
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
