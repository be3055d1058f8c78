//! The readers and writers of owatree.

pub mod read;
pub mod write;
