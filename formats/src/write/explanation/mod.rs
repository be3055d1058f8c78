//! An [`Explanation`] as JSON, as text, as a table for spreadsheets, as a map, or as a report.

mod columns;
mod json;
mod prices;
mod summary;
mod tradeoff;

use std::io::{self, Write};

use owatree_core::{Explanation, Problem};

use super::{OutputError, OutputFile, OutputFormat};

pub use columns::{csv, links};
pub use json::json;
pub(super) use prices::{Prices, short};
pub use summary::summary;

/// Writes the [report](super::html()) with the links coloured by price, the prices that matter, and
/// a plot of the trade-off.
pub fn html(
    problem: &Problem,
    explanation: &Explanation,
    coordinates: Option<&[[f64; 2]]>,
    out: impl Write,
) -> io::Result<()> {
    let prices = Some(Prices::new(problem, explanation));
    super::html::write(problem, &explanation.solution, prices, coordinates, out)
}

/// Writes an explanation in the file's format. DOT has the tree alone. The drawings use
/// `coordinates` if there is one for each vertex.
pub fn save(
    file: OutputFile,
    problem: &Problem,
    explanation: &Explanation,
    coordinates: Option<&[[f64; 2]]>,
) -> Result<(), OutputError> {
    match file.format() {
        OutputFormat::Json => file.write_with(|out| json(problem, explanation, out)),
        OutputFormat::Csv => file.write_with(|out| csv(problem, explanation, out)),
        OutputFormat::Html => file.write_with(|out| html(problem, explanation, coordinates, out)),
        OutputFormat::GeoJson | OutputFormat::GeoPackage => {
            file.write_links(&links(problem, explanation))
        }
        OutputFormat::Dot => file.write(problem, &explanation.solution, coordinates),
    }
}
