//! What there is to say about the prices, in the same words for the terminal and the report.
//!
//! To a reader a price is a difference: how much more than the solution the best tree is worth that
//! reverses one choice.

use std::cmp::Reverse;
use std::collections::HashSet;

use owatree_core::{Edge, EdgeId, Explanation, Number, Price, Problem, Status, VertexId};

use crate::write::edges;
use crate::write::facts::{edge_name, is_leximax, noun};
use crate::write::text::{counted, grouped, percent, relative, rounded, some_of};

/// The edges that a sentence names in one list.
const NAMED: usize = 3;

/// A number short enough for a sentence.
pub(in crate::write) fn short(number: &Number) -> String {
    rounded(number, 6)
}

/// `12 (4.1%)`: how far `value` is from `base`, in either direction.
pub(in crate::write) fn distance(value: &Number, base: &Number) -> String {
    let size = short(&(value.max(base) - value.min(base)));
    match relative(value, base) {
        Some(share) => format!("{size} ({})", percent(share.abs())),
        None => size,
    }
}

/// Why work with this status is not finished.
pub(in crate::write) fn cause(status: Status) -> &'static str {
    match status {
        Status::TimeLimit => "the time limit was reached",
        Status::MemoryLimit => "the memory limit was reached",
        _ => "the run was interrupted",
    }
}

pub(in crate::write) struct Prices<'a> {
    pub(in crate::write) problem: &'a Problem,
    pub(in crate::write) explanation: &'a Explanation,
    /// The solution's value.
    pub(in crate::write) value: &'a Number,
    pub(in crate::write) noun: &'static str,
    /// The pairs of vertices that several priced edges join.
    parallel: HashSet<[VertexId; 2]>,
}

fn pair_of(edge: Edge<'_>) -> [VertexId; 2] {
    let mut ends = [edge.source(), edge.target()];
    ends.sort();
    ends
}

impl<'a> Prices<'a> {
    pub(in crate::write) fn new(problem: &'a Problem, explanation: &'a Explanation) -> Self {
        let tree = &explanation.solution.tree;
        let priced = Vec::from_iter(explanation.prices.iter().map(|price| price.edge));
        let pairs = edges(problem.instance(), &priced).map(pair_of);
        let mut seen = HashSet::new();
        Self {
            problem,
            explanation,
            value: &tree.objective,
            noun: noun(problem.instance(), tree),
            parallel: pairs.filter(|&pair| !seen.insert(pair)).collect(),
        }
    }

    /// The first few of these edges by their ends, and by their index where that is not enough.
    fn names(&self, ids: &[EdgeId], shown: usize) -> String {
        let instance = self.problem.instance();
        let name = |edge| match self.parallel.contains(&pair_of(edge)) {
            true => format!("{} (edge {})", edge_name(instance, edge), edge.id().index()),
            false => edge_name(instance, edge),
        };
        some_of(edges(instance, ids).map(name), shown)
    }

