//! A network in Rust's hands.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1};
use owatree::read::{self, Selection};
use owatree::write::Links;
use owatree::{Cost, Edge, EdgeId, Options};
use owatree_core::internal::geography::Geography;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::boundary::{Failure, Result, ids, indices, released};
use crate::table::{self, Costs, Names};

#[pyclass(frozen, module = "owatree._native")]
pub struct Instance {
    pub inner: Arc<owatree::Instance>,
    pub coordinates: Option<Vec<[f64; 2]>>,
}

/// Python knows the vertices as the input gave them, each root apart.
fn places(edge: Edge<'_>) -> [u32; 2] {
    edge.given_ends().map(|place| place as u32)
}

/// Some links of a map.
#[derive(IntoPyObject)]
struct Lines {
    /// The names of the fields in a written map.
    fields: Vec<String>,
    geometries: Vec<Vec<u8>>,
    lengths: Vec<f64>,
    /// The input's system, if it has one.
    crs: Option<String>,
}

/// What a pickle holds beyond the table: the roots, the map, and the side columns as text.
type Extras<Map> = (Vec<usize>, Option<Map>, Vec<(String, Vec<String>)>);

fn extras(instance: &owatree::Instance) -> Result<Vec<u8>> {
    let as_text = |(name, costs): (&str, &[Cost])| {
        (name.to_owned(), costs.iter().map(Cost::to_string).collect())
    };
    let columns = instance.side_columns().map(as_text).collect();
    let extras: Extras<&Geography> = (instance.roots().to_vec(), instance.geography(), columns);
    rmp_serde::to_vec(&extras).map_err(Failure::value)
}

fn with_extras(mut instance: owatree::Instance, pickled: &[u8]) -> Result<owatree::Instance> {
    let (roots, map, columns): Extras<Geography> =
        rmp_serde::from_slice(pickled).map_err(Failure::value)?;
    let vertices = Vec::from_iter(instance.vertices());
    instance = instance.with_roots(&Vec::from_iter(roots.iter().map(|&at| vertices[at])))?;
    for (name, texts) in columns {
        let costs = texts.iter().map(|text| text.parse::<Cost>());
        instance = instance.with_side_column(name, costs.collect::<std::result::Result<_, _>>()?);
    }
    Ok(map
        .into_iter()
        .fold(instance, owatree::Instance::with_geography))
}

impl Instance {
    fn edges(&self, indices: &[usize]) -> Result<Vec<Edge<'_>>> {
        let edge = |&index| {
            self.inner
                .edge(EdgeId::new(index))
                .ok_or_else(|| Failure::value(format!("no edge {index}")))
        };
        indices.iter().map(edge).collect()
    }
}

#[pymethods]
impl Instance {
    #[new]
    #[pyo3(signature = (scenarios, names, ends, costs, coordinates, remarks = Default::default(), extras = None))]
    #[expect(clippy::too_many_arguments, reason = "a pickle passes them all")]
    fn new(
        py: Python<'_>,
        scenarios: Vec<String>,
        names: Names<'_>,
        ends: PyReadonlyArray1<'_, u32>,
        costs: Costs<'_>,
        coordinates: Option<Vec<[f64; 2]>>,
        remarks: (Vec<String>, Vec<String>),
        extras: Option<&[u8]>,
    ) -> PyResult<Self> {
        let mut inner = table::instance(
            py,
            &scenarios,
            &names,
            table::aligned(&ends)?.as_slice()?,
            &costs,
        )?;
        if let Some(pickled) = extras {
            inner = released(py, || with_extras(inner, pickled))?;
        }
        Ok(Self {
            inner: inner.with_remarks(remarks.0, remarks.1).into(),
            coordinates,
        })
    }

    fn scenarios(&self) -> &[String] {
        self.inner.scenarios()
    }

    /// The notes and the warnings.
    fn remarks(&self) -> (&[String], &[String]) {
        (self.inner.notes(), self.inner.warnings())
    }

