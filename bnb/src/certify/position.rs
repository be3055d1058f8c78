//! What a node hands down to its children's games: planes, limits and trees, in floats.

use std::sync::Arc;

use dashu_int::IBig;

use super::exact::Multiplier;
use super::frame::{Frame, add_multiple, product};
use super::node::{Node, keep_free};
use super::numbers::{bits, halved};
use super::statement::Statement;
use crate::graph::EdgeState;

#[derive(Clone)]
pub(super) enum Kind {
    /// The objective's weights along this order of the worst scenarios.
    Plane(Arc<[u32]>),
    /// One of the node's limits, divided by 2^`shift`.
    Limit { index: usize, shift: usize },
}

/// A linear function that no tree below the cutoff lifts above zero.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) kind: Kind,
    pub(super) keys: Vec<f64>,
    pub(super) constant: f64,
    /// Its part in the best mix so far. The planes' parts add up to 1.
    pub(super) share: f64,
    /// How far it was below the highest, at the last mix of trees.
    pub(super) slack: f64,
}

impl Row {
    pub(super) fn is_plane(&self) -> bool {
        matches!(self.kind, Kind::Plane(_))
    }

    pub(super) fn height(&self, edges: &[u32]) -> f64 {
        self.constant
            + edges
                .iter()
                .map(|&edge| self.keys[edge as usize])
                .sum::<f64>()
    }

    fn of_limit(node: &Node, index: usize) -> Self {
        let limit = &node.limits[index];
        let uses = node
            .ids()
            .map(|id| limit.use_of(id).cloned().unwrap_or_default());
        let uses = Vec::from_iter(uses);
        let least = uses.iter().min().expect("a free edge");
        let shift = bits(&(uses.iter().max().expect("a free edge") - least));
        let size = node.tree_size();
        let constant = halved(&(least * size - &limit.room), shift);
        Self {
            kind: Kind::Limit { index, shift },
            keys: uses
                .iter()
                .map(|used| halved(&(used - least), shift))
                .collect(),
            constant: constant.clamp(-2.0 * size as f64, 1.0),
            share: 0.0,
            slack: 0.0,
        }
    }
}

#[derive(Clone)]
pub(super) struct Tree {
    pub(super) edges: Vec<u32>,
    /// Its part in the last mix of trees.
    pub(super) share: f64,
}

#[derive(Clone)]
pub(super) struct Position {
    pub(super) frame: Arc<Frame>,
    /// The frame's number of each free edge.
    pub(super) edges: Vec<u32>,
    /// The totals that all trees start from.
    pub(super) base: Vec<f64>,
    pub(super) rows: Vec<Row>,
    pub(super) trees: Vec<Tree>,
}

impl Position {
    /// A position in a new frame, with all the limits and one plane.
    pub(super) fn new(statement: &Statement<'_>, node: &Node, cutoff: &IBig) -> Self {
        let (frame, base) = Frame::new(statement, node, cutoff);
        let limits = (0..node.limits.len()).map(|index| Row::of_limit(node, index));
        let mut position = Self {
            frame: Arc::new(frame),
            edges: (0..node.edge_count() as u32).collect(),
            base,
            rows: limits.collect(),
            trees: Vec::new(),
        };
        let even = vec![node.tree_size() as f64 / node.edge_count() as f64; node.edge_count()];
        let mut totals = Vec::new();
        position.totals(&even, &mut totals);
        let mut plane = position.row_of(Tangent::at(statement, &totals));
        plane.share = 1.0;
        position.rows.push(plane);
        position
    }

    /// Adds the node's last limit, in place of one that it makes needless.
    pub(super) fn add_limit(&mut self, node: &Node) {
        let mut new = Row::of_limit(node, node.limits.len() - 1);
        self.rows.retain(|row| {
            let is_looser = !row.is_plane() && row.keys == new.keys && row.constant <= new.constant;
            if is_looser {
                new.share += row.share;
            }
            !is_looser
        });
        self.rows.push(new);
    }

    /// Writes how much of each edge the mix of trees holds.
    pub(super) fn edge_shares(&self, shares: &mut Vec<f64>) {
        shares.clear();
        shares.resize(self.edges.len(), 0.0);
        for tree in self.trees.iter().filter(|tree| tree.share > 0.0) {
            for &edge in &tree.edges {
                shares[edge as usize] += tree.share;
            }
        }
    }

    pub(super) fn totals(&self, shares: &[f64], totals: &mut Vec<f64>) {
        totals.clone_from(&self.base);
        for (&edge, &share) in self.edges.iter().zip(shares) {
            if share > 0.0 {
                add_multiple(totals, share, self.frame.costs(edge));
            }
        }
    }

    pub(super) fn row_of(&self, tangent: Tangent) -> Row {
        let costs = self.edges.iter().map(|&edge| self.frame.costs(edge));
        let q = self.base.len();
        let keys = if q > 32 && 5 * tangent.weights.len() > q {
            let mut dense = vec![0.0; q];
            for &(scenario, weight) in &tangent.weights {
                dense[scenario] = weight;
            }
            costs.map(|costs| product(costs, &dense)).collect()
        } else {
            costs.map(|costs| tangent.value(costs)).collect()
        };
        Row {
            keys,
            constant: tangent.value(&self.base) + self.frame.offset,
            kind: Kind::Plane(tangent.order.into()),
            share: 0.0,
            slack: 0.0,
        }
    }

