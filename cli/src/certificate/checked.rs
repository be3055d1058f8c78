//! What a certificate has proved, in the terms of its instance.

use std::fmt::Write;

use owatree_checker::{Proved, Weights};
use owatree_core::{EdgeId, Instance, Number};
use owatree_formats::write::shared::{grouped, percent};
use owatree_formats::write::terminal_safe;

/// A summary shows this many items of a list.
const SHOWN: usize = 12;

/// The problem that a certificate states, and what it has proved about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The value of the certificate's tree.
    pub objective: Number,
    /// No allowed tree is worth less.
    pub lower_bound: Number,
    /// Whether the two are equal.
    pub optimal: bool,
    /// The tree, in input order.
    pub edges: Vec<EdgeId>,
    /// The scenarios that the objective is about.
    pub scenarios: Vec<String>,
    /// The weights, as `--weights` takes them.
    pub weights: String,
    /// The probability of each scenario, scaled to sum 1, if the certificate states them.
    pub probabilities: Option<Vec<Number>>,
    /// Whether each total counts less its scenario's own optimum.
    pub regret: bool,
    /// Whether the graph has several components, each of which the tree spans.
    pub forest: bool,
    /// The edges that an allowed tree holds.
    pub required: Vec<EdgeId>,
    /// The edges that it lacks.
    pub forbidden: Vec<EdgeId>,
    /// The name of each column with a budget, and its limit.
    pub budgets: Vec<(String, Number)>,
    /// The steps that were checked.
    pub steps: u64,
}

/// The checker's `N` or `N/D`, with every digit.
fn number(text: &str) -> Number {
    if let Some((above, below)) = text.split_once('/') {
        return &number(above) / &number(below);
    }
    if let Some(size) = text.strip_prefix('-') {
        return &Number::default() - &number(size);
    }
    let ten = Number::from(10);
    let append = |sum: Number, digit: u8| &(&sum * &ten) + &i64::from(digit - b'0').into();
    text.bytes().fold(Number::default(), append)
}

/// A decimal if that is exact, and otherwise a fraction.
fn exactly(number: &Number) -> String {
    let decimal = number.to_string();
    match decimal.parse::<Number>() {
        Ok(read) if read == *number => decimal,
        _ => format!("{number:?}"),
    }
}

/// The weights by their name, if they have one.
fn flag_of(weights: &Weights) -> String {
    let ranks = match weights {
        Weights::Tail(tail) => {
            return format!("cvar:{}", exactly(&(&Number::from(1) - &number(tail))));
        }
        Weights::Ranks(ranks) => ranks,
    };
    let q = ranks.len();
    let top = ranks
        .iter()
        .take_while(|&weight| *weight == ranks[0])
        .count();
    let is_top = ranks.get(top).is_none_or(|weight| weight == "0");
    let is_linear = (1..=q)
        .rev()
        .zip(ranks)
        .all(|(own, weight)| own.to_string() == *weight);
    match top {
        _ if top == q => "mean".into(),
        1 if is_top => "max".into(),
        _ if is_top => format!("top:{top}"),
        _ if is_linear => "linear".into(),
        _ => ranks.join(","),
    }
}

fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let hidden = items.len().saturating_sub(SHOWN);
    let shown = Vec::from_iter(items.take(SHOWN)).join(", ");
    match hidden {
        0 => shown,
        _ => format!("{shown} and {} more", grouped(hidden as u64)),
    }
}

