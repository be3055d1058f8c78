//! The chosen edges as a table for spreadsheets.

use std::io::{self, Write};

use owatree_core::{Cost, Edge, Instance, Problem, Solution};

use super::{buffered, digits, edges, names};

/// Writes the tree's edges as `index,source,target` and one column a scenario, in UTF-8.
///
/// A name that a spreadsheet would run as a formula gets a leading `'`, as does one that starts
/// with `'` itself, so that taking one off gives the name back.
pub fn csv(problem: &Problem, solution: &Solution, out: impl Write) -> io::Result<()> {
    let instance = problem.instance();
    table(instance, edges(instance, &solution.tree.edges), out)
}

/// Writes all the edges of an instance in the same form, which reads back as a wide table.
pub fn edge_table(instance: &Instance, out: impl Write) -> io::Result<()> {
    table(instance, instance.edges(), out)
}

fn table<'a>(
    instance: &'a Instance,
    edges: impl Iterator<Item = Edge<'a>>,
    out: impl Write,
) -> io::Result<()> {
    buffered(out, |out| {
        out.write_all(b"index,source,target")?;
        instance
            .scenarios()
            .iter()
            .try_for_each(|name| text_cell(out, name))?;
        let mut costs = Vec::new();
        for edge in edges {
            write!(out, "\n{}", edge.id().index())?;
            names(instance, edge)
                .into_iter()
                .try_for_each(|name| text_cell(out, name))?;
            costs.clear();
            costs.push(b',');
            digits::push_costs(&mut costs, edge);
            out.write_all(&costs)?;
        }
        out.write_all(b"\n")
    })
}

/// Quotes also where a reader that guesses the delimiter, or trims cells, would change the name.
pub(super) fn text_cell(out: &mut impl Write, name: &str) -> io::Result<()> {
    let is_live =
        name.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']) && name.parse::<Cost>().is_err();
    let guard = if is_live { "'" } else { "" };
    let splits = |character: char| character.is_control() || ",;|\"".contains(character);
    if name.is_empty() || name.trim() != name || name.contains(splits) {
        write!(out, ",\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        write!(out, ",{guard}{name}")
    }
}
