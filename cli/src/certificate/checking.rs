//! Hands an instance to the checker as plain edges. A check trusts this file and the reader.

use std::io::{self, Read};
use std::time::Instant;

use owatree_checker::{Certificate, Decimal, Graph, Refusal};
use owatree_core::{Budget, Cost, EdgeId, Instance, Interrupt};

use super::Checked;
use crate::Options;

/// Checks a certificate against an instance, and says what it proves.
///
/// The objective and the constraints are the certificate's own. Each of its budgets takes the costs
/// of the one of `columns` with its name, whose limit plays no part, or else the instance's own
/// column of that name.
pub fn check(
    instance: &Instance,
    columns: &[Budget],
    certificate: impl Read,
) -> Result<Checked, Refusal> {
    CertificateReader::open(certificate, &Options::default())?.check(instance, columns)
}

/// A stream that fails after an interrupt or at a deadline, which ends the check that reads it.
struct Watched<R> {
    input: R,
    interrupt: Interrupt,
    deadline: Option<Instant>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.interrupt.is_triggered() {
            Err(io::Error::other("the check was interrupted"))
        } else if self
            .deadline
            .is_some_and(|deadline| Instant::now() > deadline)
        {
            Err(io::Error::other("the time limit ended the check"))
        } else {
            self.input.read(buffer)
        }
    }
}

/// A certificate that has been read far enough to tell which columns of a file it needs.
pub struct CertificateReader<R>(Certificate<Watched<R>>);

enum Column<'a> {
    Scenario(usize),
    Given(&'a [Cost]),
}

/// The column of this name, among `given`, the scenarios and the instance's other columns.
fn column<'a>(
    instance: &'a Instance,
    given: &'a [Budget],
    name: &str,
    edges: usize,
) -> Option<Column<'a>> {
    let is_it = |budget: &&Budget| budget.name() == name && budget.costs().len() >= edges;
    let given = given
        .iter()
        .find(is_it)
        .map(|budget| Column::Given(budget.costs()));
    let scenario = instance.scenarios().iter().position(|own| own == name);
    let known = given.or(scenario.map(Column::Scenario));
    known.or_else(|| instance.side_column(name).map(Column::Given))
}

fn decimal(cost: Cost) -> Decimal {
    let (mantissa, exponent) = match cost.small_parts() {
        Some((mantissa, exponent)) => (mantissa.into(), exponent),
        None => parts_of(&cost.to_string()),
    };
    let exponent = exponent.try_into().expect("a cost has at most 400 places");
    Decimal { mantissa, exponent }
}

/// The mantissa and the exponent of a cost that is written out, and is not zero.
fn parts_of(text: &str) -> (i128, i32) {
    let (number, power) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let digits = format!("{whole}{decimals}");
    let kept = digits.trim_end_matches('0');
    let zeros = (digits.len() - kept.len()) as i32;
    let power: i32 = power.parse().expect("an exponent");
    let mantissa = kept.parse().expect("a cost has at most 34 digits");
    (mantissa, power + zeros - decimals.len() as i32)
}

fn quoted(names: &[String]) -> String {
    const SHOWN: usize = 6;
    let shown = Vec::from_iter(names.iter().take(SHOWN).map(|name| format!("{name:?}")));
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        hidden => format!("{} and {hidden} more", shown.join(", ")),
    }
}

impl<R: Read> CertificateReader<R> {
    /// Reads the first lines. The check will heed the interrupt of `options`, and their time limit
    /// from now.
    pub fn open(input: R, options: &Options) -> Result<Self, Refusal> {
        let limit = options.limits().time_limit();
        let watched = Watched {
            input,
            interrupt: options.interrupt().clone(),
            deadline: limit.map(|limit| Instant::now() + limit),
        };
        Certificate::open(watched).map(Self)
    }

    /// The names of the columns that the certificate has budgets on.
    pub fn budget_names(&self) -> impl Iterator<Item = &str> {
        self.0
            .columns()
            .budgets
            .iter()
            .map(|budget| budget.name.as_str())
    }

    /// `options`, set to [read](Options::read) the budgets' columns too.
    pub fn reading(&self, options: Options) -> Options {
        let with_column = |options: Options, name| options.with_budget(name, Cost::default());
        self.budget_names().fold(options, with_column)
    }

    /// The instance's scenarios that are the certificate's. Those are all of them, unless the
    /// certificate has some only as budgets.
    fn scenarios(&self, instance: &Instance) -> Result<Vec<usize>, String> {
        let stated = &self.0.columns().scenarios;
        let read = instance.scenarios();
        let mut kept = Vec::from_iter(0..read.len());
        if read.len() > stated.len() {
            let is_budget = |name: &String| self.budget_names().any(|budget| budget == name);
            kept.retain(|&at| !is_budget(&read[at]) || stated.contains(&read[at]));
        }
        // The costs decide whether it is the same instance. The names only explain a difference.
        let is_moved =
            |(place, &at): (usize, &usize)| read[at] != stated[place] && stated.contains(&read[at]);
        if kept.len() != stated.len() || kept.iter().enumerate().any(is_moved) {
            return Err(format!(
                "the certificate is for another instance: its scenarios are {}, and the input's \
                 are {}. If solve was given --scenarios, give the same here",
                quoted(stated),
                quoted(read)
            ));
        }
        Ok(kept)
    }

    /// As [`check`].
    pub fn check(self, instance: &Instance, columns: &[Budget]) -> Result<Checked, Refusal> {
        let refusal = |reason| Refusal { line: 2, reason };
        let mut ends = Vec::new();
        for edge in instance.edges() {
            // An ignored edge keeps its place, as a loop.
            ends.resize(edge.id().index(), [0, 0]);
            ends.push([edge.source().index(), edge.target().index()]);
        }
        let mut limited = Vec::new();
        for name in self.budget_names() {
            limited.push(column(instance, columns, name, ends.len()).ok_or_else(|| {
                refusal(format!(
                    "the input has no column {name:?} for the certificate's budget"
                ))
            })?);
        }
        let scenarios = self.scenarios(instance).map_err(refusal)?;
        let costs = |id: usize| {
            let edge = instance.edge(EdgeId::new(id)).expect("it is no loop");
            let row = Vec::from_iter(edge.costs());
            let uses = limited.iter().map(|column| match *column {
                Column::Scenario(at) => row[at],
                Column::Given(costs) => costs[id],
            });
            let costs = scenarios.iter().map(|&at| row[at]).chain(uses);
            costs.map(decimal).collect()
        };
        let graph = Graph {
            ends: &ends,
            costs: &costs,
        };
        let proved = self.0.check(&graph)?;
        let names = scenarios.iter().map(|&at| instance.scenarios()[at].clone());
        Ok(Checked::new(proved, instance, names.collect()))
    }
}
