//! Checks owatree's certificates in exact integers.
//!
//! A certificate states a problem on a graph, gives a tree, and proves that no allowed tree is
//! worth less than a bound. `docs/certificates.md` has the format and the reason for each rule.
//! This crate shares no code with the solver, and has no float and no search. Its integers grow as
//! needed, so nothing can wrap.
//!
//! ```
//! use owatree_checker::{Certificate, Decimal, Graph};
//!
//! // Two parallel edges, which cost (1, 5) and (4, 2).
//! let whole = |mantissa| Decimal { mantissa, exponent: 0 };
//! let costs = |edge: usize| [[1, 5], [4, 2]][edge].map(whole).to_vec();
//! let graph = Graph { ends: &[[0, 1], [0, 1]], costs: &costs };
//! let text = "owatree-certificate 1  scenarios 2 dry wet
//!     digest d217a9759d53cda59995344ae8edfad68a2164e141ac49e096f1cea414fd4487
//!     weights 1 0  tree 1  objective 4/1  optimal
//!     branch 0  close 1:1  close 0:1  end";
//! let proved = Certificate::open(text.as_bytes())?.check(&graph)?;
//! assert_eq!((proved.lower_bound.as_str(), proved.optimal), ("4/1", true));
//! # Ok::<(), owatree_checker::Refusal>(())
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::as_conversions)]

/// Refuses the certificate with this message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}

mod costs;
mod node;
mod objective;
mod statement;
mod steps;
mod swaps;
mod words;

use std::fmt;
use std::io::Read;

pub use statement::{Budget, Columns, Proved, Weights};
use words::Words;

/// The error is why the certificate is refused.
type Result<T, E = String> = std::result::Result<T, E>;

/// The number `mantissa` × 10^`exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    /// Its digits, with its sign.
    pub mantissa: i128,
    /// Its power of ten.
    pub exponent: i16,
}

/// An instance, as plain edges.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    /// Each edge's two vertices, under any numbering. A loop keeps its place and is ignored.
    pub ends: &'a [[usize; 2]],
    /// An edge's cost in each scenario, and then in each budget's column. It is asked twice, and
    /// must answer the same. It is not asked for loops.
    pub costs: &'a dyn Fn(usize) -> Vec<Decimal>,
}

/// The first thing that is wrong with a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The line of the last word that was read, from 1.
    pub line: u64,
    /// What fails there.
    pub reason: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.reason)
    }
}

impl std::error::Error for Refusal {}

/// A certificate that has been read as far as the columns that it is about.
pub struct Certificate<R> {
    words: Words<R>,
    columns: Columns,
}

impl<R: Read> Certificate<R> {
    /// Reads the first lines. The rest is read step by step, by [`check`](Self::check).
    pub fn open(input: R) -> Result<Self, Refusal> {
        let mut words = Words::new(input);
        let columns = Columns::read(&mut words).map_err(|reason| words.refusal(reason))?;
        Ok(Self { words, columns })
    }

    /// The columns of costs that the graph must have.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// Checks the tree and every step against `graph`.
    pub fn check(mut self, graph: &Graph<'_>) -> Result<Proved, Refusal> {
        statement::check(&mut self.words, self.columns, graph)
            .map_err(|reason| self.words.refusal(reason))
    }
}
