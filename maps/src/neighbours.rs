//! Which places are worth linking, when there are too many to link all pairs.

use owatree_core::internal::geography::Point;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation, mitigate_underflow};

use crate::draft::in_parallel;
use crate::plane::Ruler;

type Vector = [f64; 3];

struct Site {
    position: Point2<f64>,
    place: u32,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The points on a plane where they have the Delaunay edges that they have on the ground. A
/// stereographic projection keeps circles circles, and its centre is in the midst of the points.
fn flattened(points: &[Point], ruler: Ruler) -> Vec<Point> {
    if !ruler.is_geodesic() {
        return points.to_vec();
    }
    let direction = |&point: &Point| {
        let vector = ruler.in_space(point);
        vector.map(|part| part / dot(vector, vector).sqrt())
    };
    let directions: Vec<Vector> = points.iter().map(direction).collect();
    let sum = [0, 1, 2].map(|axis| directions.iter().map(|vector| vector[axis]).sum::<f64>());
    let (sin_east, cos_east) = sum[1].atan2(sum[0]).sin_cos();
    let (sin_north, cos_north) = sum[2].atan2(sum[0].hypot(sum[1])).sin_cos();
    let up = [cos_north * cos_east, cos_north * sin_east, sin_north];
    let east = [-sin_east, cos_east, 0.0];
    let north = [-sin_north * cos_east, -sin_north * sin_east, cos_north];
    let project = |&vector: &Vector| match 1.0 + dot(vector, up) {
        height if height > 1e-15 => [east, north].map(|axis| dot(vector, axis) / height),
        // The centre's antipode has no image, and any point that is far enough stands for it.
        _ => [1e9, 0.0],
    };
    directions.iter().map(project).collect()
}

/// The Delaunay edges, which hold a shortest tree. Places at one spot are linked in a chain.
pub(crate) fn delaunay(points: &[Point], ruler: Ruler) -> Vec<[u32; 2]> {
    let site = |([x, y], place): (Point, u32)| Site {
        // Adding zero makes −0 the same spot as 0.
        position: mitigate_underflow(Point2::new(x + 0.0, y + 0.0)),
        place,
    };
    let mut sites: Vec<Site> = flattened(points, ruler)
        .into_iter()
        .zip(0..)
        .map(site)
        .collect();
    sites.sort_by_key(|site| [site.position.x, site.position.y].map(f64::to_bits));
    let mut pairs = Vec::with_capacity(3 * sites.len());
    for twins in sites
        .windows(2)
        .filter(|two| two[0].position == two[1].position)
    {
        pairs.push([twins[0].place, twins[1].place]);
    }
    sites.dedup_by_key(|site| site.position);
    let triangulation = DelaunayTriangulation::<Site>::bulk_load(sites)
        .expect("coordinates are finite, and were checked for their size");
    let edges = triangulation.undirected_edges();
    pairs.extend(edges.map(|edge| edge.vertices().map(|end| end.data().place)));
    pairs
}

/// The Delaunay edges and each place's `count` nearest, in order and each once.
pub(crate) fn links(points: &[Point], ruler: Ruler, count: usize) -> Vec<[u32; 2]> {
    let spots: Vec<Vector> = points.iter().map(|&point| ruler.in_space(point)).collect();
    let mut entries: Vec<_> = (spots.iter().zip(0_u32..))
        .map(|(&spot, place)| GeomWithData::new(spot, place))
        .collect();
    // A search would have to look at every place of a heap on one spot, and a few serve as well.
    entries.sort_by_key(|entry| entry.geom().map(f64::to_bits));
    let heaps = entries.chunk_by(|a, b| a.geom() == b.geom());
    let index = RTree::bulk_load(
        heaps
            .flat_map(|heap| heap.iter().take(count + 1))
            .copied()
            .collect(),
    );
    let nearest = |at: usize| {
        let place = entries[at].data;
        let others = index.nearest_neighbor_iter(entries[at].geom());
        let others = others.filter(move |other| other.data != place);
        others.take(count).map(move |other| [place, other.data])
    };
    let mut pairs = in_parallel(points.len(), |range| range.flat_map(nearest).collect());
    pairs.extend(delaunay(points, ruler));
    for pair in &mut pairs {
        *pair = [pair[0].min(pair[1]), pair[0].max(pair[1])];
    }
    pairs.sort_unstable_by_key(|&[low, high]| u64::from(low) << 32 | u64::from(high));
    pairs.dedup();
    pairs
}
