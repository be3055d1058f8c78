//! Finds a tree with given counts, by matroid intersection.

use std::collections::VecDeque;

use owatree_bnb::graph::{DisjointSets, MinorEdge, RootedTree, Slot};
use typed_index_collections::TiVec;

use super::{Classes, Counts};

/// A tree that is changed from one set of counts to the next.
pub(crate) struct CountedTree<'a> {
    classes: &'a Classes<'a>,
    class_of: TiVec<MinorEdge, usize>,
    tree: TiVec<Slot, MinorEdge>,
    counts: Counts,
    rooted: RootedTree,
}

impl<'a> CountedTree<'a> {
    pub(crate) fn new(classes: &'a Classes<'a>) -> Self {
        let minor = classes.minor;
        let mut counted = Self {
            classes,
            class_of: vec![0; minor.edge_count()].into(),
            tree: TiVec::new(),
            counts: Counts::default(),
            rooted: RootedTree::default(),
        };
        let mut sets = DisjointSets::default();
        sets.reset(minor.vertex_count);
        for (class, (_, edges)) in classes.members.iter().enumerate() {
            for &edge in edges {
                counted.class_of[edge] = class;
                if sets.join(minor.ends[edge]) {
                    counted.tree.push(edge);
                    counted.counts[class] += 1;
                }
            }
        }
        counted
    }

    /// A tree with these counts, which must be those of some tree.
    pub(crate) fn with(&mut self, wanted: &Counts) -> Vec<MinorEdge> {
        while self.counts != *wanted {
            self.exchange(wanted);
        }
        self.tree.raw.clone()
    }

    /// Gains an edge of a class that is short, and loses one of a class that has too many.
    ///
    /// An entering edge pushes out an edge of its cycle, for which another of that class enters,
    /// and so on. A shortest such chain has no shortcut, so its swaps together leave a tree.
    fn exchange(&mut self, wanted: &Counts) {
        let Classes { minor, members, .. } = self.classes;
        self.rooted.hang(minor, &self.tree);
        let is_short = |class: &usize| self.counts[*class] < wanted[*class];
        let mut queue: VecDeque<usize> = (0..members.len()).filter(is_short).collect();
        // For each class, the first swap that pushed out one of its edges.
        let mut swaps: Vec<Option<(MinorEdge, Slot)>> = vec![None; members.len()];
        let mut class = loop {
            let class = queue.pop_front().expect("some tree has these counts");
            if self.counts[class] > wanted[class] {
                break class;
            }
            // The cycle of an edge of the tree is that edge, whose class has been reached.
            for &entering in &members[class].1 {
                for slot in self.rooted.path(minor.ends[entering]) {
                    let other = self.class_of[self.tree[slot]];
                    if swaps[other].is_none() && !is_short(&other) {
                        swaps[other] = Some((entering, slot));
                        queue.push_back(other);
                    }
                }
            }
        };
        self.counts[class] -= 1;
        while let Some((entering, slot)) = swaps[class] {
            self.tree[slot] = entering;
            class = self.class_of[entering];
        }
        self.counts[class] += 1;
    }
}
