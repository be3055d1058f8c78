//! The points found, each with one tree.

use serde::{Deserialize, Serialize};

use super::{Filter, Layout, Packed, Tagged};

/// Sets of edges, each as one bit an edge.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct EdgeSets {
    words_each: usize,
    words: Vec<u64>,
}

impl EdgeSets {
    pub(crate) fn new(edge_count: usize) -> Self {
        Self {
            words_each: edge_count.div_ceil(64).max(1),
            words: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len() / self.words_each
    }

    fn set(&self, number: usize) -> &[u64] {
        &self.words[number * self.words_each..][..self.words_each]
    }

    /// Adds a set, and returns its number.
    pub(crate) fn push(&mut self, edges: impl IntoIterator<Item = usize>) -> usize {
        self.words.resize(self.words.len() + self.words_each, 0);
        self.flip_in_last(edges)
    }

    /// Adds the set that differs from an earlier one in these edges, and returns its number.
    pub(crate) fn push_changed(&mut self, number: usize, edges: [usize; 2]) -> usize {
        let start = number * self.words_each;
        self.words
            .extend_from_within(start..start + self.words_each);
        self.flip_in_last(edges)
    }

    fn flip_in_last(&mut self, edges: impl IntoIterator<Item = usize>) -> usize {
        let start = self.words.len() - self.words_each;
        for edge in edges {
            self.words[start + edge / 64] ^= 1 << (edge % 64);
        }
        start / self.words_each
    }

    /// The number of edges in a set.
    pub(crate) fn size(&self, number: usize) -> usize {
        self.set(number)
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// The edges of a set, in rising order.
    #[inline]
    pub(crate) fn edges(&self, number: usize) -> impl Iterator<Item = usize> {
        self.set(number).iter().enumerate().flat_map(|(at, &word)| {
            let mut bits = word;
            (0..word.count_ones()).map(move |_| {
                let bit = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                64 * at + bit
            })
        })
    }

    /// Keeps only the sets with these numbers, and numbers them afresh in that order.
    pub(crate) fn keep<'a>(&mut self, numbers: impl ExactSizeIterator<Item = &'a mut usize>) {
        let mut words = Vec::with_capacity(numbers.len() * self.words_each);
        for (new, number) in numbers.enumerate() {
            words.extend(self.set(*number));
            *number = new;
        }
        self.words = words;
    }
}

#[derive(Debug)]
pub(crate) struct Archive<P> {
    /// Each with the number of its tree.
    pub(crate) points: Vec<Tagged<P, usize>>,
    pub(crate) trees: EdgeSets,
    /// The points up to here are in lexicographic order, and none of them dominates another.
    pub(crate) settled: usize,
}

impl<P: Packed> Archive<P> {
    pub(crate) fn new(edge_count: usize) -> Self {
        Self {
            points: Vec::new(),
            trees: EdgeSets::new(edge_count),
            settled: 0,
        }
    }

    pub(crate) fn push(&mut self, totals: P, tree: impl IntoIterator<Item = usize>) {
        let tag = self.trees.push(tree);
        self.points.push(Tagged { totals, tag });
    }

    pub(crate) fn totals(&self) -> impl Iterator<Item = &P> + Clone {
        self.points.iter().map(|point| &point.totals)
    }

    /// The memory that one more point takes.
    pub(crate) fn bytes_each(&self, point: &P) -> usize {
        point.bytes() + size_of::<usize>() + self.trees.words_each * size_of::<u64>()
    }

    /// Sorts the points, and drops the dominated ones with their trees.
    pub(crate) fn settle(&mut self, layout: &Layout<P>, may_share: bool) {
        if self.settled == self.points.len() {
            return;
        }
        Filter::new(may_share).thin(layout, &[], &mut self.points);
        self.trees
            .keep(self.points.iter_mut().map(|point| &mut point.tag));
        self.settled = self.points.len();
    }
}
