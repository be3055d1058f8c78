//! What the budgets allow a local search: any swap that keeps them, and from a tree that is over
//! them, any swap that brings it nearer.

use typed_index_collections::TiVec;

use crate::graph::{Minor, MinorEdge, ModelEdge};
use crate::search::Node;

#[derive(Clone, Debug)]
struct Account {
    loads: TiVec<MinorEdge, i128>,
    /// What the tree leaves of the budget, which is negative if it is over.
    room: i128,
    /// Makes the budgets comparable.
    weight: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Allowance {
    accounts: Vec<Account>,
    /// How far the tree is over the budgets.
    excess: f64,
}

impl Allowance {
    /// Starts at a tree of `core`, which is the node with the edges `included` contracted.
    pub(super) fn load(
        &mut self,
        node: &Node<'_>,
        core: &Minor,
        included: &[ModelEdge],
        tree: &[MinorEdge],
    ) {
        self.accounts.clear();
        for budget in node.model().budgets() {
            let free = tree.iter().map(|&edge| core.origins[edge]);
            let edges = included.iter().copied().chain(free).map(usize::from);
            let load = |edge: &ModelEdge| budget.loads[edge.index()];
            self.accounts.push(Account {
                loads: core.origins.iter().map(load).collect(),
                room: budget.room_after(node.included().chain(edges)),
                weight: 1.0 / (budget.room + 1) as f64,
            });
        }
        self.excess = self.excess_with(|account| account.room);
    }

    fn excess_with(&self, room: impl Fn(&Account) -> i128) -> f64 {
        let over = |account: &Account| (-room(account)).max(0) as f64 * account.weight;
        self.accounts.iter().map(over).sum()
    }

    pub(super) fn is_kept(&self) -> bool {
        self.excess == 0.0
    }

    #[inline]
    pub(super) fn allows(&self, entering: MinorEdge, leaving: MinorEdge) -> bool {
        let after = self.excess_with(|account| account.room_after(entering, leaving));
        after == 0.0 || after < self.excess
    }

    pub(super) fn swap(&mut self, entering: MinorEdge, leaving: MinorEdge) {
        for account in &mut self.accounts {
            account.room = account.room_after(entering, leaving);
        }
        self.excess = self.excess_with(|account| account.room);
    }
}

impl Account {
    fn room_after(&self, entering: MinorEdge, leaving: MinorEdge) -> i128 {
        self.room - self.loads[entering] + self.loads[leaving]
    }
}
