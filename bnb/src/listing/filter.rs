//! A few linear functions of the edges, one in each lane of a vector, in integers that add up swap
//! by swap. All rounding is downward, so no tree within the limits is filtered out.

use typed_index_collections::{TiSlice, TiVec};

use super::Swap;
use crate::graph::{MinimumTree, MinorEdge, Slot, Tree, refill};

pub(crate) const LANES: usize = 16;

/// A tree's changes stay below this in size, so that sums of two and their distances to a limit fit
/// an `i32`.
const LARGEST_CHANGE: f64 = (1 << 27) as f64;

/// One integer for each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Lanes(pub(super) [i32; LANES]);

impl Lanes {
    #[inline(always)]
    pub(super) fn zip(&self, other: &Self, combine: impl Fn(i32, i32) -> i32) -> Self {
        let mut result = *self;
        for lane in 0..LANES {
            result.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        result
    }

    #[inline(always)]
    pub(super) fn within(&self, limits: &Self) -> bool {
        let room = self.zip(limits, |value, limit| limit.wrapping_sub(value));
        room.0.iter().fold(0, |signs, room| signs | room) >= 0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Filter {
    /// The lanes in use. The others hold zeros and pass.
    pub(super) lanes: usize,
    /// Each edge's coefficients rounded down, and each tree edge's rounded up.
    entering: TiVec<MinorEdge, Lanes>,
    leaving: TiVec<Slot, Lanes>,
    /// The integer that stands for 1 in each lane.
    resolutions: [f64; LANES],
    vertex_count: usize,
}

impl Filter {
    /// A filter in which each edge makes the given change when it takes the first slot.
    #[cfg(test)]
    pub(super) fn with_changes(lanes: usize, entering: TiVec<MinorEdge, Lanes>) -> Self {
        Self {
            lanes,
            entering,
            leaving: vec![Lanes::default()].into(),
            ..Self::default()
        }
    }

    pub(super) fn clear(&mut self, minimum: MinimumTree<'_>) {
        self.lanes = 0;
        self.vertex_count = minimum.minor.vertex_count;
        refill(
            &mut self.entering,
            minimum.minor.edge_count(),
            Lanes::default(),
        );
    }

    /// Adds a linear function. No coefficient is larger in size than `largest`, which is positive.
    pub(crate) fn add_lane(&mut self, coefficients: &TiSlice<MinorEdge, f64>, largest: f64) {
        let resolution = LARGEST_CHANGE / (2.0 * self.vertex_count as f64 * largest);
        for (lanes, coefficient) in self.entering.iter_mut().zip(coefficients) {
            debug_assert!(coefficient.abs() <= largest * (1.0 + 1e-6));
            // Truncation is off by less than 1 either way, which the steps of 1 here and of 2 in
            // `finish` make one-sided.
            lanes.0[self.lanes] = (coefficient * resolution) as i32 - 1;
        }
        self.resolutions[self.lanes] = resolution;
        self.lanes += 1;
    }

    /// Ends the adding of lanes.
    pub(super) fn finish(&mut self, tree: &Tree) {
        let steps = Lanes(std::array::from_fn(
            |lane| if lane < self.lanes { 2 } else { 0 },
        ));
        self.leaving.clear();
        self.leaving.extend(
            tree.iter()
                .map(|&edge| self.entering[edge].zip(&steps, i32::wrapping_add)),
        );
    }

    /// The limits on a tree's changes, given the room in each lane.
    pub(super) fn limits(&self, room: &[f64; LANES]) -> Lanes {
        let mut limits = Lanes::default();
        for (lane, limit) in limits.0[..self.lanes].iter_mut().enumerate() {
            let scaled = (room[lane] * self.resolutions[lane]).ceil();
            *limit = scaled.clamp(-4.0 * LARGEST_CHANGE, 4.0 * LARGEST_CHANGE) as i32;
        }
        limits
    }

    /// A tree's changes after one more swap.
    #[inline(always)]
    pub(super) fn after(&self, changes: &Lanes, swap: Swap) -> Lanes {
        let entered = changes.zip(&self.entering[swap.edge], i32::wrapping_add);
        entered.zip(&self.leaving[swap.slot], i32::wrapping_sub)
    }
}
