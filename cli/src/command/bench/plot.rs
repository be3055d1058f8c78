//! Benchmark results as SVG, on logarithmic axes.

use std::path::{Path, PathBuf};

use maud::{Markup, PreEscaped, html};
use owatree::write::shared::{Chart, Scale, grouped, significant};

use crate::command::failure::Failure;
use crate::command::input::has_extension;

/// Blue and orange come first, which colour-blind readers can tell apart.
const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const STYLE: &str = "text{font:13px sans-serif;fill:#333} .title{font-size:17px;font-weight:600} \
    .grid{stroke:#e1e1e1} circle,polyline{stroke:currentColor;stroke-width:2} \
    circle{fill:currentColor} polyline,.hollow{fill:none}";
const WIDTH: f64 = 1000.0;
const MARGIN: f64 = 14.0;
/// The room for a panel's title and legend, for its unit across, and for the note under all panels.
const HEAD: f64 = 56.0;
const FOOT: f64 = 24.0;

pub struct Panel {
    pub title: String,
    pub x_label: &'static str,
    pub y: Axis,
    pub series: Vec<Series>,
}

pub enum Axis {
    /// A quantity with this label. The points of a series are joined.
    Log(&'static str),
    /// Named rows, numbered from the bottom.
    Rows(Vec<String>),
}

pub struct Series {
    pub name: String,
    pub points: Vec<Point>,
}

pub struct Point {
    pub x: f64,
    pub y: f64,
    pub cut_off: bool,
}

#[derive(clap::Args)]
pub struct PlotFile {
    /// Also plot the results in this .svg file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

impl PlotFile {
    /// Refuses a path that could not be written, before the runs take their time.
    pub fn check(&self) -> Result<(), Failure> {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        if !has_extension(path, "svg") || path.is_dir() {
            return Err(Failure::cannot_write(
                path,
                "it must be a file whose name ends in .svg",
            ));
        }
        let folder = Path::new(".").join(path).with_file_name("");
        tempfile::tempfile_in(folder)
            .map(drop)
            .map_err(|error| Failure::cannot_write(path, error.kind()))
    }

    /// Draws the panels two to a row, or a single one across the whole width.
    pub fn save(&self, panels: &[Panel]) -> Result<(), Failure> {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        std::fs::write(path, figure(panels).0).map_err(|error| Failure::cannot_write(path, error))
    }
}

fn figure(panels: &[Panel]) -> Markup {
    let size = match panels {
        [_] => [WIDTH, 480.0],
        _ => [WIDTH / 2.0, 340.0],
    };
    let height = size[1] * panels.len().div_ceil(2) as f64 + FOOT;
    let corner = |at: usize| [size[0] * (at % 2) as f64, size[1] * (at / 2) as f64];
    html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(WIDTH) height=(height)
            viewBox={ "0 0 " (WIDTH) " " (height) } {
            style { (PreEscaped(STYLE)) }
            rect width="100%" height="100%" fill="white" {}
            @for (at, panel) in panels.iter().enumerate() {
                @let [x, y] = corner(at);
                g transform={ "translate(" (x) " " (y) ")" } { (panel.draw(size)) }
            }
            @if panels.iter().flat_map(Panel::points).any(|point| point.cut_off) {
                text x=(MARGIN) y=(height - 8.0) {
                    "A hollow point is a run that the time limit cut off."
                }
            }
        }
    }
}

fn label(value: f64) -> String {
    if value >= 1000.0 {
        grouped(value.round() as u64)
    } else {
        significant(value, 3)
    }
}

impl Panel {
    fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }

    fn draw(&self, [width, height]: [f64; 2]) -> Markup {
        let logarithmic =
            |pick: fn(&Point) -> f64| Scale::logarithmic(self.points().map(pick)).labelled(label);
        let y = match &self.y {
            Axis::Log(_) => logarithmic(|point| point.y),
            Axis::Rows(names) => {
                let rows = (0..).map(f64::from).zip(names.iter().cloned());
                Scale::with_ticks(-0.5, names.len() as f64 - 0.5, rows)
            }
        };
        let size = [width - 2.0 * MARGIN, height - HEAD - FOOT];
        let chart = Chart::new(size, logarithmic(|point| point.x), y);
        let coloured = || self.series.iter().zip(COLOURS.into_iter().cycle());
        let marks = html! {
            @for (series, colour) in coloured() {
                g color=(colour) { (series.draw(&chart, matches!(self.y, Axis::Log(_)))) }
            }
        };
        let entry_width = size[0].min(640.0) / self.series.len() as f64;
        html! {
            text.title x=(MARGIN) y="24" {
                (self.title) @if let Axis::Log(unit) = self.y { ", in " (unit) }
            }
            @for (at, (series, colour)) in coloured().enumerate() {
                @let x = MARGIN + entry_width * at as f64;
                circle color=(colour) cx=(x + 5.0) cy="42" r="4" {}
                text x=(x + 16.0) y="46" { (series.name) }
            }
            svg x=(MARGIN) y=(HEAD) width=(size[0]) height=(size[1]) {
                (chart.draw(&self.title, marks))
            }
            text x=(chart.x(f64::MAX) + MARGIN) y=(height - 14.0) text-anchor="end" {
                (self.x_label)
            }
        }
    }
}

impl Series {
    fn draw(&self, chart: &Chart, is_joined: bool) -> Markup {
        let corners = self.points.iter().map(|point| [point.x, point.y]);
        html! {
            @if is_joined { polyline points=(chart.points(corners)) {} }
            @for point in &self.points {
                circle.hollow[point.cut_off] cx=(chart.x(point.x)) cy=(chart.y(point.y)) r="4" {}
            }
        }
    }
}
