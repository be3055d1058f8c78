//! Whether a table is long, and which columns then hold the scenario and the cost.

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use super::legend::Reason;
use crate::read::error::{Result, refuse};
use crate::read::options::{Format, ReadOptions};
use crate::read::table::Row;
use crate::read::table::number::Kind;
use crate::read::table::words::Name;

/// The most columns that are tried as the scenario's. Each takes a pass over the table.
const TRIED: usize = 4;
/// The most columns among which those are sought.
const CONSIDERED: usize = 64;

/// How the rows of a table fall into pairs of endpoints and values of one column.
struct Repeats {
    rows: usize,
    pairs: usize,
    values: usize,
    /// Distinct combinations of a pair and a value.
    cells: usize,
    /// The values beyond the first that pairs have in one and the same direction.
    same_way: usize,
}

fn pair<'r>(row: &'r Row, ends: [usize; 2]) -> [&'r str; 2] {
    let [u, v] = ends.map(|end| row.text(end));
    [u.min(v), u.max(v)]
}

impl Repeats {
    fn count(columns: &Columns, ends: [usize; 2], column: usize) -> Result<Self> {
        let mut numbers = HashMap::<String, u32>::new();
        let mut rows = Vec::new();
        columns.scan(|row| {
            let [u, v, value] = [ends[0], ends[1], column].map(|at| {
                let next = numbers.len() as u32;
                numbers
                    .get(row.text(at))
                    .copied()
                    .unwrap_or_else(|| *numbers.entry(row.text(at).to_owned()).or_insert(next))
            });
            rows.push(([u.min(v), u.max(v)], value, u < v));
        })?;
        rows.sort_unstable();
        let mut repeats = Self {
            rows: rows.len(),
            pairs: 0,
            values: 0,
            cells: 0,
            same_way: 0,
        };
        rows.dedup();
        repeats.values = rows.iter().map(|row| row.1).collect::<HashSet<_>>().len();
        for own in rows.chunk_by(|a, b| a.0 == b.0) {
            let forward = own.iter().filter(|row| row.2).count();
            repeats.pairs += 1;
            repeats.cells += own.chunk_by(|a, b| a.1 == b.1).count();
            repeats.same_way += forward.saturating_sub(1) + (own.len() - forward).saturating_sub(1);
        }
        Ok(repeats)
    }

    /// Whether most pairs come with several of a few values, as in a long table that may have
    /// faults.
    fn is_near_grid(&self) -> bool {
        self.cells * 2 >= self.pairs * 3 && (self.values < self.cells || self.pairs == 1)
    }

    /// Whether the values hardly do more than tell (u, v) from (v, u).
    fn is_direction(&self) -> bool {
        self.same_way * 10 < self.cells - self.pairs
    }
}

/// A table of edges whose columns are sorted.
pub struct Sorted<'c, 's, 'a> {
    pub columns: &'c Columns<'s, 'a>,
    pub ends: [usize; 2],
    pub sorts: &'c mut [Reason],
}

