//! The numberings of edges. Each is a type, and indexes only the tables that are kept in it.

use serde::{Deserialize, Serialize};

macro_rules! numbering {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[derive(Serialize, Deserialize)]
        pub struct $name(u32);

        impl $name {
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            #[inline(always)]
            fn from(index: usize) -> Self {
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            #[inline(always)]
            fn from(number: $name) -> Self {
                number.index()
            }
        }
    };
}

numbering! {
    /// An edge of the [`Model`](owatree_core::Model). It is the same throughout a search.
    ModelEdge
}

numbering! {
    /// An edge of the minor that a thread's task started from. It is the same throughout the task.
    TaskEdge
}

numbering! {
    /// An edge of one [`Minor`](super::Minor). Each contraction numbers the edges afresh.
    MinorEdge
}

numbering! {
    /// A position in the list of a spanning tree's edges. A swap puts another edge in the slot.
    Slot
}

impl ModelEdge {
    /// A hash of the edge. It guides a search and proves nothing.
    #[inline]
    pub(crate) fn fingerprint(self) -> u64 {
        let mixed = (u64::from(self.0) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
    }
}

/// Makes `table` hold `len` copies of `value`, in the memory that it has.
#[inline]
pub fn refill<T: Clone>(table: &mut impl AsMut<Vec<T>>, len: usize, value: T) {
    let table = table.as_mut();
    table.clear();
    table.resize(len, value);
}
