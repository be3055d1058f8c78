//! The instance in whole numbers, and its digest.

use std::collections::HashMap;
use std::fmt::Write;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use sha2::{Digest, Sha256};

use crate::node::{Edge, Limit, Node};
use crate::{Columns, Decimal, Graph, Result};

pub(crate) const ANOTHER: &str = "the certificate is for another instance";
const ONE: Decimal = Decimal {
    mantissa: 1,
    exponent: 0,
};

/// An edge's cost in each scenario. Machine words take a third of the room, and less time.
pub(crate) enum Row {
    Short(Vec<i64>),
    Long(Vec<IBig>),
}

impl Row {
    pub(crate) fn get(&self, scenario: usize) -> IBig {
        match self {
            Self::Short(costs) => costs[scenario].into(),
            Self::Long(costs) => costs[scenario].clone(),
        }
    }

    /// Σ factor × cost, if the costs are short and no partial sum overflows.
    pub(crate) fn short_product(&self, terms: &[(usize, i64)]) -> Option<i128> {
        let Self::Short(costs) = self else {
            return None;
        };
        terms.iter().try_fold(0_i128, |sum, &(scenario, factor)| {
            // A product of two words always fits.
            sum.checked_add(i128::from(factor) * i128::from(costs[scenario]))
        })
    }
}

pub(crate) struct Instance {
    pub(crate) rows: Vec<Row>,
    /// What the scenarios' costs were multiplied by.
    pub(crate) scale: IBig,
    /// All spanning forests that keep the budgets.
    pub(crate) root: Node,
    pub(crate) digest: String,
}

/// The same number, with no zero at the end of its decimal places.
fn trimmed(mut cost: Decimal) -> Decimal {
    while cost.exponent < 0 && cost.mantissa % 10 == 0 {
        cost.mantissa /= 10;
        cost.exponent += 1;
    }
    cost
}

/// `cost` × 10^`places`, for at least as many places as it has.
fn whole(cost: Decimal, places: i32) -> IBig {
    let cost = trimmed(cost);
    match usize::try_from(i32::from(cost.exponent) + places).expect("enough places") {
        0 => cost.mantissa.into(),
        power => cost.mantissa * IBig::from(10).pow(power),
    }
}

pub(crate) fn read(graph: &Graph<'_>, columns: &Columns) -> Result<Instance> {
    let q = columns.scenarios.len();
    let links = graph.ends.iter().enumerate().filter(|(_, [u, v])| u != v);
    let mut places = vec![0; q + columns.budgets.len()];
    for (id, _) in links.clone() {
        let costs = (graph.costs)(id);
        require!(costs.len() == places.len(), "{ANOTHER}: the columns differ");
        for (places, cost) in places.iter_mut().zip(costs) {
            *places = (*places).max(-i32::from(trimmed(cost).exponent));
        }
    }
    let finest = *places[..q].iter().max().expect("there is a scenario");
    places[..q].fill(finest);

    let mut rows = Vec::from_iter(graph.ends.iter().map(|_| Row::Short(Vec::new())));
    let mut edges = Vec::new();
    let mut uses = vec![HashMap::new(); columns.budgets.len()];
    let mut numbers = HashMap::new();
    let mut digest = Sha256::new();
    for (id, ends) in links {
        let ends = ends.map(|vertex| {
            let next = numbers.len();
            *numbers.entry(vertex).or_insert(next)
        });
        let given = (graph.costs)(id).into_iter().zip(&places);
        let mut costs = Vec::from_iter(given.map(|(cost, &places)| whole(cost, places)));
        let mut line = format!("{id} {} {}", ends[0], ends[1]);
        for cost in &costs {
            write!(line, " {cost}").expect("a string takes any text");
        }
        digest.update(line + "\n");
        for (uses, cost) in uses.iter_mut().zip(costs.drain(q..)) {
            uses.insert(id, cost);
        }
        let short: Option<_> = costs.iter().map(|cost| cost.try_into().ok()).collect();
        rows[id] = short.map_or(Row::Long(costs), Row::Short);
        edges.push(Edge { id, ends });
    }
    let mut limits = Vec::new();
    for ((uses, budget), &places) in uses.into_iter().zip(&columns.budgets).zip(&places[q..]) {
        let (above, below) = &budget.fraction;
        let room = (above * whole(ONE, places)).div_euclid(below);
        limits.push(Limit::new(uses, room));
    }
    Ok(Instance {
        rows,
        scale: whole(ONE, finest),
        root: Node::root(numbers.len(), edges, q, limits),
        digest: format!("{:x}", digest.finalize()),
    })
}
