//! Budgets, against the oracle.

use fastrand::Rng;
use owatree::Method;
use owatree_bnb::BranchAndBound;
use owatree_core::{Budget, Cost, EdgeId, Engine, Error, Instance, Interrupt, Limits, Problem};
use owatree_core::{Silent, Solution, Status};
use owatree_tests::oracle::Oracle;
use owatree_tests::{
    Case, Fuse, Recipe, audit, audit_finished, exact, for_cases, for_seeds, pick, retuned,
};

fn with_budgets(recipe: Recipe) -> Recipe {
    Recipe {
        budgets: true,
        ..recipe
    }
}

fn some_limits(case: &Case, rng: &mut Rng) -> Limits {
    let epsilon = match case.weights.as_str() {
        "leximax" => 0.0,
        _ => pick(rng, &[0.0, 0.0, 0.05]),
    };
    Limits::default()
        .with_threads(pick(rng, &[1, 1, 3]))
        .with_epsilon(epsilon)
}

fn solve(problem: &Problem) -> Result<Solution, Error> {
    BranchAndBound::default().solve(problem, &Limits::default(), &Silent)
}

#[test]
fn the_best_tree_within_the_budgets_is_the_oracles() {
    for (count, recipe) in [
        (1000, Recipe::COMBINED),
        (300, Recipe::COMBINED.larger()),
        (1000, Recipe::EXTREME),
        (150, Recipe::PLANNED),
        (30, Recipe::PLANNED.wide()),
    ] {
        for_cases(count, with_budgets(recipe), |case, problem, oracle, rng| {
            let limits = some_limits(case, rng);
            let engine = BranchAndBound::new(retuned(rng)).eager_threads();
            let solution = engine.solve(problem, &limits, &Silent)?;
            audit_finished(case, oracle, &solution, limits.epsilon())?;
            // This is the way through the polynomial cases.
            let solution = owatree::solve(problem, &owatree::Options::default(), &Silent)?;
            audit_finished(case, oracle, &solution, 0.0)
        });
    }
}

#[test]
fn no_tree_fits_exactly_when_the_oracle_has_none() {
    let mut proofs = 0;
    for_seeds(600, |rng| {
        let case = Recipe::ROBUST.case(rng).with_budgets(rng).with_budgets(rng);
        let outcome = case.problem().and_then(|problem| {
            BranchAndBound::new(retuned(rng)).solve(&problem, &Limits::default(), &Silent)
        });
        let is_refused = matches!(outcome, Err(Error::NoTreeFits(_)));
        assert_eq!(is_refused, Oracle::new(&case).trees.is_empty(), "{case}");
        proofs += usize::from(is_refused);
    });
    assert!(proofs > 0);
}

#[test]
fn an_interrupt_leaves_a_valid_bound_or_says_that_there_may_be_a_tree() {
    let recipe = with_budgets(Recipe::COMBINED.larger());
    for_cases(200, recipe, |case, problem, oracle, rng| {
        let interrupt = Interrupt::default();
        let bound = Fuse::new(retuned(rng), pick(rng, &[0, 1, 3, 10]), &interrupt);
        let limits = some_limits(case, rng).with_interrupt(interrupt.clone());
        match BranchAndBound::new(bound).solve(problem, &limits, &Silent) {
            Err(Error::NoTreeFound(_)) if interrupt.is_triggered() => Ok(()),
            outcome => audit(case, oracle, &outcome?, limits.epsilon()),
        }
    });
}

/// Two parallel links, of which the cheaper is too long.
fn cheap_or_short(limit: &str) -> Case {
    Case {
        budgets: vec![(vec!["30".into(), "12".into(), "14".into()], limit.into())],
        ..Case::new("0,1,5,5 0,1,8,9 0,1,7,7", "max")
    }
}

/// Two steps, each by a cheap long link or a dear short one. Only one long link fits.
fn one_long_link() -> Case {
    Case {
        budgets: vec![(["9", "1", "9", "1"].map(Into::into).into(), "10".into())],
        ..Case::new("0,1,1,1 0,1,5,5 1,2,1,1 1,2,3,3", "max")
    }
}

