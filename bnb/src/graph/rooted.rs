//! A spanning tree hung from a root, for walking the cycle that an edge closes.

use super::{Minor, Slot, Tree, refill};

#[derive(Clone, Debug, Default)]
pub struct RootedTree {
    parent: Vec<u32>,
    /// For each vertex but the root, the slot of the edge to its parent.
    slot: Vec<u32>,
    /// Each vertex's height is below its parent's.
    height: Vec<u32>,
    /// The vertices but the root, each before its parent.
    upward: Vec<u32>,
    degree: Vec<u32>,
}

impl RootedTree {
    /// Peels leaves. A leaf's one neighbour is the exclusive or of all that it has left, so no
    /// lists of neighbours are needed.
    pub fn hang(&mut self, minor: &Minor, tree: &Tree) {
        for buffer in [&mut self.parent, &mut self.slot, &mut self.degree] {
            refill(buffer, minor.vertex_count, 0);
        }
        refill(&mut self.height, minor.vertex_count, u32::MAX);
        self.upward.clear();
        for (slot, &edge) in tree.iter().enumerate() {
            let [u, v] = minor.ends[edge];
            for (from, to) in [(u as usize, v), (v as usize, u)] {
                self.parent[from] ^= to;
                self.slot[from] ^= slot as u32;
                self.degree[from] += 1;
            }
        }
        for start in 0..minor.vertex_count {
            let mut leaf = start;
            while self.degree[leaf] == 1 {
                let parent = self.parent[leaf] as usize;
                self.degree[leaf] = 0;
                self.height[leaf] = self.upward.len() as u32;
                self.upward.push(leaf as u32);
                self.parent[parent] ^= leaf as u32;
                self.slot[parent] ^= self.slot[leaf];
                self.degree[parent] -= 1;
                leaf = parent;
            }
        }
        debug_assert_eq!(self.upward.len() + 1, minor.vertex_count, "not a tree");
    }

    /// The vertices but the root, each after its parent.
    pub fn downward(&self) -> impl Iterator<Item = u32> {
        self.upward.iter().rev().copied()
    }

    /// The parent of a vertex other than the root, and the slot of the edge to it.
    #[inline]
    pub fn step_up(&self, vertex: u32) -> (u32, Slot) {
        let slot = self.slot[vertex as usize] as usize;
        (self.parent[vertex as usize], slot.into())
    }

    /// The two vertices, the lower first. It is no ancestor of the other, so its edge upward lies
    /// on the path between them.
    #[inline]
    pub fn lower_first(&self, [u, v]: [u32; 2]) -> [u32; 2] {
        if self.height[u as usize] > self.height[v as usize] {
            [v, u]
        } else {
            [u, v]
        }
    }

    /// The slots of the tree's edges between two vertices.
    #[inline]
    pub fn path(&self, mut ends: [u32; 2]) -> impl Iterator<Item = Slot> {
        std::iter::from_fn(move || {
            if ends[0] == ends[1] {
                return None;
            }
            let [lower, other] = self.lower_first(ends);
            let (parent, slot) = self.step_up(lower);
            ends = [parent, other];
            Some(slot)
        })
    }
}
