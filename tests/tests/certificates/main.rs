//! Certificates prove what the oracle knows, and forged or damaged ones prove nothing false.

mod forgeries;
mod mutations;

use std::cell::Cell;

use fastrand::Rng;
use owatree::{Options, Silent};
use owatree_core::{Error, Limits, Problem, Solution, Status};
use owatree_tests::oracle::Fraction;
use owatree_tests::{Case, Objectives, Recipe, Verdict, certified, ensure, for_cases, pick};

const CONVEX: Recipe = Recipe {
    objectives: &[Objectives::Robust, Objectives::Probable],
    ..Recipe::COMBINED
};

/// The case without its alternatives, which have no certificate, and its solution.
fn solved(case: &Case, epsilon: f64) -> Result<(Problem, Solution), owatree::Error> {
    let plain = Case {
        alternatives: None,
        ..case.clone()
    };
    let problem = plain.problem()?;
    let options = Options::default().with_threads(1)?.with_epsilon(epsilon)?;
    let solution = owatree::solve(&problem, &options, &Silent)?;
    Ok((problem, solution))
}

fn on_some_threads(rng: &mut Rng) -> Limits {
    Limits::default().with_threads(pick(rng, &[1, 1, 3]))
}

fn proves_the_optimum(count: u64, recipe: Recipe) {
    let recipe = Recipe {
        objectives: CONVEX.objectives,
        ..recipe
    };
    for budgets in [false, true] {
        for_cases(
            count,
            Recipe { budgets, ..recipe },
            |case, _, oracle, rng| {
                let (problem, solution) = solved(case, pick(rng, &[0.0, 0.0, 0.0, 0.05]))?;
                let limits = on_some_threads(rng);
                let outcome = certified((case, &problem), &solution, &limits, u64::MAX)?;
                let (text, proved) = outcome.ok_or("it has no certificate")?;
                let bound = Fraction::parse(&proved.lower_bound);
                ensure!(bound <= *oracle.optimum(), "the bound is too high:\n{text}");
                let is_best = Fraction::parse(&proved.objective) == *oracle.optimum();
                let is_due = is_best && solution.status == Status::Optimal;
                ensure!(proved.optimal || !is_due, "it stops short:\n{text}");
                Ok(())
            },
        );
    }
}

#[test]
fn every_convex_objective_is_proved_with_every_constraint() {
    proves_the_optimum(1000, Recipe::COMBINED);
    proves_the_optimum(150, Recipe::COMBINED.larger());
}

#[test]
fn extreme_numbers_are_proved_to_the_last_digit() {
    proves_the_optimum(600, Recipe::EXTREME);
    proves_the_optimum(60, Recipe::EXTREME.larger());
}

#[test]
fn planners_costs_are_proved() {
    proves_the_optimum(150, Recipe::PLANNED);
    proves_the_optimum(20, Recipe::PLANNED.wide());
}

#[test]
fn a_proof_that_is_stopped_proves_the_bound_that_it_reached() {
    let short = Cell::new(0);
    for_cases(200, CONVEX.larger(), |case, _, oracle, rng| {
        let (problem, solution) = solved(case, 0.0)?;
        let outcome = certified(
            (case, &problem),
            &solution,
            &on_some_threads(rng),
            rng.u64(..4),
        )?;
        let (text, proved) = outcome.ok_or("it has no certificate")?;
        ensure!(
            Fraction::parse(&proved.lower_bound) <= *oracle.optimum(),
            "{text}"
        );
        ensure!(proved.optimal == text.contains("\noptimal\n"), "{text}");
        short.set(short.get() + usize::from(!proved.optimal));
        Ok(())
    });
    assert!(short.get() > 0);
}

#[test]
fn a_false_claim_of_optimality_is_found_out() {
    for_cases(200, CONVEX, |case, _, oracle, _| {
        let (problem, mut solution) = solved(case, 0.0)?;
        let Some(second) = oracle
            .trees
            .iter()
            .find(|tree| tree.value > *oracle.optimum())
        else {
            return Ok(());
        };
        let edges = Vec::from_iter(second.edges.iter().copied().map(owatree::EdgeId::new));
        solution.tree = problem.evaluate(&edges)?;
        solution.lower_bound = solution.tree.objective.clone();
        match owatree::certify(&problem, &solution, &Options::default(), &Silent) {
            Err(owatree::Error::Problem(Error::Engine(message)))
                if message.contains("is wrong") =>
            {
                Ok(())
            }
            other => Err(format!("{other:?}").into()),
        }
    });
}

#[test]
fn the_library_hands_the_checker_every_digit() {
    let recipe = Recipe {
        costs: Recipe::EXTREME.costs,
        budgets: true,
        ..CONVEX
    };
    for_cases(200, recipe, |case, _, _, _| {
        let (problem, solution) = solved(case, 0.0)?;
        let certificate = owatree::certify(&problem, &solution, &Options::default(), &Silent)?;
        let mut text = Vec::new();
        certificate.write(&mut text)?;
        let checked = owatree::check(problem.instance(), problem.budgets(), &text[..])?;
        ensure!(checked.objective == solution.tree.objective, "{checked:?}");
        ensure!(
            checked.lower_bound == certificate.lower_bound,
            "{checked:?}"
        );
        ensure!(checked.optimal == certificate.optimal, "{checked:?}");
        let stated = problem.budgets().iter();
        let stated = Vec::from_iter(stated.map(|own| (own.name().to_owned(), own.limit().into())));
        ensure!(checked.budgets == stated, "{checked:?}");
        Ok(())
    });
}

#[test]
fn what_has_no_certificate_is_refused_with_the_reason() -> Verdict {
    let case = |weights| Case::new("0,1,1,5,2 0,1,4,2,2", weights);
    let ranked = Case {
        alternatives: Some(2),
        ..case("max")
    };
    let cases = [
        (case("leximax"), "leximax"),
        (case("median"), "rise"),
        (ranked, "alternatives"),
    ];
    for (case, reason) in cases {
        let error = owatree::can_certify(&case.problem()?).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
    Ok(())
}
