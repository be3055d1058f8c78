//! The report: one HTML file with no script, which needs no network. `maud` escapes all text that
//! goes into it.

mod drawing;
mod explanation;
mod geometry;
mod headline;
mod histogram;
mod history;
mod labels;
mod layout;
mod lists;
mod map;
mod remarks;
mod scenarios;
mod stress;

use std::io::{self, Write};
use std::thread;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use owatree_core::{Problem, Solution, Tree};

use self::drawing::Sketch;
use super::distribution::{Distribution, LISTED_SCENARIOS};
use super::explanation::Prices;
use super::text::{counted, readable};
use super::{facts, usable};

/// Should a name ever get past the escaping, the browser still runs nothing and fetches nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// The width and height of a chart that takes half of the page.
const CHART_SIZE: [f64; 2] = [520.0, 290.0];

/// From this many edges on, the layout gets a thread of its own, as it comes after the time limit.
const MANY_EDGES: usize = 50_000;

/// What the parts of the page are drawn from.
struct Report<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    tree: &'a Tree,
    mean_tree: &'a Tree,
    /// How those two trees fare over the scenarios.
    ours: Distribution<'a>,
    theirs: Distribution<'a>,
    /// `tree` or `forest`.
    noun: &'static str,
    /// A map needs none.
    sketch: Option<Sketch>,
    /// Only an explanation has them.
    prices: Option<Prices<'a>>,
}

impl Report<'_> {
    /// Whether the scenarios are few enough to be shown one by one.
    fn lists_scenarios(&self) -> bool {
        self.tree.costs.len() <= LISTED_SCENARIOS
    }
}

/// Writes the report: the tree, each scenario's totals, the course of the search, and the edges.
///
/// The tree is drawn on its map, or else at `coordinates` if there is one for each vertex, in
/// order, with y pointing up. The page is a whole document: to embed it in another, put it in the
/// `srcdoc` of an `iframe`.
pub fn html(
    problem: &Problem,
    solution: &Solution,
    coordinates: Option<&[[f64; 2]]>,
    out: impl Write,
) -> io::Result<()> {
    write(problem, solution, None, coordinates, out)
}

pub(super) fn write(
    problem: &Problem,
    solution: &Solution,
    prices: Option<Prices<'_>>,
    coordinates: Option<&[[f64; 2]]>,
    mut out: impl Write,
) -> io::Result<()> {
    let instance = problem.instance();
    let tree = &solution.tree;
    let noun = facts::noun(instance, tree);
    let coordinates = usable(coordinates, instance);
    let is_large = instance.edge_count() >= MANY_EDGES;
    let sketch = || {
        let is_graph = instance.geography().is_none();
        is_graph.then(|| Sketch::new(instance, tree, coordinates))
    };
    let edge_list = || lists::edge_list(instance, tree);
    let others = || (edge_list(), problem.mean_tree());
    let (sketch, (edge_list, mean_tree)) = both(is_large, sketch, others);
    let mean_tree = &mean_tree;
    let report = Report {
        problem,
        solution,
        tree,
        mean_tree,
        ours: Distribution::new(problem, tree),
        theirs: Distribution::new(problem, mean_tree),
        noun,
        sketch,
        prices,
    };
    out.write_all(page(&report, &edge_list).0.as_bytes())?;
    out.flush()
}

/// The results of two pieces of work, done at once if they are long and the system has a thread.
fn both<A: Send, B>(
    are_long: bool,
    first: impl Fn() -> A + Sync,
    second: impl FnOnce() -> B,
) -> (A, B) {
    thread::scope(|scope| {
        let helper = are_long.then(|| thread::Builder::new().spawn_scoped(scope, &first));
        let second = second();
        let helped = helper.and_then(|helper| helper.ok()?.join().ok());
        (helped.unwrap_or_else(&first), second)
    })
}

fn page(report: &Report<'_>, edge_list: &Markup) -> Markup {
    let instance = report.problem.instance();
    let solution = report.solution;
    let map = instance.geography();
    let is_small = map.is_none() && drawing::is_small(instance);
    let sketch = |is_due: bool| report.sketch.as_ref().filter(|_| is_due);
    let value = readable(&report.tree.objective);
    let explanation = report.prices.as_ref().map(explanation::sections);
    let explanation = explanation.unwrap_or_default();
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "Robust spanning " (report.noun) ", value " (value) }
                style { (PreEscaped(include_str!("style.css"))) }
                @if map.is_some() { style { (PreEscaped(include_str!("map/style.css"))) } }
                @if report.prices.is_some() { style { (PreEscaped(explanation::STYLE)) } }
            }
            body {
                header {
                    div {
                        h1 { "Robust spanning " (report.noun) }
                        p {
                            (counted(report.tree.edges.len(), "edge", "edges")) " chosen from "
                            (counted(instance.edge_count(), "candidate", "candidates")) " between "
                            (counted(instance.vertex_count(), "vertex", "vertices")) ", for "
                            (counted(instance.scenarios().len(), "scenario", "scenarios"))
                        }
                    }
                    p #status class=(solution.status) { (facts::status_in(instance, solution)) }
                }
                (remarks::warnings(instance))
                (headline::cards(report))
                main {
                    @if let Some(map) = map { (map::section(report, map)) }
                    @if let Some(sketch) = sketch(is_small) { (drawing::section(report, sketch)) }
                    @if report.lists_scenarios() {
                        (scenarios::section(report))
                    } @else {
                        (histogram::section(report))
                    }
                    @if is_small { (explanation) }
                    (history::section(report))
                    @if let Some(sketch) = sketch(!is_small) { (drawing::section(report, sketch)) }
                    @if !is_small { (explanation) }
                    (lists::method(report, !is_small))
                    (lists::totals(report))
                    (lists::alternatives(report))
                    (edge_list)
                    (remarks::notes(instance))
                }
                footer { "Made with owatree " (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
}

/// The key to a chart: a swatch's class and its meaning.
fn legend<'a>(entries: impl IntoIterator<Item = (&'a str, String)>) -> Markup {
    html! { ul.legend { @for (class, meaning) in entries { li { i class=(class) {} (meaning) } } } }
}
