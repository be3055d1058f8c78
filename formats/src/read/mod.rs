//! Files in.
#![allow(dead_code, reason = "only clean wide tables are read so far")]

mod error;
mod options;

use std::path::{Path, PathBuf};

use owatree_core::{Cost, EdgeId, Instance, Weights};

pub use error::ReadError;
use error::Result;
pub use options::{Decimal, Delimiter, Encoding, Format, Header, ReadOptions, Symmetrize};

/// What was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The network.
    pub instance: Instance,
    /// One line that says what was understood and what was ignored.
    pub note: String,
    /// A position for each vertex, by its index, where the input gives them.
    pub coordinates: Option<Vec<[f64; 2]>>,
    /// The weights that a benchmark file gives.
    pub weights: Option<Weights>,
}

/// What a selection of edges is for, which decides what `U,V` means among parallel edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// `U,V` must name one edge.
    Require,
    /// `U,V` names all the edges between the two.
    Forbid,
}

fn load(path: &Path) -> Result<String> {
    let text =
        if path == Path::new("-") { std::io::read_to_string(std::io::stdin()) } else { std::fs::read_to_string(path) };
    text.map_err(|error| ReadError::new(error.to_string()).in_file(&path.display().to_string()))
}

/// Reads an instance from these files. The path `-` is standard input.
pub fn read(paths: &[PathBuf], _options: &ReadOptions) -> Result<Input> {
    let [path] = paths else { return Err(ReadError::new("give one file")) };
    let text = load(path)?;
    let mut lines = text.lines();
    let mut builder = Instance::builder(lines.next().unwrap_or("").split(',').skip(2))?;
    let mut costs = Vec::new();
    for (at, line) in lines.enumerate() {
        let place =
            |error: owatree_core::Error| ReadError::from(error).at_line(at + 2).in_file(&path.display().to_string());
        let mut cells = line.split(',');
        let [u, v] = [(); 2].map(|()| builder.vertex(cells.next().unwrap_or("")));
        costs.clear();
        for cell in cells {
            costs.push(cell.parse::<Cost>().map_err(place)?);
        }
        builder.edge(u, v, &costs).map_err(place)?;
    }
    let instance = builder.build()?;
    let (n, m, q) = (instance.vertex_count(), instance.edge_count(), instance.scenarios().len());
    let note = format!("read a wide table: {n} vertices, {m} edges, {q} scenarios");
    Ok(Input { instance, note, coordinates: None, weights: None })
}

/// Reads the edges of a tree from our JSON, our CSV or a plain edge list.
pub fn read_tree(path: &Path, instance: &Instance, _options: &ReadOptions) -> Result<Vec<EdgeId>> {
    let mut edges = Vec::new();
    for line in load(path)?.lines() {
        edges.extend(select_edges(line, instance, Selection::Require)?);
    }
    Ok(edges)
}

/// The edges that `spec` names: `U,V`, an edge's index, or `@FILE` for an edge list.
pub fn select_edges(spec: &str, instance: &Instance, selection: Selection) -> Result<Vec<EdgeId>> {
    let found: Vec<_> = match spec.split_once(',') {
        Some((u, v)) => {
            let (u, v) = (instance.vertex(u), instance.vertex(v));
            let joins = |ends| ends == (u, v) || ends == (v, u);
            instance.edges().filter(|e| joins((Some(e.source()), Some(e.target())))).map(|e| e.id()).collect()
        }
        None => spec.parse().ok().map(EdgeId::new).filter(|&id| instance.edge(id).is_some()).into_iter().collect(),
    };
    match found.len() {
        0 => Err(ReadError::new(format!("there is no edge {spec:?}"))),
        2.. if selection == Selection::Require => Err(ReadError::new(format!("{spec:?} is ambiguous: give an index"))),
        _ => Ok(found),
    }
}
