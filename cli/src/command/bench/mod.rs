//! `owatree bench`: what the benchmarks share.

mod budgets;
mod cases;
mod child;
mod fronts;
mod growth;
mod maps;
mod objectives;
mod paper;
mod plot;
mod prices;
mod proofs;
mod race;
mod scale;
mod sweep;

use std::fmt;
use std::io::Write;
use std::time::Instant;

use clap::{Arg, Args, Subcommand};
use owatree::write::shared::{TextTable, duration};
use owatree::{Engine, Instance, Limits, Method, Solution, Status};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::progress::StatusLine;
use crate::command::{flags, terminal};

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Bench {
    /// Rerun Tables 1 and 2 of Galand and Spanjaard, and Table 2 with the default bound
    #[command(after_help = "\
Examples:
  owatree bench paper --quick
  owatree bench paper --only lagrangian
  owatree bench paper --instances 10 --time-limit 5 --threads 1")]
    Paper(paper::Paper),

    /// Time the default engine against --engine milp, which needs a build with HiGHS
    #[command(after_help = "\
Examples:
  owatree bench race --quick
  owatree bench race --seed 100 --plot race.svg")]
    #[command(arg = time_limit("120"))]
    Race(race::Race),

    /// The same race on what planners bring: thousands of sampled scenarios, and costs on few
    /// levels
    #[command(after_help = "\
Examples:
  owatree bench planning --quick
  owatree bench planning --time-limit 60 --plot planning.svg")]
    #[command(arg = time_limit("8"))]
    Planning(race::Race),

    /// Measure the time and peak memory of whole processes from 1,000 to 100,000 sampled scenarios
    #[command(after_help = "\
Examples:
  owatree bench growth --quick
  owatree bench growth --plot growth.svg")]
    Growth(growth::Growth),

    /// Measure the time and peak memory of whole processes as edges, scenarios and threads grow
    #[command(after_help = "\
Examples:
  owatree bench scale --quick
  owatree bench scale --only edges --plot scale.svg")]
    Scale(scale::Scale),

    /// Time whole processes on many places, and under many zones
    #[command(after_help = maps::EXAMPLES)]
    Maps(maps::Maps),

    /// Time Pareto fronts and covers, and measure their memory
    #[command(after_help = fronts::EXAMPLES)]
    Fronts(fronts::Fronts),

    /// Time the search under a budget that binds
    #[command(after_help = budgets::EXAMPLES)]
    Budgets(budgets::Budgets),

    /// Time the prices of all edges
    #[command(after_help = prices::EXAMPLES)]
    Prices(prices::Prices),

    /// Time the writing and checking of certificates, and measure their size
    #[command(after_help = proofs::EXAMPLES)]
    Proofs(proofs::Proofs),

    /// Time each kind of objective on complete graphs of 40 vertices and 5 scenarios
    #[command(after_help = "\
Examples:
  owatree bench objectives --quick
  owatree bench objectives --instances 20")]
    Objectives(objectives::Objectives),
}

impl Bench {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        // Ctrl-C ends the current run, and the rows that are complete are still printed.
        context.signals.defer();
        if cfg!(debug_assertions) {
            terminal::note(
                "this is a debug build, which is many times slower: \
                 measure with cargo build --release",
            );
        }
        match self {
            Self::Paper(bench) => bench.run(context),
            Self::Race(bench) => bench.run(context, cases::RANDOM, cases::QUICK_RANDOM),
            Self::Planning(bench) => bench.run(context, cases::PLANNING, cases::QUICK_PLANNING),
            Self::Growth(bench) => bench.run(context),
            Self::Scale(bench) => bench.run(context),
            Self::Maps(bench) => bench.run(context),
            Self::Fronts(bench) => bench.run(context),
            Self::Budgets(bench) => bench.run(context),
            Self::Prices(bench) => bench.run(context),
            Self::Proofs(bench) => bench.run(context),
            Self::Objectives(bench) => bench.run(context),
        }
    }
}

#[derive(Args)]
#[command(args = flags::only(&["threads"]))]
pub struct Settings {
    /// Run fewer and smaller instances, which takes seconds
    #[arg(long)]
    quick: bool,
    /// The seed of the first instance of each kind
    #[arg(long, default_value_t = 0)]
    seed: u32,
}

/// The limit on each run. Every benchmark has its own default.
fn time_limit(default: &'static str) -> Arg {
    flags::time_limit(
        default,
        "The limit on each run, or inf. With --quick the default is 2",
    )
    .default_value_if("quick", "true", "2")
}

/// Makes the runs of one benchmark, and shows how far it has got.
struct Runner<'a> {
    context: &'a Context,
    limits: Limits,
    status: StatusLine,
    done: usize,
    planned: usize,
}

