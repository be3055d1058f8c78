//! `owatree verify`

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{ArgGroup, Args};
use owatree::lp_check::verify::{IntegerPoint, RelaxedPoint, Report, Row};
use owatree::write::shared::{TextTable, grouped, significant};
use owatree::{Nodes, Number, Verification};
use serde_json::{Value, json};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::progress::StatusLine;
use crate::command::{flags, input, terminal};

const FILE_ONLY: [&str; 2] = ["minima", "random"];

#[derive(Args)]
#[command(
    group = ArgGroup::new("origin").args(["files", "minima", "random"]).required(true),
    args = flags::only(&["weights", "threads"]),
    args = flags::graph_and(&["regret"]).into_iter().map(|arg| arg.conflicts_with_all(FILE_ONLY)),
)]
pub struct Verify {
    /// Check nodes of the paper's search on this network. - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The most nodes to take from the search
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = positive())]
    #[arg(conflicts_with_all = FILE_ONLY)]
    nodes: usize,
    /// Check the node with these least totals, one a scenario, and show each permutation's program
    #[arg(
        long,
        value_name = "TOTALS",
        value_delimiter = ',',
        allow_hyphen_values = true,
        requires = "mean"
    )]
    minima: Vec<i64>,
    /// The least mean of that node's totals
    #[arg(long, allow_negative_numbers = true, conflicts_with_all = ["files", "random"])]
    mean: Option<Number>,
    /// Check this many random nodes, with random weights unless --weights is given
    #[arg(long, value_name = "N", value_parser = positive())]
    random: Option<usize>,
    /// The number of scenarios of the random nodes, as in 6 or 2-5 [default: 2-5]
    #[arg(short = 'q', long, value_name = "Q", value_parser = range)]
    #[arg(conflicts_with_all = ["files", "minima"])]
    scenario_count: Option<RangeInclusive<usize>>,
    /// The seed of the random nodes
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print one JSON object instead of the table
    #[arg(long)]
    json: bool,
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

fn range(text: &str) -> Result<RangeInclusive<usize>, std::num::ParseIntError> {
    let (fewest, most) = text.split_once('-').unwrap_or((text, text));
    Ok(fewest.parse()?..=most.parse()?)
}

impl Verify {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let nodes = match (&self.mean, self.random) {
            (Some(mean), _) => Nodes::One {
                minima: &self.minima,
                mean,
            },
            (_, Some(count)) => Nodes::Random {
                count,
                scenarios: self.scenario_count,
                seed: self.seed,
            },
            _ => Nodes::Search {
                problem: input::load(&self.files, context)?.problem,
                count: self.nodes,
            },
        };
        if !cfg!(feature = "highs") {
            terminal::note("this build lacks HiGHS (--features highs), so the solver is microlp");
        }
        context.signals.defer();
        let status = StatusLine::new(context.start);
        let found = owatree::verify(nodes, &context.options, |so_far| {
            status.begin(&counts(so_far))
        })?;
        drop(status);
        let printed = terminal::print(|out| {
            if self.json {
                writeln!(out, "{}", json(&found))
            } else {
                text(&found, out)
            }
        });
        verdict(&found).and(printed)
    }
}

fn verdict(found: &Verification) -> Result<(), Failure> {
    found.mismatches.first().map_or(Ok(()), |first| {
        Err(Failure::Error(format!("THE CHECK FAILED at {first}")))
    })
}

fn counts(found: &Verification) -> String {
    format!(
        "nodes {}, programs {}, relaxations {}, mismatches {}",
        grouped(found.nodes as u64),
        grouped(found.programs as u64),
        grouped(found.relaxations as u64),
        grouped(found.mismatches.len() as u64),
    )
}

fn tuple(items: impl IntoIterator<Item = impl Display>) -> String {
    format!(
        "({})",
        items
            .into_iter()
            .map(|item| item.to_string())
            .collect::<Vec<_>>()
            .join(",")
    )
}

