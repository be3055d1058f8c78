//! Edges that can be swapped for others at no loss in any scenario.
//!
//! An edge beats another if it costs no more in any scenario or budget. Of two that are equal in
//! the scenarios, the earlier beats the later. Every objective is monotone, and a swap for a better
//! edge keeps the budgets. So among the optimal trees the one of least total cost, and then of
//! least edge numbers, allows no such swap. Each rule below keeps that tree, in any node that holds
//! it. They drop runners-up, so they are off when alternatives are wanted.

use owatree_core::Model;
use owatree_core::internal::{BudgetRow, Cells};
use typed_index_collections::TiVec;

use crate::graph::{MinimumTree, Minor, MinorEdge, ModelEdge, RootedTree, Slot, refill};
use crate::search::Node;

/// Every cycle is walked, so the rules wait until a node has at most this many edges.
const MOST_EDGES: usize = 4096;
/// Bundles of parallel edges are compared this far back, which keeps the time linear.
const LOOK_BACK: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Dominance {
    rooted: RootedTree,
    in_tree: TiVec<MinorEdge, bool>,
    /// Whether some edge across a tree edge's cut is not beaten by it.
    has_rival: TiVec<Slot, bool>,
    bundles: Vec<([u32; 2], MinorEdge)>,
}

#[inline]
fn beats(model: &Model, minor: &Minor, a: MinorEdge, b: MinorEdge) -> bool {
    #[inline]
    fn beats<T: Ord>(cells: &[T], q: usize, a: ModelEdge, b: ModelEdge) -> bool {
        let ours = &cells[a.index() * q..][..q];
        let theirs = &cells[b.index() * q..][..q];
        ours.iter().zip(theirs).all(|(ours, theirs)| ours <= theirs) && (a < b || ours != theirs)
    }
    let q = model.scenario_count();
    let [a, b] = [a, b].map(|edge| minor.origins[edge]);
    let in_scenarios = match model.cost_matrix().cells() {
        Cells::U16(cells) => beats(cells, q, a, b),
        Cells::U32(cells) => beats(cells, q, a, b),
        Cells::I64(cells) => beats(cells, q, a, b),
    };
    let is_no_heavier = |budget: &BudgetRow| budget.loads[a.index()] <= budget.loads[b.index()];
    in_scenarios && model.budgets().iter().all(is_no_heavier)
}

impl Dominance {
    /// Fixes edges of the node, and tells whether it fixed any.
    pub(super) fn fix(&mut self, node: &mut Node<'_>, minimum: MinimumTree<'_>) -> bool {
        if node.edge_count() > MOST_EDGES || node.model().trees_wanted() > 1 {
            return false;
        }
        let on_cycles = self.fix_on_cycles_and_cuts(node, minimum);
        let in_bundles = self.fix_parallel_edges(node, minimum.minor);
        on_cycles || in_bundles
    }

    fn fix_on_cycles_and_cuts(&mut self, node: &mut Node<'_>, minimum: MinimumTree<'_>) -> bool {
        let MinimumTree { minor, tree, .. } = minimum;
        let mut has_fixed = false;
        self.rooted.hang(minor, tree);
        refill(&mut self.in_tree, minor.edge_count(), false);
        tree.iter().for_each(|&edge| self.in_tree[edge] = true);
        refill(&mut self.has_rival, tree.len(), false);
        for edge in minor.edges().filter(|&edge| !self.in_tree[edge]) {
            let mut is_beaten_by_all = true;
            for slot in self.rooted.path(minor.ends[edge]) {
                let matters = is_beaten_by_all || !self.has_rival[slot];
                if matters && !beats(node.model(), minor, tree[slot], edge) {
                    is_beaten_by_all = false;
                    self.has_rival[slot] = true;
                }
            }
            // A tree that holds the edge can swap it for some other edge of the cycle.
            if is_beaten_by_all {
                node.fix(edge, false);
                has_fixed = true;
            }
        }
        // A tree that lacks the edge can swap it in for some other edge of its cut.
        for slot in tree.keys().filter(|&slot| !self.has_rival[slot]) {
            node.fix(tree[slot], true);
            has_fixed = true;
        }
        has_fixed
    }

    /// Two parallel edges are a cycle too.
    fn fix_parallel_edges(&mut self, node: &mut Node<'_>, minor: &Minor) -> bool {
        let mut has_fixed = false;
        self.bundles.clear();
        self.bundles.extend(
            minor
                .ends
                .iter_enumerated()
                .map(|(edge, &[u, v])| ([u.min(v), u.max(v)], edge)),
        );
        self.bundles.sort_unstable();
        for bundle in self.bundles.chunk_by(|a, b| a.0 == b.0) {
            for (at, &(_, later)) in bundle.iter().enumerate() {
                for &(_, earlier) in &bundle[at.saturating_sub(LOOK_BACK)..at] {
                    for (winner, loser) in [(earlier, later), (later, earlier)] {
                        if beats(node.model(), minor, winner, loser) {
                            node.fix(loser, false);
                            has_fixed = true;
                        }
                    }
                }
            }
        }
        has_fixed
    }
}
