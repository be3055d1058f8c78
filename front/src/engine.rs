//! The approximation scheme at the end of the paper's section 2: the best tree of a cover.

use owatree_core::{Engine, Error, Limits, Model, Number, Observer, Problem, Run, Solution, Value};

use crate::Tuning;
use crate::network::Network;
use crate::points::Reach;
use crate::search::search;

/// Finds a cover of the front, and returns its best tree.
///
/// Some point of the cover is at most x + ε|x| in each scenario, where x are the optimum's totals.
/// An OWA never falls as a total rises, and scales as the totals do. So if no two totals have
/// opposite signs, that point is within ε of the optimum. With ε = 0 it goes through the whole
/// front, and is exact. Under regret it covers the regrets.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Cover;

/// What has to be added to a model's total to count it from the input's zero.
fn origin(model: &Model) -> Number {
    let [zero, one] = [0, model.owa().total_weight().into()].map(|v| model.bound_in_input_units(v));
    &zero / &(&one - &zero)
}

/// Whether some tree has a negative total, and some tree a positive one.
fn has_mixed_signs(problem: &Problem, run: &Run<'_>) -> bool {
    let model = problem.model();
    let origin = origin(model);
    let zero = Number::from(0);
    let has_sign = |sign: i64| {
        let mut scenarios = (0..model.scenario_count()).take_while(|_| !run.should_stop());
        scenarios.any(|scenario| {
            let tree = model.minimum_tree(|edge| -sign * model.costs(edge)[scenario]);
            let total = &Number::from(model.totals(&tree)[scenario]) + &origin;
            &total * &Number::from(sign) > zero
        })
    };
    !problem.is_regret() && origin < zero && has_sign(1) && has_sign(-1)
}

impl Engine for Cover {
    fn solve(
        &self,
        problem: &Problem,
        limits: &Limits,
        observer: &dyn Observer,
    ) -> Result<Solution, Error> {
        let model = problem.model();
        let run = Run::start(model, limits, observer)?;
        if model.trees_wanted() > 1 {
            return Err(Error::Unsupported(
                "a cover holds no dominated trees, so it cannot give alternatives: use bnb".into(),
            ));
        }
        if limits.epsilon() > 0.0 && has_mixed_signs(problem, &run) {
            return Err(Error::Unsupported(
                "a cover bounds the value only if the totals have one sign, and these have both: \
                 use bnb, regret or no epsilon"
                    .into(),
            ));
        }
        let q = model.scenario_count();
        let costs = (0..model.edge_count()).flat_map(|edge| model.costs(edge));
        let network = Network::new(
            model.vertex_count(),
            model.ends().to_vec(),
            q,
            costs.copied().collect(),
        );
        let origin = origin(model);
        let origins = (model.base().iter()).map(|&base| (&origin + &Number::from(base)).to_f64());
        // The run's cutoff keeps a hair in hand, and allows for rounded costs. So does the cover.
        let mut reach = Reach {
            epsilon: limits
                .epsilon()
                .min(if origin < 0.into() { 0.9 } else { 1e9 })
                * (1.0 - 1e-6),
            origins: origins.collect(),
            allowance: 0.0,
        };
        if !problem.tolerance().is_zero() {
            let unit = &model.bound_in_input_units(model.owa().total_weight().into())
                - &model.bound_in_input_units(0);
            reach.allowance = 4.0 * (&problem.tolerance() / &unit).to_f64();
        }
        let found = search(&network, &reach, Tuning::for_scenarios(q), &run)?;
        let mut best: Option<(Value, Vec<i64>, usize)> = None;
        for (point, totals) in found.totals.chunks_exact(q).enumerate() {
            let mut totals: Vec<i64> = totals
                .iter()
                .zip(model.base())
                .map(|(a, b)| a + b)
                .collect();
            let value = model.owa().value(&totals);
            totals.sort_unstable_by(|a, b| b.cmp(a));
            let candidate = (value, totals, point);
            if best.as_ref().is_none_or(|best| candidate < *best) {
                best = Some(candidate);
            }
        }
        let (value, _, point) = best.expect("a search finds a tree");
        let tree: Vec<usize> = found.trees.edges(point).map(|at| found.edges[at]).collect();
        run.offer(&tree);
        if found.is_complete {
            run.raise_bound(proved_bound(model, value, &reach, &origin));
            run.set_ranks_proved();
        }
        run.finish(problem, "cover")
    }
}

/// No tree is worth less than this, if the best tree of a cover has this value.
///
/// A tree's totals are at least those of the point that covers it, less their slack. So a value v
/// of the input's is covered by one of at most v + ε|v|, less the allowance.
fn proved_bound(model: &Model, value: Value, reach: &Reach, origin: &Number) -> Value {
    let total_weight = model.owa().total_weight() as f64;
    let from_zero = value as f64 + origin.to_f64() * total_weight;
    let error = 1e-14 * (value as f64 + (origin.to_f64() * total_weight).abs());
    let slack = (from_zero.abs() + error) * reach.ratio(from_zero);
    value - (slack as Value).min(value)
}
