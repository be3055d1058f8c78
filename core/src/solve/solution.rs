//! What a run returns.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Number, Progress, Tree};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The tree is proved best, to the solution's tolerance.
    Optimal,
    /// The tree is proved to be within ε of the best.
    WithinEpsilon,
    /// Time ran out, or would have for all the alternatives.
    TimeLimit,
    /// The memory limit was reached.
    MemoryLimit,
    /// An interrupt or the observer stopped the run.
    Interrupted,
}

/// Displays as in result files: `optimal`, `within_epsilon`, `time_limit`, `memory_limit` or
/// `interrupted`.
impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Optimal => "optimal",
            Self::WithinEpsilon => "within_epsilon",
            Self::TimeLimit => "time_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupted => "interrupted",
        })
    }
}

/// A case in which the objective is one weighted sum of the costs, so that one Kruskal finds the
/// optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shortcut {
    /// All ranks weigh the same, so their order does not matter.
    EqualWeights,
    /// The scenarios rank in the same order on every edge, and so on every tree.
    OrderedAlike,
}

impl fmt::Display for Shortcut {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::EqualWeights => "the weights are equal",
            Self::OrderedAlike => "the costs are ordered alike on every edge",
        })
    }
}

/// The best tree of a run, and what was proved about it.
///
/// The serialised form is for passing a solution between processes. Result files have a form of
/// their own.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// Why the run ended.
    pub status: Status,
    /// The best tree found.
    pub tree: Tree,
    /// No allowed tree is worth less.
    pub lower_bound: Number,
    /// Zero, or where numbers had to be rounded, the most by which that can put the objective above
    /// the optimum.
    pub tolerance: Number,
    /// The best trees in order, `tree` first, if alternatives were asked for. Otherwise it is
    /// empty. It has fewer than were asked for if there are no more, or if the status names a
    /// limit.
    pub alternatives: Vec<Tree>,
    /// Whether no tree outside `alternatives` is better than one in it, to the tolerance. That
    /// holds if the status is optimal, and may hold of a list that a limit cut short.
    #[serde(default)]
    pub alternatives_proved: bool,
    /// The name of the engine that ran.
    pub engine: String,
    /// The polynomial case that made a search needless, if one did.
    pub shortcut: Option<Shortcut>,
    /// The bound before any branching, if the engine got that far.
    pub root_bound: Option<Number>,
    /// The nodes or trees visited.
    pub nodes: u64,
    /// The time taken.
    pub seconds: f64,
    /// The best value and the bound over time, ending with the final ones.
    pub history: Vec<Progress>,
}

impl Solution {
    /// (objective − bound) / max(|objective|, |bound|), and 0 when they are equal.
    pub fn gap(&self) -> f64 {
        self.tree.objective.gap_to(&self.lower_bound)
    }
}
