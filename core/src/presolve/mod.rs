//! From an instance and its constraints to the graph and the integer costs that a search sees.
//!
//! [`reduction`] takes the steps in order: [`constraints`] and [`free_graph`] leave the edges that
//! are still to be decided, [`budgets`] drops those that no tree can afford, [`prohibitive`] sets
//! aside costs that would spoil the scale, and [`scaling`] turns the others into integers. The last
//! two read the costs through [`free_costs`], and their sizes from a [`survey`].

mod budgets;
mod constraints;
mod free_costs;
mod free_graph;
mod prohibitive;
mod reduction;
mod scaling;
mod survey;

pub(crate) use constraints::Constraints;
pub(crate) use free_graph::Origins;
pub(crate) use reduction::{Presolve, Presolved};
pub(crate) use scaling::Scale;
