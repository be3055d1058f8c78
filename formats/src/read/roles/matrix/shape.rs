//! Whether a table is a matrix, and where its labels are.

use std::collections::HashSet;

use owatree_core::Cost;

use super::labels::{are_positions, search};
use super::triangle::Triangle;
use crate::read::error::{Result, refuse};
use crate::read::names::folded;
use crate::read::options::{Header, ReadOptions};
use crate::read::roles::header::{counts_up, names_columns};
use crate::read::table::number::{Kind, any_value};
use crate::read::table::{Position, Remark, Row, Sample, Table};

/// The most lines of title above a matrix.
const TITLES: usize = 12;
/// The most columns that describe the rows, such as a region, a town and its code.
const LABEL_COLUMNS: usize = 4;

pub struct Shape<'a> {
    pub table: Table<'a>,
    pub body: Position,
    /// Empty columns to the left.
    pub margin: usize,
    pub column_labels: Option<Vec<String>>,
    /// The column of the rows' labels.
    pub row_labels: Option<usize>,
    /// The column of the first costs.
    pub first_cost: usize,
    pub triangle: Option<Triangle>,
    /// Whether the format says all this, so that every row is a vertex's.
    pub is_stated: bool,
    pub titles: usize,
}

/// Whether a row is a line of prose under a matrix.
pub fn is_footer(row: &Row) -> bool {
    row.count(Kind::Number) == 0 && row.extent() == 1 && row.text(0).contains([' ', ':'])
}

/// Whether the cells are what a diagonal holds: zeros, blanks or markers.
pub fn is_hollow<'t>(mut diagonal: impl Iterator<Item = &'t str>) -> bool {
    diagonal.all(|text| {
        Kind::of(text) != Kind::Word && any_value(text).is_none_or(|cost| cost == Cost::default())
    })
}

fn diagonal<'r>(rows: &[&'r Row], from: usize) -> impl Iterator<Item = &'r str> {
    rows.iter()
        .zip(from..)
        .map(|(row, column)| row.text(column))
}

fn are_whole_and_distinct<'t>(mut cells: impl Iterator<Item = &'t str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|text| text.parse::<u64>().is_ok() && seen.insert(text))
}

/// Whether the cells from this column on are symmetric, with a hollow diagonal and with too many
/// different costs to be so by chance.
fn is_mirrored(rows: &[&Row], from: usize) -> bool {
    let cell = |u: usize, v: usize| rows[u].text(from + v);
    let mut costs = HashSet::new();
    let mut pairs = (0..rows.len()).flat_map(|u| (0..u).map(move |v| (u, v)));
    is_hollow(diagonal(rows, from))
        && pairs.all(|(u, v)| {
            costs.extend(Some(cell(u, v)).filter(|text| !text.is_empty()));
            cell(u, v) == cell(v, u)
        })
        && costs.len() > 2
}

/// The rows from which a matrix may start, in one sample.
struct Attempt<'r, 'a> {
    rows: &'r [&'r Row<'a>],
    sample: &'r Sample<'a>,
    margin: usize,
    /// Whether the user says or implies that this is a matrix, so that its diagonal need not show
    /// it.
    lenient: bool,
    options: &'r ReadOptions,
    /// Whether nothing but a matrix would do.
    expected: bool,
}

impl<'a> Shape<'a> {
    fn new(table: Table<'a>, body: Position, margin: usize, has_row_labels: bool) -> Self {
        Self {
            table,
            body,
            margin,
            column_labels: None,
            row_labels: has_row_labels.then_some(margin),
            first_cost: margin + usize::from(has_row_labels),
            triangle: None,
            is_stated: false,
            titles: 0,
        }
    }

    /// For a table whose rows are known to be a label and then costs.
    pub fn stated(table: Table<'a>) -> Self {
        Self {
            is_stated: true,
            ..Self::new(table, Position::START, 0, true)
        }
    }

    /// With `expected`, anything but an edge table is taken as a matrix, so that its faults get
    /// named.
    pub fn find(
        sample: &Sample<'a>,
        options: &ReadOptions,
        expected: bool,
    ) -> Result<Option<Self>> {
        let found = Self::in_sample(sample, options, expected);
        if matches!(found, Ok(None)) {
            return found;
        }
        // A few wide rows can rule a matrix out, but may look like one by chance.
        sample
            .deepened()?
            .map_or(found, |deeper| Self::in_sample(&deeper, options, expected))
    }

