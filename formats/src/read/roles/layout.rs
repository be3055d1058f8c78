//! Whether an edge table is wide or long, and the part that each column plays.

use std::collections::HashSet;

use super::columns::{Columns, describe};
use super::endpoints::find_ends;
use super::header::Heading;
use super::legend::{Legend, Reason, Role};
use super::long::Sorted;
use super::sorting::{sort, warn_of_doubts};
use crate::read::error::{Result, counted, quoted, refuse, some_of};
use crate::read::findings::Findings;
use crate::read::limits::check_size;
use crate::read::names::pick;
use crate::read::options::ReadOptions;
use crate::read::table::words::Name;
use crate::read::table::{Position, Sample, Stated, Table, unguarded};

pub struct Layout<'a> {
    pub table: Table<'a>,
    pub body: Position,
    pub legend: Legend,
    pub ends: [usize; 2],
    /// A column for each scenario, or the one cost column of a long table.
    pub costs: Vec<usize>,
    /// The column that names the scenario, in a long table.
    pub scenario: Option<usize>,
    pub width: usize,
    /// The cells that a row must have. Only notes may follow them.
    pub needed: usize,
    /// Whether the columns of costs were found by their cells, and not named by a flag or a format.
    pub is_guessed: bool,
    pub findings: Findings,
}

impl<'a> Layout<'a> {
    pub fn find(
        sample: &Sample<'a>,
        mut heading: Heading,
        stated: &Stated,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut findings = Findings::default();
        findings.warnings.extend(heading.doubt.take());
        let mut columns = Columns::new(sample, heading);
        check_is_edge_table(&columns, options)?;
        let (ends, ends_reason) = find_ends(&columns, stated.ends, options, &mut findings)?;
        let mut sorts = sort(&mut columns, ends)?;
        let mut sorted = Sorted {
            columns: &columns,
            ends,
            sorts: &mut sorts,
        };
        let scenario = if stated.cost.is_some() {
            None
        } else {
            sorted.scenario_column(options)?
        };
        let (costs, reason) = match (scenario, stated.cost) {
            (Some((scenario, _)), _) => (vec![sorted.cost_column(scenario)?], None),
            _ if !options.scenarios.is_empty() => (
                pick(&columns.labels(), &options.scenarios, "--scenarios")?,
                Some(Reason::Flag),
            ),
            (_, Some(cost)) => (vec![cost], Some(Reason::Format)),
            _ => {
                let own_ends = stated.ends.is_none().then_some(ends);
                warn_of_doubts(&columns, own_ends, &sorts, &mut findings);
                (wide_costs(&columns, ends, &sorts, options)?, None)
            }
        };
        if costs.iter().any(|column| ends.contains(column)) {
            return refuse("--scenarios names an endpoint column");
        }
        check_size(0, costs.len())?;

        let passed_over = if reason == Some(Reason::Flag) {
            Reason::NotListed
        } else {
            Reason::NotTheCost
        };
        let ignored = |sort: &Reason| {
            (
                Role::Ignored,
                if sort.may_be_cost() {
                    passed_over
                } else {
                    *sort
                },
            )
        };
        let mut roles: Vec<_> = sorts.iter().map(ignored).collect();
        let cost_role = if scenario.is_some() {
            Role::Cost
        } else {
            Role::Scenario
        };
        for &column in &costs {
            roles[column] = (cost_role, reason.unwrap_or(sorts[column]));
        }
        roles[ends[0]] = (Role::Source, ends_reason);
        roles[ends[1]] = (Role::Target, ends_reason);
        if let Some((column, reason)) = scenario {
            roles[column] = (Role::ScenarioName, reason);
            warn_of_other_costs(&columns, &sorts, &roles, &mut findings);
        }
        note_roles(&columns, ends, &roles, &mut findings);
        let is_needed = |&at: &usize| {
            roles[at].0 != Role::Ignored
                || (columns.tallies[at].is_all_numbers() && !columns.is_aside(at))
        };
        Ok(Self {
            table: sample.table,
            body: columns.heading.body,
            ends,
            costs,
            scenario: scenario.map(|(column, _)| column),
            width: roles.len(),
            needed: (0..roles.len()).rfind(is_needed).map_or(0, |last| last + 1),
            is_guessed: reason.is_none(),
            legend: Legend {
                header: columns.heading.names,
                roles,
            },
            findings,
        })
    }

    /// For rows of two endpoints and then costs, of which those at the `picked` places are read.
    pub fn bare(table: Table<'a>, body: Position, width: usize, picked: &[usize]) -> Self {
        let costs: Vec<_> = picked.iter().map(|at| at + 2).collect();
        let mut roles = vec![(Role::Ignored, Reason::NotListed); width];
        roles[0] = (Role::Source, Reason::Format);
        roles[1] = (Role::Target, Reason::Format);
        costs
            .iter()
            .for_each(|&column| roles[column] = (Role::Scenario, Reason::Format));
        Self {
            table,
            body,
            legend: Legend {
                header: None,
                roles,
            },
            ends: [0, 1],
            costs,
            scenario: None,
            width,
            needed: width,
            is_guessed: false,
            findings: Findings::default(),
        }
    }

    pub fn header(&self) -> Option<&[String]> {
        self.legend.header.as_deref()
    }

    pub fn describe(&self, column: usize) -> String {
        describe(self.legend.name(column), column)
    }

    /// A name as it was meant: a table that we wrote guards those that look like formulas.
    pub fn name<'t>(&self, text: &'t str) -> &'t str {
        let is_ours = |names: &[String]| names.iter().take(3).eq(["index", "source", "target"]);
        if text.starts_with('\'') && self.table.is_text() && self.header().is_some_and(is_ours) {
            unguarded(text)
        } else {
            text
        }
    }
}

