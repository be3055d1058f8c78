//! Drops the dominated points of a list.
//!
//! A long list is cut into blocks of neighbours. For each block, scenario and level, a table holds
//! one bit for each point that is at most at that level. So a few conjunctions find the points of a
//! block that may dominate a given one, and only those are compared exactly.

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Layout, Packed};

/// Up to this many points are compared pair by pair.
const FEW: usize = 160;
const BLOCK: usize = 256;
/// From this many points on, blocks are cut as in a k-d tree, so that most pairs of blocks are
/// apart. Below it they are stretches of the lexicographic order.
const MANY: usize = 6000;
/// The tables hold at most this many scenarios.
const INDEXED: usize = 8;

type Bits = [u64; BLOCK / 64];

/// A point, and what its user keeps with it.
#[derive(Clone, Debug)]
pub(crate) struct Tagged<P, T> {
    pub(crate) totals: P,
    pub(crate) tag: T,
}

/// A point's place in the list, and its totals on a scale of one byte that keeps their order.
#[derive(Clone, Copy, Debug, Default)]
struct Coded {
    levels: [u8; INDEXED],
    place: u32,
}

/// The buffers of the filter.
#[derive(Debug)]
pub(crate) struct Filter<P> {
    points: Vec<P>,
    coded: Vec<Coded>,
    dominated: Vec<bool>,
    table: Vec<Bits>,
    may_share: bool,
}

impl<P: Packed> Filter<P> {
    /// `may_share` lets long lists be shared among the pool's threads. A caller that holds a lock
    /// must not: while it waits, its thread may take up a task that needs the lock.
    pub(crate) fn new(may_share: bool) -> Self {
        Self {
            points: Vec::new(),
            coded: Vec::new(),
            dominated: Vec::new(),
            table: Vec::new(),
            may_share,
        }
    }

    /// Keeps the items that no other dominates, and of equal ones the first. They must come in
    /// lexicographic order, in which a point can only be dominated by an earlier one.
    pub(crate) fn run<T>(&mut self, layout: &Layout<P>, items: &mut Vec<Tagged<P, T>>) {
        debug_assert!(items.is_sorted_by_key(|item| &item.totals));
        if layout.scenario_count() <= 2 {
            let last = layout.scenario_count() - 1;
            let mut least = i64::MAX;
            return items.retain(|item| {
                let total = layout.get(&item.totals, last);
                let is_lower = total < least;
                least = least.min(total);
                is_lower
            });
        }
        if items.len() > FEW {
            items.dedup_by(|a, b| a.totals == b.totals);
        }
        self.points.clear();
        self.points
            .extend(items.iter().map(|item| item.totals.clone()));
        self.dominated.clear();
        self.dominated.resize(items.len(), false);
        if items.len() <= FEW {
            mark_by_pairs(layout, &self.points, &mut self.dominated);
        } else {
            self.mark_by_blocks(layout);
        }
        let mut kept = 0;
        for (at, &is_dominated) in self.dominated.iter().enumerate() {
            items.swap(kept, at);
            kept += usize::from(!is_dominated);
        }
        items.truncate(kept);
    }

