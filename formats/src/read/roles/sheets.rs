//! Which sheets of a workbook hold the network.

use std::collections::HashSet;

use super::header::{Heading, names_columns};
use super::layout::Layout;
use super::matrix::Shape;
use crate::read::error::{Result, refuse, some_names};
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{Cell, CellType, Sample, Stated, Table};

fn is_edge_table(sample: &Sample, options: &ReadOptions) -> bool {
    let layout = || {
        Layout::find(
            sample,
            Heading::find(sample, options)?,
            &Stated::default(),
            options,
        )
    };
    sample
        .lines
        .iter()
        .any(|line| names_columns(&line.row, options, false))
        || layout().is_ok()
}

/// Whether several rows have errors or formulas without values, where numbers may belong.
fn has_lost_values(sample: &Sample) -> bool {
    let is_lost = |cell: &Cell| matches!(cell.cell_type, CellType::Formula | CellType::Error);
    let rows = sample.lines.iter().filter(|line| line.filled > 2);
    rows.filter(|line| line.row.cells.iter().any(is_lost))
        .count()
        > 1
}

/// The names of the sheets to read: all that hold data if they are matrices, or else the one table
/// of edges.
pub fn data_sheets<'a>(
    sheets: impl Iterator<Item = (&'a str, Table<'a>)>,
    options: &ReadOptions,
) -> Result<HashSet<String>> {
    let mut with_data = Vec::new();
    let mut tables = Vec::new();
    let mut matrices = 0;
    for (name, table) in sheets {
        let sample = Sample::of(table).map_err(|error| error.in_sheet(name))?;
        let is_matrix = !matches!(Shape::find(&sample, options, false), Ok(None));
        if !is_matrix && !sample.has_data() && !has_lost_values(&sample) {
            continue;
        }
        with_data.push(name);
        if is_matrix || options.format == Some(Format::Matrix) {
            matrices += 1;
        } else if is_edge_table(&sample, options) {
            tables.push(name);
        }
    }
    let chosen = match (with_data.len(), matrices, tables.len()) {
        (0, ..) => return refuse("there are no edges: no sheet holds a table with numbers"),
        (all, ..) if all == 1 || all == matrices => with_data,
        (_, 0, 1) => tables,
        _ => {
            return refuse(format!(
                "the sheets {} all hold data: choose with --sheet",
                some_names(&with_data)
            ));
        }
    };
    Ok(chosen.into_iter().map(str::to_owned).collect())
}
