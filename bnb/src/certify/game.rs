//! Proposes a multiplier, from a game between a position's rows and its trees.
//!
//! It is the game of the default bound, with heights measured from the cutoff: a mix of rows that
//! is above zero at every tree closes the node. Heights enter the LP as (height − floor) / unit.

use typed_index_collections::TiVec;

use super::frame::add_multiple;
use super::node::Node;
use super::position::{Position, Row, Tangent, Tree};
use super::statement::Statement;
use crate::graph::{Kruskal, MinorEdge, refill};
use crate::lagrangian::Tableau;

/// The room that a limit gets, so that the LP does not start out degenerate.
const LIMIT_ROOM: f64 = 1e-10;
/// A position is thinned when it has this many rows or trees, and three times as many as it mixes.
const CROWDED: usize = 80;

/// How long a game may go on.
#[derive(Clone, Copy)]
pub(super) struct Effort<'a> {
    pub(super) rounds: usize,
    /// It ends when the bound can rise by no more than this share of the gap.
    pub(super) slack: f64,
    pub(super) should_stop: &'a dyn Fn() -> bool,
}

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// The least height of a tree under the rows' shares.
    pub(super) bound: f64,
    /// The size of a dear edge.
    pub(super) unit: f64,
    /// Whether it ran out of rounds.
    pub(super) is_cut_short: bool,
}

#[derive(Default)]
pub(super) struct Game {
    tableau: Tableau,
    kruskal: Kruskal,
    floor: f64,
    unit: f64,
    /// The LP's dual, in units in which a mix can take it, and its sum over the planes.
    prices: Vec<f64>,
    plane_price: f64,
    mix: Vec<f64>,
    keys: TiVec<MinorEdge, f64>,
    entries: Vec<f64>,
    shares: Vec<f64>,
    totals: Vec<f64>,
    /// The totals of the best mix of trees so far, and their height.
    best_totals: Vec<f64>,
    upper: f64,
}

impl Game {
    /// Improves the rows' shares until the bound is above zero, or cannot get there.
    pub(super) fn play(
        &mut self,
        statement: &Statement<'_>,
        node: &Node,
        position: &mut Position,
        effort: Effort<'_>,
    ) -> Outcome {
        self.kruskal.reset();
        self.upper = f64::INFINITY;
        self.mix.clear();
        self.mix.extend(position.rows.iter().map(|row| row.share));
        let (mut bound, tree) = self.minimum_tree(node, position);
        let planes = position.rows.iter().filter(|row| row.is_plane());
        let keys = planes.flat_map(|row| &row.keys);
        self.unit = keys.fold(1e-9, |most, &key| if key > most { key } else { most });
        let tolerance = 1e-11 * self.unit;
        position.trees.push(tree);
        if bound <= tolerance {
            self.restart(position, bound);
        }
        let mut stride = 0.5_f64;
        let mut is_valued = false;
        let mut failures = 0;
        let mut round = 0;
        while bound <= tolerance && round < effort.rounds && failures < 3 {
            round += 1;
            if round % 8 == 0 && (effort.should_stop)() {
                break;
            }
            let value = self.solve(position);
            let Some(value) = value.filter(|_| !is_crowded(position)) else {
                failures += usize::from(value.is_none());
                position.thin(CROWDED / 8);
                self.restart(position, bound);
                continue;
            };
            let slack = if self.upper > 0.0 { 0.0 } else { effort.slack };
            if self.upper - bound <= slack * (-bound).min(4.0 * self.unit) + 2.0 * tolerance {
                break;
            }
            let is_settled = value - bound <= tolerance;
            let needs_planes = value <= 0.0 && value - bound < 0.5 * (self.upper - bound);
            if !is_valued && (is_settled || needs_planes) {
                is_valued = !self.answer_with_plane(statement, position, value + tolerance);
                continue;
            }
            if is_settled {
                break;
            }
            // A mix of rows that promises far more than the cutoff needs is mostly wrong.
            let reach = (value - bound).min(4.0 * (self.unit - bound));
            self.mix_towards(position, bound, bound + stride * reach);
            let (height, tree) = self.minimum_tree(node, position);
            let has_risen = height > bound;
            if has_risen {
                bound = height;
                for (row, &share) in position.rows.iter_mut().zip(&self.mix) {
                    row.share = share;
                }
            }
            if self.add_if_useful(position, tree) {
                is_valued = false;
                stride = (stride * if has_risen { 1.3 } else { 0.7 }).clamp(0.1, 0.7);
            } else if stride < 1.0 || has_risen {
                // The tree does not cut the LP's optimum off, so the bound rose on the way there.
                stride = 1.0;
            } else if is_valued || value > 0.0 {
                break;
            } else {
                is_valued = !self.answer_with_plane(statement, position, value + tolerance);
            }
        }
        Outcome {
            bound,
            unit: self.unit,
            is_cut_short: round == effort.rounds,
        }
    }

    /// The lowest tree under the mix, and its height.
    fn minimum_tree(&mut self, node: &Node, position: &Position) -> (f64, Tree) {
        refill(&mut self.keys, node.edge_count(), 0.0);
        let mut height = 0.0;
        for (row, &share) in position.rows.iter().zip(&self.mix) {
            if share > 0.0 {
                add_multiple(&mut self.keys.raw, share, &row.keys);
                height += share * row.constant;
            }
        }
        self.kruskal.run(&node.minor, &self.keys);
        let edges = self.kruskal.tree().iter();
        height += edges.clone().map(|&edge| self.keys[edge]).sum::<f64>();
        let edges = edges.map(|edge| edge.index() as u32).collect();
        (height, Tree { edges, share: 0.0 })
    }

