//! What the reader of maps shares with the readers here. It is not part of the API.

use std::path::{Path, PathBuf};

use memchr::memmem;
use owatree_core::Instance;

use super::bytes::{Bytes, Source, decode};
use super::error::{self, ReadError, Result};
use super::files;
use super::findings::Findings;
use super::input::Input;
use super::names;
use super::options::ReadOptions;
pub use super::places::{Places, Wanted};
use super::table::words::{Name, named_ends};
use super::table::{Frame, Sample, Table};

/// The marks of a map are sought in so many bytes at each end of a file.
const SEARCHED_BYTES: usize = 1 << 16;

/// What a path turned out to hold.
pub enum Found {
    /// A graph.
    Network(Box<Input>),
    /// A table of coordinates, and the name of its file.
    Places(Box<Places>, String),
    /// A file with geometry, and its name.
    Map(MapFormat, Vec<u8>, String),
}

/// The formats that hold geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapFormat {
    /// RFC 7946, or the draft before it.
    GeoJson,
    /// An SQLite database.
    GeoPackage,
    /// The `.shp` file.
    Shapefile,
    /// A zip archive with shapefiles in it.
    Zip,
}

impl MapFormat {
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        let has = |mark: &[u8]| {
            let reach = bytes.len().min(SEARCHED_BYTES);
            [&bytes[..reach], &bytes[bytes.len() - reach..]]
                .iter()
                .any(|end| memmem::find(end, mark).is_some())
        };
        match bytes {
            _ if bytes.starts_with(b"SQLite format 3\0") => Some(Self::GeoPackage),
            [0, 0, 0x27, 0x0A, ..] => Some(Self::Shapefile),
            [b'P', b'K', 3, 4, ..] => {
                // Four bytes may turn up in a workbook's packed sheets by chance.
                let is_workbook = || has(b"[Content_Types].xml") || has(b"META-INF/");
                ((has(b".shp") || has(b".SHP")) && !is_workbook()).then_some(Self::Zip)
            }
            [0xFF, 0xFE, b'{', 0, ..] | [0xFE, 0xFF, 0, b'{', ..] => {
                Self::of(encoding_rs::UTF_16LE.decode(bytes).0.as_bytes())
            }
            _ => {
                let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
                let is_map = matches!(text.trim_ascii_start(), [b'{' | 0x1E, ..])
                    && (has(b"\"Feature") || has(b"\"coordinates\""))
                    && !lists_edges(text);
                is_map.then_some(Self::GeoJson)
            }
        }
    }
}

/// Whether the JSON is a graph, whose nodes and edges may well have coordinates.
fn lists_edges(text: &[u8]) -> bool {
    let has = |mark: &[u8]| memmem::find(text, mark).is_some();
    // Some servers give a feature collection `links` to its other pages.
    let is_collection = has(b"\"FeatureCollection\"") && has(b"\"features\"");
    let lower = || text.to_ascii_lowercase();
    let has_list = |text: Vec<u8>| {
        [b"\"edges\"", b"\"links\""]
            .iter()
            .any(|key| memmem::find(&text, *key).is_some())
    };
    !is_collection && has_list(lower())
}

/// Reads as [`read`](super::read) does, but hands back what is a map.
pub fn find(paths: &[PathBuf], options: &ReadOptions, wanted: Wanted) -> Result<Found> {
    let paths = super::expanded(paths, options)?;
    let sources = paths
        .iter()
        .map(|path| Source::load(path, paths.len() == 1));
    files::find(sources, options, wanted)
}

/// The same for the content of one file.
pub fn find_in_bytes(
    name: &str,
    bytes: Vec<u8>,
    options: &ReadOptions,
    wanted: Wanted,
) -> Result<Found> {
    let source = Source::new(name.to_owned(), Bytes::Owned(bytes));
    files::find([source].into_iter(), options, wanted)
}

/// The rows of a frame as places, if it has coordinates and no endpoints.
pub fn places_in(frame: &Frame, options: &ReadOptions, wanted: Wanted) -> Result<Option<Places>> {
    if frame.stated().ends.is_some() {
        return Ok(None);
    }
    let sample = Sample::of(Table::Frame(frame))?;
    Places::find(&sample, options, wanted).map_err(ReadError::in_rows)
}

/// The format and the content of a file, if it is a map. Other files are left for other readers,
/// so this passes over what can be read only once.
pub fn load_map(path: &Path) -> Result<Option<(MapFormat, Vec<u8>)>> {
    if !path.is_file() {
        return Ok(None);
    }
    let Source { bytes, .. } = Source::load(path, true)?;
    Ok(MapFormat::of(&bytes).map(|format| (format, bytes.to_vec())))
}

/// The text of a file, by the rules for all text.
pub fn text(bytes: Vec<u8>, options: &ReadOptions, remarks: &mut Remarks) -> Result<String> {
    let mut findings = Findings::default();
    let text = decode(Bytes::Owned(bytes), options.encoding, &mut findings)?;
    remarks.append(Remarks::from(findings));
    Ok(String::from(&*text))
}

/// Notes and warnings. Each is a clause, with neither a capital nor a full stop.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// What was understood.
    pub notes: Vec<String>,
    /// The doubts.
    pub warnings: Vec<String>,
}

