//! When a run may stop, and what it may use.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A switch that stops a run from another thread or a signal handler. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

/// Wraps a flag that something else sets, such as a signal handler that may do nothing more.
impl From<Arc<AtomicBool>> for Interrupt {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

impl Interrupt {
    /// Asks every run that watches this switch to return its best tree.
    pub fn trigger(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the switch was triggered.
    pub fn is_triggered(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The limits of a run. The default is an exact search on all cores, with no time limit and 2 GiB
/// for stored trees.
#[derive(Clone, Debug)]
#[must_use]
pub struct Limits {
    epsilon: f64,
    time: Option<Duration>,
    pub(crate) start: Option<Instant>,
    memory: usize,
    threads: usize,
    pub(crate) interrupt: Interrupt,
    pub(super) keeps_all_alternatives: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            epsilon: 0.0,
            time: None,
            start: None,
            memory: 2 << 30,
            threads: 0,
            interrupt: Interrupt::default(),
            keeps_all_alternatives: false,
        }
    }
}

impl Limits {
    /// Stops once objective − bound ≤ `epsilon` × |bound|, in the input's own units.
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Stops after this long. Valuing and writing a long list of alternatives is part of that time,
    /// so the search may end sooner, and the list may be shorter than was asked for.
    pub fn with_time_limit(self, time: Duration) -> Self {
        Self {
            time: Some(time),
            ..self
        }
    }

    /// Counts the time from `start` instead of from the start of each run, so that reading can be
    /// part of it.
    pub fn with_start(self, start: Instant) -> Self {
        Self {
            start: Some(start),
            ..self
        }
    }

    /// Caps the bytes that a run spends on alternatives, and on trees that wait their turn.
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self {
            memory: bytes,
            ..self
        }
    }

    /// Keeps as many trees as are wanted, whatever room the limits have. A run that does a part of
    /// another's search needs this: with fewer trees it would discard what the other still wants.
    #[doc(hidden)]
    pub fn keeping_all_alternatives(self) -> Self {
        Self {
            keeps_all_alternatives: true,
            ..self
        }
    }

    /// Uses this many threads, or one a core for 0.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops when `interrupt` is triggered.
    pub fn with_interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt, ..self }
    }

    /// The relative gap that is accepted.
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// The time limit, if there is one.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time
    }

    /// The memory limit in bytes.
    pub fn memory_limit(&self) -> usize {
        self.memory
    }

    /// The number of threads, at least 1.
    pub fn threads(&self) -> usize {
        if self.threads > 0 {
            self.threads
        } else {
            std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
        }
    }
}
