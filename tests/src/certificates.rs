//! Holds a solution against its own certificate, which needs no oracle.

use owatree_bnb::certify;
use owatree_checker::{Certificate, Decimal, Graph, Proved, Refusal};
use owatree_core::{Error, Limits, Problem, Solution};

use crate::oracle::Fraction;
use crate::{Case, ensure, exact};

/// A number of a case, which has at most 38 digits.
fn decimal(text: &str) -> Decimal {
    let (digits, power) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    Decimal {
        mantissa: format!("{whole}{places}").parse().expect("digits"),
        exponent: power.parse::<i16>().expect("an exponent") - places.len() as i16,
    }
}

impl Case {
    /// Runs the checker on the case's own text, so that nothing of the solver takes part.
    pub fn check(&self, certificate: &[u8]) -> Result<Proved, Refusal> {
        let ends = Vec::from_iter(self.edges.iter().map(|edge| [edge.0, edge.1]));
        let costs = |edge: usize| {
            let uses = self.budgets.iter().map(|budget| &budget.0[edge]);
            let costs = self.edges[edge].2.iter().chain(uses);
            costs.map(|cost| decimal(cost)).collect()
        };
        Certificate::open(certificate)?.check(&Graph {
            ends: &ends,
            costs: &costs,
        })
    }
}

/// Certifies a solution within this many nodes, and checks the certificate against the case.
///
/// It returns the text and what it proves, or none if the problem can have no certificate. Unless
/// the nodes ran out, that is at least the solution's bound.
pub fn certified(
    (case, problem): (&Case, &Problem),
    solution: &Solution,
    limits: &Limits,
    most_nodes: u64,
) -> Result<Option<(String, Proved)>, Box<dyn std::error::Error>> {
    let proof = match certify::prove(problem, solution, limits, &|nodes, _| nodes > most_nodes) {
        Err(Error::Unsupported(_)) => return Ok(None),
        outcome => outcome?,
    };
    let mut text = Vec::new();
    proof.write(&mut text)?;
    let text = String::from_utf8(text)?;
    ensure!(text.len() == proof.size(), "the size is not the text's");
    let checked = case.check(text.as_bytes());
    let proved = checked.map_err(|refusal| format!("refused at {refusal}\n{text:.4000}"))?;

    let tree = solution.tree.edges.iter().map(|edge| edge.index());
    ensure!(tree.eq(proved.tree.iter().copied()), "the tree is another");
    let value = Fraction::parse(&proved.objective);
    ensure!(
        value == exact(&solution.tree.objective),
        "the tree is worth {value:?}"
    );
    let bound = Fraction::parse(&proved.lower_bound);
    ensure!(
        bound == exact(&proof.lower_bound),
        "the checker's bound is {bound:?}"
    );
    ensure!(
        proof.nodes > most_nodes || bound >= exact(&solution.lower_bound),
        "only {bound:?} is proved, of {}",
        solution.lower_bound
    );
    Ok(Some((text, proved)))
}
