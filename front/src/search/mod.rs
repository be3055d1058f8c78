//! The search for a front or a cover.
//!
//! Minimum trees and a [local search](local) find most points. What they do not dominate is a union
//! of boxes, and each [node](node) of the search looks for the trees of one minor in some of them.

mod aim;
mod descent;
mod finds;
mod game;
mod local;
mod node;
mod planes;
mod root;
mod sectors;
mod settle;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use owatree_core::{Error, Run};
use serde::{Deserialize, Serialize};

use crate::Tuning;
use crate::network::Network;
use crate::points::{Archive, EdgeSets, Grid, Layout, Packed, Reach, words_needed};

/// The search recurses once for each edge that it branches on. Unused stack costs no memory.
const STACK_BYTES: usize = 64 << 20;
/// Beyond this many scenarios the boxes far outnumber the points, and bound little.
const FEW_SCENARIOS: usize = 4;

/// The points of a search, in lexicographic order. None dominates another.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Found {
    /// Point by point.
    pub(crate) totals: Vec<i64>,
    /// The tree of each point, as places in `edges`.
    pub(crate) trees: EdgeSets,
    /// The network's edges that were searched, in rising order.
    pub(crate) edges: Vec<usize>,
    pub(crate) is_complete: bool,
    pub(crate) is_out_of_memory: bool,
}

/// Searches until `run` says to stop. The run counts the most points held as its nodes.
pub(crate) fn search(
    network: &Network,
    reach: &Reach,
    tuning: Tuning,
    run: &Run<'_>,
) -> Result<Found, Error> {
    let edges = network.needed_edges(&network.whole, || run.should_stop());
    let network = network.with_only(&edges);
    let largest = network.largest_totals();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(run.limits().threads().min(256))
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| Error::Engine(format!("cannot start threads: {error}")))?;
    let find = match words_needed(&largest).max(tuning.words) {
        1 => Search::<[u64; 1]>::find,
        2 => Search::<[u64; 2]>::find,
        3 | 4 => Search::<[u64; 4]>::find,
        _ => Search::<Box<[u64]>>::find,
    };
    let found = pool.install(|| find(&network, reach, tuning, run));
    Ok(Found { edges, ..found })
}

/// What the threads of a search share.
struct Search<'a, P> {
    network: &'a Network,
    layout: Layout<P>,
    reach: &'a Reach,
    tuning: Tuning,
    run: &'a Run<'a>,
    memory_limit: usize,
    /// Ties hide points from the local search, and keep reduced costs from fixing edges.
    has_many_ties: bool,
    /// No tree is below `ideal` or above `top` in any scenario.
    ideal: P,
    top: P,
    /// How far each scenario's totals spread. Multipliers are compared on that scale.
    scales: Vec<f64>,
    /// The points of the local search, in lexicographic order, and their grid.
    known: Option<(Vec<P>, Grid)>,
    archive: Mutex<Archive<P>>,
    /// The points to cut boxes by, in the order in which they were found.
    cuts: Mutex<Vec<P>>,
    most_points: AtomicUsize,
    was_stopped: AtomicBool,
    is_out_of_memory: AtomicBool,
}

impl<P: Packed> Search<'_, P> {
    fn find(network: &Network, reach: &Reach, tuning: Tuning, run: &Run<'_>) -> Found {
        let largest = network.largest_totals();
        let layout = Layout::<P>::new(&largest);
        let mut search = Search {
            network,
            reach,
            tuning,
            run,
            memory_limit: run.limits().memory_limit(),
            has_many_ties: network.has_many_ties(),
            ideal: layout.zero(),
            top: layout.pack(largest),
            layout,
            scales: Vec::new(),
            known: None,
            archive: Mutex::new(Archive::new(network.whole.edge_count())),
            cuts: Mutex::default(),
            most_points: AtomicUsize::new(0),
            was_stopped: AtomicBool::new(false),
            is_out_of_memory: AtomicBool::new(false),
        };
        if network.whole.edge_count() < network.whole.vertex_count {
            let totals = search.top.clone();
            search.store(totals, 0..network.whole.edge_count());
        } else {
            let root = search.root();
            search.explore(root);
        }
        search.finish()
    }

    /// Whether the search has to end. Work is only ever left undone after this has said so.
    fn should_stop(&self) -> bool {
        let should_stop = self.run.should_stop();
        if should_stop {
            self.was_stopped.store(true, Relaxed);
        }
        should_stop
    }

    fn most_boxes(&self) -> usize {
        let room = self.memory_limit / (16 * self.top.bytes());
        self.tuning.most_boxes.min(room)
    }

    fn finish(self) -> Found {
        let mut archive = self.archive.into_inner().expect("no thread has panicked");
        archive.settle(&self.layout, true);
        let numbers = archive.points.iter_mut().map(|point| &mut point.tag);
        archive.trees.keep(numbers);
        let totals = archive.totals().flat_map(|point| self.layout.unpack(point));
        Found {
            totals: totals.collect(),
            trees: archive.trees,
            edges: Vec::new(),
            is_complete: !self.was_stopped.into_inner(),
            is_out_of_memory: self.is_out_of_memory.into_inner(),
        }
    }
}
