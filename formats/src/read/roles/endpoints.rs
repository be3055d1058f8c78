//! Which two columns of an edge table hold the endpoints.

use std::borrow::Cow;
use std::collections::HashSet;

use super::columns::Columns;
use super::coordinates;
use super::legend::Reason;
use crate::read::error::{Result, quoted, refuse};
use crate::read::findings::{Findings, Flag};
use crate::read::names::{Directory, find};
use crate::read::options::ReadOptions;
use crate::read::table::number::is_fraction;
use crate::read::table::words::{Name, named_ends};

const FLAGS: &str = "name them with --source and --target";
/// The most columns whose values are compared.
const COMPARED: usize = 8;

/// The two columns, and how they are known.
pub type Ends = ([usize; 2], Reason);

fn cannot_tell<T>() -> Result<T> {
    refuse(format!(
        "cannot tell which columns hold the endpoints: {FLAGS}"
    ))
}

/// The flags decide, then the format, then the header, then the values.
pub fn find_ends(
    columns: &Columns,
    stated: Option<[usize; 2]>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Ends> {
    findings.heed(Flag::Ends);
    let given = |name: &Option<String>, flag| {
        name.as_ref()
            .map(|name| find(&columns.labels(), name, flag))
            .transpose()
    };
    let mut unflagged = || match stated {
        Some(ends) => Ok((ends, Reason::Format)),
        None => guess(columns, options, findings),
    };
    let ends = match [
        given(&options.source, "--source")?,
        given(&options.target, "--target")?,
    ] {
        [Some(source), Some(target)] => [source, target],
        [None, None] => return unflagged(),
        [source, target] => match unflagged()?.0 {
            [one, other] | [other, one] if Some(one) == source.or(target) => {
                [source.unwrap_or(other), target.unwrap_or(other)]
            }
            _ => {
                return refuse(
                    "cannot tell the other endpoint's column: give both --source and --target",
                );
            }
        },
    };
    if ends[0] == ends[1] {
        return refuse("--source and --target name the same column");
    }
    Ok((ends, Reason::Flag))
}

/// The first few columns that could hold endpoints, and the first few of those that hold text.
fn candidates(columns: &Columns, options: &ReadOptions) -> [Vec<usize>; 2] {
    let mut listed = HashSet::new();
    if !options.scenarios.is_empty() {
        let labels = columns.labels();
        let directory = Directory::new(&labels);
        listed.extend(
            options
                .scenarios
                .iter()
                .filter_map(|name| directory.find(name)),
        );
    }
    let is_open = |column: &usize| {
        let is_other = |name: &Name| name.is_scenario() || name.is_direction();
        let is_taken = columns.is_aside(*column)
            || columns.is_named(*column, is_other)
            || listed.contains(column);
        !is_taken && !columns.tallies[*column].is_empty()
    };
    let open = (0..columns.width()).filter(is_open);
    let texts = (0..columns.width())
        .filter(|&column| is_text(columns, column))
        .filter(is_open);
    [open.take(3).collect(), texts.take(COMPARED).collect()]
}

fn is_text(columns: &Columns, column: usize) -> bool {
    columns.tallies[column].words > columns.tallies[column].numbers
}

/// The columns that the header names. Names such as `start` and `end` could also head costs, and
/// yield to two columns of text before them that are more plainly the endpoints.
fn by_header(
    columns: &Columns,
    texts: &[usize],
    findings: &mut Findings,
) -> Result<Option<[usize; 2]>> {
    let Some(named) = named_ends(&columns.names) else {
        return Ok(None);
    };
    let ends = named.columns;
    if !(named.sure && texts.len() < 2) && check_no_fractions(columns, ends).is_err() {
        return Ok(None);
    }
    if named.sure
        || texts.len() < 2
        || ends[0] < texts[0]
        || ends.iter().any(|&end| is_text(columns, end))
    {
        return Ok(Some(ends));
    }
    let rivals = linked(columns, texts)?.into_iter().filter(|link| link.sure);
    let Some(rival) = rivals.max_by_key(|link| link.shared) else {
        return Ok(linked(columns, &ends)?.first().map(|_| ends));
    };
    let Some(own) = linked(columns, &ends)?.pop() else {
        return Ok(None);
    };
    if own.outdoes(&rival) {
        return Ok(Some(ends));
    }
    let [chosen, other] =
        if own.shared > rival.shared && !columns.label(ends[0]).eq_ignore_ascii_case("start") {
            [ends, rival.columns]
        } else {
            [rival.columns, ends]
        };
    warn_of_rival(columns, chosen, other, findings);
    Ok(Some(chosen).filter(|&chosen| chosen == ends))
}

fn warn_of_rival(
    columns: &Columns,
    chosen: [usize; 2],
    other: [usize; 2],
    findings: &mut Findings,
) {
    let [taken, left] =
        [chosen, other].map(|pair| pair.map(|column| columns.describe(column)).join(" and "));
    findings.warn(format!(
        "took {taken} as the endpoints, though {left} may be them: {FLAGS}"
    ));
}

/// A matrix that pandas or R has melted has the headers `index`, `variable` and `value`, or such.
fn of_melted_matrix(columns: &Columns) -> Result<Option<[usize; 2]>> {
    let filled = (0..columns.width()).filter(|&column| !columns.tallies[column].is_empty());
    match filled.collect::<Vec<_>>()[..] {
        [.., source, target, cost]
            if !is_text(columns, cost) && columns.is_named(target, Name::is_scenario) =>
        {
            Ok(linked(columns, &[source, target])?
                .first()
                .map(|link| link.columns))
        }
        _ => Ok(None),
    }
}

/// One id column is the edge's. Two without a name are the endpoints', and two with names may be.
fn of_leading_ids(columns: &Columns) -> Result<Option<[usize; 2]>> {
    let leading = (0..columns.names.len()).take_while(|&column| columns.is_aside(column));
    let ids: Vec<usize> = leading
        .filter(|&column| !columns.tallies[column].is_empty())
        .collect();
    let both = |pair: [usize; 2], meaning: fn(&Name) -> bool| {
        pair.iter().all(|&column| columns.is_named(column, meaning))
    };
    match ids[..] {
        [.., source, target]
            if [source, target]
                .iter()
                .all(|&column| columns.label(column).trim().is_empty()) =>
        {
            Ok(Some([source, target]))
        }
        [source, target] if both([source, target], Name::is_id) => {
            // A header such as `Link` may be merged over the two.
            let is_spanned = columns.label(target).trim().is_empty() && is_text(columns, target);
            let links = linked(columns, &[source, target])?;
            match links.iter().find(|link| is_spanned && link.is_network()) {
                Some(link) => Ok(Some(link.columns)),
                None => cannot_tell(),
            }
        }
        _ => Ok(None),
    }
}

/// Two columns headed as ids that make a network, where the guessed `ends` share no name.
fn rival_ids(columns: &Columns, ends: [usize; 2]) -> Result<Option<[usize; 2]>> {
    let is_id = |name: &Name| name.is_id() && !name.is_blank();
    let ids = (0..columns.names.len()).filter(|&column| columns.is_named(column, is_id));
    let ids: Vec<usize> = ids.take(COMPARED).collect();
    if ids.len() < 2 || !linked(columns, &ends)?.is_empty() {
        return Ok(None);
    }
    let rival = linked(columns, &ids)?.into_iter().find(Link::is_network);
    Ok(rival.map(|link| link.columns))
}

fn guess(columns: &Columns, options: &ReadOptions, findings: &mut Findings) -> Result<Ends> {
    let [open, texts] = candidates(columns, options);
    if let Some(ends) = by_header(columns, &texts, findings)? {
        return Ok((ends, Reason::Header));
    }
    if open.len() < 3
        && texts.len() < 2
        && let Some(ends) = of_melted_matrix(columns)?
    {
        return Ok((ends, Reason::SharedNames));
    }
    if texts.len() < 2
        && let Some(ends) = of_leading_ids(columns)?
    {
        return Ok((ends, Reason::Place));
    }
    let [source, target, ..] = open[..] else {
        return refuse(
            "an edge table needs two endpoint columns and a cost column; if it has them, give \
             --delimiter",
        );
    };
    let first = [source, target];
    let ends = if texts.is_empty() || texts == first {
        first
    } else {
        by_values(columns, first, &texts, findings)?
    };
    check_no_fractions(columns, ends)?;
    if !coordinates::are_bare(columns, &coordinates::paired(columns, ends.into_iter())) {
        return cannot_tell();
    }
    if let Some(rival) = rival_ids(columns, ends)? {
        warn_of_rival(columns, ends, rival, findings);
    }
    Ok((
        ends,
        if ends == first {
            Reason::Place
        } else {
            Reason::SharedNames
        },
    ))
}

/// Two columns that share names.
struct Link {
    columns: [usize; 2],
    shared: usize,
    /// Whether there are more names than a yes and a no.
    sure: bool,
    /// The rows that would be self-loops.
    loops: usize,
    names: usize,
    rows: usize,
}

impl Link {
    /// Whether the rows look like the edges of a network.
    fn is_network(&self) -> bool {
        self.sure && self.loops == 0 && self.is_joined()
    }

    /// Whether these columns make a graph, while the other two are more like kinds of links, such
    /// as a road's class and its neighbour's: they have fewer names, and rows with the same twice.
    fn outdoes(&self, other: &Self) -> bool {
        self.is_network() && other.loops > 0 && self.names > other.names
    }

    /// Whether the rows could not all be different edges or arcs.
    fn is_crowded(&self) -> bool {
        self.loops > 0 || self.rows > self.names * (self.names - 1)
    }

    /// Whether as many names are in both columns as is usual for the endpoints of a network.
    fn is_joined(&self) -> bool {
        3 * self.shared >= self.names
    }
}

fn linked(columns: &Columns, compared: &[usize]) -> Result<Vec<Link>> {
    let count = compared.len();
    let mut values: Vec<HashSet<Cow<str>>> = vec![HashSet::new(); count];
    let mut rows = 0;
    let mut loops = vec![0; count * count];
    columns.scan(|row| {
        rows += 1;
        for (at, &column) in compared.iter().enumerate() {
            values[at].extend(
                row.cells
                    .get(column)
                    .map(|cell| cell.text.clone())
                    .filter(|text| !text.is_empty()),
            );
            (0..at).for_each(|before| {
                loops[before * count + at] +=
                    usize::from(row.text(compared[before]) == row.text(column))
            });
        }
    })?;
    let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
    let links = pairs
        .filter(|&(a, b)| loops[a * count + b] * 2 <= rows)
        .map(|(a, b)| {
            let shared = values[a].intersection(&values[b]).count();
            let names = values[a].len() + values[b].len() - shared;
            Link {
                columns: [compared[a], compared[b]],
                shared,
                sure: shared > 0 && names > 2,
                loops: loops[a * count + b],
                names,
                rows,
            }
        });
    Ok(links.filter(|link| link.shared > 0).collect())
}

/// Endpoint columns share names with each other, which a note or a scenario column does not.
fn by_values(
    columns: &Columns,
    first: [usize; 2],
    texts: &[usize],
    findings: &mut Findings,
) -> Result<[usize; 2]> {
    let text_count = |pair: [usize; 2]| pair.iter().filter(|column| texts.contains(column)).count();
    if text_count(first) == 0 && texts.len() == 1 {
        return Ok(first);
    }
    let mut compared = [&first, texts].concat();
    compared.sort_unstable();
    compared.dedup();
    let links = linked(columns, &compared)?;
    let of_text = links
        .iter()
        .rev()
        .filter(|link| link.sure && text_count(link.columns) == 2);
    match (of_text.max_by_key(|link| link.shared), texts) {
        (Some(link), _) => {
            let are_whole = text_count(first) == 0 && check_no_fractions(columns, first).is_ok();
            let leading = links.iter().find(|own| are_whole && own.columns == first);
            let (chosen, other) = match leading {
                Some(own) if own.outdoes(link) => (first, link.columns),
                Some(own) if own.is_network() && link.is_crowded() => (link.columns, first),
                _ => return Ok(link.columns),
            };
            warn_of_rival(columns, chosen, other, findings);
            Ok(chosen)
        }
        _ if first
            .iter()
            .all(|&column| columns.tallies[column].words > 0)
            || links.iter().any(|link| link.columns == first) =>
        {
            Ok(first)
        }
        (None, &[source, target]) if text_count(first) == 1 && target == source + 1 => {
            Ok([source, target])
        }
        _ => cannot_tell(),
    }
}

/// A guess that makes 10.26 a vertex has most likely taken costs for endpoints.
fn check_no_fractions(columns: &Columns, ends: [usize; 2]) -> Result<()> {
    for column in ends
        .into_iter()
        .filter(|&column| columns.tallies[column].words == 0)
    {
        if let Some(row) = columns
            .first_rows()
            .find(|row| is_fraction(row.text(column)))
        {
            let value = quoted(row.text(column));
            let cause = format!(
                "{value} looks like a cost, not an endpoint: {FLAGS}, or give --format matrix"
            );
            return Err(row.error(cause).in_column(columns.describe(column)));
        }
    }
    Ok(())
}
