//! The binary, end to end. These tests live in its own package so that cargo builds it afresh for
//! them.

mod bench;
mod budgets;
mod check;
mod compare;
mod damaged;
mod errors;
mod explain;
mod front;
mod generate;
mod help;
mod inspect;
mod maps;
mod output;
mod solve;
#[cfg(unix)]
mod stopping;
mod trees;
mod verify;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_owatree");
/// The values expected of it were found by listing its 3,847 spanning trees.
const VALLEY: &str = include_str!("../../../examples/valley.csv");

/// A temporary folder to run commands in. It starts with `valley.csv`.
struct Folder(TempDir);

/// A command that has ended.
#[derive(Debug)]
struct Ended {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("valley.csv", VALLEY)
    }

    /// Adds `hard.csv`, which no engine proves with the weights `max`.
    fn with_hard_instance(self) -> Self {
        self.run("generate -n 60 -q 20 --costs opposed --max-cost 100000 -o hard.csv")
            .succeeds();
        self
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.path(name), text).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` holds the arguments, parted by spaces.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split(' ').filter(|word| !word.is_empty()));
        command
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    fn run(&self, line: &str) -> Ended {
        self.run_with_input(line, "")
    }

    fn run_with_input(&self, line: &str, input: &str) -> Ended {
        assert_cmd::Command::from_std(self.command(line))
            .write_stdin(input)
            .output()
            .unwrap()
            .into()
    }

    fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).succeeds().json()
    }
}

impl From<Output> for Ended {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            code: output.status.code(),
            stdout,
            stderr,
        }
    }
}

impl Ended {
    #[track_caller]
    fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:?}");
        self
    }

    /// Checks the exit code, that no result was printed, and that the error holds `cause`.
    #[track_caller]
    fn fails(&self, code: i32, cause: &str) {
        let error = self
            .stderr
            .split_once("error: ")
            .map_or("", |(_, error)| error);
        assert!(
            self.code == Some(code) && self.stdout.is_empty() && error.contains(cause),
            "{cause:?} in {self:?}"
        );
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The cells of the Markdown tables on standard output, headers included.
    fn rows(&self) -> Vec<Vec<&str>> {
        let rows = self
            .stdout
            .lines()
            .filter_map(|line| line.strip_prefix("| ")?.strip_suffix('|'));
        rows.map(|row| row.split('|').map(str::trim).collect())
            .collect()
    }
}

/// One numeric field of each object in a list.
fn column(list: &Value, field: &str) -> Vec<f64> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].as_f64().unwrap())
        .collect()
}
