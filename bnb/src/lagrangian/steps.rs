//! What the Lagrangian bound does at a node, in order.

use owatree_core::Value;
use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::branching::{CountBranching, CountLimit, EdgeBranch, EdgeBranching};
use super::fixing::Fixing;
use super::relaxation::{Context, Relaxation};
use super::subproblem::{Dual, TailRange};
use crate::graph::MinorEdge;
use crate::listing::Lister;
use crate::search::Node;

/// Where a node stands in the search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Role {
    /// Whether it is the first node with its convex piece.
    pub(super) is_root: bool,
    pub(super) parent: Outcome,
    /// How many children the next step of its arrangement has, or zero if its piece is final.
    pub(super) arrangement_choices: usize,
}

/// What the node's children have to know of its plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Outcome {
    #[default]
    Plain,
    /// The first child keeps this limit, and the second the opposite.
    Counted(CountLimit),
    /// Each child has the trees whose tail starts in one of these ranges.
    Ranged([TailRange; 2]),
    /// One child has an edge, and the other lacks it.
    Branched(EdgeBranch),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Steps {
    fixing: Fixing,
    lister: Lister,
    counts: CountBranching,
    edges: EdgeBranching,
    /// How much of each edge the best mix of trees holds.
    shares: TiVec<MinorEdge, f64>,
}

impl Steps {
    /// Raises the node's bound, and leaves it a plan unless it is closed or the run has to stop.
    pub(super) fn run<R: Relaxation>(
        &mut self,
        node: &mut Node<'_>,
        relaxation: &mut R,
        context: Context<'_>,
        start: &mut R::Start,
        role: Role,
    ) -> Outcome {
        let may_keep =
            role.is_root && role.arrangement_choices == 0 && context.thresholds.rising_caps;
        // The root of one rank of leximax is the start of the next, so it keeps the trees that tie.
        if may_keep && node.model().is_leximax() {
            node.keep_ties();
        }

        relaxation.optimise(node, context, start, role.is_root);
        node.raise_bound(relaxation.dual().value());
        if let Outcome::Branched(branch) = role.parent {
            self.edges.learn(node, branch, relaxation.dual());
        }
        if role.is_root && node.owa().is_convex() {
            // This is the whole problem, and local search can take a while.
            node.report_bound();
        }
        if node.is_pruned() || node.should_stop() {
            return Outcome::Plain;
        }

        // A later rank of leximax starts from the best tree of the rank before.
        if context.thresholds.local_search && node.settled_sums().is_empty() {
            if role.is_root {
                relaxation.find_good_trees(node, context, start);
            } else {
                relaxation.find_better_trees(node, context);
            }
        }

        node.add_work(100 * node.edge_count());
        let Some(gap) = self.fixing.run(node, relaxation, context, start) else {
            node.raise_bound(Value::MAX);
            return Outcome::Plain;
        };

        if node.should_stop() {
            // The node is left open, and needs no plan.
        } else if role.arrangement_choices > 0 {
            node.split(role.arrangement_choices);
        } else if may_keep && node.reserve_root() {
            node.keep_as_root(self.fixing.bounds_for_any_cap(node, relaxation));
            relaxation.pass_on(node, start);
        } else {
            return self.list_or_branch(node, relaxation, context, start, gap);
        }
        Outcome::Plain
    }

    fn list_or_branch<R: Relaxation>(
        &mut self,
        node: &mut Node<'_>,
        relaxation: &mut R,
        context: Context<'_>,
        start: &mut R::Start,
        gap: f64,
    ) -> Outcome {
        let best = relaxation.dual();
        let may_list =
            context.thresholds.listed_trees > 0 && node.vertex_count() <= Lister::MOST_VERTICES;
        let gap = if may_list && relaxation.centre(node, context, start, gap) {
            self.fixing.after_move(node, relaxation, context, start)
        } else {
            Some(gap)
        };
        match gap {
            Some(_) if node.should_stop() => {}
            Some(gap) if !relaxation.list(node, context, start, gap, &mut self.lister) => {
                return self.branch(node, relaxation, context, start, best);
            }
            _ => node.raise_bound(Value::MAX),
        }
        Outcome::Plain
    }

    /// `best` is the highest bound that the node had.
    fn branch<R: Relaxation>(
        &mut self,
        node: &mut Node<'_>,
        relaxation: &mut R,
        context: Context<'_>,
        start: &mut R::Start,
        best: Dual,
    ) -> Outcome {
        relaxation.mix_trees(node, context, start, &mut self.shares);
        let level_edges = context.thresholds.level_edges;
        let limit = self
            .counts
            .choose(node, &self.shares, context.limits, level_edges);
        let outcome = if let Some(limit) = limit {
            node.split(2);
            Outcome::Counted(limit)
        } else if let Some(ranges) = relaxation.split_tail(node, context, &self.shares) {
            node.split(2);
            Outcome::Ranged(ranges)
        } else {
            let model = node.model();
            let spread = |edge, other| relaxation.spread(model, start, edge, other);
            let minimum = relaxation.minimum_tree();
            Outcome::Branched(self.edges.branch(node, minimum, best, &self.shares, spread))
        };
        relaxation.pass_on(node, start);
        outcome
    }
}
