//! Files, tables and matrices, read by the library's own rules.

use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use owatree::read::{self, CellType, Frame, Input, Values};
use owatree::{Cost, Layer, Options, write};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::boundary::{Failure, Result, Settings, output_failure, released};
use crate::instance::Instance;
use crate::table::{Costs, aligned};

type Converted = std::result::Result<Cost, owatree::ProblemError>;

/// `owatree._cells.CELL_TYPES` has the same order.
const CELL_TYPES: [CellType; 4] = [
    CellType::Text,
    CellType::Number,
    CellType::Date,
    CellType::Time,
];

/// An [`Input`] for Python.
#[derive(IntoPyObject)]
pub struct Reading {
    instance: Instance,
    note: String,
    weights: Option<String>,
    /// The role of each column.
    roles: Vec<&'static str>,
    /// If the input was a map, the number of its links, the ignored ones included.
    links: Option<usize>,
    /// The summary and the JSON of `owatree inspect`, if they were asked for.
    inspection: Option<(String, String)>,
}

fn inspection(input: &Input) -> (String, String) {
    let text = |write: fn(&Input, &mut Vec<u8>) -> std::io::Result<()>| {
        let mut bytes = Vec::new();
        write(input, &mut bytes).expect("memory takes any text");
        String::from_utf8_lossy(&bytes).into_owned()
    };
    (
        text(|input, out| write::inspection_summary(input, out)),
        text(|input, out| write::inspection_json(input, out)),
    )
}

impl Reading {
    /// Also saves the edges, if the options ask for that.
    fn new(input: Input, options: &Options, files: &[PathBuf], inspect: bool) -> Result<Self> {
        options
            .save_edges(&input.instance, files)
            .map_err(output_failure)?;
        Ok(Self {
            links: input.instance.geography().map(|map| map.courses.len()),
            inspection: inspect.then(|| inspection(&input)),
            roles: input
                .columns()
                .iter()
                .map(|column| column.role.name())
                .collect(),
            note: input.note,
            weights: input.weights.map(|weights| weights.to_string()),
            instance: Instance {
                inner: input.instance.into(),
                coordinates: input.coordinates,
            },
        })
    }
}

/// An instance that needed no reading, for its roots, its saved edges or its inspection.
#[pyfunction]
pub fn read_instance(
    py: Python<'_>,
    instance: &Instance,
    settings: Settings,
    inspect: bool,
) -> PyResult<Reading> {
    released(py, || {
        let options = settings.options()?;
        let input = options.read_graph(Input::from((*instance.inner).clone()))?;
        Reading::new(input, &options, &[], inspect)
    })
}

#[pyfunction]
pub fn read_files(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    overlays: Overlays,
    settings: Settings,
    inspect: bool,
) -> PyResult<Reading> {
    released(py, || {
        let options = overlays.added_to(settings.options()?);
        Reading::new(options.read(&paths)?, &options, &paths, inspect)
    })
}

