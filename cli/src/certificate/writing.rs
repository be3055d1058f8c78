//! Proving a solution's bound in a form that others can check.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use owatree_bnb::certify::{self, Proof};
use owatree_core::{Number, Observer, Problem, Solution, Status};

use crate::{Error, Options};

/// However little time the search has left, a proof gets a tenth of the limit, up to this.
const MOST_GRACE: Duration = Duration::from_millis(250);
const REPORT_EVERY_MS: u64 = 100;

/// A tree with a proof of a lower bound, in the format of `docs/certificates.md`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// It proves that no allowed tree is worth less.
    pub lower_bound: Number,
    /// Whether that is the tree's own value.
    pub optimal: bool,
    /// The limit that ended the proof short of the solution's bound, if one did.
    pub cut_short: Option<Status>,
    /// The nodes of the proof.
    pub nodes: u64,
    /// The time taken.
    pub seconds: f64,
    proof: Proof,
}

impl Certificate {
    /// Its length in bytes.
    pub fn size(&self) -> usize {
        self.proof.size()
    }

    /// Writes it, through a buffer of its own.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        self.proof.write(out)
    }

    /// A one-line warning if it proves less than its solution says.
    pub fn warning(&self) -> Option<String> {
        let cause = match self.cut_short? {
            Status::TimeLimit => "the time limit",
            Status::MemoryLimit => "the memory limit",
            _ => "an interrupt",
        };
        Some(format!(
            "{cause} ended the proof, so the certificate proves only the lower bound {}",
            self.lower_bound
        ))
    }
}

/// Refuses a problem that no certificate can cover: one with leximax, alternatives, or weights that
/// rise. It takes no search, so it can come before [`solve`](crate::solve).
pub fn can_certify(problem: &Problem) -> Result<(), Error> {
    Ok(certify::check_problem(problem)?)
}

/// Proves the lower bound of `solution` again, by rules that [`check`](crate::check) can follow.
///
/// It has the time that the solution has left of the limit in `options`. If a limit ends it, the
/// certificate proves the bound that was reached.
///
/// ```
/// use owatree::{Options, Recipe, Shape, Silent};
///
/// let options = Options::default();
/// let problem = options.problem(owatree::generate(&Recipe::new(Shape::Complete, 12, 3))?)?;
/// let solution = owatree::solve(&problem, &options, &Silent)?;
/// let mut text = Vec::new();
/// owatree::certify(&problem, &solution, &options, &Silent)?.write(&mut text)?;
///
/// let checked = owatree::check(problem.instance(), problem.budgets(), &text[..])?;
/// assert!(checked.optimal);
/// assert_eq!(checked.lower_bound, solution.tree.objective);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn certify(
    problem: &Problem,
    solution: &Solution,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Certificate, Error> {
    let start = Instant::now();
    let limits = options.limits();
    let used = Duration::try_from_secs_f64(solution.seconds).unwrap_or_default();
    let time = limits
        .time_limit()
        .map(|limit| limit.saturating_sub(used).max(MOST_GRACE.min(limit / 10)));
    let next_report_ms = AtomicU64::new(REPORT_EVERY_MS);
    let observer_stops = |elapsed: Duration, nodes: u64, bound: f64| {
        let now = elapsed.as_millis() as u64;
        let later = |due| (due <= now).then_some(now + REPORT_EVERY_MS);
        let is_due = next_report_ms.fetch_update(Relaxed, Relaxed, later).is_ok();
        let Some(mut progress) = solution.history.last().copied().filter(|_| is_due) else {
            return false;
        };
        let size = progress.objective.abs().max(bound.abs());
        progress.seconds = (used + elapsed).as_secs_f64();
        progress.lower_bound = bound;
        progress.gap = ((progress.objective - bound) / size).max(0.0);
        progress.nodes = solution.nodes + nodes;
        observer.progress(&progress).is_break()
    };
    let stopped = OnceLock::new();
    let stop = |nodes, bound| {
        let elapsed = start.elapsed();
        if options.interrupt().is_triggered() || observer_stops(elapsed, nodes, bound) {
            stopped.get_or_init(|| Status::Interrupted);
        } else if time.is_some_and(|time| elapsed >= time) {
            stopped.get_or_init(|| Status::TimeLimit);
        }
        stopped.get().is_some()
    };
    let proof = certify::prove(problem, solution, &limits, &stop)?;
    let cause = stopped.get().copied();
    let cause = cause.or(proof.is_out_of_memory.then_some(Status::MemoryLimit));
    Ok(Certificate {
        lower_bound: proof.lower_bound.clone(),
        optimal: proof.lower_bound == solution.tree.objective,
        cut_short: cause.filter(|_| proof.lower_bound < solution.lower_bound),
        nodes: proof.nodes,
        seconds: start.elapsed().as_secs_f64(),
        proof,
    })
}
