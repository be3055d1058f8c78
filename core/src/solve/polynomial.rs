//! The paper's two polynomial cases (section 2).

use std::cmp::Reverse;

use crate::{EdgeId, Error, Limits, Owa, Problem, Run, Shortcut, Silent, Solution};

/// So many scenarios are compared with their neighbours before all are put in order.
const PROBED_SCENARIOS: usize = 16;

fn is_straight(owa: &Owa) -> bool {
    let (mass, weight) = owa.knots()[owa.knots().len() - 1];
    owa.knots()
        .iter()
        .all(|&(t, y)| i128::from(t) * i128::from(weight) == i128::from(y) * i128::from(mass))
}

impl Problem {
    /// The model's scenarios from worst to best, if every edge that a tree can hold agrees on that
    /// order.
    fn common_order(&self) -> Option<Vec<usize>> {
        // Regret shifts each scenario by its own amount, and a cap is no cost of the input.
        if self.is_regret() || self.capped {
            return None;
        }
        let edges = self.origins.iter().chain(self.fixed.iter().copied());
        let cost =
            |edge: EdgeId, scenario: usize| self.instance().cost(edge, self.scenarios[scenario]);
        // Nearly always two of the first scenarios cross within a few edges.
        let is_ever_above =
            |a: usize, b: usize| edges.clone().any(|edge| cost(edge, a) > cost(edge, b));
        let q = self.scenarios.len();
        if (1..q.min(PROBED_SCENARIOS))
            .any(|next| is_ever_above(next - 1, next) && is_ever_above(next, next - 1))
        {
            return None;
        }
        // If there is a common order, the sums over all the edges have it.
        let sums = self.instance().totals(&Vec::from_iter(edges.clone()));
        let mut order: Vec<usize> = (0..q).collect();
        order.sort_by_key(|&scenario| Reverse(&sums[self.scenarios[scenario]]));
        let agrees = |edge| {
            order
                .iter()
                .is_sorted_by_key(|&scenario| Reverse(cost(edge, scenario)))
        };
        edges.clone().all(agrees).then_some(order)
    }

    /// Solves the problem with one Kruskal if it is one of the polynomial cases. The engine's name
    /// is then `kruskal`.
    pub fn solve_if_polynomial(&self, limits: &Limits) -> Result<Option<Solution>, Error> {
        let model = self.model();
        // One Kruskal gives one tree, settles no tie in the worst rank, and keeps no budget.
        if model.trees_wanted() > 1 || model.is_leximax() || !model.budgets().is_empty() {
            return Ok(None);
        }
        let (shortcut, order) = if is_straight(model.owa()) {
            (Shortcut::EqualWeights, None)
        } else if let Some(order) = self.common_order() {
            (Shortcut::OrderedAlike, Some(order))
        } else {
            return Ok(None);
        };
        // A run starts from the tree of least mean cost, which is the optimum for equal weights.
        let run = Run::start(model, limits, &Silent)?;
        if let Some(order) = order {
            let mut factors = vec![0; order.len()];
            for (weight, &scenario) in model.owa().weights_along(&order).zip(&order) {
                factors[scenario] = weight;
            }
            run.offer(&model.weighted_tree(&factors));
        }
        run.set_root_bound(crate::Value::MAX);
        Ok(Some(Solution {
            shortcut: Some(shortcut),
            ..run.finish(self, "kruskal")?
        }))
    }
}
