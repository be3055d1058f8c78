//! `owatree bench growth`: whole processes, as the sampled scenarios of one network grow.

use clap::Args;
use owatree::{Costs, Recipe, Shape};

use super::child::Workbench;
use super::plot::PlotFile;
use super::sweep::{Step, Sweep};
use super::{Runner, Settings};
use crate::command::context::Context;
use crate::command::failure::Failure;

/// The mean of the worst twentieth of the scenarios.
const WEIGHTS: &str = "--weights cvar:0.95";

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Growth {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    plot: PlotFile,
}

impl Growth {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        self.plot.check()?;
        let places = if self.settings.quick { 30 } else { 100 };
        let counts: &[usize] = if self.settings.quick {
            &[100, 1000]
        } else {
            &[1000, 10_000, 100_000]
        };
        let line = |name: &str, costs| {
            let step = |&count: &usize| Step {
                size: count,
                recipe: Recipe::new(Shape::Places(3 * places), places, count).costs(costs),
                flags: format!("{WEIGHTS} --threads {}", runner.limits.threads()),
            };
            (name.to_owned(), counts.iter().map(step).collect())
        };
        let sweep = Sweep {
            quantity: "scenarios",
            title: format!("{places} places, {} links, {WEIGHTS}", 3 * places),
            lines: vec![
                line("hazards", Costs::Hazards),
                line("prices", Costs::Prices),
            ],
        };
        let panels = sweep.measure(&mut runner, &Workbench::new()?, self.settings.seed.into())?;
        self.plot.save(&panels)
    }
}