impl Sorted<'_, '_, '_> {
    fn of_sort(&self, is_chosen: fn(Reason) -> bool) -> impl Iterator<Item = usize> + Clone {
        (0..self.sorts.len()).filter(move |&column| is_chosen(self.sorts[column]))
    }

    fn numeric(&self) -> impl Iterator<Item = usize> + Clone {
        self.of_sort(|sort| matches!(sort, Reason::Numbers | Reason::Unnamed))
    }

    /// Times of day, for one, may name scenarios. Lists of numbers do not.
    fn texts(&self) -> impl Iterator<Item = usize> + Clone {
        self.of_sort(|sort| matches!(sort, Reason::Text | Reason::Amounts))
            .filter(|&column| !self.columns.holds_lists(column))
    }

    /// Whether the first rows could open a long table, sorted by edge or by this column.
    fn may_repeat(&self, column: usize) -> bool {
        let rows: Vec<&Row> = self.columns.first_rows().collect();
        let turn = rows
            .iter()
            .position(|row| row.text(column) != rows[0].text(column));
        turn.is_none_or(|at| {
            rows[..at]
                .iter()
                .any(|row| pair(row, self.ends) == pair(rows[at], self.ends))
        })
    }

    /// The columns that could name scenarios, though their headers do not say so.
    fn candidates(&self) -> Vec<usize> {
        let columns = self.columns;
        let occasions = self
            .numeric()
            .filter(|&at| columns.is_named(at, Name::is_occasion));
        let set_aside = self.of_sort(|sort| matches!(sort, Reason::Id | Reason::Note));
        let set_aside = set_aside
            .filter(|&at| columns.is_named(at, |name| name.is_occasion() || name.is_label()));
        let all = self
            .texts()
            .chain(occasions)
            .chain(set_aside)
            .take(CONSIDERED);
        all.filter(|&at| self.cost_column(at).is_ok())
            .take(TRIED)
            .collect()
    }

    /// The column that names the scenarios, if the table is long.
    pub fn scenario_column(&mut self, options: &ReadOptions) -> Result<Option<(usize, Reason)>> {
        let columns = self.columns;
        let listed: HashSet<&str> = options.scenarios.iter().map(String::as_str).collect();
        let lists_columns = || {
            !listed.is_empty()
                && columns.has_header()
                && self.numeric().any(|at| listed.contains(columns.label(at)))
        };
        if options
            .format
            .map_or_else(lists_columns, |format| format == Format::Wide)
        {
            return Ok(None);
        }
        let named = self
            .texts()
            .chain(self.numeric())
            .filter(|&at| columns.is_named(at, Name::is_scenario));
        if let [named] = named.take(2).collect::<Vec<_>>()[..]
            && self.of_sort(Reason::may_be_cost).any(|at| at != named)
        {
            return Ok(Some((named, Reason::Header)));
        }
        let is_given = options.format == Some(Format::Long);
        let candidates = self.candidates();
        for &column in &candidates {
            let repeats = Repeats::count(columns, self.ends, column)?;
            if !repeats.is_near_grid() {
                continue;
            }
            if is_given || !repeats.is_direction() || columns.is_named(column, Name::is_occasion) {
                return Ok(Some((column, Reason::Repeats)));
            }
            if self.sorts[column] == Reason::Text {
                self.sorts[column] = Reason::Direction;
            }
        }
        if is_given {
            let others = self
                .texts()
                .chain(self.numeric())
                .filter(|&at| !columns.is_named(at, Name::is_cost));
            return match candidates
                .into_iter()
                .chain(others)
                .chain(self.of_sort(|sort| sort == Reason::Direction))
                .next()
            {
                Some(column) => Ok(Some((column, Reason::Flag))),
                None => refuse("a long table needs a scenario column"),
            };
        }
        if options.scenarios.is_empty() {
            self.check_not_numbered()?;
        }
        Ok(None)
    }

    /// Refuses two columns of numbers if the first has each of its values once for each pair.
    fn check_not_numbered(&self) -> Result<()> {
        let [first, _] = self.numeric().take(3).collect::<Vec<_>>()[..] else {
            return Ok(());
        };
        if !self
            .columns
            .first_rows()
            .all(|row| row.kind(first) == Kind::Number)
            || !self.may_repeat(first)
        {
            return Ok(());
        }
        let Repeats {
            rows,
            pairs,
            values,
            cells,
            ..
        } = Repeats::count(self.columns, self.ends, first)?;
        if pairs > 2 && values > 1 && rows == cells && cells == pairs.saturating_mul(values) {
            let column = self.columns.describe(first);
            return refuse(format!(
                "column {column} may hold costs or number the scenarios: give --format wide or long"
            ));
        }
        Ok(())
    }

    /// The costs of a long table whose scenarios this column names.
    pub fn cost_column(&self, scenario: usize) -> Result<usize> {
        let columns = self.columns;
        let is_named = |&at: &usize| columns.is_named(at, Name::is_cost);
        let mut others: Vec<usize> = self
            .of_sort(Reason::may_be_cost)
            .filter(|&at| at != scenario)
            .collect();
        if others.iter().any(|&at| self.sorts[at] == Reason::Numbers) {
            others.retain(|at| self.sorts[*at] == Reason::Numbers || is_named(at));
        }
        let named: Vec<usize> = others.iter().copied().filter(is_named).collect();
        let plainly = named
            .iter()
            .find(|&&at| columns.label(at).trim().eq_ignore_ascii_case("cost"));
        match (&others[..], &named[..], plainly) {
            (&[cost], ..) | (_, &[cost], _) | (.., Some(&cost)) => Ok(cost),
            ([], ..) => refuse("a long table needs a cost column"),
            _ => {
                refuse("a long table has one cost column: head it \"cost\", or give --format wide")
            }
        }
    }
}
