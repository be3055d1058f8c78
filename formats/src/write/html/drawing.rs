//! The picture of the tree, over the mean tree and the whole graph where those leave it legible.

use maud::{Markup, PreEscaped, html};
use owatree_core::{Edge, EdgeId, Instance, Status, Tree};

use super::explanation::colours;
use super::geometry::Point;
use super::labels::{ZOOMS, labels};
use super::layout::arrange;
use super::{Report, legend};
use crate::write::chart::px;
use crate::write::explanation::Prices;
use crate::write::text::{counted, shortened};
use crate::write::{difference, edges, extent};

/// Past this many vertices they get no dots and no names.
const MOST_NAMED: usize = 2000;
/// A browser strokes many short paths much faster than one long one.
const EDGES_A_PATH: usize = 500;
/// The share of the canvas that lines one pixel wide may cover before they are no longer legible.
const GRAPH_INK: f64 = 0.12;
const MEAN_TREE_INK: f64 = 0.02;

/// Whether the drawing fits half of the page.
pub(super) fn is_small(instance: &Instance) -> bool {
    instance.vertex_count() <= 20
}

fn ends(edge: Edge<'_>) -> [usize; 2] {
    [edge.source().index(), edge.target().index()]
}

/// Links that are drawn alike. Later layers lie on top.
pub(super) struct Layer {
    pub(super) class: &'static str,
    pub(super) meaning: String,
    pub(super) links: Vec<EdgeId>,
}

/// The places of the vertices, which do not depend on the mean tree.
pub(super) struct Sketch {
    canvas: Canvas,
    /// The ends of the tree's edges.
    tree: Vec<[usize; 2]>,
    is_to_scale: bool,
}

impl Sketch {
    pub(super) fn new(instance: &Instance, tree: &Tree, coordinates: Option<&[Point]>) -> Self {
        let tree: Vec<[usize; 2]> = edges(instance, &tree.edges).map(ends).collect();
        let (largest, margin) = if is_small(instance) {
            ([520.0, 330.0], [56.0, 30.0])
        } else {
            ([1090.0, 780.0], [40.0, 26.0])
        };
        let canvas = match coordinates {
            Some(points) => Canvas::new(points, largest, margin, 1.0),
            None => Canvas::new(&arrange(instance, &tree), largest, margin, 1.5),
        };
        Self {
            canvas,
            tree,
            is_to_scale: coordinates.is_some(),
        }
    }
}

/// Appends a place on the canvas, which is a whole number of tenths, as `Display` would but faster.
fn push_tenths(path: &mut String, place: f64) {
    let tenths = (place * 10.0 + 0.5) as u32;
    path.push_str(itoa::Buffer::new().format(tenths / 10));
    if let digit @ 1.. = (tenths % 10) as u8 {
        path.extend(['.', char::from(b'0' + digit)]);
    }
}

struct Canvas {
    size: Point,
    points: Vec<Point>,
}

impl Canvas {
    /// Fits the points into `largest`, with y upward. One axis may be stretched against the other
    /// by `stretch`.
    fn new(points: &[Point], largest: Point, margin: Point, stretch: f64) -> Self {
        let ranges = [0, 1].map(|axis| extent(points.iter().map(|point| point[axis])));
        let spans = ranges.map(|(low, high)| (high - low).max(1e-300));
        let fits = [0, 1].map(|axis| (largest[axis] - 2.0 * margin[axis]) / spans[axis]);
        let scales = [
            fits[0].min(fits[1] * stretch),
            fits[1].min(fits[0] * stretch),
        ];
        let size = [
            largest[0],
            (spans[1] * scales[1] + 2.0 * margin[1])
                .max(largest[1] / 2.0)
                .round(),
        ];
        let offset = |point: &Point, axis: usize| {
            (point[axis] - ranges[axis].0 - spans[axis] / 2.0) * scales[axis]
        };
        let place = |point| {
            [
                px(size[0] / 2.0 + offset(point, 0)),
                px(size[1] / 2.0 - offset(point, 1)),
            ]
        };
        Self {
            size,
            points: points.iter().map(place).collect(),
        }
    }

    fn is_legible<'a>(&self, mut edges: impl Iterator<Item = Edge<'a>>, ink: f64) -> bool {
        let spend = |left: f64, edge| {
            let [[x1, y1], [x2, y2]] = ends(edge).map(|end| self.points[end]);
            Some(left - (x2 - x1).hypot(y2 - y1).max(1.0)).filter(|left| *left >= 0.0)
        };
        edges
            .try_fold(ink * self.size[0] * self.size[1], spend)
            .is_some()
    }

    fn lines(&self, class: &str, instance: &Instance, ids: &[EdgeId]) -> Markup {
        let path = |ids: &[EdgeId]| {
            // Looking the points up first lets their cache misses overlap.
            let segments = edges(instance, ids).map(|edge| ends(edge).map(|end| self.points[end]));
            let mut path = String::with_capacity(26 * ids.len());
            for segment in Vec::from_iter(segments) {
                for (mark, &place) in ['M', ' ', ' ', ' '].into_iter().zip(segment.as_flattened()) {
                    path.push(mark);
                    push_tenths(&mut path, place);
                }
            }
            // It holds nothing but numbers.
            PreEscaped(path)
        };
        html! {
            g class=(class) { @for ids in ids.chunks(EDGES_A_PATH) { path d=(path(ids)) {} } }
        }
    }

    /// Wide, clear twins of the priced edges, which carry the tooltips.
    fn targets(&self, prices: &Prices<'_>, layers: &[Layer]) -> Markup {
        let instance = prices.problem.instance();
        let drawn = layers
            .iter()
            .flat_map(|layer| edges(instance, &layer.links));
        html! {
            g.targets {
                @for edge in drawn {
                    @if let Some(tooltip) = prices.tooltip(edge.id()) {
                        @let [[x1, y1], [x2, y2]] = ends(edge).map(|end| self.points[end]);
                        path d={ "M" (x1) " " (y1) " " (x2) " " (y2) } { title { (tooltip) } }
                    }
                }
            }
        }
    }

    fn dots(&self, instance: &Instance) -> Markup {
        html! {
            g.vertices {
                @for (vertex, [x, y]) in instance.vertices().zip(&self.points) {
                    path d={ "M" (x) " " (y) "h.01" } {
                        title { (shortened(instance.name(vertex), 200)) }
                    }
                }
            }
        }
    }
}

