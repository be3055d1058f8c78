//! The settings of a problem, and how they become a model.

use std::sync::{Arc, OnceLock};

use super::variation::Variation;
use super::{Budget, Problem};
use crate::model::Units;
use crate::objective::{Criterion, IntegerWeights};
use crate::presolve::{Constraints, Presolve, Presolved};
use crate::{EdgeId, Error, Instance, Model, Probabilities, Weights};

impl Problem {
    /// Starts a problem with linear weights and no constraints.
    pub fn builder(instance: impl Into<Arc<Instance>>) -> ProblemBuilder {
        ProblemBuilder {
            instance: instance.into(),
            weights: Weights::default(),
            probabilities: None,
            regret: false,
            forest: false,
            required: Vec::new(),
            forbidden: Vec::new(),
            budgets: Vec::new(),
            alternatives: None,
            variation: Variation::default(),
        }
    }

    /// All the settings of this problem, from which to build one that differs in a few.
    pub fn to_builder(&self) -> ProblemBuilder {
        self.settings.clone()
    }
}

/// The settings of a [`Problem`]. They are checked by [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    instance: Arc<Instance>,
    weights: Weights,
    probabilities: Option<Probabilities>,
    regret: bool,
    forest: bool,
    required: Vec<EdgeId>,
    forbidden: Vec<EdgeId>,
    pub(super) budgets: Vec<Budget>,
    alternatives: Option<usize>,
    pub(super) variation: Variation,
}

impl ProblemBuilder {
    /// Sets the weights. The default is `linear`.
    pub fn weights(self, weights: Weights) -> Self {
        Self { weights, ..self }
    }

    /// Makes the scenarios unequally likely.
    pub fn probabilities(self, probabilities: Probabilities) -> Self {
        Self {
            probabilities: Some(probabilities),
            ..self
        }
    }

    /// Counts each total less that scenario's own optimum over all trees, whatever the constraints.
    pub fn regret(self, regret: bool) -> Self {
        Self { regret, ..self }
    }

    /// Accepts a disconnected graph, and spans each of its components.
    pub fn forest(self, forest: bool) -> Self {
        Self { forest, ..self }
    }

    /// Adds edges that every tree must hold.
    pub fn require(mut self, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.required.extend(edges);
        self
    }

    /// Adds edges that no tree may hold.
    pub fn forbid(mut self, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.forbidden.extend(edges);
        self
    }

    /// Adds a budget that every tree must keep. Only the branch and bound with its default bound
    /// takes one.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budgets.push(budget);
        self
    }

    /// Asks for the `count` best trees, the optimum among them.
    pub fn alternatives(self, count: usize) -> Self {
        Self {
            alternatives: Some(count),
            ..self
        }
    }

    /// Checks the settings against the instance, and builds the model.
    pub fn build(self) -> Result<Problem, Error> {
        let instance = &*self.instance;
        let wanted = self.alternatives.unwrap_or(1);
        if wanted == 0 {
            return Err(Error::Setting(
                "the number of alternatives must be at least 1".into(),
            ));
        }
        let criterion = Criterion::new(
            &self.weights,
            self.probabilities.as_ref(),
            instance.scenarios(),
        )?;
        let criterion = self.variation.criterion(criterion);
        let essential = criterion.essential()?;
        let weights = IntegerWeights::new(&essential.criterion)?;
        let constraints = Constraints::new(instance, &self.required, &self.forbidden, self.forest)?;
        Budget::check_all(&self.budgets, instance)?;
        let optima = if self.regret {
            self.variation.optima(instance).into()
        } else {
            OnceLock::new()
        };
        let presolve = Presolve {
            instance,
            constraints: &constraints,
            budgets: &self.budgets,
            candidates: self.variation.candidates.as_deref(),
            scenarios: &essential.scenarios,
            criterion: &essential.criterion,
            weights: &weights,
            optima: optima.get().map(Vec::as_slice),
            wanted,
        };
        let Presolved {
            fixed,
            graph,
            scaled,
            budgets,
        } = presolve.run()?;
        let leximax = self.weights.is_leximax();
        let capped = scaled.scale.capped_from.is_some();
        let units = Units::new(&scaled.scale, &weights, leximax);
        let scenarios = essential.scenarios;
        let model = Model {
            start: self.variation.start(&fixed, &graph.origins),
            vertex_count: graph.vertex_count,
            ends: graph.ends,
            costs: scaled.costs,
            base: scaled.scale.base,
            owa: weights.owa,
            leximax,
            wanted,
            budgets,
            units,
        };
        debug_assert!(model.is_well_formed());
        Ok(Problem {
            settings: self.clone(),
            instance: self.instance,
            weights: self.weights,
            regret: self.regret,
            alternatives: self.alternatives,
            criterion,
            constraints,
            optima,
            mean_tree: OnceLock::new(),
            model,
            fixed,
            origins: graph.origins,
            scenarios,
            capped,
        })
    }
}
