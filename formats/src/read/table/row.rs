//! One row of typed cells.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::number::Kind;
use super::words::Name;
use crate::read::error::ReadError;

/// What the format says that a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellType {
    /// The format does not say, as for a cell of CSV without quotes.
    Bare,
    /// Text, which may still spell a number.
    Text,
    /// A true number, spelled with a decimal point and no grouping.
    Number,
    /// A date: it may name a scenario, and is never a cost.
    Date,
    /// A time or a duration, which may be a cost in some unit.
    Time,
    /// A formula that has no value, or none to trust.
    Formula,
    /// An error such as `#REF!`.
    Error,
    /// A copy of the text of the merged cell that covers this one.
    Merged,
}

#[derive(Clone)]
pub struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub cell_type: CellType,
    /// Whether it is a copy of the merged cell to its left.
    pub(super) is_spread: bool,
    kind: OnceCell<Kind>,
}

impl<'a> Cell<'a> {
    pub fn blank() -> Self {
        Self::new("", CellType::Bare)
    }

    #[inline]
    pub fn new(text: impl Into<Cow<'a, str>>, cell_type: CellType) -> Self {
        Self {
            text: text.into(),
            cell_type,
            is_spread: false,
            kind: OnceCell::new(),
        }
    }

    #[inline]
    pub(super) fn of_digits(text: &'a str) -> Self {
        Self {
            text: text.into(),
            cell_type: CellType::Bare,
            is_spread: false,
            kind: Kind::Number.into(),
        }
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        *self.kind.get_or_init(|| match self.cell_type {
            CellType::Formula | CellType::Error => Kind::Marker,
            _ => Kind::of(&self.text),
        })
    }
}

/// Where a row starts.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// A byte of text, or the number of a stored row.
    pub offset: usize,
    pub line: usize,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1 };
}

/// Whether a row starts like a comment. Only its reader can tell a comment from a name such as
/// `#1`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Remark {
    #[default]
    No,
    /// `#` and then a word.
    Perhaps,
    /// `# `, `##`, `// `, `% ` and the like.
    Likely,
}

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    pub start: Position,
    pub remark: Remark,
    names: OnceCell<Vec<Name>>,
}

impl Row<'_> {
    pub(super) fn clear(&mut self, start: Position) {
        self.cells.clear();
        self.start = start;
        self.remark = Remark::No;
        self.names.take();
    }

    /// The text of a cell, which is empty past the end.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// The text of a cell as a header, in which a merged cell names only its first column.
    pub fn heading(&self, column: usize) -> &str {
        let own = self.cells.get(column).filter(|cell| !cell.is_spread);
        own.map_or("", |cell| &cell.text)
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.cells.get(column).map_or(Kind::Blank, Cell::kind)
    }

    pub fn cell_type(&self, column: usize) -> CellType {
        self.cells
            .get(column)
            .map_or(CellType::Bare, |cell| cell.cell_type)
    }

    pub fn texts(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.cells.iter().map(|cell| &*cell.text)
    }

    /// What the cells would mean as a header.
    pub fn names(&self) -> &[Name] {
        self.names.get_or_init(|| Name::all(self.texts()))
    }

    /// The number of cells up to the last that holds something.
    pub fn extent(&self) -> usize {
        self.texts()
            .rposition(|text| !text.trim().is_empty())
            .map_or(0, |last| last + 1)
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.cells.iter().filter(|cell| cell.kind() == kind).count()
    }

    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::new(cause).at_line(self.start.line)
    }
}
