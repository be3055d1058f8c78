//! The branch and bound of owatree, and its bounds.
//!
//! [`BranchAndBound`] is one depth-first search that runs any [`Bound`]: the default [`Lagrangian`]
//! one, the paper's [`PaperBound`], the [`AverageBound`] of its Proposition 1, or one of yours.
//!
//! ```
//! use owatree_bnb::BranchAndBound;
//! use owatree_core::{Cost, Engine, Instance, Limits, Problem, Silent, Status};
//!
//! let mut builder = Instance::builder(["dry", "wet"])?;
//! for (source, target, costs) in [("A", "B", [1, 8]), ("B", "C", [4, 4]), ("A", "C", [5, 5])] {
//!     let source = builder.vertex(source);
//!     let target = builder.vertex(target);
//!     builder.edge(source, target, &costs.map(Cost::from))?;
//! }
//! let problem = Problem::builder(builder.build()?).weights("max".parse()?).build()?;
//! let solution = BranchAndBound::default().solve(&problem, &Limits::default(), &Silent)?;
//! assert_eq!((solution.status, solution.tree.objective), (Status::Optimal, 9.into()));
//! # Ok::<(), owatree_core::Error>(())
//! ```

#[doc(hidden)]
pub mod certify;
pub mod cluster;
mod engine;
#[doc(hidden)]
pub mod graph;
mod lagrangian;
mod listing;
mod paper;
#[doc(hidden)]
pub mod prices;
mod search;

pub use engine::BranchAndBound;
pub use lagrangian::{Lagrangian, Thresholds};
pub use paper::{AverageBound, PaperBound, algorithm_1, relaxed_optimum};
pub use search::{Bound, Node};
