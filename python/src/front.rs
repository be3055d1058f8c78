//! `owatree._native.front`

#[pyo3::pymodule]
pub mod front {}
