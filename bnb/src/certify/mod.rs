//! The search that writes a certificate, in the format of `docs/certificates.md`.
//!
//! The fast search logs nothing. Once its result is known, this one proves the result's bound
//! again, with only the rules that a checker knows, and on the instance's own numbers. Floats
//! propose each multiplier, and every step is then worked out in integers before it is written.
//!
//! | File | Job |
//! |---|---|
//! | `statement`, `objective`, `numbers` | The problem in whole numbers |
//! | `node`, `exact` | A set of trees, and what a multiplier proves about it |
//! | `frame`, `position`, `game`, `branching` | Guesses in floats, where a fault costs only time |
//! | `worker`, `queue` | The steps at a node, and the order of the nodes |

mod branching;
mod exact;
mod frame;
mod game;
mod node;
mod numbers;
mod objective;
mod position;
mod queue;
mod statement;
mod worker;

use std::io::{self, Write};

use owatree_core::{Error, Limits, Number, Problem, Solution, Status};

use self::objective::Objective;
use self::queue::Steps;
use self::statement::Statement;
use self::worker::Goal;

/// Hears the nodes so far and the bound so far, often and from any thread. `true` ends the proof.
pub type Stop<'a> = &'a (dyn Fn(u64, f64) -> bool + Sync);

/// A certificate, ready to be written.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The bound that it proves.
    pub lower_bound: Number,
    /// The nodes that were visited.
    pub nodes: u64,
    /// Whether it ended for want of memory.
    pub is_out_of_memory: bool,
    head: String,
    steps: Steps,
}

const END: &str = "end\n";

impl Proof {
    /// The number of bytes that [`write`](Self::write) writes.
    pub fn size(&self) -> usize {
        self.head.len() + self.steps.texts().map(str::len).sum::<usize>() + END.len()
    }

    /// Writes the whole certificate.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        out.write_all(self.head.as_bytes())?;
        for text in self.steps.texts() {
            out.write_all(text.as_bytes())?;
        }
        out.write_all(END.as_bytes())?;
        out.flush()
    }
}

/// Says why the results of this problem can have no certificate, if they cannot.
pub fn check_problem(problem: &Problem) -> Result<(), Error> {
    statement::check_problem(problem)?;
    Objective::of(problem).map(drop)
}

/// Proves the bound of `solution`, or as much of it as can be proved before `stop` says so. Of the
/// `limits`, it heeds the threads and the memory.
pub fn prove(
    problem: &Problem,
    solution: &Solution,
    limits: &Limits,
    stop: Stop<'_>,
) -> Result<Proof, Error> {
    let statement = Statement::of(problem)?;
    let tree = problem.evaluate(&solution.tree.edges)?;
    let value = statement.in_units(&tree.objective);
    let enough = statement.in_units(&solution.lower_bound).min(value.clone());
    let cutoff = match solution.status {
        Status::Optimal => value.clone(),
        _ => enough.clone(),
    };
    let goal = Goal { cutoff, enough };
    let outcome = queue::search(&statement, &goal, limits, stop)?;
    Ok(Proof {
        lower_bound: statement.in_input_units(&outcome.bound),
        nodes: outcome.nodes,
        is_out_of_memory: outcome.is_out_of_memory,
        head: statement.head(&tree.edges, &value, &outcome.bound),
        steps: outcome.steps,
    })
}
