//! The problem in whole numbers, with nothing dropped or rounded, and the lines that state it.

use std::fmt::Write;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use owatree_core::{Cost, EdgeId, Error, Instance, Number, Problem};
use sha2::{Digest, Sha256};

use super::numbers::{ceiling, fraction, gcd, number, places, power_of_ten, whole};
use super::objective::Objective;

/// Once escaped, a name of this many characters fits the longest word that a checker takes.
const LONGEST_NAME: usize = 300;

/// Costs edge by edge, with zeros for the ignored edges.
enum Costs {
    Short(Vec<i64>),
    Long(Vec<IBig>),
}

impl Costs {
    fn push(&mut self, cost: IBig) {
        match (&mut *self, i64::try_from(&cost)) {
            (Self::Short(costs), Ok(short)) => costs.push(short),
            (Self::Short(costs), Err(_)) => {
                let widened = costs.iter().map(|&short| short.into());
                *self = Self::Long(widened.chain([cost]).collect());
            }
            (Self::Long(costs), _) => costs.push(cost),
        }
    }
}

pub(super) struct Budget {
    pub(super) limit: IBig,
    /// Each edge's id, and what it uses.
    pub(super) uses: Arc<[(u32, IBig)]>,
}

pub(super) struct Statement<'a> {
    pub(super) problem: &'a Problem,
    pub(super) objective: Objective,
    pub(super) budgets: Vec<Budget>,
    pub(super) scenario_count: usize,
    places: usize,
    costs: Costs,
    /// Every value is a whole number of 1 / `scale`.
    pub(super) scale: IBig,
}

pub(super) fn check_problem(problem: &Problem) -> Result<(), Error> {
    let is_too_long = |name: &str| name.is_empty() || name.chars().count() > LONGEST_NAME;
    Err(Error::Unsupported(if problem.model().is_leximax() {
        "a certificate proves one value, and leximax has one for each rank: use max".into()
    } else if problem.alternatives().is_some_and(|count| count > 1) {
        "a certificate proves the best tree, and not the order of alternatives: ask for none".into()
    } else if problem
        .budgets()
        .iter()
        .any(|budget| is_too_long(budget.name()))
    {
        format!("a certificate needs a name of 1 to {LONGEST_NAME} characters for each budget")
    } else {
        return Ok(());
    }))
}

