//! Every option of a run, parsed once for the command line and for Python.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use owatree_core::{
    EdgeId, Instance, Interrupt, Limits, Probabilities, Problem, ProblemBuilder, Weights,
};
use owatree_formats::read::{self, Input, ReadError, ReadOptions, Selection};

use crate::budgets::NamedBudget;
use crate::maps::MapSettings;
use crate::{Error, Method, values};

const THREADS: RangeInclusive<usize> = 0..=1024;
const ALTERNATIVES: RangeInclusive<usize> = 1..=usize::MAX;

/// How to read an input, what to minimise, which engine to run and when to stop. The defaults are
/// the command line's.
///
/// Each setting has a typed method, which checks what its type cannot. [`set`](Self::set) takes the
/// same settings as text.
///
/// ```
/// use std::time::Duration;
///
/// let typed = owatree::Options::default()
///     .with_time_limit(Duration::from_secs(10))
///     .with_epsilon(0.01)?;
/// let text = owatree::Options::default().set("time-limit", "10")?.set("epsilon", "1%")?;
/// assert_eq!(typed.limits().time_limit(), text.limits().time_limit());
/// assert_eq!(typed.limits().epsilon(), text.limits().epsilon());
/// assert!(typed.with_epsilon(-1.0).is_err());
/// # Ok::<(), owatree::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    reading: ReadOptions,
    pub(crate) map: MapSettings,
    weights: Option<Weights>,
    probabilities: Option<Probabilities>,
    regret: bool,
    forest: bool,
    selections: Vec<(Selection, Edges)>,
    pub(crate) budgets: Vec<NamedBudget>,
    alternatives: Option<usize>,
    engine: Option<Method>,
    bound: Option<Method>,
    limits: Limits,
    interrupt: Interrupt,
    time_limit: Option<Duration>,
}

#[derive(Clone, Debug)]
enum Edges {
    /// `U,V`, an index or `@FILE`, which can only be resolved once there is an instance.
    Named(String),
    Listed(Vec<EdgeId>),
}

fn reading<T: FromStr<Err = ReadError>>(value: &str) -> Result<T, Error> {
    value
        .parse()
        .map_err(|error: ReadError| Error::Usage(error.to_string()))
}

/// Turns what was expected of a typed value into the error for it.
fn refused(name: &str, value: impl Display) -> impl FnOnce(String) -> Error {
    move |what| Error::Usage(format!("{name} cannot be {value}: give {what}"))
}

impl Options {
    /// Sets an option from its text on the command line. `name` is the flag without its dashes, and
    /// `_` stands for `-`.
    ///
    /// | For | Names |
    /// |---|---|
    /// | the objective | `weights`, `probabilities`, `regret`, `alternatives` |
    /// | the trees allowed | `require`, `forbid`, `forest`, `budget` |
    /// | the search | `engine`, `bound`, `epsilon`, `time-limit`, `memory-limit`, `threads` |
    /// | the form of files | `format`, `header`, `delimiter`, `decimal`, `encoding`, `sheet` |
    /// | their content | `source`, `target`, `scenarios`, `symmetrize`, `missing` |
    /// | maps | `zones`, `existing`, `root`, `snap`, `length`, `neighbours`, `crs`, `layer` |
    /// | a copy of what was read | `save-edges` |
    ///
    /// `regret`, `forest` and `length` take `true` or `false`. Each `require`, `forbid`, `budget`,
    /// `sheet`, `root` and `layer` adds to the earlier ones.
    pub fn set(mut self, name: &str, value: &str) -> Result<Self, Error> {
        let text = value.trim();
        let needs = |what: String| Error::Usage(format!("{name} cannot be {value:?}: give {what}"));
        Ok(match name.replace('_', "-").as_str() {
            "weights" => self.with_weights(text.parse()?),
            "probabilities" => self.with_probabilities(text.parse()?),
            "regret" => self.with_regret(values::switch(text).map_err(needs)?),
            "alternatives" => {
                self.with_alternatives(values::count(text, ALTERNATIVES).map_err(needs)?)?
            }
            "require" => self.select(Selection::Require, Edges::Named(value.into())),
            "forbid" => self.select(Selection::Forbid, Edges::Named(value.into())),
            "forest" => self.with_forest(values::switch(text).map_err(needs)?),
            "budget" => {
                self.budgets.push(NamedBudget::parse(text).map_err(needs)?);
                self
            }
            // These two are kept apart, so that a bound given to another engine can be refused.
            "engine" => Self {
                engine: Some(Method::of_engine(text).map_err(needs)?),
                ..self
            },
            "bound" => Self {
                bound: Some(Method::of_bound(text).map_err(needs)?),
                ..self
            },
            "epsilon" => self.with_epsilon(values::epsilon(text).map_err(needs)?)?,
            "time-limit" => self.with_time_limit(values::duration(text).map_err(needs)?),
            "memory-limit" => self.with_memory_limit(values::bytes(text).map_err(needs)?),
            "threads" => self.with_threads(values::count(text, THREADS).map_err(needs)?)?,
            "scenarios" => self.with_scenarios(values::names(text).map_err(needs)?),
            flag if MapSettings::NAMES.contains(&flag) => self.set_for_maps(flag, value)?,
            flag => {
                let before = std::mem::take(&mut self.reading);
                self.with_reading(match flag {
                    "format" => before.format(reading(text)?),
                    "header" => before.header(reading(text)?),
                    "delimiter" => before.delimiter(reading(value)?),
                    "decimal" => before.decimal(reading(text)?),
                    "encoding" => before.encoding(reading(text)?),
                    "source" => before.source(value),
                    "target" => before.target(value),
                    "symmetrize" => before.symmetrize(reading(text)?),
                    "missing" => before.missing(value),
                    "sheet" => before.sheet(value),
                    "diagonal" => before.diagonal(reading(text)?),
                    "hidden" => before.hidden(reading(text)?),
                    _ => return Err(Error::Usage(format!("there is no option {name:?}"))),
                })
            }
        })
    }

