//! The commands, with their help.

mod check;
mod compare;
mod enumerate;
mod evaluate;
mod explain;
mod front;
mod generate;
mod inspect;
mod man;
mod solve;
mod verify;

use std::io::Write;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::command::bench::Bench;
use crate::command::context::Context;
use crate::command::failure::Failure;
use crate::command::terminal;

/// Robust spanning trees, proved optimal
///
/// Each edge of a network has one cost in each of several scenarios. owatree finds the spanning
/// tree whose totals, sorted from worst to best, have the least ordered weighted average (OWA).
#[derive(Parser)]
#[command(
    name = "owatree",
    version,
    max_term_width = 120,
    args_override_self = true,
    after_help = "\
Examples:
  owatree solve examples/valley.csv
  owatree solve examples/valley.csv --weights max -o report.html
  owatree help solve

Exit codes: 0 with a result, 1 for bad input or a failed check, 2 for bad usage,
and 128 plus the signal after Ctrl-C, SIGTERM or SIGHUP."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

// Deferred, so that start-up builds the arguments of one command only.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find the best tree, and prove it
    #[command(after_help = "\
Examples:
  owatree solve examples/valley.csv --weights 6,3,1,0
  owatree solve examples/valley.csv --weights max --regret --json
  owatree solve examples/valley.csv --weights cvar:0.8 --probabilities 85,8,2,5
  owatree solve examples/valley.csv --require 'Old Town,Millford' --alternatives 3 -o report.html
  owatree generate -n 200 -q 5 | owatree solve - --epsilon 1% --time-limit 10")]
    Solve(solve::Solve),

    /// Show what would be read from the files, without solving
    #[command(after_help = "\
Examples:
  owatree inspect examples/valley.csv
  owatree inspect examples/valley.csv --scenarios 3,4 --json")]
    Inspect(inspect::Inspect),

    /// Value a given tree and set it beside the optimum, or say why it is not a spanning tree
    #[command(after_help = "\
Examples:
  owatree solve examples/valley.csv --weights mean -o cheapest.csv
  owatree evaluate examples/valley.csv --tree cheapest.csv --weights max")]
    Evaluate(evaluate::Evaluate),

    /// Solve, and say what each link is worth and what the caution costs
    #[command(after_help = explain::EXAMPLES)]
    Explain(explain::Explain),

    /// Check a certificate that solve wrote, in exact integers and with no search
    #[command(after_help = check::EXAMPLES)]
    Check(check::Check),

    /// List the Pareto front: one tree for each vector of totals that no other beats
    #[command(after_help = front::EXAMPLES)]
    Front(front::Front),

    /// List the cheapest trees by mean cost, in order
    #[command(after_help = "\
Examples:
  owatree enumerate examples/valley.csv -k 5
  owatree enumerate examples/valley.csv -k 1000 --forbid Harbour,Saltmarsh --json")]
    Enumerate(enumerate::Enumerate),

    /// Run the engines and bounds side by side, and fail if they disagree
    #[command(after_help = "\
Examples:
  owatree compare examples/valley.csv
  owatree generate -n 15 -q 3 | owatree compare - --only lagrangian,paper,kbest --time-limit 2")]
    Compare(compare::Compare),

    /// Check the paper's Proposition 3 and Algorithm 1 against an LP solver
    #[command(after_help = "\
Examples:
  owatree verify --minima 5,10,3 --mean 7 --weights 6,3,1
  owatree verify --random 20 --seed 1
  owatree verify examples/valley.csv --json")]
    Verify(verify::Verify),

    /// Write a seeded random instance as CSV
    #[command(after_help = "\
Examples:
  owatree generate -n 40 -q 5 --seed 7 -o complete.csv
  owatree generate sparse -n 1000 --edges 4000 --costs correlated
  owatree generate places -n 100 -q 1000 --costs hazards -o floods.csv
  owatree generate grid -n 144 --costs opposed | owatree solve - --epsilon 1%")]
    Generate(generate::Generate),

    /// Measure speed and memory on generated instances, as Markdown tables
    #[command(after_help = "\
Examples:
  owatree bench paper --quick
  owatree bench scale --quick --plot scale.svg")]
    Bench {
        // As a field it is deferred, which a variant marked `subcommand` is not.
        #[command(subcommand)]
        bench: Bench,
    },

    /// Print the completion script for a shell
    #[command(after_help = "\
Examples:
  owatree completions bash > ~/.local/share/bash-completion/completions/owatree
  owatree completions zsh > ~/.zfunc/_owatree
  owatree completions fish > ~/.config/fish/completions/owatree.fish")]
    Completions {
        /// The shell
        shell: Shell,
    },

    /// Write the man pages
    #[command(after_help = man::EXAMPLES)]
    Man(man::Man),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<(), Failure> {
        match self {
            Self::Solve(command) => command.run(context),
            Self::Inspect(command) => command.run(context),
            Self::Evaluate(command) => command.run(context),
            Self::Explain(command) => command.run(context),
            Self::Check(command) => command.run(context),
            Self::Front(command) => command.run(context),
            Self::Enumerate(command) => command.run(context),
            Self::Compare(command) => command.run(context),
            Self::Verify(command) => command.run(context),
            Self::Generate(command) => command.run(),
            Self::Bench { bench } => bench.run(context),
            Self::Man(command) => command.run(),
            Self::Completions { shell } => {
                // The generator panics if a write fails, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "owatree", &mut script);
                terminal::print(|out| out.write_all(&script))
            }
        }
    }
}

#[test]
fn the_arguments_are_consistent() {
    Cli::command().debug_assert();
}
