//! A brute-force oracle, seeded random cases, and the audit that holds a solution against the
//! oracle.
//!
//! `OWATREE_TEST_SCALE=20` runs twenty times as many cases, and `OWATREE_TEST_SEED=7` runs other
//! ones. A failure prints the smallest case that still fails, as a CSV file and the flags to solve
//! it with.

mod audit;
mod budgets;
mod case;
mod certificates;
mod engine_suite;
mod exhaustive;
mod generate;
pub mod oracle;
mod planned;
mod runner;
mod variants;

pub use audit::{audit, audit_finished, exact};
pub use case::Case;
pub use certificates::certified;
pub use engine_suite::EngineSuite;
pub use exhaustive::Exhaustive;
pub use generate::{Costs, Objectives, Recipe, pick};
pub use runner::{Verdict, for_cases, for_seeds};
pub use variants::{Fuse, retuned};
