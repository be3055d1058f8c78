//! What a point of a cover stands for.

use super::{Layout, Packed};

/// A point *covers* the totals x if it is at most x + ε|x| in each scenario, in the input's units.
#[derive(Clone, Debug)]
pub(crate) struct Reach {
    pub(crate) epsilon: f64,
    /// For each scenario, what has to be added to a total to count it from the input's zero.
    pub(crate) origins: Vec<f64>,
    /// The units by which each reach is shortened, to allow for rounded costs.
    pub(crate) allowance: f64,
}

impl Reach {
    pub(crate) fn is_exact(&self) -> bool {
        self.epsilon == 0.0
    }

    /// A point such that `point` covers all that is at least it. A `share` below 1 goes only that
    /// much of the way.
    pub(crate) fn of<P: Packed>(&self, layout: &Layout<P>, point: &P, share: f64) -> P {
        let lowered = |(total, &origin): (i64, &f64)| {
            total - ((share * self.slack(total, origin)) as i64).min(total)
        };
        layout.pack(layout.unpack(point).zip(&self.origins).map(lowered))
    }

    /// Roughly how far a total of about this size reaches, and at least one unit.
    pub(crate) fn around(&self, scenario: usize, total: f64) -> f64 {
        self.slack(total as i64, self.origins[scenario]).max(1.0)
    }

    /// The share of its size by which a total covers less than itself. A total p covers x from
    /// p / (1 + ε) up, or if it is negative from p / (1 − ε) up. Above ε = 1, x + ε|x| falls as a
    /// negative x rises, so there a smaller ε is used.
    pub(crate) fn ratio(&self, total: f64) -> f64 {
        if total < 0.0 {
            let epsilon = self.epsilon.min(0.999);
            epsilon / (1.0 - epsilon)
        } else {
            self.epsilon / (1.0 + self.epsilon)
        }
    }

    /// All that is rounded here makes the slack smaller.
    fn slack(&self, total: i64, origin: f64) -> f64 {
        let value = total as f64 + origin;
        let error = (total as f64 + origin.abs()) * 1e-14;
        let slack = (value.abs() - error) * self.ratio(value) * (1.0 - 1e-9);
        (slack - self.allowance).max(0.0)
    }
}
