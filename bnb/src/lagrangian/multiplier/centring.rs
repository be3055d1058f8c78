//! A multiplier that leaves fewer trees to list than the best one does.
//!
//! The best multiplier balances the LP's mix of trees, but a listing goes through all the trees
//! within the gap, and those lean to one side. A step against that lean widens the gap a little,
//! and yet leaves fewer trees in it.

use crate::graph::ReducedCosts;
use crate::lagrangian::objective::{Piece, Projection};
use crate::lagrangian::subproblem::Subproblem;
use crate::lagrangian::subproblem::kernel::dot;

/// The trees within the gap differ from the minimum tree on an edge at odds that fall by e to some
/// power as its reduced cost rises to the gap. These are a first guess at it, and its range.
const STEEPNESS: f64 = 6.0;
const STEEPNESS_RANGE: [f64; 2] = [4.0, 30.0];
/// The share of a Newton step that is taken.
const DAMPING: f64 = 0.4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Centring {
    projection: Projection,
    /// The mean totals of the trees within the gap, less their product with the multiplier.
    lean: Vec<f64>,
}

/// The chance of an event whose odds are e to the minus `exponent`.
fn chance(exponent: f64) -> f64 {
    1.0 / (1.0 + exponent.exp())
}

/// About the steepness at which a tree is expected to use up the gap, as most trees within it do.
/// Each swap shows in the reduced costs of two edges, and their expected sum falls with the square
/// of the steepness.
fn steepness(reduced_costs: &[f64], gap: f64) -> f64 {
    let [least, most] = STEEPNESS_RANGE;
    (0..2).fold(STEEPNESS, |steepness, _| {
        let within = reduced_costs.iter().filter(|&&cost| cost <= gap);
        let shares = within.map(|cost| cost / gap);
        let used: f64 = shares.map(|share| share * chance(steepness * share)).sum();
        (steepness * (used / 2.0).sqrt()).clamp(least, most)
    })
}

impl Centring {
    /// Moves `lambda`, at which the subproblem is solved.
    pub(crate) fn step(
        &mut self,
        subproblem: &Subproblem,
        piece: &Piece,
        gap: f64,
        reduced: &mut ReducedCosts,
        lambda: &mut [f64],
    ) {
        let minimum = subproblem.minimum_tree();
        reduced.price_outside(minimum, gap);
        reduced.price_inside(minimum, gap);
        let beta = steepness(&reduced.costs.raw, gap) / gap;
        let mean = dot(lambda, &subproblem.floats) / lambda.iter().sum::<f64>();
        self.lean.clear();
        self.lean
            .extend(subproblem.floats.iter().map(|total| total - mean));
        let mut variance = 0.0;
        for (edge, &cost) in reduced
            .costs
            .iter_enumerated()
            .filter(|&(_, &cost)| cost <= gap)
        {
            let share = chance(beta * cost);
            let change = if reduced.in_tree[edge] { -share } else { share };
            for ((lean, costs), lambda) in
                self.lean.iter_mut().zip(subproblem.columns()).zip(&*lambda)
            {
                let excess = costs[edge] - minimum.keys[edge];
                *lean += change * excess;
                variance += share * (1.0 - share) * lambda * excess * excess;
            }
        }
        let rate = DAMPING / (beta * variance);
        if (rate * mean).is_finite() {
            for (lambda, lean) in lambda.iter_mut().zip(&self.lean) {
                *lambda += (rate * lean).clamp(-1.0, 1.0);
            }
            self.projection.apply(piece, lambda);
        }
    }
}
