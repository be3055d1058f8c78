//! Finds the front of a narrow graph by dynamic programming over its edges.
//!
//! The sweep decides the edges one by one, and keeps forests of the edges decided so far. Two
//! forests that connect the [frontier](order) alike have the same completions, so one that the
//! other dominates or equals can go. That also makes one forest of all those that tie. A forest
//! goes as well when even its [best completion](bounds) lies outside the [boxes](region). The last
//! steps are taken [from the other end](ending).

mod bounds;
mod ending;
mod meeting;
mod order;
mod partition;
mod region;
mod step;
mod trail;

use owatree_bnb::graph::{Minor, MinorEdge};

pub(crate) use self::bounds::LANES;
use self::ending::Ending;
pub(crate) use self::meeting::Known;
use self::meeting::work_of_meeting;
pub(crate) use self::order::{Order, SEATS};
use self::partition::Partition;
use self::region::Sieve;
pub(crate) use self::region::{CLUSTERS, Sector};
use self::step::{Buffers, advance};
pub(crate) use self::trail::MOST_SECTORS;
use self::trail::{MOST_HELD, RECENT, Trail};
use crate::Tuning;
use crate::network::Network;
use crate::points::{Layout, Packed, ShouldStop, Tagged};
use crate::threads::map_shared;

/// A thread takes at least this many forests at a time.
const SHARE: usize = 1024;

/// Sieves that drop little are tried at one step in this many.
const IDLE_STEPS: usize = 8;

/// The checkpoints together may hold this many trails for each forest that a step may hold.
const TRAILS_A_FOREST: usize = 4;

type Forest<P> = Tagged<P, Trail>;

/// A whole tree: a forest, and one bit for each of the last steps.
pub(crate) type Tree<P> = Tagged<P, (Trail, u32)>;

/// Some of the forests after a step, by partition and then in lexicographic order.
struct Part<P> {
    forests: Vec<Forest<P>>,
    /// Each partition, and where its forests end.
    ends: Vec<(Partition, usize)>,
    /// How many more the sieves have dropped.
    dropped: usize,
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
    pub(crate) should_stop: ShouldStop<'a>,
}

pub(crate) struct Sweep<'a, P> {
    layout: &'a Layout<P>,
    order: &'a Order,
    costs: Vec<P>,
    sieves: Vec<Sieve<P>>,
    /// After every [`RECENT`] steps, the trails of the forests that were held then.
    checkpoints: Vec<Vec<Trail>>,
    tuning: &'a Tuning,
    /// The forests that the sieves have tested, and those of them that they have dropped.
    tested: usize,
    dropped: usize,
    /// The forests looked at.
    pub(crate) work: usize,
}

