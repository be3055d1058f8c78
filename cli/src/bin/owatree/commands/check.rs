//! `owatree check`

use clap::Args;

use crate::context::Context;
use crate::failure::Failure;

pub const EXAMPLES: &str = "";

#[derive(Args)]
pub struct Check {}

impl Check {
    pub fn run(self, _: &Context) -> Result<(), Failure> {
        unimplemented!()
    }
}
