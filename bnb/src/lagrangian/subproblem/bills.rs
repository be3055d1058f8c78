//! Each scenario's bill at a node, and linear functions that lie below its excess over a level.
//!
//! On trees, the excess max(bill − level, 0) is far above what it is on a mix of them, which can
//! stay below the level by giving up a little of each edge. A [`Cut`] keeps some of the difference.
//!
//! Take a set of the scenario's edges, its *cover*, and let λ be the excess of a tree that has just
//! those. A tree that lacks an edge of the cover saves that edge's deviation, but no more than λ.
//! So the excess is at least λ, less min(deviation, λ) for each edge lacking.
//!
//! Without the other edges, bill − level is at most some amount below that function: its *slack*.
//! A tree that has other edges makes up the slack only once. So each of them adds to the function
//! what its deviation has above the slack.
//!
//! All these numbers are whole, and small enough to be exact in floats.

use typed_index_collections::TiSlice;

use crate::graph::{MinorEdge, refill};
use crate::lagrangian::objective::Deviations;
use crate::search::Node;

/// No more covers than this are tried for one scenario.
const MOST_COVERS: usize = 8;
/// A mix holds an edge whole, or not at all, if its share is this near to 1 or 0.
const WHOLE: f64 = 1e-6;

/// The deviation of a free edge in some scenario.
#[derive(Clone, Copy, Debug, Default)]
struct Term {
    edge: MinorEdge,
    amount: f64,
}

/// What a cut is made for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// It stands for the excess in the objective, and so is in units of cost.
    Excess,
    /// It says that there is no excess. Any multiple says the same, so it counts in edges: its unit
    /// is λ, and a coefficient above that is lowered to it.
    Limit,
}

/// A linear function of the edges that is not above one scenario's excess on any tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub(super) scenario: usize,
    /// The cover has the edges with at least this share in the mix.
    least_share: f64,
    /// λ
    excess: f64,
    slack: f64,
    largest_coefficient: f64,
    pub(super) constant: f64,
    pub(super) unit: f64,
    /// Its value at the mix, in that unit.
    pub(super) height: f64,
}

impl Cut {
    fn new(bill: Bill<'_>, shares: &Shares, least_share: f64, purpose: Purpose) -> Self {
        let covered = |term: &&Term| shares[term.edge] >= least_share;
        let cover = || bill.terms.iter().filter(covered).map(|term| term.amount);
        let excess = (bill.lowest + cover().sum::<f64>()).max(0.0);
        let constant = excess - cover().map(|amount| amount.min(excess)).sum::<f64>();
        let (unit, largest_coefficient) = match purpose {
            Purpose::Excess => (1.0, f64::INFINITY),
            Purpose::Limit => (excess.max(1.0), excess.max(1.0)),
        };
        let mut cut = Self {
            scenario: bill.scenario,
            least_share,
            excess,
            // The function is furthest above bill − level where a tree has no edge of the cover.
            slack: constant - bill.lowest,
            largest_coefficient,
            constant,
            unit,
            height: 0.0,
        };
        let held = |term: &Term| cut.coefficient(term, shares) * shares[term.edge];
        cut.height = (constant + bill.terms.iter().map(held).sum::<f64>()) / unit;
        cut
    }

    #[inline]
    fn coefficient(&self, term: &Term, shares: &Shares) -> f64 {
        if shares[term.edge] >= self.least_share {
            term.amount.min(self.excess)
        } else {
            (term.amount - self.slack).clamp(0.0, self.largest_coefficient)
        }
    }
}

/// How much of each edge a mix of trees holds.
type Shares = TiSlice<MinorEdge, f64>;

/// A scenario's bill less a level.
#[derive(Clone, Copy)]
struct Bill<'a> {
    scenario: usize,
    /// What it is with no free edge.
    lowest: f64,
    terms: &'a [Term],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bills {
    /// Each scenario's bill with no free edge, and with all.
    pub(super) lowest: Vec<i64>,
    pub(super) highest: Vec<i64>,
    /// Scenario by scenario, and where each scenario's start.
    terms: Vec<Term>,
    starts: Vec<usize>,
}

