//! Tables whose rows are on a map: places with one pair of coordinates, or lines with two.

use std::collections::HashSet;

use owatree_core::Cost;

use super::error::{Result, quoted};
use super::options::{Decimal, Header, ReadOptions};
use super::shared::Remarks;
use super::table::number::{Kind, Spelling};
use super::table::words::{Axis, Name, coordinate, named_ends};
use super::table::{CellType, Frame, Line, Remark, Row, Sample, Values};

/// The header is among so many first lines.
const TITLE_LINES: usize = 12;
/// More names of coordinates are a series of scenarios, as `x1`, `y1`, `x2`… may be.
const MOST_COLUMNS: usize = 12;

/// Which tables count as maps.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    /// Whether a table with endpoints does, if it has the coordinates of both.
    pub lines: bool,
    /// Whether x and y come before latitude and longitude, in a table that has both.
    pub plane: bool,
}

/// A table with coordinates.
pub struct Places {
    /// The columns other than coordinates.
    pub properties: Frame,
    /// The points of the rows, `points_a_row` for each.
    pub points: Vec<[f64; 2]>,
    /// One for places, and two for lines.
    pub points_a_row: usize,
    /// The line of each row.
    pub lines: Vec<usize>,
    /// Whether the header says latitude and longitude.
    pub is_in_degrees: bool,
    /// What was understood.
    pub remarks: Remarks,
}

/// The columns of one point's east and north.
#[derive(Clone, Copy)]
struct Pair {
    columns: [usize; 2],
    is_in_degrees: bool,
}

/// The pairs of coordinates that a row names, if it is a header.
fn pairs_in(line: &Line, wanted: Wanted) -> Vec<Pair> {
    let row = &line.row;
    // This spares ordinary tables the look-up of their words.
    let may_be_north = |text: &str| {
        let holds = |part: &[u8]| {
            let mut windows = text.as_bytes().windows(part.len());
            windows.any(|window| window.eq_ignore_ascii_case(part))
        };
        holds(b"y") || holds(b"lat") || holds(b"north") || holds(b"grad")
    };
    if line.filled < line.numbers + 2 || !row.texts().any(may_be_north) {
        return Vec::new();
    }
    let named = (0..row.cells.len()).filter(|&at| row.names()[at].may_be_coordinate());
    let named = named.filter_map(|at| {
        let (axis, point) = coordinate(row.text(at))?;
        let lower = row.text(at).to_lowercase();
        let is_in_degrees = ["lat", "lon", "lng", "grad"]
            .iter()
            .any(|word| lower.contains(word));
        Some((at, axis, (point, is_in_degrees)))
    });
    let named: Vec<_> = named.take(MOST_COLUMNS + 1).collect();
    if named.len() > MOST_COLUMNS {
        return Vec::new();
    }
    let along = |axis: Axis| named.iter().filter(move |column| column.1 == axis);
    let mut pairs: Vec<Pair> = along(Axis::East)
        .filter_map(|(east, _, point)| {
            let (north, ..) = along(Axis::North).find(|other| other.2 == *point)?;
            Some(Pair {
                columns: [*east, *north],
                is_in_degrees: point.1,
            })
        })
        .collect();
    if pairs.iter().any(|pair| pair.is_in_degrees != wanted.plane) {
        pairs.retain(|pair| pair.is_in_degrees != wanted.plane);
    }
    pairs
}

/// Whether two columns may be the endpoints of edges, under headers that do not say so.
fn may_be_ends(header: &Row, rows: &[Row], columns: [usize; 2]) -> bool {
    let is_text = |column: usize| rows.iter().any(|row| row.kind(column) == Kind::Word);
    let is_own = |name: &Name| name.is_id() || name.is_note() || name.is_attribute();
    is_text(columns[0]) == is_text(columns[1])
        && !columns.iter().any(|&at| is_own(&header.names()[at]))
}

