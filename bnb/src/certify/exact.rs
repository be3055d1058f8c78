//! What a multiplier in whole numbers proves about a node. A checker repeats these sums.

use std::fmt;

use dashu_int::IBig;
use typed_index_collections::TiVec;

use super::node::Node;
use super::numbers::ceiling;
use super::statement::Statement;
use crate::graph::{DisjointSets, EdgeState, MinimumTree, MinorEdge, ReducedCosts, Slot, refill};

/// Positive factors of scenarios and of limits, each by rising index. It displays as in a step.
#[derive(Clone, Default)]
pub(super) struct Multiplier {
    pub(super) scenarios: Vec<(usize, IBig)>,
    /// The limits are numbered on from the scenarios.
    pub(super) limits: Vec<(usize, IBig)>,
}

impl Multiplier {
    pub(super) fn of_scenarios(factors: Vec<IBig>) -> Self {
        let terms = factors.into_iter().enumerate();
        Self {
            scenarios: terms.filter(|term| !term.1.is_zero()).collect(),
            limits: Vec::new(),
        }
    }

    pub(super) fn of_limit(node: &Node, limit: usize) -> Self {
        Self {
            scenarios: Vec::new(),
            limits: vec![(node.totals.len() + limit, IBig::ONE)],
        }
    }
}

impl fmt::Display for Multiplier {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms = self.scenarios.iter().chain(&self.limits);
        terms.try_for_each(|(index, factor)| match u64::try_from(factor) {
            Ok(short) => write!(out, " {index}:{short}"),
            Err(_) => write!(out, " {index}:{factor}"),
        })
    }
}

/// The minimum tree of a node under a multiplier's keys.
#[derive(Default)]
pub(super) struct Relaxation {
    keys: Vec<IBig>,
    /// The edges by rising key.
    order: Vec<usize>,
    tree: TiVec<Slot, MinorEdge>,
    /// The sum of the scenarios' factors.
    sum: IBig,
    /// No tree's value, times `sum`, is less.
    least: IBig,
    ranks: TiVec<MinorEdge, f64>,
    reduced_costs: ReducedCosts,
    sets: DisjointSets,
}

fn short_product(costs: &[i64], terms: &[(usize, i64)]) -> Option<i128> {
    terms.iter().try_fold(0_i128, |sum, &(scenario, factor)| {
        sum.checked_add(i128::from(factor) * i128::from(costs[scenario]))
    })
}

impl Relaxation {
    pub(super) fn solve(
        &mut self,
        statement: &Statement<'_>,
        node: &Node,
        multiplier: &Multiplier,
    ) {
        let terms = &multiplier.scenarios;
        let shorten = |(at, factor): &(usize, IBig)| Some((*at, factor.try_into().ok()?));
        let short: Option<Vec<_>> = terms.iter().map(shorten).collect();
        let key = |id: usize| {
            let pair = statement.short_costs(id).zip(short.as_ref());
            match pair.and_then(|(costs, terms)| short_product(costs, terms)) {
                Some(product) => product.into(),
                None => terms
                    .iter()
                    .map(|(at, factor)| factor * statement.cost(id, *at))
                    .sum(),
            }
        };
        self.keys.clear();
        self.keys.extend(node.ids().map(key));
        let mut least: IBig = terms
            .iter()
            .map(|(at, factor)| factor * &node.totals[*at])
            .sum();
        for (index, factor) in &multiplier.limits {
            let limit = &node.limits[index - node.totals.len()];
            least -= factor * &limit.room;
            for (key, id) in self.keys.iter_mut().zip(node.ids()) {
                if let Some(used) = limit.use_of(id) {
                    *key += factor * used;
                }
            }
        }
        self.order.clear();
        self.order.extend(0..node.edge_count());
        self.order.sort_unstable_by_key(|&edge| &self.keys[edge]);
        self.sets.reset(node.minor.vertex_count);
        self.tree.clear();
        for &edge in &self.order {
            if self.sets.join(node.minor.ends.raw[edge]) {
                least += &self.keys[edge];
                self.tree.push(edge.into());
            }
        }
        self.sum = terms.iter().map(|term| &term.1).sum();
        self.least = least * &statement.objective.total;
    }

    /// No tree of the node is worth less. A multiplier of limits alone gives no bound.
    pub(super) fn bound(&self) -> Option<IBig> {
        (!self.sum.is_zero()).then(|| ceiling(self.least.clone(), &self.sum))
    }

    /// How much more than `least` a tree below the cutoff can have. Values are whole, so such a
    /// tree is worth at most the cutoff less 1.
    fn slack(&self, cutoff: &IBig) -> IBig {
        &self.sum * (cutoff - IBig::ONE) - &self.least
    }

    pub(super) fn closes(&self, cutoff: &IBig) -> bool {
        self.slack(cutoff) < IBig::ZERO
    }

    /// Writes the state on which all trees below the cutoff agree, for a node that is not closed.
    pub(super) fn fixings(
        &mut self,
        statement: &Statement<'_>,
        node: &Node,
        cutoff: &IBig,
        states: &mut Vec<EdgeState>,
    ) {
        let gap = self.slack(cutoff) / &statement.objective.total;
        // With its rank as each edge's key, a reduced cost is exact, and tells the best swap.
        refill(&mut self.ranks, node.edge_count(), 0.0);
        for (rank, &edge) in self.order.iter().enumerate() {
            self.ranks.raw[edge] = rank as f64;
        }
        let minimum = MinimumTree {
            minor: &node.minor,
            keys: &self.ranks,
            tree: &self.tree,
        };
        self.reduced_costs.price_outside(minimum, f64::INFINITY);
        self.reduced_costs.price_inside(minimum, f64::INFINITY);
        let key = |rank: f64| &self.keys[self.order[rank as usize]];
        let state = |edge: MinorEdge| {
            let rank = self.ranks[edge];
            let distance = self.reduced_costs.costs[edge];
            let is_in_tree = self.reduced_costs.in_tree[edge];
            let is_fixed = match is_in_tree {
                true => distance.is_infinite() || key(rank + distance) - key(rank) > gap,
                false => key(rank) - key(rank - distance) > gap,
            };
            match is_fixed {
                true => EdgeState::fixed(is_in_tree),
                false => EdgeState::Free,
            }
        };
        states.clear();
        states.extend(node.minor.edges().map(state));
    }
}
