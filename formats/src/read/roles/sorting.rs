//! What each column beside the endpoints holds: what may be costs, or what plainly is not.

use std::collections::HashSet;

use super::columns::Columns;
use super::coordinates;
use super::header::counts_up;
use super::legend::Reason;
use crate::read::error::{Result, some_of};
use crate::read::findings::Findings;
use crate::read::table::Row;
use crate::read::table::number::{any_value, around_number, is_fraction, unit_of};
use crate::read::table::words::{Name, hints_at_id};

pub const NAME_THE_COSTS: &str = "name the costs with --scenarios";
/// So many of the first columns may be ids under any header.
const LEADING_IDS: usize = 4;
/// More columns of numbers than this were made as scenarios, and their names are not weighed.
const FEW_COSTS: usize = 64;

/// Whether the column has one of its row's endpoints in each of the first rows.
fn repeats_an_end(columns: &Columns, ends: [usize; 2], column: usize) -> bool {
    let is_same =
        |a: &str, b: &str| a == b || any_value(a).is_some_and(|value| Some(value) == any_value(b));
    columns.first_rows().all(|row| {
        ends.iter()
            .any(|&end| is_same(row.text(end), row.text(column)))
    })
}

fn has_fractions(columns: &Columns, column: usize) -> bool {
    columns.tallies[column].words == 0
        && columns
            .first_rows()
            .any(|row| is_fraction(row.text(column)))
}

/// A blank header stands over an index, or over costs that a merged header spans.
fn is_index(columns: &Columns, ends: [usize; 2], column: usize) -> bool {
    let cells = || columns.first_rows().map(|row| row.text(column));
    if column < ends[0].min(ends[1]) {
        !has_fractions(columns, column)
    } else {
        cells().count() > 3 && counts_up(cells())
    }
}

/// What the header settles of a column, if it does.
fn by_header(columns: &Columns, ends: [usize; 2], column: usize) -> Option<Reason> {
    let name = columns
        .names
        .get(column)
        .filter(|name| !name.is_plain() || column == 0)?;
    let restates = |&end: &usize| name.restates(&columns.names[end]);
    if name.is_blank() {
        is_index(columns, ends, column).then_some(Reason::Id)
    } else if ends.iter().any(restates) || (name.is_end() && repeats_an_end(columns, ends, column))
    {
        Some(Reason::RestatesEnd)
    } else if columns.is_aside(column) {
        Some(if name.is_note() {
            Reason::Note
        } else {
            Reason::Id
        })
    } else {
        name.is_direction().then_some(Reason::Direction)
    }
}

/// Whether all the first cells are a number and then the same word, as `12 kVA` and `7 kVA` are.
fn shares_a_unit(columns: &Columns, column: usize) -> bool {
    let cells = columns.first_rows().map(|row| Row::text(row, column));
    let mut units = cells.filter(|text| !text.is_empty()).map(unit_of);
    let first = units.next().flatten();
    first.is_some()
        && units.next().is_some_and(|second| second == first)
        && units.all(|unit| unit == first)
}

/// The first cells of a column, each taken apart around its first number, if all have one.
fn numbers_in_text<'s>(columns: &Columns<'s, '_>, column: usize) -> Option<Vec<[&'s str; 3]>> {
    let cells = columns.first_rows().map(|row| row.text(column));
    let parts = cells.filter(|text| !text.is_empty()).map(around_number);
    let parts: Vec<_> = parts.collect::<Option<_>>()?;
    parts
        .iter()
        .any(|part| part[1] != parts[0][1])
        .then_some(parts)
}

