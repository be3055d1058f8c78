//! The trade-off between mean and objective, as a plot beside its table.

use maud::{Markup, html};
use owatree_core::{Corner, Number};

use crate::write::chart::{Chart, Scale};
use crate::write::explanation::{Prices, short};
use crate::write::html::lists::table;
use crate::write::html::{CHART_SIZE, legend};

/// The most rows of the table.
const MOST_CORNERS: usize = 200;

fn plot(prices: &Prices<'_>) -> Markup {
    let corners = &prices.explanation.tradeoff;
    let our_mean = prices.problem.mean_of(&prices.explanation.solution.tree);
    let place = |corner: &Corner| [corner.mean.to_f64(), corner.tree.objective.to_f64()];
    let places = Vec::from_iter(corners.iter().map(place));
    let ours = [our_mean.to_f64(), prices.value.to_f64()];
    let [x, y] = [0, 1].map(|axis| Scale::linear(places.iter().chain([&ours]).map(|at| at[axis])));
    let chart = Chart::new(CHART_SIZE, x, y);
    let dot = |class: &str, radius: u8, mean: &Number, value: &Number| {
        html! {
            circle class=(class) cx=(chart.x(mean.to_f64())) cy=(chart.y(value.to_f64())) r=(radius) {
                title { (prices.mean_title()) " " (short(mean)) ", value " (short(value)) }
            }
        }
    };
    let marks = html! {
        polyline.own points=(chart.points(places.iter().copied())) {}
        @for corner in &corners[1..] { (dot("shared", 4, &corner.mean, &corner.tree.objective)) }
        (dot("mean", 6, &corners[0].mean, &corners[0].tree.objective))
        (dot("robust", 6, &our_mean, prices.value))
    };
    let key = [
        ("robust", format!("This {}", prices.noun)),
        ("mean", "Cheapest on average".into()),
    ];
    html! {
        (legend(key))
        small { "↑ The " (prices.measure()) }
        (chart.draw("The value against the average cost", marks))
        small.across { (prices.mean_title()) " →" }
    }
}

pub(super) fn section(prices: &Prices<'_>) -> Markup {
    html! {
        section #tradeoff .wide {
            h2 { "What the caution costs" }
            p { (prices.caution()) }
            @if prices.explanation.tradeoff.len() > 1 {
                p { (prices.corners_sentence(MOST_CORNERS)) "." }
                div.halves {
                    div { (plot(prices)) }
                    (table(&prices.corners_table(MOST_CORNERS)))
                }
            }
        }
    }
}
