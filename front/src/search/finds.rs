//! What becomes of a tree that the search finds.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use owatree_bnb::graph::MinorEdge;

use super::Search;
use super::node::Node;
use super::planes::Plane;
use crate::points::Packed;

/// Sorting, filtering and the result take a few times the memory of the points themselves.
const COPIES: usize = 4;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<P: Packed> Search<'_, P> {
    /// Reports how many points are held, and ends the search if they outgrow the memory.
    pub(super) fn count_points(&self, count: usize, bytes_each: usize) {
        let before = self.most_points.fetch_max(count, Relaxed);
        self.run.add_nodes(count.saturating_sub(before) as u64);
        if count * bytes_each * COPIES > self.memory_limit {
            self.is_out_of_memory.store(true, Relaxed);
            self.run.stop_for_memory();
        }
    }

    pub(super) fn store(&self, totals: P, tree: impl IntoIterator<Item = usize>) {
        self.store_all([(totals, tree)]);
    }

    pub(super) fn store_all<T: IntoIterator<Item = usize>>(
        &self,
        trees: impl IntoIterator<Item = (P, T)>,
    ) {
        let mut archive = lock(&self.archive);
        let bytes_each = archive.bytes_each(&self.top);
        let room = self.memory_limit / (bytes_each * COPIES);
        // Dominated points are dropped when the archive has grown by a good part.
        let is_due = |held: usize, settled: usize| {
            held > (2 * settled).max(1 << 16) || held > room.max(settled + settled / 8)
        };
        if is_due(archive.points.len(), archive.settled) {
            archive.settle(&self.layout, false);
            self.count_points(archive.settled, bytes_each);
        }
        for (totals, tree) in trees {
            archive.push(totals, tree);
        }
        let before = self.most_points.fetch_max(archive.points.len(), Relaxed);
        self.run
            .add_nodes(archive.points.len().saturating_sub(before) as u64);
    }

    /// If it is true, a point of the local search is at most this one in every scenario.
    pub(super) fn is_known(&self, point: &P) -> bool {
        self.known.as_ref().is_some_and(|(points, grid)| {
            grid.dominates(&grid.of_totals(&self.layout, point))
                || points.binary_search(point).is_ok()
        })
    }

    /// Tells whether to keep a tree with these totals, and if so adds it to the cuts. It is kept if
    /// `covered`, a point that it stands for, lies in a box of the node.
    pub(super) fn claim(&self, node: &Node<P>, totals: &P, covered: &P) -> bool {
        if self.is_known(covered) || !node.boxes.hold(&self.layout, covered) {
            return false;
        }
        let mut cuts = lock(&self.cuts);
        // The boxes may lag behind the points, and a cover should not hold more than it needs.
        let unseen = &cuts[if node.is_crowded { 0 } else { node.cuts_seen }..];
        let is_new = self.reach.is_exact() || !self.layout.any_below(unseen, covered);
        if is_new {
            cuts.push(self.reach.of(&self.layout, totals, 1.0));
        }
        is_new
    }

    /// Keeps a tree of the node if it lies in one of its boxes.
    pub(super) fn offer(
        &self,
        node: &mut Node<P>,
        totals: P,
        tree: impl IntoIterator<Item = MinorEdge>,
    ) {
        if self.claim(node, &totals, &totals) {
            self.store(totals, node.whole_tree(tree));
        }
        self.catch_up(node);
    }

    /// Keeps a tree of the node if it covers a good part of one of its boxes. For a box that barely
    /// reaches the trees, that spares a hard search for one that lies in it.
    pub(super) fn offer_near(
        &self,
        node: &mut Node<P>,
        totals: P,
        tree: impl IntoIterator<Item = MinorEdge>,
    ) {
        let covered = self.reach.of(&self.layout, &totals, 0.6);
        if self.claim(node, &totals, &covered) {
            self.store(totals, node.whole_tree(tree));
        }
        self.catch_up(node);
    }

    pub(super) fn offer_plane(&self, node: &mut Node<P>, plane: &Plane) {
        let totals = self.layout.pack(plane.totals.iter().copied());
        self.offer(node, totals, plane.tree.iter().copied());
    }

    /// Cuts the node's boxes by the points that any thread has found since it last did.
    pub(super) fn catch_up(&self, node: &mut Node<P>) {
        let cuts = lock(&self.cuts)[node.cuts_seen..].to_vec();
        node.cuts_seen += cuts.len();
        for (at, point) in cuts.iter().enumerate() {
            if at % 256 == 255 && self.should_stop() {
                return;
            }
            if node.boxes.hold(&self.layout, point) {
                let most = self.most_boxes();
                node.is_crowded |= !node.boxes.cut(&self.layout, point, &self.ideal, most);
                node.finds += 1;
            }
        }
    }
}
