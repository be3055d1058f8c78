//! Robust spanning trees, proved optimal.
//!
//! Each edge of a network has one cost in each of several scenarios, so each spanning tree has
//! several totals. owatree finds the tree whose totals, sorted from worst to best, have the least
//! ordered weighted average (OWA).
//!
//! ```
//! use owatree::{Instance, Options, Silent, Status};
//!
//! let mut network = Instance::builder(["dry", "wet"])?;
//! let links = [("Port", "Mill", 1, 9), ("Mill", "Farm", 2, 3), ("Port", "Farm", 6, 6)];
//! for (from, to, dry, wet) in links {
//!     let from = network.vertex(from);
//!     let to = network.vertex(to);
//!     network.edge(from, to, &[dry.into(), wet.into()])?;
//! }
//! let options = Options::default().with_weights("max".parse()?).with_threads(1)?;
//! let problem = options.problem(network.build()?)?;
//! let solution = owatree::solve(&problem, &options, &Silent)?;
//! assert_eq!((solution.status, solution.tree.objective), (Status::Optimal, 9.into()));
//! # Ok::<(), owatree::Error>(())
//! ```
//!
//! [`Options`] has a typed method for each setting, and also takes the command line's flags by
//! name. [`Options::read`] reads its file formats. [`mod@write`] has the writers, and [`bnb`] what
//! is needed to add a bound.
//!
//! The default feature `cli` builds the command. With `default-features = false` a program does
//! without the command's dependencies.

// The command uses the library as any other program does, by its name.
#[cfg(feature = "cli")]
extern crate self as owatree;

mod budgets;
mod certificate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;
mod compare;
mod enumerate;
mod error;
mod explain;
mod front;
mod generate;
mod maps;
mod method;
mod options;
mod solve;
mod values;
mod verify;

pub use certificate::{
    Certificate, CertificateReader, Checked, Refusal, can_certify, certify, check,
};
pub use compare::{Attempt, Comparison, compare};
pub use enumerate::{Enumeration, enumerate};
pub use error::Error;
pub use explain::{Corner, Explanation, Price, Stage, explain, explain_in_stages};
pub use front::{Cover, Front, FrontFormat, FrontStatus, Point, front, write_front};
pub use generate::{Costs, Recipe, Shape, generate};
pub use maps::{Crs, Layer, MapOptions, Overlay};
pub use method::Method;
pub use options::Options;
pub use owatree_bnb as bnb;
pub use owatree_core::{
    Budget, Cost, Edge, EdgeId, Engine, Error as ProblemError, Instance, InstanceBuilder,
    Interrupt, Limits, Model, Number, Observer, Owa, Probabilities, Problem, ProblemBuilder,
    Progress, Run, Shortcut, Silent, Solution, Status, Tree, Value, VertexId, Weights,
};
pub use owatree_formats::{read, write};
pub use owatree_kbest as kbest;
pub use owatree_lp_check as lp_check;
pub use solve::{Evaluation, evaluate, solve, weights_warning};
pub use verify::{Nodes, Verification, verify};

/// The same as [`Enumeration`].
#[doc(no_inline)]
pub use enumerate::Enumeration as Listing;
