//! `owatree compare`

use std::io::{self, Write};

use clap::Args;
use owatree::write::shared::{TextTable, duration, grouped, percent, significant};
use owatree::write::terminal_safe;
use owatree::{Attempt, Comparison, Engine, Method, Number, ProblemError};

use serde_json::value::RawValue;

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files};
use crate::command::progress::StatusLine;
use crate::command::{flags, terminal};

#[derive(Args)]
#[command(
    args = flags::all_but(&["engine", "bound", "time-limit"]),
    arg = flags::time_limit("10", "The time for each engine, or inf"),
)]
pub struct Compare {
    #[command(flatten)]
    input: Files,
    /// Run only these of lagrangian, paper, average, lp, kbest, milp and cover
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<Method>,
    /// Print one JSON object instead of the table
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let problem = input::load(&self.input.files, context)?.problem;
        let methods = if self.only.is_empty() {
            Method::ALL
        } else {
            &self.only
        };
        let status = StatusLine::new(context.start);
        let engines = methods
            .iter()
            .take_while(|_| !context.signals.have_come())
            .map(|method| {
                status.begin(method.name());
                (method.name(), method as &dyn Engine)
            });
        let comparison = owatree::compare(problem, engines, &context.options.limits(), &status);
        drop(status);
        let printed = terminal::print(|out| {
            if self.json {
                json(&comparison, out)
            } else {
                text(&comparison, out)
            }
        });
        verdict(&comparison).and(printed)
    }
}

/// An engine may refuse a problem, but it may not fail on it or be contradicted, and one at least
/// has to take it.
fn verdict(comparison: &Comparison) -> Result<(), Failure> {
    if !comparison.disagreements.is_empty() {
        return Err(Failure::Error(format!(
            "THE ENGINES DISAGREE: {}",
            comparison.disagreements.join("; ")
        )));
    }
    let none_ran = comparison
        .attempts
        .iter()
        .all(|attempt| attempt.outcome.is_err());
    comparison
        .attempts
        .iter()
        .try_for_each(|Attempt { name, outcome, .. }| match outcome {
            Err(ProblemError::Unsupported(_)) if !none_ran => Ok(()),
            Err(error) => Err(Failure::Error(format!("{name}: {error}"))),
            Ok(_) => Ok(()),
        })
}

fn text(comparison: &Comparison, out: &mut impl Write) -> io::Result<()> {
    let mut table = TextTable::markdown(
        [
            "method",
            "status",
            "value",
            "bound",
            "root bound",
            "gap",
            "nodes",
            "time",
        ],
        2,
    );
    let mut reasons = String::new();
    let shown = |number: &Number| significant(number.to_f64(), 10);
    for Attempt { name, outcome, .. } in &comparison.attempts {
        match outcome {
            Ok(solution) => table.push([
                name.clone(),
                solution.status.to_string(),
                shown(&solution.tree.objective),
                shown(&solution.lower_bound),
                solution.root_bound.as_ref().map_or("-".into(), shown),
                percent(solution.gap()),
                grouped(solution.nodes),
                duration(solution.seconds),
            ]),
            Err(error) => {
                table.push([name.clone(), status_of(error).into()]);
                reasons += &format!("\n{name}: {}", terminal_safe(&error.to_string()));
            }
        }
    }
    write!(out, "{table}")?;
    if reasons.is_empty() {
        Ok(())
    } else {
        writeln!(out, "{reasons}")
    }
}

fn status_of(error: &ProblemError) -> &'static str {
    if matches!(error, ProblemError::Unsupported(_)) {
        "refused"
    } else {
        "failed"
    }
}

#[derive(serde::Serialize)]
struct Record<'a> {
    format_version: u32,
    runs: Vec<Row<'a>>,
    disagreements: &'a [String],
}

#[derive(Default, serde::Serialize)]
struct Row<'a> {
    method: &'a str,
    status: String,
    objective: Option<Box<RawValue>>,
    lower_bound: Option<Box<RawValue>>,
    root_bound: Option<Box<RawValue>>,
    gap: Option<f64>,
    nodes: Option<u64>,
    seconds: Option<f64>,
    reason: Option<String>,
}

fn json(comparison: &Comparison, out: &mut impl Write) -> io::Result<()> {
    // Raw values keep every digit.
    let exact = |number: &Number| RawValue::from_string(number.to_string()).ok();
    let mut rows = Vec::new();
    for Attempt {
        name: method,
        outcome,
        ..
    } in &comparison.attempts
    {
        rows.push(match outcome {
            Ok(solution) => Row {
                method,
                status: solution.status.to_string(),
                objective: exact(&solution.tree.objective),
                lower_bound: exact(&solution.lower_bound),
                root_bound: solution.root_bound.as_ref().and_then(exact),
                gap: Some(solution.gap()),
                nodes: Some(solution.nodes),
                seconds: Some(solution.seconds),
                reason: None,
            },
            Err(error) => Row {
                method,
                status: status_of(error).into(),
                reason: Some(error.to_string()),
                ..Row::default()
            },
        });
    }
    let record = Record {
        format_version: 1,
        runs: rows,
        disagreements: &comparison.disagreements,
    };
    serde_json::to_writer(&mut *out, &record)?;
    writeln!(out)
}

#[cfg(test)]
mod tests {
    use owatree::{Limits, Observer, Problem, Recipe, Run, Shape, Silent, Solution, Value};

    use super::*;

    /// Calls the tree of least mean cost optimal.
    struct Boaster;

    impl Engine for Boaster {
        fn solve(
            &self,
            problem: &Problem,
            limits: &Limits,
            observer: &dyn Observer,
        ) -> Result<Solution, ProblemError> {
            let run = Run::start(problem.model(), limits, observer)?;
            run.raise_bound(Value::MAX);
            run.finish(problem, "boaster")
        }
    }

    #[test]
    fn a_false_proof_fails_the_command_and_is_named() {
        let instance = owatree::generate(&Recipe::new(Shape::Complete, 8, 3)).unwrap();
        let problem = Problem::builder(instance)
            .weights("max".parse().unwrap())
            .build()
            .unwrap();
        let engines = [
            ("honest", &Method::KBest as &dyn Engine),
            ("boaster", &Boaster),
        ];
        let Err(Failure::Error(message)) = verdict(&owatree::compare(
            &problem,
            engines,
            &Limits::default(),
            &Silent,
        )) else {
            panic!("the false proof passed");
        };
        assert!(
            message.starts_with("THE ENGINES DISAGREE: boaster proved a bound of"),
            "{message}"
        );
    }
}
