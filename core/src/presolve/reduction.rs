//! The steps of presolve, in order.

use std::cell::LazyCell;

use super::budgets::FreeBudget;
use super::constraints::Constraints;
use super::free_costs::FreeCosts;
use super::free_graph::FreeGraph;
use super::prohibitive::{self, Finding, Wanted};
use super::scaling::{self, Scaled, Scaling};
use super::survey::Survey;
use crate::model::BudgetRow;
use crate::objective::{Criterion, IntegerWeights};
use crate::{Budget, EdgeId, Error, Instance, Number};

/// Totals up to this leave floats enough digits to tell any two values apart.
const COMFORTABLE_TOTAL: i64 = 1 << 40;

pub(crate) struct Presolve<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) constraints: &'a Constraints,
    pub(crate) budgets: &'a [Budget],
    /// The only edges that a tree may hold besides the required ones, if not all are.
    pub(crate) candidates: Option<&'a [EdgeId]>,
    /// The scenarios that have an effect, and the objective over them.
    pub(crate) scenarios: &'a [usize],
    pub(crate) criterion: &'a Criterion,
    pub(crate) weights: &'a IntegerWeights,
    /// Under regret, each scenario's own optimum.
    pub(crate) optima: Option<&'a [Number]>,
    pub(crate) wanted: usize,
}

pub(crate) struct Presolved {
    /// The edges that are in every tree and not in `graph`: the required ones, and bridges of
    /// outsize cost.
    pub(crate) fixed: Vec<EdgeId>,
    pub(crate) graph: FreeGraph,
    pub(crate) scaled: Scaled,
    pub(crate) budgets: Vec<BudgetRow>,
}

enum Step {
    /// Every tree holds these edges.
    Fix(Vec<usize>),
    /// No wanted tree holds these edges.
    Drop(Vec<usize>),
    Finish(Box<Scaled>),
}