fn cells(
    name: String,
    integer: Option<&IntegerPoint>,
    relaxed: Option<&RelaxedPoint>,
) -> Vec<String> {
    let shown = |number: &f64| significant(*number, 10);
    let failed = || ["failed".to_owned(), "-".to_owned()];
    let integer = integer.map_or_else(failed, |point| {
        [tuple(&point.vector), shown(&point.value.to_f64())]
    });
    let relaxed = relaxed.map_or_else(failed, |point| {
        [tuple(point.vector.iter().map(shown)), shown(&point.value)]
    });
    [name].into_iter().chain(integer).chain(relaxed).collect()
}

/// Scenarios are numbered from 1, as in the paper.
fn permutation(row: &Row) -> Vec<usize> {
    row.permutation
        .iter()
        .map(|scenario| scenario + 1)
        .collect()
}

fn table(report: &Report) -> TextTable {
    let mut table = TextTable::markdown(
        [
            "permutation",
            "integer optimum",
            "value",
            "relaxed optimum",
            "value",
        ],
        1,
    );
    for row in &report.rows {
        let name = tuple(permutation(row)) + if row.is_star { " = π*" } else { "" };
        table.push(cells(
            name,
            row.integer.as_ref().ok(),
            row.relaxed.as_ref().ok(),
        ));
    }
    table.push(cells(
        "least of all".into(),
        report.integer.as_ref(),
        report.relaxed.as_ref(),
    ));
    let integer = &report.integer_closed_form;
    let relaxed = &report.relaxed_closed_form;
    table.push(cells(
        "closed form".into(),
        integer.as_ref().ok(),
        relaxed.as_ref().ok(),
    ));
    table
}

fn text(found: &Verification, out: &mut impl Write) -> io::Result<()> {
    if let Some((node, report)) = &found.only {
        writeln!(out, "Node with {node}\n\n{}", table(report))?;
    }
    found
        .mismatches
        .iter()
        .try_for_each(|mismatch| writeln!(out, "MISMATCH at {mismatch}"))?;
    writeln!(out, "Solver {}: {}", found.solver, counts(found))
}

fn points(
    integer: Option<&IntegerPoint>,
    relaxed: Option<&RelaxedPoint>,
    mut object: Value,
) -> Value {
    object["vector"] = json!(integer.map(|point| &point.vector));
    object["bound"] = json!(integer.map(|point| point.value.to_f64()));
    object["relaxed_vector"] = json!(relaxed.map(|point| &point.vector));
    object["relaxed_bound"] = json!(relaxed.map(|point| point.value));
    object
}

fn json(found: &Verification) -> Value {
    let Verification {
        solver,
        nodes,
        programs,
        relaxations,
        mismatches,
        only,
        ..
    } = found;
    let mut object = json!({
        "format_version": 1, "solver": solver, "nodes": nodes, "programs": programs,
        "relaxations": relaxations, "mismatches": mismatches.len(), "messages": mismatches,
    });
    let Some((_, report)) = only else {
        return object;
    };
    let row = |row: &Row| {
        let name = json!({"permutation": permutation(row), "star": row.is_star});
        points(row.integer.as_ref().ok(), row.relaxed.as_ref().ok(), name)
    };
    object["rows"] = report.rows.iter().map(row).collect();
    points(report.integer.as_ref(), report.relaxed.as_ref(), object)
}

#[test]
fn a_mismatch_is_shown_and_fails_the_command() {
    let mut found = Verification::default();
    assert!(verdict(&found).is_ok());
    found.mismatches.push("a node: Algorithm 1 gives 9".into());
    let mut shown = Vec::new();
    text(&found, &mut shown).unwrap();
    assert!(shown.starts_with(b"MISMATCH at a node") && json(&found)["mismatches"] == 1);
    assert!(matches!(verdict(&found), Err(Failure::Error(_))));
}
