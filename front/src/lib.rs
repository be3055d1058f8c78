//! Pareto fronts and covers of spanning trees.
//!
//! A tree *dominates* another if it costs no more in any scenario, and less in some. [`front`]
//! finds one tree for each vector of totals that no tree dominates, or with an epsilon a *cover*: a
//! few trees that come within that share of every tree. [`Cover`] is the engine that returns a
//! cover's best tree.
//!
//! ```
//! use owatree_core::{Cost, Instance, Limits, Problem, Silent};
//! use owatree_front::{FrontStatus, front};
//!
//! let mut builder = Instance::builder(["dry", "wet"])?;
//! for (source, target, costs) in [("A", "B", [1, 8]), ("B", "C", [4, 4]), ("A", "C", [5, 5])] {
//!     let source = builder.vertex(source);
//!     let target = builder.vertex(target);
//!     builder.edge(source, target, &costs.map(Cost::from))?;
//! }
//! let problem = Problem::builder(builder.build()?).build()?;
//! let front = front(&problem, &Limits::default(), &Silent)?;
//! assert_eq!(front.status(), FrontStatus::Complete);
//! let totals: Vec<_> = front.points().map(|point| point.costs()).collect();
//! assert_eq!(totals, [[5.into(), 12.into()], [9.into(), 9.into()]]);
//! # Ok::<(), owatree_core::Error>(())
//! ```

mod counts;
mod engine;
mod front;
mod input;
mod network;
mod points;
mod search;
mod sweep;
mod threads;
mod tuning;

pub use engine::Cover;
#[doc(hidden)]
pub use front::front_with;
pub use front::{Front, FrontStatus, Point, front};
#[doc(hidden)]
pub use tuning::Tuning;