/// Endpoint columns have many names in common, which a town and its province have not.
fn share_names(rows: &[Row], columns: [usize; 2]) -> bool {
    let [ours, theirs] = columns.map(|at| HashSet::<_>::from_iter(rows.iter().map(|r| r.text(at))));
    let loops = rows
        .iter()
        .filter(|row| row.text(columns[0]) == row.text(columns[1]));
    3 * ours.intersection(&theirs).count() >= ours.len().max(theirs.len())
        && 2 * loops.count() <= rows.len()
}

/// Whether a line is an edge between vertices called `x` and `y`, say: it has a cost, and no
/// coordinates stand under those names.
fn is_an_edge(sample: &Sample, line: &Line, pair: Pair) -> bool {
    let mut lines = sample.lines.iter();
    let next = lines.find(|other| other.row.start.line > line.row.start.line);
    let has_point = |next: &Line| {
        let mut kinds = pair.columns.iter().map(|&at| next.row.kind(at));
        kinds.all(|kind| kind != Kind::Word)
    };
    line.numbers > 0 && !next.is_some_and(has_point)
}

impl Places {
    pub(super) fn find(
        sample: &Sample,
        options: &ReadOptions,
        wanted: Wanted,
    ) -> Result<Option<Self>> {
        if options.format.is_some() || options.header == Some(Header::No) {
            return Ok(None);
        }
        let mut candidates = sample.lines.iter().take(TITLE_LINES);
        let Some((line, pairs)) = candidates
            .by_ref()
            .scan(false, |is_past, line| {
                let was_past = std::mem::replace(is_past, line.numbers >= 2);
                (!was_past).then(|| (line, pairs_in(line, wanted)))
            })
            .find(|(_, pairs)| matches!(pairs.len(), 1 | 2))
        else {
            return Ok(None);
        };
        if is_an_edge(sample, line, pairs[0]) {
            return Ok(None);
        }
        let header = &line.row;
        let is_coordinate = |at: &usize| pairs.iter().any(|pair| pair.columns.contains(at));
        let others: Vec<usize> = (0..header.cells.len())
            .filter(|at| !is_coordinate(at))
            .collect();
        let names: Vec<Name> = others.iter().map(|&at| header.names()[at]).collect();
        let has_ends =
            options.source.is_some() || options.target.is_some() || named_ends(&names).is_some();
        let takes_ends = pairs.len() == 2 && wanted.lines;
        if has_ends && !takes_ends {
            return Ok(None);
        }
        let rows = body(sample, line)?;
        let mut remarks = Remarks::default();
        if let [first, second, ..] = others[..]
            && second < pairs[0].columns[0].min(pairs[0].columns[1])
            && !takes_ends
            && may_be_ends(header, &rows, [first, second])
        {
            if pairs.len() == 2 || share_names(&rows, [first, second]) {
                return Ok(None);
            }
            if !pairs[0].is_in_degrees {
                remarks.warn(
                    "took the rows as places, though the first two columns may be endpoints: \
                     if they are, name them with --source and --target",
                );
            }
        }
        let columns = pairs.iter().flat_map(|pair| pair.columns);
        let labels: Vec<_> = columns.map(|at| quoted(header.text(at))).collect();
        remarks.note(format!("took the coordinates from {}", labels.join(", ")));
        Ok(Some(Self {
            properties: properties(header, &rows, &others),
            points: points(header, &rows, &pairs, options)?,
            points_a_row: pairs.len(),
            lines: rows.iter().map(|row| row.start.line).collect(),
            is_in_degrees: pairs[0].is_in_degrees,
            remarks,
        }))
    }
}

