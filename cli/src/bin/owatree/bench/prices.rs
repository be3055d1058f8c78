//! `owatree bench prices`

use clap::Args;

use crate::context::Context;
use crate::failure::Failure;

pub const EXAMPLES: &str = "";

#[derive(Args)]
pub struct Prices {}

impl Prices {
    pub fn run(self, _: &Context) -> Result<(), Failure> {
        unimplemented!()
    }
}
