//! The chosen edges as a table for spreadsheets.

use std::io::{self, Write};

use owatree_core::{Cost, Edge, EdgeId, Instance, Problem, Solution};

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
    extended_table(instance, edges, &[], out, |_, _| Ok(()))
}

/// A table with further columns, whose cells `extend` appends to each row. A title that a scenario
/// has gets `_2`.
pub(super) fn extended_table<'a>(
    instance: &'a Instance,
    edges: impl Iterator<Item = Edge<'a>>,
    titles: &[&str],
    out: impl Write,
    extend: impl Fn(EdgeId, &mut Vec<u8>) -> io::Result<()>,
) -> io::Result<()> {
    buffered(out, |out| {
        out.write_all(b"index,source,target")?;
        instance
            .scenarios()
            .iter()
            .try_for_each(|name| text_cell(out, name))?;
        for &title in titles {
            let numbered = (2..).map(|count| format!("{title}_{count}"));
            let mut names = std::iter::once(title.to_owned()).chain(numbered);
            let free = names.find(|name| !instance.scenarios().contains(name));
            text_cell(out, &free.unwrap_or_default())?;
        }
        let mut costs = Vec::new();
        for edge in edges {
            write!(out, "\n{}", edge.id().index())?;
            names(instance, edge)
                .into_iter()
                .try_for_each(|name| text_cell(out, name))?;
            costs.clear();
            costs.push(b',');
            digits::push_costs(&mut costs, edge);
            extend(edge.id(), &mut costs)?;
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
