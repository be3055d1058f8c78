//! `owatree evaluate`

use std::path::PathBuf;

use clap::Args;
use owatree::{Evaluation, write};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files, MapOutputs, is_standard_stream};
use crate::command::progress::StatusLine;
use crate::command::{flags, terminal};

#[derive(Args)]
#[command(
    args = flags::all_but(&["time-limit"]),
    arg = flags::time_limit(
        "60",
        "The time to look for the optimum, or inf. After it the answer gives a bound",
    ),
)]
pub struct Evaluate {
    #[command(flatten)]
    input: Files,
    /// The tree: a JSON, CSV, GeoJSON or GeoPackage result of solve, or a plain edge list. - is
    /// standard input
    #[arg(long, value_name = "FILE")]
    tree: PathBuf,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    outputs: MapOutputs,
}

impl Evaluate {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        if is_standard_stream(&self.tree)
            && self.input.files.iter().any(|path| is_standard_stream(path))
        {
            return Err(Failure::Usage(
                "standard input can hold the network or the tree, but not both".into(),
            ));
        }
        let problem = input::load(&self.input.files, context)?.problem;
        let inputs = [&self.input.files[..], std::slice::from_ref(&self.tree)].concat();
        let files = self.outputs.create(&inputs, problem.instance(), context)?;
        let read_tree = || context.options.read_tree(&self.tree, problem.instance());
        let edges = context.signals.exits_during(read_tree)?;
        input::prepare_comparisons(problem, &[], self.json, context);
        let options = context.options.clone().with_start(context.start);
        let Evaluation { tree, best, .. } =
            owatree::evaluate(problem, &edges, &options, &StatusLine::new(context.start))?;
        let saved = input::write_links(files, &write::Links::new(problem.instance(), &tree.edges));
        let printed = terminal::print(|out| match self.json {
            true => write::evaluation_json(problem, &tree, &best, out),
            false => write::evaluation_summary(problem, &tree, &best, out),
        });
        saved.and(printed)
    }
}