#[derive(FromPyObject)]
pub enum Cells<'py> {
    Whole(PyReadonlyArray1<'py, i64>),
    /// NaN is a blank cell.
    Float(PyReadonlyArray1<'py, f64>),
    /// A code for each row, and for each code a text and a place among `CELL_TYPES`.
    Coded(PyReadonlyArray1<'py, u32>, Vec<(String, usize)>),
}

/// `owatree._cells.Graph`: what a graph states beyond its table, whose first columns are its ends.
#[derive(FromPyObject)]
pub struct Graph {
    vertices: Vec<String>,
    coordinates: Vec<[f64; 2]>,
    is_directed: bool,
}

fn push(frame: &mut Frame, name: String, cells: Cells<'_>) -> PyResult<()> {
    match cells {
        Cells::Whole(all) => frame.push(
            name,
            Values::Whole(aligned(&all)?.as_slice()?.to_vec()),
            Vec::new(),
        ),
        Cells::Float(all) => {
            let all = aligned(&all)?.as_slice()?.to_vec();
            let gaps = all.iter().map(|value| value.is_nan()).collect();
            frame.push(name, Values::Float(all), gaps);
        }
        Cells::Coded(codes, distinct) => {
            let typed = distinct
                .into_iter()
                .map(|(text, at)| (text, CELL_TYPES[at % CELL_TYPES.len()]));
            frame.push(
                name,
                Values::Coded(aligned(&codes)?.as_slice()?.to_vec(), typed.collect()),
                Vec::new(),
            );
        }
    }
    Ok(())
}

fn frame(columns: Vec<(String, Cells<'_>)>) -> PyResult<Frame> {
    let mut frame = Frame::default();
    for (name, cells) in columns {
        push(&mut frame, name, cells)?;
    }
    Ok(frame)
}

/// `owatree._maps.Layer`
#[derive(FromPyObject)]
struct Features<'py> {
    name: String,
    geometries: Vec<Option<PyBackedBytes>>,
    columns: Vec<(String, Cells<'py>)>,
    ids: Vec<String>,
    crs: Option<String>,
}

fn layer(features: &Bound<'_, PyAny>) -> PyResult<Layer> {
    let Features {
        name,
        geometries,
        columns,
        ids,
        crs,
    } = features.extract()?;
    let properties = frame(columns)?;
    released(features.py(), || {
        let geometries = geometries.iter().map(Option::as_deref);
        Ok(Layer::from_wkb(&name, geometries, properties, crs.as_deref()).with_ids(ids))
    })
}

fn optional_layer(features: &Bound<'_, PyAny>) -> PyResult<Option<Layer>> {
    (!features.is_none()).then(|| layer(features)).transpose()
}

/// The zones and the existing lines, where they are in memory.
#[derive(FromPyObject)]
pub struct Overlays(
    #[pyo3(from_py_with = optional_layer)] Option<Layer>,
    #[pyo3(from_py_with = optional_layer)] Option<Layer>,
);

impl Overlays {
    fn added_to(self, options: Options) -> Options {
        let mut map = options.map().clone();
        if let Some(zones) = self.0 {
            map = map.zones(zones);
        }
        if let Some(lines) = self.1 {
            map = map.existing(lines);
        }
        options.with_map(map)
    }
}

#[pyfunction]
pub fn read_layer(
    py: Python<'_>,
    #[pyo3(from_py_with = layer)] features: Layer,
    overlays: Overlays,
    settings: Settings,
    inspect: bool,
) -> PyResult<Reading> {
    released(py, || {
        let options = overlays.added_to(settings.options()?);
        Reading::new(options.read_layer(features)?, &options, &[], inspect)
    })
}

#[pyfunction]
pub fn read_table(
    py: Python<'_>,
    columns: Vec<(String, Cells<'_>)>,
    graph: Option<Graph>,
    overlays: Overlays,
    settings: Settings,
    inspect: bool,
) -> PyResult<Reading> {
    let mut frame = frame(columns)?;
    released(py, || {
        if let Some(graph) = graph {
            frame.set_ends(0, 1);
            frame.set_vertices(graph.vertices, graph.coordinates);
            frame.set_directed(graph.is_directed);
        }
        let options = overlays.added_to(settings.options()?);
        Reading::new(options.read_frame(&frame)?, &options, &[], inspect)
    })
}

/// `owatree._matrices.Entries`
#[derive(FromPyObject)]
pub struct Entries<'py> {
    scenarios: Vec<String>,
    vertices: Vec<String>,
    /// Two places among the vertices for each pair.
    pairs: PyReadonlyArray1<'py, u32>,
    /// For each pair and scenario, the cost there and the cost back, and whether each is stored.
    costs: Costs<'py>,
    stored: PyReadonlyArray1<'py, bool>,
    is_sparse: bool,
}

impl Entries<'_> {
    fn read<T: Sync>(
        &self,
        py: Python<'_>,
        cells: &[T],
        convert: impl Fn(&T) -> Converted + Sync,
        settings: Settings,
        inspect: bool,
    ) -> PyResult<Reading> {
        let pairs = aligned(&self.pairs)?;
        let stored = aligned(&self.stored)?;
        let pairs = pairs.as_slice()?.as_chunks().0;
        let stored = stored.as_slice()?;
        let matrices = read::Matrices {
            scenarios: &self.scenarios,
            vertices: &self.vertices,
            pairs,
            is_sparse: self.is_sparse,
        };
        released(py, || -> Result<_> {
            if cells.len() != 2 * pairs.len() * matrices.scenarios.len()
                || stored.len() != cells.len()
            {
                return Err(Failure::value(
                    "each pair needs two entries for each scenario",
                ));
            }
            let entry = |at: usize| stored[at].then(|| convert(&cells[at])).transpose();
            let options = settings.options()?;
            let input = options.read_graph(matrices.read(entry, options.reading())?)?;
            Reading::new(input, &options, &[], inspect)
        })
    }
}

fn whole(cell: &(impl Copy + Into<i64>)) -> Converted {
    Ok(Cost::from((*cell).into()))
}

#[pyfunction]
pub fn read_matrices(
    py: Python<'_>,
    entries: Entries<'_>,
    settings: Settings,
    inspect: bool,
) -> PyResult<Reading> {
    match &entries.costs {
        Costs::I64(all) => entries.read(py, aligned(all)?.as_slice()?, whole, settings, inspect),
        Costs::I32(all) => entries.read(py, aligned(all)?.as_slice()?, whole, settings, inspect),
        Costs::U32(all) => entries.read(py, aligned(all)?.as_slice()?, whole, settings, inspect),
        Costs::I16(all) => entries.read(py, aligned(all)?.as_slice()?, whole, settings, inspect),
        Costs::U16(all) => entries.read(py, aligned(all)?.as_slice()?, whole, settings, inspect),
        Costs::Double(all) => entries.read(
            py,
            aligned(all)?.as_slice()?,
            |&cost| cost.try_into(),
            settings,
            inspect,
        ),
        Costs::Single(all) => entries.read(
            py,
            aligned(all)?.as_slice()?,
            |cost| format!("{cost:e}").parse(),
            settings,
            inspect,
        ),
        Costs::Text(all) => entries.read(py, all, |cost| cost.parse(), settings, inspect),
    }
}
