//! A table stored cell by cell. Blank cells take no room.

use std::ops::Range;

use super::row::{Cell, CellType, Position, Row};
use crate::read::error::{Result, refuse};
use crate::read::limits::{check_cell, check_cells, check_columns};

struct StoredCell {
    text: Range<u32>,
    column: u32,
    cell_type: CellType,
    is_spread: bool,
}

struct StoredRow {
    line: usize,
    cells: Range<usize>,
    width: usize,
}

#[derive(Default)]
pub struct Grid {
    /// The text of all cells, end to end.
    text: String,
    cells: Vec<StoredCell>,
    rows: Vec<StoredRow>,
    /// The sum of the rows' widths, which is what a pass over the table costs.
    span: usize,
}

impl Grid {
    /// Starts a row, which messages place on this line.
    pub fn start_row(&mut self, line: usize) {
        let cells = self.cells.len()..self.cells.len();
        self.rows.push(StoredRow {
            line,
            cells,
            width: 0,
        });
    }

    /// Sets a cell of the last row, in any order of columns.
    pub fn set(&mut self, column: usize, text: &str, cell_type: CellType) -> Result<()> {
        let row = self.rows.last_mut().expect("a row was started");
        check_cell(text)
            .map_err(|error| error.at_line(row.line).in_column((column + 1).to_string()))?;
        if text.is_empty() {
            return Ok(());
        }
        check_columns(column + 1)?;
        self.span += (column + 1).saturating_sub(row.width);
        check_cells(self.span)?;
        let Ok(end) = u32::try_from(self.text.len() + text.len()) else {
            return refuse("the cells hold more text than the limit of 4 GiB");
        };
        self.cells.push(StoredCell {
            text: self.text.len() as u32..end,
            column: column as u32,
            cell_type,
            is_spread: false,
        });
        self.text.push_str(text);
        row.cells.end += 1;
        row.width = row.width.max(column + 1);
        Ok(())
    }

    /// Marks the cell that was set last as a copy of the merged cell to its left.
    pub fn mark_spread(&mut self) {
        if let Some(cell) = self.cells.last_mut() {
            cell.is_spread = true;
        }
    }

    /// Puts a row of names above all others, once the rows are complete.
    pub fn set_header(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        self.start_row(0);
        for (column, name) in names.iter().enumerate() {
            self.set(column, name.as_ref(), CellType::Text)?;
        }
        self.rows.rotate_right(1);
        Ok(())
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn span(&self) -> usize {
        self.span
    }

    pub(super) fn next<'a>(&'a self, at: &mut Position, row: &mut Row<'a>) -> bool {
        let Some(stored) = self.rows.get(at.offset) else {
            return false;
        };
        row.clear(Position {
            offset: at.offset,
            line: stored.line,
        });
        row.cells.resize(stored.width, Cell::blank());
        for cell in &self.cells[stored.cells.clone()] {
            let text = &self.text[cell.text.start as usize..cell.text.end as usize];
            row.cells[cell.column as usize] = Cell::new(text, cell.cell_type);
            row.cells[cell.column as usize].is_spread = cell.is_spread;
        }
        *at = Position {
            offset: at.offset + 1,
            line: stored.line + 1,
        };
        true
    }
}
