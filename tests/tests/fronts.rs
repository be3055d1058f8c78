//! Fronts and covers against the oracle, and on larger graphs against a plain dynamic program.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use owatree_core::{Engine, Error, Interrupt, Limits, Problem, Silent};
use owatree_front::{Cover, Front, FrontStatus, Tuning, front, front_with};
use owatree_tests::oracle::{Fraction, Oracle};
use owatree_tests::{
    Case, Costs, EngineSuite, Objectives, Recipe, Verdict, engine_suite, ensure, exact, for_cases,
    for_seeds, pick,
};

/// Constraints and forests, on graphs with up to a few thousand trees.
const SMALL: Recipe = Recipe {
    vertices: (2, 9),
    spare_edges: (0, 10),
    scenarios: (1, 6),
    objectives: &[Objectives::Robust],
    ..Recipe::COMBINED
};
const PLANNED: Recipe = Recipe {
    costs: Costs::PLANNED,
    ..SMALL.larger()
};
const EXTREME: Recipe = Recipe {
    costs: Costs::EXTREME,
    ..SMALL
};
const WIDE: Recipe = Recipe {
    vertices: (3, 6),
    spare_edges: (2, 6),
    scenarios: (7, 40),
    ..SMALL
};

/// The usual sizes, or random ones that often switch off whatever could mask a fault.
fn retuned(rng: &mut Rng, q: usize) -> Tuning {
    let usual = Tuning::for_scenarios(q);
    // With many scenarios, a search that cannot sweep takes too long.
    if q > 6 || rng.u8(..5) == 0 {
        return usual;
    }
    Tuning {
        multipliers: pick(rng, &[0, 3, 40]),
        new_share: pick(rng, &[0.0, 0.9, 2.0, 2.0]),
        stride: pick(rng, &[1, 10]),
        swap_edges: pick(rng, &[1, 4, 30]),
        width: pick(rng, &[0, 3, 5, 16]),
        width_for_few: pick(rng, &[0, 4, 16]),
        work: pick(rng, &[0, 300, 1 << 30]),
        work_per_box: pick(rng, &[0, 20, 2000]),
        root_work: pick(rng, &[0, 0, 1 << 20]),
        classes_per_edge: pick(rng, &[0.0, 0.0, 0.5, 1.0]),
        few_boxes: pick(rng, &[0, 4, 256]),
        most_boxes: pick(rng, &[40, 200, if q > 4 { 100 } else { usize::MAX }]),
        sweep_multipliers: pick(rng, &[1, 5, 192]),
        crowding: pick(rng, &[1.0, 1.0, 2.0, 40.0]),
        meeting_favour: pick(rng, &[-1.0, 2.0, 2.0, 1e9]),
        trial: pick(rng, &[0, 20, usize::MAX]),
        idle_share: pick(rng, &[0.04, 0.5, 2.0]),
        whole_multipliers: pick(rng, &[1, 64]),
        words: pick(rng, &[1, 1, 2, 4, 5]),
    }
}

fn on_some_threads(rng: &mut Rng) -> Limits {
    Limits::default().with_threads(pick(rng, &[1, 1, 2, 4]))
}

fn is_at_most<T: Ord>(low: &[T], high: &[T]) -> bool {
    low.iter().zip(high).all(|(low, high)| low <= high)
}

/// Points, with each total replaced by its rank in its scenario, which is far quicker to compare.
struct Ranked {
    columns: Vec<Vec<Fraction>>,
    points: Vec<Vec<usize>>,
}

impl Ranked {
    fn new(points: &[Vec<Fraction>]) -> Self {
        let column = |at: usize| {
            let mut column: Vec<_> = points.iter().map(|point| point[at].clone()).collect();
            column.sort();
            column
        };
        let mut ranked = Self {
            columns: (0..points[0].len()).map(column).collect(),
            points: Vec::new(),
        };
        ranked.points = points.iter().map(|point| ranked.ranks(point)).collect();
        ranked
    }

    fn ranks(&self, totals: &[Fraction]) -> Vec<usize> {
        let rank = |(column, total): (&Vec<_>, _)| column.partition_point(|own| own <= total);
        self.columns.iter().zip(totals).map(rank).collect()
    }

