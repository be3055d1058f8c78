//! `owatree bench proofs`: what a certificate costs beside the search.

use std::time::Instant;

use clap::Args;
use owatree::write::shared::{TextTable, duration, grouped, percent, significant};

use super::cases::{self, Case};
use super::{Runner, Settings};
use crate::command::context::Context;
use crate::command::failure::Failure;

pub const EXAMPLES: &str = "\
Examples:
  owatree bench proofs --quick
  owatree bench proofs --seed 100 --threads 1";

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Proofs {
    #[command(flatten)]
    settings: Settings,
}

impl Proofs {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        let kinds = match self.settings.quick {
            true => [cases::QUICK_RANDOM, cases::QUICK_PLANNING],
            false => [cases::RANDOM, cases::PLANNING],
        };
        let title = format!(
            "Certificates for the instances of bench race and bench planning ({}).\n\
             Times start from the instance in memory. A check takes one thread.",
            runner.conditions()
        );
        let columns = [
            "instance", "weights", "solve", "write", "check", "steps", "size", "gap",
        ];
        let table = TextTable::markdown(columns, 2);
        let steps = kinds.iter().map(|cases| cases.len()).sum();
        runner.table(&title, table, steps, |runner, table| {
            for cases in kinds {
                for (case, seed) in cases.iter().zip(u64::from(self.settings.seed)..) {
                    runner.begin(format_args!("{}", case.name()));
                    table.push(measure(runner, case, seed)?);
                }
            }
            Ok(())
        })
    }
}

fn measure(runner: &Runner<'_>, case: &Case, seed: u64) -> Result<[String; 8], Failure> {
    let instance = owatree::generate(&case.recipe().seed(seed))?;
    let options = runner
        .context
        .options
        .clone()
        .set("weights", case.weights)?;
    let options = options.with_start(Instant::now());
    let problem = options.problem(instance)?;
    let solution = owatree::solve(&problem, &options, &runner.status)?;

    let start = Instant::now();
    let mut text = Vec::new();
    owatree::certify(&problem, &solution, &options, &runner.status)?.write(&mut text)?;
    let written = start.elapsed();
    runner.check_signals()?;

    let start = Instant::now();
    let checked = owatree::check(problem.instance(), &[], &text[..]).map_err(|refusal| {
        let name = case.name();
        Failure::Error(format!(
            "THE CERTIFICATE of {name}, seed {seed}, is refused at {refusal}"
        ))
    })?;
    Ok([
        case.name(),
        case.weights.to_owned(),
        duration(solution.seconds),
        duration(written.as_secs_f64()),
        duration(start.elapsed().as_secs_f64()),
        grouped(checked.steps),
        match text.len() as f64 {
            bytes @ ..1e6 => format!("{} kB", significant(bytes / 1e3, 3)),
            bytes => format!("{} MB", significant(bytes / 1e6, 3)),
        },
        if checked.optimal {
            "0".into()
        } else {
            percent(checked.gap())
        },
    ])
}
