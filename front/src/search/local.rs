//! Pareto local search: it tries single swaps on each new point's tree, round after round.
//!
//! It proves nothing. It finds most of the front, so that the boxes left to search are small.

use multiversion::multiversion;
use owatree_bnb::graph::{MinorEdge, RootedTree, Slot};
use typed_index_collections::TiVec;

use super::Search;
use super::planes::{Multiplier, PLANE_SHARE, Plane, Prober, assign};
use crate::points::{Archive, Coarse, EdgeSets, Filter, Grid, Packed, Tagged, weigh};
use crate::threads::map_chunks;

/// A thread takes this many trees at a time.
const SHARE: usize = 32;
/// A round tries the swaps of at most this many trees, which bounds its memory and its time.
const ROUND: usize = 30_000;
/// A round tries the swaps of all its new trees if there are at most this many.
const SMALL_ROUND: usize = 100;
/// Up to this many vertices, cycles are read from sets of bits. Those grow with its square.
const MOST_WITH_BITS: usize = 1024;
const NO_SWAP: [u32; 2] = [u32::MAX; 2];

/// How far a local search goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// It tries the swaps of one new point in this many.
    pub(super) stride: usize,
    /// It ends once the share of new points falls below this.
    pub(super) new_share: f64,
    /// It also ends at this many points.
    pub(super) enough: usize,
}

/// The edges that are tried on the trees that are nearest to one plane.
struct Neighbourhood {
    weights: Multiplier,
    /// With their keys.
    edges: Vec<(MinorEdge, f32)>,
    /// The most that a swap may add to the keys.
    limit: f32,
}

/// Where a point's tree comes from.
#[derive(Clone, Copy, Debug)]
struct Origin {
    tree: u32,
    /// The edges in which the point's tree differs from that one, until it is stored itself.
    swap: [u32; 2],
    is_explored: bool,
}

type Point<P> = Tagged<P, Origin>;