fn check_is_edge_table(columns: &Columns, options: &ReadOptions) -> Result<()> {
    if columns.first_rows().next().is_none() {
        return match columns.sample.lines.get(columns.heading.first) {
            Some(line) => Err(line.row.error(
                "there are no edges: a row needs two endpoints and a cost; if it has them, give \
                 --delimiter",
            )),
            None => refuse("there are no edges"),
        };
    }
    if options.format.is_none() && has_labels_on_the_right(columns) {
        return refuse(
            "this is a matrix with its row labels on the right: move them to the first column",
        );
    }
    Ok(())
}

fn note_roles(
    columns: &Columns,
    ends: [usize; 2],
    roles: &[(Role, Reason)],
    findings: &mut Findings,
) {
    if !columns.has_header() {
        findings.note("found no header");
    }
    if ends != [0, 1] && roles[ends[0]].1 != Reason::Format {
        let [source, target] = ends.map(|end| columns.describe(end));
        findings.note(format!(
            "took the endpoints from columns {source} and {target}"
        ));
    }
    if let Some(column) = roles.iter().position(|role| role.1 == Reason::Repeats) {
        findings.note(format!(
            "took the scenarios from column {}",
            columns.describe(column)
        ));
    }
    if columns.heading.titles > 0 {
        findings.note(format!(
            "ignored {} above the data",
            counted(columns.heading.titles, "line")
        ));
    }
    let is_there =
        |&at: &usize| !columns.label(at).trim().is_empty() || !columns.tallies[at].is_empty();
    let ignored: Vec<_> = (0..roles.len())
        .filter(|&at| roles[at].0 == Role::Ignored)
        .filter(is_there)
        .collect();
    if !ignored.is_empty() {
        let plural = if ignored.len() > 1 { "s" } else { "" };
        findings.note(format!(
            "ignored column{plural} {}",
            some_of(ignored, |at| columns.describe(at))
        ));
    }
}

/// In a long table whose cost has no telling header, a column with units may be the real one.
fn warn_of_other_costs(
    columns: &Columns,
    sorts: &[Reason],
    roles: &[(Role, Reason)],
    findings: &mut Findings,
) {
    let is_named =
        (0..roles.len()).any(|at| roles[at].0 == Role::Cost && columns.is_named(at, Name::is_cost));
    let other =
        (0..roles.len()).find(|&at| roles[at].0 == Role::Ignored && sorts[at].may_be_cost());
    if let Some(other) = other.filter(|_| !is_named) {
        let other = columns.describe(other);
        findings.warn(format!(
            "ignored column {other}, which may hold costs: head the right column \"cost\""
        ));
    }
}

/// Whether the last column names each of the other columns once, as far as the sample goes.
fn has_labels_on_the_right(columns: &Columns) -> bool {
    // A sheet leaves out a blank header over the labels.
    let last = columns.width().saturating_sub(1);
    let Some(others) = columns
        .heading
        .names
        .as_ref()
        .and_then(|names| names.get(..last))
    else {
        return false;
    };
    if others.is_empty() || !columns.tallies[last].is_text() || columns.tallies[0].is_text() {
        return false;
    }
    let labels: HashSet<&str> = columns.first_rows().map(|row| row.text(last)).collect();
    let is_each = labels.len() == columns.first_rows().count()
        && (labels.len() == others.len() || !columns.sample.complete);
    is_each
        && labels
            .iter()
            .all(|label| others.iter().any(|other| other == label))
}

fn wide_costs(
    columns: &Columns,
    ends: [usize; 2],
    sorts: &[Reason],
    options: &ReadOptions,
) -> Result<Vec<usize>> {
    let costs: Vec<usize> = (0..sorts.len())
        .filter(|&at| sorts[at].may_be_cost())
        .collect();
    let Some(&first) = costs.first() else {
        let lists =
            (0..sorts.len()).find(|&at| sorts[at] == Reason::Text && columns.holds_lists(at));
        if let Some(column) = lists {
            return refuse(format!(
                "no column holds costs: column {} holds lists, which a graph file may have under \
                 the name \"costs\"",
                columns.describe(column)
            ));
        }
        let text = (0..sorts.len())
            .find(|&at| sorts[at] == Reason::Text && !columns.is_named(at, Name::is_scenario));
        let Some((column, row)) = text.zip(columns.first_rows().next()) else {
            return refuse("no column holds costs; if one does, name it with --scenarios");
        };
        let cause = format!(
            "no column holds costs: {} is not a number",
            quoted(row.text(column))
        );
        return Err(row.error(cause).in_column(columns.describe(column)));
    };
    if columns.has_header() {
        return Ok(costs);
    }
    if options.source.is_none() && first < ends[0].min(ends[1]) {
        let column = first + 1;
        return refuse(format!(
            "column {column} has no header and may be an index or a cost: list the cost columns \
             with --scenarios"
        ));
    }
    let rows = columns.first_rows().count();
    if options.format.is_none() && columns.sample.complete && rows == columns.width() {
        let names: HashSet<&str> = columns
            .first_rows()
            .flat_map(|row| ends.map(|end| row.text(end)))
            .collect();
        if names.len() > rows + 1 && columns.tallies.iter().all(|tally| tally.words == 0) {
            return refuse(
                "this square of numbers may be a matrix or a disconnected graph: give --format \
                 matrix or wide",
            );
        }
    }
    Ok(costs)
}
