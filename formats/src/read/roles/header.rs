//! Where an edge table starts, and whether it has a header.

use std::collections::HashSet;

use crate::read::error::{Result, quoted};
use crate::read::names::place_of;
use crate::read::options::{Header, ReadOptions};
use crate::read::table::number::{Kind, any_value};
use crate::read::table::words::{Name, named_ends};
use crate::read::table::{CellType, Line, Position, Remark, Row, Sample, Table};

/// The lines searched in all, to tell titles from faulty edges.
const SEARCHED_LINES: usize = 100_000;
/// Fewer rows than this differ from the first by chance.
const TELLING_ROWS: usize = 4;

pub struct Heading {
    pub names: Option<Vec<String>>,
    /// The first of the sample's lines that is data.
    pub first: usize,
    pub body: Position,
    /// The lines passed over, apart from the header and comments.
    pub titles: usize,
    /// A warning, if the first edge may be a header.
    pub doubt: Option<String>,
}

fn owned(row: &Row) -> Vec<String> {
    let headings = (0..row.cells.len()).map(|column| row.heading(column));
    headings.map(str::to_owned).collect()
}

/// Whether the row holds the names of both endpoint columns, or a name that a flag gives.
pub fn names_columns(row: &Row, options: &ReadOptions, weak_too: bool) -> bool {
    if row.cells.len() - row.count(Kind::Number) < 2 {
        return false;
    }
    let mut given = options
        .source
        .iter()
        .chain(&options.target)
        .filter(|name| Kind::of(name) != Kind::Number);
    given.any(|name| place_of(&row.texts().collect::<Vec<_>>(), name).is_some())
        || named_ends(row.names()).is_some_and(|ends| ends.sure || weak_too)
}

/// Whether the cells are 0, 1, 2… or 1, 2, 3…
pub fn counts_up<'t>(cells: impl Iterator<Item = &'t str> + Clone) -> bool {
    (0..2).any(|first: usize| {
        cells
            .clone()
            .zip(first..)
            .all(|(text, number)| text.parse() == Ok(number))
    })
}

/// The cells of a row that would be its endpoints: the first two that are text, or else the first
/// two.
fn end_columns(row: &Row) -> [usize; 2] {
    let mut words = (0..row.cells.len()).filter(|&column| row.kind(column) == Kind::Word);
    match (row.kind(0), row.kind(1), words.next(), words.next()) {
        (Kind::Number, Kind::Number, ..) | (.., None) => [0, 1],
        (.., first, Some(second)) => [first.unwrap_or(0), second],
    }
}

/// Whether a row `within` so many lines names one of this row's endpoints, as it does for any edge
/// of a connected graph.
fn recurs(table: Table, row: &Row, within: usize) -> bool {
    let columns = end_columns(row);
    let names = columns.map(|column| row.text(column));
    let mut rows = table.rows_from(row.start);
    let mut other = Row::default();
    while rows.at.line - row.start.line < within && matches!(rows.next(&mut other), Ok(true)) {
        let shares = columns
            .iter()
            .map(|&at| other.text(at))
            .any(|text| !text.is_empty() && names.contains(&text));
        if shares && !other.texts().eq(row.texts()) {
            return true;
        }
    }
    false
}

fn is_years(row: &Row) -> bool {
    let numbers = || {
        row.texts()
            .filter(|text| Kind::of(text) == Kind::Number)
            .map(|text| text.parse::<u32>().ok())
    };
    numbers().all(|year| matches!(year, Some(1900..=2200)))
        && numbers().is_sorted_by(|earlier, later| earlier < later)
}

/// Whether a later row joins this row's first two cells too, other than as its way back.
fn repeats_pair(table: Table, row: &Row) -> bool {
    let pair = [row.text(0), row.text(1)];
    let mut rows = table.rows_from(row.start);
    let mut other = Row::default();
    while rows.at.line - row.start.line < SEARCHED_LINES
        && matches!(rows.next(&mut other), Ok(true))
    {
        let ends = [other.text(0), other.text(1)];
        let differs_back = ends == [pair[1], pair[0]] && other.text(2) != row.text(2);
        if other.start.line > row.start.line && (ends == pair || differs_back) {
            return true;
        }
    }
    false
}

