//! A quick test that tells most dominated points, and errs only by letting some pass.
//!
//! A grid spans all scenarios but the last. Each node holds the least last total of the points that
//! are at most that node in the other scenarios. It serves up to four scenarios: with more, its
//! cells would be too large to tell anything.

use super::{Layout, Packed};

const AXES: usize = 3;
/// The points of a grid span less than 2 to this power, in coarse units.
const SPAN_BITS: u32 = 14;

/// Totals or costs in a grid's own units, rounded down. They add up to at most the true sum.
pub(crate) type Coarse = [i32; AXES + 1];

/// This many changes are tried at once.
const RUN: usize = 8;
/// A change counts as at most this, so that its product with a factor fits.
const FAR: i32 = 1 << 16;

/// Changes to totals, laid out to be tried on many totals.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    /// Each run place by place, times the factors of the axes. The last is filled up with its first
    /// change.
    runs: Vec<[[i32; RUN]; AXES + 1]>,
    len: usize,
    /// A buffer.
    nodes: Vec<[i32; RUN]>,
}

impl Changes {
    pub(crate) fn clear(&mut self) {
        self.runs.clear();
        self.len = 0;
    }

    /// Adds one that lowers no total.
    #[inline(always)]
    pub(crate) fn push(&mut self, grid: &Grid, mut change: Coarse) {
        for (value, axis) in change.iter_mut().zip(&grid.axes) {
            *value = FAR.min(*value) * axis.factor;
        }
        if self.len.is_multiple_of(RUN) {
            self.runs.push(change.map(|value| [value; RUN]));
        }
        for (values, value) in self.runs[self.len / RUN].iter_mut().zip(change) {
            values[self.len % RUN] = value;
        }
        self.len += 1;
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Axis {
    /// One more than the greatest coarse total of a point.
    span: i32,
    factor: i32,
    stride: i32,
}

impl Axis {
    /// The highest node that is not above a total. Node 0 is below all points.
    #[inline(always)]
    fn node(self, total: i32) -> i32 {
        ((total.max(-1).min(self.span) * self.factor) >> SPAN_BITS) + 1
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// For each coarse place: its scenario if it has one, the points' least total, and the bits
    /// that are dropped.
    units: [Option<(usize, i64, u32)>; AXES + 1],
    axes: [Axis; AXES],
    least: Vec<u16>,
}

impl Grid {
    /// A grid of about `size` nodes for these points, of which there is at least one. No total that
    /// it is asked about exceeds `top`.
    pub(crate) fn new<'a, P: Packed>(
        layout: &Layout<P>,
        points: impl Iterator<Item = &'a P> + Clone,
        top: &P,
        size: usize,
    ) -> Self {
        let q = layout.scenario_count();
        let mut grid = Self {
            units: [None; AXES + 1],
            axes: [Axis::default(); AXES],
            least: vec![u16::MAX],
        };
        if q > AXES + 1 {
            return grid;
        }
        let bits = |total: i64| i64::BITS - total.leading_zeros();
        let mut count = 1;
        for (scenario, [low, high]) in layout.ranges(points.clone()).into_iter().enumerate() {
            let dropped = (bits(high - low).saturating_sub(SPAN_BITS))
                .max(bits(layout.get(top, scenario)).saturating_sub(28));
            let place = if scenario + 1 == q { AXES } else { scenario };
            grid.units[place] = Some((scenario, low, dropped));
            if place < AXES {
                let span = ((high - low) >> dropped) as i32 + 2;
                let nodes = (size as f64 / count as f64).powf(1.0 / (q - 1 - place) as f64);
                let factor = (nodes / f64::from(span)).min(1.0) * f64::from(1 << SPAN_BITS);
                grid.axes[place] = Axis {
                    span,
                    factor: (factor as i32).max(1),
                    stride: count,
                };
                count *= grid.axes[place].node(span) + 2;
            }
        }
        grid.least = vec![u16::MAX; count as usize];
        for point in points {
            // Less one and rounded down, a total falls just short of where it is reached.
            let short = grid.coarse(|scenario, low| layout.get(point, scenario) - low - 1);
            let strides = grid.axes.iter().map(|axis| axis.stride);
            let node = grid.node(&short) + strides.sum::<i32>() as usize;
            grid.least[node] = grid.least[node].min((short[AXES] + 1) as u16);
        }
        let mut line = grid.least.len();
        for axis in grid.axes.iter().rev().filter(|axis| axis.stride > 0) {
            for line in grid.least.chunks_exact_mut(line) {
                spread_upward(line, axis.stride as usize);
            }
            line = axis.stride as usize;
        }
        grid
    }

    #[inline(always)]
    fn coarse(&self, value: impl Fn(usize, i64) -> i64) -> Coarse {
        let mut coarse = Coarse::default();
        for (coarse, unit) in coarse.iter_mut().zip(&self.units) {
            if let &Some((scenario, low, dropped)) = unit {
                *coarse = (value(scenario, low) >> dropped) as i32;
            }
        }
        coarse
    }

    #[inline(always)]
    pub(crate) fn of_totals<P: Packed>(&self, layout: &Layout<P>, totals: &P) -> Coarse {
        self.coarse(|scenario, low| layout.get(totals, scenario) - low)
    }

    /// What adding these costs, times a sign, does to totals.
    #[inline(always)]
    pub(crate) fn of_change<P: Packed>(&self, layout: &Layout<P>, costs: &P, sign: i64) -> Coarse {
        self.coarse(|scenario, _| sign * layout.get(costs, scenario))
    }

    #[inline(always)]
    fn node(&self, totals: &Coarse) -> usize {
        let [a, b, c] = self.axes;
        let node = a.node(totals[0]) * a.stride + b.node(totals[1]) * b.stride;
        (node + c.node(totals[2]) * c.stride) as usize
    }

    /// If it is true, one of the grid's points is at most these totals in every scenario.
    #[inline(always)]
    pub(crate) fn dominates(&self, totals: &Coarse) -> bool {
        is_reached(self.least[self.node(totals)].into(), totals[AXES])
    }

    /// The places of the changes with which the grid does not dominate `totals`.
    #[inline(always)]
    pub(crate) fn passing<'a>(
        &self,
        totals: &Coarse,
        changes: &mut Changes,
        places: &'a mut Vec<u32>,
    ) -> &'a [u32] {
        let Changes { runs, len, nodes } = changes;
        // This is `node`, with the products taken beforehand. A total below `-FAR` is below all
        // points with any change, and one is only lowered to the span.
        let [a, b, c] = self.axes;
        let scaled =
            |place: usize, axis: Axis| totals[place].clamp(-FAR - 1, axis.span) * axis.factor;
        let starts = [scaled(0, a), scaled(1, b), scaled(2, c)];
        let node = |axis: Axis, scaled: i32| {
            (scaled.max(-1).min(axis.span * axis.factor) >> SPAN_BITS) + 1
        };
        // The first stride is 1, or 0 if there is no axis.
        let first_mask = -a.stride;
        nodes.resize(runs.len(), [0; RUN]);
        for (nodes, run) in nodes.iter_mut().zip(&*runs) {
            let mut sums = [0; RUN];
            for lane in 0..RUN {
                sums[lane] = (node(a, starts[0] + run[0][lane]) & first_mask)
                    + node(b, starts[1] + run[1][lane]) * b.stride
                    + node(c, starts[2] + run[2][lane]) * c.stride;
            }
            *nodes = sums;
        }
        // With no branch between them, the reads overlap.
        let least = &self.least[..];
        for nodes in nodes.iter_mut() {
            for node in nodes {
                *node = least[*node as u32 as usize].into();
            }
        }
        places.clear();
        for (at, (least, run)) in nodes.iter().zip(&*runs).enumerate() {
            let mut passes = [0; RUN];
            for lane in 0..RUN {
                passes[lane] =
                    u32::from(!is_reached(least[lane], totals[AXES] + run[AXES][lane])) << lane;
            }
            let mut passes = passes.into_iter().fold(0, |all, bit| all | bit);
            while passes != 0 {
                let place = (at * RUN) as u32 + passes.trailing_zeros();
                passes &= passes - 1;
                if (place as usize) < *len {
                    places.push(place);
                }
            }
        }
        places
    }
}

