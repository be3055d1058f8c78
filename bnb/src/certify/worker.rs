//! The steps at one node: find a multiplier, then close the node, or fix edges and part the rest.

use std::fmt::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use dashu_int::IBig;
use owatree_core::Error;

use super::branching::{Branching, Choice, Counts};
use super::exact::{Multiplier, Relaxation};
use super::game::{Effort, Game, Outcome};
use super::node::Node;
use super::objective::worst_first;
use super::position::Position;
use super::statement::Statement;
use crate::graph::EdgeState;

/// A game may end when the bound can rise by no more than this share of the gap.
const ROOT_SLACK: f64 = 0.02;
const NODE_SLACK: f64 = 0.4;
/// A bound is stalled if so many branchings in a row have closed less than this share of its gap.
const STALLED_DEPTH: u32 = 3;
const MARKED_RISE: f64 = 0.05;
/// The idle planes and trees that a child inherits.
const SPARE: usize = 6;
const MOST_ROUNDS: usize = 5000;
/// A node with this many edges for each of a tree's stops its game early, to fix most of them.
const DENSE: usize = 8;
const FIRST_ROUNDS: usize = 12;
/// The binary places of a share beyond which floats have nothing to add.
const FULL_PRECISION: i32 = 54;
/// So many nodes are spent on what lies between `enough` and the cutoff.
const PATIENCE: u64 = 5000;
/// Half of what a checker lets the waiting nodes hold.
const MOST_HELD: usize = 1 << 25;

/// What is to be proved, in whole units of value.
pub(super) struct Goal {
    /// No tree is worth less, it is hoped.
    pub(super) cutoff: IBig,
    /// The solution's bound. It is below the cutoff by the solution's tolerance.
    pub(super) enough: IBig,
}

/// What all workers share.
pub(super) struct Context<'a> {
    pub(super) statement: &'a Statement<'a>,
    pub(super) goal: &'a Goal,
    pub(super) should_stop: &'a (dyn Fn() -> bool + Sync),
    pub(super) counts: OnceLock<Counts>,
    /// The nodes that were parted although their bound was enough.
    pub(super) extra_nodes: AtomicU64,
}

/// The branching that made a node, from which its worker learns.
#[derive(Clone, Copy)]
struct Parentage {
    id: usize,
    included: bool,
    expected: f64,
    bound: f64,
}

/// A node that has no step yet.
#[derive(Clone)]
pub(super) struct Open {
    node: Node,
    position: Option<Position>,
    /// The best bound of the node or an ancestor, and the multiplier that proves it.
    pub(super) bound: IBig,
    multiplier: Arc<Multiplier>,
    parentage: Option<Parentage>,
    /// The game's bound when it last rose markedly, and the branchings since.
    plateau: (f64, u32),
    /// At least what a checker holds for the nodes that wait while it is at this one.
    held: usize,
}

impl Open {
    /// The root, with the bound of the expected totals.
    pub(super) fn root(statement: &Statement<'_>) -> Self {
        let node = Node::root(statement);
        let multiplier = Multiplier::of_scenarios(statement.objective.lengths().to_vec());
        let mut relaxation = Relaxation::default();
        relaxation.solve(statement, &node, &multiplier);
        Self {
            node,
            position: None,
            bound: relaxation.bound().expect("some scenario is possible"),
            multiplier: Arc::new(multiplier),
            parentage: None,
            plateau: (f64::NEG_INFINITY, 0),
            held: 0,
        }
    }

    /// Ends the node at the bound that it has, which it returns.
    pub(super) fn leave(self, text: &mut String) -> IBig {
        _ = writeln!(text, "close{}", self.multiplier);
        self.bound
    }

    /// About how much memory it takes.
    pub(super) fn bytes(&self) -> usize {
        let [rows, trees] = self.position.as_ref().map_or([0, 0], |position| {
            [position.rows.len(), position.trees.len()]
        });
        let node = &self.node;
        node.edge_count() * (16 + 8 * rows) + node.tree_size() * 4 * trees + 64 * node.totals.len()
    }

    /// Returns the share of the mix of trees that is lost.
    fn restrict(&mut self, statement: &Statement<'_>, states: &mut [EdgeState]) -> f64 {
        self.node.restrict(statement, states);
        self.position
            .as_mut()
            .map_or(0.0, |position| position.restrict(states))
    }
}

pub(super) enum Visit {
    Closed,
    /// The node is ended with a bound below the cutoff.
    Left(IBig),
    /// The same, because a checker would not go deeper.
    TooDeep(IBig),
    /// Its children, in the certificate's order.
    Parted(Box<[Open; 2]>),
}

