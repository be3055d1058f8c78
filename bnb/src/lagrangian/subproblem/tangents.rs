//! New planes, each touching the objective at a tree or at a mix of trees. Only this passes over
//! all the scenarios.

use owatree_core::internal::{Cells, CostMatrix};
use typed_index_collections::{TiSlice, TiVec};

use super::planes::MIXING_ERROR;
use super::{Kind, Planes};
use crate::graph::{MinorEdge, ModelEdge, refill};
use crate::lagrangian::objective::{Gradient, Piece, add_share};
use crate::search::Node;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tangents {
    /// How much of each edge the point holds, or nothing if there is no point yet.
    shares: TiVec<MinorEdge, f64>,
    totals: Vec<f64>,
    /// The totals of the best mix so far, and of the point between it and the latest.
    best: Vec<f64>,
    best_value: f64,
    between: Vec<f64>,
    gradient: Gradient,
    /// The largest cost of each edge of the model, or −1 until it is needed.
    dearest: TiVec<ModelEdge, f64>,
    highest_base: f64,
}

fn dearest_cost(costs: &CostMatrix, edge: ModelEdge) -> f64 {
    let q = costs.scenario_count();
    let row = edge.index() * q..(edge.index() + 1) * q;
    let dearest = match costs.cells() {
        // So small a cost makes no margin that matters, and a pass over the row is saved.
        Cells::U16(_) => costs.largest(),
        Cells::U32(cells) => cells[row].iter().copied().fold(0, u32::max).into(),
        Cells::I64(cells) => cells[row].iter().copied().fold(0, i64::max),
    };
    dearest as f64
}

impl Tangents {
    pub(crate) fn load(&mut self, node: &Node<'_>) {
        let model = node.model();
        self.shares.clear();
        self.best.clear();
        self.dearest.resize(model.edge_count(), -1.0);
        for &edge in &node.minor().origins {
            if self.dearest[edge] < 0.0 {
                self.dearest[edge] = dearest_cost(model.cost_matrix(), edge);
            }
        }
        self.highest_base = node.base().iter().copied().fold(0, i64::max) as f64;
    }

    /// No total of a tree of the node is above this.
    pub(crate) fn highest_total(&self, node: &Node<'_>) -> f64 {
        let dearest = node.minor().origins.iter().map(|&edge| self.dearest[edge]);
        (self.highest_base + dearest.sum::<f64>()) * (1.0 + 1e-6) + 1.0
    }

    /// Moves the point to a mix of trees, given as the share of each edge.
    pub(crate) fn move_to_mix(&mut self, node: &Node<'_>, shares: &TiSlice<MinorEdge, f64>) {
        if self.shares.is_empty() {
            self.move_to_totals(node.base());
            refill(&mut self.shares, shares.len(), 0.0);
        }
        let costs = node.model().cost_matrix();
        let edges = self
            .shares
            .iter_mut()
            .zip(shares)
            .zip(&node.minor().origins);
        let mut moved = 0;
        for ((held, &share), &edge) in edges {
            if (share - *held).abs() > 1e-12 {
                add_share(costs, edge, share - *held, &mut self.totals);
                *held = share;
                moved += 1;
            }
        }
        node.add_work(moved * (4 + self.totals.len() / 5));
    }

    /// Moves the point to a tree with these totals.
    pub(crate) fn move_to_totals(&mut self, totals: &[i64]) {
        self.shares.clear();
        self.totals.clear();
        self.totals.extend(totals.iter().map(|&total| total as f64));
    }

    /// Adds the objective plane that is highest at the point.
    pub(crate) fn add_objective(&mut self, node: &Node<'_>, piece: &Piece, planes: &mut Planes) {
        self.between.clone_from(&self.totals);
        self.add_between(node, piece, planes);
    }

    /// The same at a share `pull` of the way to the best point that this was asked about at the
    /// node. It returns the value there.
    pub(crate) fn add_towards_best(
        &mut self,
        node: &Node<'_>,
        piece: &Piece,
        planes: &mut Planes,
        pull: f64,
    ) -> f64 {
        self.between.clone_from(&self.totals);
        for (total, best) in self.between.iter_mut().zip(&self.best) {
            *total += pull * (best - *total);
        }
        self.add_between(node, piece, planes);
        let value = self.gradient.product(&self.between);
        if self.best.is_empty() || value < self.best_value {
            std::mem::swap(&mut self.best, &mut self.between);
            self.best_value = value;
        }
        value
    }

    fn add_between(&mut self, node: &Node<'_>, piece: &Piece, planes: &mut Planes) {
        let largest_cost = node.model().cost_matrix().largest();
        self.gradient.of_piece(piece, &self.between, largest_cost);
        self.add_plane(node, Kind::Objective, piece.norm, 0.0, planes);
    }

    /// Under leximax, adds a limit if the point is worse than a settled rank allows, and tells
    /// whether it did.
    ///
    /// A wanted tree's k worst totals sum to no more than the settled sum, so no k of them do.
    pub(crate) fn add_rank_limit(&mut self, node: &Node<'_>, planes: &mut Planes) -> bool {
        let settled = node.settled_sums();
        if settled.is_empty() {
            return false;
        }
        let (count, excess) = self.gradient.of_worst_excess(settled, &self.totals);
        let mean = settled[count - 1] as f64 / count as f64;
        let is_broken = excess > 1e-6 + 1e-11 * mean;
        if is_broken {
            self.add_plane(node, Kind::Rank, 1.0, mean, planes);
        }
        is_broken
    }

    /// Adds the gradient's products less `limit`.
    ///
    /// With k terms, a product is off by (k + 2) ε from its sum and by 12 k ε from its weights,
    /// each of the norm times the largest cost in it. So each is lowered by that much.
    fn add_plane(&self, node: &Node<'_>, kind: Kind, norm: f64, limit: f64, planes: &mut Planes) {
        let terms = (self.gradient.len() + 4) as f64;
        let error = norm * (16.0 * terms * f64::EPSILON + MIXING_ERROR);
        let constant =
            self.gradient.product(node.base()) - limit - error * (self.highest_base + limit);
        let edges = &node.minor().origins.raw;
        planes.push(kind, constant, |coefficients| {
            self.gradient
                .weigh(node.model().cost_matrix(), edges, coefficients);
            for (coefficient, &edge) in coefficients.iter_mut().zip(edges) {
                *coefficient -= error * self.dearest[edge];
            }
        });
        node.add_work(edges.len() * self.gradient.work() + 10 * self.totals.len());
    }
}
