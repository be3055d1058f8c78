//! The JSON of `solve`, with the prices and the trade-off.

use std::io::{self, Write};

use owatree_core::{Corner, EdgeId, Explanation, Price, Problem};
use serde::Serialize;

use crate::write::json::{Exact, ExactList, serialise, solve_record};

#[derive(Serialize)]
struct ExplanationRecord<'a, Solve> {
    #[serde(flatten)]
    solve: Solve,
    tree_status: String,
    prices: Vec<PriceRecord<'a>>,
    tradeoff_status: String,
    tradeoff: Vec<CornerRecord<'a>>,
}

#[derive(Serialize)]
struct PriceRecord<'a> {
    index: usize,
    chosen: bool,
    objective: Option<Exact<'a>>,
    lower_bound: Option<Exact<'a>>,
}

#[derive(Serialize)]
struct CornerRecord<'a> {
    mean: Exact<'a>,
    objective: Exact<'a>,
    costs: ExactList<'a>,
    edges: &'a [EdgeId],
}

fn price_record(price: &Price) -> PriceRecord<'_> {
    PriceRecord {
        index: price.edge.index(),
        chosen: price.chosen,
        objective: price.objective.as_ref().map(Exact),
        lower_bound: price.lower_bound.as_ref().map(Exact),
    }
}

fn corner_record(corner: &Corner) -> CornerRecord<'_> {
    CornerRecord {
        mean: Exact(&corner.mean),
        objective: Exact(&corner.tree.objective),
        costs: ExactList(&corner.tree.costs),
        edges: &corner.tree.edges,
    }
}

/// Writes the JSON of a solve, with `prices` and `tradeoff`. Its `status` and `seconds` are those
/// of the whole explanation.
pub fn json(problem: &Problem, explanation: &Explanation, out: impl Write) -> io::Result<()> {
    let mut whole = explanation.solution.clone();
    whole.status = explanation.status();
    whole.seconds = explanation.seconds;
    let record = ExplanationRecord {
        solve: solve_record(problem, &whole),
        tree_status: explanation.solution.status.to_string(),
        prices: explanation.prices.iter().map(price_record).collect(),
        tradeoff_status: explanation.tradeoff_status.to_string(),
        tradeoff: explanation.tradeoff.iter().map(corner_record).collect(),
    };
    serialise(&record, out)
}