impl<'a> Runner<'a> {
    fn new(context: &'a Context) -> Self {
        Self {
            context,
            limits: context.options.limits(),
            status: StatusLine::new(context.start),
            done: 0,
            planned: 0,
        }
    }

    /// Shows the next of the planned steps.
    fn begin(&mut self, task: fmt::Arguments<'_>) {
        self.done += 1;
        self.status
            .begin(&format!("[{}/{}] {task}", self.done, self.planned));
    }

    fn check_signals(&self) -> Result<(), Failure> {
        if self.context.signals.have_come() {
            Err(Failure::Interrupted(self.context.signals.exit_code()))
        } else {
            Ok(())
        }
    }

    /// One search, timed from the instance to the solution. `flags` are those of `solve`, as names
    /// and values.
    fn solve(
        &self,
        instance: &Instance,
        method: Method,
        flags: &[(&str, &str)],
    ) -> Result<Solution, Failure> {
        let options = flags
            .iter()
            .try_fold(self.context.options.clone(), |options, (name, value)| {
                options.set(name, value)
            })?;
        let instance = instance.clone();
        let start = Instant::now();
        let solution = method.solve(
            &options.problem(instance)?,
            &options.limits().with_start(start),
            &self.status,
        )?;
        self.check_signals().map(|()| solution)
    }

    /// Fills a table in `steps` steps and prints it under its title, even if the filling stops
    /// short.
    fn table(
        &mut self,
        title: &str,
        mut table: TextTable,
        steps: usize,
        fill: impl FnOnce(&mut Self, &mut TextTable) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.done = 0;
        self.planned = steps;
        let filled = fill(self, &mut table);
        filled.and(self.print(format_args!("{title}\n\n{table}")))
    }

    fn print(&self, paragraph: fmt::Arguments<'_>) -> Result<(), Failure> {
        self.status
            .erase_for(|| terminal::print(|out| writeln!(out, "{paragraph}")))
    }

    /// The threads and the limit, for a table's title.
    fn conditions(&self) -> String {
        let threads = self.limits.threads();
        let limit = self.limits.time_limit();
        let limit = limit.map_or("no time limit".into(), |limit| {
            format!("at most {} a run", duration(limit.as_secs_f64()))
        });
        format!(
            "{threads} thread{}, {limit}",
            if threads == 1 { "" } else { "s" }
        )
    }
}

fn is_cut_off(solution: &Solution) -> bool {
    !matches!(solution.status, Status::Optimal | Status::WithinEpsilon)
}

/// Fails if either solution's bound lies above the other's tree.
fn check_agreement(
    instance: fmt::Arguments<'_>,
    first: &Solution,
    second: &Solution,
) -> Result<(), Failure> {
    [(first, second), (second, first)]
        .into_iter()
        .try_for_each(|(claim, witness)| {
            let bound = &claim.lower_bound;
            let value = &witness.tree.objective;
            if bound <= value {
                return Ok(());
            }
            let wrong = &claim.engine;
            let other = &witness.engine;
            Err(Failure::Error(format!(
                "THE ENGINES DISAGREE on {instance}: {wrong} proved {bound}, {other} found {value}"
            )))
        })
}

/// The runs behind one cell of a table. It displays as their mean time, with the count of those
/// that were cut off.
#[derive(Default)]
struct Tally {
    seconds: Vec<f64>,
    out_of_time: usize,
    out_of_memory: usize,
}

impl Tally {
    fn add(&mut self, status: Status, seconds: f64) {
        self.seconds.push(seconds);
        match status {
            Status::Optimal | Status::WithinEpsilon => {}
            Status::MemoryLimit => self.out_of_memory += 1,
            _ => self.out_of_time += 1,
        }
    }

    fn cut_off(&self) -> usize {
        self.out_of_time + self.out_of_memory
    }

    fn mean(&self) -> f64 {
        self.seconds.iter().sum::<f64>() / self.seconds.len() as f64
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&at_least(self.cut_off() > 0, duration(self.mean())))?;
        let counts = [(self.out_of_time, "time"), (self.out_of_memory, "memory")];
        counts
            .iter()
            .filter(|count| count.0 > 0)
            .try_for_each(|(count, limit)| write!(out, " [{count} {limit}]"))
    }
}

/// Marks a figure that a limit kept from being larger.
fn at_least(cut_off: bool, figure: String) -> String {
    if cut_off {
        format!("> {figure}")
    } else {
        figure
    }
}

#[test]
fn runs_that_were_cut_off_count_in_the_mean_and_are_shown() {
    let mut tally = Tally::default();
    tally.add(Status::Optimal, 1.0);
    assert_eq!(tally.to_string(), "1 s");
    tally.add(Status::TimeLimit, 10.0);
    tally.add(Status::MemoryLimit, 4.0);
    assert_eq!(tally.to_string(), "> 5 s [1 time] [1 memory]");
}
