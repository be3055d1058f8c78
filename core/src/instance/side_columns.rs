//! Columns of numbers for each edge that are no scenarios, such as those that a budget limits.

use std::sync::{Arc, OnceLock};

use super::{EdgeId, Instance};
use crate::Cost;

/// The side column that every map has.
const LENGTH: &str = "length";

#[derive(Clone, Debug, Default)]
pub(super) struct SideColumns {
    named: Vec<(String, Arc<[Cost]>)>,
    /// A map's lengths as costs, made when they are first asked for.
    lengths: OnceLock<Arc<[Cost]>>,
}

impl Instance {
    /// One number for each edge index. A map has its links' plain lengths in metres as `length`,
    /// unless a scenario or another side column has that name.
    #[doc(hidden)]
    pub fn side_column(&self, name: &str) -> Option<&[Cost]> {
        if let Some((_, costs)) = self.side_columns.named.iter().find(|own| own.0 == name) {
            return Some(costs);
        }
        let is_length = name == LENGTH && !self.scenarios.iter().any(|own| own == name);
        let map = self.geography().filter(|_| is_length)?;
        let length = |edge: EdgeId| Cost::try_from(*map.lengths.get(edge.index())?).ok();
        let lengths = || {
            self.ids()
                .map(|id| length(id).unwrap_or_default())
                .collect()
        };
        Some(self.side_columns.lengths.get_or_init(lengths))
    }

    /// The side columns that were added or set aside.
    #[doc(hidden)]
    pub fn side_columns(&self) -> impl Iterator<Item = (&str, &[Cost])> {
        let named = self.side_columns.named.iter();
        named.map(|(name, costs)| (name.as_str(), &**costs))
    }

    /// Adds a side column, which has one number for each edge index.
    #[doc(hidden)]
    #[must_use]
    pub fn with_side_column(mut self, name: String, mut costs: Vec<Cost>) -> Self {
        // Ignored edges at the end may have been left out.
        costs.resize(self.ends.len(), Cost::default());
        self.side_columns.named.push((name, costs.into()));
        self
    }

    /// Makes side columns of the last `count` scenarios, which must leave one.
    #[doc(hidden)]
    #[must_use]
    pub fn set_aside(mut self, count: usize) -> Self {
        let all = self.scenarios.len();
        assert!(count < all, "an instance needs a scenario");
        if count == 0 {
            return self;
        }
        let kept = all - count;
        for scenario in kept..all {
            let costs = self.ids().map(|id| self.cost(id, scenario)).collect();
            let column = (self.scenarios[scenario].clone(), costs);
            self.side_columns.named.push(column);
        }
        let mut costs = super::buffer::CostBuffer::new();
        let mut row = Vec::with_capacity(kept);
        for id in self.ids() {
            row.clear();
            row.extend((0..kept).map(|scenario| self.cost(id, scenario)));
            costs.push(&row);
        }
        self.costs = costs.finish();
        self.scenarios.truncate(kept);
        if let Some(map) = self.geography.as_mut().filter(|map| !map.zones.is_empty()) {
            for zone in &mut Arc::make_mut(map).zones {
                zone.factors.retain(|&(scenario, _)| scenario < kept);
            }
        }
        self
    }
}

#[test]
fn columns_that_are_set_aside_keep_their_edges() {
    let mut builder = Instance::builder(["dry", "wet", "metres"]).unwrap();
    let [a, b] = ["A", "B"].map(|name| builder.vertex(name));
    builder.skip_edge().unwrap();
    let costs = ["1.5", "2", "70"].map(|text| text.parse().unwrap());
    let id = builder.edge(a, b, &costs).unwrap();
    let instance = builder.build().unwrap().set_aside(1);
    assert_eq!(instance.scenarios(), ["dry", "wet"]);
    assert!(instance.edge(id).unwrap().costs().eq([costs[0], costs[1]]));
    assert_eq!(
        instance.side_column("metres").unwrap()[id.index()],
        costs[2]
    );
    assert!(instance.side_column("length").is_none());
}
