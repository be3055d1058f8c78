//! The choice of engine and bound.

use std::fmt;
use std::str::FromStr;

use owatree_bnb::{AverageBound, Bound, BranchAndBound, Lagrangian, PaperBound};
use owatree_core::{Engine, Limits, Model, Observer, Problem, Solution};
use owatree_front::Cover;
use owatree_kbest::KBest;
use owatree_lp_check::{LpBound, Milp};

use crate::Error;

/// The paper starts its branch and bound from the k-best engine at this ε.
const PAPER_START: f64 = 0.05;

/// A built-in engine, with its bound if it is the branch and bound.
///
/// As an [`Engine`] it always searches, where [`solve`](crate::solve) first looks for a polynomial
/// case. It is parsed from, and displays as, the name of its bound or else of its engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `lagrangian`: branch and bound with the Lagrangian bound, which takes every objective.
    #[default]
    Lagrangian,
    /// `paper`: the paper's branch and bound, with Algorithm 1.
    Paper,
    /// `average`: branch and bound with Proposition 1 alone.
    Average,
    /// `lp`: the paper's branch and bound, with P_n given to an LP solver.
    Lp,
    /// `kbest`: trees in order of mean cost, until Proposition 2 allows a stop.
    KBest,
    /// `milp`: a mixed-integer program in HiGHS, which needs the cargo feature `highs`.
    Milp,
    /// `cover`: the best tree of a cover of the Pareto front, or with no epsilon of the front.
    Cover,
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = &[
        Self::Lagrangian,
        Self::Paper,
        Self::Average,
        Self::Lp,
        Self::KBest,
        Self::Milp,
        Self::Cover,
    ];

    /// `lagrangian`, `paper`, `average`, `lp`, `kbest`, `milp` or `cover`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lagrangian => "lagrangian",
            Self::Paper => "paper",
            Self::Average => "average",
            Self::Lp => "lp",
            Self::KBest => "kbest",
            Self::Milp => "milp",
            Self::Cover => "cover",
        }
    }

    pub(crate) fn has_bound(self) -> bool {
        !matches!(self, Self::KBest | Self::Milp | Self::Cover)
    }

    pub(crate) fn of_engine(text: &str) -> Result<Self, String> {
        let other = text
            .parse()
            .ok()
            .filter(|method: &Self| !method.has_bound());
        other
            .or(text.eq_ignore_ascii_case("bnb").then(Self::default))
            .ok_or_else(|| "bnb, kbest, milp or cover".into())
    }

    pub(crate) fn of_bound(text: &str) -> Result<Self, String> {
        let method = text.parse().ok().filter(|method: &Self| method.has_bound());
        method.ok_or_else(|| "lagrangian, paper, average or lp".into())
    }

    /// Refuses a model for which this method's bound does not hold.
    pub(crate) fn check_bound(self, model: &Model) -> Result<(), owatree_core::Error> {
        match self {
            Self::Lagrangian => Lagrangian::default().check(model),
            Self::Paper => PaperBound::default().check(model),
            Self::Average => AverageBound::default().check(model),
            Self::Lp => LpBound::default().check(model),
            Self::KBest | Self::Milp | Self::Cover => Ok(()),
        }
    }
}

impl Engine for Method {
    fn solve(
        &self,
        problem: &Problem,
        limits: &Limits,
        observer: &dyn Observer,
    ) -> Result<Solution, owatree_core::Error> {
        let engine: &dyn Engine = match self {
            Self::Lagrangian => &BranchAndBound::default(),
            Self::Paper => &BranchAndBound::new(PaperBound::default()).kbest_start(PAPER_START),
            Self::Average => &BranchAndBound::new(AverageBound::default()),
            Self::Lp => &BranchAndBound::new(LpBound::default()).kbest_start(PAPER_START),
            Self::KBest => &KBest::default(),
            Self::Milp => &Milp::default(),
            Self::Cover => &Cover::default(),
        };
        engine.solve(problem, limits, observer)
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::ALL
            .iter()
            .copied()
            .find(|method| method.name().eq_ignore_ascii_case(text))
            .ok_or_else(|| {
                let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
                Error::Usage(format!(
                    "unknown method {text:?}: the methods are {}",
                    names.join(", ")
                ))
            })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
