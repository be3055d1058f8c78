//! `owatree bench proofs`

use clap::Args;

use crate::context::Context;
use crate::failure::Failure;

pub const EXAMPLES: &str = "";

#[derive(Args)]
pub struct Proofs {}

impl Proofs {
    pub fn run(self, _: &Context) -> Result<(), Failure> {
        unimplemented!()
    }
}