impl Checked {
    pub(super) fn new(proved: Proved, instance: &Instance, scenarios: Vec<String>) -> Self {
        let ids = |edges: &[usize]| edges.iter().copied().map(EdgeId::new).collect();
        let shares = |masses: Vec<String>| {
            let masses = Vec::from_iter(masses.iter().map(|mass| number(mass)));
            let sum = masses
                .iter()
                .fold(Number::default(), |sum, mass| &sum + mass);
            masses.iter().map(|mass| mass / &sum).collect()
        };
        let budgets = proved.columns.budgets.iter();
        Self {
            objective: number(&proved.objective),
            lower_bound: number(&proved.lower_bound),
            optimal: proved.optimal,
            edges: ids(&proved.tree),
            scenarios,
            weights: flag_of(&proved.weights),
            probabilities: proved.probabilities.map(shares),
            regret: proved.regret,
            forest: proved.tree.len() + 1 < instance.vertex_count(),
            required: ids(&proved.required),
            forbidden: ids(&proved.forbidden),
            budgets: budgets
                .map(|budget| (budget.name.clone(), number(&budget.limit)))
                .collect(),
            steps: proved.steps,
        }
    }

    /// (objective − bound) / max(|objective|, |bound|), and 0 when they are equal.
    pub fn gap(&self) -> f64 {
        self.objective.gap_to(&self.lower_bound)
    }

    /// The text that `owatree check` prints, for the instance that was checked.
    pub fn summary(&self, instance: &Instance) -> String {
        let kind = if self.forest { "forest" } else { "tree" };
        let verdict = match self.optimal {
            true => format!("the certificate's {kind} is optimal"),
            false => format!(
                "a lower bound, {} short of the certificate's {kind}",
                percent(self.gap())
            ),
        };
        let weights = match self.weights.contains(',') {
            true => some_of(Vec::from_iter(self.weights.split(',').map(str::to_owned)).into_iter()),
            false => self.weights.clone(),
        };
        let outcomes = if self.regret { "regrets" } else { "totals" };
        let probabilities = match &self.probabilities {
            Some(shares) => some_of(shares.iter().map(exactly)),
            None => "equal".into(),
        };
        let mut rows = vec![
            ("Proved", verdict),
            ("Objective", self.objective.to_string()),
            ("Lower bound", self.lower_bound.to_string()),
            (
                "Weights",
                format!("{weights}, on the {outcomes} from worst to best"),
            ),
            ("Scenarios", some_of(self.scenarios.iter().cloned())),
            ("Probabilities", probabilities),
        ];
        let unconstrained = rows.len();
        for (label, ids) in [("Required", &self.required), ("Forbidden", &self.forbidden)] {
            let edges = Vec::from_iter(ids.iter().filter_map(|&id| instance.edge(id)));
            if !edges.is_empty() {
                rows.push((label, some_of(edges.iter().map(ToString::to_string))));
            }
        }
        for (name, limit) in &self.budgets {
            rows.push(("Budget", format!("{name} at most {limit}")));
        }
        if rows.len() == unconstrained {
            rows.push((
                "Constraints",
                format!("none: every spanning {kind} is allowed"),
            ));
        }
        let counts = [
            instance.vertex_count() as u64,
            instance.edge_count() as u64,
            self.steps,
        ];
        let [vertices, edges, steps] = counts.map(grouped);
        let plural = if self.steps == 1 { "" } else { "s" };
        let extent = format!("{steps} step{plural}, on {vertices} vertices and {edges} edges");
        rows.push(("Checked", extent));
        let mut text = String::new();
        for (label, value) in rows {
            _ = writeln!(text, "{label:<15}{}", terminal_safe(&value));
        }
        text
    }
}

#[test]
fn weights_are_named_as_the_flag_names_them() {
    let ranks = |list: &str| flag_of(&Weights::Ranks(list.split(',').map(Into::into).collect()));
    let lists = [
        "1", "2,2", "5,0,0", "1,1,0", "3,2,1", "6,3,1", "2,2,1", "2,1,0",
    ];
    let names = [
        "mean", "mean", "max", "top:2", "linear", "6,3,1", "2,2,1", "2,1,0",
    ];
    assert_eq!(lists.map(ranks), names);
    assert_eq!(flag_of(&Weights::Tail("1/20".into())), "cvar:0.95");
    assert_eq!(flag_of(&Weights::Tail("2/6".into())), "cvar:2/3");
}
