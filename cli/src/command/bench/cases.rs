//! The instances on which the engines race.

use owatree::Costs::{
    Blocked, Charges, Classes, Correlated, Hazards, Independent, Levels, Opposed, Outages, Prices,
};
use owatree::Shape::{Complete, Grid, Places, Sparse};
use owatree::write::shared::grouped;
use owatree::{Costs, Recipe, Shape};

pub struct Case {
    shape: Shape,
    vertices: usize,
    scenarios: usize,
    costs: Costs,
    max_cost: Option<u64>,
    pub weights: &'static str,
}

const fn case(
    shape: Shape,
    vertices: usize,
    scenarios: usize,
    costs: Costs,
    weights: &'static str,
) -> Case {
    Case {
        shape,
        vertices,
        scenarios,
        costs,
        max_cost: None,
        weights,
    }
}

const fn places(vertices: usize, scenarios: usize, costs: Costs, weights: &'static str) -> Case {
    case(Places(3 * vertices), vertices, scenarios, costs, weights)
}

const FIVE: &str = "25,15,5,3,2";

/// The paper's kind: a few scenarios with costs drawn at random.
pub const RANDOM: &[Case] = &[
    case(Complete, 100, 3, Independent, "6,3,1"),
    case(Complete, 30, 5, Independent, FIVE),
    case(Complete, 40, 5, Independent, FIVE),
    case(Complete, 60, 5, Independent, FIVE),
    case(Complete, 30, 5, Independent, "max"),
    Case {
        max_cost: Some(1_000_000),
        ..case(Complete, 40, 5, Independent, FIVE)
    },
    case(Complete, 25, 10, Independent, "linear"),
    case(Complete, 50, 5, Correlated, "top:2"),
    case(Complete, 20, 5, Opposed, FIVE),
    case(Sparse(400), 100, 5, Independent, FIVE),
    case(Grid, 144, 5, Independent, FIVE),
];
pub const QUICK_RANDOM: &[Case] = &[
    case(Complete, 20, 3, Independent, "6,3,1"),
    case(Complete, 12, 5, Independent, "max"),
    case(Complete, 15, 5, Correlated, "top:2"),
    case(Grid, 36, 5, Independent, FIVE),
];

/// The planners' kinds: many sampled scenarios, and then costs on few levels.
pub const PLANNING: &[Case] = &[
    places(100, 100, Hazards, "max"),
    places(100, 1000, Hazards, "cvar:0.95"),
    places(100, 1000, Hazards, "linear"),
    places(300, 1000, Hazards, "cvar:0.9"),
    places(100, 10_000, Hazards, "cvar:0.95"),
    places(100, 1000, Prices, "cvar:0.95"),
    places(300, 5000, Prices, "cvar:0.95"),
    places(60, 500, Outages, "linear"),
    places(100, 300, Outages, "max"),
    places(150, 2, Levels, "max"),
    places(200, 2, Charges, "max"),
    places(100, 3, Blocked, "linear"),
    case(Complete, 40, 4, Classes, "max"),
];
pub const QUICK_PLANNING: &[Case] = &[
    places(20, 100, Hazards, "max"),
    places(30, 200, Prices, "cvar:0.9"),
    places(12, 100, Outages, "linear"),
    places(15, 2, Levels, "max"),
];

impl Case {
    pub fn recipe(&self) -> Recipe {
        let recipe = Recipe::new(self.shape, self.vertices, self.scenarios).costs(self.costs);
        self.max_cost.map_or(recipe, |most| recipe.max_cost(most))
    }

    /// The instance in the words of `owatree generate`.
    pub fn name(&self) -> String {
        let shape = match self.shape {
            Complete => "complete",
            Grid => "grid",
            Places(_) => "places",
            _ => "sparse",
        };
        let costs = match (self.costs, self.max_cost) {
            (Independent, None) => String::new(),
            (Independent, Some(most)) => format!(", costs to {}", grouped(most)),
            (costs, _) => format!(", {costs:?}").to_lowercase(),
        };
        let scenarios = grouped(self.scenarios as u64);
        format!("{shape}, n = {}, q = {scenarios}{costs}", self.vertices)
    }
}
