//! `owatree bench budgets`: the time to prove a tree under a budget that binds.

use clap::Args;
use owatree::write::shared::{TextTable, duration};
use owatree::{Budget, Costs, Instance, Method, Recipe, Shape};

use super::{Runner, Settings, Tally, at_least};
use crate::command::context::Context;
use crate::command::failure::Failure;

pub const EXAMPLES: &str = "\
Examples:
  owatree bench budgets --quick
  owatree bench budgets --instances 20";

/// Where each limit lies, from the column's least total to that of the best tree with no budget.
const SHARES: [f64; 3] = [0.1, 0.5, 0.9];

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Budgets {
    #[command(flatten)]
    settings: Settings,
    /// The instances for each row, each under three limits [default: 10, or 1 with --quick]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    instances: Option<u32>,
}

/// A complete graph, with one more column than scenarios.
struct Row {
    vertices: usize,
    scenarios: usize,
    costs: Costs,
    weights: &'static str,
}

fn rows(is_quick: bool) -> Vec<Row> {
    let row = |vertices, scenarios, costs, weights| Row {
        vertices,
        scenarios,
        costs,
        weights,
    };
    if is_quick {
        return vec![
            row(20, 1, Costs::Opposed, "mean"),
            row(12, 5, Costs::Independent, "max"),
        ];
    }
    vec![
        row(100, 1, Costs::Independent, "mean"),
        row(100, 1, Costs::Opposed, "mean"),
        row(40, 5, Costs::Independent, "linear"),
        row(40, 5, Costs::Independent, "25,15,5,3,2"),
        row(40, 5, Costs::Independent, "max"),
    ]
}

impl Row {
    fn name(&self) -> String {
        let name = format!("n = {}, q = {}", self.vertices, self.scenarios);
        format!("{name}, {:?}", self.costs).to_lowercase()
    }

    /// An instance, and its budgets as the command line takes them.
    fn case(&self, seed: u64, runner: &Runner) -> Result<(Instance, [String; 3]), Failure> {
        let recipe = Recipe::new(Shape::Complete, self.vertices, self.scenarios + 1);
        let whole = owatree::generate(&recipe.costs(self.costs).seed(seed))?;
        let column = Budget::on_scenario(&whole, self.scenarios, 0.into());
        let column = column.expect("the last scenario");
        let instance = whole.clone().set_aside(1);
        let whole = owatree::Problem::builder(whole).build()?;
        let least = whole.scenario_optima()[self.scenarios].to_f64();
        let free = runner.solve(&instance, Method::default(), &[("weights", self.weights)])?;
        let most = column.total(&free.tree.edges).to_f64();
        let limit = |share: f64| (least + share * (most - least)).floor();
        let budgets = SHARES.map(|share| format!("{}={}", column.name(), limit(share)));
        Ok((instance, budgets))
    }
}

impl Budgets {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        let default = if self.settings.quick { 1 } else { 10 };
        let instances = self.instances.unwrap_or(default) as usize;
        let rows = rows(self.settings.quick);
        let title = format!("Complete graphs under one budget ({})", runner.conditions());
        let titles = ["instance", "weights", "proved", "mean", "slowest"];
        let table = TextTable::markdown(titles, 2);
        runner.table(&title, table, rows.len() * instances, |runner, table| {
            for row in &rows {
                let mut tally = Tally::default();
                for seed in (u64::from(self.settings.seed)..).take(instances) {
                    runner.begin(format_args!("{}", row.name()));
                    let (instance, budgets) = row.case(seed, runner)?;
                    for budget in &budgets {
                        let flags = [("weights", row.weights), ("budget", budget)];
                        let solution = runner.solve(&instance, Method::default(), &flags)?;
                        tally.add(solution.status, solution.seconds);
                    }
                }
                let runs = tally.seconds.len();
                let slowest = tally.seconds.iter().copied().fold(0.0, f64::max);
                table.push([
                    row.name(),
                    row.weights.to_owned(),
                    format!("{} of {runs}", runs - tally.cut_off()),
                    tally.to_string(),
                    at_least(tally.cut_off() > 0, duration(slowest)),
                ]);
            }
            Ok(())
        })
    }
}
