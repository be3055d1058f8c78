//! The zones on the map. Each has the colour of the scenario in which its factor is largest, and
//! buttons show one scenario alone.

use std::fmt::Write;

use maud::{Markup, PreEscaped, html};
use owatree_core::internal::geography::{Geography, Zone};

use super::sheet::{Sheet, push_line};
use crate::write::html::Report;
use crate::write::text::{shortened, significant, some_of};

/// The style sheet has colours for so many scenarios.
const COLOURS: usize = 6;
const LISTED_FACTORS: usize = 8;

pub(super) struct Zones<'a> {
    zones: &'a [Zone],
    scenarios: &'a [String],
    /// The scenarios that have a colour: those with zones, or the tree's worst of them.
    coloured: Vec<usize>,
    largest: f64,
}

impl<'a> Zones<'a> {
    pub(super) fn new(report: &Report<'a>, map: &'a Geography) -> Self {
        let scenarios = report.problem.instance().scenarios();
        let mut has_zones = vec![false; scenarios.len()];
        let mut largest = 2.0_f64;
        for &(scenario, factor) in map.zones.iter().flat_map(|zone| &zone.factors) {
            has_zones[scenario] = true;
            largest = largest.max(factor);
        }
        let worst = report.ours.worst_first().filter(|&at| has_zones[at]);
        let mut coloured = Vec::from_iter(worst.take(COLOURS));
        coloured.sort_unstable();
        Self {
            zones: &map.zones,
            scenarios,
            coloured,
            largest,
        }
    }

    pub(super) fn buttons(&self) -> Markup {
        html! {
            @if !self.coloured.is_empty() {
                div.hazards {
                    "Zones"
                    label { input type="radio" name="zones" checked; "all" }
                    @for (colour, &scenario) in self.coloured.iter().enumerate() {
                        label class={ "c" (colour) } {
                            input type="radio" name="zones" id={ "only" (colour) };
                            i {} span { (shortened(&self.scenarios[scenario], 24)) }
                        }
                    }
                }
            }
        }
    }

    pub(super) fn layer(&self, sheet: &Sheet) -> Markup {
        html! { g.zones { @for zone in self.zones { (self.polygon(zone, sheet)) } } }
    }

    /// A larger factor is darker.
    fn shade(&self, factor: f64) -> String {
        let share = factor.max(1.0).ln() / self.largest.ln();
        format!("{:.2}", 0.12 + 0.26 * share)
    }

    fn polygon(&self, zone: &Zone, sheet: &Sheet) -> Markup {
        let rings = sheet.rings(&zone.rings);
        let factors = zone.factors.iter().copied();
        let largest = factors.clone().max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((worst, largest)) = largest.filter(|_| sheet.shows(&rings[0])) else {
            return html! {};
        };
        let colour_of = |scenario| self.coloured.binary_search(&scenario).ok();
        let mut class = colour_of(worst).map_or(String::new(), |colour| format!("c{colour}"));
        let mut style = format!("--shade:{}", self.shade(largest));
        for (colour, factor) in factors
            .clone()
            .filter_map(|(s, f)| Some((colour_of(s)?, f)))
        {
            write!(class, " in{colour}").expect("a string takes any text");
            write!(style, ";--in{colour}:{}", self.shade(factor)).expect("a string takes any text");
        }
        let mut path = String::new();
        for ring in rings.iter().filter(|ring| !ring.is_empty()) {
            push_line(&mut path, ring);
            path.push('z');
        }
        let listed = factors.map(|(scenario, factor)| {
            let name = shortened(&self.scenarios[scenario], 24);
            format!("{name} × {}", significant(factor, 6))
        });
        html! {
            path class=(class) style=(style) d=(PreEscaped(path)) {
                title { (shortened(&zone.name, 60)) "\n" (some_of(listed, LISTED_FACTORS)) }
            }
        }
    }
}
