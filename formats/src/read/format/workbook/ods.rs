//! How the sheets of an OpenDocument spreadsheet are shown.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use quick_xml::events::BytesStart;

use super::appearance::Appearance;
use super::archive::Archive;
use super::cells::Place;
use super::merges::Merge;
use crate::read::error::Result;
use crate::read::format::xml::attribute;

pub const CONTENT_PART: &str = "content.xml";

/// The lines that an element stands for, from `next` on.
fn advance(next: &mut u32, element: &BytesStart, repeat: &str) -> RangeInclusive<u32> {
    let count = attribute(element, repeat)
        .and_then(|count| count.parse().ok())
        .unwrap_or(1_u32);
    let first = *next;
    *next = first.saturating_add(count.max(1));
    first..=*next - 1
}

fn is_hidden(element: &BytesStart) -> bool {
    attribute(element, "visibility").is_some_and(|visibility| visibility != "visible")
}

/// What calamine does not tell of a sheet.
#[derive(Default)]
pub struct Shown {
    pub appearance: Appearance,
    /// The first cell of each run of amounts of money, with its currency.
    pub currencies: Vec<(Place, String)>,
    /// For each column, the place among the merges of the last that starts in it.
    last_merges: HashMap<u32, usize>,
}

impl Shown {
    /// A cell that has a value and is not marked as covered ends any merge that claims it, from the
    /// left or from above. pandas writes spans that are too long.
    fn end_merges(&mut self, (row, column): Place) {
        let merges = &mut self.appearance.merges;
        if let Some(left) = merges.last_mut().filter(|merge| merge.first.0 == row) {
            left.last.1 = left.last.1.min(column.saturating_sub(1));
        }
        if let Some(above) = self.last_merges.remove(&column) {
            merges[above].last.0 = merges[above].last.0.min(row.saturating_sub(1));
        }
    }

    /// Takes a cell of the row that stands for these `rows`.
    fn cell(&mut self, element: &BytesStart, rows: &RangeInclusive<u32>, column: u32) {
        let first = (*rows.start(), column);
        if element.local_name().as_ref() == "table-cell"
            && attribute(element, "value-type").is_some()
        {
            self.end_merges(first);
        }
        let last = |mut line: u32, spanned| *advance(&mut line, element, spanned).end();
        let bottom = last(first.0, "number-rows-spanned");
        let right = last(column, "number-columns-spanned");
        if (bottom, right) != first {
            self.last_merges
                .insert(column, self.appearance.merges.len());
            self.appearance.merges.push(Merge {
                first,
                last: (bottom.max(*rows.end()), right),
                is_by_row: bottom == first.0,
            });
        }
        if let Some(currency) = attribute(element, "currency") {
            self.currencies.push((first, currency));
        }
    }
}

/// How each sheet is shown, by its name.
pub fn shown(archive: &mut Archive) -> Result<HashMap<String, Shown>> {
    let mut sheets: Vec<(String, Shown)> = Vec::new();
    let mut next_column = 0;
    let mut next_row = 0;
    let mut next_cell = 0;
    let mut rows = 0..=0;
    archive.visit(CONTENT_PART, |name, element| {
        match (name, sheets.last_mut()) {
            ("table", _) => {
                let name = attribute(element, "name").unwrap_or_default();
                sheets.push((name, Shown::default()));
                next_column = 0;
                next_row = 0;
            }
            ("table-column", Some((_, sheet))) => {
                let columns = advance(&mut next_column, element, "number-columns-repeated");
                let hidden = is_hidden(element).then_some(columns);
                sheet.appearance.hidden_columns.0.extend(hidden);
            }
            ("table-row", Some((_, sheet))) => {
                rows = advance(&mut next_row, element, "number-rows-repeated");
                let hidden = is_hidden(element).then(|| rows.clone());
                sheet.appearance.hidden_rows.0.extend(hidden);
                next_cell = 0;
            }
            ("table-cell" | "covered-table-cell", Some((_, sheet))) => {
                let columns = advance(&mut next_cell, element, "number-columns-repeated");
                sheet.cell(element, &rows, *columns.start());
            }
            _ => {}
        }
    })?;
    Ok(sheets.into_iter().collect())
}
