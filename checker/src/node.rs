//! A set of trees: those that hold some edges, lack others, and keep some limits.

use std::collections::HashMap;
use std::rc::Rc;

use dashu_int::IBig;

use crate::Result;
use crate::costs::Row;

/// A free edge, with its ends in the graph in which the included edges are contracted.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) id: usize,
    pub(crate) ends: [usize; 2],
}

/// What a tree's free edges use adds up to at most `room`. An edge that is not listed uses nothing.
#[derive(Clone)]
pub(crate) struct Limit {
    pub(crate) uses: Rc<HashMap<usize, IBig>>,
    pub(crate) room: IBig,
}

impl Limit {
    pub(crate) fn new(uses: HashMap<usize, IBig>, room: IBig) -> Self {
        let uses = Rc::new(uses);
        Self { uses, room }
    }
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) vertex_count: usize,
    /// How many free edges each tree holds.
    pub(crate) missing: usize,
    /// By rising id. None is a loop.
    pub(crate) edges: Vec<Edge>,
    /// The totals of the included edges, less the scenarios' optima under regret.
    pub(crate) totals: Vec<IBig>,
    pub(crate) limits: Vec<Limit>,
}

/// Disjoint sets, as each element's parent.
pub(crate) struct Sets(pub(crate) Vec<usize>);

impl Sets {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub(crate) fn find(&mut self, mut element: usize) -> usize {
        while self.0[element] != element {
            self.0[element] = self.0[self.0[element]];
            element = self.0[element];
        }
        element
    }

    /// Tells whether the two were apart.
    fn join(&mut self, ends: [usize; 2]) -> bool {
        let [u, v] = ends.map(|end| self.find(end));
        self.0[u] = v;
        u != v
    }
}

impl Node {
    pub(crate) fn root(n: usize, edges: Vec<Edge>, q: usize, limits: Vec<Limit>) -> Self {
        let mut sets = Sets::new(n);
        Self {
            vertex_count: n,
            missing: edges.iter().filter(|edge| sets.join(edge.ends)).count(),
            edges,
            totals: vec![IBig::ZERO; q],
            limits,
        }
    }

    /// The place in `edges` of the edge with this id.
    pub(crate) fn place(&self, id: usize) -> Result<usize> {
        let place = self.edges.binary_search_by_key(&id, |edge| edge.id);
        place.map_err(|_| format!("edge {id} is not free"))
    }

    /// Kruskal's algorithm: the places of all edges by rising key, and those of a minimum forest.
    pub(crate) fn kruskal(&self, keys: &[IBig]) -> (Vec<usize>, Vec<usize>) {
        let mut order = Vec::from_iter(0..self.edges.len());
        order.sort_unstable_by_key(|&place| &keys[place]);
        let mut sets = Sets::new(self.vertex_count);
        let mut tree = order.clone();
        tree.retain(|&place| sets.join(self.edges[place].ends));
        (order, tree)
    }

    /// Keeps the trees that hold all of `included` and none of `excluded`.
    pub(crate) fn fix(
        &mut self,
        rows: &[Row],
        included: &[usize],
        excluded: &[usize],
    ) -> Result<()> {
        let mut is_free = vec![true; self.edges.len()];
        for &id in included.iter().chain(excluded) {
            let was_free = std::mem::take(&mut is_free[self.place(id)?]);
            require!(was_free, "edge {id} is both in and out");
        }
        let mut sets = Sets::new(self.vertex_count);
        for &id in included {
            let ends = self.edges[self.place(id)?].ends;
            require!(sets.join(ends), "edge {id} closes a cycle");
            self.missing -= 1;
            for (scenario, total) in self.totals.iter_mut().enumerate() {
                *total += rows[id].get(scenario);
            }
            for limit in &mut self.limits {
                limit.room -= limit.uses.get(&id).unwrap_or(&IBig::ZERO);
            }
        }
        let mut numbers = vec![None; self.vertex_count];
        let mut count = 0;
        let mut is_free = is_free.into_iter();
        self.edges.retain_mut(|edge| {
            edge.ends = edge.ends.map(|end| {
                *numbers[sets.find(end)].get_or_insert_with(|| {
                    count += 1;
                    count - 1
                })
            });
            is_free.next() == Some(true) && edge.ends[0] != edge.ends[1]
        });
        self.edges.shrink_to_fit();
        self.vertex_count = count;
        Ok(())
    }
}
