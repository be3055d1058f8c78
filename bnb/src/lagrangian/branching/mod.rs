//! Ways to split a node whose trees are too many to list: on a count if the costs have `levels`,
//! and otherwise on an edge.

mod counts;
mod edges;
mod levels;
mod pseudocosts;
mod tail;

pub(super) use counts::{CountBranching, CountLimit};
pub(super) use edges::{EdgeBranch, EdgeBranching, spread};
pub(crate) use levels::find_levels;
pub(super) use tail::split_range;