/// Whether the last number of a row is no cost like those under it: they all have decimals, or are
/// several times as large.
fn is_unlike_costs(below: &[Line], row: &Row) -> bool {
    let column = row.cells.len() - 1;
    let mut cells = below.iter().map(|line| line.row.text(column));
    let dwarfs =
        |text: &str| any_value(text).is_some_and(|cost| cost.to_f64() > 4.0 * column as f64);
    below.len() >= TELLING_ROWS
        && (cells.clone().all(|text| text.contains(['.', ','])) || cells.all(dwarfs))
}

/// Whether the vertices are numbered from 1 in all the rows but the one at this place.
fn others_count_from_one(sample: &Sample, at: usize) -> bool {
    let below = &sample.lines[at + 1..];
    let has_zero = |line: &Line| (0..2).any(|column| line.row.text(column) == "0");
    sample.complete && below.len() >= TELLING_ROWS && !below.iter().any(has_zero)
}

/// For a first row that has as many numbers as the others: whether they are names all the same.
fn is_numeric_header(sample: &Sample, at: usize, options: &ReadOptions) -> Result<bool> {
    let (row, Some(next)) = (&sample.lines[at].row, sample.lines.get(at + 1)) else {
        return Ok(false);
    };
    let unsure = |why: String| {
        Err(row.error(format!(
            "this row may be a header or an edge, {why}: give --header yes or no"
        )))
    };
    let numbered = usize::from(row.kind(0) == Kind::Blank);
    if row.text(numbered) == "0" && counts_up(row.texts().skip(numbered)) {
        // pandas numbers the columns of a frame that has no names.
        if numbered == 1 || (0..2).all(|column| next.row.kind(column) == Kind::Word) {
            return Ok(true);
        }
        let is_odd = row.cells.len() > 3 || others_count_from_one(sample, at);
        if (is_odd && !sample.table.is_spaced())
            || repeats_pair(sample.table, row)
            || is_unlike_costs(&sample.lines[at + 1..], row)
        {
            return unsure("since it counts from 0".into());
        }
    }
    let ends = end_columns(row);
    if ends.iter().any(|&column| row.kind(column) == Kind::Number) {
        return Ok(false);
    }
    // pandas gives these names to the levels of a stacked matrix.
    let is_stacked = ends.map(|column| row.text(column)) == ["level_0", "level_1"];
    let named = is_stacked || names_columns(row, options, true);
    if recurs(sample.table, row, usize::MAX) {
        // An edge may join vertices called "source" and "target".
        return Ok(named && is_years(row) && !is_years(&next.row));
    }
    if named || (is_years(row) && !is_years(&next.row)) {
        return Ok(true);
    }
    let [u, v] = ends.map(|column| quoted(row.text(column)));
    // Numbers that name scenarios come in order.
    let numbers: Vec<_> = row.texts().filter_map(any_value).collect();
    let in_order = numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b);
    if !in_order
        || sample.lines[at + 1..]
            .iter()
            .all(|line| line.row.texts().eq(row.texts()))
    {
        return Ok(false);
    }
    unsure(format!(
        "disconnected from the others since no other row names {u} or {v}"
    ))
}