    fn entry(&self, row: &Row, tree: &Tree) -> f64 {
        match row.is_plane() {
            true => (row.height(&tree.edges) - self.floor) / self.unit,
            false => row.height(&tree.edges),
        }
    }

    fn write_column(&mut self, position: &Position, tree: &Tree) {
        let mut entries = std::mem::take(&mut self.entries);
        entries.clear();
        entries.extend(position.rows.iter().map(|row| self.entry(row, tree)));
        self.entries = entries;
    }

    fn restart(&mut self, position: &Position, bound: f64) {
        self.floor = bound - self.unit;
        self.tableau.clear();
        for row in &position.rows {
            self.tableau
                .add_row(&[], if row.is_plane() { 1.0 } else { LIMIT_ROOM });
        }
        for tree in &position.trees {
            self.write_column(position, tree);
            self.tableau.add_column(&self.entries);
        }
    }

    /// Adds the tree if it lowers the game's value.
    fn add_if_useful(&mut self, position: &mut Position, tree: Tree) -> bool {
        self.write_column(position, &tree);
        let terms = position.rows.iter().zip(&self.entries).zip(&self.prices);
        let paid = terms.map(|((row, entry), price)| match row.is_plane() {
            true => entry * price,
            false => entry * price / self.unit,
        });
        let is_useful = paid.sum::<f64>() < 1.0 - 2e-12;
        if is_useful {
            self.tableau.add_column(&self.entries);
            position.trees.push(tree);
        }
        is_useful
    }

    /// The game's value, which is infinite if no mix keeps the limits, or none if the LP fails.
    fn solve(&mut self, position: &mut Position) -> Option<f64> {
        if !self.tableau.solve() {
            return None;
        }
        self.tableau.primal(&mut self.shares, &mut self.entries);
        self.tableau.dual(&mut self.prices);
        let sum = self.shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for (tree, share) in position.trees.iter_mut().zip(&self.shares) {
            tree.share = share / sum;
        }
        self.plane_price = 0.0;
        let duals = self.prices.iter_mut().zip(&self.entries);
        for (row, (price, &slack)) in position.rows.iter_mut().zip(duals) {
            row.slack = slack;
            match row.is_plane() {
                true => self.plane_price += *price,
                false => *price *= self.unit,
            }
        }
        Some(match self.plane_price > 1e-7 {
            true => self.floor + self.unit / self.plane_price,
            false => f64::INFINITY,
        })
    }

    /// Writes the mix on the way from the rows' shares, which reach `from` at every tree, towards
    /// the LP's optimum, that reaches `to` at each of the position's trees.
    fn mix_towards(&mut self, position: &Position, from: f64, to: f64) {
        let new = to - from;
        let old = (self.unit - (to - self.floor) * self.plane_price).max(0.0);
        let old = if old < 1e-9 * new { 0.0 } else { old };
        let least = 1e-5 * (old + new * self.plane_price);
        let share = |(row, &price): (&Row, &f64)| {
            let kept = old * row.share;
            let has_faded = price == 0.0 && kept < least && row.is_plane();
            if has_faded { 0.0 } else { kept + new * price }
        };
        self.mix.clear();
        self.mix
            .extend(position.rows.iter().zip(&self.prices).map(share));
        let planes = position
            .rows
            .iter()
            .zip(&self.mix)
            .filter(|pair| pair.0.is_plane());
        let sum: f64 = planes.map(|pair| pair.1).sum();
        let is_sound = self
            .mix
            .iter()
            .all(|share| (0.0..1e18).contains(&(share / sum)));
        for (share, row) in self.mix.iter_mut().zip(&position.rows) {
            *share = if is_sound { *share / sum } else { row.share };
        }
    }

    /// Values the mix of trees, and tells whether it added a plane that is above `least` there.
    fn answer_with_plane(
        &mut self,
        statement: &Statement<'_>,
        position: &mut Position,
        least: f64,
    ) -> bool {
        position.edge_shares(&mut self.shares);
        position.totals(&self.shares, &mut self.totals);
        let offset = position.frame.offset;
        let mut chosen = None;
        // The mix of trees jumps about while there are few planes. A plane that touches half-way to
        // the best mix so far is of more lasting use, if it cuts this one off.
        if self.upper.is_finite() && self.totals.len() > 8 {
            let pairs = self.totals.iter().zip(&self.best_totals);
            let between = Vec::from_iter(pairs.map(|(own, best)| 0.5 * (own + best)));
            let tangent = Tangent::at(statement, &between);
            let height = tangent.value(&between) + offset;
            if height < self.upper {
                self.upper = height;
                self.best_totals = between;
            }
            chosen = Some(tangent).filter(|tangent| tangent.value(&self.totals) + offset > least);
        }
        if chosen.is_none() {
            let tangent = Tangent::at(statement, &self.totals);
            let height = tangent.value(&self.totals) + offset;
            if height < self.upper {
                self.upper = height;
                self.best_totals.clone_from(&self.totals);
            }
            chosen = (height > least).then_some(tangent);
        }
        let Some(tangent) = chosen else {
            return false;
        };
        let row = position.row_of(tangent);
        let entries = Vec::from_iter(position.trees.iter().map(|tree| self.entry(&row, tree)));
        self.tableau.add_row(&entries, 1.0);
        position.rows.push(row);
        true
    }
}

fn is_crowded(position: &Position) -> bool {
    let mixed = position
        .trees
        .iter()
        .filter(|tree| tree.share > 0.0)
        .count();
    let many = CROWDED.max(3 * mixed);
    let is_idle = |row: &&Row| row.is_plane() && row.share == 0.0;
    position.trees.len() > many
        || (position.rows.len() > many && position.rows.iter().filter(is_idle).count() > many)
}
