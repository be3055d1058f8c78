//! What every command is given besides its own arguments.

use std::ffi::OsString;
use std::process::Command;
use std::time::Instant;
use std::{env, io};

use owatree::Options;

use crate::command::signals::StopSignals;

pub struct Context {
    /// When the process began, which is when a time limit starts to count.
    pub start: Instant,
    pub options: Options,
    pub signals: StopSignals,
    pub launcher: Option<Vec<OsString>>,
}

impl Context {
    /// This program, to be started again.
    pub fn own_command(&self) -> io::Result<Command> {
        let Some([program, arguments @ ..]) = self.launcher.as_deref() else {
            return env::current_exe().map(Command::new);
        };
        let mut command = Command::new(program);
        command.args(arguments);
        Ok(command)
    }
}
