//! Prices and the trade-off, held against the oracle.

use std::time::Duration;

use fastrand::Rng;
use owatree::bnb::prices::Sizes;
use owatree::{
    EdgeId, Explanation, Interrupt, Method, Options, Price, Problem, ProblemError, Silent, Status,
};
use owatree_tests::oracle::{Fraction, Oracle, ValuedTree};
use owatree_tests::{Case, Objectives, Recipe, Verdict, audit, ensure, exact, for_cases, pick};

/// A tree in the plane of the trade-off: its mean, and its objective.
type Point = (Fraction, Fraction);

fn explain(
    problem: &Problem,
    options: &Options,
    rng: &mut Rng,
) -> Result<Explanation, owatree::Error> {
    let sizes = Sizes {
        trial_edges: pick(rng, &[0, 0, 8, 200]),
        ..Sizes::default()
    };
    let options = options.clone().with_threads(pick(rng, &[1, 1, 1, 3]))?;
    owatree::explain_in_stages(problem, &options, &Silent, &|_| {}, sizes)
}

fn indices(edges: &[EdgeId]) -> Vec<usize> {
    edges.iter().map(|edge| edge.index()).collect()
}

fn look_up<'a>(oracle: &'a Oracle, edges: &[usize]) -> Result<&'a ValuedTree, String> {
    let known = oracle.trees.iter().find(|tree| tree.edges == edges);
    known.ok_or(format!("{edges:?} is not allowed"))
}

/// The most that rounding may blur any search on this case.
fn blur(case: &Case, oracle: &Oracle) -> Fraction {
    &oracle.largest_cost * &Fraction::new(case.vertex_count, 10_u64.pow(11))
}

/// The edges that are neither required, forbidden nor loops.
fn choices(case: &Case) -> Vec<usize> {
    let is_choice = |edge: &usize| {
        let (u, v, _) = case.edges[*edge];
        u != v && !case.required.contains(edge) && !case.forbidden.contains(edge)
    };
    (0..case.edges.len()).filter(is_choice).collect()
}

fn audit_price(
    case: &Case,
    oracle: &Oracle,
    chosen: &[usize],
    price: &Price,
    epsilon: f64,
) -> Verdict {
    let edge = price.edge.index();
    ensure!(
        price.chosen == chosen.contains(&edge),
        "{price:?} has the wrong choice"
    );
    let reverses = |tree: &&ValuedTree| tree.edges.contains(&edge) != price.chosen;
    let best = oracle.trees.iter().find(reverses).map(|tree| &tree.value);
    let Some(bound) = price.lower_bound.as_ref().map(exact) else {
        ensure!(best.is_none(), "{price:?}, but a tree is worth {best:?}");
        ensure!(
            price.objective.is_none(),
            "{price:?} has a tree and no bound"
        );
        return Ok(());
    };
    ensure!(
        best.is_none_or(|best| bound <= *best),
        "{price:?} is above {best:?}"
    );
    let is_proved = matches!(price.status, Status::Optimal | Status::WithinEpsilon);
    let Some(value) = price.objective.as_ref().map(exact) else {
        ensure!(!is_proved, "{price:?} is proved without a tree");
        return Ok(());
    };

    let mut edges = [chosen, &indices(&price.adds)].concat();
    edges.retain(|&edge| !price.drops.contains(&EdgeId::new(edge)));
    edges.sort_unstable();
    let tree = look_up(oracle, &edges)?;
    ensure!(
        reverses(&tree) && tree.value == value,
        "{price:?} has the tree {tree:?}"
    );

    let mut allowed = Fraction::new(0, 1);
    if !oracle.integers_suffice {
        allowed = blur(case, oracle);
    }
    if price.status == Status::WithinEpsilon {
        ensure!(epsilon > 0.0, "{price:?}, with no epsilon");
        allowed = &allowed + &(&Fraction::parse(&format!("{epsilon:e}")) * &bound.abs());
    }
    ensure!(
        !is_proved || &value - &bound <= allowed,
        "{price:?} has too wide a gap"
    );
    Ok(())
}

