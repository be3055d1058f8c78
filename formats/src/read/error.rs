//! Why an input was refused, and where.

use std::fmt;

/// Why an input cannot be read. It displays as the file, the line, the column and the cause, as far as they are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    line: Option<usize>,
    column: Option<String>,
    cause: String,
}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

impl ReadError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Details { cause: cause.into(), ..Details::default() }))
    }

    /// The line of the file, or the row of the sheet, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// Each part of the place is kept from the first caller that knows it.
    pub(super) fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    pub(super) fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    pub(super) fn in_column(mut self, column: String) -> Self {
        self.0.column.get_or_insert(column);
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, line, column, cause } = &*self.0;
        let place =
            [file.clone(), line.map(|line| format!("line {line}")), column.as_ref().map(|c| format!("column {c}"))];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if place.is_empty() { out.write_str(cause) } else { write!(out, "{place}: {cause}") }
    }
}

impl std::error::Error for ReadError {}

impl From<owatree_core::Error> for ReadError {
    fn from(error: owatree_core::Error) -> Self {
        Self::new(error.to_string())
    }
}
