//! The exact totals of one tree after another, at the cost of the edges on which they differ.

use crate::graph::{MinorEdge, TreeDifference};
use crate::search::Node;

#[derive(Clone, Debug, Default)]
pub(crate) struct TreeTotals {
    difference: TreeDifference,
    /// They are empty until the node's first tree.
    totals: Vec<i64>,
}

impl TreeTotals {
    /// Forgets the last tree, for another graph.
    pub(crate) fn reset(&mut self) {
        self.totals.clear();
    }

    /// The totals of these edges of the node, which need not be a tree.
    pub(crate) fn of(&mut self, node: &Node<'_>, tree: &[MinorEdge]) -> &[i64] {
        let minor = node.minor();
        let costs = node.model().cost_matrix();
        if self.totals.is_empty() {
            self.difference.reset(minor.edge_count());
            self.totals.extend_from_slice(&minor.base);
        }
        let (entered, left) = self.difference.move_to(tree);
        for &edge in left {
            costs.subtract_row(minor.origins[edge].index(), &mut self.totals);
        }
        let rows = entered.iter().map(|&edge| minor.origins[edge].index());
        costs.add_rows(rows, &mut self.totals);
        node.add_work((entered.len() + left.len() + 20) * self.totals.len() / 6);
        debug_assert!(minor.has_totals(node.model(), tree, &self.totals));
        &self.totals
    }

    /// Offers a tree of the node.
    pub(crate) fn offer(&mut self, node: &mut Node<'_>, tree: &[MinorEdge]) {
        if node.wants(self.of(node, tree)) {
            node.submit_tree(tree);
        }
    }
}
