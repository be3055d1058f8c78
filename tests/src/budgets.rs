//! Random budgets that bind.

use fastrand::Rng;
use owatree_core::{Cost, Number};

use crate::oracle::Oracle;
use crate::{Case, Costs, pick};

/// The kinds of column that a budget keeps exactly.
const COLUMNS: &[Costs] = &[
    Costs::Ties,
    Costs::Whole,
    Costs::Whole,
    Costs::Decimal,
    Costs::Negative,
    Costs::Huge,
    Costs::Floats,
    Costs::NoisyTies,
    Costs::NearTies,
    Costs::Levels,
];

impl Case {
    /// The case with up to three budgets. Each limit is the total of some allowed tree, so that
    /// trees lie exactly on it. Several budgets together may leave no tree.
    #[must_use]
    pub fn with_budgets(mut self, rng: &mut Rng) -> Self {
        let trees = Oracle::new(&self).trees;
        if trees.is_empty() {
            return self;
        }
        for _ in 0..pick(rng, &[1, 1, 1, 2, 2, 3]) {
            let column = pick(rng, COLUMNS).table(rng, self.edges.len(), 1).concat();
            let total = |edges: &[usize]| -> Number {
                let cost = |&edge: &usize| column[edge].parse::<Cost>().expect("a cost");
                edges.iter().map(cost).sum()
            };
            let draws = (0..pick(rng, &[1, 3, 20])).map(|_| rng.usize(..trees.len()));
            let limit = draws.map(|tree| total(&trees[tree].edges)).min();
            let limit = limit.expect("there is a draw").to_string();
            self.budgets.push((column, limit));
        }
        self
    }
}
