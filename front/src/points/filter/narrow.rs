//! The filter for up to four scenarios whose totals lie in short ranges. They then serve as places
//! in tables, and no two points have to be compared.

use multiversion::multiversion;

use super::{BLOCK, Bits};
use crate::points::{LEADING, Layout, Packed};
use crate::threads::map_shared;

/// A line of the stairs is lowered this many cells at a time.
const RUN: usize = 16;
/// The lines in a band of the stairs.
const BAND: usize = 16;
/// In four scenarios, fewer points than this are not worth the stairs.
const MANY: usize = if cfg!(test) { 1000 } else { 4000 };
/// A thread takes at least this many points.
const SHARE: usize = if cfg!(test) { 300 } else { 2000 };
/// Each thread has stairs of its own, so at most this many share a list.
const MOST_PARTS: usize = 4;
/// The stairs have at most this many cells.
const MOST_CELLS: usize = 1 << 22;

/// For each place in a block, and for all that come after the block, the places before it.
static EARLIER: [Bits; BLOCK + 1] = {
    let mut masks = [[0; BLOCK / 64]; BLOCK + 1];
    let mut at = 0;
    while at < BLOCK {
        masks[at + 1] = masks[at];
        masks[at + 1][at / 64] |= 1 << (at % 64);
        at += 1;
    }
    masks
};

#[derive(Clone, Copy, Debug, Default)]
struct Point {
    /// What each total exceeds the least one by. With fewer than four scenarios, zeros follow the
    /// first.
    totals: [u16; LEADING],
    place: u32,
}

#[derive(Debug, Default)]
pub(super) struct Narrow {
    points: Vec<Point>,
    /// One more than the greatest of each total.
    spans: [usize; LEADING],
    stairs: Stairs,
    table: Vec<Bits>,
}

impl Narrow {
    /// Takes these points if they are narrow, and tells whether they are.
    pub(super) fn load<P: Packed>(&mut self, layout: &Layout<P>, points: &[P]) -> bool {
        let q = layout.scenario_count();
        if !(2..=LEADING).contains(&q) {
            return false;
        }
        let mut low = [i64::MAX; LEADING];
        let mut high = [0; LEADING];
        for point in points {
            for (at, total) in layout.leading(point).into_iter().enumerate() {
                low[at] = low[at].min(total);
                high[at] = high[at].max(total);
            }
        }
        if (0..LEADING).any(|at| high[at] - low[at] >= i64::from(i16::MAX)) {
            return false;
        }
        let arranged = |[a, b, c, d]: [i64; LEADING]| match q {
            2 => [a, 0, 0, b],
            3 => [a, 0, b, c],
            _ => [a, b, c, d],
        };
        let excess = |totals: [i64; LEADING]| {
            arranged(std::array::from_fn(|at| totals[at] - low[at])).map(|excess| excess as u16)
        };
        self.spans = excess(high).map(|excess| usize::from(excess) + 1);
        self.points.clear();
        self.points
            .extend(points.iter().enumerate().map(|(place, point)| Point {
                totals: excess(layout.leading(point)),
                place: place as u32,
            }));
        true
    }

    fn suits_stairs(&self) -> bool {
        let [_, lines, columns, _] = self.spans;
        let count = self.points.len();
        let is_enough = lines == 1 || count >= MANY;
        is_enough && lines * columns <= MOST_CELLS.min(if lines == 1 { 32 } else { 600 } * count)
    }

    /// Lists the places to keep of points in lexicographic order, unless the tables would be too
    /// large for their number.
    pub(super) fn run(&mut self, kept: &mut Vec<u32>) -> bool {
        let count = self.points.len();
        if self.suits_stairs() {
            self.stairs.reset(self.spans);
            self.stairs.admit(&self.points, kept);
        } else if count < 32 * BLOCK
            && self.spans[1..].iter().sum::<usize>() <= 8 * count.min(BLOCK)
        {
            keep_by_bits(&mut self.points, self.spans, &mut self.table);
            kept.extend(self.points.iter().map(|point| point.place));
        } else {
            return false;
        }
        true
    }

    /// The same for points in any order. The places come in the lexicographic order of the points.
    pub(super) fn thin(&self, may_share: bool, kept: &mut Vec<u32>) -> bool {
        if !self.suits_stairs() || self.spans[0] > 16 * self.points.len() {
            return false;
        }
        let mut ends = vec![0_u32; self.spans[0] + 1];
        for point in &self.points {
            ends[usize::from(point.totals[0]) + 1] += 1;
        }
        for at in 1..ends.len() {
            ends[at] += ends[at - 1];
        }
        let mut dealt = vec![Point::default(); self.points.len()];
        for point in &self.points {
            let end = &mut ends[usize::from(point.totals[0])];
            dealt[*end as usize] = *point;
            *end += 1;
        }
        let threads = if may_share {
            rayon::current_num_threads()
        } else {
            1
        };
        let parts = (dealt.len() / SHARE).clamp(1, threads.min(MOST_PARTS));
        let first_group = |part: usize| match part {
            0 => 0,
            _ => ends.partition_point(|&end| end as usize <= part * dealt.len() / parts),
        };
        let part = |part: usize| {
            let groups = first_group(part)..first_group(part + 1);
            let mut start = ends[..groups.start].last().map_or(0, |&end| end as usize);
            let mut stairs = Stairs::default();
            stairs.reset(self.spans);
            if start > 0 {
                stairs.fill(&dealt[..start]);
            }
            let mut open = Vec::new();
            let mut kept = Vec::new();
            for &end in &ends[groups] {
                stairs.admit_group(&dealt[start..end as usize], &mut open, &mut kept);
                start = end as usize;
            }
            kept
        };
        map_shared(parts, &part)
            .iter()
            .for_each(|part| kept.extend(part));
        true
    }
}