/// Whether a node has a point, and its least last total is at most this one.
#[inline(always)]
fn is_reached(least: i32, last: i32) -> bool {
    least <= last.min(i32::from(u16::MAX) - 1)
}

/// Makes each entry the least of itself and those a multiple of `stride` before it.
fn spread_upward(line: &mut [u16], stride: usize) {
    if stride == 1 {
        let mut least = u16::MAX;
        for entry in line {
            least = least.min(*entry);
            *entry = least;
        }
        return;
    }
    for start in (stride..line.len()).step_by(stride) {
        let (before, rest) = line[start - stride..].split_at_mut(stride);
        for (entry, before) in rest.iter_mut().zip(before) {
            *entry = (*entry).min(*before);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_only_points_that_are_dominated_and_most_of_those() {
        let mut random = fastrand::Rng::with_seed(3);
        for q in 1..=4 {
            for largest in [9, 700, 1 << 40] {
                let layout = Layout::<[u64; 4]>::new(&vec![2 * largest; q]);
                let mut draw = |most: i64| layout.pack((0..q).map(|_| random.i64(0..=most)));
                let points: Vec<_> = (0..30).map(|_| draw(largest)).collect();
                let top = layout.pack(vec![2 * largest; q]);
                let grid = Grid::new(&layout, points.iter(), &top, 1 << 15);
                let mut told = 0;
                let mut dominated = 0;
                for _ in 0..3000 {
                    let parts = [draw(largest / 2), draw(largest)];
                    let totals = grid.of_totals(&layout, &parts[0]);
                    let mut changes = Changes::default();
                    changes.push(&grid, grid.of_change(&layout, &parts[1], 1));
                    let is_told = grid
                        .passing(&totals, &mut changes, &mut Vec::new())
                        .is_empty();
                    let is_dominated = layout.any_below(&points, &parts[0].plus(&parts[1]));
                    assert!(is_dominated || !is_told);
                    told += usize::from(is_told);
                    dominated += usize::from(is_dominated);
                }
                assert!(10 * told > 8 * dominated, "{q} {largest}");
            }
        }
    }
}
