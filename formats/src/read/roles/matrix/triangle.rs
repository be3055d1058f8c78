//! A triangle of numbers without labels, which may or may not include its diagonal.

use crate::read::error::{Result, refuse};
use crate::read::options::{Diagonal, ReadOptions};
use crate::read::table::Row;
use crate::read::table::number::{Kind, any_value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Lower,
    /// With empty cells to the left of each row.
    Upper,
    /// With each row moved to the left edge.
    FlushUpper,
}

#[derive(Clone, Copy)]
pub struct Triangle {
    form: Form,
    has_diagonal: bool,
}

impl Form {
    /// The columns that a row fills, where the first fills `first` cells.
    fn span(self, row: usize, first: usize) -> std::ops::Range<usize> {
        match self {
            Self::Lower => 0..row + 1,
            Self::Upper => row..first,
            Self::FlushUpper => 0..first.saturating_sub(row),
        }
    }

    /// The column of the cell that is on the diagonal, if the diagonal is there.
    fn edge(self, row: usize) -> usize {
        if self == Self::FlushUpper { 0 } else { row }
    }

    /// Whether the cells along the edge are one value that is no cost like the others. Places at
    /// equal steps have one value there too, but it is their least distance.
    fn shows_diagonal(self, rows: &[&Row]) -> bool {
        let edge = |at: usize| any_value(rows[at].text(self.edge(at)));
        let value = edge(0);
        let cells = rows.iter().flat_map(|row| row.texts());
        let at_least = cells.filter(|text| any_value(text) >= value);
        (1..rows.len()).all(|at| edge(at) == value)
            && (value <= Some(0.into()) || (rows.len() > 2 && at_least.count() == rows.len()))
    }

    fn fits(self, rows: &[&Row], is_complete: bool) -> bool {
        let first = rows[0].extent();
        let fills = |(at, row): (usize, &&Row)| {
            let span = self.span(at, first);
            row.extent() == span.end
                && row.count(Kind::Number) == span.len()
                && (0..span.start).all(|column| row.kind(column) == Kind::Blank)
        };
        (self == Self::Lower || !is_complete || rows.len() == first)
            && rows.iter().enumerate().all(fills)
    }
}

impl Triangle {
    /// The triangle that these rows are or start. `count` is a lone number on the line above them.
    pub(super) fn find(
        rows: &[&Row],
        count: Option<usize>,
        is_complete: bool,
        options: &ReadOptions,
        rows_in_all: impl Fn() -> Result<usize>,
    ) -> Result<Option<Self>> {
        let is_open = options.diagonal.is_some() || count == Some(3) || is_complete;
        let least = if is_open { 2 } else { 3 };
        let mut forms = [Form::Lower, Form::Upper, Form::FlushUpper].into_iter();
        let Some(form) = forms.find(|form| rows.len() >= least && form.fits(rows, is_complete))
        else {
            return Ok(None);
        };
        let has_diagonal = match (options.diagonal, count) {
            (Some(given), _) => given == Diagonal::Yes,
            (None, Some(count)) if Some(count) == rows_in_all()?.checked_add(1) => false,
            (None, Some(count)) if count == rows_in_all()? => true,
            _ if form.shows_diagonal(rows) => true,
            _ => {
                return refuse(
                    "the triangle may or may not include its diagonal: give --diagonal yes or no",
                );
            }
        };
        Ok(Some(Self { form, has_diagonal }))
    }

    /// Whether the rows lie as in a square matrix.
    pub fn is_in_place(self) -> bool {
        self.has_diagonal && self.form != Form::FlushUpper
    }

    pub fn has_diagonal(self) -> bool {
        self.has_diagonal
    }

    /// The columns that a row fills, where the first fills `first` cells.
    pub fn span(self, row: usize, first: usize) -> std::ops::Range<usize> {
        self.form.span(row, first)
    }

    /// The place in its row's span of the cost between two vertices, the lower first, and that row.
    pub fn place(self, low: usize, high: usize) -> (usize, usize) {
        let lacking = usize::from(!self.has_diagonal);
        match self.form {
            Form::Lower => (low, high - lacking),
            Form::Upper | Form::FlushUpper => (high - low - lacking, low),
        }
    }
}
