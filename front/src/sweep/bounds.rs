//! What the undecided edges must add to a forest, under eight multipliers at once.
//!
//! Under one multiplier, the undecided edges shrink to a tree on the frontier, whatever is later
//! contracted there. The heaviest edge of a cycle is never needed. The lightest edge at a vertex
//! outside the frontier always is, so it is paid for and contracted. A forest's best completion is
//! then Kruskal's algorithm on that small tree, which takes no branch and runs on vectors.

use multiversion::multiversion;
use owatree_bnb::graph::Minor;

use super::ones;
use super::order::{Order, SEATS};
use super::partition::Partition;
use crate::network::Network;
use crate::points::{LEADING, Layout, Packed};

pub(crate) const LANES: usize = 8;

/// One number for each multiplier of a bundle.
pub(super) type Lanes = [f32; LANES];

/// One end of an edge for each multiplier, and then the other end.
type Ends = [u8; 2 * LANES];

#[inline(always)]
fn lanewise(a: &Lanes, b: &Lanes, operation: impl Fn(f32, f32) -> f32) -> Lanes {
    let mut result = *a;
    for lane in 0..LANES {
        result[lane] = operation(a[lane], b[lane]);
    }
    result
}

/// Floats that are not negative order as their bits do, which are quicker to compare.
#[inline(always)]
pub(super) fn least(a: &Lanes, b: &Lanes) -> Lanes {
    lanewise(a, b, |a, b| f32::from_bits(a.to_bits().min(b.to_bits())))
}

#[inline(always)]
pub(super) fn greatest(a: &Lanes, b: &Lanes) -> Lanes {
    lanewise(a, b, |a, b| f32::from_bits(a.to_bits().max(b.to_bits())))
}

#[inline(always)]
pub(super) fn sum(a: &Lanes, b: &Lanes) -> Lanes {
    lanewise(a, b, |a, b| a + b)
}

/// `start` plus the totals under each multiplier.
#[inline(always)]
pub(super) fn weigh(weights: &[Lanes], totals: &[f32], start: &Lanes) -> Lanes {
    let add = |sum, (weights, &total): (&Lanes, &f32)| {
        lanewise(&sum, weights, |sum, weight| sum + weight * total)
    };
    weights.iter().zip(totals).fold(*start, add)
}

/// The sizes of tree for which [`completion`] is unrolled.
const SIZES: [usize; 6] = [3, 5, 7, 9, 11, SEATS - 1];

/// An edge of each multiplier's tree.
#[derive(Clone, Copy, Debug, Default)]
struct Link {
    ends: Ends,
    keys: Lanes,
}

/// One multiplier's tree on the frontier.
#[derive(Default)]
struct FrontierTree {
    /// The key and the seats of each edge, by rising key.
    edges: Vec<(f32, [u8; 2])>,
}

impl FrontierTree {
    /// Adds an edge, and drops the heaviest one of the cycle that it may close.
    fn add(&mut self, key: f32, seats: [u8; 2], closes_cycle: bool) {
        if closes_cycle && self.edges.last().is_some_and(|last| last.0 <= key) {
            return;
        }
        let place = self.edges.iter().filter(|edge| edge.0 <= key).count();
        self.edges.insert(place, (key, seats));
        if closes_cycle {
            let mut partition = Partition::APART;
            let heaviest = self.edges.iter().position(|edge| {
                let [a, b] = edge.1.map(|seat| partition.leader(seat.into()));
                partition = partition.joined(a, b);
                a == b
            });
            self.edges.remove(heaviest.expect("there is a cycle"));
        }
    }

    /// Contracts the lightest edge at a seat, which leaves that empty, and returns its key.
    fn vacate(&mut self, seat: u8) -> f32 {
        let Some(lightest) = self.edges.iter().position(|edge| edge.1.contains(&seat)) else {
            return 0.0;
        };
        let (key, [a, b]) = self.edges.remove(lightest);
        for end in self.edges.iter_mut().flat_map(|edge| &mut edge.1) {
            *end = if *end == seat { a ^ b ^ seat } else { *end };
        }
        key
    }
}

/// Up to eight multipliers, and what the undecided edges add under each.
#[derive(Debug)]
pub(super) struct Bundle {
    /// Scenario by scenario, with zeros to make at least [`LEADING`].
    pub(super) weights: Vec<Lanes>,
    /// The first of those, where they take no pointer to read.
    leading: [Lanes; LEADING],
    /// The weight of a minimum tree.
    pub(super) least: Lanes,
    /// For each step, what was paid for the vertices that come after it.
    paid: Vec<Lanes>,
    /// The trees on the frontier after each step, end to end and from the last step back. Each is
    /// by rising key, and filled up to one of the [`SIZES`] with loops.
    links: Vec<Link>,
    ranges: Vec<std::ops::Range<usize>>,
}

impl Bundle {
    pub(super) fn new(
        network: &Network,
        minor: &Minor,
        order: &Order,
        multipliers: &[Vec<f64>],
    ) -> Self {
        let q = network.scenario_count();
        let multiplier = |lane: usize| &multipliers[lane.min(multipliers.len() - 1)];
        let weights = |scenario| std::array::from_fn(|lane| multiplier(lane)[scenario] as f32);
        let steps = order.steps.len();
        let mut bundle = Self {
            weights: (0..q).map(weights).collect(),
            leading: Default::default(),
            least: [0.0; LANES],
            paid: vec![[0.0; LANES]; steps],
            links: Vec::new(),
            ranges: vec![0..0; steps],
        };
        bundle.weights.resize(q.max(LEADING), [0.0; LANES]);
        bundle.leading.copy_from_slice(&bundle.weights[..LEADING]);
        bundle.reduce(network, minor, order);
        bundle
    }

