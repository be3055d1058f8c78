//! Edges of an instance, as a user refers to them.

use std::collections::HashMap;

use owatree_core::{Cost, Edge, EdgeId, Instance};

use crate::read::error::{ReadError, Result, quoted, refuse, some_of};
use crate::read::names::composed;
use crate::read::table::{Row, Table};

/// What a selection of edges is for, which decides what `U,V` means among parallel edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// `U,V` must name one edge.
    Require,
    /// `U,V` names all the edges between the two.
    Forbid,
}

/// Two vertices of the input, by their places among its names. Merged roots are still apart there.
pub type Ends = [usize; 2];

/// One edge as it was written. The endpoints decide; the index and the costs choose among parallel
/// edges.
#[derive(Default)]
pub struct Reference {
    pub ends: Option<Ends>,
    pub index: Option<usize>,
    pub costs: Vec<Cost>,
    pub line: Option<usize>,
}

/// Finds vertices by name, however their accents are stored.
pub struct Vertices<'i> {
    instance: &'i Instance,
    decomposed: HashMap<String, usize>,
}

impl<'i> Vertices<'i> {
    pub fn new(instance: &'i Instance) -> Self {
        let names = instance.given_names().enumerate();
        Self {
            instance,
            decomposed: names
                .filter(|(_, name)| !name.is_ascii())
                .map(|(vertex, name)| (composed(name).into_owned(), vertex))
                .collect(),
        }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.instance
            .given_vertex(name)
            .or_else(|| self.decomposed.get(&*composed(name)).copied())
    }

    pub fn pair(&self, names: [&str; 2]) -> Result<Ends> {
        let [u, v] = names.map(|name| {
            self.find(name)
                .ok_or_else(|| ReadError::new(format!("there is no vertex {}", quoted(name))))
        });
        Ok([u?, v?])
    }
}

/// Reads an index, or `U,V`. A name may hold commas, bare or in quotes.
pub fn parse_reference(spec: &str, instance: &Instance) -> Result<Reference> {
    if let Ok(index) = spec.trim().parse() {
        return Ok(Reference {
            index: Some(index),
            ..Reference::default()
        });
    }
    let vertices = Vertices::new(instance);
    let find = |name: &str| vertices.find(name).or_else(|| vertices.find(name.trim()));
    let cuts = spec
        .match_indices(',')
        .filter_map(|(at, _)| Some([find(&spec[..at])?, find(&spec[at + 1..])?]));
    let ends = match cuts.collect::<Vec<_>>()[..] {
        [ends] => ends,
        [] => {
            let mut row = Row::default();
            let parsed = Table::of_text(spec, b',').rows().next(&mut row);
            if parsed.is_err() || row.cells.len() != 2 {
                return refuse(format!(
                    "{} is not an edge: give two vertices as U,V, an index, or @FILE",
                    quoted(spec)
                ));
            }
            vertices.pair([row.text(0), row.text(1)])?
        }
        _ => {
            return refuse(format!(
                "{} is ambiguous: put each name in double quotes",
                quoted(spec)
            ));
        }
    };
    Ok(Reference {
        ends: Some(ends),
        ..Reference::default()
    })
}

fn sorted([u, v]: Ends) -> Ends {
    [u.min(v), u.max(v)]
}

/// The edges that the references name, found in one pass over the instance.
///
/// With `twins_too`, parallel edges whose costs are all equal count as one.
pub fn resolve(
    references: &[Reference],
    instance: &Instance,
    selection: Selection,
    twins_too: bool,
) -> Result<Vec<EdgeId>> {
    let mut between: HashMap<_, Vec<Edge>> = references
        .iter()
        .filter_map(|edge| Some((sorted(edge.ends?), Vec::new())))
        .collect();
    for edge in instance.edges() {
        if let Some(edges) = between.get_mut(&sorted(edge.given_ends())) {
            edges.push(edge);
        }
    }
    let mut found = Vec::with_capacity(references.len());
    for reference in references {
        let fail = |cause: String| {
            Err(reference
                .line
                .into_iter()
                .fold(ReadError::new(cause), ReadError::at_line))
        };
        let indexed = reference
            .index
            .and_then(|index| instance.edge(EdgeId::new(index)));
        let Some(ends) = reference.ends else {
            let index = reference.index.unwrap_or_default();
            let Some(edge) = indexed else {
                return fail(format!(
                    "there is no edge with index {index}, or it was ignored"
                ));
            };
            found.push(edge.id());
            continue;
        };
        let all = &between[&sorted(ends)];
        let narrowed = |keep: &dyn Fn(&Edge) -> bool| {
            Some(all.iter().copied().filter(keep).collect::<Vec<_>>())
                .filter(|kept| !kept.is_empty())
        };
        let has_costs = |edge: &Edge| edge.costs().eq(reference.costs.iter().copied());
        let has_index = |edge: &Edge| Some(edge.id().index()) == reference.index;
        let edges = narrowed(&|edge| has_index(edge) && has_costs(edge))
            .or_else(|| narrowed(&has_costs))
            .or_else(|| narrowed(&has_index));
        let names = || {
            ends.map(|end| quoted(instance.given_name(end)))
                .join(" and ")
        };
        match edges.as_ref().unwrap_or(all).as_slice() {
            [] => return fail(format!("there is no edge between {}", names())),
            edges if selection == Selection::Forbid => {
                found.extend(edges.iter().map(|edge| edge.id()))
            }
            [only] => found.push(only.id()),
            [first, others @ ..]
                if twins_too && others.iter().all(|edge| edge.costs().eq(first.costs())) =>
            {
                found.push(first.id())
            }
            edges => {
                let indices = some_of(edges, |edge| edge.id().index().to_string());
                return fail(format!(
                    "the edge between {} is ambiguous: give the index of one of the parallel edges ({indices})",
                    names()
                ));
            }
        }
    }
    Ok(found)
}
