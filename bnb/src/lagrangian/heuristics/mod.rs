//! Ways to find good trees early. They only offer trees, so they cannot make a proof wrong.
//!
//! With few scenarios, a `descent` runs at the root. With many, a `tabu` search runs on a
//! `schedule`.

mod allowance;
mod crossing;
mod descent;
mod neighbourhood;
mod schedule;
mod smoothed;
mod tabu;

pub(super) use crossing::{cross, fits};
pub(super) use descent::Descent;
pub(super) use schedule::Schedule;
