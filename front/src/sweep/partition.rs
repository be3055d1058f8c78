//! Which vertices of the frontier a forest connects.

use super::order::{SEATS, Step};

const ONES: u64 = 0x1111_1111_1111_1111;

/// Four bits for each seat, which hold the lowest seat of its component. An empty seat is a
/// component of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Partition(u64);

impl Partition {
    pub(super) const APART: Self = Self(0xFEDC_BA98_7654_3210);

    #[inline(always)]
    pub(super) fn leader(self, seat: usize) -> usize {
        (self.0 >> (4 * seat)) as usize % SEATS
    }

    /// A hash below `size`, which is a power of two above 1.
    #[inline]
    pub(super) fn hash_below(self, size: usize) -> usize {
        let mixed = (self.0 ^ self.0 >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed >> (u64::BITS - size.trailing_zeros())) as usize
    }

    /// The partition in which the components of these leaders are one.
    #[inline]
    pub(super) fn joined(self, a: usize, b: usize) -> Self {
        self.led_by(self.members(a.max(b)), a.min(b))
    }

    /// The lowest bit of each seat that has this leader.
    #[inline]
    fn members(self, leader: usize) -> u64 {
        let difference = self.0 ^ (ONES * leader as u64);
        let pairs = difference | difference >> 2;
        !(pairs | pairs >> 1) & ONES
    }

    #[inline]
    fn led_by(self, members: u64, leader: usize) -> Self {
        Self(self.0 & !(members * 15) | (members * leader as u64))
    }

    /// The partition after a step. There is none if the edge closes a cycle, or if a component is
    /// left that no later edge can reach.
    #[inline]
    pub(super) fn after(mut self, step: &Step, takes_edge: bool, is_last: bool) -> Option<Self> {
        let [a, b] = step.seats.map(|seat| self.leader(seat));
        if is_last {
            return (takes_edge != (a == b)).then_some(Self::APART);
        }
        if takes_edge {
            if a == b {
                return None;
            }
            self = self.joined(a, b);
        }
        for (seat, leaves) in step.seats.into_iter().zip(step.leaves) {
            if leaves {
                let own = 1 << (4 * seat);
                let others = self.members(self.leader(seat)) & !own;
                if others == 0 {
                    return None;
                }
                self = self.led_by(others, others.trailing_zeros() as usize / 4);
                self = self.led_by(own, seat);
            }
        }
        Some(self)
    }
}
