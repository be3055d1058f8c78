//! Why an input was refused, and where.

use std::fmt;

/// Why an input cannot be read. It displays as the file, the line, the column and the cause, as far
/// as they are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    sheet: Option<String>,
    line: Option<usize>,
    /// The place in a list of edges, where all may be on one line.
    edge: Option<usize>,
    /// The row of a table that has no lines.
    row: Option<usize>,
    /// The feature of a map.
    feature: Option<String>,
    column: Option<String>,
    cause: String,
}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

impl ReadError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause: cause.into(),
            ..Details::default()
        }))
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

    pub(super) fn in_sheet(mut self, sheet: &str) -> Self {
        self.0.sheet.get_or_insert_with(|| quoted(sheet));
        self
    }

    /// Moves the error to an edge of a list, which starts on this line.
    pub(super) fn in_edge(mut self, index: usize, line: usize) -> Self {
        self.0.edge = Some(index);
        self.0.line = Some(line);
        self
    }

    /// Calls the line a row.
    pub(super) fn in_rows(mut self) -> Self {
        self.0.row = self.0.line.take().or(self.0.row);
        self
    }

    /// Calls a row of data by what `describe` makes of its place from 0.
    pub(super) fn in_feature(mut self, describe: impl FnOnce(usize) -> String) -> Self {
        let place = self.0.row.take().and_then(|row| row.checked_sub(1));
        self.0.feature = place.map(describe);
        self
    }

    /// Adds to the cause what the user can do.
    pub(super) fn with_remedy(mut self, remedy: &str) -> Self {
        self.0.cause.extend(["; ", remedy]);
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
        let Details {
            file,
            sheet,
            line,
            edge,
            row,
            feature,
            column,
            cause,
        } = &*self.0;
        let place = [
            file.clone(),
            sheet.as_ref().map(|sheet| format!("sheet {sheet}")),
            line.map(|line| format!("line {line}")),
            edge.map(|edge| format!("edge {edge}")),
            row.map(|row| format!("row {row}")),
            feature.clone(),
            column.as_ref().map(|column| {
                format!("{} {column}", if edge.is_some() { "key" } else { "column" })
            }),
        ];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if place.is_empty() {
            out.write_str(cause)
        } else {
            write!(out, "{place}: {cause}")
        }
    }
}

impl std::error::Error for ReadError {}

impl From<owatree_core::Error> for ReadError {
    fn from(error: owatree_core::Error) -> Self {
        Self::new(error.to_string())
    }
}

pub(super) fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(ReadError::new(cause))
}

/// A user's text for a message: quoted, escaped and cut short.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few items, and a count of the others.
pub(super) fn some_of<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    let mut items = items.into_iter();
    let shown = items
        .by_ref()
        .take(6)
        .map(show)
        .collect::<Vec<_>>()
        .join(", ");
    match items.count() {
        0 => shown,
        hidden => format!("{shown} and {hidden} more"),
    }
}

pub(super) fn some_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    some_of(names, |name| quoted(name.as_ref()))
}

/// `1 row`, `2 rows`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{count} vertices"),
        (_, "matrix") => format!("{count} matrices"),
        _ => format!("{count} {noun}s"),
    }
}
