//! The last steps of a sweep, taken from the last one back.
//!
//! Near the end there are few partitions with many forests each. So the partitions alone go on to
//! the end, each with the least that its forests weigh. Then the *completions* of each partition
//! are found on the way back, and are dropped just as forests are: one that another dominates, and
//! one that reaches no box even with the lightest forest. The two sides [meet](super::meeting) long
//! before either is as large as the forests alone would grow.

use multiversion::multiversion;

use super::bounds::{Components, LANES, Lanes, completion, least, sum};
use super::partition::Partition;
use super::{Allowance, Part, SHARE, Sweep, merge, ones};
use crate::points::{Filter, Packed, ShouldStop, Tagged};
use crate::threads::map_chunks;

/// A completion has one bit for each of its steps.
pub(super) const MOST_STEPS: usize = u32::BITS as usize;
const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rest {
    /// The last step has the highest bit.
    pub(super) taken: u32,
    /// The sectors that a tree with this completion may lie in.
    pub(super) sectors: u32,
}

pub(super) type Completion<P> = Tagged<P, Rest>;

/// A partition before one step.
struct State {
    partition: Partition,
    /// The sectors that a tree which passes through it may lie in.
    sectors: u32,
    /// Where its level has the weights for the first of those.
    first: usize,
    /// Its place in the next level, without the step's edge and with it.
    next: [u32; 2],
}

/// The states before one step, in the order of their partitions.
#[derive(Default)]
struct Level {
    states: Vec<State>,
    /// For each state and each of its sectors, weights that no forest of that sector is below.
    /// There are none if the ending is not sieved.
    weights: Vec<Lanes>,
}

impl Level {
    /// `weights` has an entry for every sector of the sweep, or none at all.
    fn push(&mut self, partition: Partition, sectors: u32, weights: &[Lanes]) {
        self.states.push(State {
            partition,
            sectors,
            first: self.weights.len(),
            next: [NOWHERE; 2],
        });
        if !weights.is_empty() {
            (self.weights).extend(ones(sectors.into()).map(|sector| weights[sector]));
        }
    }

    #[inline(always)]
    fn weights_of(&self, state: &State) -> impl Iterator<Item = (usize, &Lanes)> {
        ones(state.sectors.into()).zip(&self.weights[state.first..])
    }
}

/// The completions of some states, end to end.
struct Lists<P> {
    completions: Vec<Completion<P>>,
    /// Where each state's start, and where the last end.
    starts: Vec<usize>,
}

pub(super) struct Ending<P> {
    /// The completions decide the steps from this one on.
    pub(super) from: usize,
    /// Whether states and completions are tested against the boxes.
    is_sieved: bool,
    /// The last of them comes before step `from`.
    levels: Vec<Level>,
    /// The completions of that level, with this many states in each of the lists.
    lists: Vec<Lists<P>>,
    states_each: usize,
    /// How many there are.
    pub(super) held: usize,
}

impl<P: Packed> Ending<P> {
    /// The ending of the forests that are held before step `at`, with no step taken back yet. There
    /// is none if its states have more than `most` weights, or after a stop.
    pub(super) fn new(
        sweep: &mut Sweep<'_, P>,
        at: usize,
        parts: &[Part<P>],
        most: usize,
        allowance: &Allowance<'_>,
    ) -> Option<Self> {
        let steps = sweep.order.steps.len();
        let is_sieved = !sweep.has_idle_sieves();
        let mut levels = vec![first_level(sweep, parts, is_sieved)];
        let mut count = 0;
        for step in at..steps {
            let level = next_level(sweep, step, &mut levels[step - at], is_sieved);
            count += level.weights.len().max(level.states.len());
            sweep.work += 4 * level.states.len();
            if count > most.min(allowance.held / 2) || (allowance.should_stop)() {
                return None;
            }
            levels.push(level);
        }
        let nothing = |state: &State| Completion {
            totals: sweep.layout.zero(),
            tag: Rest {
                taken: 0,
                sectors: state.sectors,
            },
        };
        // After the last step there is one state, or none.
        let completions: Vec<_> = levels[steps - at].states.iter().map(nothing).collect();
        let starts = vec![0, completions.len()];
        Some(Self {
            from: steps,
            is_sieved,
            levels,
            held: completions.len(),
            lists: vec![Lists {
                completions,
                starts,
            }],
            states_each: 1,
        })
    }

    /// Takes one more step back.
    pub(super) fn extend(&mut self, sweep: &Sweep<'_, P>, should_stop: ShouldStop<'_>) {
        let later = self.levels.pop().map_or(0, |level| level.states.len());
        self.from -= 1;
        let states = &self.levels[self.levels.len() - 1].states;
        let shares = ((self.held + 4 * later) / SHARE).clamp(1, 8 * rayon::current_num_threads());
        let states_each = states.len().div_ceil(shares).next_power_of_two();
        let lists = |states: &[State]| complete(sweep, self, states, should_stop);
        self.lists = map_chunks(states, states_each, &lists);
        self.states_each = states_each;
        self.held = self.lists.iter().map(|lists| lists.completions.len()).sum();
    }

    #[inline(always)]
    fn at_place(&self, place: usize) -> &[Completion<P>] {
        let lists = &self.lists[place >> self.states_each.trailing_zeros()];
        let at = place & (self.states_each - 1);
        &lists.completions[lists.starts[at]..lists.starts[at + 1]]
    }

