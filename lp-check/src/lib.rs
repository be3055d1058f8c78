//! The parts of owatree that call an LP solver.
