//! Lines already built: one more vertex, which each place may join by the shortest link.

use geo::{Closest, ClosestPoint};
use owatree_core::internal::geography::{Course, Point};
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};

use crate::Result;
use crate::draft::{Draft, in_parallel};
use crate::layer::Layer;
use crate::plane::{Plane, Ruler, along};
use crate::system::Conversion;

/// A line in degrees is curved in space, so it is cut into pieces of about a kilometre, which are
/// within centimetres of their chords.
const PIECE_DEGREES: f64 = 0.01;
const MOST_PIECES: f64 = 1000.0;

/// A piece's chord in space, and its ends on the plane.
type Piece = GeomWithData<Line<[f64; 3]>, [Point; 2]>;

/// The lines of a layer, on the plane.
fn lines_of(layer: &Layer, conversion: &Conversion, plane: &Plane) -> Result<Vec<Vec<Point>>> {
    let mut lines = Vec::new();
    for (feature, shape) in layer.shapes.iter().enumerate() {
        for run in shape.runs() {
            let line: Option<_> = run.iter().map(|&point| conversion.apply(point)).collect();
            let cause = || format!("the line is outside the input's system, {}", plane.own);
            lines.push(line.ok_or_else(|| layer.error_at(feature, cause()))?);
        }
    }
    Ok(lines)
}

fn pieces(lines: &[Vec<Point>], ruler: Ruler) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let start = pair[0];
        let end = ruler.near(start, pair[1]);
        let count = match ruler {
            Ruler::Geodesic => Ruler::Planar(1.0 / PIECE_DEGREES)
                .distance(start, end)
                .ceil(),
            Ruler::Planar(_) => 1.0,
        };
        let count = count.clamp(1.0, MOST_PIECES);
        for piece in 0..count as u32 {
            let ends = [piece, piece + 1].map(|at| along(start, end, f64::from(at) / count));
            let [from, mut to] = ends.map(|end| ruler.in_space(end));
            // The distance to a chord of no length is not a number, so it gets a micrometre.
            if from.distance_2(&to) < 1e-14 {
                to[2] += 1e-6;
            }
            pieces.push(Piece::new(Line::new(from, to), ends));
        }
    }
    pieces
}

/// The point of a piece that is nearest to a place.
fn foot(place: Point, piece: &Piece, ruler: Ruler) -> Point {
    let [start, end] = piece.data;
    let chord = piece.geom();
    let nearest = chord.nearest_point(&ruler.in_space(place));
    let share = (chord.from.distance_2(&nearest) / chord.length_2()).sqrt();
    let by_chord = along(start, end, share.clamp(0.0, 1.0));
    if !ruler.is_geodesic() {
        return by_chord;
    }
    // Close to the line, the ground is flatter than the chord is exact.
    let scale = ruler.scale(place);
    let origin = ruler.near(start, place);
    let local = |point: Point| [0, 1].map(|axis| (point[axis] - origin[axis]) * scale[axis]);
    let line = geo::Line::new(local(start), local(end));
    let by_ground = match line.closest_point(&geo::Point::new(0.0, 0.0)) {
        Closest::Intersection(_) => place,
        Closest::SinglePoint(at) if scale[0] > 1.0 => {
            [origin[0] + at.x() / scale[0], origin[1] + at.y() / scale[1]]
        }
        _ => by_chord,
    };
    if ruler.distance(place, by_ground) < ruler.distance(place, by_chord) {
        by_ground
    } else {
        by_chord
    }
}

/// Adds the vertex for the lines of a layer as the last, and a link to it from each other vertex.
pub(crate) fn join(
    draft: &mut Draft,
    layer: &Layer,
    conversion: &Conversion,
    plane: &Plane,
) -> Result<()> {
    let ruler = plane.ruler;
    let lines = lines_of(layer, conversion, plane)?;
    let index = RTree::bulk_load(pieces(&lines, ruler));
    let positions = draft.positions();
    let foot_of = |vertex: usize| {
        let place = positions[vertex];
        let piece = index.nearest_neighbor(&ruler.in_space(place));
        let [x, y] = foot(place, piece.expect("a layer has a line"), ruler);
        // Across the 180th meridian, a foot is written as the input writes its places.
        match ruler {
            Ruler::Geodesic if place[0].abs() <= 180.0 => [crate::system::wrapped(x), y],
            _ => [x, y],
        }
    };
    let feet = in_parallel(positions.len(), |range| range.map(foot_of).collect());
    let existing = draft.names.len() as u32;
    for (vertex, foot) in feet.into_iter().enumerate() {
        let own = plane.leave(foot).filter(|_| plane.drawn(foot).is_some());
        let cause = || format!("the lines are outside the input's system, {}", plane.own);
        let point = draft.point_at(own.ok_or_else(|| layer.error(cause()))?, foot);
        let course = Course::Straight([draft.map.places[vertex], point]);
        draft.map.courses.push(course);
        draft.ends.push([vertex as u32, existing]);
    }
    let mut name = String::from("existing");
    while draft.names.contains(&name) {
        name.push('+');
    }
    draft.names.push(name);
    let drawn = |line: &Vec<Point>| line.iter().filter_map(|&at| plane.drawn(at)).collect();
    draft.map.existing = lines.iter().map(drawn).collect();
    Ok(())
}
