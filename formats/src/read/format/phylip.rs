//! PHYLIP distance matrices: a count, then a name and its distances for each vertex.
//!
//! The matrix is square or a triangle, and a row may go on over several lines. A file may hold one
//! matrix after another.

use std::iter::Peekable;
use std::ops::Range;

use super::graph::{lines, opening};
use crate::read::error::{ReadError, Result, counted, refuse};
use crate::read::limits::{check_size, pairs};
use crate::read::table::number::plain;
use crate::read::table::{CellType, Grid};

/// The width of a name in the strict form, where no space need follow it.
const NAME_WIDTH: usize = 10;

/// Whether the text opens with a lone count, and then a line that starts with a name.
pub fn may_be_phylip(text: &str) -> bool {
    let mut lines = lines(opening(text)).map(|(_, line)| line);
    lines
        .next()
        .is_some_and(|first| first.parse::<usize>().is_ok())
        && lines.next().is_some_and(|second| {
            !starts_with_number(second)
                && !second.starts_with(['#', '"'])
                && !second.contains([',', ';'])
        })
}

/// Whether the text is also right as a PHYLIP file whose names are rising whole numbers.
pub fn may_have_numbers_for_names(text: &str) -> bool {
    let mut lines = lines(opening(text)).map(|(_, line)| line);
    let Some(Ok(size)) = lines.next().map(str::parse::<usize>) else {
        return false;
    };
    let lines = lines.take(size.min(4));
    let mut last_words = lines.clone().map(|line| line.split_whitespace().last());
    // Such rows are a lower triangle with its diagonal.
    let end_in_zeros = last_words.all(|word| word.and_then(plain) == Some(0.into()));
    // Rows of one width that are no square's are edges, whose numbers may add up to a square.
    let mut widths = lines.clone().map(|line| line.split_whitespace().count());
    let first = widths.next().filter(|width| width - 1 != size);
    let are_edges = first.is_some() && widths.all(|width| Some(width) == first);
    let names = lines.map(|line| at_space(line).0.parse::<u64>().ok());
    names.is_sorted_by(|a, b| a.is_some() && a < b)
        && !(end_in_zeros || are_edges)
        && read(text).is_ok()
}

fn starts_with_number(line: &str) -> bool {
    line.split_whitespace().next().and_then(plain).is_some()
}

/// Which distances each row lists.
#[derive(Clone, Copy)]
enum Form {
    Square,
    Lower { diagonal: usize },
    Upper { diagonal: usize },
}

const FORMS: [Form; 5] = [
    Form::Square,
    Form::Lower { diagonal: 0 },
    Form::Lower { diagonal: 1 },
    Form::Upper { diagonal: 0 },
    Form::Upper { diagonal: 1 },
];

impl Form {
    /// The columns that a row lists.
    fn columns(self, row: usize, size: usize) -> Range<usize> {
        match self {
            Self::Square => 0..size,
            Self::Lower { diagonal } => 0..row + diagonal,
            Self::Upper { diagonal } => row + 1 - diagonal..size,
        }
    }
}

/// Cuts a line into its name and the rest.
type Cut = fn(&str) -> (&str, &str);

fn at_space(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).unwrap_or((line, ""))
}

fn at_width(line: &str) -> (&str, &str) {
    let end = line
        .char_indices()
        .nth(NAME_WIDTH)
        .map_or(line.len(), |(at, _)| at);
    (line[..end].trim_end(), &line[end..])
}

/// One matrix in this form, with the names in its first column, or the line at which it fails.
fn matrix<'t>(
    lines: &mut impl Iterator<Item = (usize, &'t str)>,
    size: usize,
    form: Form,
    cut: Cut,
    needs_zero_diagonal: bool,
) -> std::result::Result<Grid, usize> {
    let mut grid = Grid::default();
    let mut last = 0;
    for row in 0..size {
        let (line, text) = lines.next().ok_or(last)?;
        last = line;
        let (name, rest) = cut(text);
        grid.start_row(line);
        grid.set(0, name, CellType::Text).or(Err(line))?;
        let mut words = rest.split_whitespace();
        for column in form.columns(row, size) {
            let word = match words.next() {
                Some(word) => word,
                None => {
                    let (line, text) = lines.next().ok_or(last)?;
                    last = line;
                    words = text.split_whitespace();
                    words.next().ok_or(line)?
                }
            };
            let distance = word.parse::<f64>().or(Err(last))?;
            if needs_zero_diagonal && column == row && distance != 0.0 {
                return Err(last);
            }
            grid.set(column + 1, word, CellType::Number).or(Err(last))?;
        }
        if words.next().is_some() {
            return Err(last);
        }
    }
    Ok(grid)
}

/// Tries each form. The lengths of the rows allow only one, except that the end of a name such as
/// `Strain 1` can pass for one more column. So a reading with zeros on the diagonal goes first.
fn next_matrix<'t, L: Iterator<Item = (usize, &'t str)> + Clone>(
    lines: &mut Peekable<L>,
    size: usize,
) -> Result<Grid> {
    let mut furthest = 0;
    let cuts = [at_space as Cut, at_width];
    let readings = [true, false].map(|needs_zeros| cuts.map(|cut| (cut, needs_zeros)));
    for &(cut, needs_zeros) in readings.as_flattened() {
        for form in FORMS {
            let mut rest = lines.clone();
            match matrix(&mut rest, size, form, cut, needs_zeros) {
                Ok(grid) => match rest.peek() {
                    Some(&(line, text)) if text.parse::<usize>().is_err() => {
                        furthest = furthest.max(line)
                    }
                    _ => {
                        *lines = rest;
                        return Ok(grid);
                    }
                },
                Err(line) => furthest = furthest.max(line),
            }
        }
    }
    let cause = format!(
        "the distances here fit neither a square nor a triangle of {}",
        counted(size, "vertex")
    );
    Err(ReadError::new(cause).at_line(furthest.max(1)))
}

/// The matrices, each with the names of its vertices in the first column.
pub fn read(text: &str) -> Result<Vec<Grid>> {
    let mut lines = lines(text).peekable();
    let mut matrices = Vec::new();
    while let Some((line, count)) = lines.next() {
        let Ok(size @ 2..) = count.parse::<usize>() else {
            let cause = "a PHYLIP matrix starts with the number of its vertices, two at least";
            return Err(ReadError::new(cause).at_line(line));
        };
        check_size(pairs(size), matrices.len() + 1).map_err(|error| error.at_line(line))?;
        matrices.push(next_matrix(&mut lines, size)?);
    }
    if matrices.is_empty() {
        return refuse("there are no edges");
    }
    Ok(matrices)
}
