//! The best tree and the best bound of each price so far. A tree is kept as its difference from
//! the solution's, and the prices that it is best for share it.

use std::cmp::Reverse;
use std::sync::Arc;

use owatree_core::{EdgeId, Limits, Number, Price, Solution, Status, Tree};

/// The status of a price until it is proved, or the work ends.
pub(super) const OPEN: Status = Status::Interrupted;

pub(super) fn is_open(price: &Price) -> bool {
    price.status == OPEN
}

/// The edges of `these` that `those` lacks. Both are in rising order.
fn difference(these: &[EdgeId], those: &[EdgeId]) -> Vec<EdgeId> {
    let mut those = those.iter().peekable();
    let is_lacking = |edge: &EdgeId| {
        while those.next_if(|&other| other < edge).is_some() {}
        those.peek() != Some(&edge)
    };
    these.iter().copied().filter(is_lacking).collect()
}

/// The edges of a price's best tree, in rising order.
pub(super) fn tree_of(price: &Price, solution: &Tree) -> Vec<EdgeId> {
    let mut edges = difference(&solution.edges, &price.drops);
    edges.extend_from_slice(&price.adds);
    edges.sort();
    edges
}

pub(super) struct Ledger<'a> {
    solution: &'a Solution,
    epsilon: f64,
    /// In input order.
    prices: Vec<Price>,
    open: usize,
    /// The bytes that the kept trees take, and the most that they may.
    bytes: usize,
    most_bytes: usize,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(solution: &'a Solution, limits: &Limits, mut prices: Vec<Price>) -> Self {
        prices.sort_unstable_by_key(|price| price.edge);
        Self {
            solution,
            epsilon: limits.epsilon(),
            open: prices.iter().filter(|price| is_open(price)).count(),
            prices,
            bytes: 0,
            most_bytes: limits.memory_limit(),
        }
    }

    pub(super) fn price(&self, place: usize) -> &Price {
        &self.prices[place]
    }

    fn place(&self, edge: EdgeId) -> Option<usize> {
        let place = self.prices.binary_search_by_key(&edge, |price| price.edge);
        place.ok()
    }

    pub(super) fn find(&self, edge: EdgeId) -> Option<&Price> {
        self.place(edge).map(|place| &self.prices[place])
    }

    /// How many prices are proved, and how many there are.
    pub(super) fn count(&self) -> [usize; 2] {
        [self.prices.len() - self.open, self.prices.len()]
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes > self.most_bytes
    }

    pub(super) fn offer_tree(&mut self, tree: &Tree) {
        let chosen = &self.solution.tree.edges;
        let adds = difference(&tree.edges, chosen);
        let drops = difference(chosen, &tree.edges);
        self.offer(&tree.objective, adds.into(), drops.into());
    }

    /// Lets an allowed tree improve the price of each edge on which it differs from the solution.
    pub(super) fn offer(&mut self, value: &Number, adds: Arc<[EdgeId]>, drops: Arc<[EdgeId]>) {
        let bytes = |adds: &[EdgeId]| 2 * size_of_val(adds);
        for &edge in adds.iter().chain(&*drops) {
            let Some(place) = self.place(edge) else {
                continue;
            };
            let price = &mut self.prices[place];
            debug_assert!(
                price
                    .lower_bound
                    .as_ref()
                    .is_some_and(|bound| bound <= value)
            );
            if price.objective.as_ref().is_some_and(|best| best <= value) {
                continue;
            }
            if Arc::strong_count(&price.adds) == 1 {
                self.bytes -= bytes(&price.adds);
            }
            price.objective = Some(value.clone());
            price.adds = Arc::clone(&adds);
            price.drops = Arc::clone(&drops);
            self.settle(place, None);
        }
        if Arc::strong_count(&adds) > 1 {
            self.bytes += bytes(&adds);
        }
    }

    /// Records that no tree of a price is worth less than both `bound` and its best one.
    pub(super) fn raise_bound(&mut self, place: usize, bound: Number) {
        let price = &mut self.prices[place];
        let bound = price.objective.iter().cloned().fold(bound, Ord::min);
        price.lower_bound = price.lower_bound.take().max(Some(bound));
        self.settle(place, None);
    }

    /// Records the end of a search that left out no tree better than the price's best.
    pub(super) fn conclude(&mut self, place: usize, bound: Number, status: Status) {
        self.raise_bound(place, bound);
        let is_proof = matches!(status, Status::Optimal | Status::WithinEpsilon);
        self.settle(place, is_proof.then_some(status));
    }

    /// Records that no tree within the budgets reverses a choice.
    pub(super) fn rule_out(&mut self, place: usize) {
        let price = &mut self.prices[place];
        debug_assert!(is_open(price) && price.objective.is_none());
        *price = Price::irreversible(price.edge, price.chosen);
        self.open -= 1;
    }

    /// Gives a price the status that its interval earns, or that a search has `proved`.
    fn settle(&mut self, place: usize, proved: Option<Status>) {
        let price = &mut self.prices[place];
        let (Some(value), Some(bound)) = (&price.objective, &price.lower_bound) else {
            return;
        };
        let gap = value - bound;
        // A hair is kept in hand so that the promise also holds when it is checked in floats.
        let allowed = self.epsilon * (1.0 - 1e-9) * bound.to_f64().abs();
        let status = if gap <= self.solution.tolerance || proved == Some(Status::Optimal) {
            Status::Optimal
        } else if proved.is_some() || (allowed.is_normal() && gap.to_f64() <= allowed) {
            Status::WithinEpsilon
        } else {
            return;
        };
        self.open -= usize::from(is_open(price));
        if price.status != Status::Optimal {
            price.status = status;
        }
    }

    /// The places of the open prices. The dearest chosen edges, the cheapest chosen edges and the
    /// nearest other edges take turns, and each of those starts from its extreme.
    pub(super) fn open_by_interest(&self) -> Vec<usize> {
        let open = (0..self.prices.len()).filter(|&place| is_open(&self.prices[place]));
        let (mut chosen, mut others): (Vec<_>, Vec<_>) =
            open.partition(|&place| self.prices[place].chosen);
        let bounds = |&place: &usize| {
            let price = &self.prices[place];
            (&price.lower_bound, &price.objective)
        };
        chosen.sort_by_key(|place| Reverse(bounds(place)));
        others.sort_by_key(bounds);
        let (dear, cheap) = chosen.split_at(chosen.len() / 2);
        let mut turns: Vec<(usize, &usize)> = dear.iter().enumerate().collect();
        turns.extend(cheap.iter().rev().enumerate());
        turns.extend(others.iter().enumerate());
        turns.sort_by_key(|&(turn, _)| turn);
        turns.into_iter().map(|(_, &place)| place).collect()
    }

    pub(super) fn finish(mut self, stopped: Status) -> Vec<Price> {
        for price in self.prices.iter_mut().filter(|price| is_open(price)) {
            price.status = stopped;
        }
        self.prices
    }
}
