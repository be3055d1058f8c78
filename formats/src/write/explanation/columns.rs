//! The prices of the chosen edges as further columns, for a spreadsheet or a GIS.

use std::io::{self, Write};

use owatree_core::{EdgeId, Explanation, Number, Problem};

use crate::write::csv::extended_table;
use crate::write::{Field, Links, edges};

const TITLES: [&str; 3] = ["price", "least_price", "price_status"];

/// The top and the bottom of a price's range, less the solution's value, and what is proved.
struct Cells {
    range: [Option<Number>; 2],
    status: String,
}

fn cells(explanation: &Explanation, edge: EdgeId) -> Cells {
    let value = &explanation.solution.tree.objective;
    let unpriced = |status: &str| Cells {
        range: [None, None],
        status: status.into(),
    };
    match explanation.price(edge) {
        None => unpriced("required"),
        Some(price) if price.lower_bound.is_none() => unpriced("indispensable"),
        Some(price) => Cells {
            range: [&price.objective, &price.lower_bound].map(|end| Some(end.as_ref()? - value)),
            status: price.status.to_string(),
        },
    }
}

/// Writes the CSV of a solve, with the columns `price`, `least_price` and `price_status`.
pub fn csv(problem: &Problem, explanation: &Explanation, out: impl Write) -> io::Result<()> {
    let instance = problem.instance();
    let chosen = edges(instance, &explanation.solution.tree.edges);
    extended_table(instance, chosen, &TITLES, out, |edge, row| {
        let Cells { range, status } = cells(explanation, edge);
        for end in range {
            row.push(b',');
            if let Some(end) = &end {
                write!(row, "{end}")?;
            }
        }
        write!(row, ",{status}")
    })
}

/// The chosen links of a map, with the fields `price`, `least_price` and `price_status`.
pub fn links<'a>(problem: &'a Problem, explanation: &'a Explanation) -> Links<'a> {
    let chosen = &explanation.solution.tree.edges;
    let all = Vec::from_iter(chosen.iter().map(|&edge| cells(explanation, edge)));
    let real = |end: &Option<Number>| Field::Real(end.as_ref().map_or(f64::NAN, Number::to_f64));
    let [price, least_price, status] = TITLES;
    Links::new(problem.instance(), chosen)
        .with_field(price, all.iter().map(|cells| real(&cells.range[0])))
        .with_field(least_price, all.iter().map(|cells| real(&cells.range[1])))
        .with_field(
            status,
            all.into_iter().map(|cells| Field::Text(cells.status)),
        )
}
