//! `owatree man`

use std::fs;
use std::path::PathBuf;

use clap::{Args, CommandFactory};

use super::Cli;
use crate::command::failure::Failure;

pub const EXAMPLES: &str = "\
Examples:
  owatree man ~/.local/share/man/man1";

#[derive(Args)]
pub struct Man {
    /// The folder for owatree.1 and a page for each command. It is made if need be
    folder: PathBuf,
}

impl Man {
    pub fn run(self) -> Result<(), Failure> {
        fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &self.folder))
            .map_err(|error| Failure::cannot_write(&self.folder, error))
    }
}
