//! From files to one input: the steps in their order, and which files and sheets count.

use std::collections::HashSet;
use std::mem;

use super::build::{self, Matrix, Network};
use super::bytes::Source;
use super::error::{ReadError, Result, counted, quoted, refuse, some_names};
use super::findings::Findings;
use super::format::workbook::Workbook;
use super::format::{self, Content, Document};
use super::input::Input;
use super::limits::check_size;
use super::names::pick;
use super::options::{Format, ReadOptions};
use super::places::{Places, Wanted};
use super::roles::{Shape, data_sheets};
use super::shared::{Found, MapFormat, Remarks};
use super::table::{Sample, Table};

/// A file, a sheet, or one of the matrices in a file.
struct Part {
    file: String,
    sheet: Option<String>,
    /// Its name as a scenario.
    name: String,
    document: Document,
    /// They count only if the part is read.
    findings: Findings,
}

enum Parsed {
    Network(Box<Network>),
    Matrix(Matrix),
    Places(Box<Places>),
}

/// What all the parts make.
enum Whole {
    Network(Box<Network>),
    Places(Box<Places>),
}

/// How many parts there are, and how many of them are read. Several must be one scenario each.
#[derive(Clone, Copy)]
struct Company {
    is_several: bool,
    scenarios: usize,
    /// Which tables are handed back as maps, if any are.
    maps: Option<Wanted>,
}

pub(super) fn read(
    sources: impl ExactSizeIterator<Item = Result<Source>>,
    options: &ReadOptions,
) -> Result<Input> {
    match read_any(sources, options, None)? {
        Found::Network(input) => Ok(*input),
        Found::Places(_, file) | Found::Map(_, _, file) => {
            Err(ReadError::new("this is a map, which `Options::read` reads").in_file(&file))
        }
    }
}

/// Reads a graph, or hands back a map.
pub(super) fn find(
    sources: impl ExactSizeIterator<Item = Result<Source>>,
    options: &ReadOptions,
    wanted: Wanted,
) -> Result<Found> {
    read_any(sources, options, Some(wanted))
}

fn read_any(
    sources: impl ExactSizeIterator<Item = Result<Source>>,
    options: &ReadOptions,
    maps: Option<Wanted>,
) -> Result<Found> {
    let is_alone = sources.len() == 1;
    let mut findings = Findings::default();
    let mut parts = Vec::new();
    for source in sources {
        let source = source?;
        let file = source.name.clone();
        match MapFormat::of(&source.bytes) {
            Some(format) if is_alone => return Ok(Found::Map(format, source.bytes.to_vec(), file)),
            Some(_) => {
                let cause = "a map must be the only input: give a shapefile by its .shp, and \
                             other layers with --zones and --existing";
                return Err(ReadError::new(cause).in_file(&file));
            }
            None => {}
        }
        parts.extend(
            open(source, is_alone, options, &mut findings).map_err(|error| error.in_file(&file))?,
        );
    }
    let Some(first) = parts.first().map(|part| part.file.clone()) else {
        return refuse("there is no file to read");
    };
    let mut network = match read_parts(parts, options, maps, &mut findings)? {
        Whole::Network(network) => *network,
        Whole::Places(mut places) => {
            places.remarks.append(Remarks::from(findings));
            return Ok(Found::Places(places, first));
        }
    };
    findings.append(mem::take(&mut network.findings));
    network.findings = findings;
    network
        .finish(options)
        .map(|input| Found::Network(Box::new(input)))
        .map_err(|error| error.in_file(&first))
}

fn read_parts(
    mut parts: Vec<Part>,
    options: &ReadOptions,
    maps: Option<Wanted>,
    findings: &mut Findings,
) -> Result<Whole> {
    let mut names: Vec<String> = parts.iter().map(|part| part.name.clone()).collect();
    if names.iter().collect::<HashSet<_>>().len() < names.len() {
        names = parts.iter().map(Part::full_name).collect();
    }
    let is_several = parts.len() > 1;
    let picked = if is_several {
        pick(&names, &options.scenarios, "--scenarios")?
    } else {
        vec![0]
    };
    check_size(0, picked.len())?;
    let company = Company {
        is_several,
        scenarios: picked.len(),
        maps: maps.filter(|_| !is_several),
    };
    let mut matrices = Vec::new();
    for &at in &picked {
        let part = &mut parts[at];
        findings.append(mem::take(&mut part.findings));
        match part
            .parse(company, options, findings)
            .map_err(|error| part.place(error))?
        {
            Parsed::Network(network) => return Ok(Whole::Network(network)),
            Parsed::Places(places) => return Ok(Whole::Places(places)),
            Parsed::Matrix(matrix) => matrices.push((part.full_name(), matrix)),
        }
    }
    // A lone matrix is a scenario too, which the flag must name rightly.
    pick(&names, &options.scenarios, "--scenarios")?;
    let is_tsplib = |&at: &usize| matches!(parts[at].document, Document::Distances(_));
    let noun = if picked.iter().all(is_tsplib) {
        "TSPLIB file"
    } else {
        "matrix"
    };
    let scenarios: Vec<&str> = picked.iter().map(|&at| &*names[at]).collect();
    let mut network = build::join(&counted(picked.len(), noun), &scenarios, &matrices)?;
    network.note_unused(parts.len() - picked.len());
    Ok(Whole::Network(Box::new(network)))
}

