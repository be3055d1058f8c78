//! Why a command ends early, and the exit code for it.

use std::io;
use std::path::Path;

use owatree::ProblemError;
use owatree::read::ReadError;
use owatree::write::OutputError;

const FAILED: u8 = 1;
const BAD_USAGE: u8 = 2;

#[derive(Debug)]
pub enum Failure {
    /// Bad input or a failed check.
    Error(String),
    Usage(String),
    /// Arguments that do not parse, or a request for the help or the version.
    Arguments(clap::Error),
    /// A signal came, which has this exit code.
    Interrupted(u8),
    /// Standard output cannot be written.
    Unprinted(String),
    /// Whoever reads standard output has seen enough.
    ClosedPipe,
}

impl Failure {
    pub fn cannot_write(path: &Path, error: impl std::fmt::Display) -> Self {
        Self::Error(format!("cannot write {path:?}: {error}"))
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Error(_) | Self::Unprinted(_) => FAILED,
            Self::Usage(_) => BAD_USAGE,
            Self::Arguments(error) if error.use_stderr() => BAD_USAGE,
            Self::Interrupted(code) => *code,
            Self::Arguments(_) | Self::ClosedPipe => 0,
        }
    }
}

impl From<owatree::Error> for Failure {
    fn from(error: owatree::Error) -> Self {
        match error {
            owatree::Error::Usage(message) => Self::Usage(message),
            other => Self::Error(other.to_string()),
        }
    }
}

macro_rules! bad_input {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::Error(error.to_string())
            }
        }
    )*};
}
bad_input!(ProblemError, ReadError, OutputError, io::Error);

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::Arguments(error)
    }
}
