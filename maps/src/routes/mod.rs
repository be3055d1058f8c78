//! Lines as candidate routes.

mod costs;
mod ends;
mod parts;
mod side_columns;

use owatree_core::internal::geography::Course;
use owatree_formats::read::shared::{self, Remarks, counted, quoted};
use owatree_formats::read::{Input, ReadOptions};

pub(crate) use self::side_columns::with_side_columns;
use crate::draft::Draft;
use crate::layer::{Layer, is_gis_measure};
use crate::plane::Plane;
use crate::{MapOptions, Result};

/// In metres.
const SNAP: f64 = 0.01;

pub(crate) struct Routes {
    pub(crate) draft: Draft,
    /// The properties as a table of edges, if they hold the costs.
    pub(crate) table: Option<Input>,
    /// Whether the vertices came from coordinates.
    pub(crate) is_snapped: bool,
}

pub(crate) fn read(
    layer: &mut Layer,
    plane: &Plane,
    reading: &ReadOptions,
    options: &MapOptions,
    remarks: &mut Remarks,
) -> Result<Routes> {
    let snap = options.snap.unwrap_or(SNAP);
    let broken = parts::chain(layer, plane, snap);
    let mut draft = courses(layer, plane);
    let columns = ends::from_properties(layer, &mut draft, plane.ruler, reading, remarks)?;
    let is_snapped = columns.is_none();
    if is_snapped {
        ends::from_coordinates(&mut draft, plane, snap);
        remarks.note(format!(
            "joined the ends of routes that agree to within {snap} m"
        ));
    }
    let table = if options.length || options.zones.is_some() {
        None
    } else {
        costs::read(layer, &mut draft, columns, plane.ruler, reading)?
    };
    match &table {
        Some(_) if options.existing.is_some() => {
            return Err(layer.error(
                "the routes have costs among their properties, and links to the existing lines \
                 have only a length: give --length",
            ));
        }
        Some(table) => {
            let mut theirs = Remarks::of(table);
            // The first note gives the sizes, as ours will.
            theirs.notes.remove(0);
            remarks.append(theirs);
            let mut scenarios = table.instance.scenarios().iter();
            let measure = scenarios.find(|name| is_gis_measure(name));
            if let Some(name) = measure.filter(|_| shared::scenarios(reading).is_empty()) {
                remarks.warn(format!(
                    "took {} as a cost, though a GIS adds it, in degrees or in the layer's unit: \
                     give --length for metres, or name the costs with --scenarios",
                    quoted(name)
                ));
            }
            if let Some(&feature) = broken.first().filter(|_| is_snapped) {
                remarks.warn(format!(
                    "took {} as one route from its first point to its last, though its parts do \
                     not join: split it, or give --length",
                    layer.describe(feature)
                ));
            }
        }
        None => {
            if is_snapped && !broken.is_empty() {
                parts::split(layer, plane, snap);
                draft = courses(layer, plane);
                ends::from_coordinates(&mut draft, plane, snap);
                let features = counted(broken.len(), "feature");
                remarks.note(format!(
                    "split {features} whose parts do not join into routes"
                ));
            }
            remarks.note("each route costs its length");
            if let loops @ 1.. = draft.ends.iter().filter(|[u, v]| u == v).count() {
                remarks.note(format!("ignored {}", counted(loops, "self-loop")));
            }
        }
    }
    Ok(Routes {
        draft,
        table,
        is_snapped,
    })
}

/// A draft with the course of each feature, and no vertices yet.
fn courses(layer: &Layer, plane: &Plane) -> Draft {
    let mut draft = Draft::default();
    for shape in &layer.shapes {
        let first = draft.map.parts.len() as u32;
        for run in shape.runs() {
            let start = draft.points.len() as u32;
            for &point in run {
                draft.point(point, plane);
            }
            draft.map.parts.push(start..draft.points.len() as u32);
        }
        let parts = first..draft.map.parts.len() as u32;
        draft.map.courses.push(Course::Route(parts));
    }
    draft
}
