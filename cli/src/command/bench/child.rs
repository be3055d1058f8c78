//! A command as a child process, with its time and peak memory.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufReader, BufWriter, Write};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::time::Instant;

use owatree::{Recipe, Status};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;
use wait4::Wait4;

use super::Runner;
use crate::command::failure::Failure;

/// What a child reported, and what it used.
#[derive(Deserialize)]
pub struct Measured {
    pub status: String,
    pub gap: f64,
    pub nodes: u64,
    /// From its launch to its exit.
    #[serde(skip)]
    pub seconds: f64,
    #[serde(skip)]
    pub peak_bytes: f64,
}

impl Measured {
    pub fn is_cut_off(&self) -> bool {
        [Status::Optimal, Status::WithinEpsilon]
            .iter()
            .all(|status| status.to_string() != self.status)
    }
}

/// What a child used.
pub struct Usage {
    /// From its launch to its exit.
    pub seconds: f64,
    pub peak_bytes: f64,
}

/// A temporary folder for the children's files.
///
/// Linux counts a parent's peak memory in its child's, so instances and results only ever stream
/// through this process.
pub struct Workbench(TempDir);

impl Workbench {
    pub fn new() -> Result<Self, Failure> {
        tempfile::tempdir()
            .map(Self)
            .map_err(|error| Failure::cannot_write(&std::env::temp_dir(), error))
    }

    /// A file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Solves the recipe's instance from a CSV file. `flags` are parted by spaces.
    pub fn solve(
        &self,
        runner: &Runner,
        recipe: &Recipe,
        flags: &str,
    ) -> Result<Measured, Failure> {
        self.solve_files(runner, &[self.save(recipe)?.as_os_str()], flags)
    }

    /// Writes the recipe's instance as a CSV file, over the last one.
    pub fn save(&self, recipe: &Recipe) -> Result<PathBuf, Failure> {
        let instance = self.path("instance.csv");
        let mut file = BufWriter::new(File::create(&instance)?);
        let written = recipe.write_csv(&mut file).and_then(|()| file.flush());
        written.map_err(|error| Failure::cannot_write(&instance, error))?;
        Ok(instance)
    }

    /// Solves files that are there. `files` may hold the flags that name them.
    pub fn solve_files(
        &self,
        runner: &Runner,
        files: &[&OsStr],
        flags: &str,
    ) -> Result<Measured, Failure> {
        let (reported, used) = self.launch(runner, "solve", files, flags)?;
        Ok(Measured {
            seconds: used.seconds,
            peak_bytes: used.peak_bytes,
            ..reported
        })
    }

    /// Runs the command of this name on the files, and reads the JSON that it prints.
    pub fn launch<T: DeserializeOwned>(
        &self,
        runner: &Runner,
        name: &str,
        files: &[&OsStr],
        flags: &str,
    ) -> Result<(T, Usage), Failure> {
        runner.check_signals()?;
        let [result, notes] = ["result.json", "notes"].map(|name| self.path(name));
        let mut command = runner.context.own_command()?;
        command.arg(name).args(files).args(flags.split(' '));
        let limit = runner
            .limits
            .time_limit()
            .map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        command.args(["--json", "--time-limit", &limit.to_string()]);
        command
            .stdin(Stdio::null())
            .stdout(File::create(&result)?)
            .stderr(File::create(&notes)?);
        let start = Instant::now();
        let wait = |child: &mut Child| (child.wait4(), start.elapsed().as_secs_f64());
        let (ended, seconds) = runner.context.signals.forward_to(command.spawn()?, wait);
        runner.check_signals()?;

        let ended = ended?;
        if !ended.status.success() {
            let notes = fs::read_to_string(notes)?;
            let last = notes.lines().last().unwrap_or_default();
            return Err(Failure::Error(format!(
                "{name} {flags} ended with {}: {last}",
                ended.status
            )));
        }
        let reported = serde_json::from_reader(BufReader::new(File::open(result)?))
            .map_err(std::io::Error::from)?;
        let peak_bytes = ended.rusage.maxrss as f64;
        Ok((
            reported,
            Usage {
                seconds,
                peak_bytes,
            },
        ))
    }
}
