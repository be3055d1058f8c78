//! The cells of one matrix.

use owatree_core::Cost;

use super::{Matrix, check_matrices};
use crate::read::build::costs::{CostReader, with_costs};
use crate::read::error::{ReadError, Result, counted, quoted, refuse};
use crate::read::findings::{Findings, Flag};
use crate::read::options::{Diagonal, ReadOptions};
use crate::read::roles::{Labels, Shape, is_footer, is_hollow};
use crate::read::table::number::{Kind, any_value, is_infinite};
use crate::read::table::words::Name;
use crate::read::table::{Remark, Row};

struct MatrixRow {
    line: usize,
    label: String,
    /// The vertex that the row belongs to.
    place: usize,
    /// The number of cells, empty ones counted.
    width: usize,
    /// Up to the last cell that holds something.
    costs: Vec<Option<Cost>>,
    diagonal: Option<Cost>,
}

impl MatrixRow {
    fn error(&self, cause: String) -> ReadError {
        ReadError::new(cause).at_line(self.line)
    }

    fn has_no_column(&self) -> ReadError {
        self.error(format!(
            "the row {} has no column of that name",
            quoted(&self.label)
        ))
    }
}

/// Reads a matrix that is one of so many `scenarios`.
pub fn read(
    mut shape: Shape,
    scenarios: usize,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Matrix> {
    let extra = take_extra_column(&mut shape)?;
    let ((mut rows, totals), own) = with_costs(shape.table, options, |costs| {
        read_rows(&shape, scenarios, extra.is_some(), costs)
    })?;
    findings.append(own);
    if let Some(label) = extra {
        findings.note(format!("ignored column {}", quoted(&label)));
    }
    if let Some(label) = totals {
        findings.note(format!("ignored the row {}", quoted(&label)));
    }
    if shape.first_cost > shape.margin + 1 {
        findings.note(format!(
            "ignored {} beside the labels",
            counted(shape.first_cost - shape.margin - 1, "column")
        ));
    }
    if let Some(labels) = &mut shape.column_labels {
        admit_first_row(labels, &mut rows);
    }
    let size = match &shape.column_labels {
        Some(labels) => admit_last_row(labels, &mut rows, findings)?,
        None => rows.len(),
    };
    check_square(&shape, &rows, size)?;
    rows.sort_by_key(|row| row.place);
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].place == pair[1].place) {
        return Err(pair[1].error(format!(
            "the matrix has two rows for {}",
            quoted(&pair[1].label)
        )));
    }
    let row_labels = shape
        .row_labels
        .map(|_| rows.iter().map(|row| row.label.clone()).collect());
    let labels = row_labels.or(shape.column_labels);
    Labels::new(labels.as_deref().unwrap_or_default())?;
    if rows
        .iter()
        .any(|row| row.diagonal.is_some_and(|cost| cost != Cost::default()))
    {
        if is_triangle(&rows) && !shape.is_stated && shape.triangle.is_none() {
            findings.heed(Flag::Diagonal);
            let is_constant = rows.iter().all(|row| row.diagonal == rows[0].diagonal);
            if options
                .diagonal
                .map_or(!is_constant, |given| given == Diagonal::No)
            {
                return refuse(
                    "the triangle has costs on its diagonal: give --diagonal yes to ignore them, or \
                     write the diagonal as zeros",
                );
            }
        }
        findings.note("ignored the diagonal");
    }
    let entry = |u: usize, v: usize| rows[u].costs.get(v).copied().flatten();
    Matrix::fold(size, labels, options, findings, entry, |row| {
        Some(rows[row].line)
    })
}

/// Whether all costs lie on one side of the diagonal.
fn is_triangle(rows: &[MatrixRow]) -> bool {
    let is_lower = |row: &MatrixRow| row.costs.iter().skip(row.place).all(Option::is_none);
    let is_upper = |row: &MatrixRow| row.costs.iter().take(row.place).all(Option::is_none);
    rows.iter().all(is_lower) || rows.iter().all(is_upper)
}

/// In an upper triangle, as a pivot of a list of edges gives it, the first vertex has no column and
/// the last no row. This adds both.
fn admit_first_row(labels: &mut Vec<String>, rows: &mut Vec<MatrixRow>) {
    let count = labels.len();
    let [first, others @ ..] = &rows[..] else {
        return;
    };
    let is_upper = |(row, place): (&MatrixRow, usize)| {
        row.place == place
            && row.diagonal.is_none()
            && row.costs.iter().take(place).all(Option::is_none)
    };
    let lacks_column = first.place == count && !first.label.is_empty();
    if !lacks_column || rows.len() != count || !others.iter().zip(0..).all(is_upper) {
        return;
    }
    labels.insert(0, first.label.clone());
    rows.push(MatrixRow {
        line: rows[count - 1].line,
        label: labels[count].clone(),
        place: count,
        width: count,
        costs: Vec::new(),
        diagonal: None,
    });
    for (place, row) in rows.iter_mut().enumerate() {
        row.place = place;
        row.width += 1;
        row.costs.insert(0, None);
    }
}

