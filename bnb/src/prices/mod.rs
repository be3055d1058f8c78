//! The price of each choice in a solution: the best tree that lacks a chosen edge, or holds
//! another. Such a tree *reverses* the choice.
//!
//! | File | Step |
//! |---|---|
//! | `choices` | The edges that a tree may or may not hold, before any presolve |
//! | `multiplier` | One multiplier whose minimum tree bounds them all well |
//! | `screen` | From its reduced costs: a bound for each price, and the few edges that its search needs |
//! | `swaps` | A first tree for each price |
//! | `ledger` | The best tree and bound so far. Each tree that is met improves every price it can |
//!
//! A price that is still open then gets a [`Problem`] of its own. The solved problem's model would
//! not do, as its presolve drops or caps the very edges that a reversal may need.

mod choices;
mod ledger;
mod multiplier;
mod screen;
mod swaps;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

use owatree_core::internal::{Floats, Neighbours};
use owatree_core::{Error, Limits, Number, Price, Problem, Solution, Status, Tree};

use self::choices::Choices;
use self::ledger::{Ledger, is_open};
use self::screen::{Reversal, Screen};
use crate::search::lock;

/// The sizes at which pricing changes its method. Tests lower them.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// With more edges than this, only the chosen and the `nearest` others are priced.
    pub most_edges: usize,
    /// How many those others are.
    pub nearest: usize,
    /// A search that would have more free edges than this is first tried under a low cap.
    pub trial_edges: usize,
}

impl Default for Sizes {
    fn default() -> Self {
        Self {
            most_edges: 5000,
            nearest: 1000,
            trial_edges: 200,
        }
    }
}

/// Whatever carries out the searches, and knows when time is up.
pub trait Searches: Sync {
    /// Whether the work has to end.
    fn should_stop(&self) -> bool;

    /// Searches a problem on this many threads.
    fn solve(&self, problem: &Problem, threads: usize) -> Result<Solution, Error>;
}

/// The prices of one solution, on their way from intervals to proofs.
pub struct Pricing<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    sizes: Sizes,
    choices: Choices,
    neighbours: Neighbours<'a>,
    screen: Screen,
    ledger: Mutex<Ledger<'a>>,
}

impl<'a> Pricing<'a> {
    /// Gives each price a bound and its best swap. That much is done even after a stop.
    pub fn new(
        problem: &'a Problem,
        solution: &'a Solution,
        limits: &Limits,
        sizes: Sizes,
        searches: &dyn Searches,
    ) -> Self {
        let should_stop = || searches.should_stop();
        let choices = Choices::new(problem, &solution.tree);
        let floats = Floats::new(problem);
        let neighbours = Neighbours::new(problem, &solution.tree);
        let multiplier = multiplier::find(&choices, &floats, &solution.tree, should_stop);
        let screen = Screen::new(&choices, &floats, &multiplier);

        let is_large = problem.instance().edge_count() > sizes.most_edges;
        let others = if is_large { sizes.nearest } else { usize::MAX };
        let near = screen.nearest().filter(|&edge| !choices.is_chosen[edge]);
        let near: Vec<_> = near.take(others).collect();
        let loops = choices.loops.iter().take(others - near.len());
        let mut prices: Vec<Price> = loops.map(|&id| Price::irreversible(id, false)).collect();
        for &edge in choices.tree.iter().chain(&near) {
            let mut price = Price::irreversible(choices.ids[edge], choices.is_chosen[edge]);
            if !screen.is_bridge(edge) {
                let bound = screen.bound(choices.reversal(edge));
                let bound = bound.and_then(|bound| neighbours.at_least(bound));
                price.lower_bound = bound.max(Some(solution.lower_bound.clone()));
                price.status = ledger::OPEN;
            }
            prices.push(price);
        }

        let mut ledger = Ledger::new(solution, limits, prices);
        for tree in &solution.alternatives {
            ledger.offer_tree(tree);
        }
        let swaps = swaps::Swaps::new(&choices, &screen, &neighbours);
        swaps.offer_lightest(&near, &mut ledger);
        swaps.offer_promising(&near, &mut ledger, should_stop);
        Self {
            problem,
            solution,
            sizes,
            choices,
            neighbours,
            screen,
            ledger: Mutex::new(ledger),
        }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger<'a>> {
        lock(&self.ledger)
    }

    /// Lets an allowed tree improve every price that it can.
    pub fn offer(&self, tree: &Tree) {
        self.ledger().offer_tree(tree);
    }

