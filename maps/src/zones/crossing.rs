//! Which stretches of a segment lie in which polygons.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::orient::{Direction, Orient};
use geo::{Contains, Coord, Line, LineLocatePoint, LineString, LinesIter, MultiPolygon, Polygon};
use owatree_core::internal::geography::Point;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject, SelectionFunction};

use crate::plane::{along, bounds};

/// A side of a polygon, and that polygon.
type Side = GeomWithData<rstar::primitives::Line<Point>, usize>;

/// The part of a segment between two shares of its way, which a polygon holds.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) polygon: usize,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// Each polygon that may hold some of the segment, with the shares at which that may change.
    cuts: Vec<(usize, f64)>,
}

pub(super) struct Index {
    sides: RTree<Side>,
    boxes: RTree<GeomWithData<Rectangle<Point>, usize>>,
    insides: Vec<IntervalTreeMultiPolygon<f64>>,
}

/// Selects the boxes that a segment may pass through. A long diagonal misses most of those that
/// its own box meets.
struct Passed {
    ends: [Point; 2],
    around: AABB<Point>,
}

impl SelectionFunction<Side> for Passed {
    fn should_unpack_parent(&self, envelope: &AABB<Point>) -> bool {
        let [a, b] = self.ends;
        let [low, high] = [envelope.lower(), envelope.upper()];
        let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
        let middle = along(low, high, 0.5);
        let aside = dx * (middle[1] - a[1]) - dy * (middle[0] - a[0]);
        // This is twice what the box reaches from its middle, which leaves room for rounding.
        let reach = dx.abs() * (high[1] - low[1]) + dy.abs() * (high[0] - low[0]);
        self.around.intersects(envelope) && aside.abs() <= reach
    }

    fn should_unpack_leaf(&self, side: &Side) -> bool {
        self.should_unpack_parent(&side.envelope())
    }
}

impl Index {
    /// Each polygon is its outline, and then its holes.
    pub(super) fn new(polygons: Vec<Vec<Vec<Point>>>) -> Self {
        let mut sides = Vec::new();
        let mut boxes = Vec::new();
        let mut insides = Vec::new();
        for (at, rings) in polygons.into_iter().enumerate() {
            let [low, high] = bounds(&rings[0]);
            boxes.push(GeomWithData::new(Rectangle::from_corners(low, high), at));
            let mut rings = rings.into_iter().map(LineString::from);
            let outline = rings.next().expect("a polygon has an outline");
            // The test for the inside counts windings, so holes must turn against the outline.
            let polygon = Polygon::new(outline, rings.collect()).orient(Direction::Default);
            sides.extend(polygon.lines_iter().map(|Line { start, end }| {
                Side::new(rstar::primitives::Line::new(start.into(), end.into()), at)
            }));
            insides.push(IntervalTreeMultiPolygon::new(&MultiPolygon(vec![polygon])));
        }
        Self {
            sides: RTree::bulk_load(sides),
            boxes: RTree::bulk_load(boxes),
            insides,
        }
    }

    /// Adds the stretches of a segment. Those of one polygon may overlap along its border.
    pub(super) fn stretches(
        &self,
        ends: [Point; 2],
        scratch: &mut Scratch,
        found: &mut Vec<Stretch>,
    ) {
        let [a, b] = ends;
        let around = AABB::from_corners(a, b);
        if a == b || !self.boxes.root().envelope().intersects(&around) {
            return;
        }
        let segment = Line::new(a, b);
        let share = |point: Coord| segment.line_locate_point(&point.into()).unwrap_or(0.0);
        let cuts = &mut scratch.cuts;
        cuts.clear();
        // A polygon whose border the segment does not meet holds all of it, or none.
        cuts.extend(
            self.boxes
                .locate_all_at_point(&a)
                .map(|one| (one.data, 0.0)),
        );
        for side in self
            .sides
            .locate_with_selection_function(Passed { ends, around })
        {
            let polygon = side.data;
            match line_intersection(segment, Line::new(side.geom().from, side.geom().to)) {
                None => {}
                Some(LineIntersection::SinglePoint { intersection, .. }) => {
                    cuts.push((polygon, share(intersection)));
                }
                Some(LineIntersection::Collinear { intersection }) => {
                    let [one, other] = [intersection.start, intersection.end].map(share);
                    cuts.extend([(polygon, one), (polygon, other)]);
                    found.push(Stretch {
                        from: one.min(other),
                        to: one.max(other),
                        polygon,
                    });
                }
            }
        }
        cuts.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for own in cuts.chunk_by(|a, b| a.0 == b.0) {
            let polygon = own[0].0;
            let mut from: f64 = 0.0;
            for to in own.iter().map(|cut| cut.1).chain([1.0]) {
                let middle = Coord::from(along(a, b, from.midpoint(to)));
                if from < to && self.insides[polygon].contains(&middle) {
                    found.push(Stretch { from, to, polygon });
                }
                from = to;
            }
        }
    }
}
