//! The links in groups by price, for the drawing and the map alike.

use maud::{Markup, html};
use owatree_core::{EdgeId, Number, Price};

use crate::write::explanation::Prices;
use crate::write::html::drawing::Layer;
use crate::write::text::rounded;

/// The classes of the chosen links, from the cheapest to do without to the dearest.
const BANDS: [&str; 4] = ["price p0", "price p1", "price p2", "price p3"];
/// How many of the other links are picked out: one for each four chosen ones, within these limits.
const CLOSE_CALLS: [usize; 2] = [3, 25];

/// Runs of about equal length, in which equal items stay together. The items are in order.
fn bands<T>(mut items: &[T], count: usize, are_equal: impl Fn(&T, &T) -> bool) -> Vec<&[T]> {
    let mut bands = Vec::new();
    while !items.is_empty() {
        let least = items.len().div_ceil(count - bands.len());
        let ties = items[least..].partition_point(|item| are_equal(item, &items[least - 1]));
        let (band, rest) = items.split_at(least + ties);
        bands.push(band);
        items = rest;
    }
    bands
}

fn layer(class: &'static str, meaning: String, links: impl IntoIterator<Item = EdgeId>) -> Layer {
    let mut links = Vec::from_iter(links);
    links.sort_unstable();
    Layer {
        class,
        meaning,
        links,
    }
}

/// The other links that are nearest to being chosen.
pub(in crate::write::html) fn close_calls(prices: &Prices<'_>) -> Layer {
    let [least, most] = CLOSE_CALLS;
    let count = (prices.explanation.solution.tree.edges.len() / 4).clamp(least, most);
    let closest = prices.closest().into_iter().take(count);
    let found = closest.filter(|price| price.objective.is_some());
    layer(
        "call",
        "Closest calls".into(),
        found.map(|price| price.edge),
    )
}

/// Each chosen link in one layer, with the dearest last.
pub(in crate::write::html) fn chosen(prices: &Prices<'_>) -> Vec<Layer> {
    let edge = |price: &Price| price.edge;
    let mut known: Vec<(&Number, EdgeId)> = Vec::new();
    let mut unknown = Vec::new();
    for price in prices.reversible(true) {
        match &price.objective {
            Some(best) => known.push((best, price.edge)),
            None => unknown.push(price.edge),
        }
    }
    known.sort_unstable();
    let mut layers = vec![
        layer(
            "price required",
            "Required".into(),
            prices.problem.required(),
        ),
        layer("price unknown", "No price found".into(), unknown),
    ];
    let bands = bands(&known, BANDS.len(), |a, b| a.0 == b.0);
    for (at, band) in bands.iter().enumerate() {
        let ends = [band[0], band[band.len() - 1]];
        let [low, high] = ends.map(|(best, _)| rounded(&(best - prices.value), 3));
        let meaning = match low == high {
            true => format!("Price {low}"),
            false => format!("Price {low} to {high}"),
        };
        // Fewer bands still span the colours.
        let class = BANDS[at * (BANDS.len() - 1) / (bands.len() - 1).max(1)];
        layers.push(layer(class, meaning, band.iter().map(|&(_, edge)| edge)));
    }
    let vital = prices.irreversible(true).into_iter().map(edge);
    layers.push(layer("price vital", "Indispensable".into(), vital));
    layers
}

/// What the colours mean.
pub(in crate::write::html) fn caption(prices: &Prices<'_>) -> Markup {
    let is_range = |price: &&Price| prices.exact(price).is_none();
    html! {
        "A link’s colour shows how much the " (prices.measure()) " would rise without it"
        @if prices.reversible(true).iter().any(is_range) {
            ", at most: some prices are only known to lie in a range"
        }
        ". "
    }
}

#[test]
fn bands_are_even_and_keep_ties_together() {
    let split = |items: &'static [u8]| bands(items, 3, |a, b| a == b);
    assert_eq!(split(&[1, 2, 3, 4, 5, 6]), [[1, 2], [3, 4], [5, 6]]);
    assert_eq!(split(&[1, 1, 1, 1, 2, 3]), [&[1, 1, 1, 1][..], &[2], &[3]]);
    assert_eq!(split(&[7]), [[7]]);
    assert!(split(&[]).is_empty());
}
