//! Points as places to connect.

use owatree_core::internal::geography::Course;
use owatree_formats::read::shared::{Remarks, counted, quoted};

use crate::draft::{Draft, check_size, tell_apart};
use crate::layer::Layer;
use crate::plane::Plane;
use crate::{MapOptions, Result, neighbours};

/// Up to so many places, every pair is a candidate.
const MOST_FULLY_LINKED: usize = 2000;
const NEIGHBOURS: usize = 8;

/// Each point is a vertex, and each candidate link is straight.
pub(crate) fn draft(
    layer: &Layer,
    plane: &Plane,
    options: &MapOptions,
    remarks: &mut Remarks,
) -> Result<Draft> {
    let mut draft = named(layer, plane, remarks);
    let count = draft.names.len();
    if count < 2 && options.existing.is_none() {
        return Err(layer.error("there is only one place, and nothing to connect it to"));
    }
    let default = (count > MOST_FULLY_LINKED).then_some(NEIGHBOURS);
    draft.ends = match options.neighbours.or(default) {
        Some(nearest) if nearest < count - 1 => {
            check_size(count.saturating_mul(nearest), 1)?;
            let links = format!("the Delaunay edges and each place's {nearest} nearest");
            remarks.note(format!(
                "the candidates are {links}, and the tree is optimal among those (--neighbours \
                 takes more)"
            ));
            draft.map.thinned_to = Some(links);
            neighbours::links(&draft.points, plane.ruler, nearest)
        }
        _ => {
            check_size(count * (count - 1) / 2, 1)?;
            let count = count as u32;
            let later = |first| (first + 1..count).map(move |second| [first, second]);
            (0..count).flat_map(later).collect()
        }
    };
    draft.map.courses = draft.ends.iter().copied().map(Course::Straight).collect();
    Ok(draft)
}

fn named(layer: &Layer, plane: &Plane, remarks: &mut Remarks) -> Draft {
    let column = layer.name_column();
    let mut draft = Draft::default();
    let mut unnamed = 0;
    for (feature, shape) in layer.shapes.iter().enumerate() {
        let name = column.and_then(|column| layer.cell(feature, column));
        unnamed += usize::from(name.is_none());
        let name = name
            .or_else(|| layer.ids.get(feature).cloned())
            .unwrap_or_else(|| (feature + 1).to_string());
        for &point in shape.runs().into_iter().flatten() {
            let at = draft.point(point, plane);
            draft.map.places.push(at);
            draft.names.push(name.clone());
        }
    }
    draft.map.has_names = column.is_some();
    let stand_in = if layer.ids.is_empty() {
        "their order, from 1"
    } else {
        "their ids"
    };
    remarks.note(
        match column.map(|at| quoted(layer.properties.labels()[at])) {
            None => format!("named the places by {stand_in}"),
            Some(label) if unnamed == 0 => format!("named the places by {label}"),
            Some(label) => format!("named the places by {label}, and {unnamed} by {stand_in}"),
        },
    );
    if let Some(name) = tell_apart(&mut draft.names) {
        let name = quoted(&name);
        remarks.note(format!(
            "numbered the places that share a name, such as {name}"
        ));
    }
    let mut spots: Vec<_> = draft.points.iter().map(|p| p.map(f64::to_bits)).collect();
    spots.sort_unstable();
    spots.dedup();
    if let shared @ 1.. = draft.points.len() - spots.len() {
        let places = counted(shared, "place");
        remarks.note(format!(
            "found {places} at the spot of another, with a link of no length"
        ));
    }
    draft
}
