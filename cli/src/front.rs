//! The Pareto front under a set of [`Options`], and its result files.

use std::io::{self, Write};
use std::path::Path;

use owatree_core::{Observer, Problem};
use owatree_formats::write::front::{self as writers, View};
pub use owatree_front::{Cover, Front, FrontStatus, Point};

use crate::{Error, Options};

/// Finds one tree for each vector of totals that no allowed tree dominates, within the limits of
/// `options`. With an epsilon it finds a cover: for each tree with totals x, a point that is at
/// most x + ε|x| in every scenario.
///
/// Of the problem it takes the instance and the constraints, and it refuses budgets. The observer
/// hears of the points held as the `nodes` of its progress.
///
/// ```
/// use owatree::{FrontFormat, Instance, Options, Silent};
///
/// let mut network = Instance::builder(["dry", "wet"])?;
/// let [port, mill] = ["Port", "Mill"].map(|name| network.vertex(name));
/// for (dry, wet) in [(1, 9), (4, 4), (5, 5)] {
///     network.edge(port, mill, &[dry.into(), wet.into()])?;
/// }
/// let options = Options::default();
/// let problem = options.problem(network.build()?)?;
/// let front = owatree::front(&problem, &options, &Silent)?;
/// let mut table = Vec::new();
/// owatree::write_front(&problem, &front, FrontFormat::Csv, None, &mut table)?;
/// assert_eq!(table, b"point,dry,wet,edges\n0,1,9,0\n1,4,4,1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn front(
    problem: &Problem,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Front, Error> {
    Ok(owatree_front::front(problem, &options.limits(), observer)?)
}

/// A form in which a [`Front`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrontFormat {
    /// The count, each scenario's range, and the min-max, mean and linear trees.
    Summary,
    /// One object with every point.
    Json,
    /// One row a point.
    Csv,
    /// A page with a plot, and the tree of the point that is clicked.
    Html,
    /// For a map: the links of every point's tree, with the point's number.
    GeoJson,
    /// The same, as a GeoPackage.
    GeoPackage,
}

impl FrontFormat {
    /// The form that a file's extension asks for, if a front has it.
    pub fn of(path: &Path) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("json") => Ok(Self::Json),
            Some("csv") => Ok(Self::Csv),
            Some("html" | "htm") => Ok(Self::Html),
            Some("geojson") => Ok(Self::GeoJson),
            Some("gpkg") => Ok(Self::GeoPackage),
            _ => Err(Error::Usage(format!(
                "cannot write {path:?}: for a front, the name must end in .json, .csv or .html, \
                 or for a map in .geojson or .gpkg"
            ))),
        }
    }
}

/// Writes the front of `problem` point by point. The page draws its trees at `coordinates` if there
/// is one for each vertex.
pub fn write_front(
    problem: &Problem,
    front: &Front,
    format: FrontFormat,
    coordinates: Option<&[[f64; 2]]>,
    out: impl Write,
) -> io::Result<()> {
    let point = |index| front.point(index).expect("a point of the front");
    let view = View {
        instance: problem.instance(),
        status: &front.status().to_string(),
        epsilon: front.epsilon(),
        tolerance: front.tolerance(),
        seconds: front.seconds(),
        len: front.len(),
        costs: &|index| point(index).costs(),
        edges: &|index| point(index).edges(),
    };
    match format {
        FrontFormat::Summary => writers::summary(&view, out),
        FrontFormat::Json => writers::json(&view, out),
        FrontFormat::Csv => writers::csv(&view, out),
        FrontFormat::Html => writers::html(&view, coordinates, out),
        FrontFormat::GeoJson => writers::with_links(&view, |links| links.geojson(out)),
        FrontFormat::GeoPackage => writers::with_links(&view, |links| links.geopackage(out)),
    }
}
