//! Union-find that keeps its buffer from one use to the next, which petgraph's cannot.

#[derive(Clone, Debug, Default)]
pub struct DisjointSets {
    parent: Vec<u32>,
}

impl DisjointSets {
    #[inline]
    pub fn reset(&mut self, n: usize) {
        self.parent.clear();
        self.parent.extend(0..n as u32);
    }

    #[inline]
    pub fn find(&mut self, mut vertex: u32) -> u32 {
        loop {
            let parent = self.parent[vertex as usize];
            let above = self.parent[parent as usize];
            if parent == above {
                return parent;
            }
            self.parent[vertex as usize] = above;
            vertex = above;
        }
    }

    /// Hangs one set's leader under a vertex of another set.
    #[inline]
    pub fn link(&mut self, leader: u32, under: u32) {
        self.parent[leader as usize] = under;
    }

    /// Joins the sets of an edge's ends, and tells whether they were apart.
    #[inline]
    pub fn join(&mut self, [u, v]: [u32; 2]) -> bool {
        let u = self.find(u);
        let v = self.find(v);
        self.link(u.max(v), u.min(v));
        u != v
    }

    /// Numbers the sets from 0, writes each vertex's number, and returns how many there are. The
    /// sets must have been made by `join` alone, under which a parent comes before its children.
    pub fn number(&self, numbers: &mut Vec<u32>) -> usize {
        let mut count = 0;
        numbers.clear();
        for (vertex, &parent) in self.parent.iter().enumerate() {
            let is_leader = parent as usize == vertex;
            numbers.push(if is_leader {
                count
            } else {
                numbers[parent as usize]
            });
            count += u32::from(is_leader);
        }
        count as usize
    }
}