    /// Sets the weights. The default is `linear`.
    pub fn with_weights(self, weights: Weights) -> Self {
        Self {
            weights: Some(weights),
            ..self
        }
    }

    /// Judges each total less that scenario's own optimum.
    pub fn with_regret(self, regret: bool) -> Self {
        Self { regret, ..self }
    }

    /// Asks for the `count` best trees, which must be at least 1.
    pub fn with_alternatives(self, count: usize) -> Result<Self, Error> {
        let count =
            values::count_in(count, ALTERNATIVES).map_err(refused("alternatives", count))?;
        Ok(Self {
            alternatives: Some(count),
            ..self
        })
    }

    /// Accepts a disconnected graph, and spans each of its components.
    pub fn with_forest(self, forest: bool) -> Self {
        Self { forest, ..self }
    }

    /// Chooses the engine and its bound, in place of any earlier choice of either.
    pub fn with_method(self, method: Method) -> Self {
        Self {
            engine: (!method.has_bound()).then_some(method),
            bound: method.has_bound().then_some(method),
            ..self
        }
    }

    /// Stops once objective − bound ≤ `epsilon` × |bound|. It must be finite and not negative.
    pub fn with_epsilon(self, epsilon: f64) -> Result<Self, Error> {
        let epsilon = values::valid_epsilon(epsilon).map_err(refused("epsilon", epsilon))?;
        Ok(Self {
            limits: self.limits.with_epsilon(epsilon),
            ..self
        })
    }

    /// Returns the best tree and a bound after this long. `None` is no limit, as is a century.
    pub fn with_time_limit(self, limit: impl Into<Option<Duration>>) -> Self {
        Self {
            time_limit: limit.into().filter(|limit| *limit < values::CENTURY),
            ..self
        }
    }

