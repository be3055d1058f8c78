//! Many scenarios and costs on few levels: the game, the counts, the divisor and leximax's limits.

use fastrand::Rng;
use owatree_bnb::{BranchAndBound, Lagrangian, Thresholds};
use owatree_core::{
    Cost, Engine, Error, Instance, Interrupt, Limits, Problem, Silent, Solution, Status,
};
use owatree_tests::{
    Costs, Fuse, Objectives, Recipe, audit_finished, ensure, for_cases, for_seeds, pick, retuned,
};

fn agrees_with_the_oracle(count: u64, recipe: Recipe) {
    for_cases(count, recipe, |case, problem, oracle, rng| {
        for bound in [Lagrangian::default(), retuned(rng), retuned(rng)] {
            let is_exact = case.weights == "leximax" || rng.bool();
            let epsilon = if is_exact { 0.0 } else { 0.01 };
            let limits = Limits::default()
                .with_threads(pick(rng, &[1, 1, 3]))
                .with_epsilon(epsilon);
            let engine = BranchAndBound::new(bound).eager_threads();
            let solution = engine.solve(problem, &limits, &Silent)?;
            audit_finished(case, oracle, &solution, epsilon)?;
        }
        ensure!(
            !problem.model().cost_matrix().has_wide_copy(),
            "the search widened the costs"
        );
        Ok(())
    });
}

#[test]
fn few_levels_agree_with_the_oracle() {
    agrees_with_the_oracle(1000, Recipe::PLANNED);
    let any_weights = Recipe {
        objectives: &[Objectives::AnyWeights],
        ..Recipe::PLANNED
    };
    agrees_with_the_oracle(200, any_weights);
}

#[test]
fn hundreds_of_scenarios_agree_with_the_oracle() {
    for costs in [Costs::PLANNED, Costs::PLAIN, Costs::EXTREME] {
        let recipe = Recipe {
            costs,
            ..Recipe::PLANNED
        };
        agrees_with_the_oracle(60, recipe.wide());
    }
}

#[test]
fn ranges_of_the_tail_agree_with_the_oracle() {
    let recipe = Recipe {
        scenarios: (4, 40),
        costs: &[Costs::Outages, Costs::Outages, Costs::Outages, Costs::Ties],
        objectives: &[Objectives::Tail, Objectives::Worst],
        ..Recipe::PLANNED
    };
    for_cases(1000, recipe, |case, problem, oracle, rng| {
        let bound = Lagrangian::with_thresholds(Thresholds {
            listed_trees: pick(rng, &[0, 0, 5]),
            lp_scenarios: 0,
            deviations: 100,
            tail_vertices: 0,
            tail_gain: pick(rng, &[0.01, 0.1]),
            rising_caps: rng.bool(),
            local_search: false,
            ..Thresholds::default()
        });
        let limits = Limits::default().with_threads(pick(rng, &[1, 3]));
        let engine = BranchAndBound::new(bound).eager_threads();
        audit_finished(case, oracle, &engine.solve(problem, &limits, &Silent)?, 0.0)
    });
}

#[test]
fn leximax_with_many_ties_agrees_with_the_oracle() {
    let recipe = Recipe {
        costs: &[Costs::Ties, Costs::Lopsided, Costs::Classes],
        objectives: &[Objectives::Leximax],
        ..Recipe::PLANNED
    };
    agrees_with_the_oracle(600, recipe);
}

/// A sparse random graph with `cost` for each edge and scenario.
fn network(
    n: usize,
    q: usize,
    seed: u64,
    cost: impl Fn(&mut Rng, usize, usize) -> i64,
) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let mut builder = Instance::builder((0..q).map(|scenario| format!("s{scenario}"))).unwrap();
    for edge in 0..3 * (n - 1) {
        let vertex = 1 + edge / 3;
        let source = builder.vertex(&vertex.to_string());
        let target = builder.vertex(&rng.usize(vertex.saturating_sub(6)..vertex).to_string());
        let costs = (0..q).map(|scenario| Cost::from(cost(&mut rng, edge, scenario)));
        builder
            .edge(source, target, &Vec::from_iter(costs))
            .unwrap();
    }
    builder.build().unwrap()
}

/// The search, cut off after this many nodes.
fn search(instance: Instance, weights: &str, thresholds: Thresholds, nodes: u64) -> Solution {
    let problem = Problem::builder(instance).weights(weights.parse().unwrap());
    let interrupt = Interrupt::default();
    let bound = Fuse::new(Lagrangian::with_thresholds(thresholds), nodes, &interrupt);
    let limits = Limits::default().with_threads(1).with_interrupt(interrupt);
    let solution = BranchAndBound::new(bound).solve(&problem.build().unwrap(), &limits, &Silent);
    solution.unwrap()
}

