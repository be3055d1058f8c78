//! Vertex names on the drawing. As on a map, each shows from the first zoom at which it has room.

use std::f64::consts::TAU;

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use super::geometry::Point;
use crate::write::chart::px;
use crate::write::text::shortened;

pub(super) const ZOOMS: [u32; 4] = [1, 2, 4, 8];
/// The width of a typical character, and the distance from a vertex to its name, in units of the
/// font size.
const CHARACTER: f64 = 0.6;
const OFFSET: f64 = 0.6;

struct Label {
    text: String,
    at: Point,
    /// From the vertex to the middle of the text, and half of the text's size, in units of the font
    /// size.
    shift: Point,
    half: Point,
    zoom: u32,
}

impl Label {
    fn new(text: &str, at: Point, side: Point, zoom: u32) -> Self {
        // A little is added to the width, so that two numbers side by side do not read as one.
        let half = [CHARACTER * text.width() as f64 / 2.0 + 0.2, 0.55];
        let shift = [0, 1].map(|axis| OFFSET * side[axis] + half[axis] * side[axis].round());
        Self {
            text: text.to_owned(),
            at,
            shift,
            half,
            zoom,
        }
    }

    /// The middle of the text, where the font size in the drawing's units is `size`.
    fn middle(&self, size: f64) -> Point {
        [0, 1].map(|axis| self.at[axis] + size * self.shift[axis])
    }

    fn meets(&self, size: f64, middle: Point, half: Point) -> bool {
        (0..2).all(|axis| {
            (self.middle(size)[axis] - middle[axis]).abs() < size * (self.half[axis] + half[axis])
        })
    }
}

/// The eight sides of each vertex, those farthest from its edges first.
fn sides(points: &[Point], tree: &[[usize; 2]]) -> Vec<[(f64, Point); 8]> {
    let compass = [2, 6, 0, 4, 1, 3, 5, 7].map(|eighth| TAU * f64::from(eighth) / 8.0);
    let mut sides = vec![compass.map(|angle| (-1.0_f64, [angle.cos(), angle.sin()])); points.len()];
    for (from, to) in tree.iter().flat_map(|&[u, v]| [(u, v), (v, u)]) {
        let angle = (points[to][1] - points[from][1]).atan2(points[to][0] - points[from][0]);
        for (closeness, [x, y]) in &mut sides[from] {
            *closeness = closeness.max(*x * angle.cos() + *y * angle.sin());
        }
    }
    sides
        .iter_mut()
        .for_each(|sides| sides.sort_by(|a, b| a.0.total_cmp(&b.0)));
    sides
}

/// The names of vertices at `points` on a canvas of this size, in a font of this size.
pub(super) fn labels<'a>(
    names: impl Iterator<Item = &'a str>,
    points: &[Point],
    tree: &[[usize; 2]],
    canvas: Point,
    font: f64,
) -> Markup {
    let sides = sides(points, tree);
    let mut waiting: Vec<_> = names.map(|name| shortened(name, 20)).enumerate().collect();
    let mut placed: Vec<Label> = Vec::new();
    for zoom in ZOOMS {
        let size = font / f64::from(zoom);
        waiting.retain(|(vertex, text)| {
            let has_room = |label: &Label| {
                let middle = label.middle(size);
                (0..2).all(|axis| {
                    middle[axis].min(canvas[axis] - middle[axis]) >= size * label.half[axis]
                }) && !placed
                    .iter()
                    .any(|other| label.meets(size, other.middle(size), other.half))
                    && !points
                        .iter()
                        .any(|&point| point != label.at && label.meets(size, point, [0.25; 2]))
            };
            let mut choices = sides[*vertex]
                .iter()
                .map(|&(_, side)| Label::new(text, points[*vertex], side, zoom));
            choices
                .find(has_room)
                .map(|label| placed.push(label))
                .is_none()
        });
    }
    html! {
        g.names style={ "--font:" (font) "px" } {
            @for Label { text, at, shift, zoom, .. } in &placed {
                text class={ "z" (zoom) } x=(px(at[0])) y=(px(at[1]))
                    dx={ (px(shift[0])) "em" } dy={ (px(shift[1] + 0.35)) "em" } {
                    (text)
                }
            }
        }
    }
}
