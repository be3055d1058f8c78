//! The right answer, by valuing every tree. Nothing in this module calls the product.

mod fraction;
mod objective;
mod trees;

use num_bigint::BigInt;

pub use self::fraction::Fraction;
use self::fraction::on_one_scale;
use self::objective::Objective;
use crate::Case;

/// An allowed tree and its value.
#[derive(Clone, Debug)]
pub struct ValuedTree {
    /// The edges in rising order.
    pub edges: Vec<usize>,
    /// The plain total in each scenario.
    pub totals: Vec<Fraction>,
    /// The objective.
    pub value: Fraction,
    /// Under leximax, the outcomes from worst to best. Otherwise it is empty.
    pub ranks: Vec<BigInt>,
}

/// All that there is to know about a small case.
#[derive(Clone, Debug)]
pub struct Oracle {
    /// The allowed trees, best first. There are none if the constraints cannot be met.
    pub trees: Vec<ValuedTree>,
    /// Each scenario's own optimum, constraints aside.
    pub optima: Vec<Fraction>,
    /// Whether the case has unequal probabilities with weights that rise, which the product need
    /// not solve.
    pub may_be_refused: bool,
    /// Whether the costs and the weights, made whole in the plainest way, fit machine integers with
    /// room to spare.
    pub integers_suffice: bool,
    /// The largest size of a cost.
    pub largest_cost: Fraction,
}

impl Oracle {
    /// Lists and values the trees of a case.
    pub fn new(case: &Case) -> Self {
        let q = case.scenario_count();
        let cells: Vec<_> = case
            .edges
            .iter()
            .flat_map(|edge| &edge.2)
            .map(|cost| Fraction::parse(cost))
            .collect();
        let (costs, scale) = on_one_scale(&cells);
        let (forests, components) = trees::spanning_forests(case);
        let total = |edges: &[usize], scenario| {
            edges
                .iter()
                .map(|edge| &costs[edge * q + scenario])
                .sum::<BigInt>()
        };
        let totals: Vec<Vec<_>> = forests
            .iter()
            .map(|edges| (0..q).map(|at| total(edges, at)).collect())
            .collect();
        let optima: Vec<_> = (0..q)
            .filter_map(|at| totals.iter().map(|totals| &totals[at]).min().cloned())
            .collect();
        let in_units = |all: &[BigInt]| {
            all.iter()
                .map(|x| Fraction::new(x.clone(), scale.clone()))
                .collect()
        };

        let objective = Objective::new(case);
        let total_weight = objective.value(&vec![1.into(); q]);
        let is_within = |edges: &[usize], (costs, limit): &(Vec<String>, String)| {
            let add = |sum: Fraction, &edge: &usize| &sum + &Fraction::parse(&costs[edge]);
            edges.iter().fold(Fraction::new(0, 1), add) <= Fraction::parse(limit)
        };
        let allowed = |(edges, _): &(Vec<usize>, _)| {
            (components == 1 || case.forest)
                && case.required.iter().all(|edge| edges.contains(edge))
                && !case.forbidden.iter().any(|edge| edges.contains(edge))
                && case.budgets.iter().all(|budget| is_within(edges, budget))
        };
        let valued = |(edges, mut outcomes): (Vec<usize>, Vec<BigInt>)| {
            let totals = in_units(&outcomes);
            if case.regret {
                outcomes
                    .iter_mut()
                    .zip(&optima)
                    .for_each(|(outcome, optimum)| *outcome -= optimum);
            }
            let value = Fraction::new(objective.value(&outcomes), &total_weight * &scale);
            outcomes.sort_by(|a, b| b.cmp(a));
            ValuedTree {
                edges,
                totals,
                value,
                ranks: if case.weights == "leximax" {
                    outcomes
                } else {
                    Vec::new()
                },
            }
        };
        let mut trees: Vec<ValuedTree> = forests
            .into_iter()
            .zip(totals)
            .filter(allowed)
            .map(valued)
            .collect();
        trees.sort_by(|a, b| (&a.value, &a.ranks).cmp(&(&b.value, &b.ranks)));

        let widest_total = costs
            .iter()
            .map(|cost| cost.magnitude() * case.vertex_count)
            .max()
            .expect("a cost");
        let short_probabilities = case
            .probabilities
            .as_ref()
            .is_none_or(|list| list.len() <= 5 * q);
        Self {
            trees,
            optima: in_units(&optima),
            may_be_refused: objective.may_be_refused(),
            integers_suffice: widest_total.bits() < 59
                && total_weight.bits() < 50
                && short_probabilities,
            largest_cost: cells.iter().map(Fraction::abs).max().expect("a cost"),
        }
    }

    /// The least value of an allowed tree.
    pub fn optimum(&self) -> &Fraction {
        &self.trees[0].value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_as_many_trees_as_cayley_says() {
        let edges: String = (0..6)
            .flat_map(|u| (0..u).map(move |v| format!("{u},{v},1 ")))
            .collect();
        assert_eq!(
            Oracle::new(&Case::new(&edges, "max")).trees.len(),
            6_usize.pow(4)
        );
    }

    #[test]
    fn values_match_sums_done_on_paper() {
        for (weights, probabilities, value) in [
            ("max", None, "40"),
            ("mean", None, "17.5"),
            ("linear", None, "24"),
            ("top:2", None, "30"),
            ("median", None, "15"),
            ("trimmed:1", None, "15"),
            ("hurwicz:1/4", None, "10"),
            ("0,1/2,0.25,2.5e-1", None, "12.5"),
            ("cvar:0.625", None, "100/3"),
            ("cvar:0.5", Some("6,1,2,1"), "18"),
            ("top:2", Some("6,1,2,1"), "18"),
            ("max", Some("1,0,1,1"), "20"),
            ("linear", Some("6,1,2,1"), "15.6"),
        ] {
            let case = Case {
                probabilities: probabilities.map(Into::into),
                ..Case::new("0,1,10,40,0,20", weights)
            };
            assert_eq!(
                *Oracle::new(&case).optimum(),
                Fraction::parse(value),
                "{weights}"
            );
        }
    }

    #[test]
    fn regret_is_measured_against_forbidden_trees_too() {
        let case = Case {
            regret: true,
            forbidden: vec![0],
            ..Case::new("0,1,1,9 0,1,5,6 0,1,8,4", "max")
        };
        assert_eq!(*Oracle::new(&case).optimum(), Fraction::new(4, 1));
    }
}
