//! The front of a problem, in the terms of its instance.

use std::fmt;
use std::time::{Duration, Instant};

use owatree_core::{EdgeId, Error, Limits, Number, Observer, Problem, Run};
use serde::{Deserialize, Serialize};

use crate::Tuning;
use crate::input::{Input, Units, ranks};
use crate::points::{Filter, Layout, Reach, Tagged};
use crate::search::{Found, search};

/// Why the search for a front ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FrontStatus {
    /// The front, or the cover, is proved to be whole.
    Complete,
    /// Time ran out.
    TimeLimit,
    /// The points outgrew the memory limit.
    MemoryLimit,
    /// An interrupt or the observer stopped the search.
    Interrupted,
}

/// Displays as in result files: `complete`, `time_limit`, `memory_limit` or `interrupted`.
impl fmt::Display for FrontStatus {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Complete => "complete",
            Self::TimeLimit => "time_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupted => "interrupted",
        })
    }
}

/// Trees in the lexicographic order of their totals, none of which dominates or equals another.
///
/// It keeps one bit for each edge and tree, and makes a tree's list of edges when it is asked. Its
/// serialised form is for passing it between processes of one build.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Front {
    status: FrontStatus,
    epsilon: f64,
    seconds: f64,
    tolerance: Number,
    found: Found,
    /// The instance's edge behind each bit of a tree.
    ids: Vec<EdgeId>,
    required: Vec<EdgeId>,
    totals: Totals,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Totals {
    /// They follow from the totals found, in these units.
    Scaled(Vec<Units>),
    /// The search saw rounded costs. These are the points that stay, each with the number of its
    /// tree and its exact totals.
    Exact(Vec<(usize, Vec<Number>)>),
}

/// One point of a [`Front`].
#[derive(Clone, Copy, Debug)]
pub struct Point<'a> {
    front: &'a Front,
    index: usize,
}

/// Finds one tree for each vector of totals that no allowed tree dominates.
///
/// With an epsilon in `limits` it finds a cover instead: for each allowed tree with totals x, a
/// point that is at most x + ε|x| in every scenario.
///
/// Of the problem it takes the instance and the constraints. The objective plays no part, and
/// budgets are refused. The observer hears of the points held as the `nodes` of its progress.
pub fn front(problem: &Problem, limits: &Limits, observer: &dyn Observer) -> Result<Front, Error> {
    let tuning = Tuning::for_scenarios(problem.instance().scenarios().len());
    front_with(problem, limits, observer, tuning)
}

/// As [`front`], with other sizes at which the method changes.
#[doc(hidden)]
pub fn front_with(
    problem: &Problem,
    limits: &Limits,
    observer: &dyn Observer,
    tuning: Tuning,
) -> Result<Front, Error> {
    let start = Instant::now();
    let epsilon = limits.epsilon();
    if !(epsilon >= 0.0 && epsilon.is_finite()) {
        return Err(Error::Setting(format!(
            "epsilon must be a finite number from 0 up, not {epsilon}"
        )));
    }
    if !problem.budgets().is_empty() {
        return Err(Error::Unsupported(
            "a front takes no budget: make that column a scenario, and keep the points within it"
                .into(),
        ));
    }
    // The run only keeps the clock and the observer. Its epsilon would be one of the objective.
    let limits = limits.clone().with_epsilon(0.0);
    let run = Run::start(problem.model(), &limits, observer)?;
    let Input {
        network,
        ids,
        units,
    } = Input::of(problem, || run.should_stop())?;
    // Each of two trees is off by less than a unit an edge.
    let units_off = 2 * (network.whole.vertex_count as i64 - 1);
    let rounded = units.iter().filter(|units| !units.is_exact);
    let coarsest = rounded.map(|units| &units.unit).max();
    let reach = Reach {
        epsilon,
        origins: (units
            .iter()
            .map(|units| (&units.origin / &units.unit).to_f64()))
        .collect(),
        allowance: coarsest.map_or(0.0, |_| units_off as f64),
    };
    let found = search(&network, &reach, tuning, &run)?;
    let status = match run.time_left() {
        _ if found.is_complete => FrontStatus::Complete,
        _ if found.is_out_of_memory => FrontStatus::MemoryLimit,
        Some(Duration::ZERO) => FrontStatus::TimeLimit,
        _ => FrontStatus::Interrupted,
    };
    let mut front = Front {
        status,
        epsilon,
        seconds: 0.0,
        tolerance: coarsest.map_or(0.into(), |unit| unit * &Number::from(units_off)),
        ids: found.edges.iter().map(|&edge| ids[edge]).collect(),
        found,
        required: problem.required().collect(),
        totals: Totals::Scaled(units),
    };
    if !front.tolerance.is_zero() {
        front.totals = Totals::Exact(exact_points(problem, &front));
    }
    front.seconds = start.elapsed().as_secs_f64();
    Ok(front)
}

