//! Results as JSON. The structures here are the fields of `format_version` 1, in their order.

mod exact;
mod style;

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::io::{self, Write};

use owatree_core::{Instance, Problem, Solution, Tree};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::facts::{Verdict, proof_rests_on};
use super::{buffered, edges, names};
use exact::EdgeCosts;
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
struct EdgeRecord<'a> {
    index: usize,
    source: &'a str,
    target: &'a str,
    costs: EdgeCosts<'a>,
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
            edges: EdgeList { instance, tree },
        }
    }
}

struct EdgeList<'a> {
    instance: &'a Instance,
    tree: &'a Tree,
}

impl Serialize for EdgeList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let room = RefCell::default();
        serializer.collect_seq(edges(self.instance, &self.tree.edges).map(|edge| {
            let [source, target] = names(self.instance, edge);
            EdgeRecord {
                index: edge.id().index(),
                source,
                target,
                costs: EdgeCosts(edge, &room),
            }
        }))
    }
}

/// A tree in a list, whose objective is the field `value_name`.
struct ListedTree<'a, T> {
    instance: &'a Instance,
    value_name: &'static str,
    tree: T,
}

impl<T: Borrow<Tree>> Serialize for ListedTree<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let instance = self.instance;
        let tree = self.tree.borrow();
        let mut fields = serializer.serialize_struct("Tree", 3)?;
        fields.serialize_field(self.value_name, &Exact(&tree.objective))?;
        fields.serialize_field("costs", &ExactList(&tree.costs))?;
        fields.serialize_field("edges", &EdgeList { instance, tree })?;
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
    let listed = trees.into_iter().map(move |tree| ListedTree {
        instance,
        value_name,
        tree,
    });
    Stream(Cell::new(Some(listed)))
}
