//! The sheet that a map is drawn on: north up, and one scale for both axes.

use std::fmt::Write;

use owatree_core::internal::geography::{Geography, Point};

use crate::write::extent;

const WIDTH: f64 = 1090.0;
const HEIGHTS: [f64; 2] = [420.0, 780.0];
const MARGIN: f64 = 48.0;
/// The metres in a degree of a great circle.
const DEGREE: f64 = 111_195.0;
/// A point that is nearer than this to the last one drawn is under a pixel from it at every zoom.
const FINEST: f64 = 0.1;

/// Degrees are drawn equirectangular, with true scale at the middle latitude.
pub(super) struct Sheet {
    pub(super) size: Point,
    /// The middle, in the coordinates that are drawn.
    centre: Point,
    /// The sheet's units in one of those, on each axis.
    scale: Point,
    is_in_degrees: bool,
    pub(super) metres_a_unit: f64,
}

/// The longitude opposite the middle of the widest gap between these.
fn central_meridian(points: &[Point]) -> f64 {
    let mut is_held = [false; 360];
    for point in points {
        is_held[point[0].rem_euclid(360.0) as usize % 360] = true;
    }
    let held = Vec::from_iter((0..360).filter(|&degree| is_held[degree]));
    let next = held.iter().copied().skip(1).chain([held[0] + 360]);
    let gaps = held.iter().copied().zip(next);
    let (from, to) = gaps
        .max_by_key(|(from, to)| to - from)
        .expect("a map has points");
    (from + to + 1) as f64 / 2.0 + 180.0
}

fn turned(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}

impl Sheet {
    /// Fits the places and the links.
    pub(super) fn new(map: &Geography) -> Self {
        let points = map.drawn();
        let is_in_degrees = !map.degrees.is_empty();
        let meridian = is_in_degrees.then(|| central_meridian(points));
        let east = |point: &Point| meridian.map_or(point[0], |m| m + turned(point[0] - m));
        let ranges = [
            extent(points.iter().map(east)),
            extent(points.iter().map(|point| point[1])),
        ];
        let centre = ranges.map(|(low, high)| low.midpoint(high));
        let metres = match is_in_degrees {
            true => [DEGREE * centre[1].to_radians().cos().max(0.01), DEGREE],
            false => [1.0; 2],
        };
        let spans = [0, 1].map(|axis| (ranges[axis].1 - ranges[axis].0) * metres[axis]);
        let metres_a_unit = (spans[0] / (WIDTH - 2.0 * MARGIN))
            .max(spans[1] / (HEIGHTS[1] - 2.0 * MARGIN))
            .max(1e-6);
        let height = (spans[1] / metres_a_unit + 2.0 * MARGIN).max(HEIGHTS[0]);
        Self {
            size: [WIDTH, height.round()],
            centre,
            scale: metres.map(|metres| metres / metres_a_unit),
            is_in_degrees,
            metres_a_unit,
        }
    }

    pub(super) fn is_in_degrees(&self) -> bool {
        self.is_in_degrees
    }

    pub(super) fn place(&self, point: Point) -> Point {
        self.placed(self.nearest_turn(point[0]), point)
    }

    /// What must be added to a longitude to bring it within half a turn of the middle.
    fn nearest_turn(&self, east: f64) -> f64 {
        let offset = east - self.centre[0];
        if self.is_in_degrees {
            turned(offset) - offset
        } else {
            0.0
        }
    }

    fn placed(&self, turn: f64, [x, y]: Point) -> Point {
        [
            self.size[0] / 2.0 + (x + turn - self.centre[0]) * self.scale[0],
            self.size[1] / 2.0 - (y - self.centre[1]) * self.scale[1],
        ]
    }

    /// A line on the sheet, on which each step goes the short way round the globe.
    pub(super) fn line(&self, line: &[Point]) -> Vec<Point> {
        let mut last = line.first().map_or(0.0, |first| first[0]);
        let mut turn = self.nearest_turn(last);
        let place = |&point: &Point| {
            let step = point[0] - std::mem::replace(&mut last, point[0]);
            turn += if self.is_in_degrees {
                turned(step) - step
            } else {
                0.0
            };
            self.placed(turn, point)
        };
        line.iter().map(place).collect()
    }

    /// The rings of a polygon on the sheet, each side as it is stored.
    pub(super) fn rings(&self, rings: &[Vec<Point>]) -> Vec<Vec<Point>> {
        let (west, east) = extent(rings.iter().flatten().map(|point| point[0]));
        let turn = self.nearest_turn(west.midpoint(east));
        let ring = |ring: &Vec<Point>| ring.iter().map(|&point| self.placed(turn, point)).collect();
        rings.iter().map(ring).collect()
    }

    /// Whether the box around some points of the sheet meets it.
    pub(super) fn shows(&self, points: &[Point]) -> bool {
        (0..2).all(|axis| {
            let (low, high) = extent(points.iter().map(|point| point[axis]));
            high >= 0.0 && low <= self.size[axis]
        })
    }
}

/// Appends points of the sheet to the data of a path, in tenths of its unit.
pub(super) fn push_line(path: &mut String, points: &[Point]) {
    let mut last: Option<Point> = None;
    for (at, &point) in points.iter().enumerate() {
        let is_near =
            |last: Point| (point[0] - last[0]).abs() + (point[1] - last[1]).abs() < FINEST;
        if last.is_some_and(is_near) && at + 1 < points.len() {
            continue;
        }
        let [x, y] = point.map(|value| (value * 10.0).round() as i64);
        let mark = if last.is_none() { 'M' } else { ' ' };
        write!(path, "{mark}{x} {y}").expect("a string takes any text");
        last = Some(point);
    }
}

/// The longest round distance, in metres, that is no longer than `most`.
pub(super) fn round_distance(most: f64) -> f64 {
    let power = 10.0_f64.powf(most.log10().floor());
    let mut steps = [5.0, 2.0].into_iter().map(|step| step * power);
    steps.find(|&metres| metres <= most).unwrap_or(power)
}

#[test]
fn places_on_both_sides_of_the_antimeridian_are_drawn_side_by_side() {
    let degrees = vec![[179.5, 0.0], [-179.5, 0.5]];
    let sheet = Sheet::new(&Geography {
        degrees: degrees.clone(),
        ..Geography::default()
    });
    let [west, east] = [0, 1].map(|at| sheet.place(degrees[at]));
    assert!(west[0] < east[0] && west[1] > east[1]);
    assert!(((east[0] - west[0]) * sheet.metres_a_unit / DEGREE - 1.0).abs() < 1e-3);
    assert!((sheet.line(&degrees)[1][0] - east[0]).abs() < 1e-6);
}
