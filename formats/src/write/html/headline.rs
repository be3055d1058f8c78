//! The figures at the top of the report: the value, and what robustness gains and costs.

use maud::{Markup, html};
use owatree_core::Number;

use super::Report;

use crate::write::facts;
use crate::write::text::{percent, relative, rounded, shortened, spaced};

fn figure(number: &Number) -> Markup {
    let text = spaced(number);
    html! { strong.long[text.len() > 13] title=(number) { (text) } }
}

fn comparison(report: &Report<'_>, ours: &Number, theirs: &Number) -> Markup {
    let (class, word, distance) = if ours < theirs {
        ("better", "less", theirs - ours)
    } else {
        ("worse", "more", ours - theirs)
    };
    let amount = relative(ours, theirs).map_or(rounded(&distance, 5), |share| percent(share.abs()));
    html! {
        @if ours == theirs {
            p { "the same as the mean " (report.noun) "’s" }
        } @else {
            p {
                b class=(class) { (amount) " " (word) }
                " than the mean " (report.noun) "’s " (spaced(theirs))
            }
        }
    }
}

/// The mean tree heeds no budget, so it may be a tree that the user could not choose.
fn over_budgets(report: &Report<'_>) -> Markup {
    let mean_tree = report.mean_tree;
    let budgets = report.problem.budgets().iter();
    let broken = budgets.filter(|budget| budget.total(&mean_tree.edges) > budget.limit().into());
    let spent = Vec::from_iter(broken.map(|budget| facts::spending(budget, mean_tree)));
    html! {
        @if !spent.is_empty() {
            p.wide {
                "The mean " (report.noun) " is " b.worse { "over budget" }
                " (" (spent.join("; ")) "), and is shown only for comparison."
            }
        }
    }
}

pub(super) fn cards(report: &Report<'_>) -> Markup {
    let Report {
        problem,
        solution,
        tree,
        mean_tree,
        ..
    } = report;
    let scenario = report.ours.worst();
    let our_worst = &report.ours.outcomes[scenario];
    let their_worst = &report.theirs.outcomes[report.theirs.worst()];
    let our_average = report.ours.mean_of(&tree.costs);
    let their_average = report.theirs.mean_of(&mean_tree.costs);
    let is_expected = problem.probabilities().is_some();
    let weights = shortened(&problem.weights().to_string(), 16);
    html! {
        div #figures {
            div #value {
                h2 {
                    @if problem.is_regret() { "Weighted regret" } @else { "Value" }
                    span { (weights) }
                }
                (figure(&tree.objective))
                (comparison(report, &tree.objective, &mean_tree.objective))
            }
            div #worst {
                h2 {
                    @if problem.is_regret() { "Worst regret" } @else { "Worst scenario" }
                    span { (shortened(&problem.instance().scenarios()[scenario], 16)) }
                }
                (figure(our_worst))
                (comparison(report, our_worst, their_worst))
            }
            div #average {
                h2 { @if is_expected { "Expected cost" } @else { "Average cost" } }
                (figure(&our_average))
                (comparison(report, &our_average, &their_average))
            }
            div #gap {
                h2 { "Gap" }
                strong { (percent(solution.gap())) }
                p { "to the proved lower bound, " (spaced(&solution.lower_bound)) }
            }
            (over_budgets(report))
        }
    }
}
