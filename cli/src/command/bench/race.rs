//! `owatree bench race` and `planning`: the default engine against the MILP engine.

use clap::Args;

use owatree::write::shared::{TextTable, duration, grouped, percent, significant};
use owatree::{Instance, Method, Recipe, Shape, Solution};

use super::cases::Case;
use super::plot::{Axis, Panel, PlotFile, Point, Series};
use super::{Runner, Settings, at_least, check_agreement, is_cut_off};
use crate::command::context::Context;
use crate::command::failure::Failure;

#[derive(Args)]

pub struct Race {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    plot: PlotFile,
}

/// Both engines on one instance.
struct Heat {
    name: String,
    ours: Solution,
    milp: Solution,
}

impl Race {
    pub fn run(self, context: &Context, full: &[Case], quick: &[Case]) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        self.plot.check()?;
        // A build without HiGHS says so here, before any table. With it, HiGHS is loaded before any
        // run is timed.
        runner.solve(
            &owatree::generate(&Recipe::new(Shape::Complete, 4, 2))?,
            Method::Milp,
            &[],
        )?;
        let cases = if self.settings.quick { quick } else { full };
        let mut heats = Vec::new();
        let title = format!(
            "The default engine against --engine milp ({}).\n\
             Times go from the instance in memory to the proof. \
             Those under a second are the best of three.",
            runner.conditions()
        );
        let table = TextTable::markdown(
            [
                "instance", "weights", "edges", "optimum", "default", "milp", "ratio",
            ],
            2,
        );
        runner.table(&title, table, 2 * cases.len(), |runner, table| {
            for (case, seed) in cases.iter().zip(u64::from(self.settings.seed)..) {
                let instance = owatree::generate(&case.recipe().seed(seed))?;
                let name = case.name();
                let weights = case.weights;
                let ours = fastest(runner, &name, &instance, Method::default(), weights)?;
                let milp = fastest(runner, &name, &instance, Method::Milp, weights)?;
                check_agreement(format_args!("{name}, seed {seed}"), &ours, &milp)?;
                let heat = Heat {
                    name: format!("{name} ({weights})"),
                    ours,
                    milp,
                };
                let edges = grouped(instance.edge_count() as u64);
                table.push(
                    [name, weights.to_owned(), edges]
                        .into_iter()
                        .chain(heat.cells()),
                );
                heats.push(heat);
            }
            Ok(())
        })?;
        let plotted = self.plot.save(&[panel(&heats)]);
        plotted.and(runner.print(format_args!("{}", summary(&heats))))
    }
}

fn fastest(
    runner: &mut Runner,
    name: &str,
    on: &Instance,
    method: Method,
    weights: &str,
) -> Result<Solution, Failure> {
    runner.begin(format_args!("{method} on {name}"));
    let run = || runner.solve(on, method, &[("weights", weights)]);
    let mut best = run()?;
    if best.seconds < 1.0 && !is_cut_off(&best) {
        for again in [run()?, run()?] {
            if again.seconds < best.seconds && !is_cut_off(&again) {
                best = again;
            }
        }
    }
    Ok(best)
}

impl Heat {
    /// How many times faster the default engine is, at least. Nothing is known if it was cut off.
    fn ratio(&self) -> Option<f64> {
        (!is_cut_off(&self.ours)).then(|| self.milp.seconds / self.ours.seconds)
    }

    fn cells(&self) -> [String; 4] {
        let timing = |solution: &Solution| match is_cut_off(solution) {
            true => format!(
                "cut off at {}, gap {}",
                duration(solution.seconds),
                percent(solution.gap())
            ),
            false => duration(solution.seconds),
        };
        let proved = [&self.ours, &self.milp]
            .into_iter()
            .find(|solution| !is_cut_off(solution));
        let optimum = proved.map_or("-".into(), |solution| {
            significant(solution.tree.objective.to_f64(), 10)
        });
        let ratio = self.ratio().map_or("-".into(), |ratio| {
            at_least(is_cut_off(&self.milp), times(ratio))
        });
        [optimum, timing(&self.ours), timing(&self.milp), ratio]
    }
}

fn times(ratio: f64) -> String {
    if ratio < 100.0 {
        format!("{}x", significant(ratio, 2))
    } else {
        format!("{}x", grouped(ratio as u64))
    }
}

fn summary(heats: &[Heat]) -> String {
    let count = heats.len();
    let ratios = heats.iter().filter_map(Heat::ratio).collect::<Vec<_>>();
    if ratios.len() < count {
        // A mean of the others alone would flatter the default engine.
        return format!(
            "No mean: the default engine was cut off on {} of {count} instances.",
            count - ratios.len()
        );
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp();
    let mean = times(mean);
    let least = times(ratios.into_iter().fold(f64::INFINITY, f64::min));
    match heats.iter().filter(|heat| is_cut_off(&heat.milp)).count() {
        0 => format!("Geometric mean {mean}, least {least}."),
        cut => format!(
            "Geometric mean > {mean}, least {least}. \
             The MILP was cut off on {cut} of {count} instances."
        ),
    }
}

fn panel(heats: &[Heat]) -> Panel {
    let series = |name: &str, pick: fn(&Heat) -> &Solution| {
        let point = |(run, row): (&Solution, u32)| Point {
            x: run.seconds,
            y: row.into(),
            cut_off: is_cut_off(run),
        };
        Series {
            name: name.into(),
            points: heats.iter().rev().map(pick).zip(0..).map(point).collect(),
        }
    };
    Panel {
        title: "Time to a proved optimum".into(),
        x_label: "seconds",
        y: Axis::Rows(heats.iter().rev().map(|heat| heat.name.clone()).collect()),
        series: vec![
            series("default engine", |heat| &heat.ours),
            series("MILP in HiGHS", |heat| &heat.milp),
        ],
    }
}
