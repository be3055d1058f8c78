//! A budget in the model's integers.

use serde::{Deserialize, Serialize};

/// A tree fits if the loads of its edges sum to at most the room. Nothing is rounded.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BudgetRow {
    /// The load of each edge of the model. None is negative, and no tree's sum overflows.
    pub loads: Vec<i128>,
    /// It is not negative.
    pub room: i128,
}

impl BudgetRow {
    /// The room that these edges leave, which is negative if they do not fit.
    pub fn room_after(&self, edges: impl IntoIterator<Item = usize>) -> i128 {
        let load: i128 = edges.into_iter().map(|edge| self.loads[edge]).sum();
        self.room - load
    }

    /// The sum of the shares of each room that an edge takes. A minimum tree under it is likely to
    /// fit. With one budget it fits if any tree does, floats aside.
    pub(crate) fn strain(rows: &[Self], edge: usize) -> u64 {
        let share = |row: &Self| row.loads[edge] as f64 / (row.room + 1) as f64;
        // The bits of floats that are not negative order as they do.
        rows.iter().map(share).sum::<f64>().to_bits()
    }
}