    /// The first point that is at most these totals in every scenario.
    fn first_within(&self, totals: &[Fraction]) -> Option<usize> {
        let ranks = self.ranks(totals);
        (self.points.iter()).position(|point| is_at_most(point, &ranks))
    }
}

/// Checks that the points are allowed trees with their own totals, in order, and that none
/// dominates another.
fn audit_points(oracle: &Oracle, front: &Front) -> Result<Ranked, String> {
    let trees: BTreeMap<_, _> = (oracle.trees.iter().map(|t| (&t.edges, &t.totals))).collect();
    let mut points: Vec<Vec<Fraction>> = Vec::new();
    for point in front.points() {
        let edges: Vec<usize> = point.edges().iter().map(|id| id.index()).collect();
        let totals: Vec<_> = point.costs().iter().map(exact).collect();
        ensure!(
            trees.get(&edges) == Some(&&totals),
            "{edges:?} is no allowed tree with the totals {totals:?}"
        );
        ensure!(points.last() < Some(&totals), "{totals:?} is out of order");
        points.push(totals);
    }
    ensure!(!points.is_empty(), "there is no point");
    let ranked = Ranked::new(&points);
    for (at, totals) in points.iter().enumerate() {
        ensure!(
            ranked.first_within(totals) == Some(at),
            "{totals:?} is dominated"
        );
    }
    Ok(ranked)
}

/// With no epsilon and no tolerance, only the front itself passes.
fn audit_complete(oracle: &Oracle, front: &Front, epsilon: &str) -> Verdict {
    let points = audit_points(oracle, front)?;
    let status = front.status();
    ensure!(status == FrontStatus::Complete, "the status is {status}");
    let tolerance = exact(front.tolerance());
    ensure!(
        tolerance.is_zero() || !oracle.integers_suffice,
        "costs that fit were rounded"
    );
    let epsilon = Fraction::parse(epsilon);
    for tree in &oracle.trees {
        let limit = |total: &Fraction| &(total + &(&epsilon * &total.abs())) + &tolerance;
        let limits: Vec<_> = tree.totals.iter().map(limit).collect();
        ensure!(
            points.first_within(&limits).is_some(),
            "no point stands for {:?}",
            tree.totals
        );
    }
    Ok(())
}

fn agrees_with_the_oracle(count: u64, recipe: Recipe, epsilons: &[&str]) {
    for_cases(count, recipe, |case, problem, oracle, rng| {
        let epsilon = pick(rng, epsilons);
        let limits = on_some_threads(rng).with_epsilon(epsilon.parse()?);
        let tuning = retuned(rng, case.scenario_count());
        match front_with(problem, &limits, &Silent, tuning) {
            Err(Error::Unsupported(_)) if !oracle.integers_suffice => Ok(()),
            found => audit_complete(oracle, &found?, epsilon)
                .map_err(|fault| format!("{fault}\n{limits:?}\n{tuning:?}").into()),
        }
    });
}

#[test]
fn fronts_agree_with_the_oracle() {
    agrees_with_the_oracle(800, SMALL, &["0"]);
    agrees_with_the_oracle(200, SMALL.larger(), &["0"]);
    agrees_with_the_oracle(200, PLANNED, &["0"]);
    agrees_with_the_oracle(60, WIDE, &["0"]);
}

const EPSILONS: &[&str] = &["1e-9", "0.001", "0.02", "0.1", "0.5", "1", "3"];

#[test]
fn covers_come_within_epsilon_of_every_tree() {
    agrees_with_the_oracle(800, SMALL, EPSILONS);
    agrees_with_the_oracle(200, SMALL.larger(), EPSILONS);
    agrees_with_the_oracle(200, PLANNED, EPSILONS);
    agrees_with_the_oracle(60, WIDE, EPSILONS);
}

#[test]
fn counts_of_classes_give_the_front() {
    let recipe = Recipe {
        costs: &[Costs::Classes, Costs::Ties, Costs::Levels],
        scenarios: (2, 4),
        ..SMALL.larger()
    };
    for_cases(300, recipe, |case, problem, oracle, rng| {
        let tuning = Tuning {
            multipliers: pick(rng, &[0, 10]),
            new_share: 2.0,
            classes_per_edge: 1.0,
            ..Tuning::for_scenarios(case.scenario_count())
        };
        let front = front_with(problem, &on_some_threads(rng), &Silent, tuning)?;
        audit_complete(oracle, &front, "0")
    });
}

