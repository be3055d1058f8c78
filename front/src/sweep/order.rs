//! The order in which a sweep decides the edges.
//!
//! The *frontier* is the set of vertices that have both decided and undecided edges. The order
//! keeps it small, above all near the end, where the sweep holds the most forests.

use owatree_bnb::graph::{Minor, MinorEdge};

use crate::points::ShouldStop;

/// The most vertices that a frontier can hold.
pub(crate) const SEATS: usize = 16;
/// The next vertex is chosen among this many. Around a hub, every vertex is a candidate.
const MOST_RATED: usize = 128;
/// It looks for a stop after this many vertices.
const VERTICES_A_CHECK: usize = 256;

/// One edge to decide. While a vertex is in the frontier, it has a *seat* there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) edge: MinorEdge,
    pub(super) seats: [usize; 2],
    /// For each end, whether this is its first edge.
    pub(super) enters: [bool; 2],
    /// For each end, whether this is its last edge.
    pub(super) leaves: [bool; 2],
    /// One bit for each seat that is taken after it.
    pub(super) frontier: u16,
}

#[derive(Clone, Debug)]
pub(crate) struct Order {
    /// From each step on, the steps' edges form a connected graph.
    pub(super) steps: Vec<Step>,
}

impl Order {
    /// An order of a connected minor's edges whose frontiers hold at most `widest` vertices, if it
    /// finds one in this many tries and before a stop.
    pub(crate) fn find(
        minor: &Minor,
        widest: usize,
        tries: usize,
        should_stop: ShouldStop<'_>,
    ) -> Option<Self> {
        let n = minor.vertex_count;
        let mut incident = vec![Vec::new(); n];
        for (edge, &[u, v]) in minor.ends.iter_enumerated() {
            incident[u as usize].push((v as usize, edge));
            incident[v as usize].push((u as usize, edge));
        }
        let mut starts: Vec<usize> = (0..n).collect();
        starts.sort_by_key(|&vertex| incident[vertex].len());
        let widest = widest.min(SEATS);
        let orders = (starts.iter().step_by(n.div_ceil(tries)))
            .filter_map(|&start| grow(&incident, start, widest, should_stop));
        let (_, mut edges) = orders.min_by(|a, b| a.0.total_cmp(&b.0))?;
        edges.reverse();
        let mut undecided: Vec<usize> = incident.iter().map(Vec::len).collect();
        let mut seat_of = vec![None; n];
        let mut taken = 0_u32;
        let step = |edge: MinorEdge| {
            let ends = minor.ends[edge].map(|vertex| vertex as usize);
            let enters = ends.map(|vertex| seat_of[vertex].is_none());
            let seats = ends.map(|vertex| {
                let seat = *seat_of[vertex].get_or_insert(taken.trailing_ones() as usize);
                taken |= 1 << seat;
                seat
            });
            debug_assert!(taken.count_ones() as usize <= widest);
            let leaves = [0, 1].map(|end| {
                undecided[ends[end]] -= 1;
                let leaves = undecided[ends[end]] == 0;
                taken &= !(u32::from(leaves) << seats[end]);
                leaves
            });
            Step {
                edge,
                seats,
                enters,
                leaves,
                frontier: taken as u16,
            }
        };
        let steps = edges.into_iter().map(step).collect();
        Some(Self { steps })
    }
}

/// The edges from the last to the first, and a guess at the work. It adds one vertex at a time with
/// its edges to those before it, and each time the one that leaves the smallest frontier.
fn grow(
    incident: &[Vec<(usize, MinorEdge)>],
    start: usize,
    widest: usize,
    should_stop: ShouldStop<'_>,
) -> Option<(f64, Vec<MinorEdge>)> {
    let mut open: Vec<usize> = incident.iter().map(Vec::len).collect();
    let edge_count = open.iter().sum::<usize>() / 2;
    let mut is_added = vec![false; incident.len()];
    let mut is_seen = vec![false; incident.len()];
    is_seen[start] = true;
    let mut candidates = vec![start];
    let mut edges = Vec::with_capacity(edge_count);
    let mut width = 0;
    let mut work = 0.0;
    let mut inward = Vec::new();
    for count in 1..=incident.len() {
        if count % VERTICES_A_CHECK == 0 && should_stop() {
            return None;
        }
        let mut rate = |vertex: usize| {
            let mut growth = 0;
            let mut links = 0;
            let mut nearness = 0;
            let added = || {
                incident[vertex]
                    .iter()
                    .filter(|(other, _)| is_added[*other])
            };
            for &(other, _) in added() {
                open[other] -= 1;
                growth -= i32::from(open[other] == 0);
                links += 1;
                nearness += 60 / (1 + open[other] as i32);
            }
            for &(other, _) in added() {
                open[other] += 1;
            }
            let outward = (incident[vertex].len() - links) as i32;
            (growth + i32::from(outward > 0), 10 * outward - nearness)
        };
        let rated = candidates.len().saturating_sub(MOST_RATED)..candidates.len();
        let best = rated.min_by_key(|&at| rate(candidates[at]))?;
        let vertex = candidates.swap_remove(best);
        inward.clear();
        for &(other, edge) in &incident[vertex] {
            if is_added[other] {
                inward.push((open[other], other, edge));
            } else if !std::mem::replace(&mut is_seen[other], true) {
                candidates.push(other);
            }
        }
        is_added[vertex] = true;
        width += 1;
        if width > widest {
            return None;
        }
        inward.sort_unstable();
        for &(_, other, edge) in &inward {
            edges.push(edge);
            let still_to_come = 1.0 - edges.len() as f64 / edge_count as f64;
            work += (width as f64 + 6.0 * still_to_come).exp2();
            for end in [vertex, other] {
                open[end] -= 1;
                width -= usize::from(open[end] == 0);
            }
        }
    }
    Some((work, edges))
}
