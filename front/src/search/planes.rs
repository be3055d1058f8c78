//! Multipliers, and the planes that no tree lies below.

use multiversion::multiversion;
use owatree_bnb::graph::{Kruskal, MinimumTree, Minor, MinorEdge, ReducedCosts, Slot};
use typed_index_collections::TiVec;

use crate::network::Network;
use crate::points::{Layout, Packed, weigh};

/// A thread takes this many planes at a time.
pub(super) const PLANE_SHARE: usize = 32;

/// A non-negative weight for each scenario.
pub(super) type Multiplier = Vec<f64>;

/// A multiplier with a minimum tree of a minor under it.
#[derive(Clone, Debug)]
pub(super) struct Plane {
    pub(super) weights: Multiplier,
    /// By rising key.
    pub(super) tree: TiVec<Slot, MinorEdge>,
    /// The sum of the tree's keys.
    pub(super) least: f64,
    /// The tree's totals, with the minor's base.
    pub(super) totals: Vec<i64>,
}

/// The buffers for minimum trees and their reduced costs.
#[derive(Debug, Default)]
pub(super) struct Prober {
    pub(super) keys: TiVec<MinorEdge, f64>,
    pub(super) reduced: ReducedCosts,
    kruskal: Kruskal,
}

/// A factor that lifts a limit on a tree's keys above all that rounding can do. Keys, their sums
/// and the limit have no negative terms, so each is off by less than n + q roundings of its own
/// size, and none that matters is larger than the limit.
pub(super) fn widening(minor: &Minor) -> f64 {
    1.0 + 4.0 * (minor.vertex_count + minor.base.len() + 8) as f64 * f64::EPSILON
}

impl Prober {
    fn load(&mut self, network: &Network, minor: &Minor, weights: &[f64]) {
        fn extend<const Q: usize>(
            keys: &mut Vec<f64>,
            network: &Network,
            minor: &Minor,
            weights: &[f64],
        ) {
            let weights = &weights[..Q];
            let key = |&edge| weigh(weights, network.costs(edge)[..Q].iter().copied());
            keys.extend(minor.origins.iter().map(key));
        }
        let keys = &mut self.keys.raw;
        keys.clear();
        // A sum of known length is unrolled.
        match weights.len() {
            2 => extend::<2>(keys, network, minor, weights),
            3 => extend::<3>(keys, network, minor, weights),
            4 => extend::<4>(keys, network, minor, weights),
            _ => {
                let key = |&edge| weigh(weights, network.costs(edge).iter().copied());
                keys.extend(minor.origins.iter().map(key));
            }
        }
    }

    /// Call it before the first probe of another minor.
    pub(super) fn reset(&mut self) {
        self.kruskal.reset();
    }

    pub(super) fn probe(&mut self, network: &Network, minor: &Minor, weights: Multiplier) -> Plane {
        self.load(network, minor, &weights);
        self.kruskal.run(minor, &self.keys);
        let tree = self.kruskal.tree().to_owned();
        let totals = network.totals(minor, &tree.raw);
        Plane {
            least: tree.iter().map(|&edge| self.keys[edge]).sum(),
            weights,
            tree,
            totals,
        }
    }

    /// About `count` edges outside the plane's tree, by rising reduced cost. It leaves the keys and
    /// the reduced costs of that plane.
    pub(super) fn cheapest_edges(
        &mut self,
        network: &Network,
        minor: &Minor,
        plane: &Plane,
        count: usize,
    ) -> Vec<MinorEdge> {
        self.price(network, minor, plane, f64::INFINITY, false);
        let limit = self.reduced.nth_least(count);
        let costs = &self.reduced.costs;
        let mut edges: Vec<_> = minor.edges().filter(|&edge| costs[edge] <= limit).collect();
        edges.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        // Edges that tie are all tried, up to a point.
        edges.truncate(count.max(minor.vertex_count));
        edges
    }

    /// Finds the reduced costs up to `gap`, of the edges outside the tree and if asked of those in
    /// it.
    pub(super) fn price(
        &mut self,
        network: &Network,
        minor: &Minor,
        plane: &Plane,
        gap: f64,
        inside: bool,
    ) {
        self.load(network, minor, &plane.weights);
        let minimum = MinimumTree {
            minor,
            keys: &self.keys,
            tree: &plane.tree,
        };
        self.reduced.price_outside(minimum, gap);
        if inside {
            self.reduced.price_inside(minimum, gap);
        }
    }
}

/// The multiplier that gives each scenario this share, once its totals are divided by its scale.
pub(super) fn multiplier(shares: &[f64], scales: &[f64]) -> Multiplier {
    // A tiny weight would underflow in a sweep's single precision.
    let weight = |(&share, scale): (&f64, &f64)| if share < 1e-12 { 0.0 } else { share / scale };
    shares.iter().zip(scales).map(weight).collect()
}

/// The shares of about `count` multipliers, spread over all directions. They lie closer together
/// where a share is small, since there the hull bends most.
pub(super) fn spread_shares(q: usize, count: usize) -> Vec<Vec<f64>> {
    let size = |steps: usize| (1..q).fold(1.0, |size, at| size * (steps + at) as f64 / at as f64);
    let fits = |&steps: &usize| q > 1 && size(steps) <= count as f64;
    let steps = (2..).take_while(fits).last().unwrap_or(1);
    let mut all = vec![vec![1.0; q]];
    let mut parts = vec![0; q];
    parts[0] = steps;
    while all.len() <= count {
        all.push(parts.iter().map(|&part| (part as f64).powf(1.5)).collect());
        // The next way to deal out the steps.
        let Some(at) = parts[..q - 1].iter().rposition(|&part| part > 0) else {
            break;
        };
        parts[at] -= 1;
        parts[at + 1] = std::mem::take(&mut parts[q - 1]) + 1;
    }
    for shares in &mut all {
        let sum: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= sum);
    }
    all
}

