//! `owatree bench prices`: the time to explain a tree, beside the time to find it.

use std::time::Instant;

use clap::Args;
use owatree::write::shared::{TextTable, duration, grouped};
use owatree::{Costs, Recipe, Shape};

use super::{Runner, Settings, Tally, at_least};
use crate::command::context::Context;
use crate::command::failure::Failure;

pub const EXAMPLES: &str = "\
Examples:
  owatree bench prices --quick
  owatree bench prices --instances 10 --threads 1";

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Prices {
    #[command(flatten)]
    settings: Settings,
    /// The instances for each row [default: 5, or 1 with --quick]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    instances: Option<u32>,
}

struct Row {
    name: String,
    recipe: Recipe,
    weights: &'static str,
}

fn rows(is_quick: bool) -> Vec<Row> {
    let complete = |n, q, weights| Row {
        name: format!("complete, n = {n}, q = {q}"),
        recipe: Recipe::new(Shape::Complete, n, q),
        weights,
    };
    let places = |n, q: usize, weights| Row {
        name: format!("places, n = {n}, q = {}, hazards", grouped(q as u64)),
        recipe: Recipe::new(Shape::Places(3 * n), n, q).costs(Costs::Hazards),
        weights,
    };
    if is_quick {
        return vec![complete(12, 5, "linear"), places(20, 100, "cvar:0.95")];
    }
    vec![
        complete(40, 5, "linear"),
        complete(40, 5, "25,15,5,3,2"),
        complete(40, 5, "max"),
        complete(40, 5, "hurwicz:0.7"),
        complete(100, 3, "linear"),
        complete(500, 3, "linear"),
        places(100, 1000, "cvar:0.95"),
    ]
}

impl Prices {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        let default = if self.settings.quick { 1 } else { 5 };
        let instances = self.instances.unwrap_or(default) as usize;
        let rows = rows(self.settings.quick);
        let title = format!("Prices and the trade-off ({})", runner.conditions());
        let titles = [
            "instance", "weights", "prices", "corners", "solve", "explain", "slowest",
        ];
        let table = TextTable::markdown(titles, 2);
        runner.table(&title, table, rows.len() * instances, |runner, table| {
            for row in &rows {
                let options = context.options.clone().set("weights", row.weights)?;
                let mut solved = Tally::default();
                let mut explained = Tally::default();
                let mut prices = 0;
                let mut corners = 0;
                for seed in (u64::from(self.settings.seed)..).take(instances) {
                    runner.begin(format_args!("{}", row.name));
                    let instance = owatree::generate(&row.recipe.seed(seed))?;
                    let options = options.clone().with_start(Instant::now());
                    let problem = options.problem(instance)?;
                    let explanation = owatree::explain(&problem, &options, &runner.status)?;
                    runner.check_signals()?;
                    solved.add(explanation.solution.status, explanation.solution.seconds);
                    explained.add(explanation.status(), explanation.seconds);
                    prices += explanation.prices.len();
                    corners += explanation.tradeoff.len();
                }
                let slowest = explained.seconds.iter().copied().fold(0.0, f64::max);
                table.push([
                    row.name.clone(),
                    row.weights.to_owned(),
                    grouped((prices / instances) as u64),
                    grouped((corners / instances) as u64),
                    solved.to_string(),
                    explained.to_string(),
                    at_least(explained.cut_off() > 0, duration(slowest)),
                ]);
            }
            Ok(())
        })
    }
}
