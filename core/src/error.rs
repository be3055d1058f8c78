//! What can be wrong with a problem.

/// Why a problem cannot be built, evaluated or solved. Each variant holds a message for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text or a float that is not a finite number in range.
    #[error("{0}")]
    Number(String),
    /// A malformed or oversized instance.
    #[error("{0}")]
    Instance(String),
    /// A graph with no spanning tree.
    #[error("{0}")]
    Disconnected(String),
    /// Weights or probabilities that are malformed or do not fit the instance.
    #[error("{0}")]
    Objective(String),
    /// Required and forbidden edges that no tree satisfies.
    #[error("{0}")]
    Constraints(String),
    /// A limit or a count outside its range.
    #[error("{0}")]
    Setting(String),
    /// Edges that are not a spanning tree of the problem.
    #[error("{0}")]
    NotATree(String),
    /// An engine or a bound that is not valid for this problem, or not in this build.
    #[error("{0}")]
    Unsupported(String),
    /// An engine that failed.
    #[error("{0}")]
    Engine(String),
    /// It is proved that no tree is within the budgets.
    #[error("{0}")]
    NoTreeFits(String),
    /// A run that ended before it found a tree within the budgets. There may be one.
    #[error("{0}")]
    NoTreeFound(String),
}

impl Error {
    /// The error for budgets that exclude each other.
    pub(crate) fn no_tree_fits() -> Self {
        Self::NoTreeFits(
            "no tree fits all the budgets at once, though each alone can be met: raise one".into(),
        )
    }
}

/// The first few items, and a count of the others.
pub(crate) fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 8;
    let hidden = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if hidden == 0 {
        shown
    } else {
        format!("{shown} and {hidden} more")
    }
}
