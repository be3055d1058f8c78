//! A result file that is checked before the search, and appears whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use owatree_core::{Instance, Problem, Solution};
use tempfile::NamedTempFile;

use super::map::{self, Links};

/// The form of a result file, which its extension gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// `.json`: the whole result.
    Json,
    /// `.csv`: the chosen edges.
    Csv,
    /// `.dot` or `.gv`: the tree for Graphviz.
    Dot,
    /// `.html` or `.htm`: the report.
    Html,
    /// `.geojson`: the chosen links of a map, in longitude and latitude.
    GeoJson,
    /// `.gpkg`: the chosen links of a map, in the input's system.
    GeoPackage,
}

/// Why a result file cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OutputError {
    /// The extension is none of ours.
    #[error(
        "cannot write {0:?}: the name must end in .json, .csv, .dot or .html, \
        or for a map in .geojson or .gpkg"
    )]
    Extension(PathBuf),
    /// The file is one of the inputs.
    #[error("cannot write {0:?}: it is an input, and would be lost")]
    IsInput(PathBuf),
    /// The format cannot hold this input, or this result.
    #[error("cannot write {0:?}: {1}")]
    Unfit(PathBuf, String),
    /// The file system refused.
    #[error("cannot write {0:?}: {1}")]
    Io(PathBuf, io::Error),
}

/// A file that a result will go to. Nothing is on disk, and an older file is untouched, until it is
/// written.
#[derive(Debug)]
pub struct OutputFile {
    given: PathBuf,
    /// Where links lead, so that the rename replaces the file and not a link to it.
    target: PathBuf,
    format: OutputFormat,
}

impl OutputFile {
    /// Checks that `path` has a known extension, can be written, and is none of `inputs` (`-` is
    /// standard input).
    pub fn create(
        path: impl AsRef<Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, OutputError> {
        let given = path.as_ref().to_owned();
        let format = match given
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .to_str()
        {
            Some("json") => OutputFormat::Json,
            Some("csv") => OutputFormat::Csv,
            Some("dot" | "gv") => OutputFormat::Dot,
            Some("html" | "htm") => OutputFormat::Html,
            Some("geojson") => OutputFormat::GeoJson,
            Some("gpkg") => OutputFormat::GeoPackage,
            _ => return Err(OutputError::Extension(given)),
        };
        Self::create_as(given, inputs, format)
    }

    /// The same for a name with any extension.
    #[doc(hidden)]
    pub fn create_as(
        path: impl AsRef<Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
        format: OutputFormat,
    ) -> Result<Self, OutputError> {
        let given = path.as_ref().to_owned();
        let target = fs::canonicalize(&given).unwrap_or_else(|_| given.clone());
        let is_target = |input: &Path| {
            let input = if input == Path::new("-") {
                Path::new("/dev/stdin")
            } else {
                input
            };
            // A folder stands for the files in it.
            let holds_it = |input: &Path| target.parent() == Some(input) && target.exists();
            fs::canonicalize(input).is_ok_and(|input| input == target || holds_it(&input))
        };
        if inputs.into_iter().any(|input| is_target(input.as_ref())) {
            return Err(OutputError::IsInput(given));
        }
        let file = Self {
            given,
            target,
            format,
        };
        // The trial file goes at once, so a search that is killed leaves nothing behind.
        match file.temporary() {
            Ok(_) => Ok(file),
            Err(error) => Err(OutputError::Io(file.given, error)),
        }
    }

    /// The form that the extension asks for.
    pub fn format(&self) -> OutputFormat {
        self.format
    }

    /// Checks that the format can hold trees of this instance, so that no search is run in vain.
    pub fn check(&self, instance: &Instance) -> Result<(), OutputError> {
        match map::obstacle(instance, self.format) {
            Some(cause) => Err(OutputError::Unfit(self.given.clone(), cause)),
            None => Ok(()),
        }
    }

    /// The same, and that the format is one for [`Links`].
    pub fn check_for_links(&self, instance: &Instance) -> Result<(), OutputError> {
        if matches!(
            self.format,
            OutputFormat::GeoJson | OutputFormat::GeoPackage
        ) {
            return self.check(instance);
        }
        let cause = "the name must end in .geojson or .gpkg".into();
        Err(OutputError::Unfit(self.given.clone(), cause))
    }

    /// Writes links of a map, as GeoJSON or as a GeoPackage.
    pub fn write_links(self, links: &Links) -> Result<(), OutputError> {
        self.check_for_links(links.instance())?;
        match self.format {
            OutputFormat::GeoJson => self.write_with(|out| links.geojson(out)),
            _ => self.write_with(|out| links.geopackage(out)),
        }
    }

    /// Writes a solution in the file's format. The drawings use `coordinates` if there is one for
    /// each vertex.
    pub fn write(
        self,
        problem: &Problem,
        solution: &Solution,
        coordinates: Option<&[[f64; 2]]>,
    ) -> Result<(), OutputError> {
        self.check(problem.instance())?;
        let format = self.format;
        let links = Links::new(problem.instance(), &solution.tree.edges);
        self.write_with(|out| match format {
            OutputFormat::Json => super::json(problem, solution, out),
            OutputFormat::Csv => super::csv(problem, solution, out),
            OutputFormat::Dot => super::dot(problem, solution, coordinates, out),
            OutputFormat::Html => super::html(problem, solution, coordinates, out),
            OutputFormat::GeoJson => links.geojson(out),
            OutputFormat::GeoPackage => links.geopackage(out),
        })
    }

    /// Lets `write` fill a temporary file, which takes the file's name if all went well.
    pub fn write_with(
        self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), OutputError> {
        let written = self.temporary().and_then(|mut temporary| {
            write(temporary.as_file_mut())?;
            temporary
                .persist(&self.target)
                .map(drop)
                .map_err(|failure| failure.error)
        });
        written.map_err(|error| OutputError::Io(self.given, error))
    }

    /// A new file beside the target, with the target's permissions or else the usual ones.
    fn temporary(&self) -> io::Result<NamedTempFile> {
        let existing = match fs::metadata(&self.target) {
            Ok(existing) if !existing.is_file() => {
                return Err(io::Error::other("it is a folder or a device"));
            }
            Ok(existing) if existing.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Ok(existing) => Some(existing.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if self
            .target
            .to_string_lossy()
            .ends_with(std::path::is_separator)
        {
            return Err(io::Error::other("it names a folder"));
        }
        let folder = self
            .target
            .parent()
            .filter(|folder| *folder != Path::new(""))
            .unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(
                io::ErrorKind::NotFound,
                "its folder does not exist",
            ));
        }
        let file = tempfile::Builder::new()
            .prefix(".owatree-")
            .make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(permissions) = existing {
            file.as_file().set_permissions(permissions)?;
        }
        Ok(file)
    }
}
