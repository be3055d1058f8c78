//! The cells of a sheet in any kind of workbook, and how they become a typed table.

use std::collections::{BTreeMap, BTreeSet};

use calamine::{Data, ExcelDateTime};
use owatree_core::Cost;

use super::appearance::Appearance;
use super::archive::{damaged, too_large};
use super::merges;
use crate::read::error::{Result, some_names};
use crate::read::findings::Findings;
use crate::read::limits::{UNPACKED_BYTES, check_cell, check_cells};
use crate::read::options::{Hidden, ReadOptions};
use crate::read::table::{CellType, Grid, trim};

const SHEET_ROWS: u32 = 1 << 20;
const SHEET_COLUMNS: u32 = 1 << 15;
/// A "date" before this day, in 1927, is more likely a duration or an amount in a date's format.
const EARLIEST_DATE: f64 = 10_000.0;
/// The same for a date that is stored as text.
const EARLIEST_YEAR: &str = "1927";

/// A row and a column, from 0.
pub type Place = (u32, u32);

/// What the sheets so far have taken. Shared strings and far-off cells make a table larger than its
/// archive.
#[derive(Default)]
pub struct Room {
    bytes: u64,
    cells: usize,
}

#[derive(Default)]
pub struct Cells {
    pub cells: BTreeMap<Place, (Box<str>, CellType)>,
    /// Each column with each currency that it shows.
    currencies: BTreeSet<(u32, String)>,
}

impl Cells {
    pub fn set(
        &mut self,
        place: Place,
        text: &str,
        cell_type: CellType,
        room: &mut Room,
    ) -> Result<()> {
        let (row, column) = place;
        if row >= SHEET_ROWS || column >= SHEET_COLUMNS {
            return Err(damaged("a cell lies outside the sheet"));
        }
        check_cell(text).map_err(|error| {
            error
                .at_line(row as usize + 1)
                .in_column((column + 1).to_string())
        })?;
        room.bytes += text.len() as u64 + 1;
        if room.bytes > UNPACKED_BYTES {
            return too_large();
        }
        self.cells.insert(place, (text.into(), cell_type));
        Ok(())
    }

    pub fn add(&mut self, place: Place, value: &Data, room: &mut Room) -> Result<()> {
        let (text, cell_type) = match value {
            Data::Empty => return Ok(()),
            Data::Int(whole) => (whole.to_string(), CellType::Number),
            Data::Float(float) => match Cost::try_from(*float) {
                Ok(cost) => (cost.to_string(), CellType::Number),
                Err(_) => (float.to_string(), CellType::Text),
            },
            Data::String(text) => (trim(text).to_owned(), CellType::Text),
            Data::Bool(truth) => (truth.to_string().to_uppercase(), CellType::Text),
            Data::DateTime(moment) => moment_text(moment),
            Data::DateTimeIso(text) if text.contains('-') && **text >= *EARLIEST_YEAR => {
                (text.clone(), CellType::Date)
            }
            Data::DateTimeIso(text) | Data::DurationIso(text) => (text.clone(), CellType::Time),
            Data::Error(error) => (error.to_string(), CellType::Error),
        };
        if self.cells.contains_key(&place) {
            return Err(damaged("a cell is there twice").at_line(place.0 as usize + 1));
        }
        self.set(place, &text, cell_type, room)
    }

    pub fn text(&self, place: Place) -> Option<&str> {
        self.cells.get(&place).map(|(text, _)| &**text)
    }

    pub fn set_uncalculated(&mut self, place: Place, room: &mut Room) -> Result<()> {
        self.set(place, "=", CellType::Formula, room)
    }

    /// Notes the currency that a number's format shows.
    pub fn set_currency(&mut self, place: Place, currency: &str) {
        self.currencies.insert((place.1, currency.to_owned()));
    }

    fn report_currencies(&self, options: &ReadOptions, findings: &mut Findings) {
        let all: BTreeSet<_> = self.currencies.iter().map(|(_, shown)| shown).collect();
        let columns: BTreeSet<_> = self.currencies.iter().map(|(column, _)| column).collect();
        if all.len() > 1 {
            let mixes_in_a_column = columns.len() < self.currencies.len();
            findings.doubt(
                mixes_in_a_column || options.scenarios.is_empty(),
                format!(
                    "the cells show the currencies {}, and none was converted",
                    some_names(all)
                ),
                "convert them, or keep --scenarios to one",
            );
        }
    }

    pub fn into_grid(
        mut self,
        mut appearance: Appearance,
        options: &ReadOptions,
        room: &mut Room,
        findings: &mut Findings,
    ) -> Result<Grid> {
        self.report_currencies(options, findings);
        self.cells.retain(|_, (text, _)| !text.is_empty());
        let spread = merges::fill(&mut self, &appearance.merges, room)?;
        let [hidden_rows, hidden_columns] =
            appearance.hidden(self.cells.keys().copied(), options, findings);
        let skips = options.hidden == Some(Hidden::Skip);
        let mut kept = 0..;
        let columns: Vec<_> = hidden_columns
            .iter()
            .map(|&hidden| if skips && hidden { None } else { kept.next() })
            .collect();
        let mut grid = Grid::default();
        let mut last_row = None;
        for (place @ (row, column), (text, cell_type)) in self.cells {
            let Some(column) =
                columns[column as usize].filter(|_| !(skips && hidden_rows[row as usize]))
            else {
                continue;
            };
            if last_row.replace(row) != Some(row) {
                grid.start_row(row as usize + 1);
            }
            grid.set(column, &text, cell_type)?;
            if spread.contains(&place) {
                grid.mark_spread();
            }
        }
        room.cells += grid.span();
        check_cells(room.cells)?;
        Ok(grid)
    }
}

fn moment_text(moment: &ExcelDateTime) -> (String, CellType) {
    let days = moment.as_f64();
    if moment.is_duration() || !(1.0..3e6).contains(&days) {
        let seconds = (days.abs() * 86_400.0).round() as u64;
        let sign = if days < 0.0 { "-" } else { "" };
        let text = format!(
            "{sign}{}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        );
        return (text, CellType::Time);
    }
    let text = match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    };
    (
        text,
        if days < EARLIEST_DATE {
            CellType::Time
        } else {
            CellType::Date
        },
    )
}
