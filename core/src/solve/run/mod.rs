//! The state that every engine needs while it searches.

mod finish;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::history::{History, Snapshot};
use super::pool::{Entry, Pool};
use super::room::{Footprint, Room};
use crate::{Error, Limits, Model, Number, Observer, Status, Value};

const REPORT_EVERY_MS: u64 = 100;

/// One run of an engine: its best trees, its bound, its clock and its observer. Threads share it.
///
/// An engine [`offer`](Self::offer)s trees, discards whatever cannot be worth less than the
/// [`cutoff`](Self::cutoff), asks [`should_stop`](Self::should_stop) every few milliseconds, and
/// says what it has proved with [`raise_bound`](Self::raise_bound). The status follows from the
/// bound, so an engine cannot claim more than that.
///
/// ```
/// use owatree_core::{Engine, Error, Limits, Observer, Problem, Run, Solution};
///
/// /// Tries each scenario's own best tree, and proves nothing.
/// struct Specialists;
///
/// impl Engine for Specialists {
///     fn solve(
///         &self,
///         problem: &Problem,
///         limits: &Limits,
///         observer: &dyn Observer,
///     ) -> Result<Solution, Error> {
///         let model = problem.model();
///         let run = Run::start(model, limits, observer)?;
///         for scenario in (0..model.scenario_count()).take_while(|_| !run.should_stop()) {
///             run.offer(&model.minimum_tree(|edge| model.costs(edge)[scenario]));
///         }
///         run.finish(problem, "specialists")
///     }
/// }
/// ```
pub struct Run<'a> {
    model: &'a Model,
    limits: &'a Limits,
    observer: &'a dyn Observer,
    start: Instant,
    footprint: Footprint,
    room: Room,
    state: Mutex<State>,
    /// The number of trees in the pool, for those that take no lock.
    kept: AtomicUsize,
    revision: AtomicU64,
    nodes: AtomicU64,
    next_report_ms: AtomicU64,
    stopped: OnceLock<Status>,
}

struct State {
    pool: Pool,
    cutoff: Value,
    bound: Value,
    root_bound: Option<Value>,
    ranks_proved: bool,
    history: History,
}

/// Proposition 1, for any probabilities: with non-increasing weights no tree is worth less than its
/// expected total. With other weights, all that is known is that no cost is negative.
fn first_bound(model: &Model, mean_tree: &Entry) -> Value {
    let owa = model.owa();
    if !owa.is_convex() {
        return owa.value(model.base());
    }

    let sum: Value = owa
        .masses()
        .iter()
        .zip(&mean_tree.totals)
        .map(|(&mass, &x)| Value::from(mass) * Value::from(x))
        .sum();
    let mass: i64 = owa.masses().iter().sum();
    let bound = ((BigInt::from(sum) * owa.total_weight() + mass - 1_u8) / mass)
        .to_i128()
        .expect("at most a value");
    bound.min(mean_tree.value)
}

/// Refuses alternatives whose totals and weights alone would outgrow the memory.
fn check_room_for_alternatives(model: &Model, limits: &Limits) -> Result<(), Error> {
    /// Up to here the trees are small, and there may be far fewer of them than were asked for.
    const FEW_SCENARIOS: usize = 1000;
    let q = model.scenario_count();
    let bytes_a_tree = q * 2 * (size_of::<Number>() + size_of::<i64>());
    let most = limits.memory_limit().max(Limits::default().memory_limit()) / bytes_a_tree;
    if q > FEW_SCENARIOS && model.trees_wanted() > most {
        return Err(Error::Setting(format!(
            "with {q} scenarios the memory limit has room for {most} alternatives, not {}: \
             ask for fewer, or raise the limit",
            model.trees_wanted()
        )));
    }
    Ok(())
}

