//! A limit on a tree's total in one column.

use std::sync::Arc;

use crate::{Cost, EdgeId, Error, Instance, Number};

/// Allows only the trees whose total in one column of costs is at most a limit. The column need not
/// be a scenario.
///
/// ```
/// use owatree_core::{Budget, Instance, Problem};
///
/// let mut builder = Instance::builder(["cost"])?;
/// let [a, b] = ["A", "B"].map(|name| builder.vertex(name));
/// let round = builder.edge(a, b, &[5.into()])?;
/// let direct = builder.edge(a, b, &[8.into()])?;
/// let length = Budget::new("length", [30.into(), 12.into()], 20.into());
/// let problem = Problem::builder(builder.build()?).budget(length).build()?;
/// assert!(problem.evaluate(&[direct]).is_ok());
/// assert!(problem.evaluate(&[round]).is_err());
/// # Ok::<(), owatree_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    name: String,
    costs: Arc<[Cost]>,
    limit: Cost,
}

impl Budget {
    /// The most budgets that a problem may have.
    pub const MAX_COUNT: usize = 16;

    /// A budget on a column with one cost for each edge index, those of ignored edges included.
    pub fn new(
        name: impl Into<String>,
        costs: impl IntoIterator<Item = Cost>,
        limit: Cost,
    ) -> Self {
        Self {
            name: name.into(),
            costs: costs.into_iter().collect(),
            limit,
        }
    }

    /// A budget on the scenario with this index, if the instance has one.
    pub fn on_scenario(instance: &Instance, scenario: usize, limit: Cost) -> Option<Self> {
        let name = instance.scenarios().get(scenario)?;
        let costs = instance.ids().map(|edge| instance.cost(edge, scenario));
        Some(Self::new(name, costs, limit))
    }

    /// The name of the column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cost of each edge, by its index.
    pub fn costs(&self) -> &[Cost] {
        &self.costs
    }

    /// The largest total that is allowed.
    pub fn limit(&self) -> Cost {
        self.limit
    }

    /// The total of some edges of the instance.
    pub fn total(&self, edges: &[EdgeId]) -> Number {
        edges.iter().map(|edge| self.costs[edge.index()]).sum()
    }

    /// Refuses budgets that are too many, or whose columns are not the instance's.
    pub(super) fn check_all(budgets: &[Self], instance: &Instance) -> Result<(), Error> {
        if budgets.len() > Self::MAX_COUNT {
            return Err(Error::Setting(format!(
                "a problem takes at most {} budgets, not {}",
                Self::MAX_COUNT,
                budgets.len()
            )));
        }
        let edges = instance.ids().len();
        match budgets.iter().find(|budget| budget.costs.len() != edges) {
            None => Ok(()),
            Some(budget) => Err(Error::Constraints(format!(
                "the budget on {:?} has {} costs, for {edges} edges",
                budget.name,
                budget.costs.len()
            ))),
        }
    }

    /// Refuses a tree that is over the budget.
    pub(super) fn check_tree(&self, edges: &[EdgeId]) -> Result<(), Error> {
        let total = self.total(edges);
        if total <= self.limit.into() {
            return Ok(());
        }
        Err(Error::NotATree(format!(
            "the tree is over the budget on {:?}: its total is {total}, and the limit is {}",
            self.name, self.limit
        )))
    }
}