/// The faint graph first, and the tree last. None is empty.
fn layers(report: &Report<'_>, canvas: &Canvas) -> Vec<Layer> {
    let instance = report.problem.instance();
    let noun = report.noun;
    let ours = &report.tree.edges;
    let theirs = &report.mean_tree.edges;
    let layer = |class, meaning, links| Layer {
        class,
        meaning,
        links,
    };
    let (others, chosen) = match &report.prices {
        Some(prices) => (colours::close_calls(prices), colours::chosen(prices)),
        None => {
            let added = difference(ours, theirs);
            let mut dropped = difference(theirs, ours);
            if !canvas.is_legible(edges(instance, &dropped), MEAN_TREE_INK) {
                dropped.clear();
            }
            let chosen = vec![
                layer("shared", format!("Both {noun}s"), difference(ours, &added)),
                layer("robust", format!("Robust {noun} only"), added),
            ];
            (layer("mean", format!("Mean {noun} only"), dropped), chosen)
        }
    };
    let mut spare = Vec::new();
    if canvas.is_legible(instance.edges(), GRAPH_INK) {
        let all = Vec::from_iter(instance.edges().map(Edge::id));
        spare = difference(&difference(&all, ours), &others.links);
    }
    let below = [layer("spare", "Not chosen".into(), spare), others];
    let all = below.into_iter().chain(chosen);
    all.filter(|layer| !layer.links.is_empty()).collect()
}

pub(super) fn section(report: &Report<'_>, sketch: &Sketch) -> Markup {
    let instance = report.problem.instance();
    let noun = report.noun;
    let n = instance.vertex_count();
    let is_small = is_small(instance);
    let Sketch {
        canvas,
        tree,
        is_to_scale,
    } = sketch;
    let layers = layers(report, canvas);
    let stroke = px((10.0 / (n as f64).powf(0.3)).clamp(0.6, 3.5));
    let font = if n <= 100 { 12.5 } else { 10.0 };
    let [width, height] = canvas.size;
    let style = format!("aspect-ratio:{width}/{height};--stroke:{stroke}px");
    let description = format!("The chosen {noun}");
    let key = layers
        .iter()
        .rev()
        .map(|layer| (layer.class, layer.meaning.clone()));
    html! {
        section #tree .wide[!is_small] {
            h2 { "The " (noun) }
            (caption(report, *is_to_scale))
            div.key {
                (legend(key))
                (zoom_buttons(is_small && !is_to_scale))
            }
            div.view tabindex="0" style=(style) {
                svg viewBox={ "0 0 " (width) " " (height) } role="img" aria-label=(description) {
                    @for layer in &layers { (canvas.lines(layer.class, instance, &layer.links)) }
                    @if n <= MOST_NAMED {
                        @if let Some(prices) = &report.prices { (canvas.targets(prices, &layers)) }
                        (canvas.dots(instance))
                        @let names = instance.vertices().map(|vertex| instance.name(vertex));
                        (labels(names, &canvas.points, tree, canvas.size, font))
                    }
                }
            }
        }
    }
}

pub(super) fn zoom_buttons(is_hidden: bool) -> Markup {
    html! {
        div.zoom hidden[is_hidden] {
            @for zoom in ZOOMS {
                label {
                    input type="radio" name="zoom" id={ "z" (zoom) } checked[zoom == 1];
                    (zoom) "×"
                }
            }
        }
    }
}

fn caption(report: &Report<'_>, is_to_scale: bool) -> Markup {
    let differing = difference(&report.tree.edges, &report.mean_tree.edges).len();
    let is_optimal = report.solution.status == Status::Optimal;
    html! {
        p {
            @if let Some(prices) = &report.prices {
                (colours::caption(prices))
            } @else if differing == 0 {
                "It is also the mean " (report.noun)
                @if is_optimal { ", so robustness costs nothing here" } ". "
            } @else {
                "It differs from the mean " (report.noun) " in "
                (counted(differing, "edge", "edges")) ". "
            }
            @if is_to_scale {
                "Vertices are at their coordinates."
            } @else {
                "The drawing is not to scale."
            }
        }
    }
}

#[test]
fn places_are_spelled_as_they_display() {
    for place in (0..12_000).map(|tenths| px(f64::from(tenths) / 10.0)) {
        let mut path = String::new();
        push_tenths(&mut path, place);
        assert_eq!(path, place.to_string());
    }
}
