//! `owatree inspect`

use clap::Args;
use owatree::write;

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files};
use crate::command::{flags, terminal};

#[derive(Args)]
#[command(args = flags::reading())]
pub struct Inspect {
    #[command(flatten)]
    input: Files,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let input = input::read(&self.input.files, context)?;
        terminal::print(|out| match self.json {
            true => write::inspection_json(&input, out),
            false => write::inspection_summary(&input, out),
        })
    }
}
