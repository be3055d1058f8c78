//! Every engine and bound, against the oracle.

use owatree_core::Problem;
use owatree_kbest::KBest;
use owatree_tests::{Case, Trial, trial};

fn convex(_: &Case, problem: &Problem) -> bool {
    problem.model().owa().is_convex()
}

trial!(kbest, Trial { engine: |_| Box::new(KBest::default()), takes: convex, cases: 1000 });
