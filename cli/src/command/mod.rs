//! The `owatree` command.

mod bench;
mod commands;
mod context;
mod failure;
mod flags;
#[cfg(target_os = "linux")]
mod huge_pages;
mod input;
mod progress;
mod signals;
mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches};

use crate::commands::Cli;
use crate::context::Context;
use crate::failure::Failure;
use crate::signals::StopSignals;

fn main() -> ExitCode {
    let Err(failure) = run(Instant::now()) else {
        return ExitCode::SUCCESS;
    };
    terminal::report(&failure);
    failure.exit_code()
}

fn run(start: Instant) -> Result<(), Failure> {
    owatree::read::quiet_decoder_panics();
    let signals = StopSignals::install();
    let matches = Cli::command().try_get_matches()?;
    let options = flags::options(&matches)?.with_interrupt(signals.interrupt());
    let context = Context {
        start,
        options,
        signals,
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
