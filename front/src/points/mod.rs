//! Sets of points in the space of totals. Nothing here knows of graphs.

mod archive;
mod boxes;
mod cut;
mod filter;
mod grid;
mod packed;
mod reach;

pub(crate) use archive::{Archive, EdgeSets};
pub(crate) use boxes::Boxes;
pub(crate) use filter::{Filter, ShouldStop, Tagged};
pub(crate) use grid::{Changes, Coarse, Grid};
pub(crate) use packed::{LEADING, Layout, Packed, words_needed};
pub(crate) use reach::Reach;

/// The weight of some totals or costs under a multiplier.
#[inline(always)]
pub(crate) fn weigh(weights: &[f64], totals: impl IntoIterator<Item = i64>) -> f64 {
    let terms = weights.iter().zip(totals);
    terms.map(|(weight, total)| weight * total as f64).sum()
}
