//! Cells to costs, under the one decimal mark that a table uses.

use owatree_core::Cost;

use crate::read::error::{ReadError, Result, quoted, refuse};
use crate::read::findings::{Findings, Flag};
use crate::read::options::{Decimal, ReadOptions};
use crate::read::table::number::{
    Spelling, any_value, is_formula, is_quantity, plain, plain_with_comma, unit_of,
};
use crate::read::table::{CellType, Row, Table};

/// A cell such as `1,234`, which has a different value under each mark.
struct Doubt {
    text: String,
    line: usize,
    comma: bool,
}

/// Reads under the decimal point until a cell shows the mark, and remembers what depended on that
/// guess.
pub struct CostReader<'o> {
    options: &'o ReadOptions,
    /// Whether some cost was text, and not a number to the format.
    has_text: bool,
    mark: Decimal,
    settled: bool,
    doubt: Option<Doubt>,
    /// Whether a cost other than zero had no mark at all. Beside those, `1.234` may well be a
    /// grouped whole number.
    has_whole: bool,
    needs_comma: bool,
    currency: String,
    missing: Option<Cost>,
}

/// Runs `read`, and runs it again if the table turns out to use decimal commas.
pub fn with_costs<T>(
    table: Table,
    options: &ReadOptions,
    read: impl Fn(&mut CostReader) -> Result<T>,
) -> Result<(T, Findings)> {
    let mut costs = CostReader::new(options, options.decimal);
    let mut result = read(&mut costs);
    if costs.needs_comma || (result.is_ok() && costs.settle(table.delimiter())? == Decimal::Comma) {
        drop(result);
        costs = CostReader::new(options, Some(Decimal::Comma));
        result = read(&mut costs);
    }
    let mut findings = Findings::default();
    if costs.has_text || table.is_text() {
        findings.heed(Flag::Decimal);
        match costs.doubt {
            _ if costs.mark == Decimal::Comma => findings.note("found decimal commas"),
            Some(doubt) if doubt.comma => findings.note(format!(
                "the comma in {} parts thousands",
                quoted(&doubt.text)
            )),
            _ => {}
        }
    }
    Ok((result?, findings))
}

/// Why a cell that holds no number is no cost.
fn fault(text: &str, cell_type: CellType) -> String {
    let shown = quoted(text);
    match cell_type {
        CellType::Formula => "the formula has no calculated value: open the workbook in a \
            spreadsheet program, recalculate and save it"
            .into(),
        CellType::Time => format!("{shown} is not a number but a time: write it in minutes, say"),
        CellType::Date => format!("{shown} is not a number but a date"),
        _ if text.parse::<f64>().is_ok() && text.contains(|sign: char| sign.is_ascii_digit()) => {
            format!("{shown} is out of range: sizes go from 1e-400 to 1e308")
        }
        _ if is_formula(text) => format!("{shown} is not a number but a formula: save its value"),
        _ if is_quantity(text) || unit_of(text).is_some() => {
            format!("{shown} is not a number: write it in one unit, and without that")
        }
        _ => format!("{shown} is not a finite number (if it means no edge, give it as --missing)"),
    }
}

/// For digits with one point among them: whether the point could instead part thousands.
fn may_group(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '+']).as_bytes();
    matches!(digits, [b'1'..=b'9', lead @ .., b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] if lead.len() <= 2)
}

impl<'o> CostReader<'o> {
    fn new(options: &'o ReadOptions, mark: Option<Decimal>) -> Self {
        let missing = options.missing.as_deref().and_then(|text| {
            let own = Spelling::of(text).and_then(|spelling| spelling.value(mark?));
            own.or_else(|| any_value(text))
        });
        Self {
            options,
            has_text: false,
            mark: mark.unwrap_or(Decimal::Point),
            settled: mark.is_some(),
            doubt: None,
            has_whole: false,
            needs_comma: false,
            currency: String::new(),
            missing,
        }
    }

    /// Where no cell shows the mark, the delimiter's custom does, if the cells do not speak against
    /// it.
    fn settle(&self, delimiter: Option<u8>) -> Result<Decimal> {
        let Some(doubt) = self.doubt.as_ref().filter(|_| !self.settled) else {
            return Ok(Decimal::Point);
        };
        match (delimiter, doubt.comma) {
            (Some(b','), true) => Ok(Decimal::Point),
            (Some(b';'), true) if !self.has_whole => Ok(Decimal::Comma),
            (Some(b'\t'), false) if !self.has_whole => Ok(Decimal::Point),
            (Some(b';' | b'\t'), _) | (_, true) => {
                let text = quoted(&doubt.text);
                let cause = format!(
                    "{text} may have decimals or thousands: give --decimal point or --decimal comma"
                );
                Err(ReadError::new(cause).at_line(doubt.line))
            }
            _ => Ok(Decimal::Point),
        }
    }

