//! Costs in which each scenario departs from a common cost on only a few edges, as outages do.
//!
//! A tree's total in a scenario is then its common cost plus its *bill* there: a constant, and the
//! deviations of its edges.

use owatree_core::Model;
use typed_index_collections::TiVec;

use crate::graph::ModelEdge;

/// So many edges are looked at for what each scenario adds to every cost.
const SAMPLED_EDGES: usize = 7;
/// Sums below this are exact in floats, with room for a few of them to be added.
const LARGEST_SUM: i128 = 1 << 50;

/// What an edge costs in one scenario above its common cost. It is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    pub(crate) scenario: usize,
    pub(crate) amount: i64,
}

/// Each cost is its edge's common cost, plus its scenario's shift, plus a deviation if it has one.
#[derive(Clone, Debug)]
pub(crate) struct Deviations {
    pub(crate) common: TiVec<ModelEdge, i64>,
    pub(crate) shifts: Vec<i64>,
    pub(crate) of_edge: TiVec<ModelEdge, Vec<Deviation>>,
}

fn median(mut values: Vec<i64>) -> i64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable(middle).1
}

/// Any shifts are right. These are the ones that scaling has put on most edges.
fn shifts(model: &Model) -> Vec<i64> {
    let costs = model.cost_matrix();
    let scenarios = || 0..model.scenario_count();
    let step = model.edge_count().div_ceil(SAMPLED_EDGES);
    let usual = |edge| median(scenarios().map(|at| costs.get(edge, at)).collect());
    let sample = (0..model.edge_count()).step_by(step);
    let sample = Vec::from_iter(sample.map(|edge| (edge, usual(edge))));
    let shift = |scenario| {
        let above = |&(edge, usual): &(usize, i64)| costs.get(edge, scenario) - usual;
        median(sample.iter().map(above).collect())
    };
    scenarios().map(shift).collect()
}

impl Deviations {
    /// The deviations of a model with edges, unless the average scenario has more than `most`.
    pub(crate) fn find(model: &Model, most: usize) -> Option<Self> {
        let costs = model.cost_matrix();
        let base = model.base().iter().copied().max()?;
        let all_edges = 4 * i128::from(costs.largest()) * model.edge_count() as i128;
        if i128::from(base) + all_edges >= LARGEST_SUM {
            return None;
        }
        let mut found = Self {
            common: TiVec::new(),
            shifts: shifts(model),
            of_edge: TiVec::new(),
        };
        let mut room = most * model.scenario_count();
        for edge in 0..model.edge_count() {
            let shifts = found.shifts.iter().enumerate();
            let row = shifts.map(|(scenario, shift)| costs.get(edge, scenario) - shift);
            let common = row.clone().min()?;
            let deviations = row.enumerate().filter(|&(_, cost)| cost > common);
            let deviations = Vec::from_iter(deviations.map(|(scenario, cost)| Deviation {
                scenario,
                amount: cost - common,
            }));
            room = room.checked_sub(deviations.len())?;
            found.common.push(common);
            found.of_edge.push(deviations);
        }
        Some(found)
    }
}
