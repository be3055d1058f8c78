//! The first rows of a table, from which its layout is found.

use std::mem;

use super::number::Kind;
use super::row::{CellType, Position, Remark, Row};
use super::rows::Table;
use crate::read::error::{ReadError, Result};

/// Enough rows with numbers to show a layout, and few enough to cost microseconds.
const DATA_ROWS: usize = 24;
const MOST_ROWS: usize = 500;
/// A few rows are enough if each has more numbers than this.
const WIDE_NUMBERS: usize = 128;
const WIDE_ROWS: usize = 4;
const LONG_BYTES: usize = 2048;

pub struct Line<'a> {
    pub row: Row<'a>,
    pub numbers: usize,
    pub filled: usize,
    /// Where the next row is sought.
    pub end: Position,
    /// How many cells end in a delimiter, which shows that the row was cut wrongly.
    miscut: usize,
}

pub struct Sample<'a> {
    pub table: Table<'a>,
    /// Without the rows that are likely comments.
    pub lines: Vec<Line<'a>>,
    /// The likely comments above the first row with a number. One of them may be the header.
    pub comments: Vec<Row<'a>>,
    /// Whether the lines are all that the table has.
    pub complete: bool,
    is_shallow: bool,
    start: Position,
    pub end: Position,
    error: Option<ReadError>,
}

impl<'a> Line<'a> {
    fn new(row: Row<'a>, end: Position) -> Self {
        let mut numbers = 0;
        let mut filled = 0;
        let mut miscut = 0;
        for cell in &row.cells {
            let kind = cell.kind();
            numbers += usize::from(kind == Kind::Number && !cell.is_spread);
            filled += usize::from(kind != Kind::Blank);
            let is_bare_word = kind == Kind::Word && cell.cell_type == CellType::Bare;
            miscut += usize::from(is_bare_word && cell.text.ends_with([',', ';']));
        }
        Self {
            row,
            numbers,
            filled,
            end,
            miscut,
        }
    }

    fn is_data(&self, cells: usize) -> bool {
        self.numbers > 0 && self.row.cells.len() >= cells && self.miscut < 2
    }
}

impl<'a> Sample<'a> {
    pub fn of(table: Table<'a>) -> Result<Self> {
        Self::take(table, Position::START).checked()
    }

    /// The rows from `start` up to the first fault, which `checked` then gives.
    pub fn take(table: Table<'a>, start: Position) -> Self {
        Self::take_until(table, start, WIDE_ROWS)
    }

    /// The same table with all `DATA_ROWS`, if this sample stopped short for their width.
    pub fn deepened(&self) -> Result<Option<Self>> {
        let deeper = || Self::take_until(self.table, self.start, usize::MAX).checked();
        self.is_shallow.then(deeper).transpose()
    }

    fn take_until(table: Table<'a>, start: Position, wide_rows: usize) -> Self {
        let mut sample = Self {
            table,
            lines: Vec::with_capacity(DATA_ROWS + 1),
            comments: Vec::new(),
            complete: false,
            is_shallow: false,
            start,
            end: start,
            error: None,
        };
        let mut rows = table.rows_from(start);
        let mut with_numbers = 0;
        let mut wide = 0;
        let mut row = Row::default();
        while with_numbers < DATA_ROWS && sample.lines.len() < MOST_ROWS && !sample.is_shallow {
            match rows.next(&mut row) {
                Ok(true) if row.remark != Remark::Likely => {
                    let width = row.cells.len();
                    let line = Line::new(mem::take(&mut row), rows.at);
                    let is_data = line.numbers > 0 && line.filled > 2;
                    // Under a wrong delimiter a wide row is one long cell.
                    let is_long = !is_data && rows.at.offset - line.row.start.offset > LONG_BYTES;
                    with_numbers += usize::from(is_data);
                    wide += usize::from(line.numbers > WIDE_NUMBERS || (is_long && width < 3));
                    sample.lines.push(line);
                    sample.is_shallow = wide >= wide_rows && 2 * wide > with_numbers;
                    row.cells.reserve(if sample.is_shallow { 0 } else { width });
                }
                Ok(true) if with_numbers == 0 && sample.comments.len() < MOST_ROWS => {
                    sample.comments.push(row.clone())
                }
                Ok(true) => {}
                ended => {
                    sample.complete = ended.is_ok();
                    sample.error = ended.err();
                    break;
                }
            }
        }
        sample.end = rows.at;
        sample
    }

    pub fn has_fault(&self) -> bool {
        self.error.is_some()
    }

    pub fn checked(mut self) -> Result<Self> {
        self.error.take().map_or(Ok(self), Err)
    }

    /// The rows that could hold an edge in so many cells.
    pub fn data(&self, cells: usize) -> impl Iterator<Item = &Row<'a>> + Clone {
        self.lines
            .iter()
            .filter(move |line| line.is_data(cells))
            .map(|line| &line.row)
    }

    pub fn has_data(&self) -> bool {
        self.data(3)
            .any(|row| row.cells.len() - row.count(Kind::Blank) >= 3)
    }
}
