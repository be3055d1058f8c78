//! What can go wrong between a file and a solution.

use owatree_formats::read::ReadError;

/// Why a call failed. It displays as a message for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An unknown option, a value that it cannot take, or options that exclude each other.
    #[error("{0}")]
    Usage(String),
    /// An input that cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A problem that cannot be built, evaluated or solved.
    #[error(transparent)]
    Problem(#[from] owatree_core::Error),
}
