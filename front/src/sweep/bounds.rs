//! What the undecided edges must add to a forest, under eight multipliers at once.
//!
//! A vertex can be taken out of a graph as in the star-mesh transform: pay its lightest key, and
//! join each two of its neighbours by the heavier of their keys to it. Below any key, the others
//! are then connected just as before, so the minimum tree loses just what was paid, whatever is
//! later contracted among them. That needs no branch, so it runs on vectors. Taking out all but the
//! frontier leaves a small graph for each step.

use owatree_bnb::graph::Minor;

use super::order::{Order, SEATS};
use super::partition::Partition;
use crate::network::Network;
use crate::points::LEADING;

pub(crate) const LANES: usize = 8;

/// One number for each multiplier of a bundle.
pub(super) type Lanes = [f32; LANES];

pub(super) type Matrix = [[Lanes; SEATS]; SEATS];

pub(super) const UNREACHED: Lanes = [f32::INFINITY; LANES];

#[inline(always)]
fn lanewise(a: &Lanes, b: &Lanes, operation: impl Fn(f32, f32) -> f32) -> Lanes {
    let mut result = *a;
    for lane in 0..LANES {
        result[lane] = operation(a[lane], b[lane]);
    }
    result
}

/// Floats that are not negative order as their bits do. Compared as floats, they were stored under
/// a mask, which made a sweep twice as slow.
#[inline(always)]
fn least(a: &Lanes, b: &Lanes) -> Lanes {
    lanewise(a, b, |a, b| f32::from_bits(a.to_bits().min(b.to_bits())))
}

#[inline(always)]
pub(super) fn greatest(a: &Lanes, b: &Lanes) -> Lanes {
    lanewise(a, b, |a, b| f32::from_bits(a.to_bits().max(b.to_bits())))
}

#[inline(always)]
fn sum(a: &Lanes, b: &Lanes) -> Lanes {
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

/// Up to eight multipliers, and what the undecided edges add under each.
#[derive(Debug)]
pub(super) struct Bundle {
    /// Scenario by scenario, with zeros to make at least [`LEADING`].
    pub(super) weights: Vec<Lanes>,
    /// The weight of a minimum tree.
    pub(super) least: Lanes,
    /// For each step, what was paid for the vertices that come after it.
    paid: Vec<Lanes>,
    /// The key of each of the `links`.
    keys: Vec<Lanes>,
    /// The graphs on the frontier after each step, end to end and from the last step back.
    links: Vec<[u8; 2]>,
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
            least: [0.0; LANES],
            paid: vec![[0.0; LANES]; steps],
            keys: Vec::new(),
            links: Vec::new(),
            ranges: vec![0..0; steps],
        };
        bundle.weights.resize(q.max(LEADING), [0.0; LANES]);
        bundle.reduce(network, minor, order);
        bundle
    }

    /// Goes through the steps backward, adds each edge, and takes out each vertex at its first.
    fn reduce(&mut self, network: &Network, minor: &Minor, order: &Order) {
        let mut matrix: Matrix = [[UNREACHED; SEATS]; SEATS];
        let mut neighbours = [0_u32; SEATS];
        let mut paid = [0.0; LANES];
        let mut costs = Vec::new();
        let seats = |set: u32| (0..order.width).filter(move |seat| set >> seat & 1 == 1);
        for (at, step) in order.steps.iter().enumerate().rev() {
            costs.clear();
            let row = network.costs(minor.origins[step.edge]);
            costs.extend(row.iter().map(|&cost| cost as f32));
            let [u, v] = step.seats;
            matrix[u][v] = least(&matrix[u][v], &weigh(&self.weights, &costs, &[0.0; LANES]));
            if at == 0 {
                self.least = sum(&paid, &matrix[u][v]);
                break;
            }
            matrix[v][u] = matrix[u][v];
            neighbours[u] |= 1 << v;
            neighbours[v] |= 1 << u;
            for (seat, _) in (step.seats.into_iter().zip(step.enters)).filter(|end| end.1) {
                let around = std::mem::take(&mut neighbours[seat]);
                debug_assert_ne!(around, 0, "the undecided edges are connected");
                let star = std::mem::replace(&mut matrix[seat], [UNREACHED; SEATS]);
                let mut lightest = UNREACHED;
                for a in seats(around) {
                    lightest = least(&lightest, &star[a]);
                    matrix[a][seat] = UNREACHED;
                    neighbours[a] = (neighbours[a] | around) & !(1 << a | 1 << seat);
                    for b in seats(around) {
                        matrix[a][b] = least(&matrix[a][b], &greatest(&star[a], &star[b]));
                    }
                }
                paid = sum(&paid, &lightest);
            }
            let start = self.links.len();
            for a in 0..order.width {
                for b in seats(neighbours[a] & ((1 << a) - 1)) {
                    self.links.push([a as u8, b as u8]);
                    self.keys.push(matrix[a][b]);
                }
            }
            self.paid[at - 1] = paid;
            self.ranges[at - 1] = start..self.links.len();
        }
    }

    /// The least that the edges after a step add to a forest with these components.
    #[inline(always)]
    pub(super) fn completion(
        &self,
        step: usize,
        components: &Components,
        matrix: &mut Matrix,
    ) -> Lanes {
        let count = components.count;
        for (at, row) in matrix[..count].iter_mut().enumerate() {
            row[..at].fill(UNREACHED);
        }
        let range = self.ranges[step].clone();
        for (seats, key) in self.links[range.clone()].iter().zip(&self.keys[range]) {
            let [a, b] = seats.map(|seat| components.numbers[usize::from(seat) % SEATS]);
            let cell = &mut matrix[usize::from(a.max(b)) % SEATS][usize::from(a.min(b)) % SEATS];
            *cell = least(cell, key);
        }
        let mut paid = self.paid[step];
        for last in (1..count).rev() {
            let (rows, rest) = matrix.split_at_mut(last);
            let star = &rest[0];
            let mut lightest = UNREACHED;
            for (a, row) in rows.iter_mut().enumerate() {
                lightest = least(&lightest, &star[a]);
                for (cell, other) in row[..a].iter_mut().zip(star) {
                    *cell = least(cell, &greatest(&star[a], other));
                }
            }
            paid = sum(&paid, &lightest);
        }
        paid
    }
}

/// The components of a partition, numbered from 0.
pub(super) struct Components {
    numbers: [u8; SEATS],
    count: usize,
}

impl Components {
    /// `frontier` has the seats that are taken, in rising order.
    #[inline(always)]
    pub(super) fn of(partition: Partition, frontier: &[usize]) -> Self {
        let mut numbers = [0; SEATS];
        let mut count = 0;
        for &seat in frontier {
            let leader = partition.leader(seat);
            numbers[seat] = count as u8;
            numbers[seat] = numbers[leader];
            count += usize::from(leader == seat);
        }
        Self { numbers, count }
    }
}