#[test]
fn extreme_costs_are_exact_or_within_the_stated_tolerance_or_refused() {
    agrees_with_the_oracle(800, EXTREME, &["0"]);
    agrees_with_the_oracle(400, EXTREME, EPSILONS);
}

#[test]
fn a_search_that_is_cut_short_says_so_and_returns_true_points() {
    for_cases(300, SMALL.larger(), |case, problem, oracle, rng| {
        let epsilon = pick(rng, &["0", "0", "0.02"]);
        let limits = on_some_threads(rng).with_epsilon(epsilon.parse()?);
        let interrupt = Interrupt::default();
        interrupt.trigger();
        let time = Duration::from_micros(rng.u64(..3000));
        let (limits, reason) = match rng.u8(..6) {
            0 => (limits.with_interrupt(interrupt), FrontStatus::Interrupted),
            1 | 2 => (
                limits.with_memory_limit(rng.usize(..20_000)),
                FrontStatus::MemoryLimit,
            ),
            _ => (limits.with_time_limit(time), FrontStatus::TimeLimit),
        };
        let tuning = retuned(rng, case.scenario_count());
        let front = front_with(problem, &limits, &Silent, tuning)?;
        if front.status() != reason {
            return audit_complete(oracle, &front, epsilon);
        }
        audit_points(oracle, &front)?;
        Ok(())
    });
}

#[test]
fn budgets_are_refused() {
    let recipe = Recipe {
        budgets: true,
        ..SMALL
    };
    for_cases(100, recipe, |_, problem, _, _| {
        let refusal = front(problem, &Limits::default(), &Silent).err();
        ensure!(
            matches!(refusal, Some(Error::Unsupported(_))),
            "{refusal:?}"
        );
        Ok(())
    });
}

#[test]
fn the_cover_engine_keeps_to_budgets_or_refuses_them() {
    let case = Case {
        budgets: vec![(["5", "1", "1"].map(Into::into).into(), "2".into())],
        ..Case::new("0,1,1,1 1,2,2,3 0,2,3,2", "max")
    };
    let outcome = Cover::default().solve(&case.problem().unwrap(), &Limits::default(), &Silent);
    match outcome {
        Ok(solution) => assert_eq!(solution.tree.objective, 5.into()),
        Err(error) => assert!(error.to_string().contains("budget"), "{error}"),
    }
}

/// The front of a graph whose edges each join vertices at most `reach` apart. It takes the edges by
/// their higher end, and keeps the undominated totals for each way to connect the last vertices.
fn front_of_band(n: usize, reach: usize, edges: &[(usize, usize, Vec<i64>)]) -> Vec<Vec<i64>> {
    type Fronts = BTreeMap<Vec<usize>, Vec<Vec<i64>>>;
    let add = |fronts: &mut Fronts, labels: &[usize], points: Vec<Vec<i64>>| {
        let first = |label| labels.iter().position(|other| other == label).unwrap();
        let all = fronts
            .entry(labels.iter().map(first).collect())
            .or_default();
        all.extend(points);
        all.sort();
        for point in std::mem::take(all) {
            if !all.iter().any(|kept| is_at_most(kept, &point)) {
                all.push(point);
            }
        }
    };
    let mut fronts = Fronts::from([(vec![0], vec![vec![0; edges[0].2.len()]])]);
    for vertex in 1..n {
        for (mut labels, points) in std::mem::take(&mut fronts) {
            let is_cut_off = labels.len() > reach && !labels[1..].contains(&labels[0]);
            labels.drain(..labels.len().saturating_sub(reach));
            labels.push(usize::MAX);
            if !is_cut_off {
                add(&mut fronts, &labels, points);
            }
        }
        for (lower, _, costs) in edges.iter().filter(|edge| edge.1 == vertex) {
            for (labels, points) in fronts.clone() {
                let [a, b] = [vertex - lower, 0].map(|back| labels[labels.len() - 1 - back]);
                let joined: Vec<_> = labels.iter().map(|&x| if x == b { a } else { x }).collect();
                let plus = |point: &Vec<i64>| point.iter().zip(costs).map(|(x, c)| x + c).collect();
                if a != b {
                    add(&mut fronts, &joined, points.iter().map(plus).collect());
                }
            }
        }
    }
    fronts.pop_first().unwrap().1
}

