//! What one multiplier proves about every reversal.
//!
//! Under non-increasing weights no tree is worth less than a constant plus the sum of its keys. A
//! budget's factor keeps that true of the trees that fit, as their excess is not positive.
//!
//! Let M be the minimum tree. By Brualdi's exchange theorem, the edges that another tree adds to M
//! can be paired with those that it drops, so that each pair alone is a swap of M. The tree's keys
//! exceed M's by the sum over the pairs, and a pair costs at least the reduced cost of either edge.
//!
//! So a tree that differs from M on two edges pays both reduced costs, unless the two are a pair,
//! in which case it pays the difference of their keys. If the less of those is more than a cap
//! leaves room for, the trees that reverse the one edge under that cap agree with M on the other.

use owatree_core::EdgeId;
use owatree_core::internal::Floats;
use typed_index_collections::TiVec;

use super::choices::Choices;
use super::multiplier::Multiplier;
use crate::graph::{Kruskal, MinimumTree, MinorEdge, ReducedCosts, RootedTree, Slot};

/// Sums of numbers up to this size cannot overflow.
const LARGEST: f64 = 1e280;
/// More than a key can lose where its terms are too small for floats.
const UNDERFLOW: f64 = 1e-300;
/// Covers the few roundings of a sum or a difference.
const SLIP: f64 = 4.0 * f64::EPSILON;

/// The trees that hold an edge, or those that lack it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reversal {
    pub(super) edge: MinorEdge,
    pub(super) is_held: bool,
}

/// Some trees of a reversal. Neither list has its edge, and both are in rising order.
pub(super) struct Part {
    pub(super) required: Vec<EdgeId>,
    pub(super) free: Vec<EdgeId>,
}

#[derive(Default)]
pub(super) struct Screen {
    /// Each is lowered by more than rounding can have raised it.
    pub(super) keys: TiVec<MinorEdge, f64>,
    /// What every tree has besides the keys of its choices.
    pub(super) constant: f64,
    /// The constant plus the keys of the minimum tree, if that is a bound.
    floor: Option<f64>,
    /// The minimum tree, in rising order of its edges.
    tree: TiVec<Slot, MinorEdge>,
    rooted: RootedTree,
    /// For each vertex, the places of its subtree in a depth-first order. Its own is the first.
    subtrees: Vec<std::ops::Range<u32>>,
    reduced: ReducedCosts,
    /// All edges, by rising reduced cost.
    nearest: Vec<MinorEdge>,
}

/// A float that is not above the exact sum. Neumaier's compensation keeps the error from growing
/// with the number of terms.
fn sum_at_most(terms: impl Iterator<Item = f64>) -> f64 {
    let mut sum = 0.0_f64;
    let mut lost = 0.0;
    let mut size = 0.0;
    for term in terms {
        let next = sum + term;
        lost += if sum.abs() >= term.abs() {
            (sum - next) + term
        } else {
            (term - next) + sum
        };
        sum = next;
        size += term.abs();
    }
    sum + lost - SLIP * size
}

fn subtrees(rooted: &RootedTree, vertex_count: usize) -> Vec<std::ops::Range<u32>> {
    let downward: Vec<u32> = rooted.downward().collect();
    let parent = |vertex: u32| rooted.step_up(vertex).0 as usize;
    let mut sizes = vec![1; vertex_count];
    for &vertex in downward.iter().rev() {
        sizes[parent(vertex)] += sizes[vertex as usize];
    }
    // Each range grows as the vertex's children take their places.
    let mut places = vec![0..1; vertex_count];
    for &vertex in &downward {
        let first = places[parent(vertex)].end;
        places[parent(vertex)].end += sizes[vertex as usize];
        places[vertex as usize] = first..first + 1;
    }
    places
}

impl Screen {
    pub(super) fn new(choices: &Choices, floats: &Floats<'_>, multiplier: &Multiplier) -> Self {
        let mut screen = Self::default();
        if choices.tree.is_empty() {
            return screen;
        }
        let factors = &multiplier.factors;
        // Each rounding moves a key by at most half an epsilon of the edge's size. There is one for
        // each factor, and a few for the costs themselves.
        let margin = (factors.len() + multiplier.roundings + 8) as f64 * f64::EPSILON;
        let mut is_bound = floats.is_convex();
        let mut lowered = |product: f64, size: f64| {
            is_bound &= size <= LARGEST;
            let key = product - margin * size - UNDERFLOW;
            if size <= LARGEST { key } else { LARGEST }
        };
        let origin = floats.origin();
        let product = factors.iter().zip(&origin).map(|(a, b)| a * b).sum();
        let (optima, limits) = origin.split_at(floats.scenario_count());
        let largest = optima.iter().fold(0.0, |most, entry| entry.abs().max(most));
        let charges = limits.iter().zip(&factors[optima.len()..]);
        let charged: f64 = charges.map(|(limit, factor)| limit.abs() * factor).sum();
        let offset = lowered(product, largest + charged);
        let mut key =
            |&id: &EdgeId| lowered(floats.weighted_sum(id, factors), floats.size(id, factors));
        screen.constant = sum_at_most(choices.required.iter().map(&mut key).chain([offset]));
        screen.keys = choices.ids.iter().map(key).collect();

        let minor = &choices.minor;
        let mut kruskal = Kruskal::default();
        kruskal.run(minor, &screen.keys);
        let minimum = MinimumTree {
            minor,
            keys: &screen.keys,
            tree: kruskal.tree(),
        };
        screen.reduced.price_outside(minimum, f64::INFINITY);
        screen.reduced.price_inside(minimum, f64::INFINITY);
        screen.tree = kruskal.tree().to_vec();
        screen.tree.sort_unstable();
        let keys = screen.tree.iter().map(|&edge| screen.keys[edge]);
        screen.floor = is_bound.then(|| sum_at_most(keys.chain([screen.constant])));
        screen.rooted.hang(minor, &screen.tree);
        screen.subtrees = subtrees(&screen.rooted, minor.vertex_count);
        screen.nearest = rising(minor.edges().map(|edge| (screen.reduced.costs[edge], edge)));
        screen
    }

