//! Which format a file has, by its content or by `--format`.

use super::graph::Graph;
use super::tsplib::Distances;
use super::workbook::{self, Workbook};
use super::{
    dimacs, gml, graphml, json, networkx, node_link, pajek, phylip, steinlib, tntp, tsplib,
};
use crate::read::bytes::{Bytes, Text, decode};
use crate::read::error::{Result, refuse};
use crate::read::findings::Findings;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{Frame, Grid};

/// The first bytes of files that people will try and that we do not read.
const FOREIGN: [(&[u8], &str); 9] = [
    (
        b"\xFD7zXZ",
        "compressed with xz: unpack it, or pipe it in and give - as the file",
    ),
    (
        b"\x28\xB5\x2F\xFD",
        "compressed with zstd: unpack it, or pipe it in and give - as the file",
    ),
    (
        b"BZh91AY&SY",
        "compressed with bzip2: unpack it, or pipe it in and give - as the file",
    ),
    (
        b"ARROW1\0",
        "an Arrow or Feather file: save it as Parquet or CSV",
    ),
    (b"\x93NUMPY", "a NumPy file: save it as CSV"),
    (b"LEDA.GRAPH", "a LEDA file: save the graph as GraphML"),
    (
        b"%%MatrixMarket matrix array",
        "a dense Matrix Market file: save the matrix as CSV",
    ),
    (
        b"fgb\x03",
        "a FlatGeobuf file: save it as GeoJSON or GeoPackage",
    ),
    (b"%PDF-", "a PDF file: save the table as CSV"),
];

/// Whether a text has some format.
type Test = fn(&str) -> bool;

/// The formats that a text shows by its first lines.
const MARKED: [(Format, Test); 9] = [
    (Format::Json, json::is_json),
    (Format::Tsplib, tsplib::is_tsplib),
    (Format::GraphMl, graphml::is_graphml),
    (Format::Tntp, tntp::is_tntp),
    (Format::Pajek, pajek::is_pajek),
    (Format::SteinLib, steinlib::is_steinlib),
    (Format::Gml, gml::is_gml),
    (Format::NetworkX, networkx::is_edge_list),
    (Format::Dimacs, dimacs::is_dimacs),
];

/// What the first bytes of a file show it to be.
pub enum Container {
    Text(Text),
    Workbook(Bytes),
    Parquet(Bytes),
}

impl Container {
    pub fn of(bytes: Bytes, options: &ReadOptions, findings: &mut Findings) -> Result<Self> {
        if workbook::is_workbook(&bytes) {
            return Ok(Self::Workbook(bytes));
        }
        if bytes.starts_with(b"PAR1")
            && (bytes.ends_with(b"PAR1") || bytes[4..].starts_with(b"\x15"))
        {
            return Ok(Self::Parquet(bytes));
        }
        // After its version, a dBASE table has a year, a month and a day.
        if matches!(bytes[..], [0x03, _, 1..=12, 1..=31, ..]) {
            return refuse("this is a dBASE table: give a shapefile by its .shp");
        }
        match FOREIGN.iter().find(|(start, _)| bytes.starts_with(start)) {
            Some((_, what)) => refuse(format!("this is {what}")),
            None => decode(bytes, options.encoding, findings).map(Self::Text),
        }
    }
}

/// One typed table, with what its format says of it.
pub enum Document {
    /// Delimited text, which says nothing.
    Text(Text),
    /// A sheet: the types of its cells are known, and its layout is not.
    Sheet(Grid),
    /// Columns with names.
    #[cfg_attr(
        not(feature = "parquet"),
        expect(dead_code, reason = "only Parquet has them")
    )]
    Frame(Frame),
    /// A list of edges.
    Graph(Box<Graph>),
    /// A PHYLIP matrix, with its labels in the first column.
    Matrix(Grid),
    /// A TSPLIB file.
    Distances(Distances),
}

pub enum Content {
    Documents(Vec<Document>),
    /// Not every sheet need hold data.
    Workbook(Workbook),
}

