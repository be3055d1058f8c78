//! Finds the front of a narrow graph by dynamic programming over its edges.
//!
//! The sweep decides the edges one by one, and keeps forests of the edges decided so far. Two
//! forests that connect the [frontier](order) alike have the same completions, so one that the
//! other dominates or equals can go. That also makes one forest of all those that tie. A forest
//! goes as well when even its [best completion](bounds) lies outside the [boxes](region).

mod bounds;
mod ending;
mod order;
mod partition;
mod region;
mod step;
mod trail;

use owatree_bnb::graph::{Minor, MinorEdge};
use rayon::prelude::*;

pub(crate) use self::bounds::LANES;
pub(crate) use self::ending::Known;
pub(crate) use self::order::{Order, SEATS};
use self::partition::Partition;
use self::region::Sieve;
pub(crate) use self::region::{CLUSTERS, Sector};
use self::step::{Buffers, advance};
pub(crate) use self::trail::MOST_SECTORS;
use self::trail::{MOST_HELD, RECENT, Trail};
use crate::network::Network;
use crate::points::{Layout, Packed, Tagged};

/// A thread takes about this many forests at a time.
const SHARE: usize = 1024;

type Forest<P> = Tagged<P, Trail>;

/// A whole tree: a forest, and one bit for each of the last steps.
pub(crate) type Tree<P> = Tagged<P, (Trail, u32)>;

/// Some of the forests after a step, by partition and then in lexicographic order.
struct Part<P> {
    forests: Vec<Forest<P>>,
    /// Each partition, and where its forests end.
    ends: Vec<(Partition, usize)>,
}

impl<P> Part<P> {
    fn lists(&self) -> impl Iterator<Item = (Partition, &[Forest<P>])> {
        let mut start = 0;
        (self.ends.iter()).map(move |&(partition, end)| {
            (
                partition,
                &self.forests[std::mem::replace(&mut start, end)..end],
            )
        })
    }
}

/// The forests of one partition, on their way to a partition of the next step.
struct Transition<'a, P> {
    to: Partition,
    takes_edge: bool,
    forests: &'a [Forest<P>],
}

/// When a sweep is given up.
pub(crate) struct Allowance<'a> {
    /// The most forests in all steps together.
    pub(crate) work: usize,
    /// The most forests in one step.
    pub(crate) held: usize,
    /// It tries to end early once the partitions have this many forests each.
    pub(crate) crowding: f64,
    pub(crate) should_stop: &'a (dyn Fn() -> bool + Sync),
}

pub(crate) struct Sweep<'a, P> {
    layout: &'a Layout<P>,
    order: &'a Order,
    costs: Vec<P>,
    sieves: Vec<Sieve<P>>,
    /// After every [`RECENT`] steps, the trails of the forests that were held then.
    checkpoints: Vec<Vec<Trail>>,
    /// The forests looked at.
    pub(crate) work: usize,
}

impl<'a, P: Packed> Sweep<'a, P> {
    pub(crate) fn new(
        network: &Network,
        layout: &'a Layout<P>,
        minor: &Minor,
        order: &'a Order,
        sectors: Vec<Sector<P>>,
    ) -> Self {
        debug_assert!((1..=MOST_SECTORS).contains(&sectors.len()));
        let sieve = |sector| Sieve::new(network, layout, minor, order, sector);
        let rows = (order.steps.iter()).map(|step| network.costs(minor.origins[step.edge]));
        Self {
            layout,
            order,
            costs: rows.map(|row| layout.pack(row.iter().copied())).collect(),
            sieves: sectors.into_par_iter().map(sieve).collect(),
            checkpoints: Vec::new(),
            work: 0,
        }
    }

