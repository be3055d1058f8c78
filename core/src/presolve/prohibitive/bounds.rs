//! Two proofs that no wanted tree holds an edge. Both hold under any weights, as a value never
//! falls when a total rises, and rises by d when every total does.

use std::ops::Range;

use super::Wanted;
use super::cheap_edges::CheapEdges;
use crate::graph::kruskal;
use crate::numbers::count;
use crate::presolve::free_costs::FreeCosts;
use crate::{Cost, Number, parallel};

/// What Kruskal's algorithm takes for each edge with a decimal cost, in nanoseconds.
const KRUSKAL_WORK: usize = 50;

/// The `suspects` that cost too much in every scenario.
///
/// Let the edges that never exceed t, the `threshold`, hold the K `wanted` trees, and let c be the
/// `least` cost of all. Together with an optimal tree they hold K trees within K − 1 exchanges of
/// it, each worth at most the optimum plus (K − 1)(t − c). An edge that always costs h or more can
/// be exchanged for one of them, so a tree that holds it is worth at least the optimum plus h − t.
/// An exchange may break a budget, so then this proves nothing.
pub(super) fn dear_in_every_scenario(
    costs: FreeCosts<'_>,
    suspects: &[usize],
    least: Cost,
    threshold: Cost,
    wanted: Wanted<'_>,
) -> Vec<usize> {
    if !wanted.budgets.is_empty() {
        return Vec::new();
    }
    let threshold = Number::from(threshold);
    let exchanges = count((wanted.count - 1).min(costs.tree_size()));
    let limit = &threshold + &(&exchanges * &(&threshold - &least.into()));
    let is_dear = |&edge: &usize| {
        costs
            .row(edge)
            .min()
            .is_some_and(|cost| Number::from(cost) > limit)
    };
    suspects.iter().copied().filter(is_dear).collect()
}

/// What is known of the totals in one scenario.
struct Totals {
    /// The least total of any tree, and the largest cost in that tree.
    least: Number,
    bottleneck: Cost,
    /// No tree of cheap edges has a larger total.
    most_of_cheap: Number,
}

impl Totals {
    fn new(costs: FreeCosts<'_>, cheap: &CheapEdges, scenario: usize) -> Self {
        let graph = costs.graph;
        let cost = |&edge: &usize| costs.get(edge, scenario);
        let offset = &costs.offsets[scenario];
        let tree = kruskal(graph.vertex_count, &graph.ends, |edge| cost(&edge));
        let mut rising: Vec<Cost> = cheap.edges.iter().map(cost).collect();
        let spare = rising.len() - tree.len();
        rising.select_nth_unstable(spare);
        Self {
            least: offset + &tree.iter().map(cost).sum(),
            bottleneck: cost(tree.last().expect("there is an edge")),
            most_of_cheap: offset + &rising[spare..].iter().copied().sum(),
        }
    }

    /// No tree that holds an edge of this cost has a smaller total. The least such tree is the
    /// minimum one, with that edge in place of one that costs at most the bottleneck.
    fn least_with(&self, cost: Cost) -> Number {
        if cost <= self.bottleneck {
            return self.least.clone();
        }
        &self.least + &(&Number::from(cost) - &self.bottleneck.into())
    }
}

/// The `suspects` such that even the least totals that each scenario allows with them are worth
/// more than any tree of cheap edges.
pub(super) fn only_in_dear_trees(
    costs: FreeCosts<'_>,
    suspects: &[usize],
    cheap: &CheapEdges,
) -> Vec<usize> {
    if suspects.is_empty() {
        return Vec::new();
    }
    let totals_of = |scenarios: Range<usize>| {
        Vec::from_iter(scenarios.map(|scenario| Totals::new(costs, cheap, scenario)))
    };
    let work = costs.edge_count() * KRUSKAL_WORK;
    let totals: Vec<Totals> = parallel::map_ranges(costs.scenarios.len(), work, totals_of)
        .into_iter()
        .flatten()
        .collect();
    let value = |outcomes: Vec<Number>| costs.criterion.evaluate(&outcomes).value;
    let limit = value(
        totals
            .iter()
            .map(|totals| totals.most_of_cheap.clone())
            .collect(),
    );
    let is_useless = |&edge: &usize| {
        let least = totals
            .iter()
            .zip(costs.row(edge))
            .map(|(totals, cost)| totals.least_with(cost));
        value(least.collect()) > limit
    };
    suspects.iter().copied().filter(is_useless).collect()
}
