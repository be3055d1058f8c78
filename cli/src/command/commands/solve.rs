//! `owatree solve`

use std::path::{Path, PathBuf};

use clap::Args;
use owatree::Certificate;
use owatree::write::shared::grouped;
use owatree::write::{self, OutputFile, OutputFormat};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files, Loaded};
use crate::command::progress::StatusLine;
use crate::command::{flags, terminal};

#[derive(Args)]
#[command(args = flags::all_but(&[]))]
pub struct Solve {
    #[command(flatten)]
    input: Files,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    /// Also write the result to a .json, .csv (the edges), .dot or .html (a report) file, or a
    /// map's links to a .geojson or .gpkg file. It repeats
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Also write a proof of the lower bound, which owatree check can confirm
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

impl Solve {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let files = input::create_outputs(&self.output, &self.input.files, context)?;
        let inputs = self.input.files.iter().map(PathBuf::as_path);
        let certificate_file = self.certificate_file(inputs.chain(context.options.edge_lists()))?;
        let Loaded {
            problem,
            coordinates,
        } = input::load(&self.input.files, context)?;
        for file in &files {
            file.check(problem.instance())?;
        }
        if certificate_file.is_some() {
            owatree::can_certify(problem)?;
        }
        input::prepare_comparisons(problem, &files, self.json, context);
        let options = context.options.clone().with_start(context.start);
        let status = StatusLine::new(context.start);
        let solution = owatree::solve(problem, &options, &status)?;
        let certificate = certificate_file.is_some().then(|| {
            status.begin("certificate");
            owatree::certify(problem, &solution, &options, &status)
        });
        let certificate = certificate.transpose()?;
        drop(status);

        // Every destination is tried, so that a full disk or a closed pipe does not cost the
        // result.
        let mut saved = Ok(());
        for file in files {
            saved = saved.and(file.write(problem, &solution, coordinates.as_deref()));
        }
        if let Some((file, certificate)) = certificate_file.zip(certificate) {
            let written = file.write_with(|out| certificate.write(out));
            saved = saved.and(written.inspect(|()| report(&certificate)));
        }
        let printed = terminal::print(|out| match self.json {
            true => write::json(problem, &solution, out),
            false => write::summary(problem, &solution, out),
        });
        saved.map_err(Failure::from).and(printed)
    }

    /// The certificate's file, checked as a result file is, under any name.
    fn certificate_file<'a>(
        &self,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<Option<OutputFile>, Failure> {
        let Some(path) = &self.certificate else {
            return Ok(None);
        };
        let place = |path: &Path| {
            std::fs::canonicalize(path)
                .or_else(|_| std::path::absolute(path))
                .ok()
        };
        if input::is_standard_stream(path)
            || self.output.iter().any(|other| place(other) == place(path))
        {
            return Err(Failure::Usage(format!(
                "the certificate needs a file of its own, and {path:?} takes the result"
            )));
        }
        Ok(Some(OutputFile::create_as(
            path,
            inputs,
            OutputFormat::Json,
        )?))
    }
}

fn report(certificate: &Certificate) {
    let claim = match certificate.optimal {
        true => "that the tree is optimal".into(),
        false => format!("the lower bound {}", certificate.lower_bound),
    };
    let size = grouped(certificate.size() as u64);
    match certificate.warning() {
        Some(warning) => terminal::warnings(&[warning]),
        None => terminal::note(&format!("the certificate proves {claim}, in {size} bytes")),
    }
}