#[derive(Default)]
pub(super) struct Worker {
    game: Game,
    relaxation: Relaxation,
    branching: Branching,
    states: Vec<EdgeState>,
}

impl Worker {
    /// Appends the node's steps to `text`.
    pub(super) fn visit(
        &mut self,
        context: &Context<'_>,
        mut open: Open,
        text: &mut String,
    ) -> Result<Visit, Error> {
        let Context {
            statement, goal, ..
        } = *context;
        let is_root = open.position.is_none();
        if is_root {
            // Edges that are far too dear, or that no budget has room for, would set the frame.
            let limits = (0..open.node.limits.len()).map(|at| Multiplier::of_limit(&open.node, at));
            let multipliers = Vec::from_iter(limits.chain([(*open.multiplier).clone()]));
            for multiplier in multipliers {
                if self.closes(context, &mut open, &multiplier, text) {
                    return Ok(Visit::Closed);
                }
                self.fix(context, &mut open, &multiplier, text);
            }
        }
        let mut rounds = FIRST_ROUNDS;
        let outcome = loop {
            let node = &open.node;
            if node.edge_count() == 0 {
                return self.end_at_one_tree(context, open, text);
            }
            if (context.should_stop)() {
                return Ok(Visit::Left(open.leave(text)));
            }
            open.position
                .take_if(|position| position.frame.is_coarse_for(&position.edges));
            let new = || Position::new(statement, node, &goal.cutoff);
            let position = open.position.get_or_insert_with(new);
            let is_dense = node.edge_count() > DENSE * node.tree_size() + 200;
            let effort = Effort {
                rounds: if is_dense { rounds } else { MOST_ROUNDS },
                slack: if is_root { ROOT_SLACK } else { NODE_SLACK },
                should_stop: context.should_stop,
            };
            let outcome = self.game.play(statement, node, position, effort);
            if let Some(parent) = open.parentage.take() {
                let reached = if outcome.bound > 0.0 {
                    -0.5 * parent.bound
                } else {
                    outcome.bound
                };
                self.branching.learn(
                    parent.id,
                    parent.included,
                    reached - parent.bound,
                    parent.expected,
                );
            }
            let Some(multiplier) = self.close_or_round(context, &mut open, outcome, text) else {
                return Ok(Visit::Closed);
            };
            let lost = self.fix(context, &mut open, &multiplier, text);
            rounds = MOST_ROUNDS.min(2 * rounds);
            let position = open.position.as_ref().expect("set above");
            let is_stale = position.edges.is_empty()
                || lost > 1e-9
                || position.frame.is_coarse_for(&position.edges);
            if !(is_stale || (outcome.is_cut_short && effort.rounds < MOST_ROUNDS)) {
                break outcome;
            }
        };
        if open.bound >= goal.enough && context.extra_nodes.fetch_add(1, Relaxed) > PATIENCE {
            return Ok(Visit::Left(open.leave(text)));
        }
        if open.held > MOST_HELD {
            return Ok(Visit::TooDeep(open.leave(text)));
        }
        Ok(Visit::Parted(self.part(context, open, outcome, text)))
    }

    /// Solves the relaxation, and writes the step if it closes the node.
    fn closes(
        &mut self,
        context: &Context<'_>,
        open: &mut Open,
        multiplier: &Multiplier,
        text: &mut String,
    ) -> bool {
        self.relaxation
            .solve(context.statement, &open.node, multiplier);
        if self.relaxation.closes(&context.goal.cutoff) {
            _ = writeln!(text, "close{multiplier}");
            return true;
        }
        if let Some(bound) = self.relaxation.bound().filter(|bound| *bound > open.bound) {
            open.bound = bound;
            open.multiplier = Arc::new(multiplier.clone());
        }
        false
    }

    /// Rounds the game's mix to as few digits as its distance from the cutoff needs. Unless that
    /// closes the node, it returns the multiplier, and leaves the relaxation solved at it.
    fn close_or_round(
        &mut self,
        context: &Context<'_>,
        open: &mut Open,
        outcome: Outcome,
        text: &mut String,
    ) -> Option<Multiplier> {
        let needed = (outcome.unit / outcome.bound.abs()).log2().clamp(0.0, 99.0) as i32;
        let mut precision = FULL_PRECISION.min(needed + 9);
        loop {
            let position = open.position.as_ref().expect("a game was played");
            let multiplier = position.multiplier(context.statement, precision);
            if self.closes(context, open, &multiplier, text) {
                return None;
            }
            if outcome.bound <= 0.0 || precision == FULL_PRECISION {
                return Some(multiplier);
            }
            precision = FULL_PRECISION.min(precision + 16);
        }
    }

