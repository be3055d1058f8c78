//! The Lagrangian subproblem: a node's graph under one multiplier, and the bound that its minimum
//! tree proves.
//!
//! The multiplier has a number for each of a few `scenarios`, or is `mixed` from `planes`.

mod bills;
mod budgets;
mod dual;
pub(super) mod kernel;
mod mixed;
mod planes;
mod scenarios;
mod tail;
mod tangents;
mod totals;

pub(super) use budgets::add_budgets;
pub(super) use dual::Dual;
pub(super) use mixed::MixedSubproblem;
pub(super) use planes::{Kind, MIXING_ERROR, Plane, Planes};
pub(super) use scenarios::Subproblem;
pub(super) use tail::{Tail, TailRange, TailTangents, tail_mass};
pub(super) use tangents::Tangents;
pub(super) use totals::TreeTotals;
