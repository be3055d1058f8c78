//! The best swap for each edge of a node, given a minimum forest. Edges are places in the node.

use crate::node::{Node, Sets};

/// For each edge, what takes its place in the cheapest forest without it: for an edge of `tree`
/// the lightest across its cut, if there is one, and for any other edge itself, which changes
/// nothing. `order` has all edges by rising key.
pub(crate) fn replacements(node: &Node, order: &[usize], tree: &[usize]) -> Vec<Option<usize>> {
    let n = node.vertex_count;
    let mut neighbours = vec![Vec::new(); n];
    let mut replacements = Vec::from_iter((0..node.edges.len()).map(Some));
    for &edge in tree {
        let [u, v] = node.edges[edge].ends;
        neighbours[u].push((v, edge));
        neighbours[v].push((u, edge));
        replacements[edge] = None;
    }
    // Hang each component from a root, at depth 1. `above` has the parent and the edge to it.
    let mut depth = vec![0_usize; n];
    let mut above = vec![(0, 0); n];
    let mut stack = Vec::from_iter((0..n).map(|root| (root, 1, (0, 0))));
    while let Some((vertex, level, link)) = stack.pop() {
        if depth[vertex] == 0 {
            depth[vertex] = level;
            above[vertex] = link;
            let below = neighbours[vertex].iter();
            stack.extend(below.map(|&(child, edge)| (child, level + 1, (vertex, edge))));
        }
    }
    // Each outside edge, lightest first, replaces the edges of its cycle that have no replacement
    // yet. `settled` leads from a vertex upwards past those that have one.
    let mut settled = Sets::new(n);
    for &edge in order {
        if replacements[edge] != Some(edge) {
            continue;
        }
        let mut ends = node.edges[edge].ends.map(|end| settled.find(end));
        while ends[0] != ends[1] {
            let deeper = usize::from(depth[ends[1]] > depth[ends[0]]);
            let (parent, link) = above[ends[deeper]];
            replacements[link] = Some(edge);
            settled.0[ends[deeper]] = parent;
            ends[deeper] = settled.find(parent);
        }
    }
    replacements
}

/// Kruskal's joins, the smaller set under the larger, so each vertex is few joins from the top.
pub(crate) struct Joins {
    /// Each vertex's parent, and the number of the join that gave it one.
    above: Vec<(usize, usize)>,
}

impl Joins {
    /// `tree` has the forest's edges by rising key.
    pub(crate) fn new(node: &Node, tree: &[usize]) -> Self {
        let mut above = Vec::from_iter((0..node.vertex_count).map(|top| (top, usize::MAX)));
        let mut size = vec![1_usize; node.vertex_count];
        for (number, &edge) in tree.iter().enumerate() {
            let mut tops = node.edges[edge].ends.map(|mut vertex| {
                while above[vertex].0 != vertex {
                    vertex = above[vertex].0;
                }
                vertex
            });
            tops.sort_unstable_by_key(|&top| size[top]);
            above[tops[0]] = (tops[1], number);
            size[tops[1]] += size[tops[0]];
        }
        Self { above }
    }

    /// The number of the join that connected an edge's ends: the heaviest on the path between them.
    pub(crate) fn heaviest(&self, mut ends: [usize; 2]) -> usize {
        let mut last = 0;
        while ends[0] != ends[1] {
            let earlier = usize::from(self.above[ends[1]].1 < self.above[ends[0]].1);
            (ends[earlier], last) = self.above[ends[earlier]];
        }
        last
    }
}