fn point(case: &Case, tree: &ValuedTree) -> Point {
    let shares: Vec<Fraction> = match &case.probabilities {
        Some(list) => list.split(',').map(Fraction::parse).collect(),
        None => vec![Fraction::new(1, 1); case.scenario_count()],
    };
    let zero = || Fraction::new(0, 1);
    let terms = shares.iter().zip(&tree.totals);
    let sum = terms.fold(zero(), |sum, (share, total)| &sum + &(share * total));
    let total = shares.iter().fold(zero(), |sum, share| &sum + share);
    (&sum / &total, tree.value.clone())
}

/// The corners by gift wrapping: from the least mean, always on to the farthest point of steepest
/// descent.
fn hull(points: &[Point]) -> Vec<Point> {
    let next = |from: &Point| {
        let slope = |to: &Point| &(&to.1 - &from.1) / &(&to.0 - &from.0);
        let lower = points.iter().filter(|to| to.1 < from.1);
        lower.min_by_key(|to| (slope(to), to.1.clone())).cloned()
    };
    std::iter::successors(points.iter().min().cloned(), next).collect()
}

fn audit_tradeoff(
    case: &Case,
    oracle: &Oracle,
    explanation: &Explanation,
    epsilon: f64,
) -> Verdict {
    let mut corners = Vec::new();
    for corner in &explanation.tradeoff {
        let known = look_up(oracle, &indices(&corner.tree.edges))?;
        let stated = (exact(&corner.mean), exact(&corner.tree.objective));
        let totals = Vec::from_iter(corner.tree.costs.iter().map(exact));
        ensure!(
            stated == point(case, known) && totals == known.totals,
            "{corner:?} is {known:?}"
        );
        corners.push(stated);
    }
    ensure!(
        !corners.is_empty() && corners == hull(&corners),
        "{corners:?} is no hull"
    );
    if !matches!(
        explanation.tradeoff_status,
        Status::Optimal | Status::WithinEpsilon
    ) {
        return Ok(());
    }
    let points = Vec::from_iter(oracle.trees.iter().map(|tree| point(case, tree)));
    let expected = hull(&points);
    let is_short = oracle.integers_suffice && oracle.largest_cost <= Fraction::new(10_000, 1);
    if is_short && explanation.tradeoff_status == Status::Optimal {
        ensure!(
            corners == expected,
            "the corners are {expected:?}, not {corners:?}"
        );
    }
    // Under the blend of each side, and of each end, no tree is much better than the corners.
    let mean_optimum = match case.regret {
        true => {
            point(
                case,
                &ValuedTree {
                    totals: oracle.optima.clone(),
                    ..oracle.trees[0].clone()
                },
            )
            .0
        }
        false => Fraction::new(0, 1),
    };
    let tying = |pair: &[Point]| {
        let fall = &pair[0].1 - &pair[1].1;
        &fall / &(&fall + &(&pair[1].0 - &pair[0].0))
    };
    let one = Fraction::new(1, 1);
    for share in corners
        .windows(2)
        .map(tying)
        .chain([Fraction::new(0, 1), one.clone()])
    {
        let blend = |(mean, value): &Point| {
            &(&share * &(mean - &mean_optimum)) + &(&(&one - &share) * value)
        };
        let ours = corners.iter().map(blend).min().expect("a corner");
        let best = expected.iter().map(blend).min().expect("a corner");
        let relative = &Fraction::parse(&format!("{epsilon:e}")) * &best.abs().max(ours.abs());
        let allowed = &(&relative / &(&one - &Fraction::parse(&format!("{epsilon:e}"))))
            + &blur(case, oracle);
        ensure!(
            &ours - &best <= allowed,
            "at {share:?} the best blend is {best:?}, not {ours:?}"
        );
    }
    Ok(())
}