    /// `start` plus these totals under each multiplier.
    #[inline(always)]
    pub(super) fn weigh<P: Packed>(&self, layout: &Layout<P>, totals: &P, start: &Lanes) -> Lanes {
        let mut weights = weigh(&self.leading, &layout.leading_floats(totals), start);
        for at in LEADING..layout.scenario_count() {
            weights = weigh(
                &[self.weights[at]],
                &[layout.get(totals, at) as f32],
                &weights,
            );
        }
        weights
    }

    /// Goes through the steps backward, adds each edge, and takes out each vertex at its first.
    fn reduce(&mut self, network: &Network, minor: &Minor, order: &Order) {
        let mut trees: [FrontierTree; LANES] = Default::default();
        let mut paid = [0.0; LANES];
        let mut costs = Vec::new();
        for (at, step) in order.steps.iter().enumerate().rev() {
            costs.clear();
            let row = network.costs(minor.origins[step.edge]);
            costs.extend(row.iter().map(|&cost| cost as f32));
            let keys = weigh(&self.weights, &costs, &[0.0; LANES]);
            let seats = step.seats.map(|seat| seat as u8);
            // The later edges are connected, and hold each end that does not leave here.
            let closes_cycle = step.leaves == [false; 2];
            for (lane, tree) in trees.iter_mut().enumerate() {
                tree.add(keys[lane], seats, closes_cycle);
                for end in (0..2).filter(|&end| step.enters[end]) {
                    paid[lane] += tree.vacate(seats[end]);
                }
            }
            if at > 0 {
                self.paid[at - 1] = paid;
                self.ranges[at - 1] = self.push_links(&trees);
            }
        }
        self.least = paid;
    }

    fn push_links(&mut self, trees: &[FrontierTree; LANES]) -> std::ops::Range<usize> {
        let start = self.links.len();
        let size = SIZES.into_iter().find(|&size| size >= trees[0].edges.len());
        let end = start + size.expect("a tree has fewer edges than there are seats");
        self.links.resize(end, Link::default());
        for (lane, tree) in trees.iter().enumerate() {
            for (link, &(key, [a, b])) in self.links[start..].iter_mut().zip(&tree.edges) {
                link.keys[lane] = key;
                link.ends[lane] = a;
                link.ends[LANES + lane] = b;
            }
        }
        start..end
    }
}

/// The least that the edges after a step add to a forest with these components.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub(super) fn completion(bundle: &Bundle, step: usize, components: &Components) -> Lanes {
    let links = &bundle.links[bundle.ranges[step].clone()];
    let added = match links.len() {
        0 => [0.0; LANES],
        3 => kruskal::<3>(links, components),
        5 => kruskal::<5>(links, components),
        7 => kruskal::<7>(links, components),
        9 => kruskal::<9>(links, components),
        11 => kruskal::<11>(links, components),
        _ => kruskal::<{ SEATS - 1 }>(links, components),
    };
    sum(&bundle.paid[step], &added)
}

/// The keys of the links that join two components. Each end is named after its component.
#[inline(always)]
fn kruskal<const SIZE: usize>(links: &[Link], components: &Components) -> Lanes {
    let links = &links[..SIZE];
    let mut ends = [Ends::default(); SIZE];
    for (ends, link) in ends.iter_mut().zip(links) {
        *ends = link.ends;
    }
    for &[seat, change] in &components.followers[..components.count] {
        rename(&mut ends, &[seat; 2 * LANES], &[change; 2 * LANES]);
    }
    let mut added = [0.0; LANES];
    for (at, link) in links.iter().enumerate() {
        let mut first = Ends::default();
        let mut change = Ends::default();
        for end in 0..2 * LANES {
            first[end] = ends[at][end % LANES];
            change[end] = first[end] ^ ends[at][LANES + end % LANES];
        }
        rename(&mut ends[at + 1..], &first, &change);
        for lane in 0..LANES {
            let mask = if change[lane] == 0 { 0 } else { u32::MAX };
            added[lane] += f32::from_bits(link.keys[lane].to_bits() & mask);
        }
    }
    added
}

/// Flips the bits of `change` in the ends that have this name.
#[inline(always)]
fn rename(all: &mut [Ends], name: &Ends, change: &Ends) {
    for ends in all {
        let mut renamed = *ends;
        for end in 0..2 * LANES {
            renamed[end] ^= if ends[end] == name[end] {
                change[end]
            } else {
                0
            };
        }
        *ends = renamed;
    }
}

/// The components of a partition.
#[derive(Default)]
pub(super) struct Components {
    /// Each seat that another leads, and the bits in which it differs from that one.
    followers: [[u8; 2]; SEATS],
    count: usize,
}

impl Components {
    /// `frontier` has a bit for each seat that is taken.
    #[inline(always)]
    pub(super) fn of(partition: Partition, frontier: u16) -> Self {
        let mut components = Self::default();
        for seat in ones(frontier.into()) {
            let change = partition.leader(seat) ^ seat;
            components.followers[components.count % SEATS] = [seat as u8, change as u8];
            components.count += usize::from(change != 0);
        }
        components
    }
}
