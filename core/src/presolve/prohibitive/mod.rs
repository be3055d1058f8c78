//! Costs so large or so long that they would erase the others when scaled.
//!
//! An edge with such a cost is set aside if every tree holds it ([`bridges`]), and dropped if no
//! wanted tree does. That is proved against the cheapest edges that hold as many trees as are
//! wanted ([`cheap_edges`]): by a [`ceiling`] on any one cost, or else by [`bounds`] on the trees
//! that hold the edge.

mod bounds;
mod bridges;
mod ceiling;
mod cheap_edges;

use ceiling::Ceiling;
use cheap_edges::CheapEdges;

use super::free_costs::FreeCosts;
use super::survey::{Digits, Survey};
use crate::graph::kruskal;
use crate::model::BudgetRow;

/// A cost with this many more digits before the point than an ordinary one is still ordinary.
const OUTSIZE_DIGITS: i16 = 3;
/// So is one with this many more after the point.
const OVERLONG_DIGITS: i16 = 6;
/// On more costs than this, a larger unit is not worth a Kruskal for each scenario.
const FEW_COSTS: usize = 1 << 20;

/// The trees that a search is to find: the best `count` of those within the `budgets`.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub(super) count: usize,
    pub(super) budgets: &'a [BudgetRow],
}

pub(super) enum Finding {
    /// Every tree holds these edges.
    Bridges(Vec<usize>),
    /// No wanted tree holds these edges, which are in rising order.
    Useless(Vec<usize>),
    /// Some costs can be cut down to this.
    Ceiling(Ceiling),
    Nothing,
}

/// The value that a quarter of `values` are below.
fn lower_quartile(values: impl Iterator<Item = i16>) -> Option<i16> {
    let mut values: Vec<i16> = values.collect();
    let at = values.len() / 4;
    (at < values.len()).then(|| *values.select_nth_unstable(at).1)
}

/// The digits that an edge may have before it is outsize or overlong.
struct Ordinary {
    magnitude: i16,
    last_place: i16,
}

impl Ordinary {
    /// Goes by the smaller and shorter costs of a cheap tree, so that no number of dear edges can
    /// pass for ordinary.
    fn new(survey: &Survey, tree: &[usize]) -> Self {
        let is_not_zero = |digits: &&Digits| digits.magnitude > i16::MIN;
        let of_tree = || {
            tree.iter()
                .map(|&edge| &survey.digits[edge])
                .filter(is_not_zero)
        };
        let of_all = survey.digits.iter().filter(is_not_zero);
        let magnitudes = [
            lower_quartile(of_tree().map(|digits| digits.magnitude)),
            lower_quartile(of_all.map(|digits| digits.magnitude)),
        ];
        let places = lower_quartile(of_tree().map(|digits| -digits.last_place));
        Self {
            magnitude: magnitudes.into_iter().flatten().min().unwrap_or(0) + OUTSIZE_DIGITS,
            last_place: -places.unwrap_or(0) - OVERLONG_DIGITS,
        }
    }
}

/// Those of the `suspects` that are proved to be in no wanted tree. Both lists are in rising order.
pub(super) fn useless_among(
    costs: FreeCosts<'_>,
    survey: &Survey,
    wanted: Wanted<'_>,
    mut suspects: Vec<usize>,
) -> Vec<usize> {
    let graph = costs.graph;
    let tree = kruskal(graph.vertex_count, &graph.ends, |edge| survey.worst[edge]);
    let Some(cheap) = CheapEdges::new(graph, survey, tree, wanted) else {
        return Vec::new();
    };
    // An edge that is as cheap as those is hardly worth a proof.
    suspects.retain(|&edge| survey.worst[edge] > cheap.threshold);
    let least = survey.least.expect("there is an edge");
    let mut useless =
        bounds::dear_in_every_scenario(costs, &suspects, least, cheap.threshold, wanted);
    if costs.edge_count() * costs.scenarios.len() <= FEW_COSTS {
        suspects.retain(|edge| useless.binary_search(edge).is_err());
        useless.extend(bounds::only_in_dear_trees(costs, &suspects, &cheap));
        useless.sort_unstable();
    }
    useless
}

/// Looks for one kind of prohibitive cost in a graph that has an edge. If the costs
/// `are_comfortable` as they are, it spares itself the dear tests.
pub(super) fn examine(
    costs: FreeCosts<'_>,
    survey: &Survey,
    wanted: Wanted<'_>,
    are_comfortable: bool,
) -> Finding {
    let graph = costs.graph;
    let tree = kruskal(graph.vertex_count, &graph.ends, |edge| survey.worst[edge]);
    let ordinary = Ordinary::new(survey, &tree);
    let is_outsize = |edge: usize| survey.digits[edge].magnitude > ordinary.magnitude;
    let is_overlong = |edge: usize| survey.digits[edge].last_place < ordinary.last_place;
    let edges = || 0..costs.edge_count();
    let suspects: Vec<usize> = edges()
        .filter(|&edge| is_outsize(edge) || is_overlong(edge))
        .collect();
    if are_comfortable && suspects.is_empty() {
        return Finding::Nothing;
    }
    let bridges = bridges::among(graph, is_outsize);
    if !bridges.is_empty() {
        return Finding::Bridges(bridges);
    }
    let Some(cheap) = CheapEdges::new(graph, survey, tree, wanted) else {
        return Finding::Nothing;
    };
    let least = survey.least.expect("there is an edge");
    let ceiling = Ceiling::new(costs, least, cheap.threshold);
    let exceeds = |&edge: &usize| {
        ceiling
            .as_ref()
            .is_some_and(|ceiling| survey.worst[edge] > ceiling.cost)
    };
    let above_ceiling: Vec<usize> = edges().filter(exceeds).collect();
    if !above_ceiling.is_empty() && costs.criterion.leading_weight().is_worst_rank {
        return Finding::Useless(above_ceiling);
    }
    let mut useless =
        bounds::dear_in_every_scenario(costs, &suspects, least, cheap.threshold, wanted);
    if useless.is_empty() && !are_comfortable {
        useless = bounds::only_in_dear_trees(costs, &suspects, &cheap);
    }
    match ceiling {
        _ if !useless.is_empty() => Finding::Useless(useless),
        Some(ceiling) if !above_ceiling.is_empty() => Finding::Ceiling(ceiling),
        _ => Finding::Nothing,
    }
}