    fn of_triangle(
        sample: &Sample<'a>,
        rows: &[&Row],
        start: usize,
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let body = rows[start].start;
        let above = start.checked_sub(1).map(|at| rows[at]);
        if above.is_some_and(|row| row.extent() > 1 && row.extent() + 1 >= rows[start].extent()) {
            return Ok(None);
        }
        let count = above.and_then(|row| row.text(0).parse().ok());
        let rows_in_all = || {
            let mut rows = sample.table.rows_from(body);
            let mut row = Row::default();
            let mut count = 0;
            while rows.next(&mut row)? {
                count += usize::from(row.remark == Remark::No && !is_footer(&row));
            }
            Ok(count)
        };
        let triangle =
            Triangle::find(&rows[start..], count, sample.complete, options, rows_in_all)?;
        Ok(triangle.map(|_| Self {
            triangle,
            titles: start,
            ..Self::new(sample.table, body, 0, false)
        }))
    }

    fn in_sample(
        sample: &Sample<'a>,
        options: &ReadOptions,
        expected: bool,
    ) -> Result<Option<Self>> {
        let lines = sample
            .lines
            .iter()
            .filter(|line| line.row.remark == Remark::No || line.numbers > 0 || line.filled > 2);
        let mut rows: Vec<&Row> = lines.map(|line| &line.row).collect();
        while sample.complete && rows.last().is_some_and(|row| is_footer(row)) {
            rows.pop();
        }
        let is_title = |row: &&&Row| row.count(Kind::Number) < 2 + row.count(Kind::Word).min(1);
        let last = rows
            .iter()
            .take(TITLES)
            .take_while(is_title)
            .count()
            .min(rows.len().saturating_sub(1));
        let is_edge_header =
            |row: &&Row| row.kind(0) != Kind::Blank && names_columns(row, options, false);
        if rows.len() < 2 || (options.format.is_none() && rows[..=last].iter().any(is_edge_header))
        {
            return Ok(None);
        }
        for start in (0..=last).filter(|_| options.header != Some(Header::Yes)) {
            if let Some(shape) = Self::of_triangle(sample, &rows, start, options)? {
                return Ok(Some(shape));
            }
        }
        for lenient in [false, true] {
            for start in (0..=last).filter(|_| !lenient || expected || options.symmetrize.is_some())
            {
                let rows = &rows[start..];
                let indents = rows
                    .iter()
                    .map(|row| row.texts().take_while(|text| text.is_empty()).count());
                let attempt = Attempt {
                    rows,
                    sample,
                    margin: indents.min().unwrap_or(0),
                    lenient,
                    options,
                    expected,
                };
                if let Some(shape) = attempt.shape()? {
                    return Ok(Some(Self {
                        titles: start,
                        ..shape
                    }));
                }
            }
        }
        if !expected {
            return Ok(None);
        }
        let Some(first) = rows.iter().position(|row| row.count(Kind::Number) > 0) else {
            return refuse("there is no matrix: no row holds a number");
        };
        let row_labels = rows[first..].iter().all(|row| row.kind(0) == Kind::Word);
        let shape = Self::new(sample.table, rows[first].start, 0, row_labels);
        Ok(Some(Self {
            titles: first,
            ..shape
        }))
    }
}

