//! The edges of trees. In a list of trees, each edge is spelled once and then copied.

use std::cell::RefCell;
use std::ops::Range;

use owatree_core::{Edge, EdgeId, Instance};
use serde::ser::Error;
use serde::{Serialize, Serializer};

use super::exact::EdgeCosts;
use super::style::Style;
use crate::write::{edges, names};

/// Past this much text, further edges are spelled each time.
const KEPT_BYTES: usize = 16 << 20;

#[derive(Serialize)]
struct EdgeRecord<'a> {
    index: usize,
    source: &'a str,
    target: &'a str,
    costs: EdgeCosts<'a>,
}

impl<'a> EdgeRecord<'a> {
    fn new(instance: &'a Instance, edge: Edge<'a>, room: &'a RefCell<Vec<u8>>) -> Self {
        let [source, target] = names(instance, edge);
        Self {
            index: edge.id().index(),
            source,
            target,
            costs: EdgeCosts(edge, room),
        }
    }
}

/// The edges of one tree.
pub(super) struct EdgeList<'a> {
    pub(super) instance: &'a Instance,
    pub(super) ids: &'a [EdgeId],
}

impl Serialize for EdgeList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let room = RefCell::default();
        let edges = edges(self.instance, self.ids);
        serializer.collect_seq(edges.map(|edge| EdgeRecord::new(self.instance, edge, &room)))
    }
}

/// The text of the edges that a list of trees has had so far.
#[derive(Default)]
pub(super) struct Spelled {
    text: Vec<u8>,
    /// By the edge's index, and empty for an edge that is not kept.
    places: Vec<Range<u32>>,
    room: RefCell<Vec<u8>>,
}

impl Spelled {
    fn serialize<S: Serializer>(
        &mut self,
        instance: &Instance,
        edge: Edge<'_>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let index = edge.id().index();
        if self.places.get(index).is_none_or(Range::is_empty) {
            let record = EdgeRecord::new(instance, edge, &self.room);
            let start = self.text.len();
            if start > KEPT_BYTES {
                return record.serialize(serializer);
            }
            let mut own = serde_json::Serializer::with_formatter(&mut self.text, Style::inline());
            record.serialize(&mut own).map_err(S::Error::custom)?;
            self.places.resize(self.places.len().max(index + 1), 0..0);
            self.places[index] = start as u32..self.text.len() as u32;
        }
        let Range { start, end } = self.places[index];
        serializer.serialize_bytes(&self.text[start as usize..end as usize])
    }
}

/// The edges of a tree in a list, whose trees share what is `spelled`.
pub(super) struct ListedEdges<'a> {
    pub(super) list: EdgeList<'a>,
    pub(super) spelled: &'a RefCell<Spelled>,
}

struct ListedEdge<'a>(&'a ListedEdges<'a>, Edge<'a>);

impl Serialize for ListedEdge<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(tree, edge) = *self;
        let mut spelled = tree.spelled.borrow_mut();
        spelled.serialize(tree.list.instance, edge, serializer)
    }
}

impl Serialize for ListedEdges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let edges = edges(self.list.instance, self.list.ids);
        serializer.collect_seq(edges.map(|edge| ListedEdge(self, edge)))
    }
}
