//! The first tree of each price: the solution with one edge swapped. The keys only choose the swaps
//! to try, and each is valued exactly.

use owatree_core::Number;
use owatree_core::internal::Neighbours;

use super::choices::Choices;
use super::ledger::{Ledger, is_open};
use super::screen::{Screen, rising};
use crate::graph::{DisjointSets, MinorEdge, RootedTree};

pub(super) struct Swaps<'a> {
    choices: &'a Choices,
    screen: &'a Screen,
    neighbours: &'a Neighbours<'a>,
    /// The solution's tree.
    rooted: RootedTree,
}

impl<'a> Swaps<'a> {
    pub(super) fn new(
        choices: &'a Choices,
        screen: &'a Screen,
        neighbours: &'a Neighbours<'a>,
    ) -> Self {
        let mut rooted = RootedTree::default();
        rooted.hang(&choices.minor, &choices.tree);
        Self {
            choices,
            screen,
            neighbours,
            rooted,
        }
    }

    fn offer(&self, entering: MinorEdge, leaving: MinorEdge, ledger: &mut Ledger<'_>) {
        let entering = self.choices.ids[entering];
        let leaving = self.choices.ids[leaving];
        if let Some(value) = self.neighbours.value(entering, leaving) {
            ledger.offer(&value, [entering].into(), [leaving].into());
        }
    }

    /// The chosen edges that an edge can replace.
    fn cycle(&self, edge: MinorEdge) -> impl Iterator<Item = MinorEdge> {
        let slots = self.rooted.path(self.choices.minor.ends[edge]);
        slots.map(|slot| self.choices.tree[slot])
    }

    /// Offers the swap that adds least to the keys, for each chosen edge and each of `others`.
    pub(super) fn offer_lightest(&self, others: &[MinorEdge], ledger: &mut Ledger<'_>) {
        let Choices {
            minor,
            tree,
            is_chosen,
            ..
        } = self.choices;
        let keys = &self.screen.keys;
        for &edge in others {
            let heaviest = self
                .cycle(edge)
                .max_by(|&a, &b| keys[a].total_cmp(&keys[b]));
            self.offer(edge, heaviest.expect("a choice is no loop"), ledger);
        }
        // A vertex is linked to its parent once the edge between them has had its swap.
        let mut sets = DisjointSets::default();
        sets.reset(minor.vertex_count);
        let outside = minor.edges().filter(|&edge| !is_chosen[edge]);
        for edge in rising(outside.map(|edge| (keys[edge], edge))) {
            let mut ends = minor.ends[edge].map(|vertex| sets.find(vertex));
            while ends[0] != ends[1] {
                let [lower, other] = self.rooted.lower_first(ends);
                let (parent, slot) = self.rooted.step_up(lower);
                self.offer(edge, tree[slot], ledger);
                sets.link(lower, parent);
                ends = [sets.find(parent), other];
            }
        }
    }

    /// Offers each swap that brings in one of `others`, if by its keys it may improve a price.
    pub(super) fn offer_promising(
        &self,
        others: &[MinorEdge],
        ledger: &mut Ledger<'_>,
        should_stop: impl Fn() -> bool,
    ) {
        let keys = &self.screen.keys;
        let chosen = self.choices.tree.iter().map(|&edge| keys[edge]);
        let height = self.screen.constant + chosen.sum::<f64>();
        for &entering in others.iter().take_while(|_| !should_stop()) {
            for leaving in self.cycle(entering) {
                let estimate = height + keys[entering] - keys[leaving];
                let may_improve = |edge: MinorEdge| {
                    let price = ledger.find(self.choices.ids[edge]);
                    let best = |value: &Number| estimate < value.to_f64();
                    price.is_some_and(|price| {
                        is_open(price) && price.objective.as_ref().is_none_or(best)
                    })
                };
                if may_improve(entering) || may_improve(leaving) {
                    self.offer(entering, leaving, ledger);
                }
            }
        }
    }
}
