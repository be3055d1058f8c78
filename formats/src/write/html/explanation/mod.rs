//! What the report of an explanation has besides that of a solve.

pub(super) mod colours;
mod tradeoff;

use maud::{Markup, html};
use owatree_core::Price;

use super::lists::table;
use crate::write::explanation::Prices;
use crate::write::facts::edge_names;
use crate::write::text::grouped;
use crate::write::text_table::{Column, TextTable};

pub(super) const STYLE: &str = include_str!("style.css");

/// The most rows of either table of prices.
const MOST_ROWS: usize = 500;

/// The trade-off, the links that matter most, and the closest calls.
pub(super) fn sections(prices: &Prices<'_>) -> Markup {
    let measure = prices.measure();
    let noun = prices.noun;
    html! {
        (tradeoff::section(prices))
        section #dearest .wide {
            h2 { "The links that matter most" }
            p {
                "A chosen link’s price is how much the " (measure) " rises in the best " (noun)
                " without it. " (prices.coverage()) " "
                (prices.irreversible_sentence(true).unwrap_or_default())
            }
            (price_table(prices, &prices.dearest(), "Without"))
        }
        @let closest = prices.closest();
        @if !closest.is_empty() {
            section #closest .wide {
                h2 { "The closest calls" }
                p {
                    "Another link’s price is how much the " (measure) " rises in the best " (noun)
                    " with it. " (prices.irreversible_sentence(false).unwrap_or_default())
                }
                (price_table(prices, &closest, "With"))
            }
        }
    }
}

fn price_table(prices: &Prices<'_>, listed: &[&Price], title: &str) -> Markup {
    let change = format!("The best such {}", prices.noun);
    let titles = [
        ("Index", true),
        (title, false),
        ("Price", true),
        (&change, false),
    ];
    let columns = titles.map(|(title, is_numeric)| Column {
        title: title.into(),
        is_numeric,
    });
    let mut rows = TextTable::new(columns.into());
    for price in listed.iter().take(MOST_ROWS) {
        rows.push([
            price.edge.index().to_string(),
            edge_names(prices.problem.instance(), &[price.edge], 1),
            prices.range(price),
            prices.change(price),
        ]);
    }
    html! {
        @if !listed.is_empty() { (table(&rows)) }
        @if listed.len() > MOST_ROWS {
            p { "These are the first " (grouped(MOST_ROWS as u64)) "; the JSON result has them all." }
        }
    }
}
