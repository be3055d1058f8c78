//! Drops the dominated points of a list.

mod blocks;
mod narrow;

use multiversion::multiversion;
use rayon::prelude::*;

use self::narrow::Narrow;
use super::{Layout, Packed};

/// Up to this many points are compared pair by pair, unless they are narrow.
const FEW: usize = 160;
/// Up to this many they are in any case.
const VERY_FEW: usize = 40;
const BLOCK: usize = 256;

/// One bit for each point of a block.
type Bits = [u64; BLOCK / 64];

/// A point, and what its user keeps with it.
#[derive(Clone, Debug)]
pub(crate) struct Tagged<P, T> {
    pub(crate) totals: P,
    pub(crate) tag: T,
}

/// Tells whether the search has to end.
pub(crate) type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

/// The buffers of the filter.
pub(crate) struct Filter<'a, P> {
    points: Vec<P>,
    /// The places of the points to keep, in the lexicographic order of those.
    kept: Vec<u32>,
    narrow: Narrow,
    may_share: bool,
    should_stop: ShouldStop<'a>,
}

impl<'a, P: Packed> Filter<'a, P> {
    /// `may_share` lets long lists be shared among the pool's threads. A caller that holds a lock
    /// must not: while it waits, its thread may take up a task that needs the lock.
    pub(crate) fn new(may_share: bool) -> Self {
        Self {
            points: Vec::new(),
            kept: Vec::new(),
            narrow: Narrow::default(),
            may_share,
            should_stop: &|| false,
        }
    }

    /// A filter that shares long lists, and gives them up at a stop: on a flat front one can take
    /// many seconds. The items of such a list stay as they were.
    pub(crate) fn until(should_stop: ShouldStop<'a>) -> Self {
        Self {
            should_stop,
            ..Self::new(true)
        }
    }

    /// Keeps the items that no other dominates, and of equal ones the first. They must come in
    /// lexicographic order, in which a point can only be dominated by an earlier one.
    pub(crate) fn run<T>(&mut self, layout: &Layout<P>, items: &mut Vec<Tagged<P, T>>) {
        self.load(&[], items);
        if !self.list_sorted(layout) {
            return;
        }
        for (at, &place) in self.kept.iter().enumerate() {
            items.swap(at, place as usize);
        }
        items.truncate(self.kept.len());
    }

    /// The same for items in any order, which it leaves in lexicographic order. It also drops those
    /// that one of `rivals` dominates or equals. It tells whether it got to the end.
    pub(crate) fn thin<T: Clone>(
        &mut self,
        layout: &Layout<P>,
        rivals: &[P],
        items: &mut Vec<Tagged<P, T>>,
    ) -> bool {
        self.load(rivals, items);
        if !self.list_unsorted(layout) {
            return false;
        }
        let places = self.kept.iter();
        let own = places.filter_map(|&place| (place as usize).checked_sub(rivals.len()));
        let mut kept = Vec::with_capacity(self.kept.len().min(items.len()));
        kept.extend(own.map(|place| items[place].clone()));
        *items = kept;
        true
    }

    fn load<T>(&mut self, rivals: &[P], items: &[Tagged<P, T>]) {
        self.kept.clear();
        self.points.clear();
        self.points.extend_from_slice(rivals);
        self.points
            .extend(items.iter().map(|item| item.totals.clone()));
    }

    /// Fills `kept` and says so, unless it is stopped.
    fn list_sorted(&mut self, layout: &Layout<P>) -> bool {
        let Self {
            points,
            kept,
            narrow,
            ..
        } = self;
        debug_assert!(points.is_sorted());
        if layout.scenario_count() <= 2 {
            list_falling(layout, points, kept);
            return true;
        }
        if points.len() > VERY_FEW * (layout.scenario_count() - 2)
            && narrow.load(layout, points)
            && narrow.run(kept)
        {
            return true;
        }
        if points.len() <= FEW {
            list_by_pairs(layout, points, kept);
            return true;
        }
        blocks::run(layout, points, self.may_share, self.should_stop, kept)
    }

    fn list_unsorted(&mut self, layout: &Layout<P>) -> bool {
        let is_narrow = self.points.len() > VERY_FEW && self.narrow.load(layout, &self.points);
        if is_narrow && self.narrow.thin(self.may_share, &mut self.kept) {
            return true;
        }
        let mut sorted: Vec<(P, u32)> = self.points.drain(..).zip(0..).collect();
        let order = |a: &(P, u32), b: &(P, u32)| a.0.cmp(&b.0);
        // Both sorts are stable, and quick on the stretches that are in order.
        if self.may_share {
            sorted.par_sort_by(order);
        } else {
            sorted.sort_by(order);
        }
        let places: Vec<u32> = sorted.iter().map(|point| point.1).collect();
        self.points.extend(sorted.into_iter().map(|point| point.0));
        let is_done = self.list_sorted(layout);
        for place in &mut self.kept {
            *place = places[*place as usize];
        }
        is_done
    }
}

