//! The order in which nodes are visited, on one thread or several.
//!
//! A certificate lists its nodes depth first, but a limit should find the least bound as high as it
//! can be. So a turn takes the waiting node of least bound, goes depth first for a while, and puts
//! back the nodes that it leaves open. Their text is later spliced in after its own.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use dashu_int::IBig;
use owatree_core::{Error, Limits};

use super::Stop;
use super::numbers::ratio;
use super::statement::Statement;
use super::worker::{Context, Goal, Open, Visit, Worker};

/// A turn visits this many times fewer nodes than all the turns before it.
const TURN_DIVISOR: u64 = 32;
/// Shorter proofs start no thread.
const NODES_BEFORE_THREADS: u64 = 16;
/// Once the waiting nodes take this many bytes, each turn goes on to the end of its node.
const MOST_WAITING: usize = 128 << 20;

/// One turn's text, and the pieces that follow it.
#[derive(Clone, Debug, Default)]
struct Piece {
    text: String,
    next: Vec<usize>,
}

/// The steps of a certificate. The first piece is the root's.
#[derive(Clone, Debug)]
pub(super) struct Steps(Vec<Piece>);

impl Steps {
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        let mut stack = vec![0];
        std::iter::from_fn(move || {
            let piece = &self.0[stack.pop()?];
            stack.extend(piece.next.iter().rev());
            Some(piece.text.as_str())
        })
    }
}

pub(super) struct Outcome {
    pub(super) steps: Steps,
    pub(super) bound: IBig,
    pub(super) nodes: u64,
    pub(super) is_out_of_memory: bool,
}

struct State {
    /// The nodes that are not done, by bound and piece. A node is taken out for its turn.
    open: BTreeMap<(IBig, usize), Option<Open>>,
    waiting_bytes: usize,
    pieces: Vec<Piece>,
    /// The cutoff, or the least bound of a node that was ended below it.
    bound: IBig,
    idle: Vec<Worker>,
    error: Option<Error>,
}

/// What is read without a lock.
#[derive(Default)]
struct Gauges {
    nodes: AtomicU64,
    /// The bits of a float: the bound so far, in the input's units.
    bound: AtomicU64,
    text_bytes: AtomicUsize,
    is_stopped: AtomicBool,
    is_out_of_memory: AtomicBool,
}

struct Queue<'a> {
    context: Context<'a>,
    gauges: &'a Gauges,
    memory: usize,
    state: Mutex<State>,
}

