//! Tighter planes for the mean of a tail, where scenarios are [`Deviations`].
//!
//! Let a tree have the common cost L and the bills D. Its *threshold* t is the least bill of its
//! tail, and its value is L + t + Σ p·max(D − t, 0), where p is a scenario's share of the tail.
//!
//! A node may hold only the trees whose threshold lies in a range from a to b. Raising a bill to a
//! then leaves every tree its value. So D may stand for a plus any [`Cut`] at the level a, and that
//! is what raises the bound.
//!
//! For any μ with 0 ≤ μ ≤ p, such a tree is worth at least L + Σ μ·D + (1 − Σ μ)·t. With a or b in
//! place of t, whichever gives less, that is a plane.
//!
//! If the tail lies within the worst scenario, the threshold is the largest bill. No bill then has
//! an excess over b, so no cut at the level b is above zero. That is a limit.

use owatree_core::Owa;
use serde::{Deserialize, Serialize};
use typed_index_collections::{TiSlice, TiVec};

use super::bills::{Bills, Cut, Purpose};
use super::planes::MIXING_ERROR;
use super::{Kind, Planes};
use crate::graph::MinorEdge;
use crate::lagrangian::objective::Deviations;
use crate::search::Node;

/// A cover is left out of a limit unless the mix breaks it by this share of an edge.
const LEAST_BREACH: f64 = 0.02;

/// The thresholds from `least` to `most`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct TailRange {
    pub(crate) least: i64,
    pub(crate) most: i64,
}

/// The mass of the tail, if the objective is its mean.
pub(crate) fn tail_mass(owa: &Owa) -> Option<f64> {
    let total = owa.total_weight();
    let end = owa.knots().iter().position(|knot| knot.1 == total)?;
    let tail = owa.knots()[end].0;
    let is_on_line = |&(mass, weight): &(i64, i64)| {
        i128::from(weight) * i128::from(tail) == i128::from(mass) * i128::from(total)
    };
    let is_mean = owa.knots()[..end].iter().all(is_on_line);
    is_mean.then_some(tail as f64)
}

/// A node's value as a function of the share of each edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tail {
    mass: f64,
    /// Whether the tail lies within the worst scenario, whichever that is.
    is_worst_case: bool,
    /// The common cost of the included edges, and of each free one.
    fixed: f64,
    common: TiVec<MinorEdge, f64>,
    bills: Bills,
    /// The ends of the range.
    least: f64,
    most: f64,
    /// The scenarios whose bill can be above the least threshold.
    live: Vec<usize>,
    /// The cuts of the next plane, each with its weight. For an objective plane that is μ.
    cuts: Vec<(Cut, f64)>,
    /// Σ μ
    weight: f64,
}

impl Tail {
    /// Loads the node, and returns a range that holds the threshold of each of its trees.
    pub(crate) fn load(&mut self, node: &Node<'_>, deviations: &Deviations) -> TailRange {
        self.mass = tail_mass(node.owa()).expect("only the mean of a tail has a range");
        let mut masses = node.owa().masses().iter();
        self.is_worst_case = masses.all(|&mass| mass as f64 >= self.mass);
        let included = node.included_since(node.model().vertex_count());
        let fixed: i64 = included.map(|edge| deviations.common[edge]).sum();
        self.fixed = fixed as f64;
        let origins = node.minor().origins.iter();
        self.common.clear();
        self.common
            .extend(origins.map(|&edge| deviations.common[edge] as f64));
        self.bills.load(node, deviations, fixed);
        TailRange {
            least: self.bills.lowest.iter().copied().fold(i64::MAX, i64::min),
            most: self.bills.highest.iter().copied().fold(i64::MIN, i64::max),
        }
    }

    /// Keeps to the trees of the loaded node whose threshold is in `range`.
    pub(crate) fn restrict(&mut self, range: TailRange) {
        self.least = range.least as f64;
        self.most = range.most as f64;
        let highest = &self.bills.highest;
        self.live.clear();
        self.live
            .extend((0..highest.len()).filter(|&scenario| highest[scenario] > range.least));
    }

    /// The height of the highest plane at a mix of trees. It keeps that plane's cuts.
    pub(crate) fn value_at(&mut self, node: &Node<'_>, shares: &TiSlice<MinorEdge, f64>) -> f64 {
        let highest = |&at: &usize| {
            self.bills
                .highest_cut(at, self.least, shares, Purpose::Excess)
        };
        self.cuts.clear();
        self.cuts
            .extend(self.live.iter().filter_map(highest).map(|cut| (cut, 0.0)));
        self.cuts
            .sort_unstable_by(|a, b| b.0.height.total_cmp(&a.0.height));
        node.add_work(10 * self.live.len() + 60 * self.cuts.len());

        let masses = node.owa().masses();
        let common = self.common.iter().zip(shares);
        let mut value = self.fixed + common.map(|(cost, share)| cost * share).sum::<f64>();
        self.weight = 0.0;
        for (cut, weight) in &mut self.cuts {
            let bill = self.least + cut.height;
            *weight = masses[cut.scenario] as f64 / self.mass;
            if bill <= self.most {
                *weight = weight.min(1.0 - self.weight).max(0.0);
            }
            self.weight += *weight;
            value += *weight * bill;
        }
        self.cuts.retain(|&(_, weight)| weight > 0.0);
        value + self.threshold_term()
    }

