//! Bounds set up so that small graphs reach what normally takes large ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use owatree_bnb::{Bound, Lagrangian, Node, Thresholds};
use owatree_core::{Error, Interrupt, Model, Value};

use crate::pick;

/// The Lagrangian bound with random thresholds, and with each helper that could mask a fault often
/// switched off.
pub fn retuned(rng: &mut Rng) -> Lagrangian {
    Lagrangian::with_thresholds(Thresholds {
        listed_trees: pick(rng, &[0, 0, 2, 5, 20, 2000]),
        sifted_edges: pick(rng, &[0, 8, 256]),
        lp_scenarios: pick(rng, &[0, 32]),
        level_edges: pick(rng, &[1, 2, 12]),
        deviations: pick(rng, &[8, 100]),
        tail_vertices: 0,
        tail_gain: pick(rng, &[0.02, 0.3]),
        unbounded_arrangements: pick(rng, &[0, 2, 8]),
        rising_caps: rng.bool(),
        local_search: rng.u8(..4) == 0,
    })
}

/// A bound that triggers an interrupt as it starts on its nth node.
#[derive(Clone, Debug)]
pub struct Fuse<B> {
    bound: B,
    length: u64,
    burnt: Arc<AtomicU64>,
    interrupt: Interrupt,
}

impl<B> Fuse<B> {
    /// `bound`, which triggers `interrupt` after `length` evaluations.
    pub fn new(bound: B, length: u64, interrupt: &Interrupt) -> Self {
        Self {
            bound,
            length,
            burnt: Arc::default(),
            interrupt: interrupt.clone(),
        }
    }
}

impl<B: Bound> Bound for Fuse<B> {
    type Warm = B::Warm;

    fn name(&self) -> &str {
        self.bound.name()
    }

    fn check(&self, model: &Model) -> Result<(), Error> {
        self.bound.check(model)
    }

    fn knows_of_budgets(&self) -> bool {
        self.bound.knows_of_budgets()
    }

    fn evaluate(&mut self, node: &mut Node<'_>, warm: &mut B::Warm) -> Value {
        if self.burnt.fetch_add(1, Ordering::Relaxed) >= self.length {
            self.interrupt.trigger();
        }
        self.bound.evaluate(node, warm)
    }
}
