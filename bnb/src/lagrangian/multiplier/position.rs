//! The planes and the trees of a game, and how a node takes them over from an ancestor.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::graph::{EdgeLookup, MinorEdge, ModelEdge, refill};
use crate::lagrangian::subproblem::{Plane, Planes};
use crate::search::Node;

/// Spanning trees of one graph, each with its share in the last mix.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Trees {
    edges: Vec<MinorEdge>,
    /// The number of edges of each.
    size: usize,
    pub(crate) shares: Vec<f64>,
}

impl Trees {
    pub(crate) fn len(&self) -> usize {
        self.shares.len()
    }

    /// How many trees there may be, within about 128 MiB.
    pub(super) fn capacity(&self) -> usize {
        ((1 << 25) / self.size.max(1)).clamp(32, 1024)
    }

    pub(crate) fn edges(&self, tree: usize) -> &[MinorEdge] {
        &self.edges[tree * self.size..][..self.size]
    }

    pub(super) fn push(&mut self, edges: &[MinorEdge]) {
        debug_assert_eq!(edges.len(), self.size);
        self.edges.extend_from_slice(edges);
        self.shares.push(0.0);
    }

    /// Keeps those of the mix, and the `spare` latest.
    fn thin(&mut self, spare: usize) {
        let latest = self.len().saturating_sub(spare);
        let mut kept = 0;
        for tree in 0..self.len() {
            if self.shares[tree] > 0.0 || tree >= latest {
                let start = tree * self.size;
                self.edges
                    .copy_within(start..start + self.size, kept * self.size);
                self.shares[kept] = self.shares[tree];
                kept += 1;
            }
        }
        self.shares.truncate(kept);
        self.edges.truncate(kept * self.size);
    }
}

/// What has become of an ancestor's edge.
#[derive(Clone, Copy, Debug)]
enum Descendant {
    Free(MinorEdge),
    Included,
    Excluded,
}

/// Buffers for [`Position::inherit`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Renumbering {
    lookup: EdgeLookup,
    /// The ancestor's numbers of the free edges, and of those contracted since.
    free: Vec<MinorEdge>,
    included: Vec<MinorEdge>,
    descendants: TiVec<MinorEdge, Descendant>,
}

impl Renumbering {
    fn fill(&mut self, node: &Node<'_>, ancestor: &Position) {
        self.lookup
            .fill(&ancestor.origins, node.model().edge_count());
        let number = |edge: ModelEdge| {
            let found = self.lookup.find(&ancestor.origins, edge);
            found.expect("an ancestor has every edge that was not fixed before it")
        };
        self.free.clear();
        self.free
            .extend(node.minor().origins.iter().copied().map(number));
        self.included.clear();
        self.included
            .extend(node.included_since(ancestor.trees.size + 1).map(number));
        refill(
            &mut self.descendants,
            ancestor.origins.len(),
            Descendant::Excluded,
        );
        for (edge, &old) in self.free.iter().enumerate() {
            self.descendants[old] = Descendant::Free(edge.into());
        }
        for &old in &self.included {
            self.descendants[old] = Descendant::Included;
        }
    }
}

/// The planes and trees of one node.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Position {
    origins: TiVec<MinorEdge, ModelEdge>,
    pub(crate) planes: Planes,
    pub(crate) trees: Trees,
}

impl Position {
    /// Empties it for the node.
    pub(crate) fn reset(&mut self, node: &Node<'_>) {
        self.origins.raw.clone_from(&node.minor().origins.raw);
        self.planes.reset(node.edge_count());
        self.trees.edges.clear();
        self.trees.shares.clear();
        self.trees.size = node.vertex_count() - 1;
    }

    /// Becomes an ancestor's planes, and those of its trees that the node still has.
    pub(crate) fn inherit(&mut self, node: &Node<'_>, ancestor: &Self, map: &mut Renumbering) {
        self.reset(node);
        map.fill(node, ancestor);
        for plane in 0..ancestor.planes.len() {
            self.planes
                .push_restricted(&ancestor.planes, plane, &map.free, &map.included);
        }
        let trees = &mut self.trees;
        for (tree, &share) in ancestor.trees.shares.iter().enumerate() {
            let start = trees.edges.len();
            let mut included = 0;
            for &edge in ancestor.trees.edges(tree) {
                match map.descendants[edge] {
                    Descendant::Free(edge) => trees.edges.push(edge),
                    Descendant::Included => included += 1,
                    Descendant::Excluded => break,
                }
            }
            if included == map.included.len() && trees.edges.len() == start + trees.size {
                trees.shares.push(share);
            } else {
                trees.edges.truncate(start);
            }
        }
        node.add_work(self.planes.size() + 2 * ancestor.trees.edges.len());
    }

    /// The number of floats that it holds, about.
    pub(crate) fn size(&self) -> usize {
        self.planes.size() + self.trees.edges.len() / 2
    }

    /// Keeps the trees of the mix and `spare_trees` more, the permanent limits, and of the other
    /// planes the `most_planes` that bind or nearly do.
    pub(crate) fn thin(&mut self, most_planes: usize, spare_trees: usize) {
        self.trees.thin(spare_trees);
        if self.planes.len() <= most_planes {
            return;
        }
        let distance = |plane: &Plane| match plane.slack {
            _ if plane.is_permanent() => f64::NEG_INFINITY,
            0.0 => -plane.share,
            _ => plane.slack / (1.0 + 100.0 * plane.share),
        };
        let mut distances = Vec::from_iter(self.planes.heads.iter().map(distance));
        let first_dropped = *distances
            .select_nth_unstable_by(most_planes, f64::total_cmp)
            .1;
        self.planes
            .condense(|plane| distance(plane) < first_dropped || plane.is_permanent());
    }
}
