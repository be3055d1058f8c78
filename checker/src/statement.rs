//! What a certificate states: the columns, the problem, the tree and the bound.

use std::io::Read;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use crate::costs::{self, ANOTHER, Instance, Row};
use crate::node::Node;
use crate::objective::Objective;
use crate::steps::Claim;
use crate::words::{Words, index};
use crate::{Graph, Result};

const MOST_SCENARIOS: usize = 100_000;
const MOST_BUDGETS: usize = 16;

/// The columns of costs that a certificate is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Columns {
    /// The scenarios' names. They help to find the columns, and prove nothing.
    pub scenarios: Vec<String>,
    /// The budgets.
    pub budgets: Vec<Budget>,
}

/// A limit on a tree's total in one column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Budget {
    /// The column's name.
    pub name: String,
    /// The most that the total may be, as `N/D`.
    pub limit: String,
    pub(crate) fraction: (IBig, IBig),
}

/// How much each rank weighs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Weights {
    /// A whole number for each rank, worst first.
    Ranks(Vec<String>),
    /// All weight is on this worst share of the probability, `N/D`.
    Tail(String),
}

/// What a certificate has proved. Numbers are text, as they may have any length.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proved {
    /// The scenarios and the budgets.
    pub columns: Columns,
    /// The weights.
    pub weights: Weights,
    /// A whole number for each scenario, unless they are equally likely.
    pub probabilities: Option<Vec<String>>,
    /// Whether each total counts less its scenario's own optimum.
    pub regret: bool,
    /// The edges that an allowed tree holds.
    pub required: Vec<usize>,
    /// The edges that it lacks.
    pub forbidden: Vec<usize>,
    /// An allowed tree. It spans each component of the graph.
    pub tree: Vec<usize>,
    /// Its value, as `N/D`.
    pub objective: String,
    /// No allowed tree is worth less than this, `N/D`.
    pub lower_bound: String,
    /// Whether the two are equal.
    pub optimal: bool,
    /// The number of steps that were checked.
    pub steps: u64,
}

/// In a name, `%` and two hexadecimal digits stand for a byte.
fn name(word: &str) -> Result<String> {
    let mut parts = word.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let digits = part.get(..2).filter(|digits| !digits.starts_with('+'));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.ok_or("in a name, % needs two hexadecimal digits")?);
        bytes.extend(part[2..].bytes());
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

impl Columns {
    pub(crate) fn read(words: &mut Words<impl Read>) -> Result<Self> {
        let is_ours = words.accept("owatree-certificate")?;
        require!(is_ours, "this is not a certificate of owatree");
        require!(words.next()? == "1", "the format's version is not 1");
        words.expect("scenarios")?;
        let q = index(words.next()?, MOST_SCENARIOS + 1)?;
        require!(q > 0, "there are no scenarios");
        let scenarios = (0..q).map(|_| name(words.next()?)).collect::<Result<_>>()?;
        let mut budgets = Vec::new();
        while words.accept("budget")? {
            require!(budgets.len() < MOST_BUDGETS, "there are too many budgets");
            let name = name(words.next()?)?;
            let fraction = words.fraction()?;
            let limit = format!("{}/{}", fraction.0, fraction.1);
            budgets.push(Budget {
                name,
                limit,
                fraction,
            });
        }
        Ok(Self { scenarios, budgets })
    }
}

fn naturals(words: &mut Words<impl Read>, count: usize) -> Result<Vec<IBig>> {
    (0..count).map(|_| words.natural()).collect()
}

fn texts(numbers: &[IBig]) -> Vec<String> {
    numbers.iter().map(IBig::to_string).collect()
}

/// The weights as they are stated, and as bands with a width and a weight.
fn weights(words: &mut Words<impl Read>, q: usize) -> Result<(Weights, Vec<(IBig, IBig)>)> {
    if words.accept("tail")? {
        let (part, all) = words.fraction()?;
        require!(IBig::ZERO < part && part <= all, "the tail is no share");
        let stated = Weights::Tail(format!("{part}/{all}"));
        let rest = all - &part;
        return Ok((stated, vec![(part, IBig::ONE), (rest, IBig::ZERO)]));
    }
    words.expect("weights")?;
    let weights = naturals(words, q)?;
    let stated = Weights::Ranks(texts(&weights));
    let bands = weights.into_iter().map(|weight| (IBig::ONE, weight));
    Ok((stated, bands.collect()))
}

fn subtract_optima(root: &mut Node, rows: &[Row]) {
    for scenario in 0..root.totals.len() {
        let keys = Vec::from_iter(root.edges.iter().map(|edge| rows[edge.id].get(scenario)));
        let (_, tree) = root.kruskal(&keys);
        root.totals[scenario] -= tree.iter().map(|&place| &keys[place]).sum::<IBig>();
    }
}

/// Reads and checks all that follows the columns.
pub(crate) fn check(
    words: &mut Words<impl Read>,
    columns: Columns,
    graph: &Graph<'_>,
) -> Result<Proved> {
    words.expect("digest")?;
    let Instance {
        rows,
        scale,
        mut root,
        digest,
    } = costs::read(graph, &columns)?;
    require!(words.next()? == digest, "{ANOTHER}: edges or costs differ");

    let q = columns.scenarios.len();
    let (weights, bands) = weights(words, q)?;
    let has_probabilities = words.accept("probabilities")?;
    let masses = if has_probabilities {
        naturals(words, q)?
    } else {
        vec![IBig::ONE; q]
    };
    let objective = Objective::new(&bands, &masses)?;
    let regret = words.accept("regret")?;
    if regret {
        subtract_optima(&mut root, &rows);
    }
    let mut chosen = root.clone();
    let required = words.edges_after("require", rows.len())?;
    let forbidden = words.edges_after("forbid", rows.len())?;
    root.fix(&rows, &required, &forbidden)?;

    let tree = words.edges_after("tree", rows.len())?;
    chosen.fix(&rows, &tree, &[])?;
    let holds = |edge: &usize| tree.binary_search(edge).is_ok();
    require!(chosen.missing == 0, "the tree does not span the graph");
    require!(required.iter().all(holds), "the tree lacks a required edge");
    require!(
        !forbidden.iter().any(holds),
        "the tree holds a forbidden edge"
    );
    let fits = chosen.limits.iter().all(|limit| limit.room >= IBig::ZERO);
    require!(fits, "the tree is over a budget");

    // Every tree's value is a whole number of 1 / `scale`.
    let scale = &objective.total * scale;
    let value = objective.value(&chosen.totals);
    words.expect("objective")?;
    let (above, below) = words.fraction()?;
    require!(
        above * &scale == below * &value,
        "the tree is worth {value}/{scale}"
    );
    let bound = if words.accept("optimal")? {
        value.clone()
    } else {
        words.expect("bound")?;
        let (above, below) = words.fraction()?;
        -(-above * &scale).div_euclid(below)
    };
    let claim = Claim {
        rows: &rows,
        objective: &objective,
        bound: &bound,
    };
    let steps = claim.check(words, root)?;
    words.expect("end")?;
    require!(words.peek()?.is_empty(), "there is more after the end");
    Ok(Proved {
        columns,
        weights,
        probabilities: has_probabilities.then(|| texts(&masses)),
        regret,
        required,
        forbidden,
        tree,
        objective: format!("{value}/{scale}"),
        lower_bound: format!("{bound}/{scale}"),
        optimal: bound == value,
        steps,
    })
}
