//! The objective as convex pieces, each the largest of the linear functions that its multipliers
//! give. Non-increasing weights make one piece.

mod arrangement;
mod deviations;
mod gradient;
mod piece;
mod projection;
mod rows;
mod scale;

pub(super) use arrangement::Arrangement;
pub(super) use deviations::Deviations;
pub(super) use gradient::Gradient;
pub(super) use piece::{Piece, Ranking};
pub(super) use projection::Projection;
pub(super) use rows::add_share;
pub(super) use scale::Scale;
