//! The limits and the observer that all the searches of an explanation share.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use owatree_bnb::prices::Searches;
use owatree_core::{Error, Limits, Number, Observer, Problem, Progress, Solution, Status};

use crate::{Method, Options, solve};

const REPORT_EVERY_MS: u64 = 100;

/// What is called just before the observer hears.
type Report<'a> = &'a (dyn Fn() + Sync);

pub(super) struct Clock<'a> {
    options: &'a Options,
    limits: Limits,
    observer: &'a dyn Observer,
    start: Instant,
    /// How the tree's own search ended.
    last: Option<Progress>,
    nodes: AtomicU64,
    next_report_ms: AtomicU64,
    stopped: OnceLock<Status>,
    /// The widest tolerance of any search so far.
    tolerance: Mutex<Number>,
}

impl<'a> Clock<'a> {
    /// Goes on from the search that has just returned `solution`.
    pub(super) fn new(
        options: &'a Options,
        solution: &Solution,
        observer: &'a dyn Observer,
    ) -> Self {
        let spent = Duration::from_secs_f64(solution.seconds);
        let now = Instant::now();
        let stopped = OnceLock::new();
        if solution.status == Status::Interrupted {
            stopped.get_or_init(|| Status::Interrupted);
        }
        Self {
            options,
            limits: options.limits(),
            observer,
            start: now.checked_sub(spent).unwrap_or(now),
            last: solution.history.last().copied(),
            nodes: AtomicU64::new(solution.nodes),
            next_report_ms: AtomicU64::new(spent.as_millis() as u64 + REPORT_EVERY_MS),
            stopped,
            tolerance: Mutex::new(solution.tolerance.clone()),
        }
    }

    /// The most by which rounding has blurred any search. One that reverses a choice may need edges
    /// that were too dear for the first to keep, and so have to round where that did not.
    pub(super) fn into_tolerance(self) -> Number {
        let tolerance = self.tolerance.into_inner();
        tolerance.unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// When this share of the time that is left will have passed, if there is a limit.
    pub(super) fn after_share(&self, share: f64) -> Option<Duration> {
        let limit = self.limits.time_limit()?;
        Some(
            limit
                - limit
                    .saturating_sub(self.elapsed())
                    .mul_f64(1.0 - share)
                    .min(limit),
        )
    }

    /// Whether all work has to end. It tells the observer when that is due.
    pub(super) fn should_stop(&self, report: Report<'_>) -> bool {
        self.stopped().is_some() || self.observer_stops(report)
    }

    /// Why all work has to end, if it has to.
    pub(super) fn stopped(&self) -> Option<Status> {
        let is_late = |limit| self.elapsed() >= limit;
        if self.options.interrupt().is_triggered() {
            self.stopped.get_or_init(|| Status::Interrupted);
        } else if self.limits.time_limit().is_some_and(is_late) {
            self.stopped.get_or_init(|| Status::TimeLimit);
        }
        self.stopped.get().copied()
    }

    fn observer_stops(&self, report: Report<'_>) -> bool {
        let elapsed = self.elapsed();
        let now = elapsed.as_millis() as u64;
        let postpone = |due| (now >= due).then_some(now + REPORT_EVERY_MS);
        let is_due = self.next_report_ms.fetch_update(Relaxed, Relaxed, postpone);
        let (Ok(_), Some(mut progress)) = (is_due, self.last) else {
            return false;
        };
        progress.seconds = elapsed.as_secs_f64();
        progress.nodes = self.nodes.load(Relaxed);
        report();
        let stops = self.observer.progress(&progress).is_break();
        if stops {
            self.stopped.get_or_init(|| Status::Interrupted);
        }
        stops
    }

    /// One search, which ends at the latest when the clock shows `until`.
    pub(super) fn solve(
        &self,
        problem: &Problem,
        threads: usize,
        until: Option<Duration>,
        report: Report<'_>,
    ) -> Result<Solution, Error> {
        let all_threads = self.limits.threads();
        let options = self.options.clone().with_start(Instant::now());
        let options = options
            .with_time_limit(until.map(|until| until.saturating_sub(self.elapsed())))
            .with_memory_limit(self.limits.memory_limit() / all_threads * threads);
        let observer = |_: &Progress| match self.should_stop(report) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let solution = options.with_threads(threads.min(1024)).and_then(|options| {
            match solve(problem, &options, &observer) {
                // A blend or a dear edge can have more digits than the chosen engine holds.
                Err(crate::Error::Problem(Error::Unsupported(_))) => {
                    solve(problem, &options.with_method(Method::default()), &observer)
                }
                outcome => outcome,
            }
        });
        let solution = solution.map_err(|error| match error {
            crate::Error::Problem(error) => error,
            error => Error::Setting(error.to_string()),
        })?;
        self.nodes.fetch_add(solution.nodes, Relaxed);
        let mut tolerance = self
            .tolerance
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if solution.tolerance > *tolerance {
            tolerance.clone_from(&solution.tolerance);
        }
        Ok(solution)
    }

    /// Searches of which each may take this share of the time that is left when it starts.
    pub(super) fn searches<'s>(&'s self, share: f64, report: Report<'s>) -> impl Searches + 's {
        Slices {
            clock: self,
            share,
            report,
        }
    }
}

struct Slices<'a> {
    clock: &'a Clock<'a>,
    share: f64,
    report: Report<'a>,
}

impl Searches for Slices<'_> {
    fn should_stop(&self) -> bool {
        self.clock.should_stop(self.report)
    }

    fn solve(&self, problem: &Problem, threads: usize) -> Result<Solution, Error> {
        let until = self.clock.after_share(self.share);
        self.clock.solve(problem, threads, until, self.report)
    }
}
