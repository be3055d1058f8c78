//! How to part a node's trees: on a count, on a total, or on an edge. Any choice is valid.

use std::collections::HashMap;

use dashu_int::IBig;

use super::node::{Limit, Node};
use super::numbers::{gcd, halved};
use super::position::Position;
use super::statement::Statement;
use crate::Thresholds;
use crate::graph::ModelEdge;
use crate::lagrangian::find_levels;

/// Nearer than this to a whole number, a share or a count is whole but for the LP's rounding.
const LEAST_FRACTION: f64 = 1e-4;
/// Each limit is a row that every descendant holds, so larger nodes branch on edges.
const MOST_EDGES: usize = 50_000;
const MOST_LIMITS: usize = 200;
/// With more scenarios, making one total whole gains too little.
const MOST_WHOLE_TOTALS: usize = 12;
/// An edge's own record counts as much as that of all edges after about this many branchings.
const PRIOR: f64 = 3.0;

/// Sets of edges whose counts move the totals, where costs stand on few levels.
pub(super) struct Counts {
    /// For each set, about how far the totals move with its count, and its ids in rising order.
    sets: Vec<(f64, Vec<usize>)>,
}

impl Counts {
    pub(super) fn of(statement: &Statement<'_>) -> Self {
        let problem = statement.problem;
        let model = problem.model();
        if model.edge_count() == 0 {
            return Self { sets: Vec::new() };
        }
        let levels = find_levels(model, Thresholds::default().level_edges);
        let sets = levels.iter().map(|level| {
            let edges = (0..model.edge_count()).map(ModelEdge::from);
            let held = edges.filter(|&edge| level.count.holds(model, edge));
            let mut ids = Vec::from_iter(held.map(|edge| problem.edge_id(edge.index()).index()));
            ids.sort_unstable();
            (level.step, ids)
        });
        Self {
            sets: sets.collect(),
        }
    }
}

pub(super) enum Choice {
    /// An edge, and the gains that are expected without it and with it.
    Edge(usize, [f64; 2]),
    /// The first child's limit.
    Split(Limit),
}

#[derive(Clone, Copy, Default)]
struct Record {
    gained: f64,
    expected: f64,
}

#[derive(Default)]
pub(super) struct Branching {
    /// What excluding and including an edge have gained, by its id.
    records: HashMap<usize, [Record; 2]>,
    all: Record,
    shares: Vec<f64>,
}

fn fraction(number: f64) -> f64 {
    (number - number.round()).abs()
}

impl Branching {
    pub(super) fn learn(&mut self, id: usize, included: bool, gained: f64, expected: f64) {
        let own = &mut self.records.entry(id).or_default()[usize::from(included)];
        for record in [own, &mut self.all] {
            record.gained += gained.max(0.0);
            record.expected += expected;
        }
    }

    /// `gap` is how far the node's bound is from the cutoff, in its frame. Splits on totals
    /// multiply the nodes where edges would do, so they wait until the bound `is_stalled` by ties.
    pub(super) fn choose(
        &mut self,
        statement: &Statement<'_>,
        counts: &Counts,
        node: &Node,
        position: &Position,
        gap: f64,
        is_stalled: bool,
    ) -> Choice {
        position.edge_shares(&mut self.shares);
        // A mix that breaks a limit, as after a failed LP, could ask for the same split for ever.
        let height = |keys: &[f64]| {
            keys.iter()
                .zip(&self.shares)
                .map(|(a, b)| a * b)
                .sum::<f64>()
        };
        let mut limits = position.rows.iter().filter(|row| !row.is_plane());
        let may_split = node.edge_count() <= MOST_EDGES
            && node.limits.len() < MOST_LIMITS
            && limits.all(|row| row.constant + height(&row.keys) < 1e-8);
        let split = may_split.then(|| {
            let total = is_stalled.then(|| self.total(statement, node, position, gap));
            total.flatten().or_else(|| self.count(counts, node))
        });
        split
            .flatten()
            .map_or_else(|| self.edge(node, position), Choice::Split)
    }

