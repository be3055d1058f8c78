//! The part of the space of totals that is still to be searched, as a union of boxes.
//!
//! A box holds all the points that are at most its corner in every scenario. The corners are the
//! *local upper bounds* of the points found, less one.

use super::cut::{Cut, Tiles};
use super::{Filter, Layout, Packed, Tagged};
use crate::threads::map_shared;

/// A thread cuts by at least this many points.
const SHARE: usize = if cfg!(test) { 4 } else { 600 };

#[derive(Clone, Debug)]
pub(crate) struct Boxes<P> {
    pub(crate) corners: Vec<P>,
    cut: Cut<P>,
}

impl<P: Packed> Boxes<P> {
    pub(crate) fn new(corners: Vec<P>) -> Self {
        Self {
            corners,
            cut: Cut::new(),
        }
    }

    /// What is left of the box below `top` after a cut by each of `points`, which come in
    /// lexicographic order. Cuts are left out where they would make more than `most` boxes, or once
    /// `should_stop` says so.
    pub(crate) fn left_by(
        layout: &Layout<P>,
        points: &[P],
        [ideal, top]: [&P; 2],
        most: usize,
        should_stop: &(impl Fn() -> bool + Sync),
    ) -> Self {
        let parts = rayon::current_num_threads()
            .min(points.len() / SHARE)
            .max(1);
        let start = |part: usize| {
            let Some(point) = points.get(part * points.len() / parts) else {
                return points.len();
            };
            points.partition_point(|earlier| layout.get(earlier, 0) < layout.get(point, 0))
        };
        // Each part has the boxes that end between its first point and the next part's, in the
        // first scenario.
        let part = |part: usize| {
            let mut open = Tiles::new(top.clone());
            let most = most / parts;
            // Of the points before it, only the other scenarios matter.
            let flattened = |point| Tagged {
                totals: layout.with(point, 0, 0),
                tag: (),
            };
            let mut earlier: Vec<_> = points[..start(part)].iter().map(flattened).collect();
            Filter::new(false).thin(layout, &[], &mut earlier);
            let earlier = earlier.iter().map(|point| &point.totals);
            let own = &points[start(part)..start(part + 1)];
            let mut passed = Vec::new();
            let mut first = 0;
            let mut has_cut_all = true;
            for (at, point) in earlier.chain(own).enumerate() {
                if at % 64 == 0 && should_stop() {
                    break;
                }
                // No later point lies in a box that ends below this one in the first scenario.
                if layout.get(point, 0) > first {
                    first = layout.get(point, 0);
                    open.pass(layout, first, &mut passed);
                }
                has_cut_all &= open.cut(layout, point, ideal, most.saturating_sub(passed.len()));
            }
            let mut open = open.into_corners();
            if part + 1 < parts && has_cut_all {
                // The next part starts from the boxes that are still open-ended.
                open.retain(|corner| layout.get(corner, 0) < layout.get(top, 0));
            } else if part + 1 < parts {
                // The next part may make a cut that was declined here. Its boxes then lack what
                // lies before that point in the first scenario, so these must stay.
                let end = (layout.get(&points[start(part + 1)], 0) - 1).max(0);
                for corner in &mut open {
                    *corner = layout.with(corner, 0, end.min(layout.get(corner, 0)));
                }
            }
            passed.append(&mut open);
            passed
        };
        Self::new(map_shared(parts, &part).concat())
    }

    pub(crate) fn len(&self) -> usize {
        self.corners.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    pub(crate) fn hold(&self, layout: &Layout<P>, point: &P) -> bool {
        layout.first_above(point, &self.corners).is_some()
    }

    /// Takes away all that is at least `point`, and tells whether it did. It declines if that might
    /// make more than `most` boxes, which leaves more to search and loses nothing. No tree is below
    /// `ideal` in any scenario.
    pub(crate) fn cut(&mut self, layout: &Layout<P>, point: &P, ideal: &P, most: usize) -> bool {
        let just_below = self.cut.start(layout, point);
        self.cut.meet(layout, point, &just_below, &mut self.corners);
        let room = most.saturating_sub(self.corners.len());
        self.cut
            .finish(layout, point, ideal, room, &mut self.corners)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_boxes_hold_just_what_no_point_dominates() {
        let mut random = fastrand::Rng::with_seed(2);
        for q in (1..=4).cycle().take(60) {
            let layout = Layout::<[u64; 1]>::new(&vec![5; q]);
            let cell = |n: i64| layout.pack((0..q as u32).map(|at| n / 6_i64.pow(at) % 6));
            let cells = 6_i64.pow(q as u32);
            let mut points: Vec<_> = (0..12).map(|_| cell(random.i64(0..cells))).collect();
            points.sort_unstable();
            let ends = [&cell(0), &cell(cells - 1)];
            let boxes = Boxes::left_by(&layout, &points, ends, usize::MAX, &|| false);
            for point in (0..cells).map(cell) {
                let is_dominated = layout.any_below(&points, &point);
                assert_eq!(boxes.hold(&layout, &point), !is_dominated);
            }
            for (at, corner) in boxes.corners.iter().enumerate() {
                assert_eq!(layout.first_above(corner, &boxes.corners), Some(at));
            }
        }
    }

    #[test]
    fn a_cut_that_one_thread_declines_loses_nothing() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build();
        let pool = pool.unwrap();
        let mut random = fastrand::Rng::with_seed(3);
        let layout = Layout::<[u64; 1]>::new(&[5; 3]);
        let cell = |n: i64| layout.pack([n % 6, n / 6 % 6, n / 36]);
        let ends = [&cell(0), &cell(215)];
        for most in (3..60).cycle().take(300) {
            let mut points: Vec<_> = (0..16).map(|_| cell(random.i64(0..216))).collect();
            points.sort_unstable();
            let boxes = pool.install(|| Boxes::left_by(&layout, &points, ends, most, &|| false));
            for point in (0..216).map(cell) {
                assert!(boxes.hold(&layout, &point) || layout.any_below(&points, &point));
            }
        }
    }
}
