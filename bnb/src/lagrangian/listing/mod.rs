//! Closes a node by going through all the trees within its gap, met in the middle.
//!
//! Split the edges outside the minimum tree T₀ into halves A and B. By Greene's multiple exchange theorem, any tree T
//! has a tree T_A in T₀ ∪ A and a tree T_B in T₀ ∪ B whose swaps together turn T₀ into T. Neither is lighter than T₀,
//! so both are within the gap if T is, and one is within half of it. So each half's trees within half the gap are
//! stored, and the other half's trees within the whole gap are streamed past them. That visits about N^0.7 trees
//! where the node has N, and needs no blocks: a pair that is no tree is told by a check at the end.

mod filter;
mod half;
mod join;
mod mask;
mod walk;

use filter::Filter;
use half::Half;
use join::{Join, Judge};
use mask::Mask;
use multiversion::multiversion;
use walk::{Candidate, Swap, Walk};

use super::graph::Graph;
use super::piece::Piece;
use super::rooted::Rooted;
use crate::Node;

/// A node to be closed: its graph, last probed at `lambda`, and how much heavier than that tree a useful one can be.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub(super) graph: &'a Graph,
    pub(super) piece: &'a Piece,
    pub(super) lambda: &'a [f64],
    /// The totals of the LP's mix of trees.
    pub(super) centre: &'a [f64],
    pub(super) gap: f64,
    /// The most trees that a half may store.
    pub(super) capacity: usize,
}

/// The buffers for trees of up to 64 × W edges.
#[derive(Clone, Debug, Default)]
struct Cycles<const W: usize> {
    /// The tree's edges from each vertex to the root.
    to_root: Vec<Mask<W>>,
    all: Vec<Candidate<W>>,
    halves: [Vec<Candidate<W>>; 2],
    stack: Vec<Candidate<W>>,
}

