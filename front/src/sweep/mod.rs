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

use multiversion::multiversion;
use owatree_bnb::graph::{Minor, MinorEdge};
use rayon::prelude::*;

pub(crate) use self::bounds::LANES;
use self::bounds::{Components, Matrix, UNREACHED};
pub(crate) use self::ending::Known;
pub(crate) use self::order::{Order, SEATS};
use self::partition::Partition;
use self::region::Sieve;
pub(crate) use self::region::{CLUSTERS, Sector};
use crate::network::Network;
use crate::points::{Filter, Layout, Packed, Tagged};

/// The most sectors that a sweep searches.
pub(crate) const MOST_SECTORS: usize = 24;
/// A forest holds this many of its latest decisions itself.
const RECENT: usize = 16;
/// A thread takes about this many forests at a time.
const SHARE: usize = 1024;

/// The most forests in one step, each of which a trail has to be able to point to.
const MOST_HELD: usize = 1 << (u64::BITS as usize - MOST_SECTORS - RECENT);

/// A forest's decisions, and where it may still end. From the lowest bit up, it has:
///
/// - one bit for each sector that one of its completions may lie in,
/// - one bit for each step since the last checkpoint,
/// - the place of its earlier decisions in that checkpoint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trail(u64);

impl Trail {
    const SECTORS: u64 = (1 << MOST_SECTORS) - 1;

    fn sectors(self) -> u64 {
        self.0 & Self::SECTORS
    }

    fn recent(self) -> u32 {
        (self.0 >> MOST_SECTORS) as u32 % (1 << RECENT)
    }

    fn earlier(self) -> usize {
        (self.0 >> (MOST_SECTORS + RECENT)) as usize
    }

    /// The bit that records that this step's edge was taken.
    fn taken(step: usize) -> u64 {
        1 << (MOST_SECTORS + step % RECENT)
    }

    /// The trail that goes on from this one, which is at this place in a checkpoint.
    fn saved_at(self, place: usize) -> Self {
        Self(self.sectors() | (place as u64) << (MOST_SECTORS + RECENT))
    }
}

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
            tag: Trail((1 << self.sieves.len()) - 1),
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

struct Buffers<P> {
    matrix: Box<Matrix>,
    arrived: Vec<Forest<P>>,
    merged: Vec<Forest<P>>,
    spare: Vec<Forest<P>>,
    filter: Filter<P>,
}

impl<P: Packed> Buffers<P> {
    fn new() -> Self {
        Self {
            matrix: Box::new([[UNREACHED; SEATS]; SEATS]),
            arrived: Vec::new(),
            merged: Vec::new(),
            spare: Vec::new(),
            filter: Filter::new(true),
        }
    }
}

/// What the tests of one kind of transition have come to in this step. Many steps raise few bounds,
/// and a forest that is not tested now can still fail later.
#[derive(Clone, Copy, Default)]
struct Yield {
    transitions: usize,
    tested: usize,
    failed: usize,
}

impl Yield {
    /// Counts a transition. A sample of them is always tested.
    #[inline(always)]
    fn is_worth_testing(&mut self) -> bool {
        self.transitions += 1;
        self.transitions % 8 == 1 || self.tested <= 8 * self.failed
    }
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

/// Makes the forests of these transitions, and keeps those that may still be needed.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn advance<P: Packed>(
    sweep: &Sweep<'_, P>,
    at: usize,
    frontier: &[usize],
    transitions: &[Transition<'_, P>],
    buffers: &mut Buffers<P>,
) -> Part<P> {
    let layout = sweep.layout;
    let Buffers {
        matrix,
        arrived,
        merged,
        spare,
        filter,
    } = buffers;
    let count = transitions.iter().map(|way| way.forests.len()).sum();
    let mut part = Part {
        forests: Vec::with_capacity(count),
        ends: Vec::new(),
    };
    let zero = layout.zero();
    let mut completions = [UNREACHED; MOST_SECTORS];
    let mut yields = [Yield::default(); 2];
    for ways in transitions.chunk_by(|a, b| a.to == b.to) {
        let mut completed = 0;
        let mut lists = 0;
        merged.clear();
        for way in ways {
            let (cost, taken) = match way.takes_edge {
                true => (&sweep.costs[at], Trail::taken(at)),
                false => (&zero, 0),
            };
            arrived.clear();
            arrived.extend(way.forests.iter().map(|forest| Forest {
                totals: forest.totals.plus(cost),
                tag: Trail(forest.tag.0 | taken),
            }));
            let so_far = &mut yields[usize::from(way.takes_edge)];
            if so_far.is_worth_testing() {
                let needed = arrived
                    .iter()
                    .fold(0, |all, forest| all | forest.tag.sectors());
                if needed & !completed != 0 {
                    let components = Components::of(way.to, frontier);
                    for sector in ones(needed & !completed) {
                        let bundle = &sweep.sieves[sector].bundle;
                        completions[sector] = bundle.completion(at, &components, matrix);
                    }
                    completed |= needed;
                }
                let mut kept = 0;
                for at in 0..arrived.len() {
                    let mut forest = arrived[at].clone();
                    for sector in ones(forest.tag.sectors()) {
                        let sieve = &sweep.sieves[sector];
                        let passes =
                            sieve.within_reach(layout, &forest.totals, &completions[sector]) != 0;
                        forest.tag.0 ^= u64::from(!passes) << sector;
                        so_far.tested += 1;
                        so_far.failed += usize::from(!passes);
                    }
                    // Keeping it or not takes no branch, which would often be mispredicted.
                    let is_kept = forest.tag.sectors() != 0;
                    arrived[kept] = forest;
                    kept += usize::from(is_kept);
                }
                arrived.truncate(kept);
            }
            lists += usize::from(!arrived.is_empty());
            if merged.is_empty() {
                std::mem::swap(merged, arrived);
            } else if !arrived.is_empty() {
                merge(merged, arrived, spare);
                std::mem::swap(merged, spare);
            }
        }
        if lists > 1 {
            filter.run(layout, merged);
        }
        if lists > 0 {
            part.forests.append(merged);
            part.ends.push((ways[0].to, part.forests.len()));
        }
    }
    part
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
