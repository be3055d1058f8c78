//! A node's costs as floats of about unit size.
//!
//! Costs may differ by hundreds of orders of magnitude. So each scenario's least cost is taken off
//! in integers, and a descendant whose free edges have become far more alike takes a new frame.

use dashu_int::IBig;
use multiversion::multiversion;

use super::node::Node;
use super::numbers::{bits, halved, ratio};
use super::objective::worst_first;
use super::statement::Statement;

/// A frame is renewed when the free edges differ by no more than 2 to the minus this.
const SPARE_BITS: usize = 12;

pub(super) struct Frame {
    /// Edge by edge, from 0 to 1.
    costs: Vec<f64>,
    scenario_count: usize,
    /// A float of 1 stands for 2 to the power of this.
    pub(super) shift: usize,
    /// Added to the value of some totals, it gives how far they are above the most that a tree
    /// below the cutoff is worth.
    pub(super) offset: f64,
}

impl Frame {
    /// The frame, and the totals that all the node's trees start from in it.
    pub(super) fn new(statement: &Statement<'_>, node: &Node, cutoff: &IBig) -> (Self, Vec<f64>) {
        let q = statement.scenario_count;
        let objective = &statement.objective;
        let counts = |scenario: usize| !objective.lengths()[scenario].is_zero();
        let mut least = Vec::from_iter((0..q).map(|at| statement.cost(node.id(0), at)));
        let mut most = least.clone();
        for id in node.ids() {
            for scenario in 0..q {
                let cost = statement.cost(id, scenario);
                if cost < least[scenario] {
                    least[scenario] = cost;
                } else if cost > most[scenario] {
                    most[scenario] = cost;
                }
            }
        }
        let ranges = (0..q)
            .filter(|&at| counts(at))
            .map(|at| &most[at] - &least[at]);
        let shift = bits(&ranges.max().expect("some scenario is possible"));
        let mut costs = Vec::with_capacity(node.edge_count() * q);
        for id in node.ids() {
            costs.extend((0..q).map(|at| match counts(at) {
                true => halved(&(statement.cost(id, at) - &least[at]), shift),
                false => 0.0,
            }));
        }

        let size = node.tree_size();
        let starts = node.totals.iter().zip(least);
        let starts = Vec::from_iter(starts.map(|(total, least)| total + least * size));
        let mut order = worst_first(&starts);
        order.retain(|&scenario| counts(scenario as usize));
        // No tree bridges a gap of more than its size, so narrowing such a gap changes no order,
        // and moves every tree's value by the same amount.
        let mut base = vec![0.0; q];
        for pair in order.windows(2) {
            let [above, below] = [pair[0], pair[1]].map(|scenario| scenario as usize);
            let gap = halved(&(&starts[above] - &starts[below]), shift);
            base[below] = base[above] - gap.min(2.0 * size as f64);
        }
        let mut excess = IBig::ONE - cutoff;
        objective.weights_along(&order, |at, weight| excess += weight * &starts[at]);
        let mut offset = ratio(&excess, &(&objective.total << shift)).clamp(-1e9, 1e9);
        objective.rough_weights_along(&order, |at, weight| offset -= weight * base[at]);
        let frame = Self {
            costs,
            scenario_count: q,
            shift,
            offset,
        };
        (frame, base)
    }

    #[inline]
    pub(super) fn costs(&self, edge: u32) -> &[f64] {
        &self.costs[edge as usize * self.scenario_count..][..self.scenario_count]
    }

    /// Whether a new frame would tell these edges apart much better.
    pub(super) fn is_coarse_for(&self, edges: &[u32]) -> bool {
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 0.5_f64.powi(SPARE_BITS as i32);
        let first = self.costs(edges[0]);
        let is_like_first = |&edge: &u32| self.costs(edge).iter().zip(first).all(is_near);
        self.shift > SPARE_BITS && edges.iter().all(is_like_first)
    }
}

/// Σ aᵢ bᵢ
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn product(a: &[f64], b: &[f64]) -> f64 {
    let (blocks_a, rest_a) = a.as_chunks::<16>();
    let (blocks_b, rest_b) = b.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for (a, b) in blocks_a.iter().zip(blocks_b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let rest = rest_a.iter().zip(rest_b).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}

#[inline]
pub(super) fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}
