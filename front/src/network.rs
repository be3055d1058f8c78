//! The graph whose front is searched, and its minors.

use std::collections::HashSet;

use owatree_bnb::graph::{DisjointSets, EdgeState, Minor, MinorEdge, ModelEdge};

/// The rule of dominance looks at no more pairs of edges than this. The edges that it has not come
/// to by then stay.
const MOST_PAIRS: usize = 400_000_000;

/// A connected multigraph without loops, with non-negative integer costs whose totals stay below
/// 2^62. A [`ModelEdge`] numbers its edges.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(crate) whole: Minor,
    /// Edge by edge.
    costs: Vec<i64>,
}

impl Network {
    pub(crate) fn new(vertex_count: usize, ends: Vec<[u32; 2]>, q: usize, costs: Vec<i64>) -> Self {
        debug_assert_eq!(costs.len(), ends.len() * q);
        let whole = Minor {
            vertex_count,
            origins: (0..ends.len()).map(ModelEdge::from).collect(),
            ends: ends.into(),
            base: vec![0; q],
            ..Minor::default()
        };
        Self { whole, costs }
    }

    #[inline]
    pub(crate) fn scenario_count(&self) -> usize {
        self.whole.base.len()
    }

    #[inline]
    pub(crate) fn costs(&self, edge: ModelEdge) -> &[i64] {
        let q = self.scenario_count();
        &self.costs[edge.index() * q..][..q]
    }

    /// Whether a row of costs is shared by two edges or more, on average.
    pub(crate) fn has_many_ties(&self) -> bool {
        let rows: HashSet<_> = self.costs.chunks_exact(self.scenario_count()).collect();
        2 * rows.len() <= self.whole.edge_count()
    }

    /// The totals of a tree of a minor, with the minor's base.
    pub(crate) fn totals(&self, minor: &Minor, tree: &[MinorEdge]) -> Vec<i64> {
        let mut totals = minor.base.clone();
        for &edge in tree {
            for (total, cost) in totals.iter_mut().zip(self.costs(minor.origins[edge])) {
                *total += cost;
            }
        }
        totals
    }

    /// For each scenario, a total that no forest exceeds.
    pub(crate) fn largest_totals(&self) -> Vec<i64> {
        let q = self.scenario_count();
        let size = self.whole.vertex_count - 1;
        let mut column = Vec::new();
        let largest = |scenario| {
            column.clear();
            column.extend(self.costs.iter().skip(scenario).step_by(q));
            if size < column.len() {
                column.select_nth_unstable_by(size, |a: &i64, b| b.cmp(a));
            }
            column[..size].iter().sum::<i64>()
        };
        (0..q).map(largest).collect()
    }

    /// The network of these edges alone, which connect it.
    pub(crate) fn with_only(&self, edges: &[usize]) -> Self {
        let ends = edges.iter().map(|&edge| self.whole.ends.raw[edge]);
        let costs = edges.iter().flat_map(|&edge| self.costs(edge.into()));
        Self::new(
            self.whole.vertex_count,
            ends.collect(),
            self.scenario_count(),
            costs.copied().collect(),
        )
    }

    /// The minor that is left when each edge is in the given state. The included edges must hold no
    /// cycle, and are added to `included`.
    pub(crate) fn restrict(
        &self,
        minor: &Minor,
        state: impl Fn(MinorEdge) -> EdgeState,
        included: &mut Vec<ModelEdge>,
    ) -> Minor {
        let mut sets = DisjointSets::default();
        sets.reset(minor.vertex_count);
        let mut result = Minor {
            base: minor.base.clone(),
            ..Minor::default()
        };
        for edge in (minor.edges()).filter(|&edge| state(edge) == EdgeState::Included) {
            let were_apart = sets.join(minor.ends[edge]);
            debug_assert!(were_apart, "the included edges hold a cycle");
            included.push(minor.origins[edge]);
            for (total, cost) in result.base.iter_mut().zip(self.costs(minor.origins[edge])) {
                *total += cost;
            }
        }
        let mut numbers = Vec::with_capacity(minor.vertex_count);
        result.vertex_count = sets.number(&mut numbers);
        result.ends.reserve(minor.edge_count());
        result.origins.reserve(minor.edge_count());
        for edge in minor.edges().filter(|&edge| state(edge) == EdgeState::Free) {
            let [u, v] = minor.ends[edge].map(|vertex| numbers[vertex as usize]);
            if u != v {
                result.ends.push([u, v]);
                result.origins.push(minor.origins[edge]);
            }
        }
        result
    }

    /// The edges of a minor that a front needs, in rising order.
    ///
    /// Order the edges by the sum of their costs. An edge is not needed if its ends are joined by
    /// earlier edges that cost no more in any scenario. A tree that holds it can swap it for one of
    /// those and gets no worse, and a series of such swaps ends, since each brings in an earlier
    /// edge.
    pub(crate) fn needed_edges(&self, minor: &Minor, should_stop: impl Fn() -> bool) -> Vec<usize> {
        let costs = |edge: usize| self.costs(minor.origins.raw[edge]);
        let sum = |edge| costs(edge).iter().map(|&cost| i128::from(cost)).sum();
        let mut order: Vec<(i128, usize)> = (0..minor.edge_count()).map(|e| (sum(e), e)).collect();
        order.sort_unstable();
        let q = self.scenario_count();
        let mut needed: Vec<usize> = Vec::new();
        let mut rows: Vec<i64> = Vec::new();
        let mut sets = DisjointSets::default();
        // The greatest costs of the first edges that connect the graph. They settle most edges of a
        // dense graph at once.
        let mut ceiling = vec![0; q];
        let mut spanning = DisjointSets::default();
        spanning.reset(minor.vertex_count);
        let mut pairs = 0;
        for (at, &(_, edge)) in order.iter().enumerate() {
            if at % 256 == 255 && pairs < MOST_PAIRS && should_stop() {
                pairs = MOST_PAIRS;
            }
            let own = costs(edge);
            let is_cheaper =
                |row: &[i64]| row.iter().zip(own).fold(true, |all, (a, b)| all & (a <= b));
            let [u, v] = minor.ends.raw[edge];
            if spanning.join([u, v]) {
                for (ceiling, &cost) in ceiling.iter_mut().zip(own) {
                    *ceiling = cost.max(*ceiling);
                }
            } else if is_cheaper(&ceiling) {
                continue;
            } else if pairs < MOST_PAIRS {
                sets.reset(minor.vertex_count);
                let mut is_joined = false;
                for (row, &other) in rows.chunks_exact(q).zip(&needed) {
                    pairs += q.div_ceil(4);
                    is_joined = is_cheaper(row)
                        && sets.join(minor.ends.raw[other])
                        && sets.find(u) == sets.find(v);
                    if is_joined {
                        break;
                    }
                }
                if is_joined {
                    continue;
                }
            }
            needed.push(edge);
            rows.extend(own);
        }
        needed.sort_unstable();
        needed
    }
}
