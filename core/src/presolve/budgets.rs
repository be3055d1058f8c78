//! What the budgets leave of a graph, and their rows in integers.

use std::cmp::Reverse;

use num_integer::gcd;

use super::free_graph::FreeGraph;
use crate::graph::kruskal;
use crate::model::BudgetRow;
use crate::numbers::{count, power_of_ten, whole};
use crate::{Budget, Cost, EdgeId, Error, Number};

/// A budget over the edges that are still to be decided.
pub(super) struct FreeBudget<'a> {
    budget: &'a Budget,
    graph: &'a FreeGraph,
    /// The total of the edges that every tree holds.
    spent: Number,
}

impl<'a> FreeBudget<'a> {
    pub(super) fn new(budget: &'a Budget, graph: &'a FreeGraph, fixed: &[EdgeId]) -> Self {
        Self {
            budget,
            graph,
            spent: budget.total(fixed),
        }
    }

    fn cost(&self, edge: usize) -> Cost {
        self.budget.costs()[self.graph.origins.of(edge).index()]
    }

    fn costs(&self) -> impl Iterator<Item = Cost> + Clone {
        (0..self.graph.ends.len()).map(|edge| self.cost(edge))
    }

    fn minimum_tree<K: Ord>(&self, key: impl Fn(Cost) -> K) -> Vec<usize> {
        kruskal(self.graph.vertex_count, &self.graph.ends, |edge| {
            key(self.cost(edge))
        })
    }

    fn total(&self, tree: &[usize]) -> Number {
        &self.spent + &tree.iter().map(|&edge| self.cost(edge)).sum()
    }

    /// The edges that no tree within the budget holds, in rising order. If there is no such tree,
    /// the error is the least total.
    ///
    /// The least tree that holds an edge is the minimum one, with that edge in place of one that
    /// costs at most the minimum tree's dearest.
    pub(super) fn unaffordable(&self) -> Result<Vec<usize>, Number> {
        let tree = self.minimum_tree(|cost| cost);
        let least = self.total(&tree);
        let spare = &Number::from(self.budget.limit()) - &least;
        if spare.is_negative() {
            return Err(least);
        }
        let Some(&dearest) = tree.last() else {
            return Ok(Vec::new());
        };
        let most = &spare + &self.cost(dearest).into();
        let edges = 0..self.graph.ends.len();
        Ok(edges
            .filter(|&edge| Number::from(self.cost(edge)) > most)
            .collect())
    }

    /// The row of a budget that some tree fits, or none if every tree does.
    pub(super) fn row(&self) -> Result<Option<BudgetRow>, Error> {
        let limit = Number::from(self.budget.limit());
        if self.total(&self.minimum_tree(Reverse)) <= limit {
            return Ok(None);
        }
        let exponent = self.exponent()?;
        let least = self.costs().min().expect("two trees differ");
        let load = |cost: Cost| cost.in_units(exponent) - least.in_units(exponent);
        let mut loads: Vec<i128> = self.costs().map(load).collect();
        // Every tree's load is a multiple of the divisor, so the room can be rounded down to one.
        let divisor = loads.iter().fold(0, |divisor, &load| match divisor {
            1 => 1,
            _ => gcd(divisor, load),
        });
        loads.iter_mut().for_each(|load| *load /= divisor);
        let shared = &self.spent + &(&count(self.graph.tree_size()) * &least.into());
        let unit = &whole(divisor) * &power_of_ten(exponent);
        let room = (&(&limit - &shared) / &unit).floor().to_i128();
        Ok(Some(BudgetRow {
            loads,
            room: room.expect("it is less than the dearest tree's load"),
        }))
    }

    /// The last decimal place of the costs, if a tree's total fits an integer in that unit.
    fn exponent(&self) -> Result<i32, Error> {
        let costs = self.costs().filter(|cost| cost.mantissa() != 0);
        let exponent = costs.clone().map(Cost::exponent).min().unwrap_or(0);
        let magnitude = costs.map(Cost::magnitude).max().unwrap_or(0);
        let most = Cost::MOST_DIGITS_IN_UNITS - 1 - self.graph.vertex_count.ilog10() as i32;
        if magnitude - exponent <= most {
            return Ok(exponent);
        }
        Err(Error::Unsupported(format!(
            "a budget is kept exactly, but the costs in {:?} span {} digits, and {most} fit: \
             round them, or require or forbid the edges whose costs are outsize",
            self.budget.name(),
            magnitude - exponent
        )))
    }
}
