//! The readers, through their public functions.

mod benchmarks;
mod doubts;
mod graphs;
mod json;
mod limits;
mod long;
mod matrices;
mod merges;
mod ods;
mod parquet;
mod properties;
mod roles;
mod selection;
mod support;
mod text;
mod wide;
mod workbooks;