impl<'a> Run<'a> {
    /// Starts the clock, with the tree of least mean cost as the first incumbent and Proposition 1
    /// as the first bound.
    ///
    /// It refuses a problem with a [`Budget`](crate::Budget) that some tree breaks, as an engine
    /// that knows nothing of it could prove the wrong tree.
    pub fn start(
        model: &'a Model,
        limits: &'a Limits,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        if !model.budgets().is_empty() {
            return Err(Error::Unsupported(
                "this engine or bound takes no budget: use bnb with the lagrangian bound".into(),
            ));
        }
        Self::start_within_budgets(model, limits, observer)
    }

    /// As [`start`](Self::start), for an engine that knows of budgets. A tree that is over one is
    /// turned down, so an offer need not lower the cutoff, and there may be no tree at all.
    #[doc(hidden)]
    pub fn start_within_budgets(
        model: &'a Model,
        limits: &'a Limits,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let start = limits.start.unwrap_or_else(Instant::now);
        let epsilon = limits.epsilon();
        if !(epsilon >= 0.0 && epsilon.is_finite()) {
            return Err(Error::Setting(format!(
                "epsilon must be a finite number from 0 up, not {epsilon}"
            )));
        }
        if epsilon > 0.0 && model.is_leximax() {
            return Err(Error::Unsupported(
                "leximax is exact and takes no epsilon: use max with epsilon".into(),
            ));
        }
        check_room_for_alternatives(model, limits)?;
        let mean_tree = model.weighted_tree(model.owa().masses());
        let entry = Entry::without_edges(model, &mean_tree);
        let footprint = Footprint::of_model(model);
        let room = footprint.room(model.trees_wanted(), limits);
        let state = State {
            pool: Pool::new(room.trees),
            cutoff: Value::MAX,
            bound: first_bound(model, &entry),
            root_bound: None,
            ranks_proved: !model.is_leximax(),
            history: History::default(),
        };
        let run = Self {
            model,
            limits,
            observer,
            start,
            footprint,
            room,
            state: Mutex::new(state),
            kept: AtomicUsize::new(0),
            revision: AtomicU64::new(0),
            nodes: AtomicU64::new(0),
            next_report_ms: AtomicU64::new(REPORT_EVERY_MS),
            stopped: OnceLock::new(),
        };
        if model.fits(&mean_tree) {
            run.offer_entry(entry, &mean_tree);
        }
        for tree in model.thrifty_trees() {
            run.offer(&tree);
        }
        if let Some(tree) = &model.start {
            run.offer(tree);
        }
        Ok(run)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The model that is being solved.
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// The limits of the run.
    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// Keeps a spanning tree of the model if it is among the best so far, and tells whether it did.
    pub fn offer(&self, tree: &[usize]) -> bool {
        // Valuing a tree takes a pass over its costs, for which other threads need not wait.
        self.model.fits(tree) && self.offer_entry(Entry::without_edges(self.model, tree), tree)
    }

    fn offer_entry(&self, entry: Entry, tree: &[usize]) -> bool {
        let mut state = self.state();
        if !state.pool.offer(self.model, entry, tree) {
            return false;
        }
        if let Some(value) = state.pool.last().map(|last| last.value) {
            state.cutoff = self.model.units.cutoff(value, self.limits.epsilon());
        }
        self.kept.store(state.pool.entries.len(), Relaxed);
        self.revision.fetch_add(1, Relaxed);
        self.record(&mut state);
        true
    }

    /// Trees worth this or more need not be found. It allows for ε and for alternatives, and never
    /// rises.
    pub fn cutoff(&self) -> Value {
        self.state().cutoff
    }

    /// The [`cutoff`](Self::cutoff) of a phase that accepts the gap `epsilon` instead of the run's
    /// own.
    pub fn cutoff_within(&self, epsilon: f64) -> Value {
        self.state().pool.last().map_or(Value::MAX, |last| {
            self.model.units.cutoff(last.value, epsilon)
        })
    }

    /// A count that rises whenever a tree is kept. It takes no lock, so a hot loop can cache the
    /// cutoff by it.
    #[inline]
    pub fn revision(&self) -> u64 {
        self.revision.load(Relaxed)
    }

    /// The trees that are kept, best first.
    pub fn trees(&self) -> Vec<Vec<usize>> {
        self.state().pool.entries.iter().map(Entry::edges).collect()
    }

    /// The totals of the tree that a newcomer has to beat, once as many trees as are wanted have
    /// been found.
    pub fn totals_to_beat(&self) -> Option<Vec<i64>> {
        self.state().pool.last().map(|last| last.totals.to_vec())
    }

    /// Records that every tree not yet offered is worth at least `bound`. A finished search passes
    /// its cutoff.
    pub fn raise_bound(&self, bound: Value) {
        let mut state = self.state();
        if bound > state.bound {
            state.bound = bound;
            self.record(&mut state);
        }
    }

    /// The highest bound recorded.
    pub fn bound(&self) -> Value {
        self.state().bound
    }

    /// Records the bound before any branching, for comparisons, and raises the run's bound to it.
    pub fn set_root_bound(&self, bound: Value) {
        self.state().root_bound = Some(bound);
        self.raise_bound(bound);
    }

    /// Records that under leximax the later ranks are proved too. Without it such a run is never
    /// optimal.
    pub fn set_ranks_proved(&self) {
        self.state().ranks_proved = true;
    }

    /// Counts nodes or trees visited.
    pub fn add_nodes(&self, count: u64) {
        self.nodes.fetch_add(count, Relaxed);
    }

    /// The nodes or trees counted so far.
    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// The time limit, less what the trees that are kept will take after the search.
    fn search_time(&self) -> Option<Duration> {
        let limit = self.limits.time_limit()?;
        Some(limit.saturating_sub(self.footprint.reserve(self.kept.load(Relaxed))))
    }

    /// The time that the limit still allows the search, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.search_time()
            .map(|limit| limit.saturating_sub(self.start.elapsed()))
    }

    /// The bytes that the memory limit allows an engine, beside the trees that are kept.
    pub fn memory_left(&self) -> usize {
        let kept = self.footprint.bytes_of(self.kept.load(Relaxed));
        self.limits.memory_limit().saturating_sub(kept)
    }

    /// Ends the run because the memory limit is reached.
    pub fn stop_for_memory(&self) {
        self.stopped.get_or_init(|| Status::MemoryLimit);
    }

    /// Whether the run has to end. It reads the clock, and tells the observer when a report is due.
    pub fn should_stop(&self) -> bool {
        if self.stopped.get().is_some() {
            return true;
        }
        let elapsed = self.start.elapsed();
        let reason = if self.limits.interrupt.is_triggered() || self.observer_stops(elapsed) {
            Status::Interrupted
        } else if self.search_time().is_some_and(|limit| elapsed >= limit) {
            Status::TimeLimit
        } else {
            return false;
        };
        self.stopped.get_or_init(|| reason);
        true
    }

    fn observer_stops(&self, elapsed: Duration) -> bool {
        let now = elapsed.as_millis() as u64;
        let due = self.next_report_ms.load(Relaxed);
        if now < due
            || self
                .next_report_ms
                .compare_exchange(due, now + REPORT_EVERY_MS, Relaxed, Relaxed)
                .is_err()
        {
            return false;
        }
        let snapshot = self.snapshot(&self.state());
        self.observer
            .progress(&snapshot.in_input_units(&self.model.units))
            .is_break()
    }

    fn snapshot(&self, state: &State) -> Snapshot {
        let incumbent = state.pool.best().map(|best| best.value);
        Snapshot {
            seconds: self.start.elapsed().as_secs_f64(),
            incumbent,
            bound: state.bound.min(incumbent.unwrap_or(Value::MAX)),
            nodes: self.nodes(),
        }
    }

    fn record(&self, state: &mut State) {
        let snapshot = self.snapshot(state);
        state.history.push(snapshot);
    }
}
