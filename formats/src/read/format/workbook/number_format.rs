//! What the number format of a cell in an xlsx or xls workbook says of its value.

use calamine::Data;

use super::cells::{Cells, Place, Room};
use crate::read::error::Result;
use crate::read::table::CellType;
use crate::read::table::number::currency_of_format;

#[derive(Clone, Default)]
pub struct NumberFormat {
    shows_digits: bool,
    /// Whether it shows a time of day and no date.
    shows_time: bool,
    currency: Option<String>,
}

impl NumberFormat {
    pub fn new(code: &str) -> Self {
        Self {
            shows_digits: shows_digits(code),
            shows_time: shows_time(code),
            currency: currency_of_format(code),
        }
    }

    /// Adds a cell that has this format.
    pub fn add(
        &self,
        place: Place,
        value: &Data,
        cells: &mut Cells,
        room: &mut Room,
    ) -> Result<()> {
        let value = match value {
            Data::DateTime(moment) if self.shows_digits => &Data::Float(moment.as_f64()),
            other => other,
        };
        if let (Data::Float(_) | Data::Int(_), Some(currency)) = (value, &self.currency) {
            cells.set_currency(place, currency);
        }
        cells.add(place, value, room)?;
        if self.shows_time
            && let Some((_, cell_type @ CellType::Date)) = cells.cells.get_mut(&place)
        {
            *cell_type = CellType::Time;
        }
        Ok(())
    }
}

fn shows_time(code: &str) -> bool {
    let outside_brackets: String = code.split(['[', ']']).step_by(2).collect();
    outside_brackets.contains(':') && !outside_brackets.contains(['d', 'D', 'y', 'Y'])
}

/// Whether a format shows digits, although letters in it, as in `0.00 USD`, suggest a date.
fn shows_digits(code: &str) -> bool {
    let code = code.to_lowercase();
    let outside_quotes: String = code.split('"').step_by(2).collect();
    // The sections after the first are for negatives, zero and text.
    let first = outside_quotes.split(';').next().unwrap_or_default();
    let outside_brackets: String = first.split(['[', ']']).step_by(2).collect();
    // Zeros after the seconds are their decimals.
    let before_seconds = outside_brackets.split("s.0").next().unwrap_or_default();
    (before_seconds.contains(['0', '#', '?']) || before_seconds.contains("general"))
        && !first.contains("s].0")
        && !first.contains("yy")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_with_digits_is_no_date() {
        for code in [
            "#,##0.00 USD",
            "0 km",
            "0.0 \"h\"",
            "[$-407]0 DM",
            "General km",
            "?? d",
        ] {
            assert!(shows_digits(code), "{code}");
        }
        for code in [
            "[h]:mm",
            "mm:ss.00",
            "MM:SS.00",
            "[s].0",
            "[h]:mm;-[h]:mm;0",
            "[$-409]d-mmm",
            "d \"of 2020\"",
            "yyyy-mm-dd\\T00\\:00",
            "",
        ] {
            assert!(!shows_digits(code), "{code}");
        }
    }
}
