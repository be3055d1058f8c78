//! `owatree._native.certificate`

#[pyo3::pymodule]
pub mod certificate {}
