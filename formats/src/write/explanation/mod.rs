//! An [`Explanation`] as JSON, as text, as a table for spreadsheets, or as a report.

mod json;
mod prices;
mod summary;
mod tradeoff;

use owatree_core::{Explanation, Problem};

use super::{OutputError, OutputFile, OutputFormat};

pub use json::json;
pub use summary::summary;

/// Writes an explanation in the file's format. The drawings use `coordinates` if there is one for
/// each vertex.
pub fn save(
    file: OutputFile,
    problem: &Problem,
    explanation: &Explanation,
    coordinates: Option<&[[f64; 2]]>,
) -> Result<(), OutputError> {
    match file.format() {
        OutputFormat::Json => file.write_with(|out| json(problem, explanation, out)),
        _ => file.write(problem, &explanation.solution, coordinates),
    }
}
