//! Tighter planes for the mean of a tail, where scenarios are [`Deviations`].
//!
//! Let a tree have the common cost L and the bills D. Its *threshold* t is the least bill of its
//! tail, and its value is L + t + Σ p·max(D − t, 0), where p is a scenario's share of the tail.
//!
//! A node may hold only the trees whose threshold lies in a range from a to b. Let H be a
//! scenario's bill with all the free edges. Lacking one edge whose deviation is H − a or more puts
//! that bill at or below the threshold, so cutting the deviation down to H − a, from the top,
//! leaves every tree its value. A mix of trees can no longer escape the tail by giving up a little
//! of an edge, and that is what raises the bound.
//!
//! For any μ with 0 ≤ μ ≤ p, such a tree is worth at least L + Σ μ·D + (1 − Σ μ)·t. With a or b in
//! place of t, whichever gives less, that is a plane.

use owatree_core::Owa;
use serde::{Deserialize, Serialize};
use typed_index_collections::{TiSlice, TiVec};

use super::planes::MIXING_ERROR;
use super::{Kind, Planes};
use crate::graph::MinorEdge;
use crate::lagrangian::objective::Deviations;
use crate::search::Node;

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

/// A deviation that counts at the node, cut down.
#[derive(Clone, Copy, Debug)]
struct Term {
    edge: MinorEdge,
    scenario: u32,
    amount: f64,
}

/// A node's value as a function of the share of each edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tail {
    mass: f64,
    /// The common cost of the included edges, and of each free one.
    fixed: f64,
    common: TiVec<MinorEdge, f64>,
    /// Each scenario's bill with no free edge, and with all.
    lowest: Vec<i64>,
    highest: Vec<i64>,
    /// The ends of the range.
    least: f64,
    most: f64,
    /// The scenarios whose bill can be above the least threshold, with what the cuts leave of it.
    live: Vec<u32>,
    floors: Vec<f64>,
    terms: Vec<Term>,
    /// At the last point: the bills, the scenarios that may be in the tail, and μ with its sum.
    bills: Vec<f64>,
    ranking: Vec<(f64, u32)>,
    weights: Vec<f64>,
    weight: f64,
}

impl Tail {
    /// Loads the node, and returns a range that holds the threshold of each of its trees.
    pub(crate) fn load(&mut self, node: &Node<'_>, deviations: &Deviations) -> TailRange {
        self.mass = tail_mass(node.owa()).expect("only the mean of a tail has a range");
        let included = node.included_since(node.model().vertex_count());
        let fixed: i64 = included.map(|edge| deviations.common[edge]).sum();
        self.fixed = fixed as f64;
        let free_size = node.vertex_count() as i64 - 1;
        let lowest = |(base, shift): (&i64, &i64)| base - fixed + shift * free_size;
        self.lowest.clear();
        self.lowest
            .extend(node.base().iter().zip(&deviations.shifts).map(lowest));
        self.highest.clone_from(&self.lowest);
        self.common.clear();
        for &edge in &node.minor().origins {
            self.common.push(deviations.common[edge] as f64);
            for deviation in &deviations.of_edge[edge] {
                self.highest[deviation.scenario] += deviation.amount;
            }
        }
        self.weights.clear();
        self.weights.resize(self.lowest.len(), 0.0);
        self.ranking.clear();
        TailRange {
            least: self.lowest.iter().copied().fold(i64::MAX, i64::min),
            most: self.highest.iter().copied().fold(i64::MIN, i64::max),
        }
    }

    /// Cuts the deviations down for the trees of the loaded node whose threshold is in `range`.
    pub(crate) fn restrict(&mut self, node: &Node<'_>, deviations: &Deviations, range: TailRange) {
        self.least = range.least as f64;
        self.most = range.most as f64;
        self.floors.clear();
        self.floors
            .extend(self.highest.iter().map(|&bill| bill as f64));
        let scenarios = 0..self.highest.len() as u32;
        self.live.clear();
        self.live
            .extend(scenarios.filter(|&scenario| self.highest[scenario as usize] > range.least));
        self.terms.clear();
        for (edge, &origin) in node.minor().origins.iter_enumerated() {
            for deviation in &deviations.of_edge[origin] {
                let above = self.highest[deviation.scenario] - range.least;
                if above > 0 {
                    let amount = deviation.amount.min(above) as f64;
                    self.floors[deviation.scenario] -= amount;
                    self.terms.push(Term {
                        edge,
                        scenario: deviation.scenario as u32,
                        amount,
                    });
                }
            }
        }
        node.add_work(4 * self.floors.len() + 8 * self.terms.len());
    }

    /// The height of the highest plane at a mix of trees. It keeps that plane's μ.
    pub(crate) fn value_at(&mut self, node: &Node<'_>, shares: &TiSlice<MinorEdge, f64>) -> f64 {
        self.bills.clone_from(&self.floors);
        for term in &self.terms {
            self.bills[term.scenario as usize] += term.amount * shares[term.edge];
        }
        for (_, scenario) in self.ranking.drain(..) {
            self.weights[scenario as usize] = 0.0;
        }
        let bills = self.live.iter().map(|&at| (self.bills[at as usize], at));
        self.ranking
            .extend(bills.filter(|&(bill, _)| bill > self.least));
        self.ranking.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        node.add_work(3 * self.terms.len() + 30 * self.ranking.len());

        let masses = node.owa().masses();
        let common = self.common.iter().zip(shares);
        let mut value = self.fixed + common.map(|(cost, share)| cost * share).sum::<f64>();
        self.weight = 0.0;
        for &(bill, scenario) in &self.ranking {
            let mut weight = masses[scenario as usize] as f64 / self.mass;
            if bill <= self.most {
                weight = weight.min(1.0 - self.weight).max(0.0);
            }
            self.weights[scenario as usize] = weight;
            self.weight += weight;
            value += weight * bill;
        }
        value + self.threshold_term()
    }

    /// The least that (1 − Σ μ)·t can be.
    fn threshold_term(&self) -> f64 {
        let rest = 1.0 - self.weight;
        (rest * self.least).min(rest * self.most)
    }

    /// Adds the plane of the last [`value_at`](Self::value_at).
    ///
    /// Each of its numbers is a sum of at most k products, for k scenarios with weight. So it is
    /// off by less than 4 k ε of the sizes of what went into it, and is lowered by that.
    pub(crate) fn add_plane(&self, planes: &mut Planes) {
        let error = 4.0 * (self.ranking.len() + 4) as f64 * f64::EPSILON + MIXING_ERROR;
        let ends = self.least.abs().max(self.most.abs());
        let mut constant = self.fixed + self.threshold_term();
        let mut size = self.fixed.abs() + (1.0 + self.weight) * ends;
        for &(_, scenario) in &self.ranking {
            let part = self.weights[scenario as usize] * self.floors[scenario as usize];
            constant += part;
            size += part.abs();
        }
        planes.push(Kind::Objective, constant - error * size, |coefficients| {
            for term in &self.terms {
                coefficients[term.edge.index()] +=
                    self.weights[term.scenario as usize] * term.amount;
            }
            for (coefficient, common) in coefficients.iter_mut().zip(&self.common) {
                *coefficient += common - error * (*coefficient + common.abs());
            }
        });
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
        self.tail.restrict(node, deviations, range);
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
        self.tail.add_plane(planes);
        if self.best.is_empty() || value < self.best_value {
            std::mem::swap(&mut self.best, &mut self.between);
            self.best_value = value;
        }
        value
    }
}