impl<'a, P: Packed> Sweep<'a, P> {
    pub(crate) fn new(
        network: &Network,
        layout: &'a Layout<P>,
        minor: &Minor,
        order: &'a Order,
        sectors: &[Sector<P>],
        tuning: &'a Tuning,
    ) -> Self {
        debug_assert!((1..=MOST_SECTORS).contains(&sectors.len()));
        let sieve = |at: usize| Sieve::new(network, layout, minor, order, &sectors[at]);
        let rows = (order.steps.iter()).map(|step| network.costs(minor.origins[step.edge]));
        Self {
            layout,
            order,
            costs: rows.map(|row| layout.pack(row.iter().copied())).collect(),
            sieves: map_shared(sectors.len(), &sieve),
            checkpoints: Vec::new(),
            tuning,
            tested: 0,
            dropped: 0,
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
            dropped: 0,
        }];
        let mut crowding = self.tuning.crowding;
        let mut ending = None;
        let mut buffers = Buffers::new(allowance.should_stop);
        let mut saved = 0;
        for at in 0..self.order.steps.len() {
            let held: usize = parts.iter().map(|part| part.forests.len()).sum();
            let partitions: usize = parts.iter().map(|part| part.ends.len()).sum();
            let left = self.order.steps.len() - at;
            let is_crowded = held as f64 >= crowding * partitions as f64;
            if known.is_some() && ending.is_none() && left <= ending::MOST_STEPS && is_crowded {
                ending = Ending::new(self, at, &parts, 2 * held * left, allowance);
                crowding *= 2.0;
            }
            // The smaller side takes the next step.
            while let Some(ending) = &mut ending
                && ending.from > at
                && ending.held <= held
            {
                ending.extend(self, allowance.should_stop);
                self.work += 2 * ending.held;
                if ending.held > allowance.held || (allowance.should_stop)() {
                    return None;
                }
            }
            if let (Some(known), Some(ending)) = (known, ending.take_if(|end| end.from == at)) {
                let work = work_of_meeting(&parts, &ending);
                if work as f64 <= self.tuning.meeting_favour * (held * left) as f64 {
                    self.work += work;
                    return self.meet(&parts, &ending, known, allowance);
                }
                // Pairs grow as the square of the lists, and steps only in proportion to them.
                crowding = f64::INFINITY;
            }
            if at > 0 && at % RECENT == 0 {
                saved += held;
                if saved / TRAILS_A_FOREST > allowance.held {
                    return None;
                }
                self.save_trails(&mut parts);
            }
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
                vec![advance(self, at, &transitions, &mut buffers)]
            } else {
                let shares = shares(&transitions, count);
                let part = |share: usize| {
                    let mut buffers = Buffers::new(allowance.should_stop);
                    let is_wanted = !(allowance.should_stop)();
                    is_wanted.then(|| advance(self, at, shares[share], &mut buffers))
                };
                let parts = map_shared(shares.len(), &part);
                // The lists may not have been filtered.
                if (allowance.should_stop)() {
                    return None;
                }
                parts.into_iter().collect::<Option<_>>()?
            };
            if self.is_sieved(at) {
                self.tested += count;
                self.dropped += parts.iter().map(|part| part.dropped).sum::<usize>();
            }
        }
        let tree = |forest: Forest<P>| Tree {
            totals: forest.totals,
            tag: (forest.tag, 0),
        };
        let forests = parts.into_iter().flat_map(|part| part.forests);
        // The exact test goes through the boxes one by one. An exact front has a great many, and
        // drops the spare trees faster by its known points.
        let test = match known {
            Some(_) => Sieve::may_hold,
            None => Sieve::holds,
        };
        let is_held = |forest: &Forest<P>| {
            let mut sectors = ones(forest.tag.sectors());
            sectors.any(|sector| test(&self.sieves[sector], self.layout, &forest.totals))
        };
        Some(forests.filter(is_held).map(tree).collect())
    }

    /// Where the hull is nearly flat, almost every forest can reach some box.
    fn has_idle_sieves(&self) -> bool {
        self.tested >= self.tuning.trial
            && (self.dropped as f64) < self.tuning.idle_share * self.tested as f64
    }

    /// Whether the forests of a step are tested against the boxes.
    fn is_sieved(&self, at: usize) -> bool {
        !self.has_idle_sieves() || at.is_multiple_of(IDLE_STEPS)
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

    /// Those that lead to one partition come together.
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
        gathered(&transitions)
    }
}

/// The transitions, with those that lead to one partition together. Hashing beats sorting here.
fn gathered<'p, P>(transitions: &[Transition<'p, P>]) -> Vec<Transition<'p, P>> {
    const NONE: u32 = u32::MAX;
    let size = (2 * transitions.len() + 2).next_power_of_two();
    // For each partition, the place of its first transition.
    let mut table = vec![NONE; size];
    let mut firsts = Vec::with_capacity(transitions.len());
    let mut starts = vec![0_u32; transitions.len() + 1];
    for (at, transition) in transitions.iter().enumerate() {
        let mut slot = transition.to.hash_below(size);
        while table[slot] != NONE && transitions[table[slot] as usize].to != transition.to {
            slot = (slot + 1) & (size - 1);
        }
        table[slot] = table[slot].min(at as u32);
        firsts.push(table[slot]);
        starts[table[slot] as usize + 1] += 1;
    }
    for at in 1..starts.len() {
        starts[at] += starts[at - 1];
    }
    for (at, &first) in firsts.iter().enumerate() {
        table[starts[first as usize] as usize] = at as u32;
        starts[first as usize] += 1;
    }
    let order = table[..transitions.len()].iter();
    order
        .map(|&at| Transition {
            ..transitions[at as usize]
        })
        .collect()
}

/// Cuts the transitions into shares for the threads, each with whole partitions.
fn shares<'a, 'p, P>(
    transitions: &'a [Transition<'p, P>],
    count: usize,
) -> Vec<&'a [Transition<'p, P>]> {
    let share = (count / (4 * rayon::current_num_threads())).clamp(SHARE, 32 * SHARE);
    let mut shares = Vec::new();
    let mut start = 0;
    let mut size = 0;
    for (at, transition) in transitions.iter().enumerate() {
        size += transition.forests.len() + 4;
        let next = transitions.get(at + 1);
        if next.is_none_or(|next| size >= share && next.to != transition.to) {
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
