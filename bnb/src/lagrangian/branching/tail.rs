//! Branching on the threshold of the tail, which [`Tail`] defines.
//!
//! Each tree has one threshold, a whole number, so two ranges that meet miss no tree. The lower
//! child gains because its tail is forced to be longer than the best for the mix of trees, and the
//! upper child because its cuts are made at a higher level.

use typed_index_collections::TiSlice;

use crate::graph::MinorEdge;
use crate::lagrangian::objective::Deviations;
use crate::lagrangian::subproblem::{Tail, TailRange};
use crate::search::Node;

/// Bisection stops when the place of the split is known to this share of the range.
const PRECISION: i64 = 256;
/// A range is not split once it is down to this share of the widest. Many thresholds may be about
/// equally good, and large bills would then be cut into ever more ranges.
const NARROWEST: i64 = 1024;

/// The two parts of the node's `range`, if both raise the value of the mix of trees with these
/// `shares` by more than `least_gain`.
pub(crate) fn split_range(
    node: &Node<'_>,
    deviations: &Deviations,
    tail: &mut Tail,
    range: Option<TailRange>,
    shares: &TiSlice<MinorEdge, f64>,
    least_gain: f64,
) -> Option<[TailRange; 2]> {
    let widest = tail.load(node, deviations);
    let range = range.unwrap_or(widest);
    if range.most - range.least <= (widest.most - widest.least) / NARROWEST {
        return None;
    }
    let parts = |split: i64| {
        let lower = TailRange {
            most: split - 1,
            ..range
        };
        let upper = TailRange {
            least: split,
            ..range
        };
        [lower, upper]
    };
    let mut value = |range: TailRange| {
        tail.restrict(range);
        tail.value_at(node, shares)
    };
    // As the split rises, the lower child's value falls and the upper child's rises.
    let mut low = range.least;
    let mut high = range.most + 1;
    let mut best = None;
    let mut best_value = value(range) + least_gain;
    while high - low > 1.max((range.most - range.least) / PRECISION) {
        let split = low.midpoint(high);
        let [lower, upper] = parts(split).map(&mut value);
        if lower.max(upper) <= best_value {
            break;
        }
        if lower.min(upper) > best_value {
            best_value = lower.min(upper);
            best = Some(parts(split));
        }
        *(if lower > upper { &mut low } else { &mut high }) = split;
    }
    best
}
