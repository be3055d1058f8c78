//! `--root`, on a map or on any other graph.

use owatree_core::{Instance, VertexId};
use owatree_formats::read::shared::{self, Remarks, quoted, some_names};

use crate::{Result, refuse};

fn find(instance: &Instance, name: &str) -> Result<VertexId> {
    if let Some(vertex) = instance.vertex(name) {
        return Ok(vertex);
    }
    let names: Vec<&str> = instance.given_names().collect();
    if let Some(vertex) = shared::place_of(&names, name).and_then(|at| instance.vertex(names[at])) {
        return Ok(vertex);
    }
    let alike = Vec::from_iter(names.iter().filter(|other| other.starts_with(name)));
    let choices = if alike.is_empty() {
        format!("they are {}", some_names(&names))
    } else {
        format!("there is {}", some_names(alike))
    };
    refuse(format!(
        "--root names {}, which is no vertex: {choices}",
        quoted(name)
    ))
}

/// Merges the vertices with these names, and the `existing` lines with them.
pub(crate) fn merge(
    instance: Instance,
    names: &[String],
    existing: Option<VertexId>,
    remarks: &mut Remarks,
) -> Result<Instance> {
    if names.is_empty() {
        return Ok(instance);
    }
    let found = names.iter().map(|name| find(&instance, name));
    let mut roots = found.collect::<Result<Vec<_>>>()?;
    roots.extend(existing);
    roots.sort_unstable();
    roots.dedup();
    if roots.len() == 1 {
        remarks.warn("one --root has no effect, as every tree reaches it: name the others too");
        return Ok(instance);
    }
    remarks.note(format!(
        "the roots {} count as one vertex, so edges between them are ignored",
        some_names(roots.iter().map(|&root| instance.name(root)))
    ));
    Ok(instance.with_roots(&roots)?)
}
