//! The paper's approximation algorithm (section 3): list trees by mean cost until the mean alone
//! rules the rest out.

use owatree_core::{Engine, Error, Limits, Model, Observer, Owa, Problem, Run, Solution, Value};

use crate::exchange::WorkingTree;
use crate::mean::{mass_sum, mean_edges};
use crate::ranking::Ranking;

/// Once this many trees are listed, the run hears of the rising bound only once in so many.
const TREES_A_REPORT: u64 = 4096;
/// The engine has to value millions of trees, and each takes a few passes over the scenarios.
const MOST_SCENARIOS: usize = 1000;

/// The paper's k-best engine. It is exact for ε = 0, runs on one thread, and needs non-increasing
/// weights and at most 1,000 scenarios.
///
/// It stores only the trees whose mean could still beat the incumbent. If those outgrow the memory
/// limit, it returns its best tree and bound with
/// [`Status::MemoryLimit`](owatree_core::Status::MemoryLimit).
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct KBest;

impl Engine for KBest {
    fn solve(
        &self,
        problem: &Problem,
        limits: &Limits,
        observer: &dyn Observer,
    ) -> Result<Solution, Error> {
        if !problem.model().owa().is_convex() {
            return Err(Error::Unsupported(
                "the kbest engine needs non-increasing weights, as only then is the mean a lower \
                 bound: use the default engine, bnb"
                    .into(),
            ));
        }
        let q = problem.model().scenario_count();
        if q > MOST_SCENARIOS {
            return Err(Error::Unsupported(format!(
                "the kbest engine takes at most 1,000 scenarios, not {q}: use the default engine, \
                 bnb"
            )));
        }
        let run = Run::start(problem.model(), limits, observer)?;
        run.set_root_bound(run.bound());
        if list_trees(&run, limits.epsilon()) == End::MemoryFull {
            run.stop_for_memory();
        }
        run.finish(problem, "kbest")
    }
}

/// Offers `run` its trees by mean cost, and raises its bound, until its best tree is within
/// `epsilon` of the optimum.
///
/// It ends sooner if the run has to stop, or at the memory limit, which leaves the run free to go
/// on by other means. With weights that are not non-increasing the mean proves nothing, and it does
/// nothing.
pub fn search(run: &Run, epsilon: f64) {
    if run.model().owa().is_convex() {
        list_trees(run, epsilon);
    }
}

/// ⌊number × up / down⌋, where the product itself may not fit.
fn scaled(number: i128, up: i64, down: i64) -> i128 {
    let up = i128::from(up);
    let down = i128::from(down);
    number.div_euclid(down) * up + number.rem_euclid(down) * up / down
}

/// Proposition 1: with non-increasing weights, OWA(x) ≥ AVG(x). This is the least value of a tree
/// whose totals have this [`mass_sum`]. It holds under probabilities too, as a concave φ lies above
/// its chord.
fn proposition_1(owa: &Owa, sum: i128) -> Value {
    -scaled(-sum, owa.total_weight(), owa.masses().iter().sum())
}

/// Proposition 2: the enumeration may stop at the first tree with (1+ε) AVG(x) ≥ OWA(incumbent).
/// The `cutoff` is that OWA divided by 1+ε, and this is the largest [`mass_sum`] for which
/// Proposition 1 stays below it.
fn proposition_2(owa: &Owa, cutoff: Value) -> i128 {
    scaled(cutoff - 1, owa.masses().iter().sum(), owa.total_weight())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    Settled,
    Stopped,
    MemoryFull,
}

/// What the run's trees ask of a newcomer.
struct Target {
    revision: u64,
    /// The value of the last tree that the run keeps.
    value: Value,
    /// The largest cost in the ranking that can still matter.
    ceiling: i128,
}