    /// Caps the bytes that an engine spends on trees that wait their turn.
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self {
            limits: self.limits.with_memory_limit(bytes),
            ..self
        }
    }

    /// Uses this many threads, up to 1,024, or one a core for 0.
    pub fn with_threads(self, threads: usize) -> Result<Self, Error> {
        let threads = values::count_in(threads, THREADS).map_err(refused("threads", threads))?;
        Ok(Self {
            limits: self.limits.with_threads(threads),
            ..self
        })
    }

    /// Replaces all the options for files.
    pub fn with_reading(self, reading: ReadOptions) -> Self {
        Self { reading, ..self }
    }

    /// Reads only the scenarios with these names, whatever signs they hold.
    pub fn with_scenarios(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            reading: self.reading.scenarios(names),
            ..self
        }
    }

    /// Sets the probabilities, which [`Probabilities::by_name`] can give for any names.
    pub fn with_probabilities(self, probabilities: Probabilities) -> Self {
        Self {
            probabilities: Some(probabilities),
            ..self
        }
    }

    /// Takes these weights unless some were set. They are meant to be those of a benchmark file,
    /// [`Input::weights`].
    pub fn or_weights(self, weights: Option<Weights>) -> Self {
        Self {
            weights: self.weights.or(weights),
            ..self
        }
    }

    /// Adds edges that every tree must hold.
    pub fn require(self, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.select(
            Selection::Require,
            Edges::Listed(edges.into_iter().collect()),
        )
    }

    /// Adds edges that no tree may hold.
    pub fn forbid(self, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.select(
            Selection::Forbid,
            Edges::Listed(edges.into_iter().collect()),
        )
    }

    fn select(mut self, selection: Selection, edges: Edges) -> Self {
        self.selections.push((selection, edges));
        self
    }

    /// Stops a run when `interrupt` is triggered.
    pub fn with_interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt, ..self }
    }

    /// Counts the time limit from `start`, so that reading is part of it.
    pub fn with_start(self, start: Instant) -> Self {
        Self {
            limits: self.limits.with_start(start),
            ..self
        }
    }

    /// The weights, if any were set.
    pub fn weights(&self) -> Option<&Weights> {
        self.weights.as_ref()
    }

    /// The options for files.
    pub fn reading(&self) -> &ReadOptions {
        &self.reading
    }

    /// The files that the options name, and that no output may replace: the edge lists that
    /// `require` and `forbid` name as `@FILE`, the zones and the existing lines.
    pub fn edge_lists(&self) -> impl Iterator<Item = &Path> {
        let lists = self.selections.iter().filter_map(|(_, edges)| match edges {
            Edges::Named(text) => text.trim().strip_prefix('@').map(Path::new),
            Edges::Listed(_) => None,
        });
        lists.chain(self.map.files())
    }

    /// When a run stops, and what it may use.
    pub fn limits(&self) -> Limits {
        let limits = self.limits.clone().with_interrupt(self.interrupt.clone());
        self.time_limit
            .into_iter()
            .fold(limits, Limits::with_time_limit)
    }

    pub(crate) fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    /// What `engine` and `bound` choose together.
    pub fn method(&self) -> Result<Method, Error> {
        match (self.engine.unwrap_or_default(), self.bound) {
            (Method::Lagrangian, Some(method)) | (method, None) => Ok(method),
            (engine, Some(_)) => Err(Error::Usage(format!(
                "the engine {engine} takes no bound: only bnb does"
            ))),
        }
    }

    /// Reads an instance from these files, or from a map. The path `-` is standard input.
    pub fn read(&self, paths: &[PathBuf]) -> Result<Input, Error> {
        let map = self.map_with_budgets();
        self.read_with_budgets(|reading| owatree_maps::read(paths, reading, &map))
    }

    /// The problem that these options pose on `instance`.
    pub fn problem(&self, instance: impl Into<Arc<Instance>>) -> Result<Problem, Error> {
        let instance = instance.into();
        let mut builder = self.selected(Arc::clone(&instance))?.regret(self.regret);
        for budget in &self.budgets {
            builder = builder.budget(budget.on(&instance)?);
        }
        builder = self
            .weights
            .iter()
            .cloned()
            .fold(builder, ProblemBuilder::weights);
        builder = self
            .probabilities
            .iter()
            .cloned()
            .fold(builder, ProblemBuilder::probabilities);
        Ok(self
            .alternatives
            .into_iter()
            .fold(builder, ProblemBuilder::alternatives)
            .build()?)
    }

    /// The trees that are allowed, for what has no objective and takes no budget.
    pub(crate) fn constrained(&self, instance: Arc<Instance>) -> Result<ProblemBuilder, Error> {
        if !self.budgets.is_empty() {
            let cause = "a budget applies only where the best tree is sought";
            return Err(Error::Usage(cause.into()));
        }
        self.selected(instance)
    }

    fn selected(&self, instance: Arc<Instance>) -> Result<ProblemBuilder, Error> {
        if !self.forest {
            crate::maps::check_connected(&instance)?;
        }
        let mut builder = Problem::builder(Arc::clone(&instance)).forest(self.forest);
        for (selection, edges) in &self.selections {
            let edges = match edges {
                Edges::Named(text) => read::select_edges(text, &instance, *selection)?,
                Edges::Listed(edges) => edges.clone(),
            };
            builder = if *selection == Selection::Require {
                builder.require(edges)
            } else {
                builder.forbid(edges)
            };
        }
        Ok(builder)
    }
}
