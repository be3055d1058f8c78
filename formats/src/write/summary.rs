//! Results as text for a planner to read.

use std::io::{self, Write};

use owatree_core::{Instance, Problem, Solution, Tree};

use super::distribution::{Distribution, LISTED_SCENARIOS};
use super::facts::{self, Fact, Verdict};
use super::tables;
use super::text::{counted, grouped, percent, readable, terminal_safe};
use super::{buffered, edges};

/// A list of edges or trees is given whole up to this length, and otherwise by its first
/// `FIRST_ROWS`.
const WHOLE_LIST: usize = 25;
const FIRST_ROWS: usize = 10;

/// An enumeration is aligned this many trees at a time, so that it needs no more memory as it goes
/// on.
const PAGE: usize = 1000;

/// Writes the status, the value, the gap, each scenario's total beside its own optimum, and the
/// first edges. Of more than 50 scenarios it gives the distribution and the worst ten.
///
/// Each scenario that is shown takes one Kruskal, unless [`Problem::scenario_optima`] was called.
pub fn summary(problem: &Problem, solution: &Solution, out: impl Write) -> io::Result<()> {
    buffered(out, |out| {
        let instance = problem.instance();
        let tree = &solution.tree;
        let outcome = vec![
            ("Status", facts::status_in(problem.instance(), solution)),
            ("Value", readable(&tree.objective)),
            (
                "Gap",
                format!(
                    "{} (lower bound {})",
                    percent(solution.gap()),
                    readable(&solution.lower_bound)
                ),
            ),
        ];
        remark_lines(out, "Warning", problem.instance().warnings())?;
        fact_lines(
            out,
            &[
                outcome,
                facts::question(problem, tree),
                facts::method(solution),
            ]
            .concat(),
        )?;
        remark_lines(out, "Input", problem.instance().notes())?;
        scenarios(out, problem, tree, None)?;
        first_edges(out, instance, tree)?;
        if problem.alternatives().is_some() {
            let trees = &solution.alternatives;
            let shown = rows_shown(solution.alternatives.len());
            write!(
                out,
                "\n{}:\n{}",
                facts::alternatives(problem, solution),
                tables::of_alternatives(instance, solution, shown)
            )?;
            remainder(out, trees.len() - shown)?;
        }
        Ok(())
    })
}

/// Writes a given `tree`'s value and totals, and how far it is from the optimum that `solution`
/// proves or bounds.
pub fn evaluation_summary(
    problem: &Problem,
    tree: &Tree,
    solution: &Solution,
    out: impl Write,
) -> io::Result<()> {
    buffered(out, |out| {
        let verdict = Verdict::new(tree, solution);
        let noun = facts::noun(problem.instance(), tree);
        let outcome = vec![
            (
                "Status",
                format!(
                    "a spanning {noun} of {}{}",
                    counted(tree.edges.len(), "edge", "edges"),
                    facts::rounding_caveat(solution)
                ),
            ),
            ("Value", readable(&tree.objective)),
        ];
        remark_lines(out, "Warning", problem.instance().warnings())?;
        fact_lines(
            out,
            &[
                outcome,
                verdict.facts(problem),
                facts::question(problem, tree),
                facts::method(solution),
            ]
            .concat(),
        )?;
        remark_lines(out, "Input", problem.instance().notes())?;
        let title = if verdict.optimum.is_some() {
            format!("Optimal {noun}")
        } else {
            "Best found".to_owned()
        };
        scenarios(
            out,
            problem,
            tree,
            (solution.tree.objective < tree.objective).then_some((&title, &solution.tree)),
        )
    })
}

/// Writes the edges of the first tree, then a line for each tree. Their objective is taken to be
/// their mean cost.
pub fn enumeration_summary(
    instance: &Instance,
    trees: impl IntoIterator<Item = Tree>,
    out: impl Write,
) -> io::Result<()> {
    buffered(out, |out| {
        let mut trees = trees.into_iter().zip(1..).peekable();
        let Some((first, _)) = trees.peek().cloned() else {
            return Ok(());
        };
        remark_lines(out, "Warning", instance.warnings())?;
        write!(out, "The first is the cheapest on average.")?;
        first_edges(out, instance, &first)?;
        while trees.peek().is_some() {
            let page = tables::of_ranking(instance, "Mean cost", &first, trees.by_ref().take(PAGE));
            write!(out, "\n{page}")?;
        }
        Ok(())
    })
}

fn fact_lines(out: &mut impl Write, facts: &[Fact]) -> io::Result<()> {
    facts
        .iter()
        .try_for_each(|(label, text)| writeln!(out, "{label:<10} {text}"))
}

/// A line for each sentence, with the label on the first.
pub(super) fn remark_lines(
    out: &mut impl Write,
    label: &str,
    sentences: &[String],
) -> io::Result<()> {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    labels
        .zip(sentences)
        .try_for_each(|(label, text)| writeln!(out, "{label:<10} {}", terminal_safe(text)))
}

fn scenarios(
    out: &mut impl Write,
    problem: &Problem,
    tree: &Tree,
    other: Option<(&str, &Tree)>,
) -> io::Result<()> {
    let count = tree.costs.len();
    let mut shown = Vec::from_iter(0..count);
    if count > LISTED_SCENARIOS {
        let ours = Distribution::new(problem, tree);
        let theirs = other.map(|(title, other)| (title, Distribution::new(problem, other)));
        let title = format!("This {}", facts::noun(problem.instance(), tree));
        let mut rows = vec![(&*title, &ours)];
        rows.extend(theirs.iter().map(|(title, theirs)| (*title, theirs)));
        let corner = format!(
            "{} {}s",
            grouped(count as u64),
            facts::outcome_noun(problem)
        );
        write!(out, "\n{}", tables::of_distributions(&corner, &rows))?;
        writeln!(out, "{}", facts::tail(problem, &ours.tail()))?;
        shown = ours.worst_first().take(FIRST_ROWS).collect();
        write!(
            out,
            "\nThe worst {FIRST_ROWS} of {} scenarios:",
            grouped(count as u64)
        )?;
    }
    write!(
        out,
        "\n{}",
        tables::of_scenarios(problem, tree, other, &shown)
    )
}

fn first_edges(out: &mut impl Write, instance: &Instance, tree: &Tree) -> io::Result<()> {
    let count = tree.edges.len();
    let shown = rows_shown(tree.edges.len());
    let table = tables::of_edges(instance, edges(instance, &tree.edges[..shown]));
    write!(out, "\n{}:\n{table}", counted(count, "edge", "edges"))?;
    remainder(out, count - shown)
}

pub(super) fn rows_shown(count: usize) -> usize {
    if count <= WHOLE_LIST {
        count
    } else {
        FIRST_ROWS
    }
}

pub(super) fn remainder(out: &mut impl Write, hidden: usize) -> io::Result<()> {
    if hidden == 0 {
        Ok(())
    } else {
        writeln!(
            out,
            "and {} more; the JSON result has them all",
            grouped(hidden as u64)
        )
    }
}
