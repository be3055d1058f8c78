//! Minimum spanning trees under keys that change a little from one call to the next.
//!
//! This stands beside the Kruskal of `owatree_core` because a search calls it thousands of times on
//! one small graph: it allocates nothing, and repairs the last order instead of sorting afresh.

use typed_index_collections::{TiSlice, TiVec};

use super::{DisjointSets, Minor, MinorEdge, Slot};

/// Insertion is faster than a fresh sort up to about this many moves an edge.
const MOVES_PER_EDGE: isize = 12;

/// The edges of a spanning tree of a minor.
pub type Tree = TiSlice<Slot, MinorEdge>;

/// A minor with a key for each edge, and a spanning tree that is minimum under them.
#[derive(Clone, Copy, Debug)]
pub struct MinimumTree<'a> {
    pub minor: &'a Minor,
    pub keys: &'a TiSlice<MinorEdge, f64>,
    /// By rising key.
    pub tree: &'a Tree,
}

/// An integer that orders as the float does.
#[inline]
pub(super) fn ordinal(key: f64) -> i64 {
    let bits = key.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[derive(Clone, Debug, Default)]
pub struct Kruskal {
    /// All edges in their last order, or in a dense graph the batch that is being sorted.
    order: Vec<(i64, MinorEdge)>,
    is_sorted: bool,
    waiting: Vec<MinorEdge>,
    numbers: Vec<u32>,
    sets: DisjointSets,
    tree: TiVec<Slot, MinorEdge>,
}

/// Sorts by insertion, and gives up when that is slower than sorting afresh.
fn insertion_sort(order: &mut [(i64, MinorEdge)]) -> bool {
    let mut allowance = 64_isize;
    for at in 1..order.len() {
        let item = order[at];
        let mut hole = at;
        while hole > 0 && order[hole - 1].0 > item.0 {
            order[hole] = order[hole - 1];
            hole -= 1;
        }
        order[hole] = item;
        allowance += MOVES_PER_EDGE - (at - hole) as isize;
        if allowance < 0 {
            return false;
        }
    }
    true
}

impl Kruskal {
    /// Forgets the last order, for another graph.
    pub fn reset(&mut self) {
        self.is_sorted = false;
    }

    /// The tree of the last run, by rising key.
    #[inline]
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Finds a minimum spanning tree of a connected minor.
    pub fn run(&mut self, minor: &Minor, keys: &TiSlice<MinorEdge, f64>) {
        self.tree.clear();
        self.sets.reset(minor.vertex_count);
        if minor.edge_count() > 6 * minor.vertex_count + 32 {
            return self.run_dense(minor, keys);
        }
        if self.is_sorted {
            for (key, edge) in &mut self.order {
                *key = ordinal(keys[*edge]);
            }
        } else {
            self.order.clear();
            self.order
                .extend(minor.edges().map(|edge| (ordinal(keys[edge]), edge)));
        }
        if !(self.is_sorted && insertion_sort(&mut self.order)) {
            self.order.sort_unstable_by_key(|item| item.0);
        }
        self.is_sorted = true;
        self.grow(minor);
    }

    /// Adds to the forest each edge of `order` that closes no cycle.
    fn grow(&mut self, minor: &Minor) {
        let tree = &mut self.tree.raw;
        let mut size = tree.len();
        tree.resize(minor.vertex_count, MinorEdge::default());
        for &(_, edge) in &self.order {
            tree[size] = edge;
            size += usize::from(self.sets.join(minor.ends[edge]));
            if size + 1 == minor.vertex_count {
                break;
            }
        }
        tree.truncate(size);
    }

    /// Sorts the lightest few edges a vertex, and drops unsorted the others whose ends they join.
    fn run_dense(&mut self, minor: &Minor, keys: &TiSlice<MinorEdge, f64>) {
        let item = |&edge: &MinorEdge| (ordinal(keys[edge]), edge);
        let mut wanted = 2 * minor.vertex_count;
        self.waiting.clear();
        self.waiting.extend(minor.edges());
        while self.tree.len() + 1 < minor.vertex_count {
            // A sample gives a key below which there are about as many edges as are wanted.
            let stride = (wanted / 16) | 1;
            self.order.clear();
            self.order
                .extend(self.waiting.iter().step_by(stride).map(item));
            let rank = (wanted / stride).min(self.order.len() - 1);
            let limit = if wanted < self.waiting.len() {
                self.order.select_nth_unstable(rank).1.0
            } else {
                i64::MAX
            };
            self.order.clear();
            self.order
                .extend(self.waiting.iter().map(item).filter(|item| item.0 <= limit));
            self.order.sort_unstable_by_key(|item| item.0);
            self.grow(minor);
            self.sets.number(&mut self.numbers);
            self.waiting.retain(|&edge| {
                let [u, v] = minor.ends[edge];
                self.numbers[u as usize] != self.numbers[v as usize]
            });
            wanted *= 2;
        }
    }
}