/// A shuffled band with far too many trees to list, and its front. Its first vertex has `leaves`
/// more neighbours, whose edges every tree holds.
fn band(rng: &mut Rng, leaves: usize) -> (Problem, Vec<Vec<i64>>) {
    let (q, n, most) = pick(
        rng,
        &[
            (2, 26, 50),
            (2, 40, 3),
            (3, 12, 30),
            (3, 20, 2),
            (4, 9, 9),
            (4, 13, 1),
            (5, 8, 9),
        ],
    );
    let reach = 3;
    let mut edges = Vec::new();
    for vertex in 1..n {
        for lower in usize::saturating_sub(vertex, reach)..vertex {
            edges.push((lower, vertex, (0..q).map(|_| rng.i64(0..=most)).collect()));
        }
    }
    let mut expected = front_of_band(n, reach, &edges);
    for leaf in n..n + leaves {
        let costs = Vec::from_iter((0..q).map(|_| rng.i64(0..=most)));
        for point in &mut expected {
            (point.iter_mut().zip(&costs)).for_each(|(total, cost)| *total += cost);
        }
        edges.push((0, leaf, costs));
    }
    rng.shuffle(&mut edges);
    let spell =
        |(u, v, costs): (_, _, Vec<i64>)| (u, v, costs.iter().map(i64::to_string).collect());
    let case = Case {
        vertex_count: n + leaves,
        edges: edges.into_iter().map(spell).collect(),
        weights: "max".into(),
        ..Case::default()
    };
    (case.problem().unwrap(), expected)
}

#[test]
fn larger_fronts_and_covers_agree_with_a_plain_dynamic_program() {
    for_seeds(16, |rng| {
        let (problem, expected) = band(rng, 0);
        let usual = Tuning::for_scenarios(expected[0].len());
        let sweeping = Tuning {
            width: 16,
            work: usual.work,
            work_per_box: usual.work_per_box,
            most_boxes: usual.most_boxes,
            ..retuned(rng, expected[0].len())
        };
        let totals = |tuning, limits: Limits| -> Vec<Vec<i64>> {
            let front = front_with(&problem, &limits, &Silent, tuning).unwrap();
            assert_eq!(front.status(), FrontStatus::Complete);
            let checked = |point: owatree_front::Point<'_>| {
                let costs = problem.evaluate(&point.edges()).unwrap().costs;
                assert_eq!(costs, point.costs());
                costs.iter().map(|cost| cost.to_f64() as i64).collect()
            };
            front.points().map(checked).collect()
        };
        for tuning in [usual, sweeping] {
            assert!(
                totals(tuning, on_some_threads(rng)) == expected,
                "{tuning:?}"
            );
            let cover = totals(tuning, on_some_threads(rng).with_epsilon(0.05));
            for point in &expected {
                let limits: Vec<_> = point.iter().map(|total| total * 21 / 20).collect();
                assert!(
                    cover.iter().any(|own| is_at_most(own, &limits)),
                    "{tuning:?}"
                );
            }
        }
    });
}

/// So many vertices change how the local search finds cycles, and how a sweep orders the edges.
#[test]
fn a_hub_with_over_a_thousand_leaves_only_shifts_the_front() {
    for_seeds(3, |rng| {
        let (problem, expected) = band(rng, 1100);
        let front = front(&problem, &on_some_threads(rng), &Silent).unwrap();
        assert_eq!(front.status(), FrontStatus::Complete);
        let totals = |point: owatree_front::Point<'_>| {
            let costs = problem.evaluate(&point.edges()).unwrap().costs;
            Vec::from_iter(costs.iter().map(|cost| cost.to_f64() as i64))
        };
        assert!(front.points().map(totals).eq(expected));
    });
}

/// With an epsilon it refuses totals of both signs, and it never gives alternatives.
fn cover_takes(case: &Case, _: &Problem) -> bool {
    let mut costs = case.edges.iter().flat_map(|edge| &edge.2);
    let has_one_sign = case.regret || !costs.any(|cost| cost.starts_with('-'));
    has_one_sign && case.alternatives.is_none_or(|count| count == 1)
}

engine_suite!(
    cover,
    EngineSuite {
        engine: |_| Box::new(Cover::default()),
        takes: cover_takes,
        cases: 300
    }
);