/// The number of vertices. The last needs no column, as its row has all its costs. In a lower
/// triangle, as R prints one, the first then needs no row.
fn admit_last_row(
    labels: &[String],
    rows: &mut Vec<MatrixRow>,
    findings: &mut Findings,
) -> Result<usize> {
    let Some(at) = rows
        .iter()
        .position(|row| row.place >= labels.len() && !row.label.is_empty())
    else {
        return Ok(labels.len());
    };
    let is_lower = is_triangle(rows);
    let first_place = usize::from(is_lower && rows[0].place == 1);
    let is_in_order = rows
        .iter()
        .map(|row| row.place)
        .eq(first_place..=labels.len());
    if !is_in_order || rows[at].costs.len() > labels.len() {
        return Err(rows[at].has_no_column());
    }
    let clause = format!(
        "took the row {}, which has no column, as one more vertex",
        quoted(&rows[at].label)
    );
    findings.doubt(
        !is_lower,
        clause,
        "add its column if it is one, or else remove the row",
    );
    if first_place == 1 {
        let line = rows[0].line;
        rows.insert(
            0,
            MatrixRow {
                line,
                label: labels[0].clone(),
                place: 0,
                width: 0,
                costs: Vec::new(),
                diagonal: None,
            },
        );
    }
    // No row needs a cell for the column that is not there.
    rows.iter_mut().for_each(|row| row.width += 1);
    Ok(labels.len() + 1)
}

/// Takes off a last column of totals or of remarks. A vertex of such a name has a row, with zero on
/// the diagonal.
fn take_extra_column(shape: &mut Shape) -> Result<Option<String>> {
    let (Some(labels), Some(label_column)) = (&mut shape.column_labels, shape.row_labels) else {
        return Ok(None);
    };
    let Some(last) = labels
        .last()
        .filter(|last| Name::new(last).is_total() || Name::new(last).is_note())
    else {
        return Ok(None);
    };
    let mut reader = shape.table.rows_from(shape.body);
    let mut row = Row::default();
    while reader.next(&mut row)? {
        if row.text(label_column) == last
            && is_hollow([row.text(shape.first_cost + labels.len() - 1)].into_iter())
        {
            return Ok(None);
        }
    }
    Ok(labels.pop())
}

fn check_square(shape: &Shape, rows: &[MatrixRow], size: usize) -> Result<()> {
    let is_unlabelled = shape.column_labels.is_none();
    let widest = rows.iter().map(|row| row.costs.len()).max().unwrap_or(0);
    let not_square = |columns: usize| {
        refuse(format!(
            "the matrix is not square: it has {} and {}",
            counted(rows.len(), "row"),
            counted(columns, "column")
        ))
    };
    if rows.len() != size {
        return not_square(size);
    }
    if is_unlabelled && rows.first().is_some_and(|first| first.costs.len() > size) {
        return not_square(widest);
    }
    let is_lower = rows.iter().all(|row| row.costs.len() <= row.place + 1);
    let is_short = |row: &MatrixRow| row.width < size - usize::from(row.place + 1 == size);
    let is_wrong = |row: &&MatrixRow| {
        row.costs.len() > size || (is_short(row) && !is_lower && shape.table.is_text())
    };
    if let Some(row) = rows.iter().find(is_wrong) {
        let cells = counted(row.width.min(row.costs.len().max(size)), "cell");
        return Err(row.error(format!(
            "the matrix is not square: this row has {cells}, but there are {size} rows"
        )));
    }
    if widest + 1 < size && is_unlabelled && rows.iter().all(|row| row.width < size) {
        return not_square(widest);
    }
    Ok(())
}

/// The rows of vertices, and the label of a row of totals.
fn read_rows(
    shape: &Shape,
    scenarios: usize,
    has_extra_column: bool,
    costs: &mut CostReader,
) -> Result<(Vec<MatrixRow>, Option<String>)> {
    let labels = shape.column_labels.as_deref().unwrap_or_default();
    check_matrices(labels.len(), scenarios)?;
    let places = Labels::new(labels)?;
    let from = shape.first_cost;
    let mut reader = shape.table.rows_from(shape.body);
    let mut row = Row::default();
    let mut rows: Vec<MatrixRow> = Vec::new();
    let mut totals = None;
    while reader.next(&mut row)? {
        let label = shape.row_labels.map_or("", |column| row.text(column));
        let known = places.column_of(label);
        let is_units =
            || shape.row_labels.is_some() && label.is_empty() && row.count(Kind::Number) == 0;
        if known.is_none()
            && !shape.is_stated
            && (row.remark != Remark::No || is_footer(&row) || is_units())
        {
            continue;
        }
        let place = match known {
            Some(place) => place,
            None if !labels.is_empty() && Name::new(label).is_total() => {
                totals = Some(label.to_owned());
                continue;
            }
            None if shape.row_labels.is_some() && !labels.is_empty() => labels.len(),
            None => rows.len(),
        };
        if (0..shape.margin).any(|column| row.kind(column) != Kind::Blank) {
            return Err(row.error("this row starts to the left of the matrix"));
        }
        let has_extra = has_extra_column && row.extent() == from + labels.len() + 1;
        let extent = row.extent().max(from) - usize::from(has_extra);
        check_matrices((extent - from).max(rows.len() + 1), scenarios)
            .map_err(|error| error.at_line(row.start.line))?;
        let cell = |column: usize| match row.text(column).trim() {
            text if text.is_empty() || is_infinite(text) || column == from + place => Ok(None),
            _ => costs.read(&row, column).map_err(|error| {
                error.in_column(
                    labels
                        .get(column - from)
                        .map_or((column + 1).to_string(), |label| quoted(label)),
                )
            }),
        };
        rows.push(MatrixRow {
            line: row.start.line,
            label: label.to_owned(),
            place,
            width: row.cells.len().saturating_sub(from),
            costs: (from..extent).map(cell).collect::<Result<_>>()?,
            diagonal: any_value(row.text(from + place)),
        });
    }
    Ok((rows, totals))
}