    /// The completions of a partition that is held before step `from`.
    pub(super) fn of(&self, partition: Partition) -> &[Completion<P>] {
        let states = &self.levels[self.levels.len() - 1].states;
        let place = states.binary_search_by_key(&partition, |state| state.partition);
        place.map_or(&[], |place| self.at_place(place))
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn first_level<P: Packed>(sweep: &Sweep<'_, P>, parts: &[Part<P>], is_sieved: bool) -> Level {
    let mut level = Level::default();
    let mut lightest = vec![Lanes::default(); sweep.sieves.len()];
    for (partition, forests) in parts.iter().flat_map(Part::lists) {
        let sectors = (forests.iter()).fold(0, |all, forest| all | forest.tag.sectors());
        if !is_sieved {
            level.push(partition, sectors as u32, &[]);
            continue;
        }
        lightest.fill([f32::INFINITY; LANES]);
        for forest in forests {
            for sector in ones(forest.tag.sectors()) {
                let bundle = &sweep.sieves[sector].bundle;
                let weights = bundle.weigh(sweep.layout, &forest.totals, &[0.0; LANES]);
                lightest[sector] = least(&lightest[sector], &weights);
            }
        }
        level.push(partition, sectors as u32, &lightest);
    }
    level.states.sort_unstable_by_key(|state| state.partition);
    level
}

/// The states after a step that can still reach a box. It links those of `level` to them.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn next_level<P: Packed>(
    sweep: &Sweep<'_, P>,
    at: usize,
    level: &mut Level,
    is_sieved: bool,
) -> Level {
    let step = &sweep.order.steps[at];
    let is_last = at + 1 == sweep.order.steps.len();
    let mut all_ways = Vec::with_capacity(2 * level.states.len());
    for takes_edge in [false, true] {
        for (place, state) in level.states.iter().enumerate() {
            let to = state.partition.after(step, takes_edge, is_last);
            all_ways.extend(to.map(|to| (to, place as u32, takes_edge)));
        }
    }
    all_ways.sort_unstable_by_key(|way| way.0);
    let mut keys = Vec::with_capacity(sweep.sieves.len());
    for sieve in &sweep.sieves {
        let key = (sieve.bundle).weigh(sweep.layout, &sweep.costs[at], &[0.0; LANES]);
        keys.push([[0.0; LANES], key]);
    }
    let mut next = Level::default();
    let mut lightest = vec![[f32::INFINITY; LANES]; sweep.sieves.len()];
    for ways in all_ways.chunk_by(|a, b| a.0 == b.0) {
        let mut reached = 0;
        for &(_, place, takes_edge) in ways {
            let state = &level.states[place as usize];
            reached |= state.sectors;
            for (sector, weights) in level.weights_of(state) {
                let weights = sum(weights, &keys[sector][usize::from(takes_edge)]);
                lightest[sector] = least(&lightest[sector], &weights);
            }
        }
        let mut sectors = reached;
        if is_sieved {
            let components = Components::of(ways[0].0, step.frontier);
            for sector in ones(reached.into()) {
                let sieve = &sweep.sieves[sector];
                let tree = sum(
                    &lightest[sector],
                    &completion(&sieve.bundle, at, &components),
                );
                sectors ^= u32::from(sieve.allowing(&tree) == 0) << sector;
            }
        }
        if sectors != 0 {
            for &(_, place, takes_edge) in ways {
                level.states[place as usize].next[usize::from(takes_edge)] =
                    next.states.len() as u32;
            }
            next.push(ways[0].0, sectors, if is_sieved { &lightest } else { &[] });
        }
        for sector in ones(reached.into()) {
            lightest[sector] = [f32::INFINITY; LANES];
        }
    }
    next
}

/// The completions of these states of the last level, from the ending's lists for the level after.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn complete<P: Packed>(
    sweep: &Sweep<'_, P>,
    ending: &Ending<P>,
    states: &[State],
    should_stop: ShouldStop<'_>,
) -> Lists<P> {
    let layout = sweep.layout;
    let level = &ending.levels[ending.levels.len() - 1];
    let costs = [layout.zero(), sweep.costs[ending.from].clone()];
    let bit = MOST_STEPS - (sweep.order.steps.len() - ending.from);
    let mut lists = Lists {
        completions: Vec::new(),
        starts: vec![0],
    };
    let mut lightest = vec![Lanes::default(); sweep.sieves.len()];
    let mut filter = Filter::until(should_stop);
    let mut sides = [Vec::new(), Vec::new()];
    let mut merged = Vec::new();
    for state in states {
        for (sector, weights) in level.weights_of(state) {
            lightest[sector] = *weights;
        }
        for (takes, side) in sides.iter_mut().enumerate() {
            side.clear();
            if state.next[takes] == NOWHERE {
                continue;
            }
            let later = ending.at_place(state.next[takes] as usize);
            side.extend_from_slice(later);
            let mut kept = 0;
            for rest in later {
                let totals = rest.totals.plus(&costs[takes]);
                let mut sectors = rest.tag.sectors & state.sectors;
                for sector in ones(if ending.is_sieved { sectors.into() } else { 0 }) {
                    let clusters =
                        sweep.sieves[sector].within_reach(layout, &totals, &lightest[sector]);
                    sectors ^= u32::from(clusters == 0) << sector;
                }
                let taken = rest.tag.taken | (takes as u32) << bit;
                side[kept] = Completion {
                    totals,
                    tag: Rest { taken, sectors },
                };
                kept += usize::from(sectors != 0);
            }
            side.truncate(kept);
        }
        merge(&sides[0], &sides[1], &mut merged);
        if sides.iter().all(|side| !side.is_empty()) {
            filter.run(layout, &mut merged);
        }
        lists.completions.append(&mut merged);
        lists.starts.push(lists.completions.len());
    }
    lists
}
