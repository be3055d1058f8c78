//! Explaining a solution: the price of each choice, and the trade-off between mean and objective.

mod clock;
mod tradeoff;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use owatree_bnb::prices::{Pricing, Sizes};
pub use owatree_core::{Corner, Explanation, Price};
use owatree_core::{Observer, Problem, Progress, Solution, Status};

use self::clock::Clock;
use self::tradeoff::Tradeoff;
use crate::{Error, Options, solve};

/// Under a time limit, the trade-off first gets this share of what is left, and one price at first
/// gets no more than that share. So no hard search takes the time of all the others.
const TRADEOFF_SHARE: f64 = 1.0 / 3.0;
const PRICE_SHARE: f64 = 1.0 / 16.0;

/// What an explanation is at, for a line of progress.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Tradeoff { corners: usize },
    Prices { proved: usize, count: usize },
}

/// Solves the problem, prices each edge, and finds the trade-off between mean and objective.
///
/// Every search has the engine and the ε of `options`, and they all share its limits. The tree's
/// own search gets half of a time limit. Wherever the work is stopped, each price has a valid
/// bound, and [`Explanation::status`] tells that it was. The observer hears of the tree throughout.
///
/// ```
/// use owatree::{Instance, Options, Silent};
///
/// let mut network = Instance::builder(["dry", "wet"])?;
/// let [a, b, c] = ["A", "B", "C"].map(|name| network.vertex(name));
/// let ab = network.edge(a, b, &[0.into(), 9.into()])?;
/// network.edge(b, c, &[2.into(), 3.into()])?;
/// network.edge(a, c, &[6.into(), 6.into()])?;
/// let options = Options::default().with_weights("max".parse()?);
/// let explanation = owatree::explain(&options.problem(network.build()?)?, &options, &Silent)?;
///
/// assert_eq!(explanation.solution.tree.objective, 9.into());
/// let price = explanation.price(ab).unwrap();
/// assert_eq!((price.chosen, &price.objective), (false, &Some(12.into())));
/// assert_eq!(explanation.tradeoff[0].mean, 7.into());
/// # Ok::<(), owatree::Error>(())
/// ```
pub fn explain(
    problem: &Problem,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Explanation, Error> {
    explain_in_stages(problem, options, observer, &|_| {}, Sizes::default())
}

/// As [`explain`]. `stage` hears what is being done about ten times a second.
#[doc(hidden)]
pub fn explain_in_stages(
    problem: &Problem,
    options: &Options,
    observer: &dyn Observer,
    stage: &(dyn Fn(Stage) + Sync),
    sizes: Sizes,
) -> Result<Explanation, Error> {
    let mut solution = solve_in_half_the_time(problem, options, observer)?;
    let clock = Clock::new(options, &solution, observer);
    let limits = options.limits();
    let pricing = Pricing::new(
        problem,
        &solution,
        &limits,
        sizes,
        &clock.searches(1.0, &|| {}),
    );
    let mut tradeoff = Tradeoff::new(problem, &solution, &limits);
    let mut trace = |share: f64| {
        let until = clock.after_share(share);
        while until.is_none_or(|until| clock.elapsed() < until) && !clock.should_stop(&|| {}) {
            let corners = tradeoff.count();
            let report = || stage(Stage::Tradeoff { corners });
            let search = |problem: &Problem| clock.solve(problem, limits.threads(), until, &report);
            if !tradeoff.advance(search, |tree| pricing.offer(tree))? {
                break;
            }
        }
        Ok::<(), Error>(())
    };
    let price = |share: f64| {
        let report = || {
            let [proved, count] = pricing.count();
            stage(Stage::Prices { proved, count });
        };
        pricing.search(limits.threads(), &clock.searches(share, &report))
    };
    if limits.time_limit().is_some() {
        trace(TRADEOFF_SHARE)?;
        price(PRICE_SHARE)?;
        trace(TRADEOFF_SHARE)?;
    }
    price(1.0)?;
    trace(1.0)?;

    let stopped = clock.stopped();
    let prices = pricing.finish(stopped);
    let (corners, status) = tradeoff.finish(stopped);
    let seconds = clock.elapsed().as_secs_f64();
    solution.tolerance = clock.into_tolerance();
    Ok(Explanation::new(solution, prices, corners, status, seconds))
}

/// A search that is stopped at half time, or as soon after as it has a tree.
fn solve_in_half_the_time(
    problem: &Problem,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    let limit = options.limits().time_limit();
    let half = limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64() / 2.0);
    let is_half_time = AtomicBool::new(false);
    let watch = |progress: &Progress| {
        observer.progress(progress)?;
        if progress.seconds < half || !progress.objective.is_finite() {
            return ControlFlow::Continue(());
        }
        is_half_time.store(true, Relaxed);
        ControlFlow::Break(())
    };
    let mut solution = solve(problem, options, &watch)?;
    if solution.status == Status::Interrupted && is_half_time.into_inner() {
        solution.status = Status::TimeLimit;
    }
    Ok(solution)
}