impl<'a> Attempt<'_, 'a> {
    fn shape(&self) -> Result<Option<Shape<'a>>> {
        let Self { margin, .. } = *self;
        let table = self.sample.table;
        let shape = |margin, has_row_labels| {
            Ok(Some(Shape::new(
                table,
                self.rows[0].start,
                margin,
                has_row_labels,
            )))
        };
        if self.options.header != Some(Header::No)
            && self.rows.len() > 2
            && let Some(shape) = self.under_labels()?
        {
            return Ok(Some(shape));
        }
        if self.options.header == Some(Header::Yes) {
            return Ok(None);
        }
        let has_names = self.rows.iter().all(|row| row.kind(margin) == Kind::Word);
        let has_numbers = || {
            are_whole_and_distinct(self.rows.iter().map(|row| row.text(margin)))
                && is_mirrored(self.rows, margin + 1)
        };
        if (has_names || has_numbers()) && self.is_square(self.rows, margin + 1) {
            return shape(margin, true);
        }
        // In text, empty first cells are pairs with no edge.
        let margin = if matches!(table.delimiter(), None | Some(b'|')) {
            margin
        } else {
            0
        };
        if !self.is_square(self.rows, margin) {
            return Ok(None);
        }
        // A short list of edges is symmetric, or has one value down its diagonal, by chance.
        let is_chance = self.rows.len() < 5
            && !self.expected
            && self.options.symmetrize.is_none()
            && !is_hollow(diagonal(self.rows, margin));
        if is_chance
            && self.rows.iter().all(|row| {
                (margin..margin + 2).all(|column| row.text(column).parse::<u8>().is_ok())
            })
        {
            return refuse(
                "this square of numbers may be a matrix or a list of edges: give --format matrix or wide",
            );
        }
        shape(margin, false)
    }

    /// The shape, if the first row labels the columns.
    fn under_labels(&self) -> Result<Option<Shape<'a>>> {
        let Self { margin, .. } = *self;
        let head = self.rows[0];
        let rest = &self.rows[1..];
        let shape = |labels: Option<&[&str]>, has_row_labels| Shape {
            column_labels: labels
                .map(|labels| labels.iter().map(|&label| label.to_owned()).collect()),
            ..Shape::new(self.sample.table, rest[0].start, margin, has_row_labels)
        };
        let cells: Vec<&str> = head.texts().take(head.extent()).collect();
        let labels = |from: usize| cells.get(from..).unwrap_or_default();
        for first_cost in margin + 2..=margin + LABEL_COLUMNS {
            let top = labels(first_cost);
            if let Some(column) =
                (margin..first_cost).rfind(|&column| self.labels_rows(column, top, first_cost))
            {
                return Ok(Some(Shape {
                    row_labels: Some(column),
                    first_cost,
                    ..shape(Some(top), true)
                }));
            }
        }
        let widest = rest.iter().map(|row| row.extent()).max().unwrap_or(0);
        let corner = head.kind(margin) == Kind::Blank || widest <= head.extent();
        let top = labels(margin + usize::from(corner));
        let is_all_rows = |labels: &[&str]| {
            rest.len() == labels.len() || (!self.sample.complete && rest.len() < labels.len())
        };
        let has_other_names = || {
            (!corner || head.kind(margin) == Kind::Blank)
                && rest
                    .iter()
                    .any(|row| search(top, row.text(margin)).is_none())
        };
        if is_all_rows(top)
            && are_positions(top)
            && is_hollow(diagonal(rest, margin + 1))
            && self.is_square(rest, margin + 1)
            && has_other_names()
            && (top[0] != "0" || (corner && rest[0].kind(margin) == Kind::Word))
        {
            return Ok(Some(shape(None, true)));
        }
        if self.has_both_labels(top, corner)? {
            return Ok(Some(shape(Some(top), true)));
        }
        let top = labels(margin);
        let are_ids = || are_whole_and_distinct(top.iter().copied()) && is_mirrored(rest, margin);
        let counts = (counts_up(top.iter().copied()) || are_ids())
            && top.len() > 2
            && !self.lenient
            && !self.is_square(self.rows, margin)
            && is_hollow(diagonal(rest, margin));
        let are_names = head.count(Kind::Number) == 0 && head.count(Kind::Word) > 0
            || self.options.header == Some(Header::Yes);
        let fits = top.len() >= 2
            && widest <= head.extent()
            && widest + 1 >= head.extent()
            && !top.contains(&"");
        let is_matrix = fits
            && (are_names || counts && (rest.len() == top.len() || !self.sample.complete))
            && self.is_square(rest, margin);
        Ok(is_matrix.then(|| shape(Some(top), false)))
    }

    /// Whether this column, one of several before the costs, has the labels: all in their order, or
    /// most of them if it is the last and holds text.
    fn labels_rows(&self, column: usize, labels: &[&str], first_cost: usize) -> bool {
        let head = self.rows[0];
        let rest = &self.rows[1..];
        let is_all =
            rest.len() == labels.len() || (!self.sample.complete && rest.len() < labels.len());
        let is_in_order = || {
            rest.iter()
                .zip(labels)
                .all(|(row, label)| !label.is_empty() && row.text(column) == *label)
        };
        if is_all && head.kind(first_cost - 1) != Kind::Number && is_in_order() {
            return is_hollow(diagonal(rest, first_cost));
        }
        if column + 1 < first_cost || head.kind(first_cost) != Kind::Word {
            return false;
        }
        let named = rest.iter().filter(|row| row.kind(column) == Kind::Word);
        let matched: Vec<_> = named
            .filter_map(|row| Some((row, search(labels, row.text(column))?)))
            .collect();
        let distinct = matched
            .iter()
            .map(|found| found.1)
            .collect::<HashSet<_>>()
            .len();
        distinct * 2 > rest.len().max(2)
            && is_hollow(
                matched
                    .iter()
                    .map(|(row, place)| row.text(first_cost + place)),
            )
    }

    /// Whether the first column repeats the names of the first row.
    fn has_both_labels(&self, labels: &[&str], corner: bool) -> Result<bool> {
        let Self { margin, .. } = *self;
        let head = self.rows[0];
        let rest = &self.rows[1..];
        let has_second_name = rest
            .iter()
            .filter(|row| row.kind(margin + 1) == Kind::Word)
            .count()
            > 1;
        if labels.len() < 2 || has_second_name {
            return Ok(false);
        }
        let place = |name: &str| Some(margin + 1 + search(labels, name)?);
        let matched: Vec<_> = rest
            .iter()
            .filter_map(|row| Some((*row, place(row.text(margin))?)))
            .collect();
        let distinct = matched
            .iter()
            .map(|(_, place)| place)
            .collect::<HashSet<_>>()
            .len();
        if head.count(Kind::Number) == 0 && distinct * 2 <= rest.len() {
            // The reader names the label that differs.
            return Ok(rest.iter().all(|row| row.kind(margin) == Kind::Word)
                && self.is_square(rest, margin + 1));
        }
        let diagonal = || matched.iter().map(|&(row, place)| row.text(place));
        if distinct * 2 <= rest.len() {
            return Ok(false);
        }
        if self.options.header == Some(Header::Yes)
            || matched
                .iter()
                .any(|(row, _)| row.kind(margin) == Kind::Word)
        {
            return Ok(self.lenient
                || is_hollow(diagonal())
                || head.count(Kind::Number) < labels.len());
        }
        // The labels are numbers, and the first row of any symmetric matrix is also its first
        // column.
        let is_constant =
            matched.len() > 2 && diagonal().all(|text| Some(text) == diagonal().next());
        // R's `X` over the rows' labels would be a marker among numbers.
        let is_marker = head.kind(margin) == Kind::Marker && head.count(Kind::Word) == 0;
        let is_cost_corner = corner && (head.kind(margin) == Kind::Number || is_marker);
        let are_distinct = || {
            labels
                .iter()
                .copied()
                .map(folded)
                .collect::<HashSet<_>>()
                .len()
                == labels.len()
        };
        if is_cost_corner
            || !(self.lenient || is_constant || is_hollow(diagonal()))
            || !are_distinct()
        {
            return Ok(false);
        }
        if !corner || head.count(Kind::Word) > 0 || diagonal().any(|text| !text.is_empty()) {
            return Ok(corner
                || rest
                    .iter()
                    .all(|row| row.cells.len() == head.cells.len() + 1)
                    && distinct == rest.len());
        }
        // Were they costs, one row and its column would be full, and the rest one triangle.
        let is_one_triangle = || {
            let size = rest.len().min(labels.len());
            let is_blank = |u: usize, v: usize| rest[u].kind(margin + 1 + v) == Kind::Blank;
            let mut pairs = (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
            pairs.clone().any(|(u, v)| is_blank(u, v) != is_blank(v, u))
                && (pairs.clone().all(|(u, v)| is_blank(u, v))
                    || pairs.all(|(u, v)| is_blank(v, u)))
        };
        if (labels.len() > 3 && counts_up(labels.iter().copied())) || is_one_triangle() {
            return Ok(true);
        }
        let numbers: Option<Vec<u64>> = labels.iter().map(|label| label.parse().ok()).collect();
        if numbers.is_some_and(|numbers| numbers.is_sorted()) {
            return Err(head.error(
                "this row of the matrix may hold labels or costs: give --header yes or no",
            ));
        }
        Ok(false)
    }

    /// Whether the cells from this column on are a matrix, or what is left of one.
    fn is_square(&self, rows: &[&Row], from: usize) -> bool {
        let width = rows
            .iter()
            .map(|row| row.extent())
            .max()
            .unwrap_or(0)
            .saturating_sub(from);
        let size = rows.len().min(width);
        let is_values =
            |row: &Row| (from..row.cells.len()).all(|column| row.kind(column) != Kind::Word);
        if size < 2 || !is_values(rows[0]) || rows.iter().filter(|row| !is_values(row)).count() > 1
        {
            return false;
        }
        let cell = |u: usize, v: usize| rows[u].text(from + v);
        let hollow = is_hollow((0..size).map(|at| cell(at, at)));
        let constant = || (0..size).all(|at| cell(at, at) == cell(0, 0));
        let symmetric = || (0..size).all(|u| (0..u).all(|v| cell(u, v) == cell(v, u)));
        // A triangle with an empty diagonal has one column fewer to show.
        let slack = usize::from(hollow && cell(0, 0).is_empty());
        if width + slack >= rows.len() && (width <= rows.len() || !self.sample.complete) {
            hollow || self.lenient || (size > 2 && (constant() || symmetric()))
        } else {
            hollow && (size > 5 || (size > 2 && symmetric()))
        }
    }
}