/// The coordinate in which these points lie furthest apart.
pub(super) fn widest<'a>(points: impl Iterator<Item = &'a [f64]> + Clone) -> usize {
    let width = |at: usize| {
        let values = points.clone().map(|point| point[at]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let count = points.clone().next().map_or(0, <[f64]>::len);
    let widths = (0..count).map(|at| (width(at), at));
    widths.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |x| x.1)
}

/// Orders points so that each `size` in a row are near each other.
pub(super) fn gather_neighbours(points: &mut [(Vec<f64>, usize)], size: usize) {
    if points.len() > size {
        let at = widest(points.iter().map(|point| &point.0[..]));
        points.sort_by(|a, b| a.0[at].total_cmp(&b.0[at]));
        let (left, right) = points.split_at_mut(points.len().div_ceil(size) / 2 * size);
        gather_neighbours(left, size);
        gather_neighbours(right, size);
    }
}

/// A box, and the plane that comes nearest to its corner.
#[derive(Clone, Debug)]
pub(super) struct Assigned<P> {
    pub(super) corner: P,
    pub(super) plane: usize,
    /// No tree in the box has keys that exceed the plane's by more.
    pub(super) gap: f64,
}

/// As [`assign`], where each box has only its `earlier` plane and those from `first_new` on to
/// choose from. There is no answer unless the corners are among the earlier ones, in their order.
pub(super) fn reassign<P: Packed>(
    layout: &Layout<P>,
    minor: &Minor,
    (planes, first_new): (&[Plane], usize),
    corners: &[P],
    earlier: &[Assigned<P>],
) -> Option<Vec<Assigned<P>>> {
    let widening = widening(minor);
    let base = layout.pack(minor.base.iter().copied());
    let mut earlier = earlier.iter();
    let mut assigned = Vec::with_capacity(corners.len());
    for corner in corners {
        let mut plane = earlier.find(|at| at.corner == *corner)?.plane;
        if !layout.at_most(&base, corner) {
            continue;
        }
        let room = corner.minus(&base);
        let gap_of =
            |plane: &Plane| weigh(&plane.weights, layout.unpack(&room)) * widening - plane.least;
        let mut gap = gap_of(&planes[plane]);
        for (new, other) in planes.iter().enumerate().skip(first_new) {
            let narrower = gap_of(other);
            if narrower < gap {
                (plane, gap) = (new, narrower);
            }
        }
        if gap >= 0.0 {
            let corner = corner.clone();
            assigned.push(Assigned { corner, plane, gap });
        }
    }
    Some(assigned)
}

/// Gives each box its nearest plane, and leaves out those that a plane shows to be empty.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub(super) fn assign<P: Packed>(
    layout: &Layout<P>,
    minor: &Minor,
    planes: &[Plane],
    corners: &[P],
) -> Vec<Assigned<P>> {
    const LANES: usize = 32;
    let q = layout.scenario_count();
    // For each run of planes: their least sums negated, and their weights scenario by scenario.
    let mut table: Vec<[f32; LANES]> = Vec::new();
    for some in planes.chunks(LANES) {
        let plane = |lane: usize| &some[lane.min(some.len() - 1)];
        table.push(std::array::from_fn(|lane| -plane(lane).least as f32));
        table.extend((0..q).map(|at| std::array::from_fn(|lane| plane(lane).weights[at] as f32)));
    }
    let numbers = planes.len().max(LANES).next_power_of_two() as u32 - 1;
    let widening = widening(minor);
    let mut room = vec![0; q];
    let mut floats = vec![0.0; q];
    let mut assigned = Vec::with_capacity(corners.len());
    for corner in corners {
        for (at, total) in layout.unpack(corner).enumerate() {
            room[at] = total - minor.base[at];
            floats[at] = room[at] as f32;
        }
        if room.iter().any(|&room| room < 0) {
            continue;
        }
        // Single precision only chooses the plane, whose number takes a gap's lowest bits. The bits
        // of positive floats order as they do, and any negative gap will serve.
        let mut narrowest = [i32::MAX; LANES];
        for (run, entries) in table.chunks_exact(q + 1).enumerate() {
            let mut gaps = entries[0];
            for (weights, room) in entries[1..].iter().zip(&floats) {
                for lane in 0..LANES {
                    gaps[lane] += weights[lane] * room;
                }
            }
            for lane in 0..LANES {
                let key = gaps[lane].to_bits() & !numbers | (run * LANES + lane) as u32;
                narrowest[lane] = narrowest[lane].min(key as i32);
            }
        }
        let key = narrowest.into_iter().fold(i32::MAX, i32::min) as u32;
        let plane = ((key & numbers) as usize).min(planes.len() - 1);
        let limit = weigh(&planes[plane].weights, room.iter().copied()) * widening;
        if limit >= planes[plane].least {
            assigned.push(Assigned {
                corner: corner.clone(),
                plane,
                gap: limit - planes[plane].least,
            });
        }
    }
    assigned
}
