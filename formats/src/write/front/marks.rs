//! The ranges of a front, and its three points that are worth a name.

use owatree_core::Number;

use super::View;

/// The weight of a rank among q, worst first.
type Weight = fn(usize, usize) -> i64;

const OBJECTIVES: [(&str, Weight); 3] = [
    ("min-max", |rank, _| i64::from(rank == 0)),
    ("mean", |_, _| 1),
    ("linear", |rank, q| (q - rank) as i64),
];

/// The point that is best under one objective. Of those that tie, it is the first.
pub(super) struct Mark {
    pub(super) name: &'static str,
    pub(super) point: usize,
    /// With the weights scaled to sum 1.
    pub(super) value: Number,
}

pub(super) struct Overview {
    /// The least and the greatest total in each scenario.
    pub(super) ranges: Vec<[Number; 2]>,
    pub(super) marks: [Mark; 3],
}

fn value(worst_first: &[Number], weight: Weight) -> Number {
    let q = worst_first.len();
    let term = |sum, (rank, total)| &sum + &(total * &Number::from(weight(rank, q)));
    let sum = worst_first.iter().enumerate().fold(Number::from(0), term);
    &sum / &Number::from((0..q).map(|rank| weight(rank, q)).sum::<i64>())
}

impl Overview {
    pub(super) fn of(front: &View<'_>) -> Self {
        let mut totals = (front.costs)(0);
        let q = totals.len();
        let mut ranges: Vec<_> = totals.iter().map(|x| [x.clone(), x.clone()]).collect();
        totals.sort_unstable_by(|a, b| b.cmp(a));
        let mut marks = OBJECTIVES.map(|(name, weight)| Mark {
            name,
            point: 0,
            value: value(&totals, weight),
        });
        let mut estimates = [f64::INFINITY; 3];
        for point in 1..front.len {
            let mut totals = (front.costs)(point);
            for ([low, high], total) in ranges.iter_mut().zip(&totals) {
                if total < low {
                    low.clone_from(total);
                } else if total > high {
                    high.clone_from(total);
                }
            }
            totals.sort_unstable_by(|a, b| b.cmp(a));
            for (at, (_, weight)) in OBJECTIVES.into_iter().enumerate() {
                // Floats rule out most points, and fractions decide among the others.
                let terms = (0..q).map(|rank| totals[rank].to_f64() * weight(rank, q) as f64);
                let estimate: f64 = terms.clone().sum();
                let error = 1e-9 * terms.map(f64::abs).sum::<f64>();
                if estimate - error > estimates[at] {
                    continue;
                }
                estimates[at] = estimates[at].min(estimate + error);
                let value = value(&totals, weight);
                if value < marks[at].value {
                    marks[at].point = point;
                    marks[at].value = value;
                }
            }
        }
        Self { ranges, marks }
    }
}
