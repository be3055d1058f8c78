//! The `owatree` command. Its code is in the library, as the Python package runs it too.

#[cfg(target_os = "linux")]
mod huge_pages;

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(owatree::command::main(env::args_os(), None))
}
