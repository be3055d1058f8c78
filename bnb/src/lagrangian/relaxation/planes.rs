//! The relaxation whose multiplier is a mix of planes. It takes any number of scenarios, and
//! limits.

use std::sync::{Arc, OnceLock};

use owatree_core::{Model, Value};
use serde::{Deserialize, Serialize};
use typed_index_collections::{TiSlice, TiVec};

use super::{Context, Relaxation};
use crate::graph::{MinimumTree, MinorEdge};
use crate::lagrangian::branching::{split_range, spread};
use crate::lagrangian::heuristics::{Schedule, cross, fits};
use crate::lagrangian::listing::{PlaneCollector, PlaneLanes};
use crate::lagrangian::multiplier::{
    Board, Effort, Game, Position, Renumbering, edge_shares, mixed_trees,
};
use crate::lagrangian::objective::Deviations;
use crate::lagrangian::subproblem::{Dual, TailRange, add_budgets, tail_mass};
use crate::listing::{LANES, Lister, Request};
use crate::search::{FixingBounds, Node};

/// The most floats that a node and its ancestors pass on between them, 256 MiB. Deeper nodes start
/// from the last position that fitted.
const MOST_PASSED_ON: usize = 1 << 25;
/// Listings are this many times smaller than under few scenarios, as their lanes rule out less.
const LISTING_DIVISOR: usize = 7;

/// The planes and trees of an ancestor's game.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct PlaneStart {
    position: Option<Arc<Position>>,
    /// The size of all the ancestors' positions.
    passed_on: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PlaneRelaxation {
    board: Board,
    game: Game,
    dual: Dual,
    spare: Position,
    renumbering: Renumbering,
    local_search: Schedule,
    lanes: PlaneLanes,
    /// They are looked for at the first branching.
    deviations: OnceLock<Option<Deviations>>,
}

impl PlaneRelaxation {
    /// Loads the node, whose planes the board has.
    fn load(&mut self, node: &Node<'_>, context: Context<'_>) {
        self.board.subproblem.load(node);
        self.board.tangents.load(node);
        self.board.totals.reset();
        self.board.has_range = context.tail.is_some();
        if let Some(range) = context.tail {
            let deviations = deviations(&self.deviations, node, context);
            let deviations = deviations.expect("a range comes from them");
            self.board.tail.load(node, deviations, range);
        }
    }

    /// Under budgets, offers a tree between two of the mix, one on either side of them.
    fn offer_crossing(&mut self, node: &mut Node<'_>) {
        if node.model().budgets().is_empty() {
            return;
        }
        let trees = &self.board.position.trees;
        let weightiest = |is_within: bool| {
            let mixed = (0..trees.len()).filter(|&tree| trees.shares[tree] > 0.0);
            let side = mixed.filter(|&tree| fits(node, trees.edges(tree)) == is_within);
            let tree = side.max_by(|&a, &b| trees.shares[a].total_cmp(&trees.shares[b]))?;
            Some(trees.edges(tree))
        };
        if let [Some(within), Some(over)] = [true, false].map(weightiest) {
            let tree = cross(node, self.board.subproblem.minimum_tree(), within, over);
            self.board.totals.offer(node, &tree);
        }
    }
}

/// The model's deviations, if it has few and its objective is the mean of a tail.
fn deviations<'a>(
    known: &'a OnceLock<Option<Deviations>>,
    node: &Node<'_>,
    context: Context<'_>,
) -> Option<&'a Deviations> {
    let model = node.model();
    let find = || {
        let is_tail = tail_mass(model.owa()).is_some() && !model.is_leximax();
        if !is_tail || model.vertex_count() < context.thresholds.tail_vertices {
            return None;
        }
        Deviations::find(model, context.thresholds.deviations)
    };
    known.get_or_init(find).as_ref()
}

impl Relaxation for PlaneRelaxation {
    type Start = PlaneStart;

    fn optimise(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &mut PlaneStart,
        is_root: bool,
    ) {
        self.load(node, context);
        let position = &mut self.board.position;
        match &start.position {
            Some(ancestor) => position.inherit(node, ancestor, &mut self.renumbering),
            None => {
                position.reset(node);
                add_budgets(node, &mut position.planes);
            }
        }
        for limit in context.limits {
            limit.impose(node, &mut position.planes);
        }
        self.board.ensure_objective(node, context.piece);
        let effort = if is_root { Effort::Root } else { Effort::Node };
        self.dual = self.game.play(node, &mut self.board, context.piece, effort);
    }

