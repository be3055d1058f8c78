//! Whether the values that a sheet saved for its formulas can be trusted.

use super::cells::{Cells, Place, Room};
use crate::read::error::{Result, counted};
use crate::read::findings::Findings;
use crate::read::options::ReadOptions;

/// Fewer formulas in a column are all zero by chance.
const TELLING_ZEROS: usize = 3;
const RECALCULATE: &str = "open it in a spreadsheet program, recalculate and save it";

#[derive(Default)]
pub struct Formulas {
    pub places: Vec<Place>,
    /// Whether the workbook says that their values are out of date.
    pub are_stale: bool,
    /// Whether the format tells a formula that gave an empty text from one without a value.
    pub tells_empty_text: bool,
}

impl Formulas {
    /// Libraries that cannot calculate save a placeholder for each value, which is nothing or zero.
    /// A column whose formulas all have it is marked as not calculated.
    pub fn check(
        mut self,
        cells: &mut Cells,
        room: &mut Room,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Result<()> {
        self.places
            .sort_unstable_by_key(|&(row, column)| (column, row));
        let mut trusted = 0;
        for column in self.places.chunk_by(|a, b| a.1 == b.1) {
            let all_are = |value: &str| {
                let mut texts = column.iter().map(|&place| cells.text(place));
                texts.all(|text| text.unwrap_or_default() == value)
            };
            let are_zero = all_are("0");
            if (are_zero && self.are_stale) || (!self.tells_empty_text && all_are("")) {
                for &place in column {
                    cells.set_uncalculated(place, room)?;
                }
                continue;
            }
            trusted += column.len();
            // Another program may have saved the zeros again, without the mark.
            if are_zero && column.len() >= TELLING_ZEROS {
                findings.doubt(
                    options.scenarios.is_empty(),
                    format!(
                        "every formula in column {} has the value 0, as in a workbook that was \
                         never calculated",
                        column[0].1 + 1
                    ),
                    &format!("{RECALCULATE}, or name the costs with --scenarios"),
                );
            }
        }
        if self.are_stale && trusted > 0 {
            findings.warn(format!(
                "read the saved values of {} that the workbook marks as out of date: {RECALCULATE}",
                counted(trusted, "formula")
            ));
        }
        Ok(())
    }
}
