//! The readers, through their public functions.

mod benchmarks;
mod json;
mod limits;
mod long;
mod matrices;
mod properties;
mod selection;
mod support;
mod text;
mod wide;
mod workbooks;
