//! What there is to say about a result, in the same words for the terminal and the report.

use owatree_core::{
    Budget, Edge, EdgeId, Instance, Number, Problem, Solution, Status, Tree, Weights,
};

use super::distribution::{Distribution, Tail};
use super::text::{
    counted, duration, excess, grouped, percent, readable, rounded, shortened, significant, some_of,
};
use super::{edges, names};

/// A label and a sentence.
pub(super) type Fact = (&'static str, String);

/// `tree`, or `forest` where the graph has several components.
pub(super) fn noun(instance: &Instance, tree: &Tree) -> &'static str {
    if tree.edges.len() + 1 < instance.vertex_count() {
        "forest"
    } else {
        "tree"
    }
}

pub(super) fn is_leximax(problem: &Problem) -> bool {
    problem.model().is_leximax()
}

/// The tolerance of rounding, if it is more than a millionth of the value.
fn wide_tolerance(solution: &Solution) -> Option<String> {
    let value = &solution.tree.objective;
    let size = (&Number::default() - value).max(value.clone());
    (&solution.tolerance * &Number::from(1_000_000) > size).then(|| rounded(&solution.tolerance, 2))
}

/// What a result's proof takes on trust, if anything.
pub(super) fn proof_rests_on(solution: &Solution) -> Option<&'static str> {
    (solution.engine == "milp").then_some(
        "HiGHS, whose bounds and infeasibility verdicts hold within floating-point tolerances",
    )
}

pub(super) fn status(solution: &Solution) -> String {
    let wide = wide_tolerance(solution);
    let status = match (solution.status, &wide) {
        (Status::Optimal, Some(tolerance)) => {
            return format!("optimal to within {tolerance} only (the input had to be rounded)");
        }
        (Status::Optimal, _) if solution.tolerance.is_zero() => "optimal (proved)",
        (Status::Optimal, _) => "optimal (proved to the rounding of the input)",
        (Status::WithinEpsilon, _) => "within epsilon (proved to be within the gap of the optimum)",
        (Status::TimeLimit, _) if solution.alternatives_proved => {
            "time limit (proved optimal, with fewer alternatives than asked for)"
        }
        (Status::MemoryLimit, _) if solution.alternatives_proved => {
            "memory limit (proved optimal, with fewer alternatives than asked for)"
        }
        (Status::TimeLimit, _) => "time limit reached (the best found, not proved optimal)",
        (Status::MemoryLimit, _) => "memory limit reached (the best found, not proved optimal)",
        _ => "interrupted (the best found, not proved optimal)",
    };
    status.to_owned() + &rounding_caveat(solution)
}

/// The status, and among which links it holds if a map's candidates were thinned.
pub(super) fn status_in(instance: &Instance, solution: &Solution) -> String {
    let thinned_to = instance.geography().and_then(|map| map.thinned_to.as_ref());
    match thinned_to {
        Some(links) => format!("{}, among {links}", status(solution)),
        None => status(solution),
    }
}

/// The end of a status line: nothing, unless the tolerance of rounding is wide.
pub(super) fn rounding_caveat(solution: &Solution) -> String {
    wide_tolerance(solution).map_or(String::new(), |tolerance| {
        format!("; rounding the input blurs values by up to {tolerance}")
    })
}

/// `total` or `regret`: what the objective ranks.
pub(super) fn outcome_noun(problem: &Problem) -> &'static str {
    if problem.is_regret() {
        "regret"
    } else {
        "total"
    }
}

/// A sentence on the scenarios that decide the value.
pub(super) fn tail(problem: &Problem, tail: &Tail<'_>) -> String {
    let share = if tail.is_whole {
        "All"
    } else {
        "At least half"
    };
    let scenarios = match (tail.skipped, tail.count) {
        (0, 1) => "the worst scenario".to_owned(),
        (0, count) => format!("the worst {} scenarios", grouped(count as u64)),
        (skipped, count) => format!(
            "the {} after the worst {}",
            counted(count, "scenario", "scenarios"),
            grouped(skipped as u64)
        ),
    };
    let noun = outcome_noun(problem);
    let outcomes = if tail.best == tail.worst {
        format!("a {noun} of {}", readable(tail.worst))
    } else {
        format!(
            "{noun}s from {} to {}",
            readable(tail.best),
            readable(tail.worst)
        )
    };
    format!("{share} of the weight falls on {scenarios}, with {outcomes}.")
}

pub(super) fn edge_name(instance: &Instance, edge: Edge<'_>) -> String {
    names(instance, edge)
        .map(|name| shortened(name, 24))
        .join("–")
}

pub(super) fn edge_names(instance: &Instance, ids: &[EdgeId], shown: usize) -> String {
    some_of(
        edges(instance, ids).map(|edge| edge_name(instance, edge)),
        shown,
    )
}

/// The objective and the constraints.
pub(super) fn question(problem: &Problem, tree: &Tree) -> Vec<Fact> {
    let instance = problem.instance();
    let mut facts = vec![("Weights", weights(problem, tree))];
    if problem.is_regret() {
        facts.push((
            "Regret",
            "the value weighs each total less that scenario's own optimum".into(),
        ));
    }
    let constraints: [(_, Vec<_>); 2] = [
        ("Required", problem.required().collect()),
        ("Forbidden", problem.forbidden().collect()),
    ];
    for (label, ids) in constraints.into_iter().filter(|(_, ids)| !ids.is_empty()) {
        facts.push((label, edge_names(instance, &ids, 4)));
    }
    let budgets = problem.budgets().iter();
    facts.extend(budgets.map(|budget| ("Budget", spending(budget, tree))));
    let components = instance.vertex_count() - tree.edges.len();
    if components > 1 {
        facts.push((
            "Forest",
            format!(
                "the graph has {}, each spanned",
                counted(components, "", "components")
            ),
        ));
    }
    facts
}

