//! `owatree bench scale`: whole processes, as the edges, the scenarios and the threads grow.

use clap::{Args, ValueEnum};
use owatree::write::shared::duration;
use owatree::{Recipe, Shape};

use super::child::Workbench;
use super::plot::PlotFile;
use super::sweep::{Step, Sweep};
use super::{Runner, Settings};
use crate::command::context::Context;
use crate::command::failure::Failure;

#[derive(Args)]
#[command(arg = super::time_limit("60"))]
pub struct Scale {
    #[command(flatten)]
    settings: Settings,
    /// Let only these grow
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<Growing>,
    #[command(flatten)]
    plot: PlotFile,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Growing {
    Edges,
    Scenarios,
    Threads,
}

impl Scale {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut runner = Runner::new(context);
        self.plot.check()?;
        let workbench = Workbench::new()?;
        let mut panels = Vec::new();
        let threads = runner.limits.threads();
        for growing in Growing::value_variants()
            .iter()
            .filter(|one| self.only.is_empty() || self.only.contains(one))
        {
            let sweep = match growing {
                Growing::Edges => self.edges(threads),
                Growing::Scenarios => self.scenarios(threads),
                Growing::Threads => self.threads(&runner, &workbench)?,
            };
            panels.extend(sweep.measure(&mut runner, &workbench, self.settings.seed.into())?);
        }
        self.plot.save(&panels)
    }

    /// Each step has about ten times the edges of the one before.
    fn edges(&self, threads: usize) -> Sweep {
        let flags = "--weights 25,15,5,3,2 --epsilon 0.0001";
        let line = |name: &str, shape, vertices: [usize; 4]| {
            let step = |&n: &usize| {
                let recipe = Recipe::new(shape, n, 5).max_cost(1000);
                Step {
                    size: recipe.edge_count(),
                    recipe,
                    flags: format!("{flags} --threads {threads}"),
                }
            };
            (
                name.to_owned(),
                vertices[..if self.settings.quick { 2 } else { 4 }]
                    .iter()
                    .map(step)
                    .collect(),
            )
        };
        let complete = line("complete", Shape::Complete, [45, 142, 448, 1415]);
        let grid = line(
            "grid",
            Shape::Grid,
            [23, 70, 222, 700].map(|side| side * side),
        );
        Sweep {
            quantity: "edges",
            title: format!("5 scenarios, costs in 1..1000, {flags}"),
            lines: vec![complete, grid],
        }
    }

    fn scenarios(&self, threads: usize) -> Sweep {
        let (n, counts): (_, &[usize]) = if self.settings.quick {
            (15, &[2, 4, 8])
        } else {
            (30, &[2, 3, 5, 8, 12, 16])
        };
        let line = |weights: &str| {
            let flags = format!("--weights {weights} --threads {threads}");
            let step = |&q: &usize| Step {
                size: q,
                recipe: Recipe::new(Shape::Complete, n, q),
                flags: flags.clone(),
            };
            (
                format!("weights {weights}"),
                counts.iter().map(step).collect(),
            )
        };
        let title = format!("Complete graphs of {n} vertices, costs in 1..100");
        Sweep {
            quantity: "scenarios",
            title,
            lines: vec![line("linear"), line("max")],
        }
    }

    /// Powers of two, and then all the threads that may be used.
    fn threads(&self, runner: &Runner, workbench: &Workbench) -> Result<Sweep, Failure> {
        let most = runner.limits.threads();
        let mut lines = Vec::new();
        let (cases, seconds): (&[_], _) = if self.settings.quick {
            (&[(10, "max")], 0.1)
        } else {
            (&[(12, "linear"), (10, "max")], 2.0)
        };
        for &(q, weights) in cases {
            let recipe = |n| Recipe::new(Shape::Complete, n, q).seed(self.settings.seed.into());
            let flags = |threads| format!("--weights {weights} --threads {threads}");
            // Threads only pay in a long search, and which graph gives one depends on the machine.
            let mut n = 16;
            while n < 500 {
                runner.status.begin(&format!(
                    "looking for a search of {} at n = {n}",
                    duration(seconds)
                ));
                let run = workbench.solve(runner, &recipe(n), &flags(1))?;
                if run.seconds >= seconds || run.is_cut_off() {
                    break;
                }
                n += n / 8;
            }
            let counts = (0..)
                .map(|power| 1 << power)
                .take_while(|&count| count < most)
                .chain([most]);
            let steps = counts.map(|size| Step {
                size,
                recipe: recipe(n),
                flags: flags(size),
            });
            lines.push((format!("n = {n}, q = {q}, {weights}"), steps.collect()));
        }
        let title = format!(
            "Complete graphs, costs in 1..100, grown until one thread needs {}",
            duration(seconds)
        );
        Ok(Sweep {
            quantity: "threads",
            title,
            lines,
        })
    }
}
