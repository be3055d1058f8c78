//! How many alternatives the limits have room for.
//!
//! A kept tree takes memory, and after the search it takes time: to be checked and valued exactly,
//! and then to be written. Both count against the limits before the search starts. A run that has
//! room for fewer trees than are wanted searches for the best of that many, so that what it returns
//! can still be proved.

use std::time::Duration;

use super::pool::Entry;
use crate::{EdgeId, Limits, Model, Number, Status, Tree};

/// Work on alternatives may go on for so many seconds past the time limit. So a short list is never
/// cut, whatever the limit.
const GRACE: f64 = 0.15;
/// The share of the time limit that may be planned for that work. The search has the rest.
const FINISHING_SHARE: f64 = 2.0 / 3.0;

/// What the allocator adds to a block.
const BLOCK_BYTES: usize = 16;
/// The text of an edge in a JSON result, without its names and costs; of a cost; and of a name,
/// until the names are known.
const EDGE_TEXT: usize = 52;
const COST_TEXT: usize = 8;
const NAME_TEXT: usize = 8;

// These are in seconds, and about twice what a release build takes. A slower machine shows while
// the trees are valued, and then fewer are returned.
const TO_HOLD_A_BYTE: f64 = 4e-9;
const TO_CHECK_AN_EDGE: f64 = 60e-9;
const TO_ADD_A_COST: f64 = 0.5e-9;
const TO_WRITE_A_BYTE: f64 = 2e-9;

/// What one kept tree takes, from the search to the written result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Footprint {
    bytes: usize,
    valuing: f64,
    writing: f64,
}

/// The most trees that a run keeps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub(super) trees: usize,
    /// The limit that makes them fewer than are wanted, if one does.
    pub(super) limit: Option<Status>,
}

impl Footprint {
    /// As far as the model shows it, which lacks the edges that every tree holds.
    pub(super) fn of_model(model: &Model) -> Self {
        let edges = model.vertex_count() - 1;
        Self::new(model, edges, model.scenario_count(), 2 * NAME_TEXT * edges)
    }

    /// For a tree with so many edges and scenarios, whose endpoints' names take `names` bytes.
    pub(super) fn new(model: &Model, edges: usize, scenarios: usize, names: usize) -> Self {
        // Leximax keeps the totals a second time, sorted. The pool's nodes may be half empty.
        let copies = 1 + usize::from(model.is_leximax());
        let in_pool = 2 * size_of::<Entry>()
            + (model.vertex_count() - 1) * size_of::<u32>()
            + copies * scenarios * size_of::<i64>();
        let in_result = size_of::<Tree>()
            + edges * size_of::<EdgeId>()
            + (1 + copies) * scenarios * size_of::<Number>();
        let bytes = in_pool + in_result + 6 * BLOCK_BYTES;
        let text = edges * EDGE_TEXT + names + (edges + 1) * scenarios * COST_TEXT;
        Self {
            bytes,
            valuing: bytes as f64 * TO_HOLD_A_BYTE
                + edges as f64 * (TO_CHECK_AN_EDGE + scenarios as f64 * TO_ADD_A_COST),
            writing: text as f64 * TO_WRITE_A_BYTE,
        }
    }

    fn seconds(self) -> f64 {
        self.valuing + self.writing
    }

    /// The memory of so many trees, beyond the best, which every run has.
    pub(super) fn bytes_of(self, trees: usize) -> usize {
        trees.saturating_sub(1).saturating_mul(self.bytes)
    }

    /// How long before the time limit a search that holds so many trees has to end.
    pub(super) fn reserve(self, trees: usize) -> Duration {
        let seconds = trees.saturating_sub(1) as f64 * self.seconds() - GRACE;
        Duration::from_secs_f64(seconds.max(0.0))
    }

    fn trees_in(self, seconds: f64) -> usize {
        ((seconds / self.seconds()) as usize).saturating_add(1)
    }

    pub(super) fn trees_in_memory(self, limits: &Limits) -> usize {
        (limits.memory_limit() / self.bytes).saturating_add(1)
    }

    pub(super) fn room(self, wanted: usize, limits: &Limits) -> Room {
        let in_time = limits.time_limit().map_or(usize::MAX, |limit| {
            self.trees_in(limit.as_secs_f64() * FINISHING_SHARE + GRACE)
        });
        let in_memory = self.trees_in_memory(limits);
        let (trees, limit) = match in_time.min(in_memory) {
            most if most >= wanted || limits.keeps_all_alternatives => (wanted, None),
            most if most == in_memory => (most, Some(Status::MemoryLimit)),
            most => (most, Some(Status::TimeLimit)),
        };
        Room { trees, limit }
    }

    /// Whether there is time to value one more tree and write them all. Valuing the first `trees`
    /// took `spent`, which shows the speed of the machine, and `left` is negative past the limit.
    pub(super) fn has_time(self, trees: usize, spent: Duration, left: f64) -> bool {
        let writing = spent.as_secs_f64() * self.writing / self.valuing;
        trees < self.trees_in(GRACE) || writing < left + GRACE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TREE: Footprint = Footprint {
        bytes: 1000,
        valuing: 0.001,
        writing: 0.003,
    };

    #[test]
    fn the_tighter_limit_sets_the_room() {
        let limits = Limits::default().with_time_limit(Duration::from_secs(3));
        let room = |wanted, limits: &Limits| {
            let Room { trees, limit } = TREE.room(wanted, limits);
            (trees, limit)
        };
        assert_eq!(room(538, &limits), (538, None));
        assert_eq!(room(539, &limits), (538, Some(Status::TimeLimit)));
        let limits = limits.with_memory_limit(9999);
        assert_eq!(room(539, &limits), (10, Some(Status::MemoryLimit)));
        assert_eq!(room(539, &limits.keeping_all_alternatives()), (539, None));
    }

    #[test]
    fn a_long_list_ends_the_search_early_and_a_short_one_does_not() {
        assert_eq!(TREE.reserve(30), Duration::ZERO);
        assert!((TREE.reserve(501).as_secs_f64() - 1.85).abs() < 1e-6);
    }

    #[test]
    fn a_slow_machine_values_fewer_trees_but_never_cuts_a_short_list() {
        let second = Duration::from_secs(1);
        assert!(TREE.has_time(100, second / 10, 0.5));
        assert!(!TREE.has_time(100, second, 0.5));
        assert!(TREE.has_time(30, 9 * second, -9.0));
    }
}
