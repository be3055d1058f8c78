//! From the end of a search to its solution.

use std::collections::BTreeSet;
use std::mem;
use std::time::Instant;

use super::{Run, State};
use crate::solve::pool::Entry;
use crate::solve::room::Footprint;
use crate::{Error, Number, Problem, Solution, Status, Tree, Value};

/// Why a run that proved `bound` has no tree.
fn without_tree(bound: Value, status: Status) -> Error {
    let cause = match status {
        _ if bound == Value::MAX => return Error::no_tree_fits(),
        Status::TimeLimit => "the time limit",
        Status::MemoryLimit => "the memory limit",
        _ => "an interrupt",
    };
    Error::NoTreeFound(format!(
        "{cause} ended the search before it found a tree within the budgets: there may be one"
    ))
}

/// What a tree of the problem takes, if it is like this one.
fn footprint(problem: &Problem, tree: &Tree) -> Footprint {
    let instance = problem.instance();
    let edges = tree.edges.iter().filter_map(|&id| instance.edge(id));
    let ends = edges.flat_map(|edge| [edge.source(), edge.target()]);
    let names = ends.map(|end| instance.name(end).len()).sum();
    Footprint::new(problem.model(), tree.edges.len(), tree.costs.len(), names)
}

impl Run<'_> {
    /// What the search has proved of the trees in its pool.
    fn status(&self, state: &State) -> Status {
        let proof = state
            .pool
            .last()
            .map_or(Value::MAX, |last| last.value - self.model.units.noise);
        match state.bound {
            bound if state.ranks_proved && bound >= proof => Status::Optimal,
            bound if state.ranks_proved && bound >= state.cutoff => Status::WithinEpsilon,
            _ => self.stopped.get().copied().unwrap_or(Status::Interrupted),
        }
    }

    /// Checks and values the entries in their order, and frees each. Also gives the limit that had
    /// no room for the rest, if one had none: the plan knew only the model, and not the machine.
    fn trees_of(
        &self,
        problem: &Problem,
        entries: BTreeSet<Entry>,
        engine: &str,
    ) -> Result<(Vec<Tree>, Option<Status>), Error> {
        let begun = Instant::now();
        let mut trees: Vec<Tree> = Vec::with_capacity(entries.len());
        let mut known = None;
        for entry in entries {
            if let Some(first) = trees.first() {
                let footprint = *known.get_or_insert_with(|| footprint(problem, first));
                if let Some(limit) = self.limit_reached(footprint, trees.len(), begun) {
                    return Ok((trees, Some(limit)));
                }
            }
            let tree = problem.checked_tree(&entry.edges());
            trees.push(tree.map_err(|error| {
                Error::Engine(format!("{engine} returned a wrong tree: {error}"))
            })?);
        }
        Ok((trees, None))
    }

    /// The limit that has no room for more than these `trees`, whose valuing has `begun` then.
    fn limit_reached(&self, footprint: Footprint, trees: usize, begun: Instant) -> Option<Status> {
        if trees >= footprint.trees_in_memory(self.limits) {
            return Some(Status::MemoryLimit);
        }
        let limit = self.limits.time_limit()?;
        let now = Instant::now();
        let left = limit.as_secs_f64() - (now - self.start).as_secs_f64();
        (!footprint.has_time(trees, now - begun, left)).then_some(Status::TimeLimit)
    }

    /// The solution of `problem`, whose model this run searched. Its trees are checked and valued
    /// afresh.
    ///
    /// A run that ends short of a proof with no limit reached counts as interrupted.
    pub fn finish(self, problem: &Problem, engine: &str) -> Result<Solution, Error> {
        let mut state = self.state();
        self.record(&mut state);
        let searched = self.status(&state);
        let Some(best) = state.pool.best().map(|best| best.value) else {
            return Err(without_tree(state.bound, searched));
        };
        let is_full = state.pool.last().is_some();
        let entries = mem::take(&mut state.pool.entries);
        let (mut trees, cut) = self.trees_of(problem, entries, engine)?;
        let cut = cut.or(self.room.limit.filter(|_| is_full));
        let tolerance = self.model.units.tolerance();
        if !tolerance.is_zero() || problem.capped {
            trees.sort_by_cached_key(|tree| problem.sort_key(tree));
        }
        // Where the model may misorder trees, the first of its best need not be the best.
        let is_in_order = tolerance.is_zero() && !problem.capped;
        let alternatives_proved = searched == Status::Optimal
            && problem.alternatives().is_some()
            && (cut.is_none() || is_in_order);
        let status = match (searched, cut) {
            (Status::Optimal | Status::WithinEpsilon, Some(limit)) => limit,
            _ => searched,
        };
        let tree = if problem.alternatives().is_some() {
            trees[0].clone()
        } else {
            trees.remove(0)
        };
        // No regret is negative, whatever the rounding.
        let floored = |bound: Number| {
            if problem.is_regret() {
                bound.max(0.into())
            } else {
                bound
            }
        };
        let at_most = floored(&tree.objective - &tolerance);
        let in_units = |bound: Value| {
            floored(
                self.model
                    .bound_in_input_units(bound.min(best))
                    .min(tree.objective.clone()),
            )
        };
        Ok(Solution {
            status,
            lower_bound: if status == Status::Optimal {
                at_most
            } else {
                in_units(state.bound)
            },
            root_bound: state.root_bound.map(in_units),
            tree,
            tolerance,
            alternatives: trees,
            alternatives_proved,
            engine: engine.to_owned(),
            shortcut: None,
            nodes: self.nodes(),
            seconds: self.start.elapsed().as_secs_f64(),
            history: state.history.in_input_units(&self.model.units),
        })
    }
}
