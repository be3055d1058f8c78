//! `owatree bench fronts`: whole processes that find a front or a cover, and write it as JSON.

use std::path::PathBuf;

use clap::Args;
use owatree::write::shared::{TextTable, duration, grouped};
use owatree::{Costs, Recipe, Shape};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::child::Workbench;
use super::{Runner, Settings, at_least};
use crate::command::context::Context;
use crate::command::failure::Failure;

pub const EXAMPLES: &str = "\
Examples:
  owatree bench fronts --quick
  owatree bench fronts examples/valley.csv --threads 1";

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Fronts {
    #[command(flatten)]
    settings: Settings,
    /// Measure the fronts of these networks, instead of random ones
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// A complete graph's vertices, scenarios and kind of costs, and the epsilon.
type Row = (usize, usize, &'static str, Costs, &'static str);

const ROWS: &[Row] = &[
    (100, 2, "independent", Costs::Independent, "0"),
    (15, 3, "independent", Costs::Independent, "0"),
    (25, 3, "independent", Costs::Independent, "0"),
    (15, 3, "opposed", Costs::Opposed, "0"),
    (10, 4, "independent", Costs::Independent, "0"),
    (15, 4, "independent", Costs::Independent, "0"),
    (100, 3, "levels", Costs::Levels, "0"),
    (40, 3, "classes", Costs::Classes, "0"),
    (100, 3, "independent", Costs::Independent, "1%"),
    (100, 3, "independent", Costs::Independent, "5%"),
    (40, 5, "independent", Costs::Independent, "20%"),
];
const QUICK_ROWS: &[Row] = &[
    (10, 3, "independent", Costs::Independent, "0"),
    (12, 3, "classes", Costs::Classes, "0"),
    (20, 3, "independent", Costs::Independent, "5%"),
];

#[derive(Deserialize)]
struct Reported {
    status: String,
    points: Vec<IgnoredAny>,
}

impl Fronts {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        let workbench = Workbench::new()?;
        let rows = match self.settings.quick {
            _ if !self.files.is_empty() => &[],
            true => QUICK_ROWS,
            false => ROWS,
        };
        let title = format!("Fronts and covers ({})", runner.conditions());
        let titles = [
            "instance",
            "epsilon",
            "status",
            "points",
            "time",
            "peak memory",
        ];
        let table = TextTable::markdown(titles, 3);
        let steps = rows.len() + self.files.len();
        runner.table(&title, table, steps, |runner, table| {
            let mut measure = |name: String, file: &PathBuf, epsilon: &str| {
                runner.begin(format_args!("{name}"));
                let threads = runner.limits.threads();
                let flags = format!("--epsilon {epsilon} --threads {threads}");
                let files = [file.as_os_str()];
                let (front, used) =
                    workbench.launch::<Reported>(runner, "front", &files, &flags)?;
                let is_cut_off = front.status != "complete";
                table.push([
                    name,
                    epsilon.to_owned(),
                    front.status,
                    grouped(front.points.len() as u64),
                    at_least(is_cut_off, duration(used.seconds)),
                    format!("{:.0} MiB", used.peak_bytes / f64::from(1 << 20)),
                ]);
                Ok::<(), Failure>(())
            };
            for &(n, q, kind, costs, epsilon) in rows {
                let recipe = Recipe::new(Shape::Complete, n, q).costs(costs);
                let file = workbench.save(&recipe.seed(self.settings.seed.into()))?;
                measure(format!("n = {n}, q = {q}, {kind}"), &file, epsilon)?;
            }
            let mut files = self.files.iter();
            files.try_for_each(|file| measure(file.display().to_string(), file, "0"))
        })
    }
}
