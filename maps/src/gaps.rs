//! Routes that fall apart: into how many parts, and where those come closest.

use owatree_core::Instance;
use owatree_core::internal::geography::Point;
use owatree_formats::read::shared::quoted;
use petgraph::unionfind::UnionFind;

use crate::neighbours::delaunay;
use crate::plane::Ruler;

/// A clause on the parts of the network, if it has several. `positions` are those of the input's
/// vertices, and `is_snapped` tells whether the vertices came from coordinates.
pub(crate) fn describe(
    instance: &Instance,
    positions: &[Point],
    ruler: Ruler,
    is_snapped: bool,
) -> Option<String> {
    let names: Vec<&str> = instance.given_names().collect();
    let mut sets = UnionFind::<usize>::new(names.len());
    let edges = instance.edges().map(|edge| edge.given_ends());
    let roots = instance.roots().windows(2).map(|two| [two[0], two[1]]);
    let joins = edges
        .chain(roots)
        .filter(|&[u, v]| sets.union(u, v))
        .count();
    let parts = names.len() - joins;
    if parts == 1 {
        return None;
    }
    // The shortest link between any two sets of points is a Delaunay edge.
    let (gap, [u, v]) = (delaunay(positions, ruler).into_iter())
        .map(|ends| ends.map(|end| end as usize))
        .filter(|&[u, v]| !sets.equiv(u, v))
        .map(|[u, v]| (ruler.distance(positions[u], positions[v]), [u, v]))
        .min_by(|a, b| a.0.total_cmp(&b.0))?;
    let remedy = if is_snapped {
        "routes join only at their ends, so split them where they meet, join near ends with --snap \
         METRES"
    } else {
        "--snap joins near ends only of routes without endpoint properties, so mend those"
    };
    Some(format!(
        "the routes are disconnected: they fall into {parts} parts, and the smallest gap between \
         two is {gap:.3} m, from {} to {}; {remedy}, or span each part with --forest",
        quoted(names[u]),
        quoted(names[v]),
    ))
}