#[test]
fn an_engine_or_bound_that_knows_no_budget_is_refused_one() {
    let problem = one_long_link().problem().unwrap();
    for method in &Method::ALL[1..] {
        let outcome = method.solve(&problem, &Limits::default(), &Silent);
        assert!(matches!(outcome, Err(Error::Unsupported(_))), "{method}");
    }
    let tree = solve(&problem).unwrap().tree;
    assert_eq!(tree.edges, [0, 3].map(EdgeId::new));
}

#[test]
fn the_messages_give_the_totals() {
    assert_eq!(
        cheap_or_short("11.5").problem().unwrap_err().to_string(),
        "no tree fits the budget of 11.5 on \"b0\": the least total of any is 12"
    );
    let problem = cheap_or_short("14").problem().unwrap();
    assert_eq!(
        problem.evaluate(&[EdgeId::new(0)]).unwrap_err().to_string(),
        "the tree is over the budget on \"b0\": its total is 30, and the limit is 14"
    );
    assert_eq!(solve(&problem).unwrap().tree.objective, 7.into());
}

#[test]
fn a_run_that_stops_before_any_tree_fits_says_so() {
    // Only the middle link fits both, and it is the least under neither budget nor their sum.
    let column = |costs: [&str; 6]| (costs.map(Into::into).into(), "10".into());
    let case = Case {
        budgets: vec![
            column(["0", "5", "6", "0", "5", "6"]),
            column(["9", "5", "0", "9", "5", "0"]),
        ],
        ..Case::new("0,1,1 0,1,9 0,1,1 1,2,1 1,2,9 1,2,1", "max")
    };
    let problem = case.problem().unwrap();
    let limits = Limits::default().with_time_limit(std::time::Duration::ZERO);
    let error = BranchAndBound::default()
        .solve(&problem, &limits, &Silent)
        .unwrap_err();
    assert!(matches!(&error, Error::NoTreeFound(text) if text.starts_with("the time limit")));
    let value = exact(&solve(&problem).unwrap().tree.objective);
    assert_eq!(value, *Oracle::new(&case).optimum());
}

#[test]
fn an_outsize_edge_that_no_wanted_tree_holds_costs_no_precision() {
    for (costs, load) in [("1e25,1e25", "1"), ("-1e25,-1e25", "1e300")] {
        let mut case = one_long_link();
        case.edges
            .push((0, 2, costs.split(',').map(Into::into).collect()));
        case.budgets[0].0.push(load.into());
        let solution = solve(&case.problem().unwrap()).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert_eq!(solution.tolerance, 0.into());
        assert_eq!(solution.tree.objective, 4.into());
    }
}

/// With one cost and one small whole budget on a chain of bundles, the optimum is a knapsack's.
#[test]
fn chains_too_long_for_the_oracle_agree_with_a_knapsack() {
    for_seeds(40, |rng| {
        let mut builder = Instance::builder(["cost"]).unwrap();
        let mut lengths: Vec<Cost> = Vec::new();
        let limit = rng.usize(400..900);
        let mut best = vec![Some(0); limit + 1];
        for step in 0..40 {
            let [u, v] = [step, step + 1].map(|vertex| builder.vertex(&vertex.to_string()));
            let mut next: Vec<Option<i64>> = vec![None; limit + 1];
            for link in 0..4 {
                let length = if link == 0 { 1 } else { rng.usize(1..50) };
                let cost = 100 - 2 * length as i64 + rng.i64(0..9);
                builder.edge(u, v, &[cost.into()]).unwrap();
                lengths.push((length as i64).into());
                for room in length..=limit {
                    let with_link = best[room - length].map(|before| before + cost);
                    next[room] = next[room].into_iter().chain(with_link).min();
                }
            }
            best = next;
        }
        let budget = Budget::new("length", lengths, (limit as i64).into());
        let problem = Problem::builder(builder.build().unwrap()).budget(budget);
        let solution = solve(&problem.build().unwrap()).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert_eq!(solution.tree.objective, best[limit].unwrap().into());
    });
}
