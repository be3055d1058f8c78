//! The relaxation with one multiplier for each scenario.

use owatree_core::{Model, Value};
use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::{Context, Relaxation};
use crate::graph::{EdgeLookup, MinimumTree, MinorEdge, ReducedCosts, refill};
use crate::lagrangian::branching::spread;
use crate::lagrangian::heuristics::Descent;
use crate::lagrangian::listing::{ScenarioCollector, ScenarioLanes};
use crate::lagrangian::multiplier::{
    Centring, CuttingPlanes, Effort, Sifting, SiftingTools, TreePool,
};
use crate::lagrangian::subproblem::{Dual, Subproblem};
use crate::listing::{Lister, Request};
use crate::search::Node;

/// The perturbation that breaks ties, in units of cost.
const PERTURBATION: f64 = 0.02;
const CENTRING_STEPS: usize = 2;
/// A node with more edges outside its tree is seldom listed under any multiplier.
const MOST_CENTRED: usize = 300;

/// The parent's multiplier, and some of the trees that its LP had.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct ScenarioStart {
    lambda: Vec<f64>,
    trees: TreePool,
}

impl ScenarioStart {
    /// Becomes a copy of `other`, in the memory that it has.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.lambda.clone_from(&other.lambda);
        self.trees.copy_from(&other.trees);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ScenarioRelaxation {
    subproblem: Subproblem,
    dual: Dual,
    lookup: EdgeLookup,
    lp: CuttingPlanes,
    /// For the search with ties broken, which must leave the node's own LP as it is.
    perturbed_lp: CuttingPlanes,
    sifting: Sifting,
    reduced: ReducedCosts,
    descent: Descent,
    centring: Centring,
    lanes: ScenarioLanes,
}

impl ScenarioRelaxation {
    /// Searches near the minimum tree, unless too many trees tie with it, and tells whether it did.
    fn search_locally(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        lambda: &[f64],
    ) -> bool {
        self.descent.run(
            node,
            &self.subproblem,
            context.piece,
            lambda,
            &mut self.reduced,
        )
    }
}

impl Relaxation for ScenarioRelaxation {
    type Start = ScenarioStart;

    fn optimise(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &mut ScenarioStart,
        is_root: bool,
    ) {
        let Context {
            piece, thresholds, ..
        } = context;
        let Self {
            subproblem,
            lp,
            reduced,
            ..
        } = self;
        if start.lambda.is_empty() {
            piece.centre(&mut start.lambda);
        }
        subproblem.load(node);
        self.dual = if is_root {
            let mut tools = SiftingTools {
                piece,
                lp,
                reduced,
                least_edges: thresholds.sifted_edges,
            };
            self.sifting
                .optimise(node, subproblem, &mut start.lambda, &mut tools)
        } else {
            self.lookup
                .fill(&subproblem.minor.origins, node.model().edge_count());
            lp.start(subproblem);
            lp.inherit(subproblem, piece, &start.trees, &self.lookup);
            lp.optimise(node, subproblem, piece, &mut start.lambda, Effort::Node)
        };
    }

    fn reload(&mut self, node: &mut Node<'_>, context: Context<'_>, start: &mut ScenarioStart) {
        self.subproblem.load(node);
        self.dual = self.subproblem.solve(node, context.piece, &start.lambda);
    }

    fn dual(&self) -> Dual {
        self.dual
    }

    fn minimum_tree(&self) -> MinimumTree<'_> {
        self.subproblem.minimum_tree()
    }

    fn multiplier(start: &ScenarioStart) -> Option<&[f64]> {
        Some(&start.lambda)
    }

    fn find_good_trees(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &mut ScenarioStart,
    ) {
        if self.search_locally(node, context, &start.lambda) || node.is_pruned() {
            return;
        }
        // So many trees tie that the minimum one is far from balanced. With the ties broken, the LP
        // finds one that is.
        let mut lambda = start.lambda.clone();
        self.subproblem.perturbation = PERTURBATION;
        let mut tools = SiftingTools {
            piece: context.piece,
            lp: &mut self.perturbed_lp,
            reduced: &mut self.reduced,
            least_edges: context.thresholds.sifted_edges,
        };
        self.sifting
            .optimise(node, &mut self.subproblem, &mut lambda, &mut tools);
        if !node.should_stop() && !node.is_pruned() {
            self.search_locally(node, context, &lambda);
        }
        self.subproblem.perturbation = 0.0;
        if !node.should_stop() {
            self.dual = self.subproblem.solve(node, context.piece, &start.lambda);
        }
    }