    /// All edges, those first that a tree loses least by holding.
    pub(super) fn nearest(&self) -> impl Iterator<Item = MinorEdge> {
        let outside = self
            .nearest
            .iter()
            .filter(|&&edge| !self.reduced.in_tree[edge]);
        self.tree.iter().chain(outside).copied()
    }

    pub(super) fn is_bridge(&self, edge: MinorEdge) -> bool {
        self.reduced.costs[edge] == f64::INFINITY
    }

    /// Whether the trees of a reversal differ from the minimum tree on its edge.
    fn differs(&self, reversal: Reversal) -> bool {
        self.reduced.in_tree[reversal.edge] != reversal.is_held
    }

    /// The least by which the keys of a reversal's trees exceed those of the minimum tree.
    fn excess(&self, reversal: Reversal) -> f64 {
        if self.differs(reversal) {
            self.reduced.costs[reversal.edge]
        } else {
            0.0
        }
    }

    /// No tree of the reversal is worth less.
    pub(super) fn bound(&self, reversal: Reversal) -> Option<f64> {
        let floor = self.floor?;
        let excess = self.excess(reversal);
        Some(floor + excess - SLIP * (floor.abs() + excess))
    }

    /// A tree whose keys exceed those of the minimum tree by more than this is worth more than
    /// `cap`. It leaves the reversal a tree.
    fn room(&self, reversal: Reversal, cap: f64) -> Option<f64> {
        let floor = self.floor.filter(|_| cap.is_finite())?;
        let room = cap - floor + SLIP * (cap.abs() + floor.abs());
        Some(room.max(self.excess(reversal)))
    }

    /// The edges whose reduced cost fits `room` beside `spent`.
    fn within(&self, spent: f64, room: f64) -> &[MinorEdge] {
        let fits = |&edge: &MinorEdge| spent + self.reduced.costs[edge] <= room;
        &self.nearest[..self.nearest.partition_point(fits)]
    }

    /// About how many edges are free in the [`part`](Self::part) below `cap`.
    pub(super) fn free_count(&self, reversal: Reversal, cap: f64) -> usize {
        match self.room(reversal, cap) {
            Some(room) => self.within(self.excess(reversal), room).len(),
            None => self.nearest.len(),
        }
    }

    /// A cap that the best tree of a reversal is likely under, as it tends to lie about as far
    /// above its bound as the `optimum` does above the floor. It frees at least `edges`.
    pub(super) fn low_cap(&self, reversal: Reversal, optimum: f64, edges: usize) -> Option<f64> {
        let floor = self.floor?;
        let reach = self.reduced.costs[*self.nearest.get(edges)?];
        Some(floor + self.excess(reversal) + reach.max(2.5 * (optimum - floor)))
    }

    /// The edges that can pair with that of a reversal within `room`.
    fn partners(&self, choices: &Choices, reversal: Reversal, room: f64) -> Vec<MinorEdge> {
        let own = self.keys[reversal.edge];
        let ends = choices.minor.ends[reversal.edge];
        if reversal.is_held {
            let cycle = self.rooted.path(ends).map(|slot| self.tree[slot]);
            return cycle
                .filter(|&edge| own - self.keys[edge] <= room)
                .collect();
        }
        let side = &self.subtrees[self.rooted.lower_first(ends)[0] as usize];
        let is_partner = |&edge: &MinorEdge| {
            let is_on_side = |vertex: u32| side.contains(&self.subtrees[vertex as usize].start);
            let [u, v] = choices.minor.ends[edge].map(is_on_side);
            u != v && self.keys[edge] - own <= room
        };
        let near = self.within(0.0, room).iter().copied();
        near.filter(is_partner).collect()
    }

    /// A part of a reversal that has all its trees worth up to `cap`, and at least one tree. There
    /// is none where the keys prove nothing.
    pub(super) fn part(&self, choices: &Choices, reversal: Reversal, cap: f64) -> Option<Part> {
        let room = self.room(reversal, cap)?;
        let mut free = self.within(self.excess(reversal), room).to_vec();
        if self.differs(reversal) {
            free.extend(self.partners(choices, reversal, room));
        }
        free.sort_unstable();
        free.dedup();
        let is_other = |&&edge: &&MinorEdge| edge != reversal.edge;
        let id = |&edge: &MinorEdge| choices.ids[edge];
        let mut freed = free.iter().peekable();
        let is_fixed = |&edge: &&MinorEdge| {
            while freed.next_if(|&other| other < edge).is_some() {}
            freed.peek() != Some(&edge)
        };
        let fixed = self.tree.iter().filter(is_other).filter(is_fixed);
        Some(Part {
            required: fixed.map(id).collect(),
            free: free.iter().filter(is_other).map(id).collect(),
        })
    }
}

/// The edges by rising key. Ties go to the earlier edge.
pub(super) fn rising(keyed: impl Iterator<Item = (f64, MinorEdge)>) -> Vec<MinorEdge> {
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|(_, edge)| edge).collect()
}