    /// Fixes what the solved relaxation allows, which leaves no bridge. It returns the share of the
    /// mix of trees that is lost.
    fn fix(
        &mut self,
        context: &Context<'_>,
        open: &mut Open,
        multiplier: &Multiplier,
        text: &mut String,
    ) -> f64 {
        if open.node.edge_count() == 0 {
            return 0.0;
        }
        let statement = context.statement;
        self.relaxation.fixings(
            statement,
            &open.node,
            &context.goal.cutoff,
            &mut self.states,
        );
        if self.states.iter().all(|&state| state == EdgeState::Free) {
            return 0.0;
        }
        _ = write!(text, "fix{multiplier}");
        for (keyword, wanted) in [(" in", EdgeState::Included), (" out", EdgeState::Excluded)] {
            if self.states.contains(&wanted) {
                text.push_str(keyword);
            }
            for (id, _) in open
                .node
                .ids()
                .zip(&self.states)
                .filter(|pair| *pair.1 == wanted)
            {
                _ = write!(text, " {id}");
            }
        }
        text.push('\n');
        open.restrict(statement, &mut self.states)
    }

    /// A single tree breaks a limit, or the weights in its own order give its value.
    fn end_at_one_tree(
        &mut self,
        context: &Context<'_>,
        mut open: Open,
        text: &mut String,
    ) -> Result<Visit, Error> {
        let statement = context.statement;
        let node = &open.node;
        let multiplier = match node.limits.iter().position(|limit| limit.room < IBig::ZERO) {
            Some(limit) => Multiplier::of_limit(node, limit),
            None => {
                let mut factors = vec![IBig::ZERO; statement.scenario_count];
                let order = worst_first(&node.totals);
                statement
                    .objective
                    .weights_along(&order, |at, weight| factors[at] = weight);
                Multiplier::of_scenarios(factors)
            }
        };
        if self.closes(context, &mut open, &multiplier, text) {
            return Ok(Visit::Closed);
        }
        if open.bound < context.goal.enough {
            return Err(Error::Engine(format!(
                "the solution's lower bound is wrong: an allowed tree is worth {}",
                statement.in_input_units(&open.bound)
            )));
        }
        Ok(Visit::Left(open.leave(text)))
    }

    fn part(
        &mut self,
        context: &Context<'_>,
        mut open: Open,
        outcome: Outcome,
        text: &mut String,
    ) -> Box<[Open; 2]> {
        let statement = context.statement;
        let counts = context.counts.get_or_init(|| Counts::of(statement));
        let node = &open.node;
        let position = open.position.as_mut().expect("a game was played");
        open.plateau = match open.plateau {
            (level, depth) if outcome.bound <= level * (1.0 - MARKED_RISE) => (level, depth + 1),
            _ => (outcome.bound, 0),
        };
        let is_stalled = open.plateau.1 >= STALLED_DEPTH;
        let gap = -outcome.bound;
        let choice = self
            .branching
            .choose(statement, counts, node, position, gap, is_stalled);
        position.thin(SPARE);
        open.held += 96 + 3 * node.edge_count() + node.totals.len() + 32 * node.limits.len();
        let mut children = Box::new([open.clone(), open]);
        match choice {
            Choice::Edge(edge, expected) => {
                let id = children[0].node.id(edge);
                _ = writeln!(text, "branch {id}");
                for (child, included) in children.iter_mut().zip([true, false]) {
                    self.states.clear();
                    self.states.resize(child.node.edge_count(), EdgeState::Free);
                    self.states[edge] = EdgeState::fixed(included);
                    child.restrict(statement, &mut self.states);
                    child.parentage = Some(Parentage {
                        id,
                        included,
                        expected: expected[usize::from(included)],
                        bound: outcome.bound,
                    });
                }
            }
            Choice::Split(limit) => {
                _ = write!(text, "split {}", limit.room);
                for (id, used) in limit.uses.iter() {
                    _ = write!(text, " {id}:{used}");
                }
                text.push('\n');
                let opposite = limit.opposite();
                for (child, limit) in children.iter_mut().zip([limit, opposite]) {
                    child.node.limits.push(limit);
                    let position = child.position.as_mut().expect("a game was played");
                    position.add_limit(&child.node);
                }
            }
        }
        children
    }
}
