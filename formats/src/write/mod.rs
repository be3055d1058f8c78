//! Results out: JSON for programs, CSV for spreadsheets, DOT for Graphviz, GeoJSON and GeoPackage
//! for a GIS, and text or an HTML report for people.
//!
//! Every writer buffers its own output, and takes trees of the problem or instance that it is
//! given. Vertex and scenario names stay text in each format: they never become markup, a formula
//! or an escape sequence.

mod chart;
mod csv;
mod digits;
mod distribution;
mod dot;
pub mod explanation;
mod facts;
mod file;
pub mod front;
mod html;
mod inspection;
mod json;
mod map;
mod summary;
mod tables;
mod text;
mod text_table;

use std::io::{self, BufWriter, Write};

use owatree_core::{Edge, EdgeId, Instance};

pub use self::csv::{csv, edge_table};
pub use dot::dot;
pub use file::{OutputError, OutputFile, OutputFormat};
pub use html::html;
pub use inspection::{inspection_json, inspection_summary};
pub use json::{enumeration_json, evaluation_json, json};
pub use map::{Field, Links};
pub use summary::{enumeration_summary, evaluation_summary, summary};
pub use text::terminal_safe;

/// What the `owatree` command shares with the writers. It is not part of the API.
#[doc(hidden)]
pub mod shared {
    pub use super::chart::{Chart, Scale};
    pub use super::distribution::LISTED_SCENARIOS;
    pub use super::text::{duration, grouped, percent, significant};
    pub use super::text_table::TextTable;
}

fn buffered<W: Write>(
    out: W,
    write: impl FnOnce(&mut BufWriter<W>) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.flush()
}

fn edges<'a>(instance: &'a Instance, ids: &'a [EdgeId]) -> impl ExactSizeIterator<Item = Edge<'a>> {
    ids.iter().map(|&id| {
        instance
            .edge(id)
            .expect("a tree holds edges of its own instance")
    })
}

fn names<'a>(_: &'a Instance, edge: Edge<'a>) -> [&'a str; 2] {
    edge.names()
}

/// The edges of `these` that `those` lacks. Both are in input order.
fn difference(these: &[EdgeId], those: &[EdgeId]) -> Vec<EdgeId> {
    let mut those = those.iter().peekable();
    let is_lacking = |edge: &EdgeId| {
        while those.next_if(|other| *other < edge).is_some() {}
        those.peek() != Some(&edge)
    };
    these.iter().copied().filter(is_lacking).collect()
}

/// The coordinates, if they give each vertex a finite place and not all the same one.
fn usable<'a>(coordinates: Option<&'a [[f64; 2]]>, instance: &Instance) -> Option<&'a [[f64; 2]]> {
    coordinates.filter(|points| {
        points.len() == instance.vertex_count()
            && points
                .as_flattened()
                .iter()
                .all(|value| value.abs() < 1e150)
            && points.iter().any(|point| *point != points[0])
    })
}

/// The least and the greatest of some values.
fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        })
}