/// A header behind a comment sign, as NumPy writes it.
fn commented_header(sample: &Sample, first: &Row, options: &ReadOptions) -> Option<Vec<String>> {
    let above = sample
        .comments
        .iter()
        .rev()
        .filter(|row| row.start.line < first.start.line);
    above.enumerate().find_map(|(distance, row)| {
        let mut names = owned(row);
        names.truncate(row.extent());
        names[0] = names[0].trim_start_matches(['#', '%', '/', ' ']).to_owned();
        if names[0].is_empty() && names.len() > first.extent() {
            names.remove(0);
        }
        let is_list = distance == 0 && !sample.table.is_spaced() && row.count(Kind::Number) == 0;
        let is_named = named_ends(&Name::all(names.iter().map(String::as_str))).is_some();
        (names.len() == first.extent()
            && (is_list || is_named || names_columns(row, options, true)))
        .then_some(names)
    })
}

/// R leaves out the header of its column of row names.
fn lacks_corner(sample: &Sample, header: &Row, body: &[Line]) -> bool {
    let from_r = |line: &Line| {
        let marked = line.row.cell_type(0) == CellType::Text
            || matches!(sample.table.delimiter(), Some(b' ' | b'\t'));
        marked
            && line.row.cells.len() == header.cells.len() + 1
            && line.row.extent() > header.cells.len()
    };
    let names = || body.iter().map(|line| line.row.text(0));
    // The rows of a subset keep their numbers, which R quotes.
    let is_subset = || {
        let mut seen = HashSet::new();
        body.iter()
            .all(|line| line.row.cell_type(0) == CellType::Text)
            && names().all(|name| name.parse::<usize>().is_ok() && seen.insert(name))
    };
    sample.table.is_text() && body.iter().all(from_r) && (counts_up(names()) || is_subset())
}

/// A row of units or of dashes under the header.
fn is_decoration(line: &Line, header: &Row) -> bool {
    let is_rule = |text: &str| text.chars().all(|sign| "-=:+_ ".contains(sign));
    let is_unit = |text: &str| is_rule(text) || text.starts_with(['(', '[']);
    let blanks = (0..header.extent())
        .filter(|&at| !header.text(at).is_empty() && is_rule(line.row.text(at)));
    let has_no_ends = match named_ends(header.names()) {
        Some(ends) => ends
            .columns
            .iter()
            .all(|&column| is_rule(line.row.text(column))),
        None => blanks.count() >= 2 && (0..2).all(|column| is_rule(line.row.text(column))),
    };
    line.numbers == 0 && (has_no_ends || line.row.texts().all(is_unit))
}

/// The names that a header and the row under it give together, where a cell of the header spans
/// several columns: `Cost` over `dry` and `wet`.
fn two_tiers(top: &Row, under: &Row) -> Option<Vec<String>> {
    let is_covered = |column: usize| {
        under.text(column).is_empty() || under.cell_type(column) == CellType::Merged
    };
    let ends = named_ends(top.names()).map_or([0, 1], |ends| ends.columns);
    let is_spanned = |column: usize| top.heading(column).is_empty() && !is_covered(column);
    if !ends.into_iter().all(is_covered)
        || !(ends[0].max(ends[1]) + 2..under.extent()).any(is_spanned)
    {
        return None;
    }
    let mut seen = HashSet::new();
    let are_distinct = under
        .texts()
        .filter(|text| !text.is_empty())
        .all(|text| seen.insert(text));
    let mut span = "";
    let name = |column: usize| {
        if !top.heading(column).is_empty() {
            span = top.text(column);
        }
        match under.text(column) {
            _ if is_covered(column) => top.heading(column).to_owned(),
            own if are_distinct => own.to_owned(),
            own => format!("{span} {own}"),
        }
    };
    Some((0..top.cells.len().max(under.extent())).map(name).collect())
}

/// The names of a header whose endpoints are named on a row of their own, as pandas names an index.
fn with_index_names(top: &Row, under: &Line) -> Option<Vec<String>> {
    let ends = named_ends(Some(under).filter(|line| line.filled == 2)?.row.names())?.columns;
    let name = |column: usize| {
        if ends.contains(&column) {
            &under.row
        } else {
            top
        }
        .text(column)
        .to_owned()
    };
    // One of those cells may name the columns as a whole, as after a pivot.
    ends.iter()
        .any(|&end| top.text(end).is_empty())
        .then(|| (0..top.cells.len()).map(name).collect())
}