impl From<Findings> for Remarks {
    fn from(findings: Findings) -> Self {
        Self {
            notes: findings.notes,
            warnings: findings.warnings,
        }
    }
}

impl Remarks {
    /// Adds a note.
    pub fn note(&mut self, clause: impl Into<String>) {
        self.notes.push(clause.into());
    }

    /// Adds a warning.
    pub fn warn(&mut self, clause: impl Into<String>) {
        self.warnings.push(clause.into());
    }

    /// Adds later remarks.
    pub fn append(&mut self, later: Self) {
        self.notes.extend(later.notes);
        self.warnings.extend(later.warnings);
    }

    /// An input with these remarks. It has the columns and the weights of `earlier`.
    pub fn input(self, instance: Instance, earlier: Option<&Input>) -> Input {
        let mut findings = Findings::default();
        self.notes.into_iter().for_each(|note| findings.note(note));
        for warning in self.warnings {
            findings.warn(warning);
        }
        let legend = earlier.map(|input| input.legend.clone());
        let mut input = Input::new(instance, &findings, legend.unwrap_or_default());
        input.weights = earlier.and_then(|input| input.weights.clone());
        input
    }

    /// Those of an input.
    pub fn of(input: &Input) -> Self {
        input.remarks.clone()
    }
}

/// An error with no place.
pub fn fault(cause: impl Into<String>) -> ReadError {
    ReadError::new(cause)
}

/// Says in which file an error is, unless it says so already.
pub fn in_file(error: ReadError, file: &str) -> ReadError {
    error.in_file(file)
}

/// Moves an error from a row of a frame to what `describe` calls that row, which counts from 0.
pub fn in_feature(error: ReadError, describe: impl FnOnce(usize) -> String) -> ReadError {
    error.in_feature(describe)
}

/// Adds to an error what the user can do.
pub fn with_remedy(error: ReadError, remedy: &str) -> ReadError {
    error.with_remedy(remedy)
}

/// A user's text for a message.
pub fn quoted(text: &str) -> String {
    error::quoted(text)
}

/// The first few names, and a count of the others.
pub fn some_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    error::some_names(names)
}

/// `1 place`, `2 places`.
pub fn counted(count: usize, noun: &str) -> String {
    error::counted(count, noun)
}

/// The place of a name among others: as written, or in any letter case and form of accents.
pub fn place_of(names: &[impl AsRef<str>], wanted: &str) -> Option<usize> {
    names::place_of(names, wanted)
}

/// The items that `--scenarios` lists, or all of them if it lists none.
pub fn picked(names: &[impl AsRef<str>], options: &ReadOptions) -> Result<Vec<usize>> {
    names::pick(names, &options.scenarios, "--scenarios")
}

/// What `--scenarios` lists.
pub fn scenarios(options: &ReadOptions) -> &[String] {
    &options.scenarios
}

/// What `--encoding` gives.
pub fn encoding(options: &ReadOptions) -> Option<&'static encoding_rs::Encoding> {
    options.encoding.map(|encoding| encoding.0)
}

/// The flags that were given, of those that only a table of edges has a use for.
pub fn edge_flags(options: &ReadOptions) -> Vec<&'static str> {
    let flags = [
        ("--symmetrize", options.symmetrize.is_some()),
        ("--missing", options.missing.is_some()),
        ("--diagonal", options.diagonal.is_some()),
        ("--format", options.format.is_some()),
    ];
    let given = flags.into_iter().filter(|flag| flag.1);
    given.map(|flag| flag.0).collect()
}

/// The options for the properties of routes, once their endpoints and their text are known.
pub fn for_properties(options: &ReadOptions) -> ReadOptions {
    ReadOptions {
        source: None,
        target: None,
        encoding: None,
        delimiter: None,
        header: None,
        hidden: None,
        ..options.clone()
    }
}

/// The two columns that flags or headers name as endpoints, and whether they can be nothing else.
pub fn end_columns(labels: &[&str], options: &ReadOptions) -> Result<Option<([usize; 2], bool)>> {
    let ends = match (&options.source, &options.target) {
        (Some(source), Some(target)) => [
            names::find(labels, source, "--source")?,
            names::find(labels, target, "--target")?,
        ],
        (None, None) => {
            let named = named_ends(&Name::all(labels.iter().copied()));
            return Ok(named.map(|ends| (ends.columns, ends.sure)));
        }
        _ => return error::refuse("give both --source and --target, or neither"),
    };
    if ends[0] == ends[1] {
        return error::refuse("--source and --target name the same column");
    }
    Ok(Some((ends, true)))
}

/// Whether a header marks an id or a note, whatever is under it.
pub fn is_aside(label: &str) -> bool {
    let name = Name::new(label);
    name.is_id() || name.is_note()
}

/// Whether a header marks an id.
pub fn is_id(label: &str) -> bool {
    let name = Name::new(label);
    name.is_id() || name.is_leading_id()
}

/// Whether a header names a rank, a class, a count or the like.
pub fn is_attribute(label: &str) -> bool {
    Name::new(label).is_attribute()
}
