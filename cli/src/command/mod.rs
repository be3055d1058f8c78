//! The `owatree` command, which the binary and the Python package's script both run. This is the
//! one part of the library that prints, and that handles signals.

mod bench;
mod commands;
mod context;
mod failure;
mod flags;
mod input;
mod progress;
mod signals;
mod terminal;

use std::ffi::OsString;
use std::io::{self, Write};
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches};

use crate::command::commands::Cli;
use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::signals::StopSignals;

/// Runs a command line, whose first word is the program's name, and returns the exit code. The
/// process should then end.
///
/// `launcher` has the words that start this command again, unless the running executable does.
pub fn main(arguments: impl IntoIterator<Item = OsString>, launcher: Option<Vec<OsString>>) -> u8 {
    let Err(failure) = run(Instant::now(), arguments, launcher) else {
        return 0;
    };
    terminal::report(&failure);
    // Only a program in Rust does this as it ends.
    let _ = io::stdout().flush();
    failure.exit_code()
}

fn run(
    start: Instant,
    arguments: impl IntoIterator<Item = OsString>,
    launcher: Option<Vec<OsString>>,
) -> Result<(), Failure> {
    owatree::read::quiet_decoder_panics();
    let signals = StopSignals::install();
    let matches = Cli::command().try_get_matches_from(arguments)?;
    let options = flags::options(&matches)?.with_interrupt(signals.interrupt());
    let context = Context {
        start,
        options,
        signals,
        launcher,
    };
    match Cli::from_arg_matches(&matches)?.command.run(&context) {
        // After a hangup there is no terminal to print to, and that is no fault.
        Ok(()) | Err(Failure::ClosedPipe | Failure::Unprinted(_))
            if context.signals.have_come() =>
        {
            Err(Failure::Interrupted(context.signals.exit_code()))
        }
        outcome => outcome,
    }
}
