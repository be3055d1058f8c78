//! `owatree enumerate`

use std::mem::ManuallyDrop;
use std::sync::Arc;

use clap::Args;
use owatree::write::shared::significant;
use owatree::write::{self, Field, Links};

use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::input::{self, Files, MapOutputs};
use crate::command::{flags, terminal};

#[derive(Args)]
#[command(args = flags::graph_and(&[]))]
pub struct Enumerate {
    #[command(flatten)]
    input: Files,
    /// How many trees to list. They are written as they are found
    #[arg(short = 'k', long, value_name = "K", default_value_t = 10)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// Print one JSON object, with the edges of every tree
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    outputs: MapOutputs,
}

impl Enumerate {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        let input = input::read(&self.input.files, context)?;
        let note = input.notes_line().to_owned();
        let instance = Arc::new(input.instance);
        let files = self.outputs.create(&self.input.files, &instance, context)?;
        let count = usize::try_from(self.count).unwrap_or(usize::MAX);
        let ranking = owatree::enumerate(Arc::clone(&instance), count, &context.options);
        context.signals.defer();
        terminal::note(&note);
        terminal::warnings(&input.warnings);
        // The ranking may grow to gigabytes, which the system takes back faster than they can be
        // freed.
        let mut ranking = ManuallyDrop::new(ranking?);
        if !ranking.tolerance().is_zero() {
            let tolerance = significant(ranking.tolerance().to_f64(), 2);
            terminal::note(&format!(
                "the costs span too many digits to order trees whose means are within {tolerance}"
            ));
        }
        let mut listed = 0;
        let trees = ranking
            .by_ref()
            .take_while(|_| !context.signals.have_come());
        let mut links = Vec::new();
        let mut ranks = Vec::new();
        let trees = trees.inspect(|tree| {
            listed += 1;
            if !files.is_empty() {
                links.extend(&tree.edges);
                ranks.resize(links.len(), Field::Whole(listed as i64));
            }
        });
        terminal::print(|out| match self.json {
            true => write::enumeration_json(&instance, trees, out),
            false => write::enumeration_summary(&instance, trees, out),
        })?;
        input::write_links(
            files,
            &Links::new(&instance, &links).with_field("rank", ranks),
        )?;
        if listed < count {
            terminal::note(&match context.signals.have_come() {
                true => format!("the list was interrupted after {listed} trees"),
                false => format!("that is every spanning tree: {listed} in all"),
            });
        }
        Ok(())
    }
}
