//! The curve that shares out the weight among scenarios of unequal probability.

use super::shares::scaled_to_one;
use crate::Number;
use crate::numbers::{count, whole};

/// A tail of less than one part in this many is widened before it is put in integers.
const NARROWEST_TAIL: i64 = 10_000;

/// A straight stretch of a curve, from the end of the one before.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) end: Number,
    pub(super) intercept: Number,
    pub(super) slope: Number,
}

impl Piece {
    pub(super) fn at(&self, t: &Number) -> Number {
        &self.intercept + &self.slope.times(t)
    }
}

/// A piecewise-linear curve from (0, 0) to (1, 1): the weight φ(t) that falls on the worst t of the
/// probability.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub(super) pieces: Vec<Piece>,
}

impl Curve {
    /// The curve that gives equally likely scenarios these weights.
    pub(super) fn through(weights: &[Number]) -> Self {
        let q = count(weights.len());
        let mut pieces = Vec::new();
        let mut rank = 0;
        let mut given = whole(0);
        // A knot on a straight stretch would turn into a bend if it had to be rounded.
        for run in weights.chunk_by(|one, next| one == next) {
            let weight = &run[0];
            let intercept = &given - &weight.times(&count(rank));
            rank += run.len();
            given = &given + &weight.times(&count(run.len()));
            pieces.push(Piece {
                end: count(rank).share_of(&q),
                intercept,
                slope: weight.times(&q),
            });
        }
        Self { pieces }
    }

    /// The curve of CVaR, which gives all the weight to the worst `tail` of the probability.
    pub(super) fn tail(tail: Number) -> Self {
        let is_all = tail == whole(1);
        let mut pieces = vec![Piece {
            intercept: whole(0),
            slope: &whole(1) / &tail,
            end: tail,
        }];
        if !is_all {
            pieces.push(Piece {
                end: whole(1),
                intercept: whole(1),
                slope: whole(0),
            });
        }
        Self { pieces }
    }

    /// The same criterion with a curve that rises no faster than there are scenarios, or than
    /// [`NARROWEST_TAIL`].
    ///
    /// Only a curve that gives all the weight to one tail can be steeper, and there a scenario that
    /// fills the tail alone has the same effect whatever its probability.
    pub(super) fn flattened(&self, probabilities: Vec<Number>) -> (Self, Vec<Number>) {
        let first = &self.pieces[0];
        let tail = &first.end;
        if first.at(tail) < whole(1) || first.slope <= whole(NARROWEST_TAIL) {
            return (self.clone(), probabilities);
        }
        let cut: Vec<_> = probabilities
            .into_iter()
            .map(|probability| probability.min(tail.clone()))
            .collect();
        (Self::tail(tail / &Number::total(&cut)), scaled_to_one(cut))
    }

    pub(crate) fn is_concave(&self) -> bool {
        self.pieces
            .is_sorted_by(|earlier, later| earlier.slope >= later.slope)
    }

    pub(super) fn at(&self, t: &Number) -> Number {
        self.pieces[self.pieces.partition_point(|piece| piece.end < *t)].at(t)
    }

    /// The weights that fall on scenarios with these probabilities, worst first.
    pub(crate) fn weights<'a>(
        &self,
        probabilities: impl Iterator<Item = &'a Number>,
    ) -> Vec<Number> {
        let mut pieces = &self.pieces[..];
        let mut reached = whole(0);
        let mut given = whole(0);
        let mut is_spent = false;
        let weight = |probability| {
            if is_spent {
                return whole(0);
            }
            reached = &reached + probability;
            while pieces[0].end < reached {
                pieces = &pieces[1..];
            }
            is_spent = matches!(pieces, [last] if last.slope.is_zero());
            let before = std::mem::replace(&mut given, pieces[0].at(&reached));
            &given - &before
        };
        probabilities.map(weight).collect()
    }
}
