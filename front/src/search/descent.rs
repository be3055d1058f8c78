//! Looks for a tree near a mix of minimum trees, by swapping one or two edges at a time.
//!
//! Minimum trees lie too far apart to make a fine cover, and this fills the space between them. It
//! proves nothing.

use owatree_bnb::graph::{DisjointSets, Minor, MinorEdge, RootedTree, Slot};
use typed_index_collections::TiVec;

use super::Search;
use super::node::Node;
use super::planes::{Plane, Prober};
use crate::points::Packed;

/// The most swaps that are paired.
const PAIRED: usize = 48;
const MOST_MOVES: usize = 12;

/// An edge that enters the tree, the slot that it takes, and what that adds to the tree's keys.
type Swap = (MinorEdge, Slot, f64);

impl<P: Packed> Search<'_, P> {
    /// Offers a tree that exceeds the mix by as little as it can find.
    pub(super) fn descend(&self, node: &mut Node<P>, mix: &[(Plane, f64)], prober: &mut Prober) {
        let Some((start, _)) = mix.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return;
        };
        let minor = &node.minor;
        let q = self.scales.len();
        let mixed = |at: usize| {
            mix.iter()
                .map(|(p, share)| share * p.totals[at] as f64)
                .sum()
        };
        let target: Vec<f64> = (0..q).map(mixed).collect();
        let unit = |at: usize| 1.0 / self.reach.around(at, target[at]);
        let units: Vec<f64> = (0..q).map(unit).collect();
        let latest = &mix[mix.len() - 1].0;
        let mut edges = prober.cheapest_edges(self.network, minor, latest, self.tuning.swap_edges);
        edges.extend(&latest.tree);
        let mut tree = start.tree.clone();
        let mut totals = Vec::new();
        let mut rooted = RootedTree::default();
        for moves in 0.. {
            totals = self.network.totals(minor, &tree.raw);
            let excess = |at: usize| ((totals[at] as f64 - target[at]) * units[at]) as f32;
            let excess: Vec<f32> = (0..q).map(excess).collect();
            if moves == MOST_MOVES || penalty(&excess) < 0.02 {
                break;
            }
            rooted.hang(minor, &tree);
            let mut swaps = Vec::new();
            for &edge in &edges {
                let slots = rooted
                    .path(minor.ends[edge])
                    .filter(|&slot| tree[slot] != edge);
                let swap = |slot| (edge, slot, prober.keys[edge] - prober.keys[tree[slot]]);
                swaps.extend(slots.map(swap));
            }
            if swaps.len() > PAIRED {
                swaps.select_nth_unstable_by(PAIRED, |a: &Swap, b| a.2.total_cmp(&b.2));
                swaps.truncate(PAIRED);
            }
            let cost = |edge, at: usize| self.network.costs(minor.origins[edge])[at];
            let change = |at: usize| {
                let mut changes = [0.0; PAIRED];
                for (change, &(edge, slot, _)) in changes.iter_mut().zip(&swaps) {
                    *change = ((cost(edge, at) - cost(tree[slot], at)) as f64 * units[at]) as f32;
                }
                changes
            };
            let changes: Vec<_> = (0..q).map(change).collect();
            match best_move(minor, &tree, &swaps, &excess, &changes) {
                Some(better) => tree = better,
                None => break,
            }
        }
        node.work += 8 * PAIRED;
        self.offer_near(node, self.layout.pack(totals), tree);
    }
}

fn penalty(excess: &[f32]) -> f32 {
    excess.iter().map(|excess| excess.max(0.0).powi(2)).sum()
}

/// The best tree within two swaps, if it is better than this one. `changes` has what each swap adds
/// to the excess, scenario by scenario.
fn best_move(
    minor: &Minor,
    tree: &TiVec<Slot, MinorEdge>,
    swaps: &[Swap],
    excess: &[f32],
    changes: &[[f32; PAIRED]],
) -> Option<TiVec<Slot, MinorEdge>> {
    let mut least = 0.95 * penalty(excess);
    let mut moves = Vec::new();
    for first in (0..swaps.len()).map(Some).chain([None]) {
        let mut penalties = [0.0; PAIRED];
        for (excess, changes) in excess.iter().zip(changes) {
            let excess = excess + first.map_or(0.0, |first| changes[first]);
            for (penalty, change) in penalties.iter_mut().zip(changes) {
                let over = excess + change;
                *penalty += if over > 0.0 { over * over } else { 0.0 };
            }
        }
        for (second, &penalty) in penalties[..first.unwrap_or(swaps.len())].iter().enumerate() {
            let is_apart = |first: Swap| first.0 != swaps[second].0 && first.1 != swaps[second].1;
            if penalty < least && first.is_none_or(|first| is_apart(swaps[first])) {
                least = penalty;
                moves.push([first.unwrap_or(second), second]);
            }
        }
    }
    let mut sets = DisjointSets::default();
    let swapped = |pair: [usize; 2]| {
        let mut swapped = tree.clone();
        for (edge, slot, _) in pair.map(|at| swaps[at]) {
            swapped[slot] = edge;
        }
        swapped
    };
    let mut trees = moves.into_iter().rev().map(swapped);
    trees.find(|tree| minor.is_tree(tree.iter().copied(), &mut sets))
}