/// Whether text may be amounts in a way that we do not know: `Rp61`, `ca. 61` or `61 (est.)`, or
/// `61 kVA` beside `8 MVA`. Names such as `A7`, `Link 12`, `3-4` and `12 Main St` are not.
fn may_be_amounts(columns: &Columns, column: usize) -> bool {
    let Some(parts) = numbers_in_text(columns, column) else {
        return false;
    };
    let [prefix, _, suffix] = parts[0];
    let is_mark =
        |text: &str| (2..=3).contains(&text.chars().count()) && !text.ends_with(['-', '_']);
    let is_unit = |text: &str| text.starts_with(' ') && text.len() <= 5 && !text[1..].contains(' ');
    let has_same_prefix = parts.iter().all(|part| part[0] == prefix);
    let has_same_suffix = parts.iter().all(|part| part[2] == suffix);
    let is_amount = match (prefix, suffix) {
        ("", _) if has_same_suffix => !suffix.starts_with(['-', '/', ':', '_']),
        ("", _) => parts.iter().all(|part| is_unit(part[2])),
        _ => has_same_suffix && (is_mark(prefix) || parts.iter().any(|part| is_fraction(part[1]))),
    };
    has_same_prefix && is_amount && !counts_up(parts.iter().map(|part| part[1]))
}

/// Whether a column has the marks of an id: whole numbers that all differ, before the endpoints,
/// while other costs stand after them.
fn may_be_id(columns: &Columns, ends: [usize; 2], sorts: &[Reason], column: usize) -> bool {
    column < ends[0].min(ends[1])
        && sorts[ends[0].max(ends[1])..]
            .iter()
            .any(|sort| sort.may_be_cost())
        && !columns.is_named(column, Name::is_cost)
        && tells_rows_apart(columns, column)
}

/// Whether the first cells are whole numbers that all differ.
fn tells_rows_apart(columns: &Columns, column: usize) -> bool {
    let mut seen = HashSet::new();
    let mut cells = columns.first_rows().map(|row| row.text(column));
    cells.all(|text| text.parse::<u64>().is_ok() && seen.insert(text)) && seen.len() > 2
}

/// The columns among few costs that are headed and filled much as ids are.
fn hinted_ids(columns: &Columns, sorts: &[Reason]) -> Vec<usize> {
    let costs = (0..sorts.len()).filter(|&column| sorts[column] == Reason::Numbers);
    let costs: Vec<usize> = costs.take(FEW_COSTS + 1).collect();
    if !(2..=FEW_COSTS).contains(&costs.len()) {
        return Vec::new();
    }
    // `x` beside `y` is a name like any other.
    let has_y = costs
        .iter()
        .any(|&column| columns.label(column).eq_ignore_ascii_case("y"));
    let is_hinted = |&column: &usize| {
        let label = columns.label(column);
        let is_variable = label == "x" || (label == "X" && has_y);
        hints_at_id(label)
            && !is_variable
            && !columns.is_named(column, Name::is_cost)
            && tells_rows_apart(columns, column)
    };
    costs.iter().copied().filter(is_hinted).collect()
}

fn by_values(columns: &Columns, column: usize) -> Reason {
    let tally = columns.tallies[column];
    if tally.is_empty() {
        Reason::Empty
    } else if tally.is_text() && !shares_a_unit(columns, column) {
        Reason::Text
    } else if tally.words > 3 * tally.numbers {
        Reason::Amounts
    } else if columns.is_named(column, Name::is_blank) {
        Reason::Unnamed
    } else {
        Reason::Numbers
    }
}

impl Reason {
    /// Whether a column of this sort is never dropped on a guess.
    pub fn may_be_cost(self) -> bool {
        matches!(self, Self::Numbers | Self::Unnamed | Self::Amounts)
    }
}

/// The sort of each column. That of an endpoint's is `Place`.
pub fn sort(columns: &mut Columns, ends: [usize; 2]) -> Result<Vec<Reason>> {
    let settled = |column| {
        if ends.contains(&column) {
            Some(Reason::Place)
        } else {
            by_header(columns, ends, column)
        }
    };
    let settled: Vec<_> = (0..columns.width()).map(settled).collect();
    let is_unsure =
        |&column: &usize| settled[column].is_none() && !columns.tallies[column].is_all_numbers();
    let unsure: Vec<_> = (0..columns.width()).filter(is_unsure).collect();
    columns.tally_all(&unsure)?;
    let sorted = settled
        .iter()
        .enumerate()
        .map(|(column, known)| known.unwrap_or_else(|| by_values(columns, column)));
    let mut sorts: Vec<_> = sorted.collect();
    let costs = || (0..sorts.len()).filter(|&column| sorts[column].may_be_cost());
    let paired = coordinates::paired(columns, costs());
    if paired.len() < costs().count() {
        paired
            .into_iter()
            .for_each(|column| sorts[column] = Reason::Coordinate);
    }
    Ok(sorts)
}

