//! How an instance is put together.

use super::buffer::CostBuffer;
use super::names::Names;
use super::{EdgeId, Instance, Room, VertexId};
use crate::{Cost, Error};

impl Instance {
    /// Starts an instance with these scenario names.
    pub fn builder(
        scenarios: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<InstanceBuilder, Error> {
        let scenarios: Vec<String> = scenarios
            .into_iter()
            .take(Self::MAX_SCENARIOS + 1)
            .map(Into::into)
            .collect();
        if scenarios.is_empty() {
            return Err(Error::Instance(
                "there are no scenarios: each edge needs at least one cost".into(),
            ));
        }
        if scenarios.len() > Self::MAX_SCENARIOS {
            return Err(Error::Instance(
                "there are more scenarios than the limit of 100,000".into(),
            ));
        }
        Ok(InstanceBuilder {
            scenarios,
            names: Names::default(),
            ends: Vec::new(),
            costs: CostBuffer::new(),
        })
    }
}

/// Collects the vertices and edges of an [`Instance`].
#[derive(Clone, Debug)]
pub struct InstanceBuilder {
    scenarios: Vec<String>,
    names: Names,
    ends: Vec<[u32; 2]>,
    /// The rows of the edges, and after them those of the last [`room`](Self::room) that no edge
    /// has taken.
    costs: CostBuffer,
}

impl InstanceBuilder {
    /// The vertex with this name, added if it is new.
    #[inline]
    pub fn vertex(&mut self, name: &str) -> VertexId {
        VertexId(
            self.names
                .find(name)
                .unwrap_or_else(|| self.names.push(name)),
        )
    }

    /// A new vertex, even if another has the same name.
    pub fn new_vertex(&mut self, name: &str) -> VertexId {
        VertexId(self.names.push(name))
    }

    /// Adds an edge with one cost a scenario. A self-loop takes an id and is ignored.
    #[inline]
    pub fn edge(
        &mut self,
        source: VertexId,
        target: VertexId,
        costs: &[Cost],
    ) -> Result<EdgeId, Error> {
        let q = self.scenarios.len();
        if costs.len() != q {
            return Err(Error::Instance(format!(
                "an edge has {} costs, but there are {q} scenarios",
                costs.len()
            )));
        }
        self.check_vertex(source.max(target))?;
        self.check_limit()?;
        self.give_up_room();
        if source == target {
            self.costs.push_zeros(q);
        } else {
            self.costs.push(costs);
        }
        self.ends.push([source.0, target.0]);
        Ok(EdgeId::new(self.ends.len() - 1))
    }

    /// Lends the slots of the next `edges`, or of as many as the limit on costs allows. They are
    /// then added one by one with [`written_edge`](Self::written_edge).
    ///
    /// If memory has to be taken, it is taken for the `expected` edges, so that costs never move.
    #[doc(hidden)]
    pub fn room(&mut self, edges: usize, expected: usize) -> Room<'_> {
        self.give_up_room();
        let q = self.scenarios.len();
        let allowed = Instance::MAX_COSTS / q - self.ends.len();
        let expected = expected.max(edges).min(allowed);
        self.ends.reserve(expected);
        self.costs.room(edges.min(allowed) * q, expected * q)
    }

    /// Adds the edge whose costs were written to the next row of the [`room`](Self::room). A
    /// self-loop takes an id and is ignored.
    #[doc(hidden)]
    #[inline]
    pub fn written_edge(&mut self, source: VertexId, target: VertexId) -> Result<(), Error> {
        self.check_vertex(source.max(target))?;
        assert!((self.ends.len() + 1) * self.scenarios.len() <= self.costs.len());
        self.ends.push([source.0, target.0]);
        Ok(())
    }

    #[inline]
    fn give_up_room(&mut self) {
        self.costs.truncate(self.ends.len() * self.scenarios.len());
    }

    /// Passes over one id, for an edge of the input that is ignored.
    pub fn skip_edge(&mut self) -> Result<(), Error> {
        self.check_limit()?;
        self.give_up_room();
        self.costs.push_zeros(self.scenarios.len());
        self.ends.push([0, 0]);
        Ok(())
    }

    #[inline]
    fn check_vertex(&self, vertex: VertexId) -> Result<(), Error> {
        if vertex.index() >= self.names.len() {
            return Err(Error::Instance(
                "an edge ends at a vertex of another instance".into(),
            ));
        }
        Ok(())
    }

    #[inline]
    fn check_limit(&self) -> Result<(), Error> {
        if (self.ends.len() + 1) * self.scenarios.len() > Instance::MAX_COSTS {
            return Err(Error::Instance(
                "there are more costs than the limit of 200 million".into(),
            ));
        }
        Ok(())
    }

    /// The instance, which needs at least one edge.
    pub fn build(mut self) -> Result<Instance, Error> {
        self.give_up_room();
        let edge_count = self.ends.iter().filter(|[u, v]| u != v).count();
        if edge_count == 0 {
            return Err(Error::Instance("there are no edges".into()));
        }
        Ok(Instance {
            scenarios: self.scenarios,
            names: self.names,
            ends: self.ends,
            costs: self.costs.finish(),
            edge_count,
            notes: Vec::new(),
            warnings: Vec::new(),
            side_columns: Default::default(),
            given: None,
            geography: None,
        })
    }
}
