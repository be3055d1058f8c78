//! On graphs too large for the oracle, the engines and their settings check each other, and the
//! default engine's answers are certified.

use std::time::Duration;

use fastrand::Rng;
use owatree_bnb::{Bound, BranchAndBound, Lagrangian, PaperBound};
use owatree_core::{
    Engine, Error, Interrupt, Limits, Number, Problem, Silent, Solution, Status, Tree,
};
use owatree_kbest::KBest;
use owatree_tests::{
    Case, Costs, Fuse, Objectives, Recipe, Verdict, certified, ensure, for_seeds, pick, retuned,
};

const SPARSE: Recipe = Recipe {
    vertices: (15, 40),
    spare_edges: (8, 30),
    scenarios: (2, 5),
    ..Recipe::COMBINED
};
/// Enough edges for the default thresholds to work through a core.
const DENSE: Recipe = Recipe {
    vertices: (15, 22),
    spare_edges: (100, 320),
    scenarios: (2, 4),
    ..Recipe::COMBINED
};
const EXTREME_COSTS: &[Costs] = &[Costs::Floats, Costs::Huge, Costs::NoisyTies, Costs::Offset];

/// The odd case takes an engine minutes. Its tree and its bound so far are checked all the same.
const TIME_LIMIT: Duration = Duration::from_secs(3);

/// The search, cut off after a number of nodes, so that a hard case costs no more than an easy one.
fn search(
    bound: impl Bound,
    nodes: u64,
    problem: &Problem,
    limits: Limits,
) -> Result<Solution, Error> {
    let interrupt = Interrupt::default();
    let engine = BranchAndBound::new(Fuse::new(bound, nodes, &interrupt)).eager_threads();
    engine.solve(
        problem,
        &limits.with_interrupt(interrupt).with_time_limit(TIME_LIMIT),
        &Silent,
    )
}

/// What must be equal in two proved trees: the objective, and under leximax every rank.
fn sort_key(problem: &Problem, tree: &Tree) -> Vec<Number> {
    if !problem.model().is_leximax() {
        return vec![tree.objective.clone()];
    }
    let outcome = |(total, best): (&Number, &Number)| {
        if problem.is_regret() {
            total - best
        } else {
            total.clone()
        }
    };
    let mut ranks: Vec<_> = tree
        .costs
        .iter()
        .zip(problem.scenario_optima())
        .map(outcome)
        .collect();
    ranks.sort_by(|a, b| b.cmp(a));
    ranks
}

/// No bound is above another's tree, and no tree beats one that is called optimal.
fn agree(problem: &Problem, solutions: &[Solution]) -> Verdict {
    for (one, other) in solutions
        .iter()
        .flat_map(|one| solutions.iter().map(move |other| (one, other)))
    {
        let names = [&one.engine, &other.engine];
        let value = &other.tree.objective;
        let bound = one.root_bound.iter().fold(&one.lower_bound, Ord::max);
        ensure!(
            bound <= value,
            "{names:?}: the bound {bound} is above the tree of {value}"
        );
        if one.status == Status::Optimal && one.tolerance.is_zero() {
            let pairs = [(&one.tree, &other.tree)]
                .into_iter()
                .chain(one.alternatives.iter().zip(&other.alternatives));
            for (proved, rival) in pairs {
                ensure!(
                    sort_key(problem, proved) <= sort_key(problem, rival),
                    "{names:?}: {rival:?} beats {proved:?}"
                );
            }
            ensure!(
                one.alternatives.len() >= other.alternatives.len(),
                "{names:?}: alternatives are missing"
            );
        }
    }
    Ok(())
}

/// Whether the solution's certificate proves its tree optimal, if the objective can have one. Of
/// leximax that is the worst total, and of alternatives the first.
fn certify(case: &Case, solution: &Solution) -> Result<Option<bool>, Box<dyn std::error::Error>> {
    let is_leximax = case.weights == "leximax";
    if is_leximax && case.probabilities.is_some() {
        return Ok(None);
    }
    let plain = Case {
        weights: case.weights.replace("leximax", "max"),
        alternatives: None,
        ..case.clone()
    };
    let limits = Limits::default().with_threads(1);
    let outcome = certified((&plain, &plain.problem()?), solution, &limits, 1000)?;
    Ok(outcome.map(|(_, proved)| proved.optimal))
}