/// Warns of the columns of a wide table whose sort may be wrong. `ends` has the endpoints' columns,
/// if the order of the columns is the user's own.
pub fn warn_of_doubts(
    columns: &Columns,
    ends: Option<[usize; 2]>,
    sorts: &[Reason],
    findings: &mut Findings,
) {
    let select = |is_chosen: &dyn Fn(usize, Reason) -> bool| -> Vec<usize> {
        (0..sorts.len())
            .filter(|&column| is_chosen(column, sorts[column]))
            .collect()
    };
    let mut warn = |chosen: &[usize], verb: &str, doubt: &str| {
        if !chosen.is_empty() {
            let plural = if chosen.len() > 1 { "s" } else { "" };
            let names = some_of(chosen, |&column| columns.describe(column));
            findings.warn(format!(
                "{verb} column{plural} {names}{doubt}: {NAME_THE_COSTS}"
            ));
        }
    };
    let mut described = Vec::new();
    let mut has_others = false;
    for (column, &sort) in sorts.iter().enumerate() {
        let is_numbers = sort == Reason::Numbers;
        if is_numbers && columns.is_named(column, Name::is_attribute) {
            described.push(column);
        }
        has_others |= !is_numbers && sort != Reason::Place;
    }
    warn(
        &described,
        "took",
        " as costs, though such a header seldom names a cost",
    );
    if let Some(ends) = ends {
        let leading = (0..ends[0].min(ends[1]).min(LEADING_IDS)).filter(|&column| {
            sorts[column] == Reason::Numbers
                && !described.contains(&column)
                && may_be_id(columns, ends, sorts, column)
        });
        let leading: Vec<usize> = leading.collect();
        warn(
            &leading,
            "took",
            " as costs, though such numbers before the endpoints are often ids",
        );
        described.extend(leading);
    }
    let mut hinted = hinted_ids(columns, sorts);
    hinted.retain(|column| !described.contains(column));
    warn(
        &hinted,
        "took",
        " as costs, though the header and the numbers are like an id's",
    );
    let points = coordinates::paired(
        columns,
        (0..sorts.len()).filter(|&column| sorts[column].may_be_cost()),
    );
    if !coordinates::are_bare(columns, &points) {
        warn(&points, "took", " as costs, though they may be coordinates");
    }
    if !has_others {
        return;
    }
    let holds_lists = |column, sort| sort == Reason::Text && columns.holds_lists(column);
    warn(
        &select(&holds_lists),
        "ignored",
        " of lists, which are read only under the name \"costs\"",
    );
    warn(
        &select(&|_, sort| sort == Reason::Unnamed),
        "took",
        " as costs, though the header is blank or merged there",
    );
    let points = select(&|_, sort| sort == Reason::Coordinate);
    if coordinates::are_bare(columns, &points) {
        warn(
            &points,
            "ignored",
            " as coordinates, though they may be costs",
        );
    }
    let has_decimals = |column, sort| {
        matches!(
            sort,
            Reason::Id | Reason::Note | Reason::Direction | Reason::RestatesEnd
        ) && has_fractions(columns, column)
    };
    warn(
        &select(&has_decimals),
        "ignored",
        " for the header, though the cells are decimal numbers",
    );
    let has_numbers = |column, sort| sort == Reason::Text && may_be_amounts(columns, column);
    let amounts = select(&has_numbers);
    warn(
        &amounts,
        "ignored",
        " as text, though each cell may be an amount",
    );
    let is_named_cost = |column, sort| {
        sort == Reason::Text
            && columns.is_named(column, Name::is_only_cost)
            && !amounts.contains(&column)
    };
    warn(
        &select(&is_named_cost),
        "ignored",
        " as text, though the header names a cost",
    );
}
