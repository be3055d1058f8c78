//! The columns of an edge table, and what each holds.

use std::borrow::Cow;

use super::header::Heading;
use crate::read::error::{Result, quoted};
use crate::read::table::number::{Kind, is_formula, is_quantity};
use crate::read::table::words::Name;
use crate::read::table::{Cell, CellType, Position, Remark, Row, Sample, Table};

/// How many cells of each kind a column has.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub numbers: usize,
    pub words: usize,
    markers: usize,
    blanks: usize,
    /// The words that are times, formulas, or numbers with a unit or an unknown sign.
    amounts: usize,
    /// The words that are dates.
    dates: usize,
    /// The markers that are errors, or formulas without a value.
    faults: usize,
}

impl Tally {
    #[inline]
    fn add(&mut self, cell: Option<&Cell>) {
        let Some(cell) = cell else {
            self.blanks += 1;
            return;
        };
        match cell.kind() {
            Kind::Number => self.numbers += 1,
            Kind::Blank => self.blanks += 1,
            Kind::Word => {
                self.words += 1;
                self.amounts += usize::from(
                    cell.cell_type == CellType::Time
                        || is_quantity(&cell.text)
                        || is_formula(&cell.text),
                );
                self.dates += usize::from(cell.cell_type == CellType::Date);
            }
            Kind::Marker => {
                self.markers += 1;
                self.faults += usize::from(matches!(
                    cell.cell_type,
                    CellType::Formula | CellType::Error
                ));
            }
        }
    }

    pub fn is_empty(self) -> bool {
        self.numbers + self.words + self.markers == 0
    }

    pub fn is_all_numbers(self) -> bool {
        self.numbers > 0 && self.words + self.markers + self.blanks == 0
    }

    /// Text may hold a number now and then. A column with more of them is a column of costs with
    /// faults in it. So are numbers among dates, which a spreadsheet makes of a typed `1.5`.
    pub fn is_text(self) -> bool {
        let text = self.words - self.amounts;
        let has_lost_numbers = self.dates == text && self.numbers + self.amounts > 0;
        text > 3 * (self.numbers + self.amounts) && text > self.faults && !has_lost_numbers
    }
}

pub struct Columns<'s, 'a> {
    pub sample: &'s Sample<'a>,
    pub heading: Heading,
    /// Empty without a header.
    pub names: Vec<Name>,
    pub tallies: Vec<Tally>,
}

impl<'s, 'a> Columns<'s, 'a> {
    /// The tallies are of the sample alone.
    pub fn new(sample: &'s Sample<'a>, heading: Heading) -> Self {
        let mut columns = Self {
            sample,
            heading,
            names: Vec::new(),
            tallies: Vec::new(),
        };
        let mut extents: Vec<usize> = columns.first_rows().map(Row::extent).collect();
        extents.sort_unstable();
        let width = match &columns.heading.names {
            Some(names) if sample.table.is_text() => names.len(),
            // A stored row leaves out its last blank cells.
            Some(names) => names.len().max(extents.last().copied().unwrap_or(0)),
            None => extents.get(extents.len() / 2).copied().unwrap_or(0),
        };
        if columns.has_header() {
            columns.names = Name::all((0..width).map(|column| columns.label(column)));
        }
        let mut tallies = vec![Tally::default(); width];
        for row in columns.first_rows() {
            for (column, tally) in tallies.iter_mut().enumerate() {
                tally.add(row.cells.get(column));
            }
        }
        Self { tallies, ..columns }
    }

    pub fn width(&self) -> usize {
        self.tallies.len()
    }

    /// The header's cell, which is empty if there is none.
    pub fn label(&self, column: usize) -> &str {
        self.heading
            .names
            .as_ref()
            .and_then(|names| names.get(column))
            .map_or("", |name| name)
    }

    /// What flags call the columns: the header's cells, or without one the places from 1.
    pub fn labels(&self) -> Vec<Cow<'_, str>> {
        let label = |column: usize| {
            if self.has_header() {
                self.label(column).into()
            } else {
                (column + 1).to_string().into()
            }
        };
        (0..self.width()).map(label).collect()
    }

    pub fn describe(&self, column: usize) -> String {
        describe(self.label(column), column)
    }

    pub fn table(&self) -> Table<'a> {
        self.sample.table
    }

    pub fn body(&self) -> Position {
        self.heading.body
    }

    pub fn has_header(&self) -> bool {
        self.heading.names.is_some()
    }

    /// Whether the row says something about the columns: comments, footers and repeated headers do
    /// not.
    fn is_telling(&self, row: &Row) -> bool {
        let comment = row.remark == Remark::Likely
            || (row.remark == Remark::Perhaps && row.count(Kind::Number) == 0);
        let repeats = self
            .heading
            .names
            .as_ref()
            .is_some_and(|names| row.texts().eq(names));
        !comment && !repeats && row.extent() > 1
    }

    pub fn first_rows(&self) -> impl Iterator<Item = &'s Row<'a>> + Clone {
        self.sample.lines[self.heading.first..]
            .iter()
            .map(|line| &line.row)
            .filter(|row| self.is_telling(row))
    }

    /// Visits every row of the table. Only layouts that the sample leaves open pay for this.
    pub fn scan(&self, mut visit: impl FnMut(&Row<'a>)) -> Result<()> {
        let mut rows = self.table().rows_from(self.body());
        let mut row = Row::default();
        while rows.next(&mut row)? {
            if self.is_telling(&row) {
                visit(&row);
            }
        }
        Ok(())
    }

    /// Counts these columns again, over the whole table.
    pub fn tally_all(&mut self, columns: &[usize]) -> Result<()> {
        if columns.is_empty() || self.sample.complete {
            return Ok(());
        }
        let mut tallies = vec![Tally::default(); columns.len()];
        if let Table::Frame(frame) = self.table() {
            // This spares spelling out the numbers of the other columns.
            for (&column, tally) in columns.iter().zip(&mut tallies) {
                (0..frame.row_count()).for_each(|row| tally.add(Some(&frame.cell(row, column))));
            }
        } else {
            self.scan(|row| {
                let cells = columns.iter().map_while(|&column| row.cells.get(column));
                cells
                    .zip(&mut tallies)
                    .for_each(|(cell, tally)| tally.add(Some(cell)));
            })?;
        }
        for (&column, tally) in columns.iter().zip(tallies) {
            self.tallies[column] = tally;
        }
        Ok(())
    }

    /// Whether the first cells of a column are all lists or dictionaries with numbers in them.
    pub fn holds_lists(&self, column: usize) -> bool {
        self.first_rows().all(|row| {
            let text = row.text(column);
            text.starts_with(['[', '{']) && text.contains(|sign: char| sign.is_ascii_digit())
        })
    }

    /// Whether the header says this of the column.
    pub fn is_named(&self, column: usize, meaning: impl Fn(&Name) -> bool) -> bool {
        self.names.get(column).is_some_and(meaning)
    }

    /// Whether the header marks the column as an id or a note, whatever it holds.
    pub fn is_aside(&self, column: usize) -> bool {
        let is_id = |name: &Name| name.is_id() || (column == 0 && name.is_leading_id());
        self.names
            .get(column)
            .is_some_and(|name| (is_id(name) || name.is_note()) && !name.is_scenario())
    }
}

/// A column as messages name it: by its header, or else by its place.
pub fn describe(label: &str, column: usize) -> String {
    if label.trim().is_empty() {
        (column + 1).to_string()
    } else {
        quoted(label)
    }
}
