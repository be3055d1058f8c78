//! The edges that a tree may or may not hold.

use owatree_core::{Edge, EdgeId, Problem, Tree};
use typed_index_collections::TiVec;

use super::screen::Reversal;
use crate::graph::{DisjointSets, Minor, MinorEdge, ModelEdge, Slot};

/// The instance with its required edges contracted and its forbidden ones deleted. The components
/// of a forest are joined at one vertex, so the spanning trees of the minor are the allowed ones.
pub(super) struct Choices {
    /// Only its graph has a meaning: it belongs to no model.
    pub(super) minor: Minor,
    /// In rising order.
    pub(super) ids: TiVec<MinorEdge, EdgeId>,
    pub(super) required: Vec<EdgeId>,
    /// The edges that close a cycle of required ones, so that no tree holds them.
    pub(super) loops: Vec<EdgeId>,
    /// The solution's tree.
    pub(super) tree: TiVec<Slot, MinorEdge>,
    pub(super) is_chosen: TiVec<MinorEdge, bool>,
}

fn ends(edge: Edge<'_>) -> [u32; 2] {
    [edge.source(), edge.target()].map(|vertex| vertex.index() as u32)
}

/// Tells whether each of some ids, which it is asked in rising order, is among `listed`.
fn membership(listed: impl Iterator<Item = EdgeId>) -> impl FnMut(EdgeId) -> bool {
    let mut listed = listed.peekable();
    move |id| {
        while listed.next_if(|&other| other < id).is_some() {}
        listed.peek() == Some(&id)
    }
}

impl Choices {
    pub(super) fn new(problem: &Problem, tree: &Tree) -> Self {
        let instance = problem.instance();
        let ends_of = |id| ends(instance.edge(id).expect("an edge of the problem"));
        let mut components = DisjointSets::default();
        components.reset(instance.vertex_count());
        for &id in &tree.edges {
            components.join(ends_of(id));
        }
        let mut merged = DisjointSets::default();
        merged.reset(instance.vertex_count());
        for vertex in 0..instance.vertex_count() as u32 {
            if components.find(vertex) == vertex {
                merged.join([0, vertex]);
            }
        }
        for id in problem.required() {
            merged.join(ends_of(id));
        }
        let mut numbers = Vec::new();
        let mut choices = Self {
            minor: Minor {
                vertex_count: merged.number(&mut numbers),
                ..Minor::default()
            },
            ids: TiVec::new(),
            required: problem.required().collect(),
            loops: Vec::new(),
            tree: TiVec::new(),
            is_chosen: TiVec::new(),
        };

        let mut is_required = membership(problem.required());
        let mut is_forbidden = membership(problem.forbidden());
        let mut is_chosen = membership(tree.edges.iter().copied());
        for edge in instance.edges() {
            let id = edge.id();
            let [u, v] = ends(edge).map(|vertex| numbers[vertex as usize]);
            if is_required(id) || is_forbidden(id) {
                continue;
            }
            if u == v {
                choices.loops.push(id);
                continue;
            }
            let choice = choices.ids.push_and_get_key(id);
            choices.minor.ends.push([u, v]);
            choices.minor.origins.push(ModelEdge::from(choice.index()));
            choices.is_chosen.push(is_chosen(id));
            if choices.is_chosen[choice] {
                choices.tree.push(choice);
            }
        }
        debug_assert!(
            choices
                .minor
                .is_tree(choices.tree.iter().copied(), &mut merged)
        );
        choices
    }

    pub(super) fn find(&self, id: EdgeId) -> Option<MinorEdge> {
        self.ids.binary_search(&id).ok()
    }

    /// The opposite of what the solution does with an edge.
    pub(super) fn reversal(&self, edge: MinorEdge) -> Reversal {
        Reversal {
            edge,
            is_held: !self.is_chosen[edge],
        }
    }
}