    /// Whether plain whole numbers are costs as they stand, and teach nothing new.
    pub fn knows_whole(&self) -> bool {
        self.options.missing.is_none() && (self.settled || self.has_whole)
    }

    /// The decimal mark, if plain decimals with it are costs as they stand.
    pub fn known_mark(&self) -> Option<u8> {
        let is_point = self.mark == Decimal::Point;
        (self.settled && self.knows_whole()).then_some(if is_point { b'.' } else { b',' })
    }

    /// Whether any cell at all would teach nothing new.
    pub fn knows_any(&self) -> bool {
        self.knows_whole() || (self.options.missing.is_none() && self.doubt.is_some())
    }

    /// The value of an unquoted decimal such as `-1.5e3`, if it teaches nothing new.
    #[inline]
    pub fn known_decimal(&self, text: &str) -> Option<Cost> {
        let known = (self.settled && self.mark == Decimal::Point)
            || (!self.settled && self.doubt.is_some() && may_group(text));
        match (&self.options.missing, self.mark) {
            (None, _) if known => plain(text),
            (None, Decimal::Comma) => plain_with_comma(text),
            _ => None,
        }
    }

    /// Whether a true number is the value of `--missing`.
    pub fn is_missing(&self, cost: Cost) -> bool {
        Some(cost) == self.missing
    }

    /// The cost in a cell, or nothing for the value of `--missing`.
    pub fn read(&mut self, row: &Row, column: usize) -> Result<Option<Cost>> {
        let text = row.text(column).trim();
        if self
            .options
            .missing
            .as_deref()
            .is_some_and(|missing| missing.trim().eq_ignore_ascii_case(text))
        {
            return Ok(None);
        }
        if text.is_empty() {
            return Err(row.error("the cost is missing: the cell is empty"));
        }
        let cell_type = row.cell_type(column);
        if matches!(
            cell_type,
            CellType::Formula | CellType::Time | CellType::Date
        ) {
            return Err(row.error(fault(text, cell_type)));
        }
        let exact = cell_type == CellType::Number;
        self.has_text |= !exact;
        let cost = match plain(text) {
            Some(cost) if exact || (self.settled && self.mark == Decimal::Point) => cost,
            Some(cost) if !text.contains('.') => {
                self.has_whole |= cost != Cost::default();
                cost
            }
            Some(cost) if self.mark == Decimal::Point && !may_group(text) => {
                self.settled = true;
                cost
            }
            Some(cost) if self.mark == Decimal::Point && self.doubt.is_some() => cost,
            _ => self
                .spelled(text, row.start.line)
                .map_err(|error| error.at_line(row.start.line))?,
        };
        Ok(Some(cost).filter(|&cost| Some(cost) != self.missing))
    }

    fn spelled(&mut self, text: &str, line: usize) -> Result<Cost> {
        if let Some(cost) = (self.mark == Decimal::Comma)
            .then(|| plain_with_comma(text))
            .flatten()
        {
            return Ok(cost);
        }
        let no_number = || refuse(fault(text, CellType::Text));
        let Some(spelling) = Spelling::of(text) else {
            return no_number();
        };
        if !spelling.currency.is_empty() && spelling.currency != self.currency {
            if !self.currency.is_empty() {
                return refuse(format!(
                    "{} is in another currency than the costs in {}",
                    quoted(text),
                    self.currency
                ));
            }
            self.currency.clone_from(&spelling.currency);
        }
        let other = if self.mark == Decimal::Point {
            Decimal::Comma
        } else {
            Decimal::Point
        };
        let Some(cost) = spelling.value(self.mark) else {
            if spelling.value(other).is_none() {
                return no_number();
            }
            self.needs_comma = !self.settled;
            let mark = if self.mark == Decimal::Point {
                "point"
            } else {
                "comma"
            };
            let source = if self.options.decimal.is_some() {
                "--decimal gives"
            } else {
                "other cells have"
            };
            return refuse(format!(
                "{} is not a number with a decimal {mark}, which {source}",
                quoted(text)
            ));
        };
        if !self.settled {
            match spelling.value(other) {
                None => self.settled = true,
                Some(same) if same == cost => self.has_whole |= cost != Cost::default(),
                Some(_)
                    if self
                        .doubt
                        .as_ref()
                        .is_some_and(|doubt| doubt.comma || !spelling.has_comma()) => {}
                Some(_) => {
                    self.doubt = Some(Doubt {
                        text: text.to_owned(),
                        line,
                        comma: spelling.has_comma(),
                    })
                }
            }
        }
        Ok(cost)
    }
}