/// A tree's total beside the limit, as in `length: 1187 of 1200`.
pub(super) fn spending(budget: &Budget, tree: &Tree) -> String {
    let name = shortened(budget.name(), 40);
    let total = readable(&budget.total(&tree.edges));
    let limit = readable(&budget.limit().into());
    format!("{name}: {total} of {limit}")
}

fn weights(problem: &Problem, tree: &Tree) -> String {
    if is_leximax(problem) {
        return "leximax: the worst scenario decides, then the second worst, and so on".into();
    }
    let given = shortened(&problem.weights().to_string(), 40);
    let default = if *problem.weights() == Weights::default() {
        " (the default)"
    } else {
        ""
    };
    let shares = shares(&tree.weights);
    let how = if problem.probabilities().is_some() {
        ", as the probabilities make them fall"
    } else {
        ""
    };
    format!("{given}{default}, worst scenario first{how}: {shares}")
}

/// The first few weights, or all of them where they are a few runs of equal ones.
fn shares(weights: &[Number]) -> String {
    const SHOWN: usize = 8;
    const RUNS: usize = 3;
    let short = |weight: &Number| significant(weight.to_f64(), 3);
    let runs: Vec<_> = weights.chunk_by(Number::eq).take(RUNS + 1).collect();
    if weights.len() <= SHOWN || runs.len() > RUNS {
        return some_of(weights.iter().map(short), SHOWN);
    }
    let run = |run: &[Number]| format!("{} × {}", grouped(run.len() as u64), short(&run[0]));
    some_of(runs.into_iter().map(run), RUNS)
}

/// How the answer was found, and how exact it is.
pub(super) fn method(solution: &Solution) -> Vec<Fact> {
    let time = duration(solution.seconds);
    let mut facts = vec![match solution.shortcut {
        Some(shortcut) => (
            "Search",
            format!(
                "none, a polynomial case: {shortcut}, so one Kruskal finds the optimum ({time})"
            ),
        ),
        None => {
            let nodes = counted(solution.nodes as usize, "node", "nodes");
            (
                "Search",
                format!("{}, {nodes}, {time}", shortened(&solution.engine, 40)),
            )
        }
    }];
    facts.extend(proof_rests_on(solution).map(|trusted| ("Proof", format!("rests on {trusted}"))));
    if !solution.tolerance.is_zero() {
        let tolerance = significant(solution.tolerance.to_f64(), 2);
        let cause = "the input has more digits than the search holds, and was rounded";
        facts.push((
            "Rounding",
            format!("{cause}; the tolerance on the value is {tolerance}, and totals are exact"),
        ));
    }
    facts
}

/// The line above a list of alternatives.
pub(super) fn alternatives(problem: &Problem, solution: &Solution) -> String {
    let found = solution.alternatives.len();
    let noun = noun(problem.instance(), &solution.tree);
    let trees = counted(found, &format!("best {noun}"), &format!("best {noun}s"));
    let asked = grouped(problem.alternatives().unwrap_or(found) as u64);
    match solution.status {
        Status::Optimal if problem.alternatives() > Some(found) => {
            format!("The {trees}; there are no others")
        }
        Status::Optimal => format!("The {trees}"),
        _ if solution.alternatives_proved => {
            format!("The {trees}; the limit has no room for {asked}")
        }
        _ if problem.alternatives() > Some(found) => {
            format!("The {trees} found of {asked} asked for, not proved to be the best")
        }
        _ => format!("The {trees} found, not proved to be the best"),
    }
}

/// How a given tree stands to the optimum.
pub(super) struct Verdict<'a> {
    tree: &'a Tree,
    solution: &'a Solution,
    pub(super) optimum: Option<&'a Number>,
    /// To the optimum if it is proved, otherwise to the bound.
    pub(super) gap: f64,
}

impl<'a> Verdict<'a> {
    pub(super) fn new(tree: &'a Tree, solution: &'a Solution) -> Self {
        // Within the tolerance, the given tree may be the better of the two.
        let optimum = (solution.status == Status::Optimal)
            .then(|| (&solution.tree.objective).min(&tree.objective));
        Self {
            tree,
            solution,
            optimum,
            gap: tree
                .objective
                .gap_to(optimum.unwrap_or(&solution.lower_bound)),
        }
    }

    pub(super) fn facts(&self, problem: &Problem) -> Vec<Fact> {
        let value = &self.tree.objective;
        let best = &self.solution.tree;
        let Some(optimum) = self.optimum else {
            let bound = &self.solution.lower_bound;
            let best = (&best.objective).min(value);
            let status = self.solution.status;
            return vec![
                (
                    "Optimum",
                    format!(
                        "from {} to {}; the search ended at {status}",
                        readable(bound),
                        readable(best)
                    ),
                ),
                (
                    "Distance",
                    format!(
                        "from {} to {} above the optimum",
                        excess(value, best),
                        excess(value, bound)
                    ),
                ),
            ];
        };
        let is_worse_later = || {
            let given = Distribution::new(problem, self.tree);
            given.sorted().gt(Distribution::new(problem, best).sorted())
        };
        let distance = if value != optimum {
            format!(
                "{} above the optimum, a gap of {}",
                excess(value, optimum),
                percent(self.gap)
            )
        } else if is_leximax(problem) && is_worse_later() {
            "none in the worst scenario, but the optimum is better in a later rank".into()
        } else {
            "none: it is optimal".into()
        };
        vec![("Optimum", readable(optimum)), ("Distance", distance)]
    }
}
