//! A table stored column by column, as Parquet and data frames hold it.

use std::borrow::Cow;

use owatree_core::Cost;

use super::row::{Cell, CellType, Position, Row};
use super::stated::Stated;

/// The cells of one column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Values {
    /// Whole numbers.
    Whole(Vec<i64>),
    /// Floats, each standing for its shortest decimal.
    Float(Vec<f64>),
    /// For each row, its place among the distinct cells.
    Coded(Vec<u32>, Vec<(String, CellType)>),
}

#[derive(Clone, Debug)]
struct Column {
    name: String,
    values: Values,
    /// Whether each cell is blank. It may end early.
    gaps: Vec<bool>,
}

/// Named columns of typed cells.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    columns: Vec<Column>,
    rows: usize,
    stated: Stated,
}

impl Column {
    fn is_gap(&self, row: usize) -> bool {
        self.gaps.get(row) == Some(&true)
    }

    fn cell(&self, row: usize) -> Option<Cell<'_>> {
        Some(match &self.values {
            _ if self.is_gap(row) => return None,
            Values::Whole(all) => Cell::new(all.get(row)?.to_string(), CellType::Number),
            Values::Float(all) => match Cost::try_from(*all.get(row)?) {
                Ok(cost) => Cell::new(cost.to_string(), CellType::Number),
                Err(_) => Cell::new(all[row].to_string(), CellType::Text),
            },
            Values::Coded(codes, distinct) => {
                let (text, cell_type) = distinct.get(*codes.get(row)? as usize)?;
                Cell::new(text, *cell_type)
            }
        })
    }
}

impl Frame {
    /// Adds a column. `gaps` tells which of its cells are blank, and is empty if none is.
    pub fn push(&mut self, name: String, values: Values, gaps: Vec<bool>) {
        self.rows = self.rows.max(match &values {
            Values::Whole(all) => all.len(),
            Values::Float(all) => all.len(),
            Values::Coded(codes, _) => codes.len(),
        });
        self.columns.push(Column { name, values, gaps });
    }

    /// States which columns hold the endpoints, by their places from 0, so that they are not
    /// guessed.
    ///
    /// # Panics
    ///
    /// If the two are the same, or if one has not been added yet.
    pub fn set_ends(&mut self, source: usize, target: usize) {
        assert!(
            source != target && source.max(target) < self.columns.len(),
            "no such columns"
        );
        self.stated.ends = Some([source, target]);
    }

    /// States the vertices, which come first whether or not an edge names them, and a position for
    /// each or for none.
    pub fn set_vertices(&mut self, names: Vec<String>, coordinates: Vec<[f64; 2]>) {
        self.stated.vertices = names;
        self.stated.coordinates = coordinates;
    }

    /// States whether the rows that have been added are arcs.
    pub fn set_directed(&mut self, is_directed: bool) {
        self.stated.arcs = vec![true; if is_directed { self.rows } else { 0 }];
    }

    /// The names of the columns.
    #[doc(hidden)]
    pub fn labels(&self) -> Vec<&str> {
        self.columns.iter().map(|column| &*column.name).collect()
    }

    /// The text and the type of a cell that is not blank.
    #[doc(hidden)]
    pub fn text(&self, row: usize, column: usize) -> Option<(Cow<'_, str>, CellType)> {
        let cell = self.columns.get(column)?.cell(row)?;
        (!cell.text.trim().is_empty()).then_some((cell.text, cell.cell_type))
    }

    /// Gives a column other cells, of which none is blank.
    #[doc(hidden)]
    pub fn replace(&mut self, column: usize, values: Values) {
        self.columns[column].values = values;
        self.columns[column].gaps.clear();
    }

    /// The same columns with these rows only.
    #[doc(hidden)]
    #[must_use]
    pub fn with_rows(&self, rows: &[usize]) -> Self {
        let mut frame = Self::default();
        for column in &self.columns {
            let cell = |&row: &usize| {
                let cell = column.cell(row).unwrap_or_else(Cell::blank);
                (cell.text.into_owned(), cell.cell_type)
            };
            let codes = (0..rows.len() as u32).collect();
            let values = Values::Coded(codes, rows.iter().map(cell).collect());
            frame.push(column.name.clone(), values, Vec::new());
        }
        frame
    }

    pub(in crate::read) fn stated(&self) -> &Stated {
        &self.stated
    }

    pub(in crate::read) fn row_count(&self) -> usize {
        self.rows
    }

    /// A cell of the data, whose rows count from 0.
    pub(in crate::read) fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.columns
            .get(column)
            .and_then(|column| column.cell(row))
            .unwrap_or_else(Cell::blank)
    }

    /// The value of a cell that is stored as a finite number.
    #[inline]
    pub(in crate::read) fn number(&self, row: usize, column: usize) -> Option<Cost> {
        let column = self
            .columns
            .get(column)
            .filter(|column| !column.is_gap(row))?;
        match &column.values {
            Values::Whole(all) => Some((*all.get(row)?).into()),
            Values::Float(all) => Cost::try_from(*all.get(row)?).ok(),
            Values::Coded(..) => None,
        }
    }

    /// The names are row 0, so that the rows of data count from 1.
    pub(super) fn next<'a>(&'a self, at: &mut Position, row: &mut Row<'a>) -> bool {
        let offset = at.offset;
        if offset > self.rows {
            return false;
        }
        row.clear(Position {
            offset,
            line: offset,
        });
        row.cells.extend(
            self.columns
                .iter()
                .map(|column| match offset.checked_sub(1) {
                    None => Cell::new(&column.name, CellType::Text),
                    Some(row) => column.cell(row).unwrap_or_else(Cell::blank),
                }),
        );
        *at = Position {
            offset: offset + 1,
            line: offset + 1,
        };
        true
    }
}
