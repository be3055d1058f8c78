//! Instances, exact objectives and the engine interface of owatree.
//!
//! An [`Instance`] holds a network as its user wrote it. A [`Problem`] adds the objective and the constraints, and
//! restates both in integers as a [`Model`]. An [`Engine`] searches the model, keeps its findings in a [`Run`], and
//! returns a [`Solution`] in the instance's own units.
//!
//! ```
//! use owatree_core::{Instance, Problem};
//!
//! let mut builder = Instance::builder(["dry", "wet"])?;
//! let (a, b, c) = (builder.vertex("A"), builder.vertex("B"), builder.vertex("C"));
//! let ab = builder.edge(a, b, &[1.into(), 9.into()])?;
//! let bc = builder.edge(b, c, &["2.5".parse()?, 3.into()])?;
//! let problem = Problem::builder(builder.build()?).weights("3,1".parse()?).build()?;
//! assert_eq!(problem.evaluate(&[ab, bc])?.objective.to_string(), "9.875");
//! # Ok::<(), owatree_core::Error>(())
//! ```

mod constraints;
mod cost;
mod criterion;
mod engine;
mod error;
mod graph;
mod instance;
mod kruskal;
mod limits;
mod model;
mod names;
mod number;
mod owa;
mod pool;
mod problem;
mod prohibitive;
mod reduce;
mod run;
mod scaling;
mod shortcut;
mod solution;
mod weights;

pub use cost::Cost;
pub use engine::{Engine, Observer, Progress, Silent};
pub use error::Error;
pub use instance::{Edge, EdgeId, Instance, InstanceBuilder, VertexId};
pub use limits::{Interrupt, Limits};
pub use model::Model;
pub use number::Number;
pub use owa::{Owa, Value};
pub use problem::{Problem, ProblemBuilder};
pub use run::Run;
pub use shortcut::Shortcut;
pub use solution::{Solution, Status, Tree};
pub use weights::{Probabilities, Weights};