#[test]
fn counts_close_searches_that_edges_do_not() {
    let unlisted = Thresholds {
        listed_trees: 0,
        ..Thresholds::default()
    };
    let without_counts = Thresholds {
        level_edges: 1000,
        ..unlisted
    };
    let proved = |thresholds: Thresholds| {
        let prices = |rng: &mut Rng, _, _| pick(rng, &[999, 1999, 2450]);
        let solutions =
            (0..6).map(|seed| search(network(120, 2, seed, prices), "max", thresholds, 1500));
        solutions
            .filter(|solution| solution.status == Status::Optimal)
            .count()
    };
    assert_eq!(proved(unlisted), 6);
    assert!(proved(without_counts) < 6);
}

fn outages(n: usize, q: usize, seed: u64) -> Instance {
    let places = owatree::Recipe::new(owatree::Shape::Places(3 * n), n, q).seed(seed);
    owatree::generate(&places.costs(owatree::Costs::Outages)).unwrap()
}

fn without_ranges() -> Thresholds {
    Thresholds {
        deviations: 0,
        ..Thresholds::default()
    }
}

#[test]
fn ranges_of_the_tail_close_searches_that_edges_do_not() {
    for (q, weights, nodes) in [(600, "top:80", 500), (200, "max", 200)] {
        let statuses = [Thresholds::default(), without_ranges()]
            .map(|thresholds| search(outages(80, q, 0), weights, thresholds, nodes).status);
        assert_eq!(
            statuses,
            [Status::Optimal, Status::Interrupted],
            "{weights}"
        );
    }
}

/// These games are long enough to be thinned, which those of the oracle's graphs are not.
#[test]
fn ranges_of_the_tail_give_the_optimum_that_edges_give() {
    for_seeds(4, |rng| {
        let instance = outages(rng.usize(40..45), rng.usize(40..90), rng.u64(..));
        let weights = pick(rng, &["max", "max", "top:2", "top:6"]);
        let [with, without] = [Thresholds::default(), without_ranges()]
            .map(|thresholds| search(instance.clone(), weights, thresholds, u64::MAX));
        assert_eq!([with.status, without.status], [Status::Optimal; 2]);
        assert_eq!(with.tree.objective, without.tree.objective, "{weights}");
    });
}

#[test]
fn a_useless_edge_does_not_spoil_the_divisor() {
    let thresholds = Thresholds {
        listed_trees: 0,
        level_edges: 1000,
        ..Thresholds::default()
    };
    for seed in 0..6 {
        let tens = |rng: &mut Rng, edge, _| if edge == 100 { 39 } else { 10 * rng.i64(1..4) };
        let solution = search(network(150, 2, seed, tens), "max", thresholds, 1500);
        assert_eq!(solution.status, Status::Optimal, "{seed}");
    }
}

#[test]
fn leximax_takes_few_nodes_when_one_scenario_dominates() {
    for seed in 0..4 {
        let cost = |rng: &mut Rng, _, scenario| match scenario {
            0 => rng.i64(100..110),
            _ => rng.i64(1..100),
        };
        let solution = search(
            network(300, 2, seed, cost),
            "leximax",
            Thresholds::default(),
            500,
        );
        assert_eq!(solution.status, Status::Optimal, "{seed}");
    }
}

#[test]
fn leximax_is_proved_whatever_the_size_of_the_tiers() {
    for tier in [100, 100_000, 1_000_000_000, 1_000_000_000_000] {
        for seed in 0..5 {
            let cost = |rng: &mut Rng, _, _| tier * rng.i64(0..2) + rng.i64(0..2);
            let solution = search(
                network(11, 5, seed, cost),
                "leximax",
                Thresholds::default(),
                5000,
            );
            assert_eq!(solution.status, Status::Optimal, "{tier} {seed}");
        }
    }
}

#[test]
fn leximax_without_ties_searches_one_rank_of_thousands() {
    let instance = network(6, 3000, 0, |rng, _, _| rng.i64(1..100_000));
    let solution = search(instance, "leximax", Thresholds::default(), 500);
    assert_eq!(solution.status, Status::Optimal);
}

#[test]
fn rising_weights_over_thousands_of_scenarios_are_refused_at_once() {
    let solve = |weights: &str| {
        let instance = network(3, 1100, 0, |rng, _, _| rng.i64(1..100));
        let problem = Problem::builder(instance).weights(weights.parse().unwrap());
        BranchAndBound::default().solve(&problem.build().unwrap(), &Limits::default(), &Silent)
    };
    assert!(matches!(solve("median"), Err(Error::Unsupported(_))));
    assert_eq!(solve("hurwicz:0.5").unwrap().status, Status::Optimal);
}
