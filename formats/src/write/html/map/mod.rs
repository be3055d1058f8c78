//! The tree on its map: zones, existing lines, candidates, and the chosen links.

mod sheet;
mod zones;

use maud::{Markup, PreEscaped, html};
use owatree_core::internal::geography::{Geography, Point};
use owatree_core::{Edge, EdgeId, Instance};

use self::sheet::{Sheet, push_line, round_distance};
use self::zones::Zones;
use super::drawing::Layer;
use super::explanation::colours;
use super::labels::{ZOOMS, labels};
use super::{Report, drawing, legend};
use crate::write::chart::px;
use crate::write::explanation::Prices;
use crate::write::text::{counted, shortened, significant, some_of};
use crate::write::{difference, edges};

/// A browser strokes many short paths much faster than one long one.
const LINKS_A_PATH: usize = 500;
/// The share of the sheet that candidates may cover. Past it, only the shortest are drawn.
const CANDIDATE_INK: f64 = 0.25;
const CANDIDATES_A_PLACE: usize = 6;
const MOST_CANDIDATES: usize = 150_000;
/// Past so many links, their costs show only at the closest zoom, where one can be pointed at.
const MANY_LINKS: usize = 5000;
const MOST_POINTED_AT: usize = 200_000;
const LISTED_COSTS: usize = 8;
const MOST_DOTS: usize = 5000;
const MOST_NAMED: usize = 2000;
/// The scale bar is at most this share of the width.
const SCALE_BAR: f64 = 0.2;

struct Map<'a> {
    instance: &'a Instance,
    geography: &'a Geography,
    sheet: Sheet,
    prices: Option<&'a Prices<'a>>,
}

impl Map<'_> {
    fn course(&self, link: EdgeId) -> Vec<Vec<Point>> {
        let parts = self.geography.course(link, self.geography.drawn());
        parts.iter().map(|part| self.sheet.line(part)).collect()
    }

    /// It holds nothing but numbers.
    fn path(&self, links: &[EdgeId]) -> PreEscaped<String> {
        let mut path = String::new();
        for part in links.iter().flat_map(|&link| self.course(link)) {
            push_line(&mut path, &part);
        }
        PreEscaped(path)
    }

    /// The shortest of these links, as many as leave the map legible.
    fn legible(&self, mut links: Vec<EdgeId>) -> Vec<EdgeId> {
        let length = |link: &EdgeId| self.geography.lengths[link.index()];
        let shorter = |a: &EdgeId, b: &EdgeId| length(a).total_cmp(&length(b));
        let most = (CANDIDATES_A_PLACE * self.geography.places.len()).clamp(120, MOST_CANDIDATES);
        if links.len() > most {
            links.select_nth_unstable_by(most, shorter);
            links.truncate(most);
        }
        links.sort_unstable_by(shorter);
        let mut ink = CANDIDATE_INK * self.sheet.size[0] * self.sheet.size[1];
        links.retain(|link| {
            ink -= length(link) / self.sheet.metres_a_unit;
            ink >= 0.0
        });
        links.sort_unstable();
        links
    }

    /// What a link says when it is pointed at.
    fn tooltip(&self, edge: Edge<'_>) -> String {
        let [source, target] = edge.names().map(|name| shortened(name, 40));
        let index = edge.id().index();
        let costs = self.instance.scenarios().iter().zip(edge.costs());
        let costs = costs.map(|(name, cost)| format!("{} {cost}", shortened(name, 24)));
        let price = self.prices.and_then(|prices| prices.tooltip(edge.id()));
        let price = price.map(|price| format!("\n{price}")).unwrap_or_default();
        format!(
            "{source} – {target} ({index}), {}\n{}{price}",
            distance(self.geography.lengths[index]),
            some_of(costs, LISTED_COSTS)
        )
    }

    /// Wide, clear twins of the links, which carry the tooltips.
    fn targets(&self, layers: &[Layer]) -> Markup {
        let count: usize = layers.iter().map(|layer| layer.links.len()).sum();
        // Where the links are many, the candidates go without.
        let layers = &layers[usize::from(count > MANY_LINKS)..];
        let links = layers.iter().rev().flat_map(|layer| &layer.links);
        let mut links = Vec::from_iter(links.copied().take(MOST_POINTED_AT));
        links.reverse();
        html! {
            g.targets.close[links.len() > MANY_LINKS] {
                @for edge in edges(self.instance, &links) {
                    path d=(self.path(&[edge.id()])) { title { (self.tooltip(edge)) } }
                }
            }
        }
    }

    fn existing(&self) -> Markup {
        let lines = self
            .geography
            .existing
            .iter()
            .map(|line| self.sheet.line(line));
        let shown = Vec::from_iter(lines.filter(|line| self.sheet.shows(line)));
        let path = |lines: &[Vec<Point>]| {
            let mut path = String::new();
            lines.iter().for_each(|line| push_line(&mut path, line));
            PreEscaped(path)
        };
        html! { g.existing { @for lines in shown.chunks(LINKS_A_PATH) { path d=(path(lines)) {} } } }
    }

    fn positions(&self) -> Vec<Point> {
        let drawn = self.geography.drawn();
        let place = |&at: &u32| self.sheet.place(drawn[at as usize]);
        self.geography.places.iter().map(place).collect()
    }

    fn dots(&self, positions: &[Point]) -> Markup {
        let roots = self.instance.roots();
        let is_root = |place: &usize| roots.binary_search(place).is_ok();
        let shown = (0..positions.len()).filter(|at| positions.len() <= MOST_DOTS || is_root(at));
        html! {
            g.vertices {
                @for place in shown {
                    @let [x, y] = positions[place].map(|value| (value * 10.0).round());
                    path.root[is_root(&place)] d={ "M" (x) " " (y) "h.1" } {
                        title { (shortened(self.instance.given_name(place), 200)) }
                    }
                }
            }
        }
    }

    fn names(&self, positions: &[Point], tree: &[EdgeId]) -> Markup {
        if !self.geography.has_names || positions.len() > MOST_NAMED {
            return html! {};
        }
        let ends = edges(self.instance, tree).map(Edge::given_ends);
        let between_places = Vec::from_iter(ends.filter(|&[u, v]| u.max(v) < positions.len()));
        let font = if positions.len() <= 100 { 12.5 } else { 10.0 };
        let names = self.instance.given_names().take(positions.len());
        labels(names, positions, &between_places, self.sheet.size, font)
    }

    /// A bar for each zoom, outside the part that scrolls.
    fn scale_bars(&self) -> Markup {
        html! {
            @for zoom in ZOOMS {
                @let across = self.sheet.size[0] * self.sheet.metres_a_unit / f64::from(zoom);
                @let metres = round_distance(SCALE_BAR * across);
                div class={ "scale at" (zoom) } style={ "width:" (format!("{:.2}", 100.0 * metres / across)) "%" } {
                    (distance(metres))
                }
            }
        }
    }
}

