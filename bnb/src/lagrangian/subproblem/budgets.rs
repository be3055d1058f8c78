//! Each budget as a limit among the planes, which gives it a multiplier of its own.

use super::planes::MIXING_ERROR;
use super::{Kind, Planes};
use crate::search::Node;

/// Adds the planes "load less room", which are not above zero on any tree that fits. Each term is
/// lowered by more than it loses on its way to a float and through a mix.
pub(crate) fn add_budgets(node: &Node<'_>, planes: &mut Planes) {
    let lowered = |term: i128| term as f64 - 2.0 * MIXING_ERROR * term.abs() as f64;
    for budget in node.model().budgets() {
        let room = budget.room_after(node.included());
        planes.push(Kind::Budget, lowered(-room), |coefficients| {
            for (coefficient, edge) in coefficients.iter_mut().zip(&node.minor().origins) {
                *coefficient = lowered(budget.loads[edge.index()]);
            }
        });
    }
}
