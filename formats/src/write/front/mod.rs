//! A Pareto front as JSON, CSV, text, a page or a map. All but the map are written point by point.
//!
//! This serves `owatree::write_front`, and is no part of the public interface.
#![doc(hidden)]

mod data;
mod marks;
mod page;
mod summary;

use owatree_core::{EdgeId, Instance, Number};

pub use self::data::{csv, json, with_links};
pub use self::page::html;
pub use self::summary::summary;
use super::text::{counted, percent, significant};

/// What the writers need of a front.
pub struct View<'a> {
    /// The instance whose front it is.
    pub instance: &'a Instance,
    /// `complete`, `time_limit`, `memory_limit` or `interrupted`.
    pub status: &'a str,
    /// Zero, unless it is a cover.
    pub epsilon: f64,
    /// Zero, unless costs were rounded for the search.
    pub tolerance: &'a Number,
    /// The time that the search took.
    pub seconds: f64,
    /// The number of points, at least one.
    pub len: usize,
    /// The totals of a point.
    pub costs: &'a dyn Fn(usize) -> Vec<Number>,
    /// The edges of a point's tree, in input order.
    pub edges: &'a dyn Fn(usize) -> Vec<EdgeId>,
}

/// The sentence that a result carries if costs were rounded for the search.
pub fn rounding_warning(tolerance: &Number) -> Option<String> {
    (!tolerance.is_zero()).then(|| {
        format!(
            "the costs have too many digits for an exact front, and were rounded for the search: \
             a tree may beat the point that stands for it by up to {} in a scenario",
            significant(tolerance.to_f64() * 1.05, 2)
        )
    })
}

impl View<'_> {
    fn is_complete(&self) -> bool {
        self.status == "complete"
    }

    fn noun(&self) -> &'static str {
        if self.epsilon > 0.0 { "cover" } else { "front" }
    }

    fn warnings(&self) -> Vec<String> {
        let of_input = self.instance.warnings().iter().cloned();
        of_input.chain(rounding_warning(self.tolerance)).collect()
    }

    /// What was proved, or why the search ended.
    fn verdict(&self) -> String {
        let noun = self.noun();
        match self.status {
            "complete" if self.epsilon > 0.0 => format!(
                "complete cover: for every tree, a point is within {} in each scenario",
                percent(self.epsilon)
            ),
            "complete" => "complete front".to_owned(),
            "time_limit" => format!("incomplete {noun}: the time limit was reached"),
            "memory_limit" => format!("incomplete {noun}: the memory limit was reached"),
            _ => format!("incomplete {noun}: the search was interrupted"),
        }
    }

    fn graph(&self) -> String {
        format!(
            "{}, {}, {}",
            counted(self.instance.vertex_count(), "vertex", "vertices"),
            counted(self.instance.edge_count(), "edge", "edges"),
            counted(self.instance.scenarios().len(), "scenario", "scenarios"),
        )
    }
}
