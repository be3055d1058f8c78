//! Office Open XML workbooks. calamine gives the values, and the XML the rest.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};
use quick_xml::events::BytesStart;

use super::Stored;
use super::appearance::Appearance;
use super::archive::{Archive, damaged};
use super::cells::{Cells, Place, Room};
use super::formulas::Formulas;
use super::merges::Merge;
use super::number_format::NumberFormat;
use crate::read::error::Result;
use crate::read::format::xml::{attribute, is_set};

pub const WORKBOOK_PART: &str = "xl/workbook.xml";
/// In points for a row, and in characters for a column.
const LEAST_SIZE: f64 = 0.25;

pub struct XlsxBook<'b> {
    book: Xlsx<Cursor<&'b [u8]>>,
    archive: Archive<'b>,
    /// The part that holds each sheet, by the sheet's name.
    parts: HashMap<String, String>,
    /// Whether the workbook says that the saved values of its formulas are out of date.
    is_stale: bool,
}

/// The place of a reference such as `C12`.
fn place_of(reference: &str) -> Option<Place> {
    let (letters, digits) = reference.split_at(reference.find(|sign: char| sign.is_ascii_digit())?);
    let next = |column: u32, letter: char| {
        column
            .checked_mul(26)?
            .checked_add(letter.to_digit(36)?.checked_sub(9)?)
    };
    let column = letters.chars().try_fold(0, next)?;
    Some((
        digits.parse::<u32>().ok()?.checked_sub(1)?,
        column.checked_sub(1)?,
    ))
}

fn index(element: &BytesStart, name: &str) -> Option<u32> {
    attribute(element, name)?
        .parse::<u32>()
        .ok()?
        .checked_sub(1)
}

/// Whether a row or a column is hidden, or has a `size` too small to show anything.
fn is_hidden(element: &BytesStart, size: &str) -> bool {
    let size = attribute(element, size).and_then(|size| size.parse::<f64>().ok());
    is_set(element, "hidden") || size.is_some_and(|size| size < LEAST_SIZE)
}

fn merge(element: &BytesStart) -> Option<Merge> {
    let range = attribute(element, "ref")?;
    let (first, last) = range.split_once(':')?;
    Some(Merge::new(place_of(first)?, place_of(last)?))
}

impl<'b> XlsxBook<'b> {
    pub fn open(bytes: &'b [u8], mut archive: Archive<'b>) -> Result<Self> {
        let mut targets = HashMap::new();
        archive.visit("xl/_rels/workbook.xml.rels", |_, element| {
            targets.extend(attribute(element, "Id").zip(attribute(element, "Target")));
        })?;
        let mut parts = HashMap::new();
        let mut is_stale = false;
        archive.visit(WORKBOOK_PART, |name, element| match name {
            "sheet" => {
                let target = attribute(element, "id").and_then(|id| targets.get(&id));
                let part = target.map(|target| {
                    format!(
                        "xl/{}",
                        target.trim_start_matches('/').trim_start_matches("xl/")
                    )
                });
                parts.extend(attribute(element, "name").zip(part));
            }
            "calcPr" => {
                let is_off = |name| attribute(element, name).is_some() && !is_set(element, name);
                let is_manual = attribute(element, "calcMode").is_some_and(|mode| mode == "manual");
                is_stale = is_set(element, "fullCalcOnLoad")
                    || is_off("calcCompleted")
                    || (is_manual && is_off("calcOnSave"));
            }
            _ => {}
        })?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self {
            book,
            archive,
            parts,
            is_stale,
        })
    }

    pub fn sheets(&self) -> &[calamine::Sheet] {
        self.book.sheets_metadata()
    }

    pub fn sheet(&mut self, name: &str, room: &mut Room) -> Result<Stored> {
        let mut cells = self.values(name, room)?;
        let mut appearance = Appearance::default();
        let mut next_row = 0_u32;
        let mut has_formulas = false;
        let mut are_stale = self.is_stale;
        let part = self.parts.get(name).map_or("", |part| part);
        self.archive.visit(part, |name, element| match name {
            "row" => {
                let row = index(element, "r").unwrap_or(next_row);
                let hidden = is_hidden(element, "ht").then_some(row..=row);
                appearance.hidden_rows.0.extend(hidden);
                next_row = row.saturating_add(1);
            }
            "col" if is_hidden(element, "width") => {
                let ends = index(element, "min").zip(index(element, "max"));
                let hidden = ends.map(|(first, last)| first..=last);
                appearance.hidden_columns.0.extend(hidden);
            }
            "mergeCell" => appearance.merges.extend(merge(element)),
            "f" => has_formulas = true,
            "sheetCalcPr" => are_stale |= is_set(element, "fullCalcOnLoad"),
            _ => {}
        })?;
        let places = if has_formulas {
            self.calculated(name, &mut cells, room)?
        } else {
            Vec::new()
        };
        Ok(Stored {
            cells,
            appearance,
            formulas: Formulas {
                places,
                are_stale,
                tells_empty_text: !are_stale,
            },
        })
    }

    /// Takes the cells one by one, so that the size which a sheet claims costs nothing.
    fn values(&mut self, name: &str, room: &mut Room) -> Result<Cells> {
        let mut reader = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        let codes = reader.styles().iter().map(|style| &style.number_format);
        let formats: Vec<NumberFormat> = codes
            .map(|format| NumberFormat::new(format.as_ref().map_or("", |own| &own.format_code)))
            .collect();
        let general = NumberFormat::default();
        let mut cells = Cells::default();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let value = cell.get_value().clone().into();
            let format = formats.get(style).unwrap_or(&general);
            format.add(cell.get_position(), &value, &mut cells, room)?;
        }
        Ok(cells)
    }

    /// The places of the formulas that have a value. The others are marked in `cells`.
    fn calculated(&mut self, name: &str, cells: &mut Cells, room: &mut Room) -> Result<Vec<Place>> {
        let mut reader = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        let mut places = Vec::new();
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            match (cell.formula, cell.value) {
                (None, _) => {}
                (Some(_), DataRef::Empty) => cells.set_uncalculated(cell.pos, room)?,
                (Some(_), _) => places.push(cell.pos),
            }
        }
        Ok(places)
    }
}