    fn names(&self) -> Vec<&str> {
        self.inner.given_names().collect()
    }

    fn ends<'py>(
        &self,
        py: Python<'py>,
        indices: Vec<usize>,
    ) -> PyResult<Bound<'py, PyArray1<u32>>> {
        let ends = released(py, || {
            Ok(self.edges(&indices)?.into_iter().flat_map(places).collect())
        })?;
        Ok(PyArray1::from_vec(py, ends))
    }

    fn costs<'py>(
        &self,
        py: Python<'py>,
        indices: Vec<usize>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let costs = || {
            Ok(self
                .edges(&indices)?
                .into_iter()
                .flat_map(Edge::costs)
                .map(Cost::to_f64)
                .collect())
        };
        Ok(PyArray1::from_vec(py, released(py, costs)?))
    }

    fn lines(&self, py: Python<'_>, indices: Vec<usize>) -> PyResult<Lines> {
        released(py, || {
            let no_map = || Failure::value("the input is no map, so its edges have no geometry");
            let map = self.inner.geography().ok_or_else(no_map)?;
            let length = |edge: &Edge| map.lengths[edge.id().index()];
            let lengths = self.edges(&indices)?.iter().map(length).collect();
            let edges = ids(indices);
            let links = Links::new(&self.inner, &edges);
            let code = map.system.epsg.map(|code| format!("EPSG:{code}"));
            Ok(Lines {
                fields: links.field_names(),
                geometries: links.wkb().map_err(Failure::value)?,
                lengths,
                crs: code.or_else(|| Some(map.system.wkt.clone()).filter(|wkt| !wkt.is_empty())),
            })
        })
    }

    /// For each pair of vertices, the edges that join them.
    fn between(&self, py: Python<'_>, pairs: Vec<[u32; 2]>) -> PyResult<Vec<Vec<usize>>> {
        released(py, || {
            let unordered = |[u, v]: [u32; 2]| [u.min(v), u.max(v)];
            let mut found: HashMap<_, _> = pairs
                .iter()
                .map(|&pair| (unordered(pair), Vec::new()))
                .collect();
            for edge in self.inner.edges() {
                found
                    .entry(unordered(places(edge)))
                    .and_modify(|edges| edges.push(edge.id().index()));
            }
            Ok(pairs
                .iter()
                .map(|&pair| found[&unordered(pair)].clone())
                .collect())
        })
    }

    fn select(&self, py: Python<'_>, text: &str, forbid: bool) -> PyResult<Vec<usize>> {
        let selection = if forbid {
            Selection::Forbid
        } else {
            Selection::Require
        };
        released(py, || {
            Ok(indices(&read::select_edges(text, &self.inner, selection)?))
        })
    }

    fn read_tree(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<usize>> {
        released(py, || {
            Ok(indices(&Options::default().read_tree(&path, &self.inner)?))
        })
    }

    /// Costs go as text unless all are whole, which loses no digit. An ignored edge keeps its place
    /// as a loop.
    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let (ends, text) = released(py, || {
            let mut ends = Vec::new();
            let mut text = Vec::new();
            for edge in self.inner.edges() {
                ends.resize(2 * edge.id().index(), 0);
                text.resize(edge.costs().len() * edge.id().index(), "0".to_owned());
                ends.extend(places(edge));
                text.extend(edge.costs().map(|cost| cost.to_string()));
            }
            Ok((ends, text))
        })?;
        let costs = match text.iter().map(|cost| cost.parse::<i64>().ok()).collect() {
            Some(whole) => PyArray1::from_vec(py, whole).into_any(),
            None => text.into_pyobject(py)?,
        };
        (
            self.scenarios(),
            self.names(),
            PyArray1::from_vec(py, ends),
            costs,
            self.coordinates.clone(),
            self.remarks(),
            released(py, || extras(&self.inner))?,
        )
            .into_pyobject(py)
    }
}
