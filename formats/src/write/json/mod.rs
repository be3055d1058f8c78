//! Results as JSON. The structures here are the fields of `format_version` 1, in their order.

mod edges;
mod exact;
mod style;

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;

use owatree_core::{Budget, Instance, Number, Problem, Solution, Tree};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::buffered;
use super::facts::{Verdict, proof_rests_on};
use edges::{EdgeList, ListedEdges, Spelled};
pub(super) use exact::{Exact, ExactList};
use style::Style;

pub(super) const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct SolveRecord<'a, Trees> {
    format_version: u32,
    status: String,
    objective: Exact<'a>,
    lower_bound: Exact<'a>,
    gap: f64,
    tolerance: Exact<'a>,
    #[serde(flatten)]
    tree: TreeFields<'a>,
    budgets: Vec<BudgetRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternatives_asked: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternatives_proved: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternatives: Option<Trees>,
    engine: &'a str,
    nodes: u64,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof_rests_on: Option<&'static str>,
    notes: &'a [String],
    warnings: &'a [String],
}

#[derive(Serialize)]
struct EvaluationRecord<'a> {
    format_version: u32,
    status: String,
    objective: Exact<'a>,
    optimum: Option<Exact<'a>>,
    lower_bound: Exact<'a>,
    gap: f64,
    tolerance: Exact<'a>,
    #[serde(flatten)]
    tree: TreeFields<'a>,
    budgets: Vec<BudgetRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof_rests_on: Option<&'static str>,
    notes: &'a [String],
    warnings: &'a [String],
}

#[derive(Serialize)]
struct EnumerationRecord<'a, Trees> {
    format_version: u32,
    scenarios: &'a [String],
    notes: &'a [String],
    warnings: &'a [String],
    trees: Trees,
}

#[derive(Serialize)]
struct TreeFields<'a> {
    scenarios: &'a [String],
    costs: ExactList<'a>,
    weights: ExactList<'a>,
    edges: EdgeList<'a>,
}

#[derive(Serialize)]
struct BudgetRecord<'a> {
    name: &'a str,
    #[serde(serialize_with = "exact::number")]
    limit: Number,
    #[serde(serialize_with = "exact::number")]
    total: Number,
}

fn budgets<'a>(problem: &'a Problem, tree: &Tree) -> Vec<BudgetRecord<'a>> {
    let record = |budget: &'a Budget| BudgetRecord {
        name: budget.name(),
        limit: budget.limit().into(),
        total: budget.total(&tree.edges),
    };
    problem.budgets().iter().map(record).collect()
}

/// Writes the result of a solve as one JSON object, of `format_version` 1.
pub fn json(problem: &Problem, solution: &Solution, out: impl Write) -> io::Result<()> {
    serialise(&solve_record(problem, solution), out)
}

pub(super) fn solve_record<'a>(
    problem: &'a Problem,
    solution: &'a Solution,
) -> impl Serialize + 'a {
    let instance = problem.instance();
    let alternatives = problem
        .alternatives()
        .map(|_| tree_list(instance, "objective", &solution.alternatives));
    SolveRecord {
        format_version: FORMAT_VERSION,
        status: solution.status.to_string(),
        objective: Exact(&solution.tree.objective),
        lower_bound: Exact(&solution.lower_bound),
        gap: solution.gap(),
        tolerance: Exact(&solution.tolerance),
        tree: TreeFields::new(instance, &solution.tree),
        budgets: budgets(problem, &solution.tree),
        alternatives_asked: problem.alternatives(),
        alternatives_proved: problem.alternatives().map(|_| solution.alternatives_proved),
        alternatives,
        engine: &solution.engine,
        nodes: solution.nodes,
        seconds: solution.seconds,
        proof_rests_on: proof_rests_on(solution),
        notes: problem.instance().notes(),
        warnings: problem.instance().warnings(),
    }
}

/// Writes a given `tree` as JSON, with what the `solution` of the same problem proves about the
/// optimum.
pub fn evaluation_json(
    problem: &Problem,
    tree: &Tree,
    solution: &Solution,
    out: impl Write,
) -> io::Result<()> {
    let verdict = Verdict::new(tree, solution);
    let record = EvaluationRecord {
        format_version: FORMAT_VERSION,
        status: solution.status.to_string(),
        objective: Exact(&tree.objective),
        optimum: verdict.optimum.map(Exact),
        lower_bound: Exact(&solution.lower_bound),
        gap: verdict.gap,
        tolerance: Exact(&solution.tolerance),
        tree: TreeFields::new(problem.instance(), tree),
        budgets: budgets(problem, tree),
        proof_rests_on: proof_rests_on(solution),
        notes: problem.instance().notes(),
        warnings: problem.instance().warnings(),
    };
    serialise(&record, out)
}

/// Writes trees as JSON while they come. Their objective is taken to be their mean cost.
pub fn enumeration_json(
    instance: &Instance,
    trees: impl IntoIterator<Item = Tree>,
    out: impl Write,
) -> io::Result<()> {
    let record = EnumerationRecord {
        format_version: FORMAT_VERSION,
        scenarios: instance.scenarios(),
        notes: instance.notes(),
        warnings: instance.warnings(),
        trees: tree_list(instance, "mean", trees),
    };
    serialise(&record, out)
}

pub(super) fn serialise(record: &impl Serialize, out: impl Write) -> io::Result<()> {
    buffered(out, |out| {
        let mut serializer = serde_json::Serializer::with_formatter(out, Style::default());
        Ok(record.serialize(&mut serializer)?)
    })
}

impl<'a> TreeFields<'a> {
    fn new(instance: &'a Instance, tree: &'a Tree) -> Self {
        Self {
            scenarios: instance.scenarios(),
            costs: ExactList(&tree.costs),
            weights: ExactList(&tree.weights),
            edges: EdgeList {
                instance,
                ids: &tree.edges,
            },
        }
    }
}

/// A tree in a list, whose objective is the field `value_name`.
struct ListedTree<'a, T> {
    instance: &'a Instance,
    value_name: &'static str,
    tree: T,
    spelled: Rc<RefCell<Spelled>>,
}

impl<T: Borrow<Tree>> Serialize for ListedTree<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let instance = self.instance;
        let tree = self.tree.borrow();
        let mut fields = serializer.serialize_struct("Tree", 3)?;
        fields.serialize_field(self.value_name, &Exact(&tree.objective))?;
        fields.serialize_field("costs", &ExactList(&tree.costs))?;
        let edges = ListedEdges {
            list: EdgeList {
                instance,
                ids: &tree.edges,
            },
            spelled: &self.spelled,
        };
        fields.serialize_field("edges", &edges)?;
        fields.end()
    }
}

/// A list that is written while its items come, and so only once.
struct Stream<I>(Cell<Option<I>>);

impl<I: Iterator<Item: Serialize>> Serialize for Stream<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().into_iter().flatten())
    }
}

fn tree_list(
    instance: &Instance,
    value_name: &'static str,
    trees: impl IntoIterator<Item = impl Borrow<Tree>>,
) -> impl Serialize {
    let spelled = Rc::default();
    let listed = trees.into_iter().map(move |tree| ListedTree {
        instance,
        value_name,
        tree,
        spelled: Rc::clone(&spelled),
    });
    Stream(Cell::new(Some(listed)))
}