impl Bills {
    /// Loads the node, whose included edges have the common cost `fixed`.
    pub(super) fn load(&mut self, node: &Node<'_>, deviations: &Deviations, fixed: i64) {
        let free_size = node.vertex_count() as i64 - 1;
        let lowest = |(base, shift): (&i64, &i64)| base - fixed + shift * free_size;
        self.lowest.clear();
        self.lowest
            .extend(node.base().iter().zip(&deviations.shifts).map(lowest));
        self.highest.clone_from(&self.lowest);
        refill(&mut self.starts, self.lowest.len() + 1, 0);
        let origins = &node.minor().origins;
        for deviation in origins.iter().flat_map(|&edge| &deviations.of_edge[edge]) {
            self.highest[deviation.scenario] += deviation.amount;
            self.starts[deviation.scenario] += 1;
        }
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
            *start = end;
        }
        self.terms.resize(end, Term::default());
        for (edge, &origin) in origins.iter_enumerated() {
            for deviation in &deviations.of_edge[origin] {
                let amount = deviation.amount as f64;
                self.starts[deviation.scenario] -= 1;
                self.terms[self.starts[deviation.scenario]] = Term { edge, amount };
            }
        }
        node.add_work(4 * self.lowest.len() + 8 * self.terms.len());
    }

    fn terms(&self, scenario: usize) -> &[Term] {
        &self.terms[self.starts[scenario]..self.starts[scenario + 1]]
    }

    /// The cut that is highest at the mix, unless none that is tried lies above zero. The covers
    /// are the edges that the mix holds most of.
    pub(super) fn highest_cut(
        &self,
        scenario: usize,
        level: f64,
        shares: &Shares,
        purpose: Purpose,
    ) -> Option<Cut> {
        let bill = Bill {
            scenario,
            lowest: self.lowest[scenario] as f64 - level,
            terms: self.terms(scenario),
        };
        let held = || bill.terms.iter().filter(|term| shares[term.edge] > WHOLE);
        if bill.lowest + held().map(|term| term.amount).sum::<f64>() <= 0.0 {
            return None;
        }
        let parts = held().map(|term| shares[term.edge]);
        let parts = parts.filter(|&share| share < 1.0 - WHOLE);
        let least_shares = [1.0 - WHOLE].into_iter().chain(parts).take(MOST_COVERS);
        let cuts = least_shares.map(|least_share| Cut::new(bill, shares, least_share, purpose));
        cuts.filter(|cut| cut.height > 0.0)
            .max_by(|a, b| a.height.total_cmp(&b.height))
    }

    /// The coefficients of a cut that was made at these `shares`. None is negative.
    pub(super) fn coefficients(
        &self,
        cut: &Cut,
        shares: &Shares,
    ) -> impl Iterator<Item = (MinorEdge, f64)> {
        let terms = self.terms(cut.scenario).iter();
        terms.map(|term| (term.edge, cut.coefficient(term, shares)))
    }
}

#[cfg(test)]
mod tests {
    use typed_index_collections::TiVec;

    use super::*;

    fn bills(lowest: i64, amounts: &[f64]) -> Bills {
        let term = |(edge, &amount)| Term {
            edge: MinorEdge::from(edge),
            amount,
        };
        Bills {
            lowest: vec![lowest],
            highest: Vec::new(),
            terms: amounts.iter().enumerate().map(term).collect(),
            starts: vec![0, amounts.len()],
        }
    }

    #[test]
    fn two_edges_that_pass_the_level_together_are_a_cover() {
        let shares = TiVec::from(vec![0.75, 0.75, 0.0, 0.0]);
        let bills = bills(0, &[40.0, 40.0, 20.0, 70.0]);
        // The mix's own bill is just the level.
        let cut = bills
            .highest_cut(0, 60.0, &shares, Purpose::Excess)
            .unwrap();
        let coefficients = Vec::from_iter(bills.coefficients(&cut, &shares).map(|term| term.1));
        assert_eq!((cut.constant, cut.height), (-20.0, 10.0));
        assert_eq!(coefficients, [20.0, 20.0, 0.0, 30.0]);
    }

    #[test]
    fn no_cut_is_above_the_excess_of_any_set_of_edges() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut cuts = 0;
        for _ in 0..3000 {
            let amounts = Vec::from_iter((0..rng.usize(..7)).map(|_| f64::from(rng.u8(1..30))));
            let share = |_| f64::from(rng.i8(-1..6).clamp(0, 4)) / 4.0;
            let shares = TiVec::from_iter(amounts.iter().map(share));
            let lowest = rng.i64(-10..20);
            let level = f64::from(rng.u8(..50));
            let purpose = rng.choice([Purpose::Excess, Purpose::Limit]).unwrap();
            let bills = bills(lowest, &amounts);
            let Some(cut) = bills.highest_cut(0, level, &shares, purpose) else {
                continue;
            };
            cuts += 1;
            for set in 0..1 << amounts.len() {
                let mut bill = lowest as f64;
                let mut height = cut.constant;
                for (edge, coefficient) in bills.coefficients(&cut, &shares) {
                    let held = f64::from(set >> edge.index() & 1);
                    bill += held * amounts[edge.index()];
                    height += held * coefficient;
                }
                assert!(height <= (bill - level).max(0.0), "{amounts:?} {cut:?}");
            }
        }
        assert!(cuts > 1000);
    }
}