/// The rows below the header, without comments, blank rows and repeats of the header.
fn body<'a>(sample: &Sample<'a>, header: &Line) -> Result<Vec<Row<'a>>> {
    let mut reader = sample.table.rows_from(header.end);
    let mut rows = Vec::new();
    let mut row = Row::default();
    let width = header.row.cells.len();
    while reader.next(&mut row)? {
        let is_comment = row.remark == Remark::Likely
            || (row.remark == Remark::Perhaps && row.count(Kind::Number) == 0);
        if is_comment || row.extent() == 0 || row.texts().eq(header.row.texts()) {
            continue;
        }
        if sample.table.is_text() && row.extent() > width {
            return Err(row.error(format!(
                "the row has {} cells, but the header has {width}: a name or a number that holds \
                 the delimiter needs quotes",
                row.extent()
            )));
        }
        rows.push(row.clone());
    }
    Ok(rows)
}

fn properties(header: &Row, rows: &[Row], columns: &[usize]) -> Frame {
    let mut frame = Frame::default();
    for &column in columns {
        let cell = |row: &Row| (row.text(column).to_owned(), row.cell_type(column));
        let values = Values::Coded(
            (0..rows.len() as u32).collect(),
            rows.iter().map(cell).collect(),
        );
        frame.push(header.text(column).to_owned(), values, Vec::new());
    }
    frame
}

/// The number in a coordinate such as `46.5° S`, and the sign that the letter gives it.
fn without_hemisphere(text: &str, axis: usize) -> (&str, f64) {
    let [positive, negative] = [['E', 'W'], ['N', 'S']][axis];
    let text = text.trim();
    let (number, sign) = match (text.strip_suffix(positive), text.strip_suffix(negative)) {
        (Some(number), _) => (number, 1.0),
        (_, Some(number)) if !number.starts_with('-') => (number, -1.0),
        _ => (text, 1.0),
    };
    (number.trim_end_matches(['°', ' ']), sign)
}

/// The value of a cell under a decimal mark.
fn value(row: &Row, column: usize, axis: usize, mark: Decimal) -> Option<f64> {
    let (text, sign) = without_hemisphere(row.text(column), axis);
    let is_plain = row.cell_type(column) == CellType::Number || mark == Decimal::Point;
    let number = match text.parse::<f64>() {
        _ if matches!(row.cell_type(column), CellType::Date | CellType::Time) => None,
        Ok(number) if is_plain => Some(number),
        _ => Spelling::of(text)?.value(mark).map(Cost::to_f64),
    };
    number.filter(|number| number.is_finite()).map(|n| sign * n)
}

fn points(
    header: &Row,
    rows: &[Row],
    pairs: &[Pair],
    options: &ReadOptions,
) -> Result<Vec<[f64; 2]>> {
    let cells = || {
        let columns = pairs
            .iter()
            .flat_map(|pair| pair.columns.into_iter().zip(0..));
        rows.iter()
            .flat_map(move |row| columns.clone().map(move |(at, axis)| (row, at, axis)))
    };
    let fits = |mark| cells().filter(move |&(row, at, axis)| value(row, at, axis, mark).is_some());
    let with_comma = cells().find(|(row, at, _)| row.text(*at).contains(','));
    let mark = match (options.decimal, with_comma) {
        (Some(mark), _) => mark,
        (None, None) => Decimal::Point,
        (None, Some((row, at, _))) => {
            let [points, commas] = [Decimal::Point, Decimal::Comma].map(|mark| fits(mark).count());
            // Degrees have no thousands.
            if points == commas && !pairs[0].is_in_degrees {
                return Err(row.error(format!(
                    "{} may have decimals or thousands: give --decimal point or --decimal comma",
                    quoted(row.text(at))
                )));
            }
            if points > commas {
                Decimal::Point
            } else {
                Decimal::Comma
            }
        }
    };
    let numbers = cells().map(|(row, at, axis)| {
        value(row, at, axis, mark).ok_or_else(|| {
            let cause = match row.text(at).trim() {
                "" => "the coordinate is missing".to_owned(),
                text => format!("{} is not a decimal number", quoted(text)),
            };
            row.error(cause).in_column(quoted(header.text(at)))
        })
    });
    let numbers = numbers.collect::<Result<Vec<f64>>>()?;
    Ok(numbers.as_chunks().0.to_vec())
}