/// For each second and third total, the least last total of the points so far that are at most
/// those. The points come in lexicographic order, so their first totals need no comparing.
///
/// The lines come in bands. A line need only know the points of its own band, since each band has a
/// line more for all the points of the bands before it. So a point lowers few lines.
#[derive(Debug, Default)]
struct Stairs {
    lines: Vec<i16>,
    before_bands: Vec<i16>,
    /// The cells of a line, with a run to spare.
    width: usize,
}

impl Stairs {
    fn reset(&mut self, [_, lines, columns, _]: [usize; LEADING]) {
        self.width = columns + RUN;
        for (cells, count) in [
            (&mut self.lines, lines),
            (&mut self.before_bands, lines.div_ceil(BAND)),
        ] {
            cells.clear();
            cells.resize(count * self.width, i16::MAX);
        }
    }

    #[inline]
    fn dominates(&self, point: &Point) -> bool {
        let [_, line, column, _] = point.totals.map(usize::from);
        let own = self.lines[line * self.width + column];
        own.min(self.before_bands[line / BAND * self.width + column]) <= point.totals[3] as i16
    }

    /// Gives empty stairs these points, in any order.
    fn fill(&mut self, points: &[Point]) {
        let width = self.width;
        for point in points {
            let [_, line, column, _] = point.totals.map(usize::from);
            let cell = &mut self.lines[line * width + column];
            *cell = (point.totals[3] as i16).min(*cell);
        }
        let mut above = vec![i16::MAX; width];
        for (at, cells) in self.lines.chunks_exact_mut(width).enumerate() {
            if at.is_multiple_of(BAND) {
                self.before_bands[at / BAND * width..][..width].copy_from_slice(&above);
            }
            let mut least = i16::MAX;
            for cell in cells.iter_mut() {
                least = least.min(*cell);
                *cell = least;
            }
            for (cell, above) in cells.iter_mut().zip(&mut above) {
                *above = (*above).min(*cell);
                *cell = *above;
            }
        }
    }

    /// As [`admit`](Self::admit), for points with one first total in any order. Most fall to those
    /// with a lower one, and need no sorting.
    fn admit_group(&mut self, group: &[Point], open: &mut Vec<Point>, kept: &mut Vec<u32>) {
        open.clear();
        open.extend_from_slice(group);
        let mut count = 0;
        for point in group {
            open[count] = *point;
            count += usize::from(!self.dominates(point));
        }
        open[..count].sort_unstable_by_key(|point| {
            let [_, b, c, d] = point.totals.map(u128::from);
            b << 64 | c << 48 | d << 32 | u128::from(point.place)
        });
        self.admit(&open[..count], kept);
    }

    /// Lists the places to keep of points in lexicographic order.
    fn admit(&mut self, points: &[Point], kept: &mut Vec<u32>) {
        let width = self.width;
        for point in points {
            if self.dominates(point) {
                continue;
            }
            kept.push(point.place);
            let [_, line, column, _] = point.totals.map(usize::from);
            let last = point.totals[3] as i16;
            let band = line / BAND;
            let (before, later) = self.before_bands[band * width..].split_at_mut(width);
            let end = self.lines.len().min((band + 1) * BAND * width);
            for (lines, mut start) in [(&mut self.lines[..end], line * width), (later, 0)] {
                // The cells fall in both directions, so the first that is low enough ends each.
                while let Some(cells) = lines.get_mut(start + column..start + width)
                    && cells[0] > last
                {
                    lower(cells, &before[column..], last);
                    start += width;
                }
            }
        }
    }
}

/// Lowers cells to `last`, until they or those of the bands `before` are that low.
#[inline(always)]
fn lower(cells: &mut [i16], before: &[i16], last: i16) {
    let runs = cells.as_chunks_mut::<RUN>().0.iter_mut();
    for (run, before) in runs.zip(before.as_chunks::<RUN>().0) {
        let is_last = run[RUN - 1].min(before[RUN - 1]) <= last;
        for cell in run {
            *cell = last.min(*cell);
        }
        if is_last {
            break;
        }
    }
}

/// Keeps the points that no earlier one dominates, a block at a time. For each total but the first,
/// the table has one bit for each point of the block that is at most that.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn keep_by_bits(points: &mut Vec<Point>, spans: [usize; LEADING], table: &mut Vec<Bits>) {
    let starts = [0, spans[1], spans[1] + spans[2]];
    let mut start = 0;
    while start < points.len() {
        let end = points.len().min(start + BLOCK);
        table.clear();
        table.resize(starts[2] + spans[3], Bits::default());
        for (bit, point) in points[start..end].iter().enumerate() {
            for (first, &total) in starts.iter().zip(&point.totals[1..]) {
                table[first + usize::from(total)][bit / 64] |= 1 << (bit % 64);
            }
        }
        for (&first, &span) in starts.iter().zip(&spans[1..]) {
            super::accumulate(&mut table[first..first + span]);
        }
        let mut kept = start;
        let mut next = start;
        let all = &mut points[..];
        for at in start..all.len() {
            let point = all[at];
            let mut bits = EARLIER[(at - start).min(BLOCK)];
            for (first, &total) in starts.iter().zip(&point.totals[1..]) {
                let row = &table[first + usize::from(total)];
                bits = std::array::from_fn(|word| bits[word] & row[word]);
            }
            all[kept] = point;
            kept += usize::from(bits == Bits::default());
            next = if at < end { kept } else { next };
        }
        points.truncate(kept);
        start = next;
    }
}
