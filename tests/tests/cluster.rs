//! The search spread over a cluster, against the oracle.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use owatree_bnb::BranchAndBound;
use owatree_bnb::cluster::{self, Cluster, Remote, Round};
use owatree_core::{Engine, Error, Limits, Silent, Status};
use owatree_tests::{Recipe, audit, audit_finished, for_cases, for_seeds};

/// Runs the tasks here in random order, and loses a share of them.
struct Shuffled {
    rng: Rng,
    lost: f64,
    tasks_run: usize,
}

impl Shuffled {
    fn new(rng: &mut Rng, lost: f64) -> Self {
        Self {
            rng: rng.fork(),
            lost,
            tasks_run: 0,
        }
    }
}

impl Cluster for Shuffled {
    fn workers(&self) -> usize {
        1
    }

    fn patience(&self) -> Duration {
        Duration::ZERO
    }

    fn run(&mut self, round: &Round<'_>) -> Result<(), Error> {
        let remote = Remote::new(round.model())?;
        let mut order = Vec::from_iter(0..round.tasks().len());
        self.rng.shuffle(&mut order);
        for index in order.into_iter().filter(|_| self.rng.f64() >= self.lost) {
            let trade = |_: Option<&[u8]>| ControlFlow::Continue(Some(round.trees()));
            round.complete(
                index,
                &remote.run(
                    &round.tasks()[index],
                    &Limits::default().with_threads(1),
                    trade,
                )?,
            )?;
            self.tasks_run += 1;
        }
        Ok(())
    }
}

#[test]
fn a_cluster_proves_what_the_oracle_finds() {
    for_cases(
        300,
        Recipe::COMBINED.larger(),
        |case, problem, oracle, rng| {
            let solution = cluster::solve(
                problem,
                &Limits::default(),
                &Silent,
                &mut Shuffled::new(rng, 0.0),
            )?;
            audit_finished(case, oracle, &solution, 0.0)
        },
    );
}

#[test]
fn planes_counts_budgets_and_ties_pass_between_processes() {
    let budgeted = Recipe {
        budgets: true,
        ..Recipe::COMBINED.larger()
    };
    for (count, recipe) in [
        (300, Recipe::PLANNED),
        (40, Recipe::PLANNED.wide()),
        (100, budgeted),
    ] {
        for_cases(count, recipe, |case, problem, oracle, rng| {
            let mut cluster = Shuffled::new(rng, 0.0);
            let solution = cluster::solve(problem, &Limits::default(), &Silent, &mut cluster)?;
            audit_finished(case, oracle, &solution, 0.0)
        });
    }
}

#[test]
fn lost_tasks_leave_a_valid_bound() {
    for_cases(
        300,
        Recipe::COMBINED.larger(),
        |case, problem, oracle, rng| {
            let solution = cluster::solve(
                problem,
                &Limits::default(),
                &Silent,
                &mut Shuffled::new(rng, 0.5),
            )?;
            audit(case, oracle, &solution, 0.0)
        },
    );
}

#[test]
fn tasks_of_larger_graphs_give_the_local_answer_and_lost_ones_no_proof() {
    let recipe = Recipe {
        vertices: (12, 16),
        spare_edges: (50, 70),
        scenarios: (5, 6),
        ..Recipe::COMBINED
    };
    let mut tasks_run = 0;
    let mut unproved = 0;
    for_seeds(40, |rng| {
        let case = recipe.case(rng);
        let Ok(problem) = case.problem() else { return };
        let limits = Limits::default()
            .with_threads(1)
            .with_time_limit(Duration::from_secs(1));
        let local = BranchAndBound::default()
            .solve(&problem, &limits, &Silent)
            .unwrap();
        if local.status != Status::Optimal || !local.tolerance.is_zero() || local.nodes > 200 {
            return;
        }
        let mut sound = Shuffled::new(rng, 0.0);
        let spread = cluster::solve(&problem, &Limits::default(), &Silent, &mut sound).unwrap();
        assert_eq!(
            (spread.status, &spread.tree.objective),
            (Status::Optimal, &local.tree.objective),
            "{case}"
        );
        tasks_run += sound.tasks_run;
        let cut = cluster::solve(
            &problem,
            &Limits::default(),
            &Silent,
            &mut Shuffled::new(rng, 1.0),
        )
        .unwrap();
        assert!(cut.lower_bound <= local.tree.objective, "{case}");
        assert!(
            cut.status != Status::Optimal || cut.tree.objective == local.tree.objective,
            "{case}"
        );
        unproved += usize::from(cut.status != Status::Optimal);
    });
    assert!(
        tasks_run > 0 && unproved > 0,
        "{tasks_run} tasks ran, and {unproved} searches lost some"
    );
}
