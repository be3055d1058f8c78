//! A spanning tree hung from a root, for walking the cycle that an edge closes.

use crate::minor::Minor;

#[derive(Clone, Debug, Default)]
pub(super) struct Rooted {
    pub(super) parent: Vec<u32>,
    /// For each vertex but the root, the place in the tree's list of the edge to its parent.
    pub(super) place: Vec<u32>,
    /// Each vertex's height is below its parent's.
    pub(super) height: Vec<u32>,
    /// The vertices but the root, each before its parent.
    pub(super) upward: Vec<u32>,
    degree: Vec<u32>,
}

impl Rooted {
    /// Peels leaves. A leaf's one neighbour is the exclusive or of all that it has left, so no lists are needed.
    pub(super) fn hang(&mut self, minor: &Minor, tree: &[u32]) {
        for buffer in [&mut self.parent, &mut self.place, &mut self.degree] {
            buffer.clear();
            buffer.resize(minor.n, 0);
        }
        self.height.clear();
        self.height.resize(minor.n, u32::MAX);
        self.upward.clear();
        for (place, &edge) in tree.iter().enumerate() {
            let [u, v] = minor.ends[edge as usize];
            for (from, to) in [(u as usize, v), (v as usize, u)] {
                self.parent[from] ^= to;
                self.place[from] ^= place as u32;
                self.degree[from] += 1;
            }
        }
        for start in 0..minor.n {
            let mut leaf = start;
            while self.degree[leaf] == 1 {
                let parent = self.parent[leaf] as usize;
                (self.degree[leaf], self.height[leaf]) = (0, self.upward.len() as u32);
                self.upward.push(leaf as u32);
                self.parent[parent] ^= leaf as u32;
                self.place[parent] ^= self.place[leaf];
                self.degree[parent] -= 1;
                leaf = parent;
            }
        }
    }

    /// The places of the tree's edges between two vertices.
    #[inline]
    pub(super) fn path(&self, [mut u, mut v]: [u32; 2]) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            if u == v {
                return None;
            }
            // The lower of the two is not an ancestor of the other, so its edge upward is on the path.
            if self.height[u as usize] > self.height[v as usize] {
                std::mem::swap(&mut u, &mut v);
            }
            let place = self.place[u as usize];
            u = self.parent[u as usize];
            Some(place as usize)
        })
    }
}