impl<P: Packed> Search<'_, P> {
    /// Searches from the trees of these planes, until few points are new or there are enough.
    pub(super) fn search_locally(&self, planes: &[Plane], effort: Effort) -> Archive<P> {
        let layout = &self.layout;
        let whole = &self.network.whole;
        let mut archive = Archive::new(whole.edge_count());
        let start = |plane: &Plane| Point {
            totals: layout.pack(plane.totals.iter().copied()),
            tag: Origin {
                tree: archive.trees.push(plane.tree.iter().map(|e| e.index())) as u32,
                swap: NO_SWAP,
                is_explored: false,
            },
        };
        let mut points: Vec<_> = planes.iter().map(start).collect();
        Filter::new(true).thin(layout, &[], &mut points);
        let should_stop = || self.should_stop();
        let mut filter = Filter::until(&should_stop);
        let some_neighbourhoods = |planes: &[Plane]| -> Vec<_> {
            let mut prober = Prober::default();
            let wanted = planes.iter().take_while(|_| !self.should_stop());
            (wanted.map(|plane| self.neighbourhood(plane, &mut prober))).collect()
        };
        // After a stop some are missing, but then there are no rounds.
        let neighbourhoods = map_chunks(planes, PLANE_SHARE, &some_neighbourhoods);
        let neighbourhoods: Vec<_> = neighbourhoods.into_iter().flatten().collect();
        let costs = whole.origins.iter().map(|&edge| self.network.costs(edge));
        let costs: Vec<P> = costs.map(|row| layout.pack(row.iter().copied())).collect();
        loop {
            self.count_points(points.len(), archive.bytes_each(&self.top));
            let is_new = |point: &&mut Point<P>| !point.tag.is_explored;
            let new_count = points.iter_mut().filter(is_new).count();
            let is_slow = (new_count as f64) < effort.new_share * points.len() as f64;
            let is_over = neighbourhoods.len() < planes.len() || self.should_stop();
            if new_count == 0 || is_slow || points.len() >= effort.enough || is_over {
                break;
            }
            // Neighbouring points have much the same neighbours, so a part of them will do.
            let wanted = (new_count / effort.stride).max(SMALL_ROUND);
            let room = self.memory_limit / (4096 * self.top.bytes()) + 1;
            let mark = |point: &mut Point<P>| {
                point.tag.is_explored = true;
                point.clone()
            };
            let chosen: Vec<_> = points.iter_mut().filter(is_new).map(mark).collect();
            let count = wanted.min(ROUND).min(room).min(new_count);
            let chosen: Vec<_> = (0..count)
                .map(|at| chosen[at * new_count / count].clone())
                .collect();
            let totals = points.iter().map(|point| &point.totals);
            let size = (200 * chosen.len()).clamp(1 << 12, 1 << 22);
            let grid = Grid::new(layout, totals, &self.top, size.min(self.memory_limit / 16));
            let changes = |costs| [1, -1].map(|sign| grid.of_change(layout, costs, sign));
            let round = Round {
                search: self,
                trees: &archive.trees,
                costs: &costs,
                changes: costs.iter().map(changes).collect(),
                planes,
                neighbourhoods: &neighbourhoods,
                grid,
            };
            let found = map_chunks(&chosen, SHARE, &|share| neighbours(&round, share));
            // Filtering them would delay the answer.
            if self.should_stop() {
                break;
            }
            let known = points.len();
            points.reserve(found.iter().map(Vec::len).sum());
            found.into_iter().for_each(|found| points.extend(found));
            // Of equal points the first stays, so one that is known keeps its tree.
            if !filter.thin(layout, &[], &mut points) {
                points.truncate(known);
                break;
            }
            store_trees(&mut points, &mut archive.trees);
        }
        let stored = |point: Point<P>| Tagged {
            totals: point.totals,
            tag: point.tag.tree as usize,
        };
        archive.points = points.into_iter().map(stored).collect();
        archive.settled = archive.points.len();
        archive
    }

    /// The plane's tree, and the edges of least reduced cost.
    fn neighbourhood(&self, plane: &Plane, prober: &mut Prober) -> Neighbourhood {
        let whole = &self.network.whole;
        let outside = prober.cheapest_edges(self.network, whole, plane, self.tuning.swap_edges);
        let limit = match outside.get(self.tuning.swap_edges - 1) {
            Some(&edge) => prober.reduced.costs[edge],
            None => f64::MAX,
        };
        let edges = plane.tree.iter().chain(&outside);
        Neighbourhood {
            edges: edges
                .map(|&edge| (edge, prober.keys[edge] as f32))
                .collect(),
            limit: (limit + 1e-6 * prober.keys[plane.tree.raw[plane.tree.len() - 1]]) as f32,
            weights: plane.weights.clone(),
        }
    }
}

/// Stores the trees of the new points, and now and then frees those of the points that went.
fn store_trees<P>(points: &mut [Point<P>], trees: &mut EdgeSets) {
    for origin in points.iter_mut().map(|point| &mut point.tag) {
        let swap = std::mem::replace(&mut origin.swap, NO_SWAP);
        if swap != NO_SWAP {
            let changed = swap.map(|edge| edge as usize);
            origin.tree = trees.push_changed(origin.tree as usize, changed) as u32;
        }
    }
    if trees.len() > 2 * points.len() {
        let mut numbers: Vec<usize> = points.iter().map(|p| p.tag.tree as usize).collect();
        trees.keep(numbers.iter_mut());
        for (point, number) in points.iter_mut().zip(numbers) {
            point.tag.tree = number as u32;
        }
    }
}

struct Round<'a, P> {
    search: &'a Search<'a, P>,
    trees: &'a EdgeSets,
    costs: &'a [P],
    /// What each edge does to the totals as it enters, and as it leaves.
    changes: Vec<[Coarse; 2]>,
    planes: &'a [Plane],
    /// One for each plane.
    neighbourhoods: &'a [Neighbourhood],
    grid: Grid,
}