pub fn open(bytes: Bytes, options: &ReadOptions, findings: &mut Findings) -> Result<Content> {
    let is_table = options.format.is_none_or(is_layout);
    match Container::of(bytes, options, findings)? {
        Container::Text(text) => open_text(text, options, findings).map(Content::Documents),
        _ if !is_table => {
            refuse("this file holds a wide table, a long table or matrices: change --format")
        }
        Container::Workbook(bytes) => {
            Workbook::read(&bytes, options, findings).map(Content::Workbook)
        }
        #[cfg(feature = "parquet")]
        Container::Parquet(bytes) => {
            let frame = super::parquet::read(bytes, options, findings)?;
            Ok(Content::Documents(vec![Document::Frame(frame)]))
        }
        #[cfg(not(feature = "parquet"))]
        Container::Parquet(bytes) => {
            drop(bytes);
            refuse(
                "this is a Parquet file: build owatree with --features parquet, or save it as CSV",
            )
        }
    }
}

/// Whether the flag gives the layout of a table, and leaves the format of its file open.
fn is_layout(format: Format) -> bool {
    matches!(
        format,
        Format::Wide | Format::Long | Format::Matrix | Format::Benchmark
    )
}

fn format_of(text: &str, given: Option<Format>) -> Option<Format> {
    let marked = || {
        MARKED
            .iter()
            .find(|(_, test)| test(text))
            .map(|(format, _)| *format)
    };
    match given {
        None => marked(),
        Some(Format::Matrix | Format::Benchmark) => None,
        // A title above a table may look like TSPLIB's first lines.
        Some(Format::Wide | Format::Long) => marked().filter(|&format| format != Format::Tsplib),
        given => given,
    }
}

fn open_text(text: Text, options: &ReadOptions, findings: &mut Findings) -> Result<Vec<Document>> {
    if text.trim_start().is_empty() {
        return refuse("there are no edges: the file is empty");
    }
    let matrices = |grids: Vec<Grid>| grids.into_iter().map(Document::Matrix).collect();
    let graph = match format_of(&text, options.format) {
        Some(Format::Json) => node_link::read(&text, options, findings)?,
        Some(Format::GraphMl) => graphml::read(&text, findings)?,
        Some(Format::Gml) => gml::read(&text, findings)?,
        Some(Format::Pajek) => pajek::read(&text, options, findings)?,
        Some(Format::NetworkX) => networkx::read(&text, options.delimiter, findings)?,
        Some(Format::Dimacs) => dimacs::read(&text, options, findings)?,
        Some(Format::SteinLib) => steinlib::read(&text, options, findings)?,
        Some(Format::Tntp) => tntp::read(&text, options, findings)?,
        Some(Format::Tsplib) => {
            return Ok(vec![Document::Distances(tsplib::read(&text, findings)?)]);
        }
        Some(Format::Phylip) => return phylip::read(&text).map(matrices),
        _ if ["<?xml", "<!DOCTYPE", "<html", "<kml"]
            .iter()
            .any(|tag| text.starts_with(tag)) =>
        {
            return refuse(
                "this is XML or HTML, and not GraphML: save edges as CSV or as a workbook, and a \
                 map as GeoJSON or GeoPackage",
            );
        }
        _ => {
            // PHYLIP has no mark of its own, so only a text that is right to its end counts as one.
            let may_be_matrix = matches!(options.format, None | Some(Format::Matrix));
            if options.format.is_none() && phylip::may_have_numbers_for_names(&text) {
                findings.warn(
                    "took the first number of each row as data: give --format phylip if it is a \
                     name, or --format matrix if not",
                );
            }
            let found =
                (may_be_matrix && phylip::may_be_phylip(&text)).then(|| phylip::read(&text).ok());
            return Ok(found
                .flatten()
                .map_or_else(|| vec![Document::Text(text)], matrices));
        }
    };
    Ok(vec![Document::Graph(Box::new(graph))])
}
