//! `owatree bench objectives`: what each attitude to risk costs in time.

use clap::Args;
use owatree::write::shared::{TextTable, duration};
use owatree::{Method, Recipe, Shape};

use super::{Runner, Settings, Tally, at_least};
use crate::command::context::Context;
use crate::command::failure::Failure;

const OBJECTIVES: &[&[(&str, &str)]] = &[
    &[("weights", "linear")],
    &[("weights", "max")],
    &[("weights", "linear"), ("regret", "true")],
    &[("weights", "max"), ("regret", "true")],
    &[("weights", "cvar:0.7")],
    &[("weights", "cvar:0.7"), ("probabilities", "40,25,20,10,5")],
    &[("weights", "linear"), ("probabilities", "40,25,20,10,5")],
    &[("weights", "leximax")],
    &[("weights", "linear"), ("alternatives", "10")],
    &[("weights", "hurwicz:0.7")],
    &[("weights", "trimmed:1")],
    &[("weights", "median")],
];

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Objectives {
    #[command(flatten)]
    settings: Settings,
    /// The instances for each objective [default: 10, or 2 with --quick]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    instances: Option<u32>,
}

impl Objectives {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        let (n, default) = if self.settings.quick {
            (12, 2)
        } else {
            (40, 10)
        };
        let instances = self.instances.unwrap_or(default) as usize;
        let conditions = runner.conditions();
        let title = format!(
            "Complete graphs of {n} vertices and 5 scenarios, costs in 1..100 ({conditions})"
        );
        let table = TextTable::markdown(["flags", "proved", "mean", "slowest"], 1);
        runner.table(
            &title,
            table,
            OBJECTIVES.len() * instances,
            |runner, table| {
                for flags in OBJECTIVES {
                    let label = command_line(flags);
                    let mut tally = Tally::default();
                    for seed in (u64::from(self.settings.seed)..).take(instances) {
                        runner.begin(format_args!("{}", flags[0].1));
                        let instance =
                            owatree::generate(&Recipe::new(Shape::Complete, n, 5).seed(seed))?;
                        let solution = runner.solve(&instance, Method::default(), flags)?;
                        tally.add(solution.status, solution.seconds);
                    }
                    let cut_off = tally.cut_off();
                    let slowest = tally.seconds.iter().copied().fold(0.0, f64::max);
                    let proved = format!("{} of {instances}", instances - cut_off);
                    table.push([
                        label,
                        proved,
                        tally.to_string(),
                        at_least(cut_off > 0, duration(slowest)),
                    ]);
                }
                Ok(())
            },
        )
    }
}

fn command_line(flags: &[(&str, &str)]) -> String {
    let flag = |&(name, value): &(&str, &str)| match value {
        "true" => format!("--{name}"),
        _ => format!("--{name} {value}"),
    };
    flags.iter().map(flag).collect::<Vec<_>>().join(" ")
}
