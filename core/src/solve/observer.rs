//! How a run is watched.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

/// The state of a run at one moment, in the input's units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the start.
    pub seconds: f64,
    /// The value of the best tree so far. It is infinite until a tree fits the budgets.
    pub objective: f64,
    /// No tree is better than this.
    pub lower_bound: f64,
    /// (objective − bound) / max(|objective|, |bound|).
    pub gap: f64,
    /// The nodes or trees visited.
    pub nodes: u64,
}

/// Hears of a run's progress about ten times a second, from any of its threads. Closures are
/// observers.
pub trait Observer: Sync {
    /// `Break` stops the run, which then reports itself interrupted.
    fn progress(&self, progress: &Progress) -> ControlFlow<()>;
}

impl<F: Fn(&Progress) -> ControlFlow<()> + Sync> Observer for F {
    fn progress(&self, progress: &Progress) -> ControlFlow<()> {
        self(progress)
    }
}

/// The observer that does nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Observer for Silent {
    fn progress(&self, _: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
