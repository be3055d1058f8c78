//! `owatree._native.explain`

#[pyo3::pymodule]
pub mod explain {}
