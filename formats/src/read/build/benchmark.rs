//! Benchmark files: a line of sizes, perhaps a line of weights, the edges, and perhaps a Pareto
//! front.

use std::collections::HashSet;

use owatree_core::Weights;

use super::body::Body;
use super::costs::with_costs;
use super::network::{EdgeRows, Network};
use super::wide::read_edges;
use crate::read::error::{ReadError, Result, counted, refuse};
use crate::read::findings::Findings;
use crate::read::limits::check_size;
use crate::read::names::{numbered, pick};
use crate::read::options::{Format, ReadOptions};
use crate::read::roles::Layout;
use crate::read::table::number::Kind;
use crate::read::table::{Remark, Row, Sample};

/// The most numbers on a line of sizes. Those after the third have no meaning for us.
const MOST_SIZES: usize = 6;

pub struct Benchmark<'s, 'a> {
    sample: &'s Sample<'a>,
    sizes: &'s Row<'a>,
    weights: Option<&'s Row<'a>>,
    first_edge: &'s Row<'a>,
    n: usize,
    /// The second size: the number of edges, or of scenarios.
    m: Option<usize>,
    q: Option<usize>,
}

fn is_numbers(row: &Row) -> bool {
    row.count(Kind::Number) == row.extent()
}

/// A count, which may be too large for any integer.
fn size(text: &str) -> Option<usize> {
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().unwrap_or(usize::MAX))
}

impl<'s, 'a> Benchmark<'s, 'a> {
    pub fn find(sample: &'s Sample<'a>, options: &ReadOptions) -> Result<Option<Self>> {
        let mut rows = sample
            .lines
            .iter()
            .map(|line| &line.row)
            .filter(|row| row.remark == Remark::No);
        let (Some(sizes), Some(second)) = (rows.next(), rows.next()) else {
            return Ok(None);
        };
        let numbers: Option<Vec<usize>> = sizes
            .texts()
            .take(sizes.extent().min(MOST_SIZES + 1))
            .map(size)
            .collect();
        let Some(&[n, ref others @ ..]) = numbers
            .as_deref()
            .filter(|numbers| numbers.len() <= MOST_SIZES)
        else {
            return Ok(None);
        };
        let m = others.first().copied();
        let q = others.get(1).copied();
        let after_weights = rows.next().filter(|third| {
            Some(second.extent()) == q.or(m) && third.extent() == second.extent() + 2
        });
        let (weights, first_edge) =
            after_weights.map_or((None, second), |third| (Some(second), third));
        let found = Self {
            sample,
            sizes,
            weights,
            first_edge,
            n,
            m,
            q,
        };
        let width = first_edge.extent();
        let is_given = options.format == Some(Format::Benchmark);
        let has_names = (0..2).any(|end| first_edge.kind(end) != Kind::Number);
        if width < 3 || (!is_given && (has_names || n == 0)) {
            return Ok(None);
        }
        let is_like_an_edge = sizes.extent() == width;
        if is_like_an_edge || sizes.extent() > 3 {
            let fits = is_given || found.has_true_counts()?;
            return Ok(fits.then_some(Self {
                q: q.filter(|&q| q == width - 2),
                ..found
            }));
        }
        Ok((is_given || q.is_none_or(|q| q >= width - 2)).then_some(found))
    }

    /// A line such as `n m 1` could as well be the first edge of a plain list. It is not if the
    /// counts are right.
    fn has_true_counts(&self) -> Result<bool> {
        let mut rows = self.sample.table.rows_from(self.first_edge.start);
        let mut row = Row::default();
        let mut names = HashSet::new();
        let mut edges = 0;
        while names.len() <= self.n && Some(edges) <= self.m && rows.next(&mut row)? {
            if row.remark == Remark::No && row.extent() == self.first_edge.extent() {
                names.extend([row.text(0).to_owned(), row.text(1).to_owned()]);
                edges += 1;
            }
        }
        let in_range = names
            .iter()
            .all(|name| size(name).is_some_and(|number| number <= self.n));
        let counts_fit = in_range && names.len() == self.n && Some(edges) == self.m;
        if counts_fit && edges != self.n && (0..2).all(|end| names.contains(self.sizes.text(end))) {
            return Err(self.sizes.error(
                "this line may be the sizes or an edge: give --format benchmark, or --header no",
            ));
        }
        Ok(counts_fit)
    }