    /// What the prices are differences of.
    pub(in crate::write) fn measure(&self) -> &'static str {
        match (is_leximax(self.problem), self.problem.is_regret()) {
            (false, _) => "value",
            (true, false) => "worst total",
            (true, true) => "worst regret",
        }
    }

    /// The chosen edges, or the others, whose choice some tree may reverse.
    pub(in crate::write) fn reversible(&self, chosen: bool) -> Vec<&'a Price> {
        let all = self.explanation.prices.iter();
        all.filter(|price| price.chosen == chosen && price.lower_bound.is_some())
            .collect()
    }

    /// The chosen edges that a tree may do without, the dearest first, as far as that is proved.
    pub(in crate::write) fn dearest(&self) -> Vec<&'a Price> {
        let mut prices = self.reversible(true);
        prices.sort_by_key(|price| Reverse((&price.lower_bound, &price.objective)));
        prices
    }

    /// The other edges that a tree may hold, those with the best known tree first.
    pub(in crate::write) fn closest(&self) -> Vec<&'a Price> {
        let mut prices = self.reversible(false);
        prices.sort_by_key(|price| (price.objective.is_none(), &price.objective));
        prices
    }

    /// The edges that every allowed tree holds, or those that none does.
    pub(in crate::write) fn irreversible(&self, chosen: bool) -> Vec<&'a Price> {
        let all = self.explanation.prices.iter();
        all.filter(|price| price.chosen == chosen && price.lower_bound.is_none())
            .collect()
    }

    /// A sentence on the edges that every allowed tree holds, or on those that none does, if there
    /// are any.
    pub(in crate::write) fn irreversible_sentence(&self, chosen: bool) -> Option<String> {
        let edges = Vec::from_iter(self.irreversible(chosen).iter().map(|price| price.edge));
        let names = self.names(&edges, 2 * NAMED);
        let verb = if chosen { "do without" } else { "hold" };
        let each = if edges.len() > 1 { "any of " } else { "" };
        (!edges.is_empty()).then(|| format!("No allowed {} can {verb} {each}{names}.", self.noun))
    }

    /// How many edges are priced, and how well.
    pub(in crate::write) fn coverage(&self) -> String {
        let prices = &self.explanation.prices;
        let problem = self.problem;
        let settled = problem.required().len() + problem.forbidden().len();
        let choices = problem.instance().edge_count() - settled;
        let mut text = counted(prices.len(), "edge is priced", "edges are priced");
        if prices.len() < choices {
            let others = prices.iter().filter(|price| !price.chosen).count();
            text += &format!(
                " of {}: the chosen ones, and the {} that seem nearest to being chosen",
                grouped(choices as u64),
                grouped(others as u64)
            );
        }
        let is_proof = |status| matches!(status, Status::Optimal | Status::WithinEpsilon);
        let open = Vec::from_iter(prices.iter().filter(|price| !is_proof(price.status)));
        let is_within = |price: &Price| price.status == Status::WithinEpsilon;
        text + &match open.first() {
            None if prices.is_empty() => ".".to_owned(),
            None if prices.iter().any(is_within) => {
                ". Each is proved to within epsilon.".to_owned()
            }
            None => ". Each price is proved.".to_owned(),
            Some(price) => format!(
                ". {} only known to lie in a range, as {}.",
                counted(open.len(), "price is", "prices are"),
                cause(price.status)
            ),
        }
    }

    /// The value of a price's best tree, if the interval is too narrow to show.
    pub(in crate::write) fn exact<'p>(&self, price: &'p Price) -> Option<&'p Number> {
        let best = price.objective.as_ref()?;
        let bound = price.lower_bound.as_ref()?;
        let looks_alike = || short(&(best - self.value)) == short(&(bound - self.value));
        let is_rounding = || (best - bound) <= self.explanation.solution.tolerance;
        (price.status == Status::Optimal && (is_rounding() || looks_alike())).then_some(best)
    }

    /// A price as a number, or as the range that it is known to lie in. Some tree may reverse it.
    pub(in crate::write) fn range(&self, price: &Price) -> String {
        let above = |number: &Number| short(&(number - self.value));
        let least = above(price.lower_bound.as_ref().unwrap_or(self.value));
        match (self.exact(price), &price.objective) {
            (Some(best), _) => above(best),
            (None, Some(best)) => format!("{least} to {}", above(best)),
            (None, None) => format!("at least {least}"),
        }
    }

    /// What an edge says of its price when it is pointed at, if it has one.
    pub(in crate::write) fn tooltip(&self, edge: EdgeId) -> Option<String> {
        let price = self.explanation.price(edge)?;
        Some(match (&price.lower_bound, price.chosen) {
            (Some(_), _) => self.sentence(price),
            (None, true) => format!("No allowed {} can do without it.", self.noun),
            (None, false) => format!("No allowed {} can hold it.", self.noun),
        })
    }

    /// What else changes in a price's best tree: `adds A–B; drops C–D`.
    pub(in crate::write) fn change(&self, price: &Price) -> String {
        let part = |(verb, edges): (&str, &[EdgeId])| {
            let others = Vec::from_iter(edges.iter().copied().filter(|&id| id != price.edge));
            let names = self.names(&others, NAMED);
            (!others.is_empty()).then(|| format!("{verb} {names}"))
        };
        let parts = [("adds", &*price.adds), ("drops", &*price.drops)];
        Vec::from_iter(parts.into_iter().filter_map(part)).join("; ")
    }

    /// What reversing a choice would do, and to which edges. Some tree may reverse it.
    pub(in crate::write) fn sentence(&self, price: &Price) -> String {
        let value = self.value;
        let bound = price.lower_bound.as_ref().unwrap_or(value);
        let measure = self.measure();
        let effect = match (self.exact(price), &price.objective) {
            (Some(best), _) if best == value => "would stay the same".to_owned(),
            (Some(best), _) if best > value => format!("would rise by {}", distance(best, value)),
            (Some(best), _) => format!("would fall by {}", distance(best, value)),
            (None, Some(best)) if best < value => {
                format!("would fall by at least {}", distance(best, value))
            }
            (None, Some(best)) if best == value => "would not rise".to_owned(),
            (None, Some(best)) if bound > value => format!(
                "would rise by between {} and {}",
                short(&(bound - value)),
                short(&(best - value))
            ),
            (None, Some(best)) => format!("would rise by at most {}", distance(best, value)),
            (None, None) => format!("would be at least {}", short(bound)),
        };
        let name = self.names(&[price.edge], 1);
        let opening = if price.chosen { "Without" } else { "With" };
        let tree = match price.objective {
            Some(_) => format!("That {} {}.", self.noun, self.change(price)),
            None => format!("No such {} was found.", self.noun),
        };
        format!("{opening} {name}, the {measure} {effect}. {tree}")
    }
}
