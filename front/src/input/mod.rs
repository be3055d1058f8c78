//! From a problem to the network whose front is searched.
//!
//! A problem's model will not do: it is cut down for one objective, and may have lost edges,
//! scenarios and digits that a front needs.

mod scale;

use owatree_bnb::graph::DisjointSets;
use owatree_core::{Cost, EdgeId, Error, Instance, Number, Problem};
use serde::{Deserialize, Serialize};

use self::scale::Scale;
use crate::network::Network;

/// A total in the input's units is `origin` plus the network's total times `unit`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Units {
    pub(crate) origin: Number,
    pub(crate) unit: Number,
    /// If not, each edge's cost is off by less than a unit.
    pub(crate) is_exact: bool,
}

impl Units {
    /// A total of the network in the input's units.
    pub(crate) fn of(&self, total: i64) -> Number {
        if let (Some((origin, 1)), Some((unit, 1))) =
            (self.origin.to_fraction(), self.unit.to_fraction())
            && let Some(whole) = total.checked_mul(unit).and_then(|x| x.checked_add(origin))
        {
            return whole.into();
        }
        &self.origin + &(&Number::from(total) * &self.unit)
    }
}

#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) network: Network,
    /// The instance's edge behind each of the network's, in rising order.
    pub(crate) ids: Vec<EdgeId>,
    /// Scenario by scenario.
    pub(crate) units: Vec<Units>,
}

/// The edges that are left to decide.
struct Free {
    vertex_count: usize,
    ends: Vec<[u32; 2]>,
    ids: Vec<EdgeId>,
}

fn ends(instance: &Instance, id: EdgeId) -> [u32; 2] {
    let edge = instance.edge(id).expect("an edge of the instance");
    [edge.source(), edge.target()].map(|vertex| vertex.index() as u32)
}

/// The costs of these edges, scenario by scenario.
fn columns(instance: &Instance, ids: &[EdgeId]) -> Vec<Vec<Cost>> {
    let mut columns = vec![Vec::new(); instance.scenarios().len()];
    for edge in ids.iter().filter_map(|&id| instance.edge(id)) {
        for (column, cost) in columns.iter_mut().zip(edge.costs()) {
            column.push(cost);
        }
    }
    columns
}

impl Free {
    /// Contracts the required edges, and joins a forest's components at one vertex, which makes no
    /// cycle.
    fn of(problem: &Problem) -> Self {
        let instance = problem.instance();
        let all = || instance.edges().map(|edge| edge.id());
        let mut components = DisjointSets::default();
        components.reset(instance.vertex_count());
        let mut merged = components.clone();
        for id in all() {
            components.join(ends(instance, id));
        }
        for vertex in 0..instance.vertex_count() as u32 {
            merged.join([0, components.find(vertex)]);
        }
        for id in problem.required() {
            merged.join(ends(instance, id));
        }
        let mut numbers = Vec::new();
        let vertex_count = merged.number(&mut numbers);
        let forbidden: Vec<EdgeId> = problem.forbidden().collect();
        let allowed = all().filter(|id| forbidden.binary_search(id).is_err());
        let edges = allowed.map(|id| (ends(instance, id).map(|end| numbers[end as usize]), id));
        let (ends, ids) = edges.filter(|([u, v], _)| u != v).unzip();
        Self {
            vertex_count,
            ends,
            ids,
        }
    }

    fn network(&self, columns: &[&[i64]]) -> Network {
        let row = |edge| columns.iter().map(move |column| column[edge]);
        let costs = (0..self.ids.len()).flat_map(row).collect();
        Network::new(self.vertex_count, self.ends.clone(), columns.len(), costs)
    }

    /// Drops the edges that cheaper ones can replace. The order of the costs is enough to tell.
    fn drop_dominated(&mut self, columns: &[Vec<Cost>], should_stop: impl Fn() -> bool) {
        let ranks: Vec<_> = columns.iter().map(|column| ranks(column)).collect();
        let network = self.network(&ranks.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let needed = network.needed_edges(&network.whole, should_stop);
        (self.ends, self.ids) = (needed.iter().map(|&e| (self.ends[e], self.ids[e]))).unzip();
    }
}

/// Whole numbers from zero up that order as the values do.
pub(crate) fn ranks<T: Ord>(values: &[T]) -> Vec<i64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_unstable_by_key(|&at| &values[at]);
    let mut ranks = vec![0; values.len()];
    for pair in order.windows(2) {
        ranks[pair[1]] = ranks[pair[0]] + i64::from(values[pair[0]] < values[pair[1]]);
    }
    ranks
}

impl Input {
    pub(crate) fn of(problem: &Problem, should_stop: impl Fn() -> bool) -> Result<Self, Error> {
        let instance = problem.instance();
        let mut free = Free::of(problem);
        let size = free.vertex_count - 1;
        let all = columns(instance, &free.ids);
        let exact: Option<Vec<_>> = all.iter().map(|costs| Scale::exact(costs, size)).collect();
        let scales = match exact {
            Some(scales) => scales,
            None => {
                // The costs that spoil the scale often belong to edges that no front needs.
                free.drop_dominated(&all, should_stop);
                let needed = columns(instance, &free.ids);
                let scale = |(costs, name): (&Vec<Cost>, &String)| {
                    let scale = Scale::exact(costs, size).or_else(|| Scale::rounded(costs, size));
                    scale.ok_or_else(|| too_wide(name))
                };
                let named = needed.iter().zip(instance.scenarios());
                named.map(scale).collect::<Result<_, _>>()?
            }
        };
        let wholes: Vec<&[i64]> = scales.iter().map(|scale| &scale.wholes[..]).collect();
        let network = free.network(&wholes);
        let required = columns(instance, &problem.required().collect::<Vec<_>>());
        let units = |(scale, required): (Scale, Vec<Cost>)| Units {
            origin: &required.into_iter().sum::<Number>()
                + &(&scale.least * &Number::from(size as i64)),
            unit: scale.unit,
            is_exact: scale.is_exact,
        };
        Ok(Self {
            network,
            ids: free.ids,
            units: scales.into_iter().zip(required).map(units).collect(),
        })
    }
}

fn too_wide(scenario: &str) -> Error {
    Error::Unsupported(format!(
        "the costs of scenario {scenario:?} span too many digits for a front: \
         forbid the edges whose cost stands for \"impossible\", or give them a smaller one"
    ))
}
