//! `owatree check`

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::slice;

use clap::Args;
use owatree::{CertificateReader, Checked, EdgeId, Instance, Number, Refusal};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files};
use crate::command::{flags, terminal};

pub const EXAMPLES: &str = "\
The objective and the constraints are those that the certificate states. Read them in the output.

Examples:
  owatree solve examples/valley.csv --weights max --regret --certificate valley.proof
  owatree check examples/valley.csv --certificate valley.proof
  owatree check examples/valley.csv --certificate valley.proof --json";

#[derive(Args)]
#[command(args = flags::reading(), args = flags::only(&["threads"]))]
#[command(arg = flags::time_limit("inf", "Fail if the check takes longer than this"))]
pub struct Check {
    #[command(flatten)]
    input: Files,
    /// The certificate that solve wrote. - is standard input
    #[arg(long, value_name = "FILE")]
    certificate: PathBuf,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let path = &self.certificate;
        let refused =
            |refusal: Refusal| Failure::Error(format!("{path:?} is refused at {refusal}"));
        let reader = CertificateReader::open(self.open()?, &context.options).map_err(refused)?;
        let options = reader.reading(context.options.clone());
        let input = options.read(&self.input.files)?;
        let files = &self.input.files[..];
        options.save_edges(&input.instance, &[files, slice::from_ref(path)].concat())?;
        terminal::note(input.notes_line());
        terminal::warnings(&input.warnings);
        let instance = &input.instance;
        let checked = reader.check(instance, &[]).map_err(refused)?;
        terminal::print(|out| {
            if self.json {
                serde_json::to_writer_pretty(&mut *out, &Json::new(&checked, instance))?;
                writeln!(out)
            } else {
                out.write_all(checked.summary(instance).as_bytes())
            }
        })
    }

    fn open(&self) -> Result<Box<dyn Read>, Failure> {
        let path = &self.certificate;
        if !input::is_standard_stream(path) {
            let file = File::open(path);
            let file =
                file.map_err(|error| Failure::Error(format!("cannot read {path:?}: {error}")));
            return Ok(Box::new(file?));
        }
        if self
            .input
            .files
            .iter()
            .any(|file| input::is_standard_stream(file))
        {
            let message = "the network and the certificate cannot both be standard input";
            return Err(Failure::Usage(message.into()));
        }
        Ok(Box::new(io::stdin()))
    }
}

#[derive(Serialize)]
struct Json<'a> {
    format_version: u32,
    objective: Box<RawValue>,
    lower_bound: Box<RawValue>,
    optimal: bool,
    gap: f64,
    edges: &'a [EdgeId],
    scenarios: &'a [String],
    weights: &'a str,
    probabilities: Option<Vec<Box<RawValue>>>,
    regret: bool,
    forest: bool,
    required: &'a [EdgeId],
    forbidden: &'a [EdgeId],
    budgets: Vec<JsonBudget<'a>>,
    steps: u64,
    notes: &'a [String],
    warnings: &'a [String],
}

#[derive(Serialize)]
struct JsonBudget<'a> {
    name: &'a str,
    limit: Box<RawValue>,
}

fn digits(number: &Number) -> Box<RawValue> {
    RawValue::from_string(number.to_string()).expect("a number displays as JSON")
}

impl<'a> Json<'a> {
    fn new(checked: &'a Checked, instance: &'a Instance) -> Self {
        let budgets = checked.budgets.iter().map(|(name, limit)| JsonBudget {
            name,
            limit: digits(limit),
        });
        let probabilities = checked.probabilities.as_ref();
        Self {
            format_version: 1,
            objective: digits(&checked.objective),
            lower_bound: digits(&checked.lower_bound),
            optimal: checked.optimal,
            gap: checked.gap(),
            edges: &checked.edges,
            scenarios: &checked.scenarios,
            weights: &checked.weights,
            probabilities: probabilities.map(|shares| shares.iter().map(digits).collect()),
            regret: checked.regret,
            forest: checked.forest,
            required: &checked.required,
            forbidden: &checked.forbidden,
            budgets: budgets.collect(),
            steps: checked.steps,
            notes: instance.notes(),
            warnings: instance.warnings(),
        }
    }
}
