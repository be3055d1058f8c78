//! Finds the counts that move the totals when costs stand on few levels.

use std::cmp::Reverse;

use owatree_core::Model;
use owatree_core::internal::{Cells, CostMatrix};
use serde::{Deserialize, Serialize};

use crate::graph::ModelEdge;

/// Levels are looked for among this many edges.
const SAMPLE: usize = 256;
const MOST_CLASSES: usize = 32;
const MOST_TIERS: usize = 24;
/// With more scenarios, one scenario's tier moves the objective too little.
const MOST_TIERED_SCENARIOS: usize = 12;
/// A tier starts at a gap of at least this share of the range of costs around it.
const WIDE_GAP: f64 = 0.2;
/// Tiers move the totals most, so a class ranks as a tier of only this share of the largest cost.
const CLASS_STEP: f64 = 0.1;

/// A set of edges, of which each tree holds a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Count {
    /// The edges whose costs are all those of this one.
    Class(ModelEdge),
    /// The edges that cost at least `least` in a scenario.
    Tier { scenario: u32, least: i64 },
}

fn have_equal_costs(costs: &CostMatrix, a: usize, b: usize) -> bool {
    fn are_equal<T: PartialEq>(cells: &[T], q: usize, a: usize, b: usize) -> bool {
        cells[a * q] == cells[b * q] && cells[a * q..][..q] == cells[b * q..][..q]
    }
    let q = costs.scenario_count();
    match costs.cells() {
        Cells::U16(cells) => are_equal(cells, q, a, b),
        Cells::U32(cells) => are_equal(cells, q, a, b),
        Cells::I64(cells) => are_equal(cells, q, a, b),
    }
}

impl Count {
    pub(crate) fn holds(self, model: &Model, edge: ModelEdge) -> bool {
        let costs = model.cost_matrix();
        match self {
            Self::Class(example) => have_equal_costs(costs, example.index(), edge.index()),
            Self::Tier { scenario, least } => costs.get(edge.index(), scenario as usize) >= least,
        }
    }
}

/// A count, and about how far the totals move when it changes by one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub(crate) count: Count,
    pub(crate) step: f64,
}

/// The model's counts, if its costs have levels of at least `least_edges` sampled edges. Any set of
/// edges is a valid count, so this only guesses.
pub(crate) fn find_levels(model: &Model, least_edges: usize) -> Vec<Level> {
    let m = model.edge_count();
    let mut rng = fastrand::Rng::with_seed(0);
    let size = m.min(SAMPLE);
    let sample = (0..size).map(|part| rng.usize(part * m / size..(part + 1) * m / size));
    let sample = Vec::from_iter(sample);
    let mut levels = Vec::new();
    if model.scenario_count() <= MOST_TIERED_SCENARIOS {
        for scenario in 0..model.scenario_count() {
            let cost = |&edge: &usize| model.cost_matrix().get(edge, scenario);
            let mut costs = Vec::from_iter(sample.iter().map(cost));
            costs.sort_unstable();
            add_tiers(&costs, scenario as u32, least_edges, &mut levels);
        }
        levels.sort_by_key(|level| Reverse(level.step as u64));
        levels.truncate(MOST_TIERS);
    }
    let step = model.cost_matrix().largest() as f64 * CLASS_STEP;
    let classes = classes(model, &sample, least_edges);
    // Either kind of count settles the totals. Where that takes nearly as many counts as a tree has
    // edges, branching on those edges is the shorter way.
    let kinds = [levels.len(), classes.len()]
        .into_iter()
        .filter(|&counts| counts > 0);
    if kinds.min().unwrap_or(0) * least_edges > 5 * model.vertex_count() {
        return Vec::new();
    }
    levels.extend(classes.into_iter().map(|edge| Level {
        count: Count::Class(edge.into()),
        step,
    }));
    levels
}

/// One edge of each class, if a few classes make up nearly all the sample.
fn classes(model: &Model, sample: &[usize], least_edges: usize) -> Vec<usize> {
    let mut classes: Vec<(usize, usize)> = Vec::new();
    for &edge in sample {
        let is_alike =
            |class: &&mut (usize, usize)| have_equal_costs(model.cost_matrix(), class.0, edge);
        if let Some((_, members)) = classes.iter_mut().find(is_alike) {
            *members += 1;
        } else if classes.len() < MOST_CLASSES {
            classes.push((edge, 1));
        } else {
            return Vec::new();
        }
    }
    if classes.len() * least_edges > 2 * sample.len() {
        return Vec::new();
    }
    let shared = classes.into_iter().filter(|&(_, members)| members > 1);
    shared.map(|(edge, _)| edge).collect()
}

/// Splits rising `costs` at their widest gap if that is wide, and each side likewise. A side with
/// few edges is only a tail, and makes no tier.
fn add_tiers(costs: &[i64], scenario: u32, least_edges: usize, levels: &mut Vec<Level>) {
    let gap = |&at: &usize| costs[at] - costs[at - 1];
    let Some(split) = (1..costs.len()).max_by_key(gap) else {
        return;
    };
    let range = costs[costs.len() - 1] - costs[0];
    // Steps of 1 leave no hole in the totals.
    if gap(&split) <= 1 || (gap(&split) as f64) < WIDE_GAP * range as f64 {
        return;
    }
    let (low, high) = costs.split_at(split);
    if low.len().min(high.len()) >= least_edges {
        levels.push(Level {
            count: Count::Tier {
                scenario,
                least: costs[split] - gap(&split) / 2,
            },
            step: gap(&split) as f64,
        });
    }
    for side in [low, high] {
        if side.len() >= 2 * least_edges {
            add_tiers(side, scenario, least_edges, levels);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tiers(mut costs: Vec<i64>) -> Vec<i64> {
        costs.sort_unstable();
        let mut levels = Vec::new();
        add_tiers(&costs, 0, 12, &mut levels);
        let least = |level: &Level| match level.count {
            Count::Tier { least, .. } => least,
            Count::Class(_) => unreachable!(),
        };
        let mut tiers = Vec::from_iter(levels.iter().map(least));
        tiers.sort_unstable();
        tiers
    }

    #[test]
    fn tiers_start_in_wide_gaps_only() {
        let charges = (0..210).map(|at| 1000 * (at % 3) + at % 10);
        assert_eq!(tiers(charges.clone().collect()), [505, 1505]);
        assert_eq!(tiers(charges.chain([1 << 40]).collect()), [505, 1505]);
        assert_eq!(tiers((0..200).map(|at| 7 * at).collect()), [0; 0]);
        assert_eq!(tiers((0..200).map(|at| at % 3).collect()), [0; 0]);
    }
}