fn open(
    source: Source,
    is_alone: bool,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Vec<Part>> {
    let Source {
        name: file,
        stem,
        bytes,
    } = source;
    let mut own = Findings::default();
    match format::open(bytes, options, &mut own)? {
        Content::Documents(_) if is_alone && !options.sheets.is_empty() => {
            refuse("--sheet needs a workbook")
        }
        Content::Documents(documents) => {
            let is_only = documents.len() == 1;
            let part = |(document, place): (Document, usize)| Part {
                file: file.clone(),
                sheet: None,
                name: if is_only {
                    stem.clone()
                } else {
                    format!("{stem} {place}")
                },
                document,
                findings: own.clone(),
            };
            Ok(documents.into_iter().zip(1..).map(part).collect())
        }
        Content::Workbook(mut workbook) => {
            findings.append(own);
            keep_data_sheets(&mut workbook, options, findings)?;
            let is_named_by_file = !is_alone && workbook.sheets.len() == 1;
            let parts = workbook.sheets.into_iter().map(|sheet| Part {
                file: file.clone(),
                name: if is_named_by_file {
                    stem.clone()
                } else {
                    sheet.name.clone()
                },
                sheet: Some(sheet.name),
                document: Document::Sheet(sheet.grid),
                findings: sheet.findings,
            });
            Ok(parts.collect())
        }
    }
}

fn keep_data_sheets(
    workbook: &mut Workbook,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<()> {
    let Workbook {
        sheets,
        hidden: ignored,
    } = workbook;
    if options.sheets.is_empty() && sheets.len() > 1 {
        let tables = sheets
            .iter()
            .map(|sheet| (&*sheet.name, Table::Grid(&sheet.grid)));
        let chosen = data_sheets(tables, options)?;
        let others = sheets.extract_if(.., |sheet| !chosen.contains(&sheet.name));
        ignored.extend(
            others
                .filter(|sheet| sheet.grid.row_count() > 0)
                .map(|sheet| sheet.name),
        );
    }
    match &sheets[..] {
        [] => return refuse("the workbook has no visible sheet: name one with --sheet"),
        [only] => findings.note(format!("took the sheet {}", quoted(&only.name))),
        _ => {}
    }
    if !ignored.is_empty() {
        findings.note(format!("ignored the sheets {}", some_names(&*ignored)));
    }
    Ok(())
}

impl Part {
    fn full_name(&self) -> String {
        match &self.sheet {
            None => self.file.clone(),
            Some(sheet) => format!("{}, sheet {sheet}", self.file),
        }
    }

    fn place(&self, error: ReadError) -> ReadError {
        let error = match (&self.document, &self.sheet) {
            (Document::Graph(graph), _) => graph.place(error),
            (Document::Frame(_), _) => error.in_rows(),
            (_, Some(sheet)) => error.in_sheet(sheet),
            _ => error,
        };
        error.in_file(&self.file)
    }

    fn parse(
        &self,
        company: Company,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Result<Parsed> {
        let scenarios = company.scenarios;
        let whole = |read: &dyn Fn() -> Result<Network>| {
            if company.is_several {
                return refuse(
                    "several files or sheets must be matrices or TSPLIB files, one a scenario, and \
                     this is not one",
                );
            }
            read().map(|network| Parsed::Network(Box::new(network)))
        };
        let sample = match &self.document {
            Document::Text(text) => format::delimited::sample(text, options.delimiter, findings)?,
            Document::Sheet(grid) => Sample::of(Table::Grid(grid))?,
            Document::Frame(frame) => Sample::of(Table::Frame(frame))?,
            Document::Graph(graph) => {
                return whole(&|| build::stated(Table::Grid(&graph.grid), &graph.stated, options));
            }
            Document::Matrix(grid) => {
                let shape = Shape::stated(Table::Grid(grid));
                return Matrix::read(shape, scenarios, options, findings).map(Parsed::Matrix);
            }
            Document::Distances(distances) => {
                return Matrix::of_distances(distances, scenarios, options, findings)
                    .map(Parsed::Matrix);
            }
        };
        if let Some(wanted) = company.maps
            && let Some(places) = Places::find(&sample, options, wanted)?
        {
            return Ok(Parsed::Places(Box::new(places)));
        }
        let names_ends = options.source.is_some() || options.target.is_some();
        let is_given = options.format == Some(Format::Matrix);
        if (is_given || (options.format.is_none() && !names_ends))
            && let Some(shape) = Shape::find(&sample, options, company.is_several || is_given)?
        {
            return Matrix::read(shape, scenarios, options, findings).map(Parsed::Matrix);
        }
        if is_given {
            return refuse("a matrix needs at least two rows");
        }
        match &self.document {
            Document::Frame(frame) => whole(&|| build::frame(frame, options)),
            _ => whole(&|| build::table(&sample, options)),
        }
    }
}