    fn mark_by_blocks(&mut self, layout: &Layout<P>) {
        let count = self.points.len();
        let indexed = layout.scenario_count().min(INDEXED);
        let levels = if count < 4 * BLOCK { 64 } else { 256 };
        self.coded.clear();
        self.coded.extend((0..count as u32).map(|place| Coded {
            place,
            ..Coded::default()
        }));
        for scenario in 0..indexed {
            encode(layout, &self.points, scenario, levels, &mut self.coded);
        }
        let is_shared = self.may_share && count >= MANY;
        if count >= MANY {
            cut_into_blocks(&mut self.coded, indexed, is_shared);
        }
        let blocks = Blocks {
            layout,
            points: &self.points,
            coded: &self.coded,
            corners: (self
                .coded
                .chunks(BLOCK)
                .map(|block| box_around(block, indexed)))
            .collect(),
            indexed,
            levels,
        };
        let block_count = blocks.corners.len();
        let alive: Vec<Vec<Coded>> = if is_shared {
            let share = block_count.div_ceil(2 * rayon::current_num_threads());
            let starts: Vec<usize> = (0..block_count).step_by(share).collect();
            let part = |&start: &usize| {
                let end = block_count.min(start + share);
                blocks.undominated(start..end, &mut Vec::new())
            };
            starts.par_iter().flat_map_iter(part).collect()
        } else {
            blocks.undominated(0..block_count, &mut self.table)
        };
        self.dominated.fill(true);
        for point in alive.iter().flatten() {
            self.dominated[point.place as usize] = false;
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn mark_by_pairs<P: Packed>(layout: &Layout<P>, points: &[P], dominated: &mut [bool]) {
    for (at, point) in points.iter().enumerate().skip(1) {
        dominated[at] = layout.any_below(&points[..at], point);
    }
}

/// Gives each point its level in one scenario.
fn encode<P: Packed>(
    layout: &Layout<P>,
    points: &[P],
    scenario: usize,
    levels: usize,
    coded: &mut [Coded],
) {
    let totals = || points.iter().map(|point| layout.get(point, scenario));
    let (low, high) = totals().fold((i64::MAX, 0), |(low, high), x| (low.min(x), high.max(x)));
    if high - low < 1 << 14 {
        let factor = ((levels as i64) << 16) / (high - low + 1);
        for (coded, total) in coded.iter_mut().zip(totals()) {
            coded.levels[scenario] = (((total - low) * factor) >> 16) as u8;
        }
        return;
    }
    // Totals in a wide range may lie in a few clusters, so the levels are quantiles.
    let sample = (1..levels).map(|step| &points[step * points.len() / levels]);
    let mut steps: Vec<i64> = sample.map(|point| layout.get(point, scenario)).collect();
    steps.sort_unstable();
    for (coded, total) in coded.iter_mut().zip(totals()) {
        coded.levels[scenario] = steps.partition_point(|&step| step <= total) as u8;
    }
}

/// The least and the greatest level in each scenario.
fn box_around(points: &[Coded], indexed: usize) -> [[u8; INDEXED]; 2] {
    let mut least = [0; INDEXED];
    let mut greatest = [0; INDEXED];
    for at in 0..indexed {
        let levels = points.iter().map(|point| point.levels[at]);
        let ends = levels.fold([u8::MAX, 0], |[low, high], x| [low.min(x), high.max(x)]);
        [least[at], greatest[at]] = ends;
    }
    [least, greatest]
}

fn cut_into_blocks(points: &mut [Coded], indexed: usize, is_shared: bool) {
    if points.len() <= BLOCK {
        return;
    }
    let sample: [Coded; 32] = std::array::from_fn(|at| points[at * points.len() / 32]);
    let [low, high] = box_around(&sample, indexed);
    let widest = (0..indexed).max_by_key(|&at| high[at] - low[at]);
    let scenario = widest.expect("there is a scenario");
    let middle = points.len().div_ceil(BLOCK) / 2 * BLOCK;
    points.select_nth_unstable_by_key(middle, |point| point.levels[scenario]);
    let (left, right) = points.split_at_mut(middle);
    if is_shared && middle > MANY {
        rayon::join(
            || cut_into_blocks(left, indexed, true),
            || cut_into_blocks(right, indexed, true),
        );
    } else {
        cut_into_blocks(left, indexed, false);
        cut_into_blocks(right, indexed, false);
    }
}

struct Blocks<'a, P> {
    layout: &'a Layout<P>,
    points: &'a [P],
    coded: &'a [Coded],
    corners: Vec<[[u8; INDEXED]; 2]>,
    indexed: usize,
    levels: usize,
}

impl<P: Packed> Blocks<'_, P> {
    fn block(&self, number: usize) -> &[Coded] {
        &self.coded[number * BLOCK..self.coded.len().min((number + 1) * BLOCK)]
    }

    /// For each of these blocks, its points that no point of any block dominates.
    fn undominated(&self, own: std::ops::Range<usize>, table: &mut Vec<Bits>) -> Vec<Vec<Coded>> {
        let mut alive: Vec<_> = own.clone().map(|at| self.block(at).to_vec()).collect();
        for (number, [low, _]) in self.corners.iter().enumerate() {
            let mut is_indexed = false;
            for (at, alive) in own.clone().zip(&mut alive) {
                let [_, high] = &self.corners[at];
                if !low.iter().zip(high).all(|(low, high)| low <= high) {
                    continue;
                }
                if !is_indexed {
                    index(self.block(number), self.indexed, self.levels, table);
                    is_indexed = true;
                }
                drop_dominated(self, self.block(number), table, alive);
            }
        }
        alive
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn index(block: &[Coded], indexed: usize, levels: usize, table: &mut Vec<Bits>) {
    table.clear();
    table.resize(indexed * levels, Bits::default());
    for (scenario, rows) in table.chunks_exact_mut(levels).enumerate() {
        for (bit, point) in block.iter().enumerate() {
            rows[usize::from(point.levels[scenario])][bit / 64] |= 1 << (bit % 64);
        }
        let mut so_far = Bits::default();
        for row in rows {
            so_far = std::array::from_fn(|word| so_far[word] | row[word]);
            *row = so_far;
        }
    }
}

/// Drops from `alive` the points that a point of the indexed block dominates.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn drop_dominated<P: Packed>(
    blocks: &Blocks<'_, P>,
    block: &[Coded],
    table: &[Bits],
    alive: &mut Vec<Coded>,
) {
    let levels = blocks.levels;
    let mut kept = 0;
    for at in 0..alive.len() {
        let point = alive[at];
        let row = |scenario: usize| &table[scenario * levels + usize::from(point.levels[scenario])];
        let first = [row(0), row(1), row(2)];
        let mut bits: Bits = std::array::from_fn(|w| first[0][w] & first[1][w] & first[2][w]);
        for scenario in 3..blocks.indexed {
            let row = row(scenario);
            bits = std::array::from_fn(|word| bits[word] & row[word]);
        }
        alive[kept] = point;
        kept += 1;
        if bits.iter().fold(0, |any, word| any | word) == 0 {
            continue;
        }
        let totals = &blocks.points[point.place as usize];
        let mut words = (0..bits.len()).fold(0_u32, |any, w| any | u32::from(bits[w] != 0) << w);
        while words != 0 {
            let word = words.trailing_zeros() as usize % bits.len();
            let other = block[64 * word + bits[word].trailing_zeros() as usize].place;
            let is_below = blocks
                .layout
                .at_most(&blocks.points[other as usize], totals);
            if is_below & (other != point.place) {
                kept -= 1;
                break;
            }
            bits[word] &= bits[word] - 1;
            words ^= u32::from(bits[word] == 0) << word;
        }
    }
    alive.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_a_comparison_of_all_pairs_keeps() {
        let mut random = fastrand::Rng::with_seed(1);
        let cases = [
            (2, 500, 90),
            (3, FEW, 20),
            (3, 900, 30),
            (4, 3000, 1 << 30),
            (3, MANY + 2000, 600),
            (11, 700, 1),
        ];
        for (q, count, largest) in cases {
            let layout = Layout::<Box<[u64]>>::new(&vec![largest * q as i64; q]);
            let mut draw = |_| {
                let mut totals: Vec<i64> = (0..q).map(|_| random.i64(0..=largest)).collect();
                let others: i64 = totals[1..].iter().sum();
                totals[0] = (totals[0] + 7) / 8 + largest * (q as i64 - 1) - others;
                totals
            };
            let mut points: Vec<Vec<i64>> = (0..count).map(&mut draw).collect();
            points.sort();
            let is_below = |a: &Vec<i64>, b: &Vec<i64>| a.iter().zip(b).all(|(a, b)| a <= b);
            let is_kept = |&at: &usize| !points[..at].iter().any(|p| is_below(p, &points[at]));
            let expected: Vec<usize> = (0..count).filter(is_kept).collect();
            assert!((2..count).contains(&expected.len()));
            for may_share in [false, true] {
                let item = |tag: usize| Tagged {
                    totals: layout.pack(points[tag].iter().copied()),
                    tag,
                };
                let mut items: Vec<_> = (0..count).map(item).collect();
                Filter::new(may_share).run(&layout, &mut items);
                assert!(items.iter().map(|item| &item.tag).eq(&expected), "{q}");
            }
        }
    }
}