#[derive(Clone, Debug, Default)]
struct Common {
    /// The capacity is divided by one more than this.
    shrinkage: f64,
    rooted: Rooted,
    tree_keys: Vec<f64>,
    /// For each tree edge, how much its swaps multiply the number of trees, and then the half that gets them.
    loads: Vec<(f64, usize)>,
    sides: Vec<usize>,
    swaps: Vec<Swap>,
    halves: [Half; 2],
    filter: Filter,
    buffers: join::Buffers,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Listing {
    common: Common,
    cycles: (Cycles<1>, Cycles<2>, Cycles<4>, Cycles<8>),
}

impl Listing {
    /// Offers every useful tree of the node, unless there are too many, and tells whether it did.
    pub(super) fn close(&mut self, node: &mut Node<'_>, request: Request<'_>) -> bool {
        match request.graph.tree().len().div_ceil(64) {
            _ if request.capacity == 0 => false,
            1 => self.common.close(node, request, &mut self.cycles.0),
            2 => self.common.close(node, request, &mut self.cycles.1),
            3..=4 => self.common.close(node, request, &mut self.cycles.2),
            5..=8 => self.common.close(node, request, &mut self.cycles.3),
            _ => false,
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn index(half: &mut Half, filter: &Filter, budget: f64) {
    half.index(filter, budget);
}

impl Common {
    fn close<const W: usize>(&mut self, node: &mut Node<'_>, request: Request<'_>, cycles: &mut Cycles<W>) -> bool {
        let Request { graph, piece, .. } = request;
        let capacity = (request.capacity as f64 / (1.0 + self.shrinkage)).ceil() as usize;
        // The factor covers the rounding of a sum of swaps, each of which is exact to one part in 2^53.
        let gap = request.gap.min(f64::MAX / 4.0) * (1.0 + 1e-12);
        self.find_cycles(graph, gap, cycles);
        if cycles.all.is_empty() {
            return true;
        }
        self.split(gap, cycles);
        let mut walk = Walk { stack: &mut cycles.stack, tree_keys: &self.tree_keys, budget: gap / 2.0 };
        for (half, candidates) in self.halves.iter_mut().zip(&cycles.halves) {
            half.start(capacity);
            let fits = walk.run(candidates, &0, half);
            node.pass.add_work(10 * half.len() as u64);
            if !fits {
                return false;
            }
        }
        let stored = self.halves[0].len() + self.halves[1].len();
        let samples = (stored / 8 + 4 * request.lambda.len()).min(128);
        self.filter.aim(graph, piece, request.lambda, request.centre, &self.swaps, samples);
        self.halves.iter_mut().for_each(|half| index(half, &self.filter, gap / 2.0));
        let (filter, buffers, scale) = (&self.filter, &mut self.buffers, graph.scale(node, piece));
        let (limits, most_work) = (filter.limits(scale, node.threshold()), (30000 * capacity as u64).max(1 << 20));
        let work = 40 * stored as u64;
        let mut judge =
            Judge { node, graph, filter, buffers, scale, limits, work, judging: 0, next_poll: 1 << 19, most_work };
        walk.budget = gap;
        let is_closed = [(0, -1.0), (1, gap / 2.0)].into_iter().all(|(side, above)| {
            let mut join = Join { judge: &mut judge, stored: &self.halves[1 - side], above, budget: gap };
            let start = join.start();
            walk.run(&cycles.halves[side], &start, &mut join)
        });
        judge.node.pass.add_work(judge.work + judge.judging);
        // False pairs grow as the square of the size, so where the filter is loose smaller listings are better.
        if judge.judging as f64 > 0.5_f64 * (judge.work + 100_000) as f64 {
            self.shrinkage = (self.shrinkage * 1.2 + 0.2).min(30.0);
        } else if 2 * stored > capacity {
            self.shrinkage *= 0.93;
        }
        is_closed
    }

    /// Lists the outside edges within the gap, by rising reduced cost.
    fn find_cycles<const W: usize>(&mut self, graph: &Graph, gap: f64, cycles: &mut Cycles<W>) {
        let (minor, tree, rooted) = (&graph.minor, graph.tree(), &mut self.rooted);
        rooted.hang(minor, tree);
        self.tree_keys.clear();
        self.tree_keys.extend(tree.iter().map(|&edge| graph.keys[edge as usize]));
        cycles.to_root.clear();
        cycles.to_root.resize(minor.n, Mask::EMPTY);
        for vertex in rooted.upward.iter().rev().map(|&vertex| vertex as usize) {
            cycles.to_root[vertex] =
                cycles.to_root[rooted.parent[vertex] as usize].flipped(rooted.place[vertex] as usize);
        }
        cycles.all.clear();
        self.swaps.clear();
        for ((&[u, v], &key), edge) in minor.ends.iter().zip(&graph.keys).zip(0..) {
            let cycle = cycles.to_root[u as usize].xor(cycles.to_root[v as usize]);
            let top = cycle.top().expect("a minor has no loops");
            let floor = key - self.tree_keys[top];
            if tree[top] != edge && floor <= gap {
                cycles.all.push(Candidate { cycle, key, floor, edge });
                self.swaps.push(Swap { edge, place: top as u32 });
            }
        }
        cycles.all.sort_unstable_by(|a, b| a.floor.total_cmp(&b.floor));
    }

    /// Deals the candidates into halves with about as many trees each. Those that would take out the same tree edge
    /// stay together, as they then exclude each other and make fewer trees and fewer false pairs.
    fn split<const W: usize>(&mut self, gap: f64, cycles: &mut Cycles<W>) {
        let sharpness = 8.0 / gap.max(f64::MIN_POSITIVE * 100.0);
        self.loads.clear();
        self.loads.extend((0..self.tree_keys.len()).map(|place| (0.0, place)));
        let top = |candidate: &Candidate<W>| candidate.cycle.top().expect("a cycle has a tree edge");
        for candidate in &cycles.all {
            let mut rest = candidate.cycle;
            while let Some(place) = rest.top().filter(|&place| candidate.key - self.tree_keys[place] <= gap / 2.0) {
                self.loads[top(candidate)].0 += (sharpness * (self.tree_keys[place] - candidate.key)).exp();
                rest = rest.flipped(place);
            }
        }
        self.loads.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        self.sides.resize(self.loads.len(), 0);
        let mut totals = [0.0, 0.0];
        for &(load, place) in &self.loads {
            self.sides[place] = usize::from(totals[1] < totals[0]);
            totals[self.sides[place]] += (load + 1e-3).ln_1p();
        }
        cycles.halves.iter_mut().for_each(Vec::clear);
        cycles.all.iter().for_each(|candidate| cycles.halves[self.sides[top(candidate)]].push(*candidate));
    }
}
