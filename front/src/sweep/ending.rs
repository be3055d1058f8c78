//! Ends a sweep early, by meeting in the middle.
//!
//! Near the end there are few partitions with many forests each, and each partition has few
//! completions that no other dominates. It is then quicker to try every forest with every such
//! completion against the grid of the known points than to go on step by step.

use multiversion::multiversion;
use rayon::prelude::*;

use super::partition::Partition;
use super::{Allowance, Forest, Part, Sweep, Tree, merge, ones};
use crate::points::{Filter, Grid, Packed, Tagged};

/// A completion has one bit for each of its steps.
pub(super) const MOST_STEPS: usize = u32::BITS as usize;
/// A thread takes about this many pairs at a time.
const SHARE: usize = 1 << 18;

/// Its last step has the highest bit.
type Completion<P> = Tagged<P, u32>;

/// The points whose dominated trees need not be returned.
pub(crate) struct Known<'a, P> {
    pub(crate) grid: &'a Grid,
    /// The minor's base, which the points include.
    pub(crate) base: P,
}

/// Some forests of one partition, and its completions.
struct Meeting<'a, P> {
    forests: &'a [Forest<P>],
    completions: &'a [Completion<P>],
}

impl<P: Packed> Sweep<'_, P> {
    /// Completes the forests that are held before step `from`, unless that takes more than `most`
    /// completions.
    pub(super) fn end_early(
        &mut self,
        from: usize,
        parts: &[Part<P>],
        known: &Known<'_, P>,
        most: usize,
        allowance: &Allowance<'_>,
    ) -> Option<Vec<Tree<P>>> {
        let partitions = parts.iter().flat_map(Part::lists).map(|list| list.0);
        let completions = self.completions(from, partitions.collect(), most)?;
        let mut shares = vec![Vec::new()];
        let mut size = 0;
        let mut pairs = 0;
        for ((_, forests), completions) in parts.iter().flat_map(Part::lists).zip(&completions) {
            for forests in forests.chunks(SHARE / (completions.len() + 1) + 1) {
                if size >= SHARE {
                    shares.push(Vec::new());
                    size = 0;
                }
                size += forests.len() * completions.len();
                pairs += forests.len() * completions.len();
                let share = shares.last_mut().expect("there is one from the start");
                share.push(Meeting {
                    forests,
                    completions,
                });
            }
        }
        self.work += pairs / 16;
        let layout = self.layout;
        let thin = |mut trees: Vec<Tree<P>>| {
            trees.sort_unstable_by(|a, b| a.totals.cmp(&b.totals));
            Filter::new(true).run(layout, &mut trees);
            trees
        };
        let gather = |mut trees: Vec<Tree<P>>, share: &Vec<Meeting<'_, P>>| {
            let before = trees.len();
            (share.iter()).for_each(|meeting| meet(self, known, meeting, &mut trees));
            // Thin them each time that they pass a multiple of what may be held.
            let held = allowance.held.clamp(1, 1 << 20);
            let trees = if trees.len() / held > before / held {
                thin(trees)
            } else {
                trees
            };
            (!(allowance.should_stop)() && trees.len() <= 2 * allowance.held).then_some(trees)
        };
        let lists = shares.par_iter().try_fold(Vec::new, gather);
        let mut trees = lists.collect::<Option<Vec<_>>>()?.concat();
        trees.sort_unstable_by(|a, b| a.totals.cmp(&b.totals));
        Filter::new(true).run(layout, &mut trees);
        Some(trees)
    }

    /// For each partition, its completions that no other dominates, found from the last step back.
    fn completions(
        &mut self,
        from: usize,
        partitions: Vec<Partition>,
        most: usize,
    ) -> Option<Vec<Vec<Completion<P>>>> {
        let steps = &self.order.steps;
        let after = |partition: Partition, at: usize| {
            [false, true].map(|takes| partition.after(&steps[at], takes, at + 1 == steps.len()))
        };
        let mut levels = vec![partitions];
        for at in from..steps.len() {
            let reached = levels[at - from]
                .iter()
                .flat_map(|&p| after(p, at))
                .flatten();
            let mut reached: Vec<_> = reached.collect();
            reached.sort_unstable();
            reached.dedup();
            levels.push(reached);
        }
        let mut later = vec![vec![Completion {
            totals: self.layout.zero(),
            tag: 0,
        }]];
        let mut count = 0;
        for at in (from..steps.len()).rev() {
            let next = &levels[at + 1 - from];
            let complete = |filter: &mut Filter<P>, &partition: &Partition| {
                let [without, with] = after(partition, at).map(|reached| {
                    let place = reached.and_then(|reached| next.binary_search(&reached).ok());
                    place.map_or(&[][..], |place| &later[place])
                });
                let add = |rest: &Completion<P>| Completion {
                    totals: rest.totals.plus(&self.costs[at]),
                    tag: rest.tag | 1 << (MOST_STEPS - (steps.len() - at)),
                };
                let mut all = Vec::new();
                merge(without, &with.iter().map(add).collect::<Vec<_>>(), &mut all);
                if !with.is_empty() && !without.is_empty() {
                    filter.run(self.layout, &mut all);
                }
                all
            };
            let partitions = levels[at - from].par_iter().with_min_len(64);
            later = partitions
                .map_init(|| Filter::new(true), complete)
                .collect();
            let size: usize = later.iter().map(|list| list.len() + 4).sum();
            count += size;
            self.work += size;
            // The levels only grow on the way back.
            if count + size * (at - from) > most {
                return None;
            }
        }
        Some(later)
    }
}

/// Adds the trees of a meeting that lie in a box. The grid rules out most others at once.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn meet<P: Packed>(
    sweep: &Sweep<'_, P>,
    known: &Known<'_, P>,
    meeting: &Meeting<'_, P>,
    trees: &mut Vec<Tree<P>>,
) {
    let layout = sweep.layout;
    let grid = known.grid;
    let completions = meeting.completions;
    let mut changes = vec![[[0; 8]; 4]; completions.len().div_ceil(8)];
    for at in 0..8 * changes.len() {
        let completion = &completions[at.min(completions.len() - 1)];
        let change = grid.of_change(layout, &completion.totals, 1);
        for (place, value) in change.into_iter().enumerate() {
            changes[at / 8][place][at % 8] = value;
        }
    }
    for forest in meeting.forests {
        let totals = grid.of_totals(layout, &forest.totals.plus(&known.base));
        for (changes, completions) in changes.chunks(8).zip(completions.chunks(64)) {
            let mut passing = 0_u64;
            for (at, changes) in changes.iter().enumerate() {
                passing |= u64::from(grid.passing(&totals, changes)) << (8 * at);
            }
            passing &= u64::MAX >> (64 - completions.len());
            while passing != 0 {
                let completion = &completions[passing.trailing_zeros() as usize];
                passing &= passing - 1;
                let totals = forest.totals.plus(&completion.totals);
                let mut is_held = false;
                // A closure would not be compiled for this function's processor.
                for sector in ones(forest.tag.sectors()) {
                    is_held = is_held || sweep.sieves[sector].holds(layout, &totals);
                }
                if is_held {
                    let tag = (forest.tag, completion.tag);
                    trees.push(Tree { totals, tag });
                }
            }
        }
    }
}
