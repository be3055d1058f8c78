//! The cheapest trees by mean cost.

use std::iter::Take;
use std::sync::Arc;

use owatree_core::{Instance, Number, Tree};
use owatree_kbest::RankedTrees;

use crate::{Error, Options};

/// The lazy iterator that [`enumerate`] returns.
#[derive(Clone, Debug)]
pub struct Enumeration {
    trees: Take<RankedTrees>,
    tolerance: Number,
}

impl Enumeration {
    /// Zero, unless the costs span so many digits that they were rounded for the ranking. Then
    /// trees whose means differ by less than this may be out of order. Their means and totals are
    /// still exact.
    pub fn tolerance(&self) -> &Number {
        &self.tolerance
    }
}

impl Iterator for Enumeration {
    type Item = Tree;

    fn next(&mut self) -> Option<Tree> {
        self.trees.next()
    }
}

/// The `count` cheapest trees by mean cost, which is each one's `objective`. They are found as they
/// are asked for.
///
/// `usize::MAX` lists every tree. Of the options, only `require`, `forbid` and `forest` apply,
/// and a budget is refused.
pub fn enumerate(
    instance: impl Into<Arc<Instance>>,
    count: usize,
    options: &Options,
) -> Result<Enumeration, Error> {
    // The count tells the problem which edges are too dear to matter, so that they do not set the
    // scale of the rest.
    let problem = options
        .constrained(instance.into())?
        .weights("mean".parse()?)
        .alternatives(count.max(1))
        .build()?;
    Ok(Enumeration {
        tolerance: problem.tolerance(),
        trees: RankedTrees::new(Arc::new(problem)).take(count),
    })
}
