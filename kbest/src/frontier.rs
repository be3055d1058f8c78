//! The trees that wait their turn, each stored as a path of decisions that it shares with its relatives.

use std::cmp::Ordering;

use min_max_heap::MinMaxHeap;

use crate::exchange::Exchange;
use crate::weight::Total;

/// The last of a chain of decisions: a fork's index, and in the lowest bit whether its exchange was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Path(u32);

impl Path {
    pub(crate) const EMPTY: Self = Self(u32::MAX);
    const MOST_FORKS: usize = (u32::MAX / 2) as usize;

    fn fork(self) -> Option<usize> {
        (self != Self::EMPTY).then_some(self.0 as usize / 2)
    }
}

/// The tree that `exchange` gives at the end of `path`. Ties go to the shorter path, which keeps paths short.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate<T> {
    pub(crate) cost: T,
    pub(crate) depth: u32,
    pub(crate) path: Path,
    pub(crate) exchange: Exchange,
}

impl<T: Total> Ord for Candidate<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // No cost is NaN.
        self.cost.partial_cmp(&other.cost).unwrap_or(Ordering::Equal).then(self.depth.cmp(&other.depth))
    }
}

impl<T: Total> PartialOrd for Candidate<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Total> PartialEq for Candidate<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Total> Eq for Candidate<T> {}

/// An exchange that one side makes and the other refuses. A fork with no open side links the vacant ones.
#[derive(Clone, Copy, Debug)]
struct Fork {
    before: Path,
    exchange: Exchange,
    open_sides: u8,
}

/// Every path but the empty one has one owner: a candidate, a later fork, or whoever was handed it.
#[derive(Clone, Debug)]
pub(crate) struct Frontier<T> {
    queue: MinMaxHeap<Candidate<T>>,
    forks: Vec<Fork>,
    vacant: Path,
}

impl<T: Total> Frontier<T> {
    pub(crate) fn new() -> Self {
        Self { queue: MinMaxHeap::new(), forks: Vec::new(), vacant: Path::EMPTY }
    }

    pub(crate) fn push(&mut self, candidate: Candidate<T>) {
        self.queue.push(candidate);
    }

    pub(crate) fn least_cost(&self) -> Option<T> {
        self.queue.peek_min().map(|first| first.cost)
    }

    pub(crate) fn pop_cheapest(&mut self) -> Option<Candidate<T>> {
        self.queue.pop_min()
    }

    /// Forgets the dearest candidate if it costs more than `ceiling`, and returns its cost.
    pub(crate) fn drop_one_above(&mut self, ceiling: T) -> Option<T> {
        self.queue.peek_max().filter(|last| last.cost > ceiling)?;
        let dropped = self.queue.pop_max()?;
        self.release(dropped.path);
        Some(dropped.cost)
    }

    /// Extends the candidate's path both ways: with its exchange refused, and with it made.
    pub(crate) fn fork(&mut self, candidate: &Candidate<T>) -> [Path; 2] {
        let fork = Fork { before: candidate.path, exchange: candidate.exchange, open_sides: 2 };
        let index = if let Some(index) = self.vacant.fork() {
            self.vacant = std::mem::replace(&mut self.forks[index], fork).before;
            index
        } else {
            assert!(self.forks.len() < Path::MOST_FORKS, "more than 2^31 trees are stored");
            self.forks.push(fork);
            self.forks.len() - 1
        };
        [Path(2 * index as u32), Path(2 * index as u32 + 1)]
    }

    /// Gives up a path, and with it the forks that nothing else leads through.
    pub(crate) fn release(&mut self, mut path: Path) {
        while let Some(index) = path.fork() {
            let fork = &mut self.forks[index];
            fork.open_sides -= 1;
            if fork.open_sides > 0 {
                break;
            }
            (path, fork.before, self.vacant) = (fork.before, self.vacant, path);
        }
    }

    /// The exchanges on a path, the last first, each with whether it was made.
    pub(crate) fn decisions(&self, mut path: Path) -> impl Iterator<Item = (Exchange, bool)> {
        std::iter::from_fn(move || {
            let fork = &self.forks[path.fork()?];
            Some((fork.exchange, std::mem::replace(&mut path, fork.before).0 % 2 == 1))
        })
    }

    /// The bytes that are allocated.
    pub(crate) fn bytes(&self) -> usize {
        self.queue.capacity() * size_of::<Candidate<T>>() + self.forks.capacity() * size_of::<Fork>()
    }

    /// Makes room for one more fork and one more candidate, if `limit` bytes in all allow it.
    pub(crate) fn reserve_within(&mut self, limit: usize) -> bool {
        // Half of what is left at most, so that neither store starves the other.
        let growth = |len: usize, used: usize, size: usize| (len / 2 + 16).min(limit.saturating_sub(used) / 2 / size);
        if self.queue.len() == self.queue.capacity() {
            self.queue.reserve_exact(growth(self.queue.len(), self.bytes(), size_of::<Candidate<T>>()));
        }
        let can_fork =
            |this: &Self| this.vacant != Path::EMPTY || this.forks.len() < this.forks.capacity().min(Path::MOST_FORKS);
        if !can_fork(self) {
            self.forks.reserve_exact(growth(self.forks.len(), self.bytes(), size_of::<Fork>()));
        }
        can_fork(self) && self.queue.len() < self.queue.capacity()
    }
}
