//! The best value and the bound of a run over time.

use crate::model::Units;
use crate::{Progress, Value};

/// The history is thinned to half when it gets this long.
const LONGEST: usize = 512;

/// The state of a run at one moment, in the model's units.
#[derive(Clone, Copy)]
pub(super) struct Snapshot {
    pub(super) seconds: f64,
    /// There is none until a tree fits the budgets.
    pub(super) incumbent: Option<Value>,
    pub(super) bound: Value,
    pub(super) nodes: u64,
}

impl Snapshot {
    pub(super) fn in_input_units(self, units: &Units) -> Progress {
        let origin = units.origin.to_f64();
        let step = units.step.to_f64();
        let in_units = |value: Value| origin + value as f64 * step;
        let objective = self.incumbent.map_or(f64::INFINITY, in_units);
        let lower_bound = in_units(self.bound);
        let gap = if self.incumbent.is_none() {
            1.0
        } else if objective > lower_bound {
            (objective - lower_bound) / objective.abs().max(lower_bound.abs())
        } else {
            0.0
        };
        Progress {
            seconds: self.seconds,
            objective,
            lower_bound,
            gap,
            nodes: self.nodes,
        }
    }
}

#[derive(Default)]
pub(super) struct History(Vec<Snapshot>);

impl History {
    pub(super) fn push(&mut self, snapshot: Snapshot) {
        if snapshot.incumbent.is_none() {
            return;
        }
        if self.0.len() == LONGEST {
            self.0 = self.0.iter().copied().step_by(2).collect();
        }
        self.0.push(snapshot);
    }

    pub(super) fn in_input_units(&self, units: &Units) -> Vec<Progress> {
        self.0
            .iter()
            .map(|snapshot| snapshot.in_input_units(units))
            .collect()
    }
}
