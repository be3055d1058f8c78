//! The parts of owatree that call an LP solver.

mod milp;

pub use milp::Milp;
