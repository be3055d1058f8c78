//! Places for the vertices of a tree whose input has no coordinates.

use std::f64::consts::TAU;

use owatree_core::Instance;
use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;

use super::geometry::{Point, is_crossed};
use super::stress;

/// Stress takes time quadratic in the vertices, so larger trees keep their first layout.
const MOST_RELAXED: usize = 1000;
/// The most vertices for which the edges outside the tree get a say in the layout.
const MOST_WITH_GRAPH: usize = 150;
/// The length of an edge outside the tree, where those inside have length 1.
const SPARE_LENGTH: f64 = 1.3;

/// A forest hung from one extra vertex, the hub, by the centroid of each component.
struct Rooted {
    /// The vertices but the hub, each before its parent.
    upward: Vec<u32>,
    /// One for each vertex, and the last for the hub.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    /// The number of vertices at or below it.
    size: u32,
}

impl Rooted {
    /// Peels leaves off until only the centroids are left. That needs no lists of neighbours, which
    /// on half a million vertices take longer to build than the rest of the report.
    fn new(n: usize, tree: &[[usize; 2]]) -> Self {
        let component_sizes = component_sizes(n, tree);
        // Until a vertex is peeled, its parent is the exclusive or of the neighbours that are left.
        let mut nodes = vec![Node { parent: 0, size: 1 }; n + 1];
        let mut degrees = vec![0_u32; n];
        for (end, other) in tree.iter().flat_map(|&[u, v]| [(u, v), (v, u)]) {
            nodes[end].parent ^= other as u32;
            degrees[end] += 1;
        }
        let mut upward = Vec::with_capacity(n);
        for mut vertex in 0..n {
            while degrees[vertex] == 1 && 2 * nodes[vertex].size <= component_sizes[vertex] {
                let Node { parent, size } = nodes[vertex];
                let parent = parent as usize;
                nodes[parent].parent ^= vertex as u32;
                nodes[parent].size += size;
                degrees[parent] -= 1;
                degrees[vertex] = 0;
                upward.push(vertex as u32);
                vertex = parent;
            }
        }
        for vertex in 0..n {
            if nodes[vertex].size == component_sizes[vertex] {
                nodes[vertex].parent = n as u32;
                upward.push(vertex as u32);
            }
        }
        Self { upward, nodes }
    }

    /// Gives each vertex a wedge of its parent's, as wide as its share of the vertices. Each edge
    /// has length 1 and points along the middle of its wedge, so no two cross (Felsenstein's
    /// equal-angle layout).
    fn branches(&self) -> Vec<Point> {
        let angle_a_vertex = TAU / self.upward.len() as f64;
        let mut taken = vec![0.0; self.nodes.len()];
        let mut points = vec![[0.0; 2]; self.nodes.len()];
        for vertex in self.upward.iter().rev().map(|&vertex| vertex as usize) {
            let parent = self.nodes[vertex].parent as usize;
            let width = f64::from(self.nodes[vertex].size);
            let start = taken[parent];
            taken[parent] += width;
            taken[vertex] = start + 0.75;
            let (sine, cosine) = (angle_a_vertex * (start + width / 2.0)).sin_cos();
            points[vertex] = [points[parent][0] + cosine, points[parent][1] + sine];
        }
        points
    }
}

/// For each vertex, the number of vertices in its component.
fn component_sizes(n: usize, forest: &[[usize; 2]]) -> Vec<u32> {
    if forest.len() + 1 == n {
        return vec![n as u32; n];
    }
    let mut sets = UnionFind::new(n);
    for &[u, v] in forest {
        sets.union(u as u32, v as u32);
    }
    let leaders = sets.into_labeling();
    let mut sizes = vec![0; n];
    for &leader in &leaders {
        sizes[leader as usize] += 1;
    }
    Vec::from_iter(leaders.iter().map(|&leader| sizes[leader as usize]))
}

/// A place for each vertex, in no particular scale. `tree` holds the ends of the edges of a
/// spanning forest.
pub(super) fn arrange(instance: &Instance, tree: &[[usize; 2]]) -> Vec<Point> {
    let n = instance.vertex_count();
    let rooted = Rooted::new(n, tree);
    let mut points = if n > MOST_RELAXED {
        rooted.branches()
    } else {
        relaxed(instance, tree, &rooted)
    };
    points.truncate(n);
    points
}

fn relaxed(instance: &Instance, tree: &[[usize; 2]], rooted: &Rooted) -> Vec<Point> {
    let n = instance.vertex_count();
    let links = (0..n).map(|vertex| (vertex as u32, rooted.nodes[vertex].parent, 1.0));
    let skeleton = UnGraph::<(), f64>::from_edges(links);
    // A sparse graph is often a map, and shows best as one, provided that the tree stays untangled.
    if n <= MOST_WITH_GRAPH && instance.edge_count() <= 3 * n {
        let mut graph = skeleton.clone();
        graph.extend_with_edges(instance.edges().map(|edge| {
            (
                edge.source().index() as u32,
                edge.target().index() as u32,
                SPARE_LENGTH,
            )
        }));
        let points = stress::relax(&graph, n, rooted.branches(), &[]);
        if tree.iter().all(|&edge| !is_crossed(&points, edge, tree)) {
            return points;
        }
    }
    stress::relax(&skeleton, n, rooted.branches(), tree)
}

#[test]
fn a_forest_hangs_by_its_centroids_and_no_edges_cross() {
    let mut random = fastrand::Rng::with_seed(1);
    for n in (1..60_usize).cycle().take(300) {
        let mut names = Vec::from_iter(0..n);
        random.shuffle(&mut names);
        let mut forest = Vec::new();
        for at in 1..n {
            if random.usize(..30) > 0 {
                let earlier = random.usize(at.saturating_sub(4)..at);
                forest.push([names[at], names[earlier]]);
            }
        }
        let rooted = Rooted::new(n, &forest);
        let sizes = component_sizes(n, &forest);
        assert_eq!(rooted.upward.len(), n);
        let parent = |vertex: usize| rooted.nodes[vertex].parent as usize;
        assert!(
            forest
                .iter()
                .all(|&[u, v]| parent(u) == v || parent(v) == u)
        );
        assert!((0..n).all(|at| parent(at) == n || 2 * rooted.nodes[at].size <= sizes[at]));
        let points = rooted.branches();
        assert!(
            !forest
                .iter()
                .any(|&edge| is_crossed(&points, edge, &forest))
        );
    }
}
