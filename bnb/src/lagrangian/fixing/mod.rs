//! Rules that fix edges, or close a node, without branching.
//!
//! A rule is one file. It may read the [`Node`], the subproblem's minimum tree with its keys, and
//! the gap. It acts through [`Node::fix`] and [`Node::raise_bound`], or narrows the gap in
//! [`Fixing::gap`]. It may drop a tree only if that tree is not below the cutoff, or if a tree as
//! good is certain to be kept. Its file says why that holds, and [`Fixing::run`] calls it.

mod divisor;
mod dominance;
mod paper_rounding;
mod reduced_cost;
mod residues;

use divisor::Lattice;
use dominance::Dominance;
use owatree_core::Value;
use residues::Residues;

use super::relaxation::{Context, Relaxation};
use crate::graph::ReducedCosts;
use crate::search::{FixingBounds, Node};

/// Beyond this gap, in units of cost, whole totals add too little to be worth their time.
const WIDEST_RESIDUE_GAP: f64 = 16.0;

#[derive(Clone, Debug, Default)]
pub(super) struct Fixing {
    reduced: ReducedCosts,
    residues: Residues,
    dominance: Dominance,
    /// The last search over the residues under this multiplier: for which values, and its result.
    shortfall: Option<(Lattice, Value, f64)>,
}

impl Fixing {
    /// Applies every rule, and contracts the fixed edges. It returns how much heavier than the
    /// minimum tree a useful one can be, or none if the node is closed. It gives up as soon as the
    /// run has to stop.
    pub(super) fn run<R: Relaxation>(
        &mut self,
        node: &mut Node<'_>,
        relaxation: &mut R,
        context: Context<'_>,
        start: &mut R::Start,
    ) -> Option<f64> {
        if node.should_stop() {
            return Some(f64::INFINITY);
        }
        let margin = relaxation.dual().margin();
        self.fix_by_reduced_cost(node, relaxation, context, start)?;
        if node.should_stop() {
            return Some(f64::INFINITY);
        }
        if relaxation.dual().gap(node.cutoff()) < 0.0 {
            return None;
        }
        if self.dominance.fix(node, relaxation.minimum_tree()) {
            node.contract()
                .then(|| relaxation.reload(node, context, start))?;
        }
        node.raise_bound(relaxation.dual().value());
        if node.should_stop() {
            return Some(f64::INFINITY);
        }
        if R::multiplier(start).is_some() {
            paper_rounding::raise_bound(node, margin);
        }
        if node.is_pruned() {
            None
        } else {
            self.gap(node, relaxation, start)
        }
    }

    /// After [`run`](Self::run) and a move to another multiplier, applies the rules that depend on
    /// it: the residues and the reduced costs.
    pub(super) fn after_move<R: Relaxation>(
        &mut self,
        node: &mut Node<'_>,
        relaxation: &mut R,
        context: Context<'_>,
        start: &mut R::Start,
    ) -> Option<f64> {
        self.fix_by_reduced_cost(node, relaxation, context, start)?;
        self.gap(node, relaxation, start)
    }

    /// The first step under a new multiplier. It returns none if the node is closed.
    fn fix_by_reduced_cost<R: Relaxation>(
        &mut self,
        node: &mut Node<'_>,
        relaxation: &mut R,
        context: Context<'_>,
        start: &mut R::Start,
    ) -> Option<()> {
        self.shortfall = None;
        let gap = self.gap(node, relaxation, start)?;
        if reduced_cost::fix(node, relaxation.minimum_tree(), gap, &mut self.reduced) {
            node.contract()
                .then(|| relaxation.reload(node, context, start))?;
        }
        Some(())
    }

    /// How much heavier than the minimum tree one below the cutoff can be, if there can be any.
    fn gap<R: Relaxation>(
        &mut self,
        node: &Node<'_>,
        relaxation: &R,
        start: &R::Start,
    ) -> Option<f64> {
        let lattice = Lattice::of(node);
        let step = lattice.step as f64;
        let mut gap = relaxation.dual().gap(lattice.tightened(node.cutoff()));
        if (0.0..WIDEST_RESIDUE_GAP * step).contains(&gap)
            && let Some(weights) = node.owa().weights().filter(|_| node.owa().is_convex())
            && let Some(lambda) = R::multiplier(start)
        {
            // While the multiplier stays the same, the gap only shrinks.
            let most = lattice.steps_below(node.cutoff());
            let shortfall = match self.shortfall {
                Some((known, below, shortfall)) if (known, below) == (lattice, most) => shortfall,
                _ => self.residues.shortfall(weights, lambda, most, gap / step),
            };
            self.shortfall = Some((lattice, most, shortfall));
            gap -= step * shortfall.min(WIDEST_RESIDUE_GAP + 1.0);
        }
        (gap >= 0.0).then_some(gap)
    }

    /// The reduced costs as bounds, from which each pass fixes edges for its own cap.
    pub(super) fn bounds_for_any_cap<R: Relaxation>(
        &mut self,
        node: &Node<'_>,
        relaxation: &R,
    ) -> FixingBounds {
        let minimum = relaxation.minimum_tree();
        let mut bounds =
            reduced_cost::bounds_for_any_cap(minimum, relaxation.dual(), &mut self.reduced);
        relaxation.steps_between_caps(node, &mut bounds);
        bounds
    }
}