impl Queue<'_> {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the node a piece of its own, and returns its number.
    fn put(state: &mut State, open: Open) -> usize {
        let piece = state.pieces.len();
        state.pieces.push(Piece::default());
        state.waiting_bytes += open.bytes();
        state.open.insert((open.bound.clone(), piece), Some(open));
        piece
    }

    /// Takes a turn, and returns how many nodes it put back, or none if no node was waiting.
    fn turn(&self) -> Option<usize> {
        let mut state = self.state();
        let least = state.open.keys().next()?.0.clone().min(state.bound.clone());
        let least = ratio(&least, &self.context.statement.scale);
        self.gauges.bound.store(least.to_bits(), Relaxed);
        let mut entries = state.open.iter_mut();
        let (open, key) = entries.find_map(|(key, open)| Some((open.take()?, key.clone())))?;
        state.waiting_bytes -= open.bytes();
        let quota = match state.waiting_bytes > MOST_WAITING.min(self.memory / 4) {
            true => u64::MAX,
            false => 1 + self.gauges.nodes.load(Relaxed) / TURN_DIVISOR,
        };
        let mut worker = state.idle.pop().unwrap_or_default();
        drop(state);

        let mut text = String::new();
        let mut stack = vec![open];
        let bound = self.descend(&mut worker, &mut stack, quota, &mut text);
        text.shrink_to_fit();

        let mut state = self.state();
        state.idle.push(worker);
        state.open.remove(&key);
        match bound {
            Ok(bound) => state.bound = bound.min(state.bound.clone()),
            Err(error) => {
                state.error = Some(error);
                self.gauges.is_stopped.store(true, Relaxed);
            }
        }
        let count = stack.len();
        let next = stack
            .into_iter()
            .rev()
            .map(|open| Self::put(&mut state, open))
            .collect();
        state.pieces[key.1] = Piece { text, next };
        Some(count)
    }

    /// Visits up to `quota` nodes, and after a stop ends all that are left. It returns the least
    /// bound of the nodes that it ended.
    fn descend(
        &self,
        worker: &mut Worker,
        stack: &mut Vec<Open>,
        quota: u64,
        text: &mut String,
    ) -> Result<IBig, Error> {
        let gauges = self.gauges;
        let mut least = self.context.goal.cutoff.clone();
        let mut visited = 0;
        while let Some(open) = stack.pop_if(|_| visited < quota) {
            if gauges.is_stopped.load(Relaxed) {
                least = least.min(open.leave(text));
                continue;
            }
            visited += 1;
            gauges.nodes.fetch_add(1, Relaxed);
            let before = text.len();
            match worker.visit(&self.context, open, text)? {
                Visit::Closed => {}
                Visit::Left(bound) => least = least.min(bound),
                Visit::TooDeep(bound) => {
                    least = least.min(bound);
                    gauges.is_out_of_memory.store(true, Relaxed);
                }
                Visit::Parted(children) => stack.extend((*children).into_iter().rev()),
            }
            let added = text.len() - before;
            if gauges.text_bytes.fetch_add(added, Relaxed) + added > self.memory / 2 {
                gauges.is_out_of_memory.store(true, Relaxed);
                gauges.is_stopped.store(true, Relaxed);
            }
        }
        Ok(least)
    }

    /// Starts `count` turns, each of which starts one for each node that it puts back.
    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, count: usize) {
        for _ in 0..count {
            scope.spawn(|scope| self.spawn(scope, self.turn().unwrap_or(0)));
        }
    }
}

pub(super) fn search(
    statement: &Statement<'_>,
    goal: &Goal,
    limits: &Limits,
    stop: Stop<'_>,
) -> Result<Outcome, Error> {
    let gauges = Gauges::default();
    let should_stop = || {
        let bound = f64::from_bits(gauges.bound.load(Relaxed));
        if !gauges.is_stopped.load(Relaxed) && stop(gauges.nodes.load(Relaxed), bound) {
            gauges.is_stopped.store(true, Relaxed);
        }
        gauges.is_stopped.load(Relaxed)
    };
    let mut state = State {
        open: BTreeMap::new(),
        waiting_bytes: 0,
        pieces: Vec::new(),
        bound: goal.cutoff.clone(),
        idle: Vec::new(),
        error: None,
    };
    Queue::put(&mut state, Open::root(statement));
    let queue = Queue {
        context: Context {
            statement,
            goal,
            should_stop: &should_stop,
            counts: OnceLock::new(),
            extra_nodes: AtomicU64::new(0),
        },
        gauges: &gauges,
        memory: limits.memory_limit(),
        state: Mutex::new(state),
    };
    while gauges.nodes.load(Relaxed) < NODES_BEFORE_THREADS && queue.turn().is_some() {}
    let waiting = queue.state().open.len();
    if waiting > 0 && limits.threads() > 1 {
        // If the threads cannot be had, this one does all the work.
        if let Ok(pool) = rayon::ThreadPoolBuilder::new()
            .num_threads(limits.threads())
            .build()
        {
            pool.scope(|scope| queue.spawn(scope, waiting));
        }
    }
    while queue.turn().is_some() {}

    let state = queue
        .state
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    state.error.map_or(Ok(()), Err)?;
    Ok(Outcome {
        steps: Steps(state.pieces),
        bound: state.bound,
        nodes: gauges.nodes.load(Relaxed),
        is_out_of_memory: gauges.is_out_of_memory.load(Relaxed),
    })
}