    fn count(&self, counts: &Counts, node: &Node) -> Option<Limit> {
        let numbered = counts.sets.iter().map(|(step, ids)| {
            let edges = node.ids().zip(&self.shares);
            let held = edges.filter(|(id, share)| **share > 0.0 && ids.binary_search(id).is_ok());
            (held.map(|(_, share)| share).sum::<f64>(), step, ids)
        });
        let (number, _, ids) = numbered
            .filter(|count| fraction(count.0) > LEAST_FRACTION)
            .max_by(|a, b| (fraction(a.0) * a.1).total_cmp(&(fraction(b.0) * b.1)))?;
        let members = node.ids().filter(|id| ids.binary_search(id).is_ok());
        Some(Limit {
            uses: members.map(|id| (id as u32, IBig::ONE)).collect(),
            room: IBig::from(number as u64),
        })
    }

    /// A scenario's total moves in steps of the divisor of its costs' differences. Where the gap is
    /// only a few such steps, a total between two of them is worth parting.
    fn total(
        &self,
        statement: &Statement<'_>,
        node: &Node,
        position: &Position,
        gap: f64,
    ) -> Option<Limit> {
        if statement.scenario_count > MOST_WHOLE_TOTALS {
            return None;
        }
        let mut best = None;
        let mut best_score = gap / 2.0;
        for scenario in 0..statement.scenario_count {
            let first = statement.cost(node.id(0), scenario);
            let mut step = IBig::ZERO;
            for id in node.ids() {
                step = gcd(&step, &(statement.cost(id, scenario) - &first));
                if step.is_one() {
                    break;
                }
            }
            let size = halved(&step, position.frame.shift);
            if size < 1e-4 || size < 2.0 * best_score {
                continue;
            }
            let cost = |edge: &u32| position.frame.costs(*edge)[scenario];
            let terms = position.edges.iter().zip(&self.shares);
            let above = terms.map(|(edge, share)| share * (cost(edge) - cost(&position.edges[0])));
            let number = above.sum::<f64>() / size;
            if fraction(number) > 0.01 && fraction(number) * size > best_score {
                best_score = fraction(number) * size;
                best = Some((scenario, first, step, number));
            }
        }
        let (scenario, first, step, number) = best?;
        let uses = node
            .ids()
            .map(|id| (id as u32, (statement.cost(id, scenario) - &first) / &step));
        Some(Limit {
            uses: uses.filter(|term| !term.1.is_zero()).collect(),
            room: IBig::from(number.floor() as i64),
        })
    }

    /// The edge with the largest product of its children's expected gains. Fixing an edge upsets
    /// the mix the more, the further its share has to move and the more the rows differ on it.
    fn edge(&self, node: &Node, position: &Position) -> Choice {
        let is_fractional = |edge: &usize| fraction(self.shares[*edge]) > LEAST_FRACTION;
        let is_whole = !(0..node.edge_count()).any(|edge| is_fractional(&edge));
        let common = (self.all.gained + 1e-9) / (self.all.expected + 1e-9);
        let candidates = (0..node.edge_count()).filter(|edge| is_whole || is_fractional(edge));
        let scored = candidates.map(|edge| {
            let spread = spread(position, edge);
            let share = self.shares[edge].clamp(LEAST_FRACTION, 1.0 - LEAST_FRACTION);
            let weight = PRIOR * 0.5 * spread;
            let records = self
                .records
                .get(&node.id(edge))
                .copied()
                .unwrap_or_default();
            let rates = records.map(|own| (own.gained + weight * common) / (own.expected + weight));
            let expected = [share, 1.0 - share].map(|distance| distance.max(0.02) * spread);
            let score = match is_whole {
                true => share * spread,
                false => rates[0] * rates[1] * share * (1.0 - share) * spread * spread,
            };
            (score, edge, expected)
        });
        let (_, edge, expected) = scored
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .expect("a free edge");
        Choice::Edge(edge, expected)
    }
}

/// How much the rows of the mix differ on an edge.
fn spread(position: &Position, edge: usize) -> f64 {
    let mut sum = 0.0;
    let mut squares = 0.0;
    let mut of_limits = 0.0;
    for row in position.rows.iter().filter(|row| row.share > 0.0) {
        let key = row.keys[edge];
        if row.is_plane() {
            sum += row.share * key;
            squares += row.share * key * key;
        } else {
            of_limits += (row.share * key).powi(2);
        }
    }
    ((squares - sum * sum).max(0.0) + of_limits).sqrt() + 1e-6
}
