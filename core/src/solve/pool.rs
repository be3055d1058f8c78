//! The best distinct trees seen so far.

use std::collections::BTreeSet;

use crate::{Model, Value};

/// A tree of the model. Entries order as the objective orders their trees.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) value: Value,
    /// Under leximax, the totals from worst to best.
    ranks: Box<[i64]>,
    edges: Box<[u32]>,
    pub(super) totals: Box<[i64]>,
}

impl Entry {
    /// The tree is not copied until the pool keeps it.
    pub(super) fn without_edges(model: &Model, tree: &[usize]) -> Self {
        let totals = model.totals(tree);
        let mut ranks = Vec::new();
        if model.is_leximax() {
            ranks.clone_from(&totals);
            ranks.sort_unstable_by(|a, b| b.cmp(a));
        }
        Self {
            value: model.owa().value(&totals),
            ranks: ranks.into(),
            edges: Box::default(),
            totals: totals.into(),
        }
    }

    pub(super) fn edges(&self) -> Vec<usize> {
        self.edges.iter().map(|&edge| edge as usize).collect()
    }
}

#[derive(Debug)]
pub(super) struct Pool {
    pub(super) entries: BTreeSet<Entry>,
    capacity: usize,
}

impl Pool {
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            entries: BTreeSet::new(),
            capacity,
        }
    }

    /// The tree that a newcomer has to beat, once the pool is full.
    pub(super) fn last(&self) -> Option<&Entry> {
        self.entries
            .last()
            .filter(|_| self.entries.len() >= self.capacity)
    }

    /// Only under a budget can there be none.
    pub(super) fn best(&self) -> Option<&Entry> {
        self.entries.first()
    }

    /// Keeps the tree if it is new and among the best, and tells whether it did.
    pub(super) fn offer(&mut self, model: &Model, mut entry: Entry, tree: &[usize]) -> bool {
        if self
            .last()
            .is_some_and(|last| (last.value, &last.ranks) <= (entry.value, &entry.ranks))
        {
            return false;
        }
        entry.edges = tree.iter().map(|&edge| edge as u32).collect();
        if model.trees_wanted() > 1 {
            entry.edges.sort_unstable();
        }
        let is_new = self.entries.insert(entry);
        if self.entries.len() > self.capacity {
            self.entries.pop_last();
        }
        debug_assert!((1..=self.capacity).contains(&self.entries.len()));
        is_new
    }
}
