//! `owatree explain`

use clap::Args;

use crate::context::Context;
use crate::failure::Failure;

pub const EXAMPLES: &str = "";

#[derive(Args)]
pub struct Explain {}

impl Explain {
    pub fn run(self, _: &Context) -> Result<(), Failure> {
        unimplemented!()
    }
}
