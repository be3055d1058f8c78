//! Merged cells: what the cells that they cover stand for.

use std::collections::HashSet;

use super::archive::damaged;
use super::cells::{Cells, Place, Room};
use crate::read::error::{Result, refuse};
use crate::read::table::CellType;
use crate::read::table::number::Kind;

/// Merges may cover so many places for each cell that holds something, and `SPARE_PLACES` more.
const PLACES_PER_CELL: usize = 16;
const SPARE_PLACES: usize = 1 << 20;

/// A range that shows its first cell, with both corners included.
#[derive(Clone, Copy)]
pub struct Merge {
    pub first: Place,
    pub last: Place,
    /// Whether each of its rows is a merge of its own, as in a repeated row of an ods file.
    pub is_by_row: bool,
}

impl Merge {
    pub fn new(first: Place, last: Place) -> Self {
        Self {
            first,
            last,
            is_by_row: false,
        }
    }

    fn shown_in(self, row: u32) -> Place {
        (
            if self.is_by_row { row } else { self.first.0 },
            self.first.1,
        )
    }
}

/// The rows that hold something, and the first and the last such column. Nothing is filled beyond
/// them.
struct Used {
    rows: Vec<u32>,
    left: u32,
    right: u32,
}

impl Used {
    fn of(cells: &Cells) -> Self {
        let mut rows: Vec<u32> = cells.cells.keys().map(|place| place.0).collect();
        rows.dedup();
        let columns = || cells.cells.keys().map(|place| place.1);
        Self {
            rows,
            left: columns().min().unwrap_or(0),
            right: columns().max().unwrap_or(0),
        }
    }

    /// The places that a merge covers, apart from the one that it shows.
    fn covered(&self, merge: Merge) -> impl Iterator<Item = Place> {
        let from = self.rows.partition_point(|&row| row < merge.first.0);
        let rows = self.rows[from..].iter();
        let columns = merge.first.1..=merge.last.1.min(self.right);
        rows.take_while(move |&&row| row <= merge.last.0)
            .flat_map(move |&row| columns.clone().map(move |column| (row, column)))
            .filter(move |&place| place != merge.shown_in(place.0))
    }

    fn check_size(&self, merges: &[Merge], cells: usize) -> Result<()> {
        let size = |merge: &Merge| {
            let above = self.rows.partition_point(|&row| row < merge.first.0);
            let through = self.rows.partition_point(|&row| row <= merge.last.0);
            let width = merge.last.1.min(self.right).saturating_sub(merge.first.1) as usize + 1;
            through.saturating_sub(above).saturating_mul(width)
        };
        let places = merges.iter().map(size).fold(0, usize::saturating_add);
        if places > SPARE_PLACES + PLACES_PER_CELL * cells {
            return refuse("merged cells cover far more than the sheet holds: unmerge them");
        }
        Ok(())
    }
}

/// Gives each covered cell the value that is shown over it, and returns the places that got theirs
/// from the left. What a covered cell still holds is not shown, and does not count.
///
/// Anything stands for each row that it covers, as where a vertex heads its edges. What may be a
/// cost also stands for each column, unless it is a title: alone in its row, and at the top or
/// the left edge.
pub fn fill(cells: &mut Cells, merges: &[Merge], room: &mut Room) -> Result<HashSet<Place>> {
    let mut spread = HashSet::new();
    if merges.is_empty() {
        return Ok(spread);
    }
    let used = Used::of(cells);
    used.check_size(merges, cells.cells.len())?;
    let firsts: HashSet<Place> = merges.iter().map(|merge| merge.first).collect();
    for place in merges.iter().flat_map(|&merge| used.covered(merge)) {
        if firsts.contains(&place) {
            return Err(damaged("two merged ranges overlap").at_line(place.0 as usize + 1));
        }
        cells.cells.remove(&place);
    }
    let used = Used::of(cells);
    let mut copies = Vec::new();
    for &merge in merges {
        for place in used.covered(merge) {
            let shown = merge.shown_in(place.0);
            let Some((text, cell_type)) = cells.cells.get(&shown) else {
                continue;
            };
            let is_word = *cell_type == CellType::Text && Kind::of(text) == Kind::Word;
            let is_title = || {
                let mut row = cells.cells.range((shown.0, 0)..=(shown.0, u32::MAX));
                (shown.1 == used.left || shown.0 == used.rows[0]) && row.nth(1).is_none()
            };
            if place.1 == shown.1 || !(is_word || is_title()) {
                copies.push((shown, place));
            }
        }
    }
    for (shown, place) in copies {
        let (text, cell_type) = match cells.cells[&shown].clone() {
            (text, CellType::Text) => (text, CellType::Merged),
            other => other,
        };
        cells.set(place, &text, cell_type, room)?;
        spread.extend((place.1 != shown.1).then_some(place));
    }
    Ok(spread)
}
