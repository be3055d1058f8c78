//! Workbooks in xlsx, ods or xls, as one typed table a sheet.

mod appearance;
mod archive;
mod cells;
mod formulas;
mod merges;
mod number_format;
mod ods;
mod xls;
mod xlsx;

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{Ods, Range, Reader, SheetType, SheetVisible, Xls};

use self::appearance::Appearance;
use self::archive::{Archive, damaged};
use self::cells::{Cells, Place, Room};
use self::formulas::Formulas;
use self::number_format::NumberFormat;
use self::xlsx::XlsxBook;
use super::decoding::decoding;
use crate::read::error::{Result, refuse};
use crate::read::findings::{Findings, Flag};
use crate::read::names::pick;
use crate::read::options::ReadOptions;
use crate::read::table::Grid;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub struct Sheet {
    pub name: String,
    pub grid: Grid,
    /// They count only if the sheet is read.
    pub findings: Findings,
}

pub struct Workbook {
    pub sheets: Vec<Sheet>,
    /// The names of the hidden sheets, unless the user chose the sheets.
    pub hidden: Vec<String>,
}

/// A sheet as its file has it.
struct Stored {
    cells: Cells,
    appearance: Appearance,
    formulas: Formulas,
}

enum Book<'b> {
    Xlsx(Box<XlsxBook<'b>>),
    Ods(Ods<Cursor<&'b [u8]>>, HashMap<String, ods::Shown>),
    Xls(Box<Xls<Cursor<&'b [u8]>>>, xls::Records),
}

impl<'b> Book<'b> {
    fn open(bytes: &'b [u8]) -> Result<Self> {
        if bytes.starts_with(COMPOUND_FILE) {
            return match Xls::new(Cursor::new(bytes)) {
                Ok(book) => Ok(Self::Xls(Box::new(book), xls::Records::read(bytes)?)),
                Err(error) => Err(damaged(format!(
                    "{error}; if it has a password, save it as .xlsx without one"
                ))),
            };
        }
        let mut archive = Archive::open(bytes)?;
        if archive.has(xlsx::WORKBOOK_PART) {
            Ok(Self::Xlsx(Box::new(XlsxBook::open(bytes, archive)?)))
        } else if archive.has(ods::CONTENT_PART) {
            Ok(Self::Ods(
                Ods::new(Cursor::new(bytes)).map_err(damaged)?,
                ods::shown(&mut archive)?,
            ))
        } else {
            refuse(
                "this archive is not an xlsx or ods workbook: unpack it, or save it as .xlsx or CSV",
            )
        }
    }

    fn sheets(&self) -> Vec<calamine::Sheet> {
        match self {
            Self::Xlsx(book) => book.sheets(),
            Self::Ods(book, _) => book.sheets_metadata(),
            Self::Xls(book, _) => book.sheets_metadata(),
        }
        .to_vec()
    }

    fn sheet(
        &mut self,
        at: usize,
        name: &str,
        options: &ReadOptions,
        room: &mut Room,
    ) -> Result<Sheet> {
        let Stored {
            mut cells,
            appearance,
            formulas,
        } = match self {
            Self::Xlsx(book) => book.sheet(name, room)?,
            Self::Ods(book, all) => {
                let shown = all.remove(name).unwrap_or_default();
                let mut stored = stored(book, name, &HashMap::new(), shown.appearance, room)?;
                for (place, currency) in shown.currencies {
                    stored.cells.set_currency(place, &currency);
                }
                stored
            }
            Self::Xls(book, records) => {
                let formats = records.formats(at);
                let mut stored = stored(&mut **book, name, &formats, records.appearance(at), room)?;
                stored.formulas.are_stale = records.is_stale(at);
                stored
            }
        };
        let mut findings = Findings::default();
        formulas.check(&mut cells, room, options, &mut findings)?;
        let grid = cells.into_grid(appearance, options, room, &mut findings)?;
        Ok(Sheet {
            name: name.to_owned(),
            grid,
            findings,
        })
    }
}

/// The cells of a range that hold something, with their places in the sheet.
fn used<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = (Place, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .map(move |(row, column, value)| ((top + row as u32, left + column as u32), value))
}

/// A sheet that calamine holds whole.
fn stored<'b>(
    book: &mut impl Reader<Cursor<&'b [u8]>, Error: Display>,
    name: &str,
    formats: &HashMap<Place, &NumberFormat>,
    appearance: Appearance,
    room: &mut Room,
) -> Result<Stored> {
    let mut cells = Cells::default();
    for (place, value) in used(&book.worksheet_range(name).map_err(damaged)?) {
        match formats.get(&place) {
            Some(format) => format.add(place, value, &mut cells, room)?,
            None => cells.add(place, value, room)?,
        }
    }
    let formulas = book.worksheet_formula(name).map_err(damaged)?;
    Ok(Stored {
        cells,
        appearance,
        formulas: Formulas {
            places: used(&formulas).map(|(place, _)| place).collect(),
            ..Formulas::default()
        },
    })
}

impl Workbook {
    /// Reads the sheets that the options name, or all the visible ones.
    pub fn read(bytes: &[u8], options: &ReadOptions, findings: &mut Findings) -> Result<Self> {
        findings.heed(Flag::Hidden);
        decoding(|| Self::read_sheets(bytes, options), damaged)
    }

    fn read_sheets(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let mut book = Book::open(bytes)?;
        let all = book.sheets();
        let names: Vec<&str> = all.iter().map(|sheet| &*sheet.name).collect();
        let mut workbook = Self {
            sheets: Vec::new(),
            hidden: Vec::new(),
        };
        let mut room = Room::default();
        for at in pick(&names, &options.sheets, "--sheet")? {
            if options.sheets.is_empty() && all[at].visible != SheetVisible::Visible {
                workbook.hidden.push(names[at].to_owned());
            } else if all[at].typ == SheetType::WorkSheet {
                let sheet = book.sheet(at, names[at], options, &mut room);
                workbook
                    .sheets
                    .push(sheet.map_err(|error| error.in_sheet(names[at]))?);
            }
        }
        Ok(workbook)
    }
}