/// The lines of a sample, measured against its typical row of data.
struct Search<'s, 'a> {
    sample: &'s Sample<'a>,
    lines: &'s [Line<'a>],
    options: &'s ReadOptions,
    has_data: bool,
    /// The typical row's numbers, and its cells that hold something.
    numbers: usize,
    filled: usize,
    /// The first line with that many numbers. Above it stand titles, the header, and rows of data
    /// that are at fault.
    full: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(sample: &'s Sample<'a>, options: &'s ReadOptions) -> Self {
        let lines = &sample.lines[..];
        let data = lines
            .iter()
            .filter(|line| line.numbers > 0 && line.filled > 2);
        let mut counts: Vec<_> = data.map(|line| (line.numbers, line.filled)).collect();
        counts.sort_unstable();
        let (numbers, filled) = counts.get(counts.len() / 2).copied().unwrap_or((1, 3));
        let search = Self {
            sample,
            lines,
            options,
            has_data: !counts.is_empty(),
            numbers,
            filled,
            full: 0,
        };
        let is_full =
            |line: &Line| line.numbers >= numbers && line.filled > 2 && !search.is_comment(line);
        Self {
            full: lines.iter().position(is_full).unwrap_or(lines.len()),
            ..search
        }
    }

    fn is_comment(&self, line: &Line) -> bool {
        line.row.remark != Remark::No && line.filled != self.filled
    }

    fn is_edge(&self, line: &Line) -> bool {
        !self.is_comment(line)
            && line.filled > 1
            && recurs(
                self.sample.table,
                &line.row,
                SEARCHED_LINES / (self.full + 1),
            )
    }

    fn may_be_names(&self, line: &Line) -> bool {
        let data = &self.lines[self.full..];
        let is_marker =
            |text: &str| Kind::of(text) == Kind::Marker && !text.eq_ignore_ascii_case("x");
        let is_plain = line.numbers == 0 && !line.row.texts().any(is_marker);
        let is_wide_enough = line.row.extent() >= self.numbers.max(3)
            || (!data.is_empty() && lacks_corner(self.sample, &line.row, data));
        line.filled + 2 >= self.filled
            && is_wide_enough
            && !self.is_comment(line)
            && (is_plain || !self.is_edge(line))
    }

    /// The line that names the endpoints' columns.
    fn named(&self) -> Option<usize> {
        let Self { lines, full, .. } = *self;
        let names_ends = |&at: &usize| names_columns(&lines[at].row, self.options, false);
        let mut candidates = (0..lines.len())
            .filter(|&at| lines[at].filled > 2 && (at < full || lines[at].numbers == 0));
        let follows_no_edge = |&at: &usize| {
            !lines[full.min(at)..at]
                .iter()
                .any(|line| self.is_edge(line))
        };
        candidates
            .find(names_ends)
            .filter(follows_no_edge)
            .or_else(|| {
                let is_header = full < lines.len()
                    && names_ends(&full)
                    && is_numeric_header(self.sample, full, self.options).unwrap_or(true);
                is_header.then_some(full)
            })
    }

    /// The line `,0,1,2`, which pandas writes over a frame without names, and its index.
    fn numbered(&self) -> Option<usize> {
        let at = self.full.checked_sub(1)?;
        let row = &self.lines[at].row;
        let has_corner = row.kind(0) == Kind::Blank;
        let mut names = row.texts().skip(usize::from(has_corner));
        let is_numbered = row.extent() > 2 && counts_up(names.clone()) && names.next() == Some("0");
        let is_over_index = has_corner || lacks_corner(self.sample, row, &self.lines[self.full..]);
        (is_numbered && is_over_index && self.full < self.lines.len()).then_some(at)
    }

    /// The line above the edges that is most like a header.
    fn likeliest(&self) -> Option<usize> {
        let Self { lines, full, .. } = *self;
        let is_spaced = self.sample.table.is_spaced();
        let first_edge = (0..full).find(|&at| lines[at].numbers > 0 && self.is_edge(&lines[at]));
        let width = lines.get(full).map_or(0, |line| line.row.extent());
        let fits = |&at: &usize| {
            self.may_be_names(&lines[at]) && (!is_spaced || lines[at].filled + 1 >= width)
        };
        let rank = |&at: &usize| {
            let names = lines[at]
                .row
                .texts()
                .filter(|text| text.contains(char::is_alphanumeric));
            (
                at == 0 && !self.has_data && lines[at].filled > 2,
                is_spaced && lines[at].filled == width,
                names.count(),
            )
        };
        (0..first_edge.unwrap_or(full))
            .filter(fits)
            .max_by_key(rank)
    }

    fn header(&self) -> Result<Option<usize>> {
        let given = self.options.header;
        if given == Some(Header::No) {
            return Ok(None);
        }
        match self
            .named()
            .or_else(|| self.numbered())
            .or_else(|| self.likeliest())
        {
            None if self.full < self.lines.len() => {
                let is_header =
                    given.is_some() || is_numeric_header(self.sample, self.full, self.options)?;
                Ok(is_header.then_some(self.full))
            }
            found => Ok(found),
        }
    }

    fn below_header(&self, at: usize) -> Heading {
        let row = &self.lines[at].row;
        let tiers = self
            .lines
            .get(at + 1)
            .and_then(|under| two_tiers(row, &under.row).or_else(|| with_index_names(row, under)));
        let header_lines = 1 + usize::from(tiers.is_some());
        let below = self.lines[at + header_lines..].iter();
        let first = at
            + header_lines
            + below
                .take_while(|line| line.numbers == 0 && is_decoration(line, row))
                .count();
        let mut names = tiers.unwrap_or_else(|| owned(row));
        if first < self.lines.len() && lacks_corner(self.sample, row, &self.lines[first..]) {
            names.insert(0, String::new());
        }
        Heading {
            names: Some(names),
            first,
            // Start right after the header, since a row that looks like a comment may be an edge.
            body: self.lines[first - 1].end,
            titles: first - header_lines,
            doubt: None,
        }
    }

    fn without_header(&self) -> Heading {
        let is_denied = self.options.header == Some(Header::No);
        let is_data = |line: &Line| (is_denied && line.filled >= self.filled) || self.is_edge(line);
        let first = self.lines[..self.full].iter().position(is_data);
        let first = first.unwrap_or(if self.has_data { self.full } else { 0 });
        let row = self.lines.get(first).map(|line| &line.row);
        let open = row.filter(|_| !is_denied);
        let names = open.and_then(|row| commented_header(self.sample, row, self.options));
        let counting =
            open.filter(|row| names.is_none() && row.text(0) == "0" && counts_up(row.texts()));
        let doubt = counting.map(|row| {
            format!(
                "took line {} as an edge, though it counts from 0 as a header of pandas does: give \
            --header yes or no",
                row.start.line
            )
        });
        Heading {
            names,
            first,
            body: row.map_or(self.sample.end, |row| row.start),
            titles: first,
            doubt,
        }
    }
}

impl Heading {
    pub fn find(sample: &Sample, options: &ReadOptions) -> Result<Self> {
        let search = Search::new(sample, options);
        Ok(match search.header()? {
            Some(at) => search.below_header(at),
            None => search.without_header(),
        })
    }

    /// For a table whose first row is known to be its header.
    pub fn stated(sample: &Sample) -> Self {
        let header = sample.lines.first();
        Self {
            names: Some(header.map(|line| owned(&line.row)).unwrap_or_default()),
            first: sample.lines.len().min(1),
            body: header.map_or(sample.end, |line| line.end),
            titles: 0,
            doubt: None,
        }
    }
}
