//! The Lagrangian bound. `docs/algorithm.md` walks through it on a small graph.
//!
//! `steps` takes a node through these folders, in this order:
//!
//! | Folder | Step |
//! |---|---|
//! | `objective` | Choose a convex piece of the objective |
//! | `multiplier` | Find the multiplier whose minimum tree gives the best bound |
//! | `heuristics` | Find good trees |
//! | `fixing` | Fix the edges on which all useful trees agree |
//! | `listing` | List the trees that are left, if they are few |
//! | `branching` | Otherwise split the node |
//!
//! They work on a `subproblem`: the node's graph under one multiplier. A `relaxation` ties one kind
//! of subproblem to the methods that suit it.

mod branching;
mod fixing;
mod heuristics;
mod listing;
mod multiplier;
mod objective;
mod relaxation;
mod steps;
mod subproblem;
mod thresholds;
mod warm;

pub(crate) use branching::find_levels;
pub(crate) use multiplier::Tableau;
use objective::Arrangement;
use owatree_core::{Error, Model, Value};
use relaxation::{Context, PlaneRelaxation, ScenarioRelaxation};
use steps::{Role, Steps};
pub use thresholds::Thresholds;
use warm::Warm;

use crate::search::{Bound, Node};

/// With more scenarios, there are too many ways to arrange them under most weights that rise.
const MOST_ARRANGED: usize = 1000;

/// The default bound, valid for every objective.
///
/// For non-increasing weights OWA(x) is the largest λ·x over the permutahedron of the weights, so
/// the minimum spanning tree under λ·c is a bound for each such λ. An LP finds the best one.
/// Reduced costs then fix most edges, and once few trees are left within the gap they are listed.
/// Other weights are split into such convex pieces.
#[derive(Clone, Debug, Default)]
pub struct Lagrangian {
    thresholds: Thresholds,
    /// These are large, and made when they are first needed: most searches use one relaxation.
    steps: Option<Box<Steps>>,
    scenarios: Option<Box<ScenarioRelaxation>>,
    planes: Option<Box<PlaneRelaxation>>,
}

impl Bound for Lagrangian {
    type Warm = Warm;

    fn name(&self) -> &str {
        "lagrangian"
    }

    fn check(&self, model: &Model) -> Result<(), Error> {
        let q = model.scenario_count();
        let Some(weights) = model.owa().weights().filter(|_| q > MOST_ARRANGED) else {
            return Ok(());
        };
        if Arrangement::new((0..q).collect()).completions(weights) <= 2.0 * q as f64 {
            return Ok(());
        }
        Err(Error::Unsupported(format!(
            "weights that rise, other than at the last rank alone, take at most {MOST_ARRANGED} \
             scenarios, not {q}: use non-increasing weights such as cvar or top, or fewer scenarios"
        )))
    }

    fn knows_of_budgets(&self) -> bool {
        true
    }

    fn evaluate(&mut self, node: &mut Node<'_>, warm: &mut Warm) -> Value {
        let part = warm.take_limit(node.take_part());
        let is_whole = part.is_none() && node.bound() == 0 && !warm.is_below_root;
        let open = warm.arrange(node, part);
        let listed = self.thresholds.unbounded_arrangements as f64;
        if is_whole && open.choices > 0 && open.completions > listed * listed {
            // Every objective is monotone. Partial arrangements say little, so this is what an
            // early stop reports.
            node.raise_bound(node.owa().value(&node.scenario_minima()));
        }
        if open.choices > 0 && open.completions <= listed {
            node.split(open.choices);
            return node.bound();
        }
        let role = Role {
            is_root: node.is_in_first_pass() && !warm.is_below_root,
            parent: warm.parent,
            arrangement_choices: open.choices,
        };
        warm.is_below_root = open.choices == 0;
        let context = Context {
            piece: &warm.piece(node),
            limits: &warm.limits,
            tail: warm.tail,
            thresholds: &self.thresholds,
        };
        let has_limits = !warm.limits.is_empty()
            || warm.tail.is_some()
            || !node.settled_sums().is_empty()
            || !node.model().budgets().is_empty();
        let steps = self.steps.get_or_insert_default();
        warm.parent = if has_limits || node.base().len() > self.thresholds.lp_scenarios {
            let planes = self.planes.get_or_insert_default().as_mut();
            steps.run(node, planes, context, &mut warm.planes, role)
        } else {
            let scenarios = self.scenarios.get_or_insert_default().as_mut();
            steps.run(node, scenarios, context, &mut warm.scenarios, role)
        };
        node.bound()
    }
}

impl Lagrangian {
    /// The bound with other thresholds. A cluster's coordinator turns listing off, and tests lower
    /// them so that small graphs reach every rule.
    #[doc(hidden)]
    #[must_use]
    pub fn with_thresholds(thresholds: Thresholds) -> Self {
        Self {
            thresholds,
            ..Self::default()
        }
    }

    /// The bound that branches where the default would list.
    pub(crate) fn without_listing() -> Self {
        Self::with_thresholds(Thresholds {
            listed_trees: 0,
            ..Thresholds::default()
        })
    }
}
