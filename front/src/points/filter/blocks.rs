//! The filter for long lists of any totals.
//!
//! A long list is cut into blocks of neighbours. For each block, scenario and level, a table holds
//! one bit for each point that is at most at that level. So a few conjunctions find the points of a
//! block that may dominate a given one, and only those are compared exactly.

use multiversion::multiversion;

use super::{BLOCK, Bits, ShouldStop, accumulate};
use crate::points::{Layout, Packed};
use crate::threads::map_shared;

/// From this many points on, blocks are cut as in a k-d tree, so that most pairs of blocks are
/// apart. Below it they are stretches of the lexicographic order.
pub(super) const MANY: usize = 6000;
/// The tables hold at most this many scenarios.
const INDEXED: usize = 8;
/// It looks for a stop after this many blocks.
const BLOCKS_A_CHECK: usize = 16;

/// A point's place in the list, and its totals on a scale of one byte that keeps their order.
#[derive(Clone, Copy, Debug, Default)]
struct Coded {
    levels: [u8; INDEXED],
    place: u32,
}

/// Lists the places to keep of points in lexicographic order and says so, unless it is stopped.
pub(super) fn run<P: Packed>(
    layout: &Layout<P>,
    points: &[P],
    may_share: bool,
    should_stop: ShouldStop<'_>,
    kept: &mut Vec<u32>,
) -> bool {
    let indexed = layout.scenario_count().min(INDEXED);
    let levels = if points.len() < 4 * BLOCK { 64 } else { 256 };
    // Equal points would drop each other.
    let firsts = (0..points.len()).filter(|&at| at == 0 || points[at - 1] != points[at]);
    let uncoded = |place: usize| Coded {
        place: place as u32,
        ..Coded::default()
    };
    let mut coded = Vec::with_capacity(points.len());
    coded.extend(firsts.map(uncoded));
    for scenario in 0..indexed {
        encode(layout, points, scenario, levels, &mut coded);
    }
    let is_shared = may_share && coded.len() >= MANY;
    if coded.len() >= MANY {
        cut_into_blocks(&mut coded, indexed, is_shared);
    }
    let corners = coded.chunks(BLOCK).map(|block| box_around(block, indexed));
    let blocks = Blocks {
        layout,
        points,
        coded: &coded,
        corners: corners.collect(),
        indexed,
        levels,
    };
    let count = blocks.corners.len();
    let parts = if is_shared {
        2 * rayon::current_num_threads()
    } else {
        1
    };
    let own = |part: usize| part * count / parts..(part + 1) * count / parts;
    let mut is_kept = vec![false; points.len()];
    for alive in map_shared(parts, &|part| blocks.undominated(own(part), should_stop)) {
        let Some(alive) = alive else {
            return false;
        };
        for point in alive.iter().flatten() {
            is_kept[point.place as usize] = true;
        }
    }
    kept.extend((0..points.len() as u32).filter(|&place| is_kept[place as usize]));
    true
}

/// Gives each point its level in one scenario.
fn encode<P: Packed>(
    layout: &Layout<P>,
    points: &[P],
    scenario: usize,
    levels: usize,
    coded: &mut [Coded],
) {
    let total = |coded: &Coded| layout.get(&points[coded.place as usize], scenario);
    let (low, high) = coded
        .iter()
        .map(total)
        .fold((i64::MAX, 0), |(low, high), x| (low.min(x), high.max(x)));
    if high - low < 1 << 14 {
        let factor = ((levels as i64) << 16) / (high - low + 1);
        for coded in coded {
            coded.levels[scenario] = (((total(coded) - low) * factor) >> 16) as u8;
        }
        return;
    }
    // Totals in a wide range may lie in a few clusters, so the levels are quantiles.
    let sample = (1..levels).map(|step| &points[step * points.len() / levels]);
    let mut steps: Vec<i64> = sample.map(|point| layout.get(point, scenario)).collect();
    steps.sort_unstable();
    for coded in coded {
        let total = total(coded);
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
    fn undominated(
        &self,
        own: std::ops::Range<usize>,
        should_stop: ShouldStop<'_>,
    ) -> Option<Vec<Vec<Coded>>> {
        let table = &mut Vec::new();
        let mut alive: Vec<_> = own.clone().map(|at| self.block(at).to_vec()).collect();
        for (number, [low, _]) in self.corners.iter().enumerate() {
            if number % BLOCKS_A_CHECK == BLOCKS_A_CHECK - 1 && should_stop() {
                return None;
            }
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
        Some(alive)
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
        accumulate(rows);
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
