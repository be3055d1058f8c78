//! Ends a sweep in the middle, by trying each forest with each completion of its partition.
//!
//! The grid of the known points rules out nearly all of those trees, at a few instructions each.

use multiversion::multiversion;

use super::ending::{Completion, Ending};
use super::{Allowance, Forest, Part, Sweep, Tree, ones};
use crate::points::{Changes, Filter, Grid, Layout, Packed};
use crate::threads::map_shared;

/// A thread takes about this many pairs at a time.
const SHARE: usize = 1 << 15;
/// Completions are taken this many at a time, so that each piece serves many forests.
const MOST_COMPLETIONS: usize = 512;
/// A batch has up to this many shares for each thread.
const BATCH: usize = 16;
/// Trying this many pairs takes about as long as taking one forest through one step.
const PAIRS_A_FOREST: usize = 16;
/// The trees are thinned once this many are new.
const MOST_UNTHINNED: usize = 1 << 19;

/// The points whose dominated trees need not be returned.
pub(crate) struct Known<'a, P> {
    pub(crate) points: &'a [P],
    pub(crate) grid: &'a Grid,
    /// The minor's base, which the points include.
    pub(crate) base: P,
}

impl<P: Packed> Known<'_, P> {
    /// Points that are enough to drop those of these trees that a known one dominates or equals.
    /// Like the trees they leave out the base. No tree is below that, so a total that is counts as
    /// the base's.
    fn rivals_of(&self, layout: &Layout<P>, trees: &[Tree<P>]) -> Vec<P> {
        let highest = layout.highest(trees.iter().map(|tree| &tree.totals));
        let highest = highest.plus(&self.base);
        let near = (self.points.iter()).filter(|point| layout.at_most(point, &highest));
        let above_base = |point| {
            let totals = layout.unpack(point).zip(layout.unpack(&self.base));
            layout.pack(totals.map(|(total, base)| (total - base).max(0)))
        };
        near.map(above_base).collect()
    }
}

/// Some forests of one partition, and its completions.
struct Meeting<'a, P> {
    forests: &'a [Forest<P>],
    completions: &'a [Completion<P>],
}

/// The work of trying each of these forests with each completion of its partition.
pub(super) fn work_of_meeting<P: Packed>(parts: &[Part<P>], ending: &Ending<P>) -> usize {
    let lists = parts.iter().flat_map(Part::lists);
    let pairs = lists.map(|(partition, forests)| forests.len() * ending.of(partition).len());
    pairs.sum::<usize>() / PAIRS_A_FOREST
}

/// Deals the pairs into shares of at most twice [`SHARE`], however long the lists are.
fn shares<'a, P: Packed>(
    parts: &'a [Part<P>],
    ending: &'a Ending<P>,
) -> impl Iterator<Item = Vec<Meeting<'a, P>>> {
    let lists = parts.iter().flat_map(Part::lists);
    let mut meetings = lists.flat_map(|(partition, forests)| {
        let pieces = ending.of(partition).chunks(MOST_COMPLETIONS);
        pieces.flat_map(move |completions| {
            let pieces = forests.chunks(SHARE / completions.len());
            pieces.map(move |forests| Meeting {
                forests,
                completions,
            })
        })
    });
    std::iter::from_fn(move || {
        let mut share = Vec::new();
        let mut pairs = 0;
        while pairs < SHARE
            && let Some(meeting) = meetings.next()
        {
            pairs += meeting.forests.len() * meeting.completions.len();
            share.push(meeting);
        }
        (pairs > 0).then_some(share)
    })
}

impl<P: Packed> Sweep<'_, P> {
    /// Completes the forests that are held where the ending starts, unless it is given up.
    pub(super) fn meet(
        &self,
        parts: &[Part<P>],
        ending: &Ending<P>,
        known: &Known<'_, P>,
        allowance: &Allowance<'_>,
    ) -> Option<Vec<Tree<P>>> {
        // On a flat front nearly every pair becomes a tree, so a batch has to fit the memory.
        let batch_size = (allowance.held / SHARE).clamp(1, BATCH * rayon::current_num_threads());
        let mut shares = shares(parts, ending).peekable();
        let mut trees = Vec::new();
        let mut thinned = 0;
        let mut filter = Filter::until(allowance.should_stop);
        while shares.peek().is_some() {
            let batch = Vec::from_iter(shares.by_ref().take(batch_size));
            let lists = map_shared(batch.len(), &|at| pair_up(self, known, &batch[at]));
            lists.into_iter().for_each(|list| trees.extend(list));
            if shares.peek().is_none() || trees.len() > thinned + allowance.held.min(MOST_UNTHINNED)
            {
                filter.thin(
                    self.layout,
                    &known.rivals_of(self.layout, &trees),
                    &mut trees,
                );
                thinned = trees.len();
            }
            if (allowance.should_stop)() || thinned > 2 * allowance.held {
                return None;
            }
        }
        Some(trees)
    }
}

/// The trees of these meetings, but for most that a known point dominates or that lie in no box.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn pair_up<P: Packed>(
    sweep: &Sweep<'_, P>,
    known: &Known<'_, P>,
    meetings: &[Meeting<'_, P>],
) -> Vec<Tree<P>> {
    let layout = sweep.layout;
    let grid = known.grid;
    let mut trees = Vec::new();
    let mut changes = Changes::default();
    let is_idle = sweep.has_idle_sieves();
    let mut passing = Vec::new();
    for &Meeting {
        forests,
        completions,
    } in meetings
    {
        changes.clear();
        for completion in completions {
            changes.push(grid, grid.of_change(layout, &completion.totals, 1));
        }
        for forest in forests {
            let totals = grid.of_totals(layout, &forest.totals.plus(&known.base));
            for &at in grid.passing(&totals, &mut changes, &mut passing) {
                let Completion { totals, tag: rest } = &completions[at as usize];
                let totals = forest.totals.plus(totals);
                // A closure would not be compiled for this function's processor.
                for sector in ones(forest.tag.sectors() & u64::from(rest.sectors)) {
                    if is_idle || sweep.sieves[sector].may_hold(layout, &totals) {
                        let tag = (forest.tag, rest.taken);
                        trees.push(Tree { totals, tag });
                        break;
                    }
                }
            }
        }
    }
    trees
}
