//! The properties of routes, read as a table of edges by the rules for all tables.

use std::collections::HashMap;

use owatree_core::Instance;
use owatree_core::internal::geography::Course;
use owatree_formats::read::shared;
use owatree_formats::read::{self, CellType, Frame, Input, ReadOptions, Role, Values};

use crate::Result;
use crate::draft::{Draft, LENGTH, to_millimetres};
use crate::layer::Layer;
use crate::plane::Ruler;

/// The table, if some property is a cost. The draft then has its vertices and its edges.
pub(super) fn read(
    layer: &Layer,
    draft: &mut Draft,
    ends: Option<[usize; 2]>,
    ruler: Ruler,
    reading: &ReadOptions,
) -> Result<Option<Input>> {
    let lengths = draft.lengths(ruler);
    let mut frame = with_ends(layer, draft, ends);
    let options = shared::for_properties(reading);
    let add_lengths = |frame: &mut Frame, label: &str| {
        let rounded = lengths.iter().copied().map(to_millimetres).collect();
        frame.push(label.into(), Values::Float(rounded), Vec::new());
    };
    let listed = shared::scenarios(reading);
    if shared::place_of(listed, LENGTH).is_some()
        && shared::place_of(&frame.labels(), LENGTH).is_none()
    {
        if listed.len() == 1 {
            return Ok(None);
        }
        add_lengths(&mut frame, LENGTH);
    }
    match read::read_frame(&frame, &options) {
        Ok(table) => {
            draft.map.lengths = lengths;
            follow(&table, draft);
            Ok(Some(table))
        }
        Err(error) => {
            // No property is a cost if the table can be read with lengths, and has only those.
            add_lengths(&mut frame, "metres");
            let is_only_cost = |table: Input| {
                let mut columns = table.columns().into_iter().rev().skip(1);
                !columns.any(|column| matches!(column.role, Role::Scenario | Role::Cost))
            };
            let as_wide = options.format(read::Format::Wide);
            if listed.is_empty() && read::read_frame(&frame, &as_wide).is_ok_and(is_only_cost) {
                return Ok(None);
            }
            let error = shared::in_feature(error, |feature| layer.describe(feature));
            Err(shared::with_remedy(
                error,
                "--length takes the routes' lengths as their costs",
            ))
        }
    }
}

/// The properties, and after them the endpoints unless two of them are those.
fn with_ends(layer: &Layer, draft: &Draft, columns: Option<[usize; 2]>) -> Frame {
    let mut frame = layer.properties.clone();
    let width = frame.labels().len();
    let [source, target] = columns.unwrap_or([width, width + 1]);
    for (side, column) in [source, target].into_iter().enumerate() {
        let codes = draft.ends.iter().map(|ends| ends[side]).collect();
        let names = draft
            .names
            .iter()
            .map(|name| (name.clone(), CellType::Text));
        let values = Values::Coded(codes, names.collect());
        match columns {
            Some(_) => frame.replace(column, values),
            None => frame.push(
                ["first point", "last point"][side].into(),
                values,
                Vec::new(),
            ),
        }
    }
    frame.set_ends(source, target);
    frame
}

/// Gives the draft the vertices and the edges that the table has.
fn follow(table: &Input, draft: &mut Draft) {
    let instance: &Instance = &table.instance;
    let known: HashMap<&str, u32> = draft.names.iter().map(String::as_str).zip(0..).collect();
    let ours: Vec<u32> = instance.given_names().map(|name| known[name]).collect();
    let places = ours.iter().map(|&at| draft.map.places[at as usize]);
    draft.map.places = places.collect();
    if !table
        .columns()
        .iter()
        .any(|column| column.role == Role::Cost)
    {
        return;
    }
    // A long table has a feature for each edge and scenario, and the first gives the course.
    let unordered = |[u, v]: [u32; 2]| [u.min(v), u.max(v)];
    let features = draft.ends.iter().enumerate().rev();
    let first: HashMap<_, _> = features.map(|(at, &ends)| (unordered(ends), at)).collect();
    let mut courses = Vec::new();
    let mut lengths = Vec::new();
    for edge in instance.edges() {
        let ends = edge.given_ends();
        let feature = first.get(&unordered(ends.map(|end| ours[end])));
        let straight = || Course::Straight(ends.map(|end| draft.map.places[end]));
        let course = feature.map_or_else(straight, |&at| draft.map.courses[at].clone());
        courses.resize(edge.id().index() + 1, course);
        lengths.resize(
            courses.len(),
            feature.map_or(0.0, |&at| draft.map.lengths[at]),
        );
    }
    draft.map.courses = courses;
    draft.map.lengths = lengths;
}