/// The points one swap from these that may be new.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn neighbours<P: Packed>(round: &Round<'_, P>, points: &[Point<P>]) -> Vec<Point<P>> {
    let layout = &round.search.layout;
    let mut found = Vec::new();
    let mut swaps = Swaps::default();
    let totals: Vec<P> = points.iter().map(|point| point.totals.clone()).collect();
    // No tree lies below a plane, so each is assigned to one.
    let nearest = assign(layout, &round.search.network.whole, round.planes, &totals);
    debug_assert_eq!(nearest.len(), points.len());
    for (at, (point, nearest)) in points.iter().zip(nearest).enumerate() {
        if at % 32 == 0 && round.search.should_stop() {
            break;
        }
        let near = &round.neighbourhoods[nearest.plane];
        let swaps = swaps.list(round, point.tag.tree as usize, near);
        let totals = round.grid.of_totals(layout, &point.totals);
        let mut kept = 0;
        for at in 0..swaps.len() {
            let [entering, leaving] = swaps[at].map(|edge| &round.changes[edge as usize]);
            let mut swapped = totals;
            for (place, total) in swapped.iter_mut().enumerate() {
                *total += entering[0][place] + leaving[1][place];
            }
            swaps[kept] = swaps[at];
            kept += usize::from(!round.grid.dominates(&swapped));
        }
        for &swap in &swaps[..kept] {
            let [entering, leaving] = swap.map(|edge| &round.costs[edge as usize]);
            found.push(Point {
                totals: point.totals.minus(leaving).plus(entering),
                tag: Origin {
                    swap,
                    is_explored: false,
                    ..point.tag
                },
            });
        }
    }
    found
}

/// The buffers for listing a tree's swaps.
#[derive(Default)]
struct Swaps {
    tree: TiVec<Slot, MinorEdge>,
    /// The key of each of its edges.
    keys: Vec<f32>,
    rooted: RootedTree,
    /// For each vertex, one bit for each edge on its way to the root.
    to_root: Vec<u64>,
    /// The entering and the leaving edge of each.
    swaps: Vec<[u32; 2]>,
}

impl Swaps {
    #[inline(always)]
    fn list<P>(
        &mut self,
        round: &Round<'_, P>,
        tree: usize,
        near: &Neighbourhood,
    ) -> &mut [[u32; 2]] {
        let whole = &round.search.network.whole;
        self.tree.clear();
        (round.trees.edges(tree)).for_each(|edge| self.tree.push(edge.into()));
        let costs = |&edge: &MinorEdge| round.search.network.costs(whole.origins[edge]);
        let key = |edge| weigh(&near.weights, costs(edge).iter().copied()) as f32;
        self.keys.clear();
        self.keys.extend(self.tree.iter().map(key));
        self.rooted.hang(whole, &self.tree);
        let words = self.tree.len().div_ceil(64);
        let has_bits = whole.vertex_count <= MOST_WITH_BITS;
        if has_bits {
            self.mark_ways_to_root(words);
        }
        let mut count = 0;
        for &(entering, key) in &near.edges {
            if self.swaps.len() < count + self.tree.len() {
                self.swaps.resize(2 * (count + self.tree.len()), NO_SWAP);
            }
            let mut try_leaving = |slot: usize| {
                let leaving = self.tree.raw[slot];
                self.swaps[count] = [entering, leaving].map(|edge| edge.index() as u32);
                let is_cheap = key - self.keys[slot] <= near.limit;
                count += usize::from(is_cheap & (leaving != entering));
            };
            if !has_bits {
                let cycle = self.rooted.path(whole.ends[entering]);
                cycle.for_each(|slot| try_leaving(slot.index()));
                continue;
            }
            let [u, v] = whole.ends[entering].map(|vertex| vertex as usize * words);
            for word in 0..words {
                let mut cycle = self.to_root[u + word] ^ self.to_root[v + word];
                while cycle != 0 {
                    try_leaving(64 * word + cycle.trailing_zeros() as usize);
                    cycle &= cycle - 1;
                }
            }
        }
        &mut self.swaps[..count]
    }

    #[inline(always)]
    fn mark_ways_to_root(&mut self, words: usize) {
        self.to_root.clear();
        self.to_root.resize((self.tree.len() + 1) * words, 0);
        for vertex in self.rooted.downward() {
            let (parent, slot) = self.rooted.step_up(vertex);
            let [own, above] = [vertex, parent].map(|vertex| vertex as usize * words);
            for word in 0..words {
                self.to_root[own + word] = self.to_root[above + word];
            }
            self.to_root[own + slot.index() / 64] |= 1 << (slot.index() % 64);
        }
    }
}
