//! What a bound is.

use owatree_core::{Error, Model, Value};

use super::Node;

/// A lower bound for [`BranchAndBound`](crate::BranchAndBound). Each thread works with a clone, so
/// `self` can hold buffers.
pub trait Bound: Clone + Send + Sync {
    /// What a node passes on to its children. The root gets the default. Use `()` for nothing.
    type Warm: Clone + Default + Send;

    /// A short name, for results.
    fn name(&self) -> &str;

    /// Refuses, with [`Error::Unsupported`], a model for which the bound is not valid.
    ///
    /// By default only the paper's case passes: non-increasing weights and equally likely
    /// scenarios. [`Node::owa`] then always has such weights.
    fn check(&self, model: &Model) -> Result<(), Error> {
        if model.owa().is_convex() && model.owa().weights().is_some() {
            return Ok(());
        }
        Err(Error::Unsupported(format!(
            "the {} bound needs non-increasing weights and equal probabilities: \
             use the lagrangian bound",
            self.name()
        )))
    }

    /// Whether the bound allows for budgets, under which an offered tree may be turned down however
    /// good it is. Otherwise a problem with one is refused.
    #[doc(hidden)]
    fn knows_of_budgets(&self) -> bool {
        false
    }

    /// A value under [`Node::owa`] that no tree of the node is below. The node is dropped if it
    /// reaches the cutoff.
    ///
    /// The bound may also offer trees, fix edges and choose the branching edge. A node in which
    /// edges were fixed and none was chosen is evaluated again.
    fn evaluate(&mut self, node: &mut Node<'_>, warm: &mut Self::Warm) -> Value;
}