/// The points that are not dominated under their exact totals, in the order of those.
fn exact_points(problem: &Problem, front: &Front) -> Vec<(usize, Vec<Number>)> {
    let instance = problem.instance();
    let q = instance.scenarios().len();
    let mut columns = vec![Vec::new(); q];
    for point in front.points() {
        let edges = point.edges().into_iter().filter_map(|id| instance.edge(id));
        let costs: Vec<_> = edges.flat_map(|edge| edge.costs()).collect();
        for (scenario, column) in columns.iter_mut().enumerate() {
            column.push(
                costs
                    .iter()
                    .skip(scenario)
                    .step_by(q)
                    .copied()
                    .sum::<Number>(),
            );
        }
    }
    let ranks: Vec<_> = columns.iter().map(|column| ranks(column)).collect();
    let layout = Layout::<Box<[u64]>>::new(&vec![front.len() as i64; q]);
    let ranked = |tag: usize| Tagged {
        totals: layout.pack(ranks.iter().map(|column| column[tag])),
        tag,
    };
    let mut points: Vec<_> = (0..front.len()).map(ranked).collect();
    Filter::new(false).thin(&layout, &[], &mut points);
    let mut totals = |tree: usize| {
        let each = columns.iter_mut();
        each.map(|column| std::mem::take(&mut column[tree]))
            .collect()
    };
    points
        .iter()
        .map(|point| (point.tag, totals(point.tag)))
        .collect()
}

impl Front {
    /// Why the search ended. Unless it is complete, points may be missing, and trees that were not
    /// found may dominate some of these.
    pub fn status(&self) -> FrontStatus {
        self.status
    }

    /// Zero for a front, and above that for a cover.
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// Zero, or where costs had too many digits, the most by which a tree may beat the point that
    /// stands for it in a scenario. The points' own totals are always exact.
    pub fn tolerance(&self) -> &Number {
        &self.tolerance
    }

    /// The time that the search took.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The number of points. There is at least one.
    #[expect(clippy::len_without_is_empty, reason = "a front is never empty")]
    pub fn len(&self) -> usize {
        match &self.totals {
            Totals::Scaled(_) => self.found.trees.len(),
            Totals::Exact(points) => points.len(),
        }
    }

    /// The point at this place in the order.
    pub fn point(&self, index: usize) -> Option<Point<'_>> {
        (index < self.len()).then_some(Point { front: self, index })
    }

    /// The points in order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Point<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| Point { front: self, index })
    }
}

impl<'a> Point<'a> {
    /// Its place in the order, from 0.
    pub fn index(self) -> usize {
        self.index
    }

    /// The tree's total in each scenario.
    pub fn costs(self) -> Vec<Number> {
        match &self.front.totals {
            Totals::Exact(points) => points[self.index].1.clone(),
            Totals::Scaled(units) => {
                let totals = &self.front.found.totals[self.index * units.len()..];
                let cost = |(units, &total): (&Units, &i64)| units.of(total);
                units.iter().zip(totals).map(cost).collect()
            }
        }
    }

    /// The tree's edges, in input order.
    pub fn edges(self) -> Vec<EdgeId> {
        let front = self.front;
        let tree = match &front.totals {
            Totals::Exact(points) => points[self.index].0,
            Totals::Scaled(_) => self.index,
        };
        let mut edges = Vec::with_capacity(front.found.trees.size(tree) + front.required.len());
        (front.found.trees.edges(tree)).for_each(|edge| edges.push(front.ids[edge]));
        if !front.required.is_empty() {
            edges.extend(&front.required);
            edges.sort();
        }
        edges
    }
}