    pub fn read(&self, options: &ReadOptions) -> Result<Network> {
        let width = self.first_edge.extent();
        let at_sizes = |error: ReadError| error.at_line(self.sizes.start.line);
        let m = self
            .m
            .filter(|_| self.weights.is_none() || self.q.is_some());
        check_size(
            m.unwrap_or(0).max(self.n.saturating_sub(1)),
            self.q.unwrap_or(width - 2),
        )
        .map_err(at_sizes)?;
        if let Some(q) = self.q.filter(|&q| q != width - 2) {
            let costs = counted(width - 2, "cost");
            return Err(self
                .first_edge
                .error(format!("the edge has {costs}, but the first line says {q}")));
        }
        let all = numbered(width - 2);
        let picked = pick(&all, &options.scenarios, "--scenarios")?;
        let scenarios: Vec<&str> = picked.iter().map(|&at| &*all[at]).collect();
        let layout = Layout::bare(self.sample.table, self.first_edge.start, width, &picked);
        let (mut network, findings) = with_costs(layout.table, options, |costs| {
            let mut network = Network::new("a benchmark file", &scenarios, &[])?;
            let mut body = Body::new(&layout);
            let ends_edges = |body: &Body, network: &Network| {
                let extent = body.row.extent();
                [1, width - 2].contains(&extent)
                    || (extent != width && m == Some(network.edge_count))
            };
            if read_edges(&layout, &mut body, &mut network, costs, ends_edges)? {
                self.pass_over_rest(
                    &body,
                    m == Some(network.edge_count),
                    options,
                    &mut network.findings,
                )?;
            }
            body.note(&mut network.findings);
            Ok(network)
        })?;
        network.findings.append(findings);
        network.note_unused(all.len() - picked.len());
        network.legend = layout.legend;
        network.rows = Some(EdgeRows {
            arcs: Vec::new(),
            is_guessed: false,
        });
        if self.sizes.extent() > 2 + usize::from(self.q.is_some()) {
            let clause = format!(
                "took line {} as the counts of vertices and edges, and ignored its other numbers",
                self.sizes.start.line
            );
            network.findings.doubt(
                options.format.is_none(),
                clause,
                "give --format benchmark or wide",
            );
        }
        // `n q` also comes without weights.
        let edges = network.edge_count;
        if let Some(m) = m.filter(|&m| {
            m != edges && !(self.q.is_none() && m == all.len() && edges > m && m + 1 < self.n)
        }) {
            return Err(self.sizes.error(format!(
                "this line says {}, but there are {edges}",
                counted(m, "edge")
            )));
        }
        self.add_lone_vertices(&mut network).map_err(at_sizes)?;
        if let Some(row) = self.weights.filter(|_| picked.len() == all.len()) {
            let list = row
                .texts()
                .take(row.extent())
                .map(|text| text.replace(',', "."))
                .collect::<Vec<_>>()
                .join(",");
            network.weights = Some(
                list.parse::<Weights>()
                    .map_err(|error| row.error(error.to_string()))?,
            );
        }
        Ok(network)
    }

    /// Passes over the lines from the body's row on: a Pareto front, or anything once all the edges
    /// that the sizes count are read. An edge that was cut short is refused.
    fn pass_over_rest(
        &self,
        body: &Body,
        all_edges_read: bool,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Result<()> {
        let mut rows = self.sample.table.rows_from(body.row.start);
        let mut row = Row::default();
        let q = self.first_edge.extent() - 2;
        let mut points = 0;
        let mut lines = 0;
        let mut is_front = true;
        while rows.next(&mut row)? {
            if row.remark == Remark::No {
                is_front &= row.extent() == 1 || (row.extent() == q && is_numbers(&row));
                points += usize::from(row.extent() == q);
                lines += 1;
            }
        }
        if !is_front && !all_edges_read {
            body.check_width()?;
        }
        let starts_as_edge = body
            .row
            .texts()
            .take(2)
            .all(|text| size(text).is_some_and(|end| end <= self.n));
        if lines == 1 && starts_as_edge && body.row.text(0) != "0" && !all_edges_read {
            body.check_width()?;
        }
        if is_front {
            findings.note(format!(
                "ignored a Pareto front of {}",
                counted(points, "point")
            ));
        } else {
            let clause = format!(
                "ignored {} after the edges, which may state more of the problem",
                counted(lines, "line")
            );
            findings.doubt(
                options.format.is_none(),
                clause,
                "give --format benchmark if that is meant",
            );
        }
        Ok(())
    }

    /// Adds the vertices that the first line counts and no edge names, if they are few.
    fn add_lone_vertices(&self, network: &mut Network) -> Result<()> {
        let n = self.n;
        let named = network.vertex_count;
        if named < n && n <= 2 * named {
            // They are numbered from 0, or else from 1.
            (1..n).for_each(|number| _ = network.vertex(&number.to_string()));
            if network.vertex_count < n {
                network.vertex(&n.to_string());
            }
        }
        if network.vertex_count != n {
            let said = counted(n, "vertex");
            return refuse(format!(
                "this line says {said}, but the edges name {named}; if it is a title, give --format wide"
            ));
        }
        Ok(())
    }
}