/// Holds the default engine against `rivals`, and checks that most cases were proved on both sides.
#[track_caller]
fn compare(
    count: u64,
    recipe: Recipe,
    rivals: impl Fn(&Problem, &mut Rng) -> Vec<Result<Solution, Error>>,
) {
    let mut compared = 0;
    let mut proved_twice = 0;
    let mut certificates = Vec::new();
    for_seeds(count, |rng| {
        let solvable = |case: Case| Some((case.problem().ok()?, case));
        let (problem, case) = std::iter::repeat_with(|| recipe.case(rng))
            .find_map(solvable)
            .unwrap();
        let mut outcomes = rivals(&problem, rng);
        outcomes.retain(|outcome| !matches!(outcome, Err(Error::Unsupported(_))));
        compared += usize::from(!outcomes.is_empty());
        outcomes.push(search(
            Lagrangian::default(),
            3000,
            &problem,
            Limits::default().with_threads(1),
        ));
        let solutions: Vec<_> = outcomes
            .into_iter()
            .collect::<Result<_, _>>()
            .unwrap_or_else(|e| panic!("{e}\n{case}"));
        agree(&problem, &solutions).unwrap_or_else(|fault| panic!("{fault}\n{case}"));
        let own = solutions.last().expect("the default engine ran");
        certificates.extend(certify(&case, own).unwrap_or_else(|fault| panic!("{fault}\n{case}")));
        proved_twice += usize::from(
            solutions
                .iter()
                .filter(|solution| solution.status == Status::Optimal)
                .count()
                > 1,
        );
    });
    assert!(
        2 * proved_twice > compared,
        "only {proved_twice} of {compared} cases were proved twice"
    );
    let optimal = certificates
        .iter()
        .filter(|&&is_optimal| is_optimal)
        .count();
    assert!(
        2 * optimal > certificates.len(),
        "only {optimal} of {} are certified as optimal",
        certificates.len()
    );
}

fn other_settings(problem: &Problem, rng: &mut Rng) -> Vec<Result<Solution, Error>> {
    let epsilon = if problem.model().is_leximax() {
        0.0
    } else {
        0.01
    };
    vec![
        search(
            Lagrangian::default(),
            3000,
            problem,
            Limits::default().with_threads(4),
        ),
        search(
            retuned(rng),
            3000,
            problem,
            Limits::default().with_threads(pick(rng, &[1, 2])),
        ),
        search(
            retuned(rng),
            rng.u64(..100),
            problem,
            Limits::default().with_threads(1).with_epsilon(epsilon),
        ),
    ]
}

#[test]
fn tunings_and_threads_agree_on_sparse_graphs() {
    compare(100, SPARSE, other_settings);
    compare(
        40,
        Recipe {
            costs: EXTREME_COSTS,
            ..SPARSE
        },
        other_settings,
    );
}

#[test]
fn tunings_and_threads_agree_on_dense_graphs() {
    compare(50, DENSE, other_settings);
    compare(
        20,
        Recipe {
            costs: EXTREME_COSTS,
            ..DENSE
        },
        other_settings,
    );
}

#[test]
fn tunings_and_threads_agree_on_planners_costs() {
    let recipe = Recipe {
        costs: Costs::PLANNED,
        objectives: Recipe::PLANNED.objectives,
        ..SPARSE
    };
    compare(150, recipe, other_settings);
    let wide = Recipe {
        scenarios: (20, 200),
        spare_edges: (8, 16),
        ..recipe
    };
    compare(40, wide, other_settings);
}

#[test]
fn the_papers_methods_agree_with_the_default() {
    let objectives = &[
        Objectives::Robust,
        Objectives::Leximax,
        Objectives::Probable,
    ];
    compare(
        100,
        Recipe {
            objectives,
            scenarios: (2, 4),
            ..SPARSE
        },
        |problem, _| {
            vec![
                KBest::default().solve(
                    problem,
                    &Limits::default()
                        .with_memory_limit(1 << 20)
                        .with_time_limit(TIME_LIMIT),
                    &Silent,
                ),
                search(
                    PaperBound::default(),
                    3000,
                    problem,
                    Limits::default().with_threads(2),
                ),
            ]
        },
    );
}

#[cfg(feature = "highs")]
#[test]
fn the_milp_agrees_with_the_default() {
    let objectives = &[Objectives::Robust, Objectives::Probable];
    for (count, recipe) in [(40, SPARSE), (8, DENSE)] {
        compare(
            count,
            Recipe {
                objectives,
                ..recipe
            },
            |problem, _| {
                let limits = Limits::default().with_time_limit(TIME_LIMIT);
                vec![owatree_lp_check::Milp::default().solve(problem, &limits, &Silent)]
            },
        );
    }
}