/// In one or two scenarios, a point stays if its last total is below all before it.
fn list_falling<P: Packed>(layout: &Layout<P>, points: &[P], kept: &mut Vec<u32>) {
    let last = layout.scenario_count() - 1;
    let mut least = i64::MAX;
    kept.extend((0..points.len() as u32).filter(|&place| {
        let total = layout.get(&points[place as usize], last);
        let is_lower = total < least;
        least = least.min(total);
        is_lower
    }));
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn list_by_pairs<P: Packed>(layout: &Layout<P>, points: &[P], kept: &mut Vec<u32>) {
    kept.resize(points.len(), 0);
    let mut count = 0;
    for (at, point) in points.iter().enumerate() {
        kept[count] = at as u32;
        count += usize::from(!layout.any_below(&points[..at], point));
    }
    kept.truncate(count);
}

/// Adds to each row the bits of those before it.
#[inline(always)]
fn accumulate(rows: &mut [Bits]) {
    let mut so_far = Bits::default();
    for row in rows {
        so_far = std::array::from_fn(|word| so_far[word] | row[word]);
        *row = so_far;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_leaves_a_long_list_as_it_was() {
        let layout = Layout::<[u64; 2]>::new(&[1 << 30; 3]);
        let item = |tag: usize| Tagged {
            totals: layout.pack([(tag as i64) << 15; 3]),
            tag,
        };
        let mut items: Vec<_> = (0..blocks::MANY).map(item).collect();
        let mut stopped = Filter::until(&|| true);
        stopped.run(&layout, &mut items);
        assert!(!stopped.thin(&layout, &[], &mut items));
        assert!(items.iter().map(|item| item.tag).eq(0..blocks::MANY));
        assert!(Filter::until(&|| false).thin(&layout, &[], &mut items));
        assert_eq!(items.len(), 1);
    }

    #[test]
    fn keeps_what_a_comparison_of_all_pairs_keeps() {
        let mut random = fastrand::Rng::with_seed(1);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build();
        let pool = pool.unwrap();
        let cases = [
            (2, 500, 90),
            (3, FEW, 20),
            (3, 900, 30),
            (4, 3000, 1 << 30),
            (3, blocks::MANY + 2000, 1 << 20),
            (2, 3000, 300),
            (3, 3000, 200),
            (4, 30, 4),
            (4, 900, 40),
            (4, 4000, 70),
            (11, 700, 1),
        ];
        for (q, count, largest) in cases {
            let layout = Layout::<Box<[u64]>>::new(&vec![largest * q as i64; q]);
            let mut draw = |_| {
                let mut totals: Vec<i64> = (0..q).map(|_| random.i64(0..=largest)).collect();
                let others: i64 = totals[1..].iter().sum();
                totals[0] = (totals[0] + 7) / 8 + largest * (q as i64 - 1) - others;
                totals
            };
            let mut points: Vec<Vec<i64>> = (0..count).map(&mut draw).collect();
            points.sort();
            let is_below = |a: &Vec<i64>, b: &Vec<i64>| a.iter().zip(b).all(|(a, b)| a <= b);
            let is_kept = |&at: &usize| !points[..at].iter().any(|p| is_below(p, &points[at]));
            let expected: Vec<usize> = (0..count).filter(is_kept).collect();
            assert!((2..count).contains(&expected.len()));
            for may_share in [false, true] {
                let item = |tag: usize| Tagged {
                    totals: layout.pack(points[tag].iter().copied()),
                    tag,
                };
                let mut items: Vec<_> = (0..count).map(item).collect();
                Filter::new(may_share).run(&layout, &mut items);
                assert!(items.iter().map(|item| &item.tag).eq(&expected), "{q}");

                // A rival is never returned, and beats an item that equals it.
                let is_rival = |tag: usize| tag.is_multiple_of(3);
                let rivals = (0..count).filter(|&tag| is_rival(tag));
                let rivals: Vec<_> = rivals.map(|tag| item(tag).totals).collect();
                let mut items: Vec<_> = (0..count).map(item).collect();
                random.shuffle(&mut items);
                pool.install(|| Filter::new(may_share).thin(&layout, &rivals, &mut items));
                let expected = expected.iter().map(|&tag| item(tag).totals);
                let expected = expected.filter(|totals| !rivals.contains(totals));
                assert!(
                    items.into_iter().map(|item| item.totals).eq(expected),
                    "{q}"
                );
            }
        }
    }
}
