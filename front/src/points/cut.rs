//! Cuts [boxes](super::boxes) by a point, which takes away all that is at least the point.

use super::{Layout, Packed};

/// A cut compares the boxes that it meets pair by pair, so it meets at most this many.
const MOST_MET: usize = 2000;
/// A tile with more corners than this is halved.
const TILE: usize = if cfg!(test) { 3 } else { 96 };

/// The buffers for a cut.
#[derive(Clone, Debug)]
pub(super) struct Cut<P> {
    /// The boxes that hold the point.
    met: Vec<P>,
    /// The others that may hold a piece of those.
    touching: Vec<P>,
    rivals: Vec<P>,
}

impl<P: Packed> Cut<P> {
    pub(super) fn new() -> Self {
        Self {
            met: Vec::new(),
            touching: Vec::new(),
            rivals: Vec::new(),
        }
    }

    /// Returns a point that all the boxes hold which matter to a cut by this one.
    pub(super) fn start(&mut self, layout: &Layout<P>, point: &P) -> P {
        self.met.clear();
        self.touching.clear();
        layout.pack(layout.unpack(point).map(|total| (total - 1).max(0)))
    }

    /// Takes the boxes that hold the point out of `corners`.
    pub(super) fn meet(
        &mut self,
        layout: &Layout<P>,
        point: &P,
        just_below: &P,
        corners: &mut Vec<P>,
    ) {
        let mut at = 0;
        while let Some(skipped) = layout.first_above(just_below, &corners[at..]) {
            at += skipped;
            if layout.at_most(point, &corners[at]) {
                self.met.push(corners.swap_remove(at));
            } else {
                self.touching.push(corners[at].clone());
                at += 1;
            }
        }
    }

    /// Adds what is left of the boxes that were met to `corners`, and says so. If that might be
    /// more than `room` boxes, it adds them uncut.
    pub(super) fn finish(
        &mut self,
        layout: &Layout<P>,
        point: &P,
        ideal: &P,
        room: usize,
        corners: &mut Vec<P>,
    ) -> bool {
        if self.met.len() > MOST_MET || self.met.len() * layout.scenario_count() > room {
            corners.append(&mut self.met);
            return false;
        }
        for (scenario, total) in layout.unpack(point).enumerate() {
            if total > layout.get(ideal, scenario) {
                self.add_pieces(layout, scenario, total - 1, corners);
            }
        }
        true
    }

    /// Adds the part of each box that was met up to `limit` in one scenario, unless it lies within
    /// another box.
    fn add_pieces(
        &mut self,
        layout: &Layout<P>,
        scenario: usize,
        limit: i64,
        corners: &mut Vec<P>,
    ) {
        let piece = |corner| layout.with(corner, scenario, limit);
        self.rivals.clear();
        self.rivals.extend(self.met.iter().map(piece));
        for (at, piece) in self.rivals.iter().enumerate() {
            let holds = |other| layout.at_most(piece, other);
            // Of equal pieces the first stays.
            let is_inside = self.rivals[..at].iter().any(holds)
                || (self.rivals[at + 1..].iter()).any(|other| holds(other) && other != piece)
                || self.touching.iter().any(holds);
            if !is_inside {
                corners.push(piece.clone());
            }
        }
    }
}

/// Boxes in tiles of neighbours, so that a cut looks at few of them.
pub(super) struct Tiles<P> {
    tiles: Vec<Vec<P>>,
    /// For each tile, the corner of a box around all of its own.
    around: Vec<P>,
    len: usize,
    cut: Cut<P>,
    /// The tiles in which a cut has met a box, and the pieces that it leaves.
    homes: Vec<usize>,
    pieces: Vec<P>,
}

impl<P: Packed> Tiles<P> {
    pub(super) fn new(corner: P) -> Self {
        Self {
            tiles: vec![vec![corner.clone()]],
            around: vec![corner],
            len: 1,
            cut: Cut::new(),
            homes: Vec::new(),
            pieces: Vec::new(),
        }
    }

    pub(super) fn into_corners(self) -> Vec<P> {
        self.tiles.concat()
    }

    /// As [`Boxes::cut`](super::Boxes::cut).
    pub(super) fn cut(&mut self, layout: &Layout<P>, point: &P, ideal: &P, most: usize) -> bool {
        let just_below = self.cut.start(layout, point);
        self.homes.clear();
        let mut at = 0;
        while let Some(skipped) = layout.first_above(&just_below, &self.around[at..]) {
            at += skipped;
            let before = self.cut.met.len();
            (self.cut).meet(layout, point, &just_below, &mut self.tiles[at]);
            self.homes
                .extend((self.cut.met.len() > before).then_some(at));
            at += 1;
        }
        self.len -= self.cut.met.len();
        let room = most.saturating_sub(self.len);
        let has_cut = (self.cut).finish(layout, point, ideal, room, &mut self.pieces);
        self.len += self.pieces.len();
        for piece in self.pieces.drain(..) {
            let home =
                (self.homes.iter()).find(|&&home| layout.at_most(&piece, &self.around[home]));
            self.tiles[*home.expect("a piece lies within a box that was met")].push(piece);
        }
        while let Some(home) = self.homes.pop() {
            if self.tiles[home].len() > TILE {
                self.halve(layout, home);
            }
        }
        has_cut
    }

    fn halve(&mut self, layout: &Layout<P>, at: usize) {
        let tile = &mut self.tiles[at];
        let ranges = layout.ranges(tile.iter());
        // In the first scenario, a box ends at the top or is about to be passed.
        let widest = (1..ranges.len()).max_by_key(|&at| ranges[at][1] - ranges[at][0]);
        let middle = tile.len() / 2;
        tile.select_nth_unstable_by_key(middle, |corner| layout.get(corner, widest.unwrap_or(0)));
        let upper = tile.split_off(middle);
        self.around[at] = layout.highest(tile.iter());
        self.around.push(layout.highest(upper.iter()));
        self.tiles.push(upper);
    }

    /// Moves the boxes that end below `first` in the first scenario to `passed`.
    pub(super) fn pass(&mut self, layout: &Layout<P>, first: i64, passed: &mut Vec<P>) {
        // The first scenario leads the order of packed totals.
        let least = layout.with(&layout.zero(), 0, first);
        let is_many = self.tiles.len() > 1;
        for at in (0..self.tiles.len()).rev() {
            let tile = &mut self.tiles[at];
            let before = tile.len();
            passed.extend(tile.extract_if(.., |corner| *corner < least));
            self.len -= before - tile.len();
            if tile.is_empty() {
                self.tiles.swap_remove(at);
                self.around.swap_remove(at);
            } else if is_many && tile.len() < before && (first as usize + at).is_multiple_of(4) {
                // Cuts only lower the corners, so this need not be done each time.
                self.around[at] = layout.highest(tile.iter());
            }
        }
    }
}
