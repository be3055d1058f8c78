//! The cheap trees of one half of the outside edges, indexed for finding those that fit under given limits.

use super::filter::{Filter, LANES, Lanes};
use super::walk::{Swap, Visitor};

/// Trees are sorted into this many steps of cost, and each lane's range into this many levels.
const STEPS: usize = 128;
const LEVELS: usize = 64;
/// This few trees are compared one by one.
const FEW: usize = 4;

/// One bit for each of 256 trees.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Chunk([u64; 4]);

/// A tree, as one swap from an earlier tree. The first is the minimum tree.
#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    cost: f64,
    parent: u32,
    swap: Swap,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Half {
    entries: Vec<Entry>,
    capacity: usize,
    steps_per_cost: f64,
    /// For each step of cost, how many trees are in it or below, and the least of their changes.
    counts: Vec<u32>,
    least: Vec<Lanes>,
    /// The entries by step, and their changes.
    sorted: Vec<u32>,
    changes: Vec<Lanes>,
    unsorted: Vec<Lanes>,
    /// For each lane and level, a row of bits: the trees whose change is at that level or below.
    table: Vec<Chunk>,
    row_len: usize,
    lanes: usize,
    shifts: Lanes,
}

impl Visitor for Half {
    type State = u32;

    #[inline(always)]
    fn visit(&mut self, &parent: &u32, swap: Swap, cost: f64) -> Option<u32> {
        self.entries.push(Entry { cost, parent, swap });
        (self.entries.len() <= self.capacity).then_some(self.entries.len() as u32 - 1)
    }
}

impl Half {
    /// Starts with the minimum tree alone. A walk from state 0 adds the others, and is ended beyond `capacity`.
    pub(super) fn start(&mut self, capacity: usize) {
        self.entries.clear();
        self.entries.push(Entry::default());
        self.capacity = capacity;
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The swaps that lead to a tree.
    pub(super) fn swaps(&self, tree: u32) -> impl Iterator<Item = Swap> + Clone {
        let chain = std::iter::successors(Some(tree), |&tree| Some(self.entries[tree as usize].parent));
        chain.take_while(|&tree| tree != 0).map(|tree| self.entries[tree as usize].swap)
    }

    #[inline(always)]
    fn step(&self, cost: f64) -> usize {
        ((cost * self.steps_per_cost) as u32 as usize).min(STEPS - 1)
    }

    /// The level of each lane, for changes that are not below the least.
    #[inline(always)]
    fn levels(&self, changes: &Lanes) -> Lanes {
        let above = changes.zip(&self.least[STEPS - 1], i32::wrapping_sub);
        above.zip(&self.shifts, |above, shift| above.wrapping_shr(shift as u32).min(LEVELS as i32 - 1))
    }

    /// Builds the index. No tree costs more than `budget`.
    #[inline(always)]
    pub(super) fn index(&mut self, filter: &Filter, budget: f64) {
        self.steps_per_cost = (STEPS as f64 / budget).min(f64::MAX);
        self.unsorted.clear();
        self.unsorted.push(Lanes::default());
        for entry in &self.entries[1..] {
            self.unsorted.push(filter.after(&self.unsorted[entry.parent as usize], entry.swap));
        }
        let mut next = [0_u32; STEPS + 1];
        self.entries.iter().for_each(|entry| next[self.step(entry.cost) + 1] += 1);
        (0..STEPS).for_each(|step| next[step + 1] += next[step]);
        self.counts.clear();
        self.counts.extend_from_slice(&next[1..]);
        self.sorted.resize(self.len(), 0);
        for (tree, entry) in self.entries.iter().enumerate() {
            let at = &mut next[self.step(entry.cost)];
            self.sorted[*at as usize] = tree as u32;
            *at += 1;
        }
        self.changes.clear();
        self.least.clear();
        let (mut least, mut most) = (Lanes::default(), Lanes::default());
        for &count in &self.counts {
            for &tree in &self.sorted[self.changes.len()..count as usize] {
                let changes = self.unsorted[tree as usize];
                (least, most) = (least.zip(&changes, i32::min), most.zip(&changes, i32::max));
                self.changes.push(changes);
            }
            self.least.push(least);
        }
        self.shifts = most.zip(&least, |most, least| (((most - least) / LEVELS as i32) as u32 * 2 + 1).ilog2() as i32);
        (self.lanes, self.row_len) = (filter.lanes, self.len().div_ceil(256));
        if self.len() > FEW {
            self.fill_table();
        }
    }

    #[inline(always)]
    fn fill_table(&mut self) {
        self.table.clear();
        self.table.resize(self.lanes * LEVELS * self.row_len, Chunk::default());
        for at in 0..self.len() {
            let levels = self.levels(&self.changes[at]);
            for lane in 0..self.lanes {
                let row = lane * LEVELS + levels.0[lane] as usize;
                self.table[row * self.row_len + at / 256].0[at / 64 % 4] |= 1 << (at % 64);
            }
        }
        for rows in self.table.chunks_exact_mut(LEVELS * self.row_len) {
            for at in self.row_len..rows.len() {
                let below = rows[at - self.row_len];
                (0..4).for_each(|word| rows[at].0[word] |= below.0[word]);
            }
        }
    }

    /// Calls `found` with every tree that costs at most `cost` and whose changes are within `limits`, and with a few
    /// dearer ones. It returns the number of chunks that it read.
    #[inline(always)]
    pub(super) fn find(&self, cost: f64, limits: &Lanes, mut found: impl FnMut(u32)) -> usize {
        let step = self.step(cost);
        if !self.least[step].within(limits) {
            return 0;
        }
        let count = self.counts[step] as usize;
        if count <= FEW {
            (0..count).filter(|&at| self.changes[at].within(limits)).for_each(|at| found(self.sorted[at]));
            return 1;
        }
        let levels = self.levels(limits);
        let rows: [u32; LANES] =
            std::array::from_fn(|lane| ((lane * LEVELS) as u32 + levels.0[lane] as u32) * self.row_len as u32);
        let chunks = count.div_ceil(256);
        for chunk in 0..chunks {
            let mut bits = [u64::MAX; 4];
            for &row in &rows[..self.lanes] {
                let row = &self.table[row as usize + chunk];
                (0..4).for_each(|word| bits[word] &= row.0[word]);
            }
            if bits == [0; 4] {
                continue;
            }
            for (word, mut bits) in bits.into_iter().enumerate() {
                while bits != 0 {
                    let at = chunk * 256 + word * 64 + bits.trailing_zeros() as usize;
                    if at < count && self.changes[at].within(limits) {
                        found(self.sorted[at]);
                    }
                    bits &= bits - 1;
                }
            }
        }
        chunks
    }
}
