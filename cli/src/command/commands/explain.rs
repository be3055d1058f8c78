//! `owatree explain`

use std::path::PathBuf;

use clap::Args;
use owatree::Stage;
use owatree::bnb::prices::Sizes;
use owatree::write::explanation;
use owatree::write::shared::grouped;

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files, Loaded};
use crate::command::progress::StatusLine;
use crate::command::{flags, terminal};

pub const EXAMPLES: &str = "\
Examples:
  owatree explain examples/valley.csv
  owatree explain examples/valley.csv --weights max -o report.html -o prices.csv
  owatree generate -n 40 -q 5 | owatree explain - --time-limit 10 --json";

#[derive(Args)]
#[command(args = flags::all_but(&[]))]
pub struct Explain {
    #[command(flatten)]
    input: Files,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    /// Also write the result with its prices, to any file that solve can write. It repeats
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

fn describe(stage: Stage) -> String {
    match stage {
        Stage::Tradeoff { corners } => format!("trade-off: {} trees", grouped(corners as u64)),
        Stage::Prices { proved, count } => {
            format!(
                "prices: {} of {}",
                grouped(proved as u64),
                grouped(count as u64)
            )
        }
    }
}

impl Explain {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let files = input::create_outputs(&self.output, &self.input.files, context)?;
        let Loaded {
            problem,
            coordinates,
        } = input::load(&self.input.files, context)?;
        for file in &files {
            file.check(problem.instance())?;
        }
        input::prepare_comparisons(problem, &files, self.json, context);
        let options = context.options.clone().with_start(context.start);
        let status = StatusLine::new(context.start);
        let show = |stage| status.begin(&describe(stage));
        let found =
            owatree::explain_in_stages(problem, &options, &status, &show, Sizes::default())?;
        drop(status);

        // Every destination is tried, so that a full disk or a closed pipe does not cost the
        // result.
        let mut saved = Ok(());
        for file in files {
            saved = saved.and(explanation::save(
                file,
                problem,
                &found,
                coordinates.as_deref(),
            ));
        }
        let printed = terminal::print(|out| match self.json {
            true => explanation::json(problem, &found, out),
            false => explanation::summary(problem, &found, out),
        });
        saved.map_err(Failure::from).and(printed)
    }
}