/// All that holds however the run ended.
fn audit_all(case: &Case, oracle: &Oracle, explanation: &Explanation, epsilon: f64) -> Verdict {
    // The tolerance is also that of the blends, whose weights may have been rounded. The tree's own
    // search is held to its gap.
    let mut solution = explanation.solution.clone();
    let gap = &solution.tree.objective - &solution.lower_bound;
    if oracle.integers_suffice {
        solution.tolerance = 0.into();
    } else if exact(&solution.tolerance) > blur(case, oracle) {
        let is_optimal = solution.status == Status::Optimal;
        solution.tolerance = if is_optimal { gap } else { 0.into() };
    }
    audit(case, oracle, &solution, epsilon)?;
    let priced = Vec::from_iter(explanation.prices.iter().map(|price| price.edge.index()));
    ensure!(priced == choices(case), "the edges {priced:?} are priced");
    let chosen = indices(&explanation.solution.tree.edges);
    for price in &explanation.prices {
        audit_price(case, oracle, &chosen, price, epsilon)?;
        if let (Status::Optimal, Some(value), Some(bound)) =
            (price.status, &price.objective, &price.lower_bound)
        {
            let tolerance = &explanation.solution.tolerance;
            ensure!(&(value - bound) <= tolerance, "{price:?}, to {tolerance}");
        }
    }
    audit_tradeoff(case, oracle, explanation, epsilon)
}

fn is_exact(case: &Case, problem: &Problem, oracle: &Oracle, rng: &mut Rng) -> Verdict {
    let explanation = explain(problem, &Options::default(), rng)?;
    let status = explanation.status();
    ensure!(
        status == Status::Optimal,
        "a run with no limit ended as {status}"
    );
    audit_all(case, oracle, &explanation, 0.0)
}

#[test]
fn every_objective_and_constraint_is_explained() {
    for_cases(1500, Recipe::COMBINED, is_exact);
}

#[test]
fn graphs_that_need_searches_are_explained() {
    for_cases(100, Recipe::ROBUST.larger(), is_exact);
    for_cases(100, Recipe::COMBINED.larger(), is_exact);
}

#[test]
fn costs_that_presolve_drops_caps_or_rounds_are_priced() {
    for_cases(1200, Recipe::EXTREME, is_exact);
    for_cases(400, Recipe::PLANNED, is_exact);
}

#[test]
fn prices_and_corners_keep_the_budgets() {
    let budgeted = |recipe| Recipe {
        budgets: true,
        ..recipe
    };
    for_cases(800, budgeted(Recipe::COMBINED), is_exact);
    for_cases(100, budgeted(Recipe::ROBUST.larger()), is_exact);
    for_cases(300, budgeted(Recipe::EXTREME), is_exact);
    for_cases(
        200,
        budgeted(Recipe::COMBINED),
        |case, problem, oracle, rng| {
            let options =
                Options::default().with_time_limit(Duration::from_micros(rng.u64(..1000)));
            match explain(problem, &options, rng) {
                Err(owatree::Error::Problem(ProblemError::NoTreeFound(_))) => Ok(()),
                outcome => audit_all(case, oracle, &outcome?, 0.0),
            }
        },
    );
}

#[test]
fn many_scenarios_are_explained() {
    for_cases(60, Recipe::PLANNED.wide(), is_exact);
}

#[test]
fn epsilon_bounds_each_gap() {
    for_cases(600, Recipe::COMBINED, |case, problem, oracle, rng| {
        let epsilon = if case.weights == "leximax" {
            0.0
        } else {
            pick(rng, &[0.01, 0.1, 0.5])
        };
        let explanation = explain(problem, &Options::default().with_epsilon(epsilon)?, rng)?;
        let status = explanation.status();
        ensure!(
            matches!(status, Status::Optimal | Status::WithinEpsilon),
            "it ended as {status}"
        );
        audit_all(case, oracle, &explanation, epsilon)
    });
}

#[test]
fn every_engine_gives_the_same_explanation() {
    let recipe = Recipe {
        objectives: &[
            Objectives::Robust,
            Objectives::Leximax,
            Objectives::Probable,
        ],
        ..Recipe::COMBINED
    };
    for_cases(300, recipe, |case, problem, oracle, rng| {
        let options = Options::default().with_method(pick(rng, &Method::ALL[1..]));
        match explain(problem, &options, rng) {
            Err(owatree::Error::Problem(ProblemError::Unsupported(_))) => {
                let is_refused = owatree::solve(problem, &options, &Silent).is_err();
                ensure!(is_refused, "it can be solved, but not explained");
                Ok(())
            }
            outcome => {
                let explanation = outcome?;
                ensure!(explanation.status() == Status::Optimal, "it is not optimal");
                audit_all(case, oracle, &explanation, 0.0)
            }
        }
    });
}