    /// How many prices are proved, and how many there are.
    pub fn count(&self) -> [usize; 2] {
        self.ledger().count()
    }

    /// Searches once for each open price, those that a summary shows first.
    pub fn search(&self, threads: usize, searches: &dyn Searches) -> Result<(), Error> {
        let order = self.ledger().open_by_interest();
        let workers = threads.min(order.len());
        let next = AtomicUsize::new(0);
        let failure = OnceLock::new();
        let work = || {
            while let Some(&place) = order.get(next.fetch_add(1, Relaxed))
                && failure.get().is_none()
                && !searches.should_stop()
            {
                if let Err(error) = self.prove(place, threads / workers, searches) {
                    failure.get_or_init(|| error);
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..workers {
                // Where the system has no thread to give, the others do the work.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// A price, if it is open and there is room for more trees.
    fn open(&self, place: usize) -> Option<Price> {
        let ledger = self.ledger();
        let price = ledger.price(place);
        (is_open(price) && !ledger.is_full()).then(|| price.clone())
    }

    fn prove(&self, place: usize, threads: usize, searches: &dyn Searches) -> Result<(), Error> {
        let Some(price) = self.open(place) else {
            return Ok(());
        };
        let edge = self
            .choices
            .find(price.edge)
            .expect("an open price is of a choice");
        let reversal = self.choices.reversal(edge);
        // A swap upsets the balance of the totals, so the best tree is often far below the first.
        let optimum = self.solution.tree.objective.to_f64();
        let low_cap = self
            .screen
            .low_cap(reversal, optimum, self.sizes.trial_edges / 8);
        if let Some(cap) = low_cap {
            let free = |cap| self.screen.free_count(reversal, cap);
            if free(cap_of(&price)) > self.sizes.trial_edges.max(4 * free(cap)) {
                self.search_below(place, reversal, cap, threads, searches)?;
            }
        }
        match self.open(place) {
            Some(price) if !searches.should_stop() => {
                self.search_below(place, reversal, cap_of(&price), threads, searches)
            }
            _ => Ok(()),
        }
    }

    /// Searches a part of the graph that has every reversing tree worth up to `cap`.
    fn search_below(
        &self,
        place: usize,
        reversal: Reversal,
        cap: f64,
        threads: usize,
        searches: &dyn Searches,
    ) -> Result<(), Error> {
        let id = self.choices.ids[reversal.edge];
        let mut builder = self.problem.variation();
        builder = if reversal.is_held {
            builder.require([id])
        } else {
            builder.forbid([id])
        };
        let part = self.screen.part(&self.choices, reversal, cap);
        // No tree that the part leaves out is worth less than this.
        let others = part.as_ref().and_then(|_| self.neighbours.at_least(cap));
        if let Some(part) = part {
            builder = builder.require(part.required).among(part.free);
        }
        let price = self.ledger().price(place).clone();
        if price.objective.is_some() && cap_of(&price) <= cap {
            builder = builder.starting_from(ledger::tree_of(&price, &self.solution.tree));
        }
        let found = builder
            .build()
            .and_then(|problem| searches.solve(&problem, threads));

        let mut ledger = self.ledger();
        let found = match found {
            Err(Error::NoTreeFound(_)) => return Ok(()),
            Err(Error::NoTreeFits(_)) => {
                match others {
                    Some(others) => ledger.raise_bound(place, others),
                    None => ledger.rule_out(place),
                }
                return Ok(());
            }
            found => found?,
        };
        ledger.offer_tree(&found.tree);
        match others.filter(|_| cap_of(ledger.price(place)) > cap) {
            Some(others) => ledger.raise_bound(place, found.lower_bound.min(others)),
            // No tree was left out, or those that were are worth more than one that is known.
            None => ledger.conclude(place, found.lower_bound, found.status),
        }
        Ok(())
    }

    /// The prices in input order. Those that are open get the status `stopped`, or else that of a
    /// memory limit, which is all that can end a search without stopping the others.
    pub fn finish(self, stopped: Option<Status>) -> Vec<Price> {
        let ledger = self.ledger.into_inner();
        let ledger = ledger.unwrap_or_else(PoisonError::into_inner);
        ledger.finish(stopped.unwrap_or(Status::MemoryLimit))
    }
}

/// A float that the value of a price's best tree is not above.
fn cap_of(price: &Price) -> f64 {
    let value = price.objective.as_ref();
    value.map_or(f64::INFINITY, Number::to_f64).next_up()
}