impl Target {
    fn of(run: &Run, epsilon: f64) -> Self {
        let model = run.model();
        let revision = run.revision();
        let Some(totals) = run.totals_to_beat() else {
            return Self {
                revision,
                value: Value::MAX,
                ceiling: i128::MAX,
            };
        };
        // Under leximax a tree that ties in the worst rank may still win in a later one.
        let cutoff = run.cutoff_within(epsilon).min(run.cutoff()) + Value::from(model.is_leximax());
        let ceiling = proposition_2(model.owa(), cutoff) - mass_sum(model, model.base());
        Self {
            revision,
            value: model.owa().value(&totals),
            ceiling,
        }
    }

    fn admits(&self, model: &Model, totals: &[i64]) -> bool {
        model.owa().value(totals) - Value::from(model.is_leximax()) < self.value
    }
}

/// Turns the totals of the minimum tree into those of `tree`.
fn apply_changes(model: &Model, tree: &WorkingTree<i128>, totals: &mut [i64]) {
    let costs = model.cost_matrix();
    for (left, entered) in tree.changes() {
        costs.subtract_row(left, totals);
        costs.add_row(entered, totals);
    }
}

/// Trees that were listed are in the run or no better than its last, and Proposition 1 bounds all
/// the others.
fn report_bound(run: &Run, ranking: &Ranking<i128>, target: &Target) {
    let model = run.model();
    let bound = |cost| proposition_1(model.owa(), cost + mass_sum(model, model.base()));
    let unlisted = ranking.least_unlisted().map_or(Value::MAX, bound);
    run.raise_bound(unlisted.min(target.value));
    if unlisted > target.value || unlisted == Value::MAX {
        run.set_ranks_proved();
    }
}

fn list_trees(run: &Run, epsilon: f64) -> End {
    let model = run.model();
    let Some(mut ranking) =
        Ranking::unless_stopped(model.vertex_count(), mean_edges(model), || {
            run.should_stop()
        })
    else {
        return End::Stopped;
    };
    let first_totals = model.totals(&ranking.tree().edges());
    let mut totals = first_totals.clone();
    let mut target = Target::of(run, epsilon);
    let mut listed = 0_u64;
    let end = loop {
        if run.revision() != target.revision {
            target = Target::of(run, epsilon);
        }
        if ranking
            .least_unlisted()
            .is_none_or(|cost| cost > target.ceiling)
        {
            break End::Settled;
        }
        if run.should_stop() {
            break End::Stopped;
        }
        ranking.set_ceiling(target.ceiling);
        ranking.drop_some_above_ceiling();
        if !ranking.reserve_within(run.memory_left()) {
            break End::MemoryFull;
        }
        if listed < TREES_A_REPORT || listed.is_multiple_of(TREES_A_REPORT) {
            report_bound(run, &ranking, &target);
        }
        let tree = ranking.advance().expect("a tree under the ceiling waits");
        totals.copy_from_slice(&first_totals);
        apply_changes(model, tree, &mut totals);
        debug_assert_eq!(totals, model.totals(&tree.edges()));
        if target.admits(model, &totals) {
            run.offer(&tree.edges());
        }
        run.add_nodes(1);
        listed += 1;
    };
    report_bound(run, &ranking, &target);
    end
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn proposition_2_is_the_last_sum_that_proposition_1_cannot_rule_out() {
        for weights in [
            vec![6, 3, 1],
            vec![1, 0, 0, 0, 0],
            vec![1 << 60, 1 << 59, 7],
        ] {
            let owa = Owa::new(weights).unwrap();
            for cutoff in (0..200).chain([owa.total_weight() as Value * ((1 << 62) - 1)]) {
                let sum = proposition_2(&owa, cutoff);
                assert!(
                    proposition_1(&owa, sum) < cutoff && cutoff <= proposition_1(&owa, sum + 1)
                );
            }
        }
    }

    #[test]
    fn proposition_1_rounds_the_mean_up() {
        let owa = Owa::new(vec![6, 3, 1]).unwrap();
        assert_eq!([proposition_1(&owa, 21), proposition_1(&owa, 22)], [70, 74]);
    }
}