#[test]
fn a_run_that_is_stopped_at_once_has_a_tree_and_a_bound_for_each_price() {
    let check = |case: &Case, problem: &Problem, oracle: &Oracle, rng: &mut Rng| {
        let interrupt = Interrupt::default();
        interrupt.trigger();
        let (options, expected) = if rng.bool() {
            (
                Options::default().with_interrupt(interrupt),
                Status::Interrupted,
            )
        } else {
            (
                Options::default().with_time_limit(Duration::ZERO),
                Status::TimeLimit,
            )
        };
        let explanation = explain(problem, &options, rng)?;
        ensure!(
            explanation.status() == expected,
            "it ended as {}",
            explanation.status()
        );
        for price in &explanation.prices {
            let is_whole = price.objective.is_some() == price.lower_bound.is_some();
            ensure!(is_whole, "{price:?} has no tree");
        }
        audit_all(case, oracle, &explanation, 0.0)
    };
    for_cases(400, Recipe::COMBINED, check);
    for_cases(400, Recipe::EXTREME, check);
}

/// Where the limit falls depends on the machine, and what is checked holds wherever it does.
#[test]
fn intervals_hold_wherever_a_limit_falls() {
    for_cases(
        150,
        Recipe::COMBINED.larger(),
        |case, problem, oracle, rng| {
            let options =
                Options::default().with_time_limit(Duration::from_micros(rng.u64(..6000)));
            audit_all(case, oracle, &explain(problem, &options, rng)?, 0.0)
        },
    );
    for_cases(100, Recipe::COMBINED, |case, problem, oracle, rng| {
        let options = Options::default().with_memory_limit(rng.usize(..200));
        audit_all(case, oracle, &explain(problem, &options, rng)?, 0.0)
    });
}

#[test]
fn of_many_edges_the_chosen_and_the_nearest_are_priced() {
    for_cases(300, Recipe::COMBINED, |case, problem, oracle, rng| {
        let sizes = Sizes {
            most_edges: 0,
            nearest: rng.usize(..4),
            ..Sizes::default()
        };
        let options = Options::default().with_threads(1)?;
        let explanation = owatree::explain_in_stages(problem, &options, &Silent, &|_| {}, sizes)?;
        let chosen = indices(&explanation.solution.tree.edges);
        let is_priced = |edge: &usize| explanation.price(EdgeId::new(*edge)).is_some();
        let (held, others): (Vec<_>, Vec<_>) =
            choices(case).iter().partition(|edge| chosen.contains(edge));
        let (near, far): (Vec<usize>, Vec<_>) = others.iter().partition(|edge| is_priced(edge));
        ensure!(held.iter().all(is_priced), "a chosen edge has no price");
        ensure!(
            near.len() == sizes.nearest.min(others.len()),
            "{near:?} are priced"
        );
        // Under a linear objective the estimate of nearness is exact.
        let best_with = |edge: &usize| {
            let tree = oracle.trees.iter().find(|tree| tree.edges.contains(edge));
            (tree.is_none(), tree.map(|tree| &tree.value))
        };
        let farthest = near.iter().map(best_with).max();
        let is_in_order = far.iter().all(|edge| Some(best_with(edge)) >= farthest);
        ensure!(
            case.weights != "mean" || is_in_order,
            "{far:?} has a nearer edge than {near:?}"
        );
        let audit = |price| audit_price(case, oracle, &chosen, price, 0.0);
        explanation.prices.iter().try_for_each(audit)
    });
}

#[test]
fn a_prohibitive_edge_has_its_own_price_and_sets_that_of_a_near_bridge() {
    let case = Case::new("0,1,1,2 1,2,2,1 0,2,3,3 2,3,1,1 0,3,1e30,5", "max");
    let explanation =
        owatree::explain(&case.problem().unwrap(), &Options::default(), &Silent).unwrap();
    let value = |edge: usize| {
        explanation.prices[edge]
            .objective
            .as_ref()
            .unwrap()
            .to_string()
    };
    assert_eq!(value(3), format!("1{:0>30}", 3));
    assert_eq!(value(4), format!("1{:0>30}", 2));
    assert_eq!(explanation.status(), Status::Optimal);
}
