//! What the steps at a node ask of a relaxation.

use owatree_core::Model;
use typed_index_collections::{TiSlice, TiVec};

use crate::graph::{MinimumTree, MinorEdge};
use crate::lagrangian::branching::CountLimit;
use crate::lagrangian::objective::Piece;
use crate::lagrangian::subproblem::{Dual, TailRange};
use crate::lagrangian::thresholds::Thresholds;
use crate::listing::Lister;
use crate::search::{FixingBounds, Node};

/// What stays the same through the steps at a node.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) piece: &'a Piece,
    /// Only trees that keep them belong to the node.
    pub(crate) limits: &'a [CountLimit],
    /// The same goes for the range of the tail's threshold.
    pub(crate) tail: Option<TailRange>,
    pub(crate) thresholds: &'a Thresholds,
}

/// A relaxation of a node to a minimum spanning tree.
///
/// Between the calls below it is solved at its multiplier, unless the node is pruned or the
/// run has to stop. Even then, [`dual`](Self::dual) gives a valid bound.
pub(crate) trait Relaxation {
    /// What it starts from, and passes on to the node's children.
    type Start;

    /// Loads the node and finds its multiplier.
    fn optimise(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &mut Self::Start,
        is_root: bool,
    );

    /// Loads the node again after a contraction, with the same multiplier or a better one.
    fn reload(&mut self, node: &mut Node<'_>, context: Context<'_>, start: &mut Self::Start);

    /// What the multiplier proves.
    fn dual(&self) -> Dual;

    /// The node's graph under the multiplier.
    fn minimum_tree(&self) -> MinimumTree<'_>;

    /// Changes the steps between the caps under which a root is searched, if others suit it better.
    fn steps_between_caps(&self, _: &Node<'_>, _: &mut FixingBounds) {}

    /// The multiplier of each scenario, if it keeps them.
    fn multiplier(start: &Self::Start) -> Option<&[f64]>;

    /// Looks for good trees near the minimum one.
    fn find_good_trees(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &mut Self::Start,
    );

    /// The same below a root, if the work so far has earned it.
    fn find_better_trees(&mut self, _: &mut Node<'_>, _: Context<'_>) {}

    /// Moves to a multiplier with fewer trees in its gap than this one has in `gap`, and tells
    /// whether it did.
    fn centre(&mut self, _: &mut Node<'_>, _: Context<'_>, _: &mut Self::Start, _gap: f64) -> bool {
        false
    }

    /// Offers every useful tree within `gap` of the minimum one, unless there are too many, and
    /// tells whether it did.
    fn list(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &Self::Start,
        gap: f64,
        lister: &mut Lister,
    ) -> bool;

    /// Writes how much of each edge the best mix of trees holds.
    fn mix_trees(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &Self::Start,
        shares: &mut TiVec<MinorEdge, f64>,
    );

    /// Two ranges for the tail's threshold, if they would gain more on the mix of trees with these
    /// `shares` than an edge is likely to.
    fn split_tail(
        &mut self,
        _: &Node<'_>,
        _: Context<'_>,
        _shares: &TiSlice<MinorEdge, f64>,
    ) -> Option<[TailRange; 2]> {
        None
    }

    /// How unevenly the scenarios that count are hit by taking an edge, in place of another if one
    /// is given.
    fn spread(
        &self,
        model: &Model,
        start: &Self::Start,
        edge: MinorEdge,
        other: Option<MinorEdge>,
    ) -> f64;

    /// Leaves `start` for the node's children.
    fn pass_on(&mut self, node: &Node<'_>, start: &mut Self::Start);
}
