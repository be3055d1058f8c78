//! Alternatives for which the limits have no room, against the oracle.

use std::ops::ControlFlow;
use std::time::Duration;

use owatree_bnb::BranchAndBound;
use owatree_bnb::cluster::{self, Cluster, Remote, Round};
use owatree_core::{Engine, Error, Limits, Silent, Solution, Status};
use owatree_tests::oracle::Oracle;
use owatree_tests::{Case, Recipe, Verdict, audit, audit_finished, ensure, for_cases};

/// A list that is called proved is what a run that asked for so many would have had to prove.
fn audit_list(case: &Case, oracle: &Oracle, solution: &Solution) -> Verdict {
    audit(case, oracle, solution, 0.0)?;
    if !solution.alternatives_proved {
        return Ok(());
    }
    let shorter = Case {
        alternatives: Some(solution.alternatives.len()),
        ..case.clone()
    };
    let mut claim = solution.clone();
    claim.status = Status::Optimal;
    audit(&shorter, oracle, &claim, 0.0)
}

fn asking_for_many(case: &Case) -> Case {
    Case {
        alternatives: Some(30),
        ..case.clone()
    }
}

#[test]
fn a_list_that_memory_cuts_short_claims_only_what_is_true() {
    for recipe in [Recipe::COMBINED.larger(), Recipe::PLANNED] {
        for_cases(200, recipe, |case, _, oracle, rng| {
            let case = asking_for_many(case);
            let limits = Limits::default().with_memory_limit(rng.usize(..12_000));
            let solution = BranchAndBound::default().solve(&case.problem()?, &limits, &Silent)?;
            let status = solution.status;
            ensure!(
                matches!(status, Status::Optimal | Status::MemoryLimit),
                "the status is {status}"
            );
            audit_list(&case, oracle, &solution)
        });
    }
}

#[test]
fn a_short_list_is_still_proved() {
    let edges = "0,1,5,1 0,2,2,7 0,3,4,4 1,2,8,3 1,3,1,9 2,3,6,2";
    let case = asking_for_many(&Case::new(edges, "linear"));
    let limits = Limits::default().with_memory_limit(3000);
    let problem = case.problem().unwrap();
    let solution = BranchAndBound::default()
        .solve(&problem, &limits, &Silent)
        .unwrap();
    assert_eq!(solution.status, Status::MemoryLimit);
    assert!(solution.alternatives_proved && (2..16).contains(&solution.alternatives.len()));
    audit_list(&case, &Oracle::new(&case), &solution).unwrap();
}

/// One worker in this process, with no memory to spare.
struct Cramped;

impl Cluster for Cramped {
    fn workers(&self) -> usize {
        1
    }

    fn patience(&self) -> Duration {
        Duration::ZERO
    }

    fn run(&mut self, round: &Round<'_>) -> Result<(), Error> {
        let remote = Remote::new(round.model())?;
        let limits = Limits::default().with_threads(1).with_memory_limit(0);
        for (index, task) in round.tasks().iter().enumerate() {
            let outcome = remote.run(task, &limits, |_| ControlFlow::Continue(None))?;
            round.complete(index, &outcome)?;
        }
        Ok(())
    }
}

#[test]
fn a_worker_with_less_room_loses_no_tree_of_the_list() {
    for_cases(100, Recipe::COMBINED.larger(), |case, _, oracle, _| {
        let case = asking_for_many(case);
        let solution = cluster::solve(&case.problem()?, &Limits::default(), &Silent, &mut Cramped)?;
        audit_finished(&case, oracle, &solution, 0.0)
    });
}