    /// Keeps the rows and trees in use, and `spare` others of each.
    pub(super) fn thin(&mut self, spare: usize) {
        let is_idle = |row: &Row| row.is_plane() && row.share == 0.0;
        self.rows
            .sort_by(|a, b| (is_idle(a).cmp(&is_idle(b))).then(a.slack.total_cmp(&b.slack)));
        let used = self.rows.partition_point(|row| !is_idle(row));
        self.rows.truncate(used + spare);
        let idle = self.trees.iter().filter(|tree| tree.share == 0.0).count();
        let mut oldest = idle.saturating_sub(spare);
        self.trees.retain(|tree| {
            let is_dropped = tree.share == 0.0 && oldest > 0;
            oldest -= usize::from(is_dropped);
            !is_dropped
        });
    }

    /// Follows [`Node::restrict`], and returns the share of the mix of trees that is lost.
    pub(super) fn restrict(&mut self, states: &[EdgeState]) -> f64 {
        let mut numbers = Vec::with_capacity(states.len());
        let mut free = 0;
        let mut included = 0;
        for (edge, &state) in states.iter().enumerate() {
            numbers.push(free);
            free += u32::from(state == EdgeState::Free);
            if state == EdgeState::Included {
                included += 1;
                add_multiple(&mut self.base, 1.0, self.frame.costs(self.edges[edge]));
                for row in &mut self.rows {
                    row.constant += row.keys[edge];
                }
            }
        }
        keep_free(&mut self.edges, states);
        for row in &mut self.rows {
            keep_free(&mut row.keys, states);
        }
        let mut lost = 0.0;
        self.trees.retain_mut(|tree| {
            let mut held = 0;
            let mut is_kept = true;
            tree.edges.retain_mut(|edge| {
                let state = states[*edge as usize];
                held += usize::from(state == EdgeState::Included);
                is_kept &= state != EdgeState::Excluded;
                *edge = numbers[*edge as usize];
                state == EdgeState::Free
            });
            is_kept &= held == included;
            lost += if is_kept { 0.0 } else { tree.share };
            is_kept
        });
        lost
    }

    /// The rows' mix, with each share rounded to this many binary places. Its factors of scenarios
    /// are a sum of whole multiples of the weights in several orders, so the objective allows them.
    pub(super) fn multiplier(&self, statement: &Statement<'_>, precision: i32) -> Multiplier {
        let objective = &statement.objective;
        let mixed = || self.rows.iter().filter(|row| row.share > 0.0);
        let scale = if mixed().count() == 1 {
            1.0
        } else {
            2_f64.powi(precision)
        };
        let whole = |row: &Row| IBig::from((row.share * scale).round() as u128);
        let shifts = mixed().map(|row| match row.kind {
            Kind::Limit { shift, .. } => shift,
            Kind::Plane(_) => 0,
        });
        let top = shifts.fold(self.frame.shift, usize::max);
        let mut factors = vec![IBig::ZERO; statement.scenario_count];
        let mut limits = Vec::new();
        for row in mixed() {
            match &row.kind {
                Kind::Plane(order) => {
                    let times = whole(row) << (top - self.frame.shift);
                    objective.weights_along(order, |at, weight| factors[at] += weight * &times);
                }
                Kind::Limit { index, shift } => {
                    let factor = (whole(row) * &objective.total) << (top - shift);
                    limits.push((statement.scenario_count + index, factor));
                }
            }
        }
        limits.retain(|term| !term.1.is_zero());
        limits.sort_unstable_by_key(|term| term.0);
        Multiplier {
            limits,
            ..Multiplier::of_scenarios(factors)
        }
    }
}

/// The linear function that equals the objective at some totals.
pub(super) struct Tangent {
    order: Vec<u32>,
    weights: Vec<(usize, f64)>,
}

impl Tangent {
    pub(super) fn at(statement: &Statement<'_>, totals: &[f64]) -> Self {
        let ranks = statement.objective.ranks;
        let worse = |a: &(f64, u32), b: &(f64, u32)| b.0.total_cmp(&a.0);
        let mut ranked = Vec::from_iter(totals.iter().copied().zip(0..));
        if ranks < ranked.len() {
            ranked.select_nth_unstable_by(ranks, worse);
            ranked.truncate(ranks);
        }
        ranked.sort_unstable_by(worse);
        let order = Vec::from_iter(ranked.iter().map(|item| item.1));
        let mut weights = Vec::with_capacity(ranks);
        let take = |scenario, weight| weights.push((scenario, weight));
        statement.objective.rough_weights_along(&order, take);
        Self { order, weights }
    }

    pub(super) fn value(&self, totals: &[f64]) -> f64 {
        let terms = self.weights.iter();
        terms
            .map(|&(scenario, weight)| weight * totals[scenario])
            .sum()
    }
}