    fn centre(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &mut ScenarioStart,
        gap: f64,
    ) -> bool {
        let is_large = node.edge_count() > node.vertex_count() + MOST_CENTRED;
        if is_large || self.lp.mix.len() < 3 || node.cutoff() == Value::MAX {
            return false;
        }
        for _ in 0..CENTRING_STEPS {
            self.centring.step(
                &self.subproblem,
                context.piece,
                gap,
                &mut self.reduced,
                &mut start.lambda,
            );
            self.dual = self.subproblem.solve(node, context.piece, &start.lambda);
        }
        true
    }

    fn list(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &ScenarioStart,
        gap: f64,
        lister: &mut Lister,
    ) -> bool {
        let Self {
            subproblem,
            lp,
            lanes,
            ..
        } = self;
        lanes.centre.clone_from(&subproblem.floats);
        for &(tree, share) in &lp.mix {
            let totals = lp.trees.totals(tree).iter().zip(&subproblem.totals);
            for (centre, (total, minimum)) in lanes.centre.iter_mut().zip(totals) {
                *centre += share * (total - minimum) as f64;
            }
        }
        let request = Request {
            minimum: subproblem.minimum_tree(),
            gap,
            dimension: lp.mix.len().saturating_sub(1),
            size: context.thresholds.listed_trees,
        };
        let mut collector = ScenarioCollector {
            node,
            subproblem,
            piece: context.piece,
            lambda: &start.lambda,
            lanes,
        };
        let outcome = lister.list(request, &mut collector);
        node.add_work(outcome.work);
        outcome.is_complete
    }

    fn mix_trees(
        &mut self,
        node: &mut Node<'_>,
        context: Context<'_>,
        start: &ScenarioStart,
        shares: &mut TiVec<MinorEdge, f64>,
    ) {
        if !self.lp.trees.has_edges() {
            // The trees were too large to keep, so Kruskal finds them again.
            refill(shares, node.edge_count(), 0.0);
            for &(tree, share) in &self.lp.mix {
                self.subproblem
                    .solve(node, context.piece, self.lp.multiplier_of(tree));
                for &edge in self.subproblem.tree() {
                    shares[edge] += share;
                }
                if node.should_stop() {
                    return;
                }
            }
            self.subproblem.solve(node, context.piece, &start.lambda);
            return;
        }
        let origins = &self.subproblem.minor.origins;
        self.lookup.fill(origins, node.model().edge_count());
        refill(shares, origins.len(), 0.0);
        for &(tree, share) in &self.lp.mix {
            let edges = self.lp.trees.edges(tree).iter();
            for edge in edges.filter_map(|&edge| self.lookup.find(origins, edge)) {
                shares[edge] += share;
            }
        }
    }

    fn spread(
        &self,
        model: &Model,
        start: &ScenarioStart,
        edge: MinorEdge,
        other: Option<MinorEdge>,
    ) -> f64 {
        let costs = self.subproblem.minor.costs(model, edge);
        let others = other.map(|other| self.subproblem.minor.costs(model, other));
        // Scenarios count as much as their multipliers, and a little even without.
        let floor = 0.2 / start.lambda.len() as f64;
        spread(start.lambda.iter().enumerate().map(|(at, lambda)| {
            let change = costs[at] - others.map_or(0, |others| others[at]);
            (change as f64, lambda + floor)
        }))
    }

    fn pass_on(&mut self, node: &Node<'_>, start: &mut ScenarioStart) {
        let Self {
            subproblem,
            lp,
            lookup,
            ..
        } = self;
        let minor = &subproblem.minor;
        lookup.fill(&minor.origins, node.model().edge_count());
        // The children get the trees of the mix, and the latest others.
        start.trees.reset(minor.vertex_count - 1);
        let latest = lp.trees.len().saturating_sub(2 * start.lambda.len());
        let in_mix = lp
            .mix
            .iter()
            .map(|&(tree, _)| tree)
            .filter(|&tree| tree < latest);
        for tree in in_mix.chain(latest..lp.trees.len()) {
            start.trees.inherit(&lp.trees, tree, minor, lookup);
        }
    }
}
