//! The `owatree` command, for the script that pip installs.

use std::ffi::OsString;
use std::panic;

use pyo3::prelude::*;

/// The exit code of a Rust program that panics.
const PANICKED: u8 = 101;

/// Runs the command and returns its exit code. It takes over the process's signals for good.
#[pyfunction]
pub fn run_command(py: Python<'_>, arguments: Vec<OsString>, launcher: Vec<OsString>) -> u8 {
    let run = || owatree::command::main(arguments, Some(launcher));
    py.detach(|| panic::catch_unwind(run).unwrap_or(PANICKED))
}
