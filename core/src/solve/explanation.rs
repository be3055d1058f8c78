//! What each choice of a solution is worth, and what its caution costs.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{EdgeId, Number, Solution, Status, Tree};

/// A solution with the price of each of its choices, and the trade-off between mean and objective.
///
/// The serialised form is for passing it between processes. Result files have a form of their own.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The tree that is explained, and what its own search proved.
    pub solution: Solution,
    /// For each edge that is neither required, forbidden nor ignored, in input order. Above 5,000
    /// edges: for the chosen ones, and the 1,000 others that seem nearest to being chosen.
    pub prices: Vec<Price>,
    /// The corners of the lower convex hull of all trees in the plane of mean and objective, from
    /// the least mean to the least objective. There is at least one.
    pub tradeoff: Vec<Corner>,
    /// `Optimal` if those are proved to be all the corners. Otherwise they are the corners of the
    /// trees that were found.
    pub tradeoff_status: Status,
    /// The time that all of it took.
    pub seconds: f64,
}

/// The best tree that reverses the choice of one edge: it lacks a chosen edge, or holds another.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Price {
    /// The edge.
    pub edge: EdgeId,
    /// Whether the solution's tree holds it.
    pub chosen: bool,
    /// The value of the best such tree that was found.
    pub objective: Option<Number>,
    /// No such tree is worth less. It is `None` if it is proved that there is no such tree.
    pub lower_bound: Option<Number>,
    /// What is proved of the two, as of a [`Solution`].
    pub status: Status,
    /// The edges of that tree which the solution's lacks, in input order.
    pub adds: Arc<[EdgeId]>,
    /// The edges of the solution's tree which that tree lacks, in input order.
    pub drops: Arc<[EdgeId]>,
}

/// A tree that is best for some blend of the mean and the objective.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Corner {
    /// The expectation of the tree's plain totals, also under regret.
    pub mean: Number,
    /// The tree, with its objective.
    pub tree: Tree,
}

impl Explanation {
    #[doc(hidden)]
    pub fn new(
        solution: Solution,
        prices: Vec<Price>,
        tradeoff: Vec<Corner>,
        tradeoff_status: Status,
        seconds: f64,
    ) -> Self {
        Self {
            solution,
            prices,
            tradeoff,
            tradeoff_status,
            seconds,
        }
    }

    /// The least that was proved of the tree, the prices and the trade-off. So it is `Optimal` only
    /// if all of them are.
    pub fn status(&self) -> Status {
        let rank = |status: &Status| match status {
            Status::Optimal => 0,
            Status::WithinEpsilon => 1,
            Status::MemoryLimit => 2,
            Status::TimeLimit => 3,
            Status::Interrupted => 4,
        };
        let parts = self.prices.iter().map(|price| price.status);
        let all = parts.chain([self.solution.status, self.tradeoff_status]);
        all.max_by_key(rank).expect("there is a solution")
    }

    /// The price of an edge, if it has one.
    pub fn price(&self, edge: EdgeId) -> Option<&Price> {
        let place = self.prices.binary_search_by_key(&edge, |price| price.edge);
        place.ok().map(|place| &self.prices[place])
    }
}

impl Price {
    /// The price of a choice that no tree reverses.
    #[doc(hidden)]
    pub fn irreversible(edge: EdgeId, chosen: bool) -> Self {
        Self {
            edge,
            chosen,
            objective: None,
            lower_bound: None,
            status: Status::Optimal,
            adds: Arc::default(),
            drops: Arc::default(),
        }
    }
}

impl Corner {
    #[doc(hidden)]
    pub fn new(mean: Number, tree: Tree) -> Self {
        Self { mean, tree }
    }
}
