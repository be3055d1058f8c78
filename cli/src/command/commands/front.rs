//! `owatree front`

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use owatree::write::OutputFile;
use owatree::write::front::rounding_warning;
use owatree::write::shared::grouped;
use owatree::{FrontFormat, FrontStatus, Progress, write_front};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files};
use crate::command::progress::StatusLine;
use crate::command::{flags, terminal};

pub const EXAMPLES: &str = "\
Examples:
  owatree front examples/valley.csv
  owatree front examples/valley.csv --epsilon 5% --json";

/// The flags of the search, with what they mean for a front.
fn search_flags() -> Vec<clap::Arg> {
    let reworded = |arg: clap::Arg| match arg.get_id().as_str() {
        "epsilon" => arg.help(
            "Find a cover instead: for every tree, a point within this share in each scenario, \
             as in 0.01 or 1% [default: 0]",
        ),
        "time-limit" => arg
            .help("Return the points found after this long, reading included. Also 500ms, 5m, 2h"),
        "memory-limit" => arg.help(
            "Return the points found when the search needs more, in bytes or as in 500MiB \
             [default: 2GiB]",
        ),
        _ => arg,
    };
    let flags = flags::graph_and(&["epsilon", "time-limit", "memory-limit", "threads"]);
    let flags = flags.into_iter().filter(|arg| arg.get_id() != "budget");
    flags.map(reworded).collect()
}

#[derive(Args)]
#[command(args = search_flags())]
pub struct Front {
    #[command(flatten)]
    input: Files,
    /// Print one JSON object with every point, instead of the summary
    #[arg(long)]
    json: bool,
    /// Also write the front to a .json, .csv (one row a point) or .html (a page) file, or that
    /// of a map to .geojson or .gpkg. It repeats
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

impl Front {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let mut files = Vec::new();
        for path in &self.output {
            let inputs = self.input.files.iter().map(PathBuf::as_path);
            let format = FrontFormat::of(path)?;
            let file = OutputFile::create(path, inputs.chain(context.options.edge_lists()))?;
            files.push((format, file));
        }
        let input = input::read(&self.input.files, context)?;
        let note = input.notes_line().to_owned();
        let problem = context.options.problem(input.instance);
        context.signals.defer();
        terminal::note(&note);
        terminal::warnings(&input.warnings);
        let problem = problem?;
        for (_, file) in &files {
            file.check(problem.instance())?;
        }

        let line = StatusLine::new(context.start);
        let observer = |progress: &Progress| {
            line.begin(&format!(
                "{:.1} s  points {}",
                progress.seconds,
                grouped(progress.nodes)
            ));
            ControlFlow::Continue(())
        };
        let options = context.options.clone().with_start(context.start);
        let front = owatree::front(&problem, &options, &observer)?;
        drop(line);
        terminal::warnings(rounding_warning(front.tolerance()).as_slice());
        // A CSV file has no place for the status.
        if front.status() != FrontStatus::Complete {
            terminal::note(&format!("the front is incomplete ({})", front.status()));
        }

        // Every destination is tried, so that a full disk or a closed pipe does not cost the
        // result.
        let coordinates = input.coordinates.as_deref();
        let mut saved = Ok(());
        for (format, file) in files {
            let written =
                file.write_with(|out| write_front(&problem, &front, format, coordinates, out));
            saved = saved.and(written);
        }
        let format = if self.json {
            FrontFormat::Json
        } else {
            FrontFormat::Summary
        };
        let printed = terminal::print(|out| write_front(&problem, &front, format, None, out));
        saved.map_err(Failure::from).and(printed)
    }
}
