//! A blend of a criterion and the expectation, which is again a criterion.
//!
//! The value is linear in the curve φ, and the expectation is the value under φ(t) = t. So a blend
//! of the two values is the value under the blend of the two curves. It has the knots of φ, and is
//! concave if φ is.

use super::Criterion;
use super::curve::{Curve, Piece};
use crate::Number;
use crate::numbers::{count, whole};

impl Criterion {
    /// `share` times the expectation, plus the rest times this criterion.
    pub(crate) fn blended(self, share: &Number) -> Self {
        let rest = &whole(1) - share;
        match self {
            Self::Ranks(weights) => {
                let even = share / &count(weights.len());
                let mut blend = Vec::with_capacity(weights.len());
                for run in weights.chunk_by(|one, next| one == next) {
                    blend.resize(blend.len() + run.len(), &(&rest * &run[0]) + &even);
                }
                Self::Ranks(blend)
            }
            Self::Probable {
                curve,
                probabilities,
            } => {
                let blend = |piece: Piece| Piece {
                    intercept: &rest * &piece.intercept,
                    slope: &(&rest * &piece.slope) + share,
                    end: piece.end,
                };
                let pieces = curve.pieces.into_iter().map(blend).collect();
                Self::Probable {
                    curve: Curve { pieces },
                    probabilities,
                }
            }
        }
    }
}