/// A name as one word of plain characters.
fn escaped(name: &str) -> String {
    let kept = String::from_iter(name.chars().take(LONGEST_NAME));
    let escape = |byte: u8| match byte.is_ascii_graphic() && byte != b'%' {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    match kept.is_empty() {
        true => "-".into(),
        false => kept.bytes().map(escape).collect(),
    }
}

fn finest(costs: impl Iterator<Item = Cost>) -> usize {
    costs.map(places).max().unwrap_or(0)
}

fn budget(instance: &Instance, limit: Cost, costs: &[Cost]) -> Budget {
    let uses = || {
        let ids = instance.edges().map(|edge| edge.id().index());
        ids.map(|id| (id as u32, costs[id]))
    };
    let places = finest(uses().map(|(_, cost)| cost));
    let (above, below) = fraction(&limit.into());
    Budget {
        limit: (above * power_of_ten(places)).div_euclid(below),
        uses: uses().map(|(id, cost)| (id, whole(cost, places))).collect(),
    }
}

fn list(keyword: &str, edges: impl Iterator<Item = EdgeId>) -> String {
    let mut edges = Vec::from_iter(edges);
    edges.sort_unstable();
    edges.dedup();
    let indices = String::from_iter(edges.iter().map(|edge| format!(" {}", edge.index())));
    match edges.is_empty() {
        true => indices,
        false => format!("{keyword}{indices}\n"),
    }
}

impl<'a> Statement<'a> {
    pub(super) fn of(problem: &'a Problem) -> Result<Self, Error> {
        check_problem(problem)?;
        let objective = Objective::of(problem)?;
        let instance = problem.instance();
        let q = instance.scenarios().len();
        let places = finest(instance.edges().flat_map(|edge| edge.costs()));
        let mut costs = Costs::Short(Vec::with_capacity(instance.edge_count() * q));
        let mut next = 0;
        for edge in instance.edges() {
            let ignored = edge.id().index() - next;
            (0..ignored * q).for_each(|_| costs.push(IBig::ZERO));
            edge.costs()
                .for_each(|cost| costs.push(whole(cost, places)));
            next = edge.id().index() + 1;
        }
        let budgets = problem.budgets().iter();
        Ok(Self {
            problem,
            scale: &objective.total * power_of_ten(places),
            objective,
            budgets: budgets
                .map(|given| budget(instance, given.limit(), given.costs()))
                .collect(),
            scenario_count: q,
            places,
            costs,
        })
    }

    #[inline]
    pub(super) fn cost(&self, edge: usize, scenario: usize) -> IBig {
        let at = edge * self.scenario_count + scenario;
        match &self.costs {
            Costs::Short(costs) => costs[at].into(),
            Costs::Long(costs) => costs[at].clone(),
        }
    }

    /// An edge's costs, if all costs are machine words.
    #[inline]
    pub(super) fn short_costs(&self, edge: usize) -> Option<&[i64]> {
        match &self.costs {
            Costs::Short(costs) => {
                Some(&costs[edge * self.scenario_count..][..self.scenario_count])
            }
            Costs::Long(_) => None,
        }
    }

    /// What each total starts from: zero, or under regret less its scenario's own optimum.
    pub(super) fn origins(&self) -> Vec<IBig> {
        if !self.problem.is_regret() {
            return vec![IBig::ZERO; self.scenario_count];
        }
        let origin = |optimum| {
            let (above, below) = fraction(optimum);
            -above * power_of_ten(self.places) / below
        };
        self.problem.scenario_optima().iter().map(origin).collect()
    }

    /// The least whole value that is at least this one of the input.
    pub(super) fn in_units(&self, value: &Number) -> IBig {
        let (above, below) = fraction(value);
        ceiling(above * &self.scale, &below)
    }

    pub(super) fn in_input_units(&self, value: &IBig) -> Number {
        &number(value) / &number(&self.scale)
    }

    fn in_lowest_terms(&self, value: &IBig) -> String {
        let common = gcd(value, &self.scale);
        format!("{}/{}", value / &common, &self.scale / &common)
    }

    fn digest(&self) -> String {
        let instance = self.problem.instance();
        let mut numbers = vec![None; instance.vertex_count()];
        let mut count = 0..;
        let mut digest = Sha256::new();
        let mut line = String::new();
        for (place, edge) in instance.edges().enumerate() {
            let id = edge.id().index();
            line.clear();
            _ = write!(line, "{id}");
            for end in [edge.source(), edge.target()] {
                let number = &mut numbers[end.index()];
                *number = number.or_else(|| count.next());
                _ = write!(line, " {}", number.unwrap_or(0_usize));
            }
            _ = match self.short_costs(id) {
                Some(costs) => costs.iter().try_for_each(|cost| write!(line, " {cost}")),
                None => (0..self.scenario_count)
                    .try_for_each(|scenario| write!(line, " {}", self.cost(id, scenario))),
            };
            for budget in &self.budgets {
                _ = write!(line, " {}", budget.uses[place].1);
            }
            line.push('\n');
            digest.update(&line);
        }
        format!("{:x}", digest.finalize())
    }

    /// All that comes before the steps.
    pub(super) fn head(&self, tree: &[EdgeId], value: &IBig, bound: &IBig) -> String {
        let problem = self.problem;
        let mut head = format!("owatree-certificate 1\nscenarios {}", self.scenario_count);
        for name in problem.instance().scenarios() {
            _ = write!(head, " {}", escaped(name));
        }
        head.push('\n');
        for budget in problem.budgets() {
            let (above, below) = fraction(&budget.limit().into());
            _ = writeln!(head, "budget {} {above}/{below}", escaped(budget.name()));
        }
        _ = writeln!(head, "digest {}", self.digest());
        head += &self.objective.text;
        if problem.is_regret() {
            head += "regret\n";
        }
        head += &list("require", problem.required());
        head += &list("forbid", problem.forbidden());
        head += &list("tree", tree.iter().copied());
        _ = writeln!(head, "objective {}", self.in_lowest_terms(value));
        match bound == value {
            true => head + "optimal\n",
            false => head + &format!("bound {}\n", self.in_lowest_terms(bound)),
        }
    }
}
