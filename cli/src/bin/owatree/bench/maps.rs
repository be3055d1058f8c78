//! `owatree bench maps`

use clap::Args;

use crate::context::Context;
use crate::failure::Failure;

pub const EXAMPLES: &str = "";

#[derive(Args)]
pub struct Maps {}

impl Maps {
    pub fn run(self, _: &Context) -> Result<(), Failure> {
        unimplemented!()
    }
}
