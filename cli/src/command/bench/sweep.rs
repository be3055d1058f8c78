//! The time and peak memory of whole processes, as one quantity grows.

use owatree::Recipe;
use owatree::write::shared::{TextTable, duration, grouped, percent, significant};

use super::child::{Measured, Workbench};
use super::plot::{Axis, Panel, Point, Series};
use super::{Runner, at_least};
use crate::command::failure::Failure;

const MIB: f64 = 1024.0 * 1024.0;

/// One table: lines of runs along which one quantity grows.
pub struct Sweep {
    pub quantity: &'static str,
    pub title: String,
    pub lines: Vec<(String, Vec<Step>)>,
}

pub struct Step {
    pub size: usize,
    pub recipe: Recipe,
    pub flags: String,
}

impl Sweep {
    /// Prints the table, and returns the plots of time and of memory.
    pub fn measure(
        &self,
        runner: &mut Runner,
        workbench: &Workbench,
        seed: u64,
    ) -> Result<[Panel; 2], Failure> {
        let quantity = self.quantity;
        let mut results = Vec::<Vec<Measured>>::new();
        let title = format!(
            "Growing {quantity}. {} (whole processes, {})",
            self.title,
            runner.conditions()
        );
        let header = [
            "instance",
            "status",
            quantity,
            "gap",
            "nodes",
            "time",
            "peak memory",
            "time ×",
            "memory ×",
        ];
        let steps = self.lines.iter().map(|line| line.1.len()).sum();
        runner.table(
            &title,
            TextTable::markdown(header, 2),
            steps,
            |runner, table| {
                for (name, steps) in &self.lines {
                    let mut line = Vec::new();
                    for Step {
                        size,
                        recipe,
                        flags,
                    } in steps
                    {
                        runner.begin(format_args!("{name}, {} {quantity}", grouped(*size as u64)));
                        let run = workbench.solve(runner, &recipe.seed(seed), flags)?;
                        let first = [name.clone(), run.status.clone(), grouped(*size as u64)];
                        table.push(first.into_iter().chain(cells(&run, line.last())));
                        line.push(run);
                    }
                    results.push(line);
                }
                Ok(())
            },
        )?;
        let panel = |what: &str, unit, pick: fn(&Measured) -> f64| {
            let point = |(step, run): (&Step, &Measured)| Point {
                x: step.size as f64,
                y: pick(run),
                cut_off: run.is_cut_off(),
            };
            let series = self
                .lines
                .iter()
                .zip(&results)
                .map(|((name, steps), runs)| Series {
                    name: name.clone(),
                    points: steps.iter().zip(runs).map(point).collect(),
                });
            let title = format!("{what} by {quantity}");
            Panel {
                title,
                x_label: quantity,
                y: Axis::Log(unit),
                series: series.collect(),
            }
        };
        Ok([
            panel("Time", "seconds", |run| run.seconds),
            panel("Peak memory", "MiB", |run| run.peak_bytes / MIB),
        ])
    }
}

/// The last two cells are the growth since the run before, where that one finished.
fn cells(run: &Measured, before: Option<&Measured>) -> Vec<String> {
    let marked = |figure| at_least(run.is_cut_off(), figure);
    let memory = format!("{} MiB", significant(run.peak_bytes / MIB, 3));
    let mut cells = vec![
        percent(run.gap),
        grouped(run.nodes),
        marked(duration(run.seconds)),
        memory,
    ];
    if let Some(before) = before.filter(|before| !before.is_cut_off()) {
        cells.push(marked(significant(run.seconds / before.seconds, 3)));
        cells.push(significant(run.peak_bytes / before.peak_bytes, 3));
    }
    cells
}