    /// Trees in lexicographic order, such that each tree in a box is at least one of them in every
    /// scenario, or at least a known point. The totals leave out the minor's base. There are
    /// none if it is given up.
    pub(crate) fn run(
        &mut self,
        known: Option<&Known<'_, P>>,
        allowance: &Allowance<'_>,
    ) -> Option<Vec<Tree<P>>> {
        let empty = Forest {
            totals: self.layout.zero(),
            tag: Trail::start(self.sieves.len()),
        };
        let mut parts = vec![Part {
            forests: vec![empty],
            ends: vec![(Partition::APART, 1)],
        }];
        let mut crowding = allowance.crowding;
        let mut frontier = Vec::new();
        let mut buffers = Buffers::new();
        for (at, step) in self.order.steps.iter().enumerate() {
            let held: usize = parts.iter().map(|part| part.forests.len()).sum();
            let partitions: usize = parts.iter().map(|part| part.ends.len()).sum();
            let left = self.order.steps.len() - at;
            if let Some(known) = known
                && left <= ending::MOST_STEPS
                && held as f64 >= crowding * partitions as f64
            {
                let most = (0.5 * (held * left) as f64) as usize;
                let trees =
                    self.end_early(at, &parts, known, most.min(4 * allowance.held), allowance);
                if trees.is_some() {
                    return trees;
                }
                crowding = 2.0 * held as f64 / partitions as f64;
            }
            if at > 0 && at % RECENT == 0 {
                self.save_trails(&mut parts);
            }
            for end in 0..2 {
                frontier.retain(|&seat| seat != step.seats[end]);
                frontier.extend((!step.leaves[end]).then_some(step.seats[end]));
            }
            frontier.sort_unstable();
            let transitions = self.transitions(at, &parts);
            let count: usize = transitions.iter().map(|way| way.forests.len()).sum();
            // A partition's bounds cost about as much as a few forests.
            self.work += count + 4 * transitions.len();
            if self.work > allowance.work || count > allowance.held.min(MOST_HELD) {
                return None;
            }
            if at % 8 == 7 && (allowance.should_stop)() {
                return None;
            }
            parts = if count + 4 * transitions.len() < 2 * SHARE {
                vec![advance(self, at, &frontier, &transitions, &mut buffers)]
            } else {
                let part = |buffers: &mut _, share| {
                    let is_wanted = !(allowance.should_stop)();
                    is_wanted.then(|| advance(self, at, &frontier, share, buffers))
                };
                let shares = shares(&transitions).into_par_iter();
                shares.map_init(Buffers::new, part).collect::<Option<_>>()?
            };
        }
        let tree = |forest: Forest<P>| Tree {
            totals: forest.totals,
            tag: (forest.tag, 0),
        };
        let forests = parts.into_iter().flat_map(|part| part.forests);
        let is_held = |forest: &Forest<P>| {
            let mut sectors = ones(forest.tag.sectors());
            sectors.any(|sector| self.sieves[sector].holds(self.layout, &forest.totals))
        };
        Some(forests.filter(is_held).map(tree).collect())
    }

    /// The edges of a tree that [`run`](Self::run) returned.
    pub(crate) fn edges(&self, (mut trail, last): (Trail, u32)) -> impl Iterator<Item = MinorEdge> {
        let steps = &self.order.steps;
        let first = (0..=self.checkpoints.len()).rev().flat_map(move |number| {
            let taken = ones(trail.recent().into());
            if number > 0 {
                trail = self.checkpoints[number - 1][trail.earlier()];
            }
            taken.map(move |bit| number * RECENT + bit)
        });
        let last = ones(last.into()).map(|bit| steps.len() + bit - ending::MOST_STEPS);
        first.chain(last).map(|at| steps[at].edge)
    }

    fn save_trails(&mut self, parts: &mut [Part<P>]) {
        let mut saved = Vec::with_capacity(parts.iter().map(|part| part.forests.len()).sum());
        for forest in parts.iter_mut().flat_map(|part| &mut part.forests) {
            saved.push(forest.tag);
            forest.tag = forest.tag.saved_at(saved.len() - 1);
        }
        self.checkpoints.push(saved);
    }

    /// In the order of the partitions that they lead to.
    fn transitions<'p>(&self, at: usize, parts: &'p [Part<P>]) -> Vec<Transition<'p, P>> {
        let step = &self.order.steps[at];
        let is_last = at + 1 == self.order.steps.len();
        let partitions: usize = parts.iter().map(|part| part.ends.len()).sum();
        let mut transitions = Vec::with_capacity(2 * partitions);
        for (from, forests) in parts.iter().flat_map(Part::lists) {
            for takes_edge in [false, true] {
                transitions.extend(from.after(step, takes_edge, is_last).map(|to| Transition {
                    to,
                    takes_edge,
                    forests,
                }));
            }
        }
        transitions.sort_unstable_by_key(|transition| transition.to);
        transitions
    }
}

/// Cuts the transitions into shares for the threads, each with whole partitions.
fn shares<'a, 'p, P>(transitions: &'a [Transition<'p, P>]) -> Vec<&'a [Transition<'p, P>]> {
    let mut shares = Vec::new();
    let mut start = 0;
    let mut size = 0;
    for (at, transition) in transitions.iter().enumerate() {
        size += transition.forests.len() + 4;
        let next = transitions.get(at + 1);
        if next.is_none_or(|next| size >= SHARE && next.to != transition.to) {
            shares.push(&transitions[start..=at]);
            start = at + 1;
            size = 0;
        }
    }
    shares
}

/// The places of the bits that are set.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// Merges two lists that are in lexicographic order.
#[inline]
fn merge<P: Packed, T: Clone>(
    mut a: &[Tagged<P, T>],
    mut b: &[Tagged<P, T>],
    merged: &mut Vec<Tagged<P, T>>,
) {
    merged.clear();
    merged.reserve(a.len() + b.len());
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        let is_first = first.totals <= second.totals;
        merged.push(std::hint::select_unpredictable(is_first, first, second).clone());
        a = &a[usize::from(is_first)..];
        b = &b[usize::from(!is_first)..];
    }
    merged.extend_from_slice(a);
    merged.extend_from_slice(b);
}