fn distance(metres: f64) -> String {
    if metres < 1000.0 {
        format!("{} m", significant(metres, 4))
    } else {
        format!("{} km", significant(metres / 1000.0, 4))
    }
}

/// The candidates first, and the tree last.
fn layers(report: &Report<'_>, map: &Map<'_>) -> Vec<Layer> {
    let ours = &report.tree.edges;
    let noun = report.noun;
    let layer = |class, meaning, links| Layer {
        class,
        meaning,
        links,
    };
    let (others, chosen) = match map.prices {
        Some(prices) => (colours::close_calls(prices), colours::chosen(prices)),
        None => {
            let mut dropped = difference(&report.mean_tree.edges, ours);
            dropped.retain(|_| ours.len() <= MANY_LINKS);
            let tree = layer("robust", format!("The {noun}"), ours.clone());
            (
                layer("mean", format!("Mean {noun} only"), dropped),
                vec![tree],
            )
        }
    };
    let all = Vec::from_iter(map.instance.edges().map(Edge::id));
    let spare = difference(&difference(&all, ours), &others.links);
    let count = spare.len();
    let spare = map.legible(spare);
    let which = if spare.len() < count {
        "The shorter candidates"
    } else {
        "Candidates"
    };
    let below = [layer("spare", which.into(), spare), others];
    below.into_iter().chain(chosen).collect()
}

pub(super) fn section(report: &Report<'_>, geography: &Geography) -> Markup {
    let map = Map {
        instance: report.problem.instance(),
        geography,
        sheet: Sheet::new(geography),
        prices: report.prices.as_ref(),
    };
    let tree = &report.tree.edges;
    let layers = layers(report, &map);
    let zones = Zones::new(report, geography);
    let positions = map.positions();
    let [width, height] = map.sheet.size;
    let stroke = px((10.0 / (positions.len() as f64).powf(0.27)).clamp(0.7, 3.5));
    let drawn = layers.iter().filter(|layer| !layer.links.is_empty());
    let mut key = Vec::from_iter(drawn.clone().rev().map(|l| (l.class, l.meaning.clone())));
    if !geography.existing.is_empty() {
        key.push(("existing", "Existing lines".into()));
    }
    if map
        .instance
        .roots()
        .iter()
        .any(|&root| root < positions.len())
    {
        key.push(("root", "Roots".into()));
    }
    html! {
        section #tree .wide.map {
            h2 { "The " (report.noun) }
            (caption(report, &map))
            div.key { (legend(key)) (drawing::zoom_buttons(false)) }
            (zones.buttons())
            div.sheet {
                div.view tabindex="0" style={ "aspect-ratio:" (width) "/" (height) ";--stroke:" (stroke) "px" } {
                    svg viewBox={ "0 0 " (width) " " (height) } role="img" aria-label="The map" {
                        g transform="scale(.1)" {
                            (zones.layer(&map.sheet))
                            (map.existing())
                            @for Layer { class, links, .. } in drawn {
                                g class=(class) {
                                    @for links in links.chunks(LINKS_A_PATH) { path d=(map.path(links)) {} }
                                }
                            }
                            (map.targets(&layers))
                            (map.dots(&positions))
                        }
                        (map.names(&positions, tree))
                    }
                }
                div.north { @if map.sheet.is_in_degrees() { "N" } @else { "y" } }
                (map.scale_bars())
            }
        }
    }
}

fn caption(report: &Report<'_>, map: &Map<'_>) -> Markup {
    let tree = &report.tree.edges;
    let metres = tree
        .iter()
        .map(|link| map.geography.lengths[link.index()])
        .sum();
    let differing = difference(tree, &report.mean_tree.edges).len();
    html! {
        p {
            "It has " (distance(metres)) " in " (counted(tree.len(), "link", "links"))
            @if differing > 0 { ", and differs from the mean " (report.noun) " in " (differing) }
            ". "
            @if let Some(prices) = map.prices { (colours::caption(prices)) }
            @if tree.len() > MANY_LINKS { "At 8×, point" } @else { "Point" }
            " at a link for its costs."
        }
    }
}
