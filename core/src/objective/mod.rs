//! The objective, in three forms: [`Weights`] and [`Probabilities`] as users give them, a
//! [`Criterion`] in exact fractions that values the results, and an [`Owa`] in integers by which
//! engines compare trees.

mod blend;
mod criterion;
mod curve;
mod integer_weights;
mod owa;
mod probabilities;
mod shares;
mod weights;

pub(crate) use criterion::Criterion;
pub(crate) use integer_weights::IntegerWeights;
pub use owa::{Owa, Value};
pub use probabilities::Probabilities;
pub use weights::Weights;
