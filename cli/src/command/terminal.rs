//! Standard output and standard error.

use std::io::{self, BufWriter, ErrorKind, Write};

use clap::builder::styling::{AnsiColor, Style};
use owatree::write::terminal_safe;

use crate::command::failure::Failure;

pub type Stdout = BufWriter<Box<dyn Write>>;

/// Standard output without the standard library's line buffer, which searches and splits each
/// write.
fn unbuffered() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(copy));
    }
    Box::new(io::stdout())
}

/// Lets a pipe on standard output hold a megabyte, so that a long result goes in without waiting
/// for its reader again and again.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library cannot size a pipe")]
fn widen_pipe() {
    // SAFETY: the call touches no memory. It fails, and changes nothing, on anything but a pipe.
    unsafe { libc::fcntl(libc::STDOUT_FILENO, libc::F_SETPIPE_SZ, 1 << 20) };
}

/// Writes a result to standard output. The buffer is smaller than the library's own, whose writes
/// therefore pass straight through.
pub fn print(write: impl FnOnce(&mut Stdout) -> io::Result<()>) -> Result<(), Failure> {
    #[cfg(target_os = "linux")]
    widen_pipe();
    let mut out = BufWriter::with_capacity(1 << 14, unbuffered());
    write(&mut out)
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Unprinted(format!("cannot write to standard output: {error}")),
        })
}

pub fn note(message: &str) {
    labelled("note", Style::new().bold(), message);
}

pub fn warnings(messages: &[String]) {
    for message in messages {
        labelled("warning", AnsiColor::Yellow.on_default().bold(), message);
    }
}

fn error(message: &str) {
    labelled("error", AnsiColor::Red.on_default().bold(), message);
}

/// anstream drops the style unless standard error is a terminal and `NO_COLOR` is unset.
fn labelled(label: &str, style: Style, message: &str) {
    let line = format!("{style}{label}:{style:#} {}\n", terminal_safe(message));
    // With standard error closed there is nowhere to say so, and the result can still be written.
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// Prints the help, the version, or what is wrong with the arguments.
fn arguments(error: &clap::Error) {
    let quotes_the_user = error.context().next().is_some();
    let _ = if quotes_the_user {
        error
            .render()
            .to_string()
            .lines()
            .try_for_each(|line| writeln!(io::stderr(), "{}", terminal_safe(line)))
    } else {
        error.print()
    };
}

/// Prints what there is to say about a failure.
pub fn report(failure: &Failure) {
    match failure {
        Failure::Error(message) | Failure::Usage(message) | Failure::Unprinted(message) => {
            error(message)
        }
        Failure::Arguments(error) => arguments(error),
        Failure::Interrupted(_) | Failure::ClosedPipe => {}
    }
}
