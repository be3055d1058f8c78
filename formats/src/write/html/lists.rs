//! The parts of the report that are text and tables.

use maud::{Markup, html};
use owatree_core::{Instance, Tree};

use super::Report;
use crate::write::text::{counted, grouped};
use crate::write::text_table::TextTable;
use crate::write::{edges, facts, tables};

/// A browser takes seconds to lay out a table of many thousand rows. Those past this many are
/// folded away as text.
const TABLE_ROWS: usize = 1000;
const FOLDED_ROWS: usize = 10_000;
/// A tree of up to this many edges is listed whole. Half a million rows would take a second.
const MOST_EDGES: usize = 100_000;
/// Of a larger tree the list is only a sample, so it is kept short.
const FIRST_EDGES: usize = 25_000;
/// Of many scenarios, this many of the worst are named.
const WORST_ROWS: usize = 25;

pub(super) fn table(table: &TextTable) -> Markup {
    html! {
        div.scroll tabindex="0" {
            table {
                thead {
                    tr {
                        @for column in &table.columns { th.n[column.is_numeric] { (column.title) } }
                    }
                }
                tbody {
                    @for row in &table.rows {
                        tr {
                            @for (cell, column) in row.iter().zip(&table.columns) {
                                td.n[column.is_numeric] { (cell) }
                            }
                        }
                    }
                }
            }
        }
    }
}

pub(super) fn method(report: &Report<'_>, is_wide: bool) -> Markup {
    let status = vec![(
        "Status",
        facts::status_in(report.problem.instance(), report.solution),
    )];
    let facts = [
        facts::question(report.problem, report.tree),
        facts::method(report.solution),
        status,
    ]
    .concat();
    html! {
        section #method .wide[is_wide] {
            h2 { "What was asked" }
            p {
                "A " (report.noun) "’s "
                @if report.problem.is_regret() { "regrets" } @else { "totals" }
                " are ranked from the worst scenario to the best. Its value is their average with "
                "a weight for each rank, and lower is better."
            }
            dl { @for (label, text) in facts { dt { (label) } dd { (text) } } }
        }
    }
}

pub(super) fn totals(report: &Report<'_>) -> Markup {
    let title = format!("Mean {}", report.noun);
    let other = Some((&*title, report.mean_tree));
    let count = report.tree.costs.len();
    let shown: Vec<usize> = if report.lists_scenarios() {
        (0..count).collect()
    } else {
        report.ours.worst_first().take(WORST_ROWS).collect()
    };
    let this = format!("This {}", report.noun);
    let trees = [(&*this, &report.ours), (&*title, &report.theirs)];
    let corner = format!(
        "{} {}s",
        grouped(count as u64),
        facts::outcome_noun(report.problem)
    );
    html! {
        section #totals .wide {
            h2 { "Scenarios" }
            @if !report.lists_scenarios() { (table(&tables::of_distributions(&corner, &trees))) }
            p {
                @if !report.lists_scenarios() {
                    "These are the worst " (WORST_ROWS) "; the JSON result has them all. "
                }
                @if tables::has_optima(report.problem, shown.len()) {
                    "Regret is how much more than the scenario’s own optimum a " (report.noun)
                    " costs."
                }
            }
            (table(&tables::of_scenarios(report.problem, report.tree, other, &shown)))
        }
    }
}

pub(super) fn alternatives(report: &Report<'_>) -> Markup {
    let instance = report.problem.instance();
    let count = report.solution.alternatives.len();
    html! {
        @if count > 0 {
            section #alternatives .wide {
                h2 { "Alternatives" }
                p {
                    (facts::alternatives(report.problem, report.solution)) "."
                    @if count > TABLE_ROWS {
                        " These are the first " (grouped(TABLE_ROWS as u64)) "."
                    }
                }
                (table(&tables::of_alternatives(instance, report.solution, TABLE_ROWS)))
            }
        }
    }
}

pub(super) fn edge_list(instance: &Instance, tree: &Tree) -> Markup {
    let all = &tree.edges;
    let listed = match all.len() {
        ..=MOST_EDGES => &all[..],
        _ => &all[..FIRST_EDGES],
    };
    let (first, rest) = listed.split_at(listed.len().min(TABLE_ROWS));
    let starts = (TABLE_ROWS as u64..).step_by(FOLDED_ROWS);
    html! {
        section #edges .wide {
            h2 { "Edges" }
            p {
                (counted(all.len(), "edge", "edges"))
                " with the costs in the input. The index is the place there, from 0."
                @if listed.len() < all.len() {
                    " These are the first " (grouped(FIRST_EDGES as u64))
                    "; the JSON and CSV results have them all."
                }
            }
            (table(&tables::of_edges(instance, edges(instance, first))))
            @for (ids, before) in rest.chunks(FOLDED_ROWS).zip(starts) {
                @let last = before + ids.len() as u64;
                details {
                    summary { "Edges " (grouped(before + 1)) " to " (grouped(last)) }
                    pre.scroll { (tables::of_edges(instance, edges(instance, ids))) }
                }
            }
        }
    }
}