    /// The least that (1 − Σ μ)·t can be.
    fn threshold_term(&self) -> f64 {
        let rest = 1.0 - self.weight;
        (rest * self.least).min(rest * self.most)
    }

    /// The share of its terms' sizes by which each number of the next plane is lowered. It is a sum
    /// of at most k products, for k cuts, and so it is off by less than 4 k ε of those sizes.
    fn error(&self) -> f64 {
        4.0 * (self.cuts.len() + 4) as f64 * f64::EPSILON + MIXING_ERROR
    }

    /// Adds the plane of the last [`value_at`](Self::value_at), which had these `shares`.
    fn add_plane(&self, shares: &TiSlice<MinorEdge, f64>, planes: &mut Planes) {
        let error = self.error();
        let ends = self.least.abs().max(self.most.abs());
        let mut constant = self.fixed + self.threshold_term();
        let mut size = self.fixed.abs() + (1.0 + self.weight) * ends;
        for (cut, weight) in &self.cuts {
            let part = weight * (self.least + cut.constant);
            constant += part;
            size += part.abs();
        }
        planes.push(Kind::Objective, constant - error * size, |coefficients| {
            for (cut, weight) in &self.cuts {
                for (edge, amount) in self.bills.coefficients(cut, shares) {
                    coefficients[edge.index()] += weight * amount;
                }
            }
            for (coefficient, common) in coefficients.iter_mut().zip(&self.common) {
                *coefficient += common - error * (*coefficient + common.abs());
            }
        });
    }

    /// In the worst case, adds a limit if the mix of trees breaks some covers, and tells whether it
    /// did. The limit is their sum, each weighted by how far it is broken.
    pub(crate) fn add_limit(
        &mut self,
        node: &Node<'_>,
        shares: &TiSlice<MinorEdge, f64>,
        planes: &mut Planes,
    ) -> bool {
        if !self.is_worst_case {
            return false;
        }
        let highest = |&at: &usize| {
            self.bills
                .highest_cut(at, self.most, shares, Purpose::Limit)
        };
        let broken = self.live.iter().filter_map(highest);
        let broken = broken.filter(|cut| cut.height > LEAST_BREACH);
        self.cuts.clear();
        self.cuts
            .extend(broken.map(|cut| (cut, cut.height / cut.unit)));
        node.add_work(10 * self.live.len() + 60 * self.cuts.len());
        if self.cuts.is_empty() {
            return false;
        }

        let error = self.error();
        let lowered = |term: f64| term - error * term.abs();
        let constants = self.cuts.iter().map(|(cut, weight)| weight * cut.constant);
        planes.push(Kind::Cover, constants.map(lowered).sum(), |coefficients| {
            for (cut, weight) in &self.cuts {
                for (edge, amount) in self.bills.coefficients(cut, shares) {
                    coefficients[edge.index()] += lowered(weight * amount);
                }
            }
        });
        true
    }
}

/// New planes for a node with a range, as [`Tangents`](super::Tangents) gives them for others.
#[derive(Clone, Debug, Default)]
pub(crate) struct TailTangents {
    pub(crate) tail: Tail,
    /// The best mix so far, and the point between it and the latest.
    best: TiVec<MinorEdge, f64>,
    best_value: f64,
    between: TiVec<MinorEdge, f64>,
}

impl TailTangents {
    pub(crate) fn load(&mut self, node: &Node<'_>, deviations: &Deviations, range: TailRange) {
        self.tail.load(node, deviations);
        self.tail.restrict(range);
        self.best.clear();
    }

    /// Adds the plane that is highest at a share `pull` of the way from `shares` to the best point
    /// that this was asked about at the node. It returns the value there.
    pub(crate) fn add_towards_best(
        &mut self,
        node: &Node<'_>,
        shares: &TiSlice<MinorEdge, f64>,
        planes: &mut Planes,
        pull: f64,
    ) -> f64 {
        self.between.clear();
        self.between.extend_from_slice(shares);
        for (share, best) in self.between.iter_mut().zip(&self.best) {
            *share += pull * (best - *share);
        }
        let value = self.tail.value_at(node, &self.between);
        self.tail.add_plane(&self.between, planes);
        if self.best.is_empty() || value < self.best_value {
            std::mem::swap(&mut self.best, &mut self.between);
            self.best_value = value;
        }
        value
    }
}
