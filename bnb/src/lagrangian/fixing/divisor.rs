//! The common divisor of what is left to choose.
//!
//! Suppose that all the free edges' costs differ by multiples of g, and so do the scenarios' bases.
//! Every tree of the node has the same number of free edges, so each of its totals is r + g y for
//! one r and a whole y. The weights are whole and sum to W, so its value is W r + g OWA(y). An edge
//! that is fixed no longer counts, so one that is of no use cannot spoil the divisor.

use num_integer::gcd;
use owatree_core::Value;

use crate::search::Node;

const POLL_EVERY: usize = 1 << 18;

/// The values that a node's trees can take: `offset` plus a multiple of `step`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lattice {
    offset: Value,
    pub(super) step: i64,
}

impl Lattice {
    pub(super) fn of(node: &Node<'_>) -> Self {
        let costs = node.model().cost_matrix();
        let base = node.base();
        let edges = &node.minor().origins.raw;
        let first = costs.get(edges[0].index(), 0);
        let of_edges = edges.iter().flat_map(|edge| {
            (0..base.len()).map(move |scenario| costs.get(edge.index(), scenario) - first)
        });
        let mut step = 0;
        let differences = base.iter().map(|total| total - base[0]).chain(of_edges);
        for (at, difference) in differences.enumerate() {
            // Most differences are multiples already, and a remainder is quicker than a divisor.
            if difference.checked_rem(step) != Some(0) {
                step = gcd(difference, step);
            }
            if step == 1 || (at % POLL_EVERY == POLL_EVERY - 1 && node.should_stop()) {
                step = 1;
                break;
            }
        }
        if step <= 1 {
            return Self { offset: 0, step: 1 };
        }
        let total = Value::from(base[0]) + Value::from(first) * (node.vertex_count() - 1) as Value;
        Self {
            offset: total % Value::from(step) * Value::from(node.owa().total_weight()),
            step,
        }
    }

    /// The number of steps to the largest value below `cutoff`.
    pub(super) fn steps_below(self, cutoff: Value) -> Value {
        match self.step {
            1 => cutoff - 1,
            step => (cutoff - 1 - self.offset).div_euclid(step.into()),
        }
    }

    /// The least cutoff that leaves the same values below it.
    pub(super) fn tightened(self, cutoff: Value) -> Value {
        self.offset + self.steps_below(cutoff) * Value::from(self.step) + 1
    }
}
