//! The cheapest edges that hold as many trees as are wanted.

use super::Wanted;
use crate::Cost;
use crate::graph::{fewest_edges_for, kruskal};
use crate::model::BudgetRow;
use crate::presolve::free_graph::FreeGraph;
use crate::presolve::survey::Survey;

pub(super) struct CheapEdges {
    /// A spanning tree, and enough spare edges.
    pub(super) edges: Vec<usize>,
    /// Their largest cost in any scenario.
    pub(super) threshold: Cost,
}

impl CheapEdges {
    /// Adds edges to `tree`, the minimum one by largest cost, in that same order. There is no
    /// result if the whole graph has fewer than `wanted` trees.
    pub(super) fn new(
        graph: &FreeGraph,
        survey: &Survey,
        tree: Vec<usize>,
        wanted: Wanted<'_>,
    ) -> Option<Self> {
        if !wanted.budgets.is_empty() {
            return Self::within_budgets(graph, survey, wanted);
        }
        let wanted = wanted.count;
        // That many stands for all, even on a graph that has more.
        if wanted == usize::MAX {
            return None;
        }
        let worst = |&edge: &usize| (survey.worst[edge], edge);
        let mut edges = tree;
        if wanted > 1 {
            let mut is_spare = vec![true; graph.ends.len()];
            edges.iter().for_each(|&edge| is_spare[edge] = false);
            let mut spares: Vec<usize> = (0..graph.ends.len())
                .filter(|&edge| is_spare[edge])
                .collect();
            // Each spare edge gives at least one more tree, so these are enough if there are so
            // many.
            if spares.len() >= wanted {
                spares.select_nth_unstable_by_key(wanted - 1, worst);
                spares.truncate(wanted - 1);
            }
            spares.sort_unstable_by_key(worst);
            let are_enough = spares.len() == wanted - 1;
            // Mostly each gives far more, and the dearer ones are not needed.
            edges.extend(spares);
            let ends: Vec<[u32; 2]> = edges.iter().map(|&edge| graph.ends[edge]).collect();
            match fewest_edges_for(wanted, graph.vertex_count, &ends) {
                Some(fewest) => edges.truncate(fewest),
                None if are_enough => {}
                None => return None,
            }
        }
        let threshold = edges.iter().map(|&edge| survey.worst[edge]).max()?;
        Some(Self { edges, threshold })
    }

    /// Bisects for the fewest of the cheapest edges in which enough trees are seen to fit. There is
    /// no result if they are not seen even in the whole graph.
    fn within_budgets(graph: &FreeGraph, survey: &Survey, wanted: Wanted<'_>) -> Option<Self> {
        let mut rising: Vec<usize> = (0..graph.ends.len()).collect();
        rising.sort_by_key(|&edge| survey.worst[edge]);
        let mut edges = fitting_edges(graph, &rising, wanted)?;
        let mut too_few = 0;
        let mut enough = rising.len();
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            match fitting_edges(graph, &rising[..middle], wanted) {
                Some(found) => (edges, enough) = (found, middle),
                None => too_few = middle,
            }
        }
        let threshold = edges.iter().map(|&edge| survey.worst[edge]).max()?;
        Some(Self { edges, threshold })
    }
}

/// A tree among `edges` that fits, and for each further tree that is wanted, an edge that fits on
/// top of it. No load is negative, so the tree that such an edge is swapped into fits too.
fn fitting_edges(graph: &FreeGraph, edges: &[usize], wanted: Wanted<'_>) -> Option<Vec<usize>> {
    let budgets = wanted.budgets;
    let ends: Vec<[u32; 2]> = edges.iter().map(|&edge| graph.ends[edge]).collect();
    let strain = |at: usize| BudgetRow::strain(budgets, edges[at]);
    let places = kruskal(graph.vertex_count, &ends, strain);
    let mut tree: Vec<usize> = places.into_iter().map(|at| edges[at]).collect();
    let room_left = |budget: &BudgetRow| budget.room_after(tree.iter().copied());
    let rooms: Vec<i128> = budgets.iter().map(room_left).collect();
    if tree.len() < graph.tree_size() || rooms.iter().any(|&room| room < 0) {
        return None;
    }
    tree.sort_unstable();
    let fits_on_top = |&edge: &usize| {
        let mut pairs = budgets.iter().zip(&rooms);
        tree.binary_search(&edge).is_err() && pairs.all(|(row, &room)| row.loads[edge] <= room)
    };
    let spares = edges.iter().copied().filter(fits_on_top);
    let spares: Vec<usize> = spares.take(wanted.count - 1).collect();
    (spares.len() == wanted.count - 1).then(|| [tree, spares].concat())
}
