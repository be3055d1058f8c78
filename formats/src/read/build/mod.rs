//! Step 4: from a table and the roles of its columns to an instance.

mod benchmark;
mod body;
mod costs;
mod directions;
mod doubts;
mod long;
mod matrix;
mod network;
mod plain;
mod wide;

use std::mem;

use self::benchmark::Benchmark;
pub use self::matrix::{Matrices, Matrix, join};
pub use self::network::Network;
use super::error::{ReadError, Result, counted, refuse};
use super::findings::Flag;
use super::options::{Format, ReadOptions};
use super::roles::{Heading, Layout};
use super::table::{Frame, Sample, Stated, Table};

/// Reads a table of which nothing is known, except that it is not a matrix.
pub fn table(sample: &Sample, options: &ReadOptions) -> Result<Network> {
    let names_columns =
        options.source.is_some() || options.target.is_some() || options.header.is_some();
    if options
        .format
        .map_or(!names_columns, |format| format == Format::Benchmark)
    {
        match Benchmark::find(sample, options)? {
            Some(benchmark) => return benchmark.read(options),
            None if options.format.is_some() => {
                return refuse(
                    "a benchmark file starts with a line `n`, `n m`, `n m q` or `n q`, and edges \
                     follow",
                );
            }
            None => {}
        }
    }
    let mut network = edges(
        sample,
        Heading::find(sample, options)?,
        &Stated::default(),
        options,
    )?;
    network.findings.heed(Flag::Header);
    Ok(network)
}

/// Reads a table whose first row is its header, and whose other rows are edges.
pub fn stated(table: Table, stated: &Stated, options: &ReadOptions) -> Result<Network> {
    let sample = Sample::of(table)?;
    let mut network = edges(&sample, Heading::stated(&sample), stated, options)?;
    if !stated.form.is_empty() {
        network.form = stated.form.to_owned();
    }
    if !stated.vertices.is_empty() && network.vertex_count > stated.vertices.len() {
        let added = counted(network.vertex_count - stated.vertices.len(), "vertex");
        network.findings.warn(format!(
            "added {added} that \"nodes\" lacks: list every endpoint there"
        ));
    }
    network.coordinates = Some(stated.coordinates.clone());
    Ok(network)
}

pub fn frame(frame: &Frame, options: &ReadOptions) -> Result<Network> {
    stated(Table::Frame(frame), frame.stated(), options).map_err(ReadError::in_rows)
}

/// Reads a wide or a long table.
fn edges(
    sample: &Sample,
    heading: Heading,
    stated: &Stated,
    options: &ReadOptions,
) -> Result<Network> {
    let mut layout = Layout::find(sample, heading, stated, options)?;
    let mut network = match layout.scenario {
        Some(column) => long::read(&layout, column, stated, options)?,
        None => wide::read(&layout, stated, options)?,
    };
    layout.findings.append(mem::take(&mut network.findings));
    network.findings = layout.findings;
    network.legend = layout.legend;
    Ok(network)
}
