//! Instances, exact objectives and the engine interface of owatree.
//!
//! An [`Instance`] holds a network as its user wrote it. A [`Problem`] adds the objective and the
//! constraints, and restates both in integers as a [`Model`]. An [`Engine`] searches the model,
//! keeps its findings in a [`Run`], and returns a [`Solution`] in the instance's own units.
//!
//! ```
//! use owatree_core::{Instance, Problem};
//!
//! let mut builder = Instance::builder(["dry", "wet"])?;
//! let [a, b, c] = ["A", "B", "C"].map(|name| builder.vertex(name));
//! let ab = builder.edge(a, b, &[1.into(), 9.into()])?;
//! let bc = builder.edge(b, c, &["2.5".parse()?, 3.into()])?;
//! let problem = Problem::builder(builder.build()?).weights("3,1".parse()?).build()?;
//! assert_eq!(problem.evaluate(&[ab, bc])?.objective.to_string(), "9.875");
//! # Ok::<(), owatree_core::Error>(())
//! ```

mod error;
mod graph;
mod instance;
mod matrix;
mod model;
mod numbers;
mod objective;
mod parallel;
mod petgraph_conversion;
mod presolve;
mod problem;
mod solve;

pub use error::Error;
pub use instance::{Edge, EdgeId, Instance, InstanceBuilder, VertexId};
pub use model::Model;
pub use numbers::{Cost, Number};
pub use objective::{Owa, Probabilities, Value, Weights};
pub use problem::{Budget, Problem, ProblemBuilder, Tree};
pub use solve::{
    Corner, Engine, Explanation, Interrupt, Limits, Observer, Price, Progress, Run, Shortcut,
    Silent, Solution, Status,
};

/// What owatree's own crates share. It is no part of the public interface, and may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use crate::graph::kruskal;
    pub use crate::instance::{Room, Slot, Slots, Whole, geography};
    pub use crate::matrix::{Cells, CostMatrix};
    pub use crate::model::BudgetRow;
    pub use crate::parallel::{map_parts, part_count};
    pub use crate::problem::{Floats, Neighbours};
    pub use crate::with_slots;
}
