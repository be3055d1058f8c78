//! Reading a command's input, and saying what was understood.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::thread;

use clap::Args;
use owatree::read::Input;
use owatree::write::shared::LISTED_SCENARIOS;
use owatree::write::{Links, OutputFile, OutputFormat};
use owatree::{Instance, Problem};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::terminal;

#[derive(Args)]
pub struct Files {
    /// The network: an edge table, a matrix or TSPLIB file for each scenario or a folder of them, a
    /// workbook, a graph file, a benchmark file, or a map of places or routes. - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

// The files of a command whose only written form is a map. A doc comment here would replace the
// description of each command that has them.
#[derive(Args)]
pub struct MapOutputs {
    /// Also write the links of a map to a .geojson or .gpkg file. It repeats
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

impl MapOutputs {
    /// Checks the files before any work is done. None may be among `inputs`.
    pub fn create(
        &self,
        inputs: &[PathBuf],
        instance: &Instance,
        context: &Context,
    ) -> Result<Vec<OutputFile>, Failure> {
        let files = create_outputs(&self.output, inputs, context)?;
        for file in &files {
            file.check_for_links(instance)?;
        }
        Ok(files)
    }
}

/// Checks the files that a command will write. None may be among `inputs`, or named by an option.
pub fn create_outputs(
    paths: &[PathBuf],
    inputs: &[PathBuf],
    context: &Context,
) -> Result<Vec<OutputFile>, Failure> {
    let create = |path| {
        let inputs = inputs.iter().map(PathBuf::as_path);
        OutputFile::create(path, inputs.chain(context.options.edge_lists()))
    };
    Ok(paths.iter().map(create).collect::<Result<_, _>>()?)
}

/// Every file is tried, so that one full disk does not cost the others.
pub fn write_links(files: Vec<OutputFile>, links: &Links) -> Result<(), Failure> {
    let written = Vec::from_iter(files.into_iter().map(|file| file.write_links(links)));
    Ok(written.into_iter().collect::<Result<(), _>>()?)
}

/// A problem as read. It is never freed: the process ends soon, and freeing a large one takes time.
pub struct Loaded {
    pub problem: &'static Problem,
    pub coordinates: Option<Vec<[f64; 2]>>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|given| given.eq_ignore_ascii_case(extension))
}

pub fn read(files: &[PathBuf], context: &Context) -> Result<Input, Failure> {
    if files.iter().any(|path| is_standard_stream(path)) && io::stdin().is_terminal() {
        terminal::note("reading from the keyboard: end with Ctrl-D");
    }
    let input = context.options.read(files)?;
    context.options.save_edges(&input.instance, files)?;
    Ok(input)
}

/// Reads the problem and prints the notes on it. From then on there is a tree to return, so Ctrl-C
/// is deferred.
pub fn load(files: &[PathBuf], context: &Context) -> Result<Loaded, Failure> {
    let input = read(files, context)?;
    let note = input.notes_line().to_owned();
    let Input {
        instance,
        warnings,
        coordinates,
        weights,
        ..
    } = input;
    let note = match (context.options.weights(), &weights) {
        (Some(_), Some(weights)) => format!("{note}; --weights replaces the file's own, {weights}"),
        (Some(_), None) => note,
        (None, Some(weights)) => format!("{note}; using the file's weights, {weights}"),
        (None, None) => format!("{note}; using the default weights, linear"),
    };
    let problem = context
        .options
        .clone()
        .or_weights(weights)
        .problem(instance);
    context.signals.defer();
    // What was read often explains why it makes no problem, so the note comes before any error.
    terminal::note(&note);
    terminal::warnings(&warnings);
    let problem = Box::leak(Box::new(problem?));
    owatree::weights_warning(problem).inspect(|warning| terminal::note(warning));
    Ok(Loaded {
        problem,
        coordinates,
    })
}

/// Computes what the summary and the report show beside the result: the scenarios' own optima if
/// they are few, and for a report the mean tree. After the search that would delay the answer past
/// the time limit, so it is done beside the search or before it.
pub fn prepare_comparisons(
    problem: &'static Problem,
    files: &[OutputFile],
    prints_json: bool,
    context: &Context,
) {
    let instance = problem.instance();
    let has_report = files.iter().any(|file| file.format() == OutputFormat::Html);
    let shows_optima = !prints_json && instance.scenarios().len() <= LISTED_SCENARIOS;
    if !has_report && !shows_optima {
        return;
    }
    let compute = move || {
        if instance.scenarios().len() <= LISTED_SCENARIOS {
            problem.scenario_optima();
        }
        if has_report {
            problem.mean_tree();
        }
    };
    let is_worth_a_thread =
        instance.edge_count() >= 10_000 && context.options.limits().threads() > 1;
    // Whoever asks for them later waits for this thread.
    if !is_worth_a_thread || thread::Builder::new().spawn(compute).is_err() {
        compute();
    }
}