    fn reload(&mut self, node: &mut Node<'_>, context: Context<'_>, _: &mut PlaneStart) {
        self.load(node, context);
        std::mem::swap(&mut self.board.position, &mut self.spare);
        let position = &mut self.board.position;
        position.inherit(node, &self.spare, &mut self.renumbering);
        let kept: f64 = position.trees.shares.iter().sum();
        self.dual = if kept < 0.999 {
            // The fixed edges have cut the mix of trees off, so the bound may rise.
            self.game
                .play(node, &mut self.board, context.piece, Effort::Node)
        } else {
            self.game
                .solve_at_best(node, &mut self.board, context.piece)
        };
    }

    fn dual(&self) -> Dual {
        self.dual
    }

    fn minimum_tree(&self) -> MinimumTree<'_> {
        self.board.subproblem.minimum_tree()
    }

    fn steps_between_caps(&self, node: &Node<'_>, bounds: &mut FixingBounds) {
        // Each pass of a game has to find its planes afresh, so short steps do not pay.
        if node.cutoff() < Value::MAX {
            bounds.first_step = bounds.first_step.max((node.cutoff() - node.bound()) / 7);
            bounds.step_growth = 2.5;
        }
    }

    fn multiplier(_: &PlaneStart) -> Option<&[f64]> {
        None
    }

    fn find_good_trees(&mut self, node: &mut Node<'_>, context: Context<'_>, _: &mut PlaneStart) {
        let minimum = self.board.subproblem.minimum_tree();
        self.local_search.first(node, minimum, context.piece);
        self.find_better_trees(node, context);
    }

    fn find_better_trees(&mut self, node: &mut Node<'_>, context: Context<'_>) {
        self.offer_crossing(node);
        let minimum = self.board.subproblem.minimum_tree();
        let mixed = mixed_trees(&self.board.position);
        self.local_search
            .if_earned(node, minimum, context.piece, mixed);
    }

    fn list(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        _: &PlaneStart,
        gap: f64,
        lister: &mut Lister,
    ) -> bool {
        let Board {
            position,
            subproblem,
            tangents,
            totals,
            ..
        } = &mut self.board;
        // With few scenarios and a budget, every plane that binds is a lane.
        let has_few_planes = !node.model().budgets().is_empty() && node.base().len() < LANES;
        let divisor = if has_few_planes { 1 } else { LISTING_DIVISOR };
        let request = Request {
            minimum: subproblem.minimum_tree(),
            gap,
            dimension: mixed_trees(position).saturating_sub(1),
            size: context.thresholds.listed_trees.div_ceil(divisor),
        };
        let mut collector = PlaneCollector {
            node,
            minimum: request.minimum,
            piece: context.piece,
            planes: &mut position.planes,
            tangents,
            totals,
            lanes: &mut self.lanes,
        };
        collector.offer_minimum();
        let outcome = lister.list(request, &mut collector);
        node.add_work(outcome.work);
        outcome.is_complete
    }

    fn mix_trees(
        &mut self,
        node: &mut Node<'_>,
        _: Context<'_>,
        _: &PlaneStart,
        shares: &mut TiVec<MinorEdge, f64>,
    ) {
        edge_shares(&self.board.position, node.edge_count(), shares);
    }

    fn split_tail(
        &mut self,
        node: &Node<'_>,
        context: Context<'_>,
        shares: &TiSlice<MinorEdge, f64>,
    ) -> Option<[TailRange; 2]> {
        let deviations = deviations(&self.deviations, node, context)?;
        let gap = self.dual.gap(node.cutoff()).min(self.dual.product.abs());
        let tail = &mut self.board.tail.tail;
        let least_gain = context.thresholds.tail_gain * gap;
        split_range(node, deviations, tail, context.tail, shares, least_gain)
    }

    fn spread(&self, _: &Model, _: &PlaneStart, edge: MinorEdge, other: Option<MinorEdge>) -> f64 {
        let planes = &self.board.position.planes;
        let floor = 0.5 / planes.len() as f64;
        let objective = planes.heads.iter().enumerate();
        let objective = objective.filter(|(_, plane)| plane.is_objective());
        spread(objective.map(|(at, plane)| {
            let coefficients = planes.coefficients(at);
            let change = coefficients[edge] - other.map_or(0.0, |other| coefficients[other]);
            (change, plane.share + floor)
        }))
    }

    fn pass_on(&mut self, _: &Node<'_>, start: &mut PlaneStart) {
        let position = &mut self.board.position;
        let mixed = mixed_trees(position);
        position.thin(2 * mixed + 8, 12);
        if start.passed_on + position.size() <= MOST_PASSED_ON {
            start.passed_on += position.size();
            start.position = Some(Arc::new(position.clone()));
        }
    }
}
