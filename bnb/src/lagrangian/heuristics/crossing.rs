//! A tree that just fits the budgets, between one that fits and one that does not.
//!
//! The trees that a game mixes are all minimum under its keys. Where many edges tie, they can be
//! hundreds of swaps apart, and the one that fits then wastes much of its budget. The first edges
//! of one tree by rising key, completed from the other, are a minimum tree too.

use owatree_core::internal::kruskal;

use crate::graph::{MinimumTree, MinorEdge};
use crate::search::Node;

/// Whether the node's tree with these free edges is within the budgets.
pub(crate) fn fits(node: &Node<'_>, tree: &[MinorEdge]) -> bool {
    let free = tree.iter().map(|edge| node.model_edge(edge.index()));
    node.model()
        .fits(&Vec::from_iter(node.included().chain(free)))
}

/// Bisects for the tree that fits with the most edges of `over`.
pub(crate) fn cross(
    node: &Node<'_>,
    MinimumTree { minor, keys, .. }: MinimumTree<'_>,
    within: &[MinorEdge],
    over: &[MinorEdge],
) -> Vec<MinorEdge> {
    let [within, over] = [within, over].map(|tree| {
        let mut rising = tree.to_vec();
        rising.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
        rising
    });
    let mut best = within.clone();
    let mut fitting = 0;
    let mut too_many = over.len();
    while too_many - fitting > 1 && !node.should_stop() {
        let count = fitting.midpoint(too_many);
        let edges = [&over[..count], &within].concat();
        let ends = Vec::from_iter(edges.iter().map(|&edge| minor.ends[edge]));
        let places = kruskal(minor.vertex_count, &ends, |at| at);
        let tree = Vec::from_iter(places.into_iter().map(|at| edges[at]));
        node.add_work(30 * edges.len());
        if fits(node, &tree) {
            fitting = count;
            best = tree;
        } else {
            too_many = count;
        }
    }
    best
}