impl Presolve<'_> {
    /// Fixes and drops edges until the costs that are left can be scaled as well as they ever will
    /// be.
    pub(crate) fn run(&self) -> Result<Presolved, Error> {
        let mut fixed = self.constraints.required.clone();
        let mut graph = match self.candidates.map(|edges| edges.iter().copied()) {
            Some(edges) => FreeGraph::new(self.instance, self.constraints, &fixed, edges),
            None => FreeGraph::new(self.instance, self.constraints, &fixed, self.instance.ids()),
        };
        self.check_each_budget(&graph, &fixed)?;
        loop {
            graph = self.affordable(graph, &fixed)?;
            let budgets = self.budget_rows(&graph, &fixed)?;
            let wanted = Wanted {
                count: self.wanted,
                budgets: &budgets,
            };
            let offsets = self.offsets(&fixed);
            let costs = FreeCosts {
                instance: self.instance,
                graph: &graph,
                scenarios: self.scenarios,
                criterion: self.criterion,
                offsets: &offsets,
                ceiling: None,
            };
            graph = match self.step(costs, wanted) {
                Step::Fix(edges) => {
                    fixed.extend(edges.into_iter().map(|edge| graph.origins.of(edge)));
                    FreeGraph::new(
                        self.instance,
                        self.constraints,
                        &fixed,
                        graph.origins.iter(),
                    )
                }
                Step::Drop(edges) => graph.without(&edges),
                Step::Finish(scaled) => {
                    return Ok(Presolved {
                        fixed,
                        graph,
                        scaled: *scaled,
                        budgets,
                    });
                }
            };
        }
    }

    /// Refuses a budget that no tree meets even on its own.
    fn check_each_budget(&self, graph: &FreeGraph, fixed: &[EdgeId]) -> Result<(), Error> {
        for budget in self.budgets {
            if let Err(least) = FreeBudget::new(budget, graph, fixed).unaffordable() {
                return Err(Error::NoTreeFits(format!(
                    "no tree fits the budget of {} on {:?}: the least total of any is {least}",
                    budget.limit(),
                    budget.name()
                )));
            }
        }
        Ok(())
    }

    /// The graph without the edges that one budget or another rules out. Each budget has a tree in
    /// it.
    fn affordable(&self, mut graph: FreeGraph, fixed: &[EdgeId]) -> Result<FreeGraph, Error> {
        let mut unchanged = 0;
        for budget in self.budgets.iter().cycle() {
            let edges = FreeBudget::new(budget, &graph, fixed)
                .unaffordable()
                .map_err(|_| Error::no_tree_fits())?;
            unchanged += 1;
            if !edges.is_empty() {
                graph = graph.without(&edges);
                unchanged = 1;
            }
            if unchanged == self.budgets.len() {
                break;
            }
        }
        Ok(graph)
    }

    fn budget_rows(&self, graph: &FreeGraph, fixed: &[EdgeId]) -> Result<Vec<BudgetRow>, Error> {
        let row = |budget| FreeBudget::new(budget, graph, fixed).row().transpose();
        self.budgets.iter().filter_map(row).collect()
    }

    fn offsets(&self, fixed: &[EdgeId]) -> Vec<Number> {
        let mut offsets = self.instance.totals(fixed);
        for (offset, optimum) in offsets.iter_mut().zip(self.optima.unwrap_or_default()) {
            *offset = &*offset - optimum;
        }
        if self.scenarios.len() == offsets.len() {
            return offsets;
        }
        self.scenarios
            .iter()
            .map(|&scenario| offsets[scenario].clone())
            .collect()
    }

    /// Edges that no wanted tree holds, and without which the unit is larger than that of `exact`.
    /// A search rounds its bounds up to the unit, so on a few price levels it lives by it.
    fn spoilers<'s>(
        costs: FreeCosts<'_>,
        wanted: Wanted<'_>,
        survey: impl Fn() -> &'s Survey,
        exact: Option<&Scaling<'_>>,
    ) -> Option<Vec<usize>> {
        let strays = scaling::strays(costs, &survey);
        if strays.is_empty() {
            return None;
        }
        let useless = prohibitive::useless_among(costs, survey(), wanted, strays);
        if useless.is_empty() {
            return None;
        }
        let rest = FreeCosts {
            graph: &costs.graph.without(&useless),
            ..costs
        };
        let survey_of_rest = LazyCell::new(|| Survey::new(rest));
        let unit = scaling::exact(rest, || &survey_of_rest, false)?.scale.unit;
        let gains = exact.is_none_or(|exact| unit > exact.scale.unit);
        gains.then_some(useless)
    }

    fn step(&self, costs: FreeCosts<'_>, wanted: Wanted<'_>) -> Step {
        let finish = |scaling: Scaling<'_>| Step::Finish(Box::new(scaling.apply()));
        let lazy_survey = LazyCell::new(|| Survey::new(costs));
        // Where weights rise, the first bound comes from the bases, which need the least costs.
        let may_share = self.weights.owa.is_convex();
        let exact = scaling::exact(costs, || &lazy_survey, may_share);
        if let Some(edges) = Self::spoilers(costs, wanted, || &lazy_survey, exact.as_ref()) {
            return Step::Drop(edges);
        }
        let is_comfortable = exact
            .as_ref()
            .is_some_and(|exact| exact.scale.largest_total <= COMFORTABLE_TOTAL);
        // What rounded weights lose grows with the largest total, however comfortable that is.
        let needs_no_help = is_comfortable && self.weights.error.is_zero();
        let exact = match exact {
            Some(exact) if needs_no_help || costs.edge_count() == 0 => return finish(exact),
            exact => exact,
        };
        match prohibitive::examine(costs, &lazy_survey, wanted, is_comfortable) {
            Finding::Bridges(edges) => Step::Fix(edges),
            Finding::Useless(edges) => Step::Drop(edges),
            Finding::Ceiling(ceiling) => {
                drop(lazy_survey);
                let capped = FreeCosts {
                    ceiling: Some(ceiling.cost),
                    ..costs
                };
                let survey = Survey::new(capped);
                let mut scaling = scaling::exact(capped, || &survey, may_share)
                    .unwrap_or_else(|| scaling::rounded(capped, &survey));
                scaling.scale.capped_from = Some(ceiling.least_worth);
                drop(survey);
                finish(scaling)
            }
            Finding::Nothing => {
                let scaling = exact.unwrap_or_else(|| scaling::rounded(costs, &lazy_survey));
                drop(lazy_survey);
                finish(scaling)
            }
        }
    }
}
