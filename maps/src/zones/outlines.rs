//! The polygons of zones, brought onto the plane.
//!
//! Corners are reprojected and sides stay straight, as a GIS draws them.

use geo::{BooleanOps, Densify, Euclidean, LineString, Polygon, Rect};
use owatree_core::internal::geography::Point;
use owatree_formats::read::shared::Remarks;

use crate::layer::{Layer, Shape};
use crate::plane::{Plane, bounds};
use crate::system::{Conversion, wrapped};
use crate::{Crs, Result};

/// An outline, and then its holes.
type Rings = Vec<Vec<Point>>;

/// A side that spans more degrees than this is taken to cross the 180th meridian.
const LONGEST_SIDE: f64 = 270.0;
/// A projection serves a small part of the Earth. Polygons in degrees that are wider than this are
/// cut to the surroundings of the input, and their sides into short steps.
const WIDEST: f64 = 10.0;
const MARGIN: f64 = 1.0;
const STEP: f64 = 0.02;

pub(super) struct Outlines<'a> {
    layer: &'a Layer,
    plane: &'a Plane,
    conversion: Conversion,
    /// Where the input is, if the zones are in degrees and the plane is not.
    surroundings: Option<[Point; 2]>,
    is_in_degrees: bool,
    /// The first feature that was drawn with a leap across the 180th meridian.
    leaping: Option<usize>,
}

/// Makes the longitudes of a polygon run on across the 180th meridian, and tells if they did not.
fn unwrap(rings: &mut Rings) -> bool {
    let mut has_leapt = false;
    let origin = rings[0][0][0];
    for ring in &mut *rings {
        let leap = |from: Point, to: Point| {
            let step = to[0] - from[0];
            let is_leap = step.abs() > LONGEST_SIDE && step.abs() < 360.0;
            if is_leap { -360.0 * step.signum() } else { 0.0 }
        };
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        let leaps: Vec<f64> = sides.map(|(&from, &to)| leap(from, to)).collect();
        // A ring whose leaps do not cancel goes round a pole or the globe, and is left as drawn.
        if leaps.iter().sum::<f64>() != 0.0 {
            continue;
        }
        let start = ring[0][0];
        let mut turn = if has_leapt {
            360.0 * ((origin + wrapped(start - origin) - start) / 360.0).round()
        } else {
            0.0
        };
        for (point, leap) in ring.iter_mut().zip(leaps) {
            point[0] += turn;
            turn += leap;
            has_leapt |= leap != 0.0;
        }
    }
    has_leapt
}

/// What a polygon in degrees has in the surroundings, on any turn of the globe.
fn near(rings: Rings, [low, high]: [Point; 2]) -> Vec<Rings> {
    let [west, east] = bounds(&rings[0]);
    let turned = |turn: f64| [low, high].map(|[x, y]| [x + turn, y]);
    let meets =
        |[low, high]: &[Point; 2]| (0..2).all(|at| west[at] <= high[at] && low[at] <= east[at]);
    let windows = Vec::from_iter([0.0, -360.0, 360.0].map(turned).into_iter().filter(meets));
    if !windows.is_empty() && (0..2).all(|axis| east[axis] - west[axis] <= WIDEST) {
        return vec![rings];
    }
    let mut rings = rings.into_iter().map(LineString::from);
    let outline = rings.next().expect("a polygon has an outline");
    let polygon = Polygon::new(outline, rings.collect());
    let cut = |[low, high]: [Point; 2]| polygon.intersection(&Rect::new(low, high).to_polygon());
    let as_rings = |part: Polygon| {
        let (outline, holes) = Euclidean.densify(&part, STEP).into_inner();
        let points = |ring: LineString| ring.into_iter().map(Point::from).collect();
        [outline].into_iter().chain(holes).map(points).collect()
    };
    windows.into_iter().flat_map(cut).map(as_rings).collect()
}

impl<'a> Outlines<'a> {
    /// `points` are those of the input, on the plane.
    pub(super) fn new(
        layer: &'a Layer,
        crs: &Crs,
        plane: &'a Plane,
        points: &[Point],
    ) -> Result<Self> {
        let conversion = plane.conversion(layer, crs)?;
        let surroundings = (crs.is_geographic() && !plane.ruler.is_geodesic()).then(|| {
            let mut degrees: Vec<Point> = points.iter().filter_map(|&p| plane.drawn(p)).collect();
            let origin = degrees[0][0];
            for point in &mut degrees {
                point[0] = origin + wrapped(point[0] - origin);
            }
            let [low, high] = bounds(&degrees);
            [low.map(|x| x - MARGIN), high.map(|x| x + MARGIN)]
        });
        Ok(Self {
            layer,
            plane,
            conversion,
            surroundings,
            is_in_degrees: crs.is_geographic(),
            leaping: None,
        })
    }

    pub(super) fn of(&mut self, feature: usize) -> Result<Vec<Rings>> {
        let Shape::Polygons(polygons) = &self.layer.shapes[feature] else {
            unreachable!("the layer was checked for its kind");
        };
        let mut placed = Vec::new();
        for mut rings in polygons.iter().filter(|rings| !rings.is_empty()).cloned() {
            if self.is_in_degrees && unwrap(&mut rings) {
                self.leaping.get_or_insert(feature);
            }
            let parts = match self.surroundings {
                Some(surroundings) => near(rings, surroundings),
                None => vec![rings],
            };
            for mut rings in parts {
                for point in rings.iter_mut().flatten() {
                    *point = self.placed(*point).ok_or_else(|| {
                        let own = &self.plane.own;
                        let cause = format!("the zone is outside the input's system, {own}");
                        self.layer.error_at(feature, cause)
                    })?;
                }
                if !self.is_in_degrees && self.plane.ruler.is_geodesic() {
                    unwrap(&mut rings);
                }
                placed.push(rings);
            }
        }
        Ok(placed)
    }

    fn placed(&self, point: Point) -> Option<Point> {
        let [x, y] = self.conversion.apply(point)?;
        // A change of datum must not move a corner to another turn of the globe.
        let stays_in_degrees = self.is_in_degrees && self.plane.ruler.is_geodesic();
        let turns = if stays_in_degrees {
            ((point[0] - x) / 360.0).round()
        } else {
            0.0
        };
        Some([x + 360.0 * turns, y])
    }

    pub(super) fn remark(&self, remarks: &mut Remarks) {
        if let Some(feature) = self.leaping {
            remarks.warn(format!(
                "took the zones' {} to cross the 180th meridian, and not to go round the globe: \
                 cut it there, or add corners, to leave no doubt",
                self.layer.describe(feature)
            ));
        }
    }
}
