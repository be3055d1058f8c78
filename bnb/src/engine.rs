//! The search as an engine.

use std::time::Duration;

use owatree_core::{Engine, Error, Limits, Observer, Problem, Run, Solution};

use crate::search::{LocalExecutor, THREAD_DELAY, prove};
use crate::{Bound, Lagrangian};

/// The exact engine: a depth-first search on all cores, pruned by a [`Bound`].
#[derive(Clone, Debug)]
#[must_use]
pub struct BranchAndBound<B = Lagrangian> {
    bound: B,
    kbest_start: Option<f64>,
    thread_delay: Duration,
}

impl Default for BranchAndBound {
    fn default() -> Self {
        Self::new(Lagrangian::default())
    }
}

impl<B: Bound> BranchAndBound<B> {
    /// The search with this bound.
    pub fn new(bound: B) -> Self {
        Self {
            bound,
            kbest_start: None,
            thread_delay: THREAD_DELAY,
        }
    }

    /// Starts from the tree that the k-best engine gives at this ε. The paper takes 0.05.
    pub fn kbest_start(self, epsilon: f64) -> Self {
        Self {
            kbest_start: Some(epsilon),
            ..self
        }
    }

    /// Starts the threads at the first branching, so that tests reach them on small graphs.
    #[doc(hidden)]
    pub fn eager_threads(self) -> Self {
        Self {
            thread_delay: Duration::ZERO,
            ..self
        }
    }
}

impl<B: Bound> Engine for BranchAndBound<B> {
    fn solve(
        &self,
        problem: &Problem,
        limits: &Limits,
        observer: &dyn Observer,
    ) -> Result<Solution, Error> {
        self.bound.check(problem.model())?;
        let run = if self.bound.knows_of_budgets() && self.kbest_start.is_none() {
            Run::start_within_budgets(problem.model(), limits, observer)?
        } else {
            Run::start(problem.model(), limits, observer)?
        };
        if let Some(epsilon) = self.kbest_start {
            owatree_kbest::search(&run, epsilon);
        }
        prove(
            &run,
            &mut LocalExecutor::new(&self.bound, self.thread_delay),
        )?;
        run.finish(problem, &format!("bnb/{}", self.bound.name()))
    }
}
