//! Tells whether a forest can still end in one of the boxes that a sweep searches.
//!
//! A tree in a box weighs no more than the box's corner, under every multiplier. So a forest is
//! needed only if some one box passes that test under all the multipliers at once. For each
//! multiplier and weight, a table holds one bit for each cluster of boxes that allows the weight,
//! which makes the test a conjunction of eight entries.

use owatree_bnb::graph::Minor;

use super::bounds::{Bundle, LANES, Lanes, greatest, weigh};
use super::ones;
use super::order::Order;
use crate::network::Network;
use crate::points::{Layout, Packed};

/// The most clusters in a sector.
pub(crate) const CLUSTERS: usize = 64;
/// A table has this many levels of weight, of which the highest allows nothing.
const LEVELS: usize = 256;
/// A level is the excess over the least weight, to this many binary places.
const PLACES: u32 = 5;

/// One bit a cluster.
type Clusters = u64;

/// Boxes that lie near each other, and up to [`LANES`] multipliers that suit them.
pub(crate) struct Sector<P> {
    pub(crate) multipliers: Vec<Vec<f64>>,
    /// The corners of each cluster of boxes.
    pub(crate) clusters: Vec<Vec<P>>,
}

/// The corners of some boxes, less the minor's base, and the corner of a box around them all.
struct Cluster<P> {
    corners: Vec<P>,
    around: P,
}

/// A sector, ready for testing forests.
pub(super) struct Sieve<P> {
    pub(super) bundle: Bundle,
    clusters: Vec<Cluster<P>>,
    /// The corner of a box around all the clusters.
    around: P,
    /// What is taken from the leading bits of an excess to give its level.
    offsets: [i32; LANES],
    table: Box<[[Clusters; LEVELS]; LANES]>,
}

impl<P: Packed> Sieve<P> {
    pub(super) fn new(
        network: &Network,
        layout: &Layout<P>,
        minor: &Minor,
        order: &Order,
        sector: &Sector<P>,
    ) -> Self {
        let bundle = Bundle::new(network, minor, order, &sector.multipliers);
        let base = layout.pack(minor.base.iter().copied());
        let cluster = |all: &Vec<P>| {
            let mut corners = Vec::with_capacity(all.len());
            let above = all.iter().filter(|corner| layout.at_most(&base, corner));
            corners.extend(above.map(|corner| corner.minus(&base)));
            let around = layout.highest(corners.iter());
            Cluster { corners, around }
        };
        let clusters: Vec<_> = sector.clusters.iter().map(cluster).collect();
        let limit = |cluster: &Cluster<P>| limit(layout, minor, &bundle, &cluster.corners);
        let limits: Vec<_> = clusters.iter().map(limit).collect();
        let highest = limits.iter().fold([0.0; LANES], |a, b| greatest(&a, b));
        let offset = |lane: usize| {
            let excess = (highest[lane] - bundle.least[lane]).max(f32::MIN_POSITIVE);
            leading_bits(excess) - (LEVELS as i32 - 2)
        };
        let table = vec![[Clusters::default(); LEVELS]; LANES].into_boxed_slice();
        let mut sieve = Self {
            offsets: std::array::from_fn(offset),
            table: table.try_into().expect("it has that length"),
            around: layout.highest(clusters.iter().map(|cluster| &cluster.around)),
            bundle,
            clusters,
        };
        for (cluster, limit) in limits.iter().enumerate() {
            for (lane, level) in sieve.levels(limit).into_iter().enumerate() {
                sieve.table[lane][level as usize] |= 1 << cluster;
            }
        }
        for column in sieve.table.iter_mut() {
            let mut above = Clusters::default();
            for entry in column.iter_mut().rev() {
                above |= *entry;
                *entry = above;
            }
        }
        sieve
    }

    /// A level never falls as its weight rises. Nothing else about it matters to the proof.
    #[inline(always)]
    fn levels(&self, weights: &Lanes) -> [i32; LANES] {
        let mut levels = [0; LANES];
        for lane in 0..LANES {
            let level = leading_bits(weights[lane] - self.bundle.least[lane]) - self.offsets[lane];
            levels[lane] = level.max(0).min(LEVELS as i32 - 1);
        }
        // Without this the compiler works lane by lane.
        std::hint::black_box(&mut levels);
        levels
    }

    /// Unless it is true, a tree with these totals lies in none of the boxes.
    #[inline(always)]
    pub(super) fn may_hold(&self, layout: &Layout<P>, totals: &P) -> bool {
        layout.at_most(totals, &self.around)
            && self.within_reach(layout, totals, &[0.0; LANES]) != 0
    }

    /// Whether a tree with these totals lies in one of the boxes.
    #[inline(always)]
    pub(super) fn holds(&self, layout: &Layout<P>, totals: &P) -> bool {
        if !layout.at_most(totals, &self.around) {
            return false;
        }
        for cluster in ones(self.within_reach(layout, totals, &[0.0; LANES])) {
            let Cluster { corners, around } = &self.clusters[cluster];
            if layout.at_most(totals, around) && layout.any_above(totals, corners) {
                return true;
            }
        }
        false
    }

    /// The clusters that a forest with these totals may end in, if the undecided edges add at least
    /// `completion`.
    #[inline(always)]
    pub(super) fn within_reach(
        &self,
        layout: &Layout<P>,
        totals: &P,
        completion: &Lanes,
    ) -> Clusters {
        self.allowing(&self.bundle.weigh(layout, totals, completion))
    }

    /// The clusters that a tree with these weights, or greater ones, may lie in.
    #[inline(always)]
    pub(super) fn allowing(&self, weights: &Lanes) -> Clusters {
        let mut allowed = Clusters::MAX;
        for (column, level) in self.table.iter().zip(self.levels(weights)) {
            allowed &= column[level as usize % LEVELS];
        }
        allowed
    }
}

/// They rise with a positive float, and for a negative one of a weight's size they are far lower.
#[inline(always)]
fn leading_bits(excess: f32) -> i32 {
    excess.to_bits() as i32 >> (f32::MANTISSA_DIGITS - 1 - PLACES)
}

/// No tree of the minor in one of these boxes seems to weigh more, whatever the rounding.
fn limit<P: Packed>(layout: &Layout<P>, minor: &Minor, bundle: &Bundle, corners: &[P]) -> Lanes {
    let q = layout.scenario_count();
    let mut room = vec![0.0; q];
    let mut highest = [0.0; LANES];
    for corner in corners {
        for (at, total) in layout.unpack(corner).enumerate() {
            room[at] = total as f32;
        }
        highest = greatest(&highest, &weigh(&bundle.weights, &room, &[0.0; LANES]));
    }
    // No term is negative. Those of a tree are rounded fewer than n + 2q + 4 times and those of a
    // corner q + 2 times, each time by at most half of `f32::EPSILON`.
    let widening = 1.0 + (minor.vertex_count + 2 * q + 8) as f32 * f32::EPSILON;
    highest.map(|weight| weight * widening)
}
