//! `owatree bench paper`: the experiments of Galand and Spanjaard (2007), sections 3.2 and 4.2.

use std::collections::HashMap;

use clap::{Args, ValueEnum};
use owatree::write::shared::TextTable;
use owatree::{Method, Recipe, Shape, Solution};

use super::{Runner, Settings, Tally, check_agreement};
use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::flags;

const VERTICES: [usize; 6] = [5, 10, 15, 20, 30, 40];
const EPSILONS: [&str; 4] = ["0%", "3%", "5%", "10%"];
/// The scenarios and their weights. The paper gives no weights for two, which only its Table 2 has.
const WEIGHTS: [(usize, &str); 3] = [(2, "2,1"), (3, "0.6,0.3,0.1"), (5, "0.5,0.3,0.1,0.06,0.04")];
const PREFACE: &str = "\
Each cell is a mean time on complete graphs. \
Costs in 1..100, and the weights 2,1 for two scenarios, are assumptions.
A cell with > counts, in brackets, the runs that the time or memory limit cut off. \
They are in the mean at the time they took.";

#[derive(Args)]
#[command(args = flags::only(&["memory-limit"]))]
#[command(arg = super::time_limit("10"))]
pub struct Paper {
    #[command(flatten)]
    settings: Settings,
    /// Run only these: kbest is Table 1, paper is Table 2, and lagrangian is Table 2 with the
    /// default bound
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<Part>,
    /// The instances behind each cell [default: the paper's 30 for Table 1 and 50 for Table 2, or 3
    /// with --quick]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    instances: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Kbest,
    Paper,
    Lagrangian,
}

/// The first solution of each instance, by scenarios, vertices and number. Later ones have to agree
/// with it.
type Witnesses = HashMap<(usize, usize, u32), Solution>;

/// One row of a table.
struct Row<'a> {
    method: Method,
    scenarios: usize,
    flags: &'a [(&'a str, &'a str)],
    instances: u32,
}

impl Paper {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let runner = &mut Runner::new(context);
        let witnesses = &mut Witnesses::new();
        let wanted = |part| self.only.is_empty() || self.only.contains(&part);
        runner.print(format_args!("{PREFACE}\n"))?;
        if wanted(Part::Kbest) {
            WEIGHTS[1..]
                .iter()
                .try_for_each(|&weights| self.table_1(runner, witnesses, weights))?;
        }
        for (part, method) in [
            (Part::Paper, Method::Paper),
            (Part::Lagrangian, Method::Lagrangian),
        ] {
            if wanted(part) {
                self.table_2(runner, witnesses, method)?;
            }
        }
        Ok(())
    }

    fn sizes(&self) -> &'static [usize] {
        if self.settings.quick {
            &VERTICES[..3]
        } else {
            &VERTICES
        }
    }

    fn instances(&self, published: u32) -> u32 {
        self.instances
            .unwrap_or(if self.settings.quick { 3 } else { published })
    }

    fn empty_table(&self, corner: &str) -> TextTable {
        TextTable::markdown(
            [corner.to_owned()]
                .into_iter()
                .chain(self.sizes().iter().map(|n| format!("n = {n}"))),
            1,
        )
    }

    fn table_1(
        &self,
        runner: &mut Runner,
        seen: &mut Witnesses,
        (q, weights): (usize, &str),
    ) -> Result<(), Failure> {
        let instances = self.instances(30);
        let conditions = runner.conditions();
        let title = format!(
            "Table 1: --engine kbest --weights {weights} \
             ({instances} instances a cell, {conditions})"
        );
        let steps = EPSILONS.len() * self.sizes().len() * instances as usize;
        runner.table(&title, self.empty_table("ε"), steps, |runner, table| {
            for epsilon in EPSILONS {
                let flags = &[("weights", weights), ("epsilon", epsilon)];
                let row = Row {
                    method: Method::KBest,
                    scenarios: q,
                    flags,
                    instances,
                };
                table.push(
                    [epsilon.to_owned()]
                        .into_iter()
                        .chain(self.cells(runner, seen, &row)?),
                );
            }
            Ok(())
        })
    }

    fn table_2(
        &self,
        runner: &mut Runner,
        seen: &mut Witnesses,
        method: Method,
    ) -> Result<(), Failure> {
        let instances = self.instances(50);
        let conditions = runner.conditions();
        let start = if method == Method::Paper {
            ", with its k-best start alone in parentheses"
        } else {
            ""
        };
        let title = format!(
            "Table 2: --bound {method}{start} ({instances} instances a cell, {conditions})"
        );
        let steps = WEIGHTS.len() * self.sizes().len() * instances as usize;
        runner.table(&title, self.empty_table("q"), steps, |runner, table| {
            for (scenarios, weights) in WEIGHTS {
                let row = Row {
                    method,
                    scenarios,
                    flags: &[("weights", weights)],
                    instances,
                };
                table.push(
                    [scenarios.to_string()]
                        .into_iter()
                        .chain(self.cells(runner, seen, &row)?),
                );
            }
            Ok(())
        })
    }

    fn cells(
        &self,
        runner: &mut Runner,
        seen: &mut Witnesses,
        row: &Row,
    ) -> Result<Vec<String>, Failure> {
        let &Row {
            method,
            scenarios: q,
            flags,
            instances,
        } = row;
        let mut cells = Vec::new();
        for &n in self.sizes() {
            let mut whole = Tally::default();
            let mut start = Tally::default();
            for number in 0..instances {
                runner.begin(format_args!("{method}, q = {q}, n = {n}"));
                let seed = u64::from(self.settings.seed) + u64::from(number);
                let instance = owatree::generate(&Recipe::new(Shape::Complete, n, q).seed(seed))?;
                let solution = runner.solve(&instance, method, flags)?;
                whole.add(solution.status, solution.seconds);
                let witness = seen
                    .entry((q, n, number))
                    .or_insert_with(|| solution.clone());
                check_agreement(
                    format_args!("generate -n {n} -q {q} --seed {seed}"),
                    witness,
                    &solution,
                )?;
                if method == Method::Paper {
                    let alone =
                        runner.solve(&instance, Method::KBest, &[flags[0], ("epsilon", "5%")])?;
                    start.add(alone.status, alone.seconds);
                }
            }
            cells.push(if method == Method::Paper {
                format!("{whole} ({start})")
            } else {
                whole.to_string()
            });
        }
        Ok(cells)
    }
}
