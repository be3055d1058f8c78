//! Ways to find the multiplier that gives the best bound.
//!
//! With few scenarios, `cutting_planes` solves an LP in one variable a scenario, on a large graph
//! through `sifting`. With many, or with limits, planes play a `game` against trees.
//! Before a listing, `centring` trades a little of the bound for fewer trees.
//!
//! They only propose. The bound always comes from the subproblem, which measures its own rounding,
//! so a poor or failed method costs time and nothing else.

mod centring;
mod cutting_planes;
mod effort;
mod game;
mod heights;
mod matrix_game;
mod position;
mod sifting;
mod simplex;
mod tableau;
mod tree_pool;

pub(super) use centring::Centring;
pub(super) use cutting_planes::CuttingPlanes;
pub(super) use effort::Effort;
pub(super) use game::{Board, Game, mixed_trees};
pub(super) use matrix_game::edge_shares;
pub(super) use position::{Position, Renumbering};
pub(super) use sifting::{Sifting, SiftingTools};
pub(crate) use tableau::Tableau;
pub(super) use tree_pool::TreePool;
