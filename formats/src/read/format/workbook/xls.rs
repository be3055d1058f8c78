//! How the sheets of an Excel 97 workbook are shown, from the records that [MS-XLS] defines.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use encoding_rs::{UTF_16LE, WINDOWS_1252};

use super::appearance::Appearance;
use super::archive::damaged;
use super::cells::Place;
use super::merges::Merge;
use super::number_format::NumberFormat;
use crate::read::error::Result;

const BOUND_SHEET: u16 = 0x0085;
const END_OF_PART: u16 = 0x000A;
const COLUMN_INFO: u16 = 0x007D;
const ROW: u16 = 0x0208;
const MERGED_CELLS: u16 = 0x00E5;
const NUMBER_FORMAT: u16 = 0x041E;
const STYLE: u16 = 0x00E0;
const FORMULA: u16 = 0x0006;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027E;
const SHORT_NUMBERS: u16 = 0x00BD;
const BEGINNING_OF_PART: u16 = 0x0809;
const UNCALCULATED: u16 = 0x005E;
/// Zero means manual.
const CALCULATION_MODE: u16 = 0x000D;
const CALCULATES_ON_SAVING: u16 = 0x005F;
const BUILT_IN_TIMES: [u32; 7] = [18, 19, 20, 21, 45, 46, 47];
const EXCEL_97: u32 = 0x0600;
/// A quarter of a character: a narrower column shows nothing.
const LEAST_WIDTH: u32 = 64;
/// A quarter of a point.
const LEAST_HEIGHT: u32 = 5;
const ROW_IS_HIDDEN: u32 = 0x20;
const ROW_HAS_HEIGHT: u32 = 0x40;

fn word(bytes: &[u8], at: usize) -> u32 {
    bytes
        .get(at..at + 2)
        .map_or(0, |pair| u16::from_le_bytes([pair[0], pair[1]]).into())
}

/// The type and the data of each record of the part that starts here. A chart is a part inside it.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        let (head, rest) = stream.split_at_checked(4)?;
        let (data, rest) = rest.split_at_checked(word(head, 2) as usize)?;
        stream = rest;
        let record = word(head, 0) as u16;
        depth += usize::from(record == BEGINNING_OF_PART);
        depth = depth.checked_sub(usize::from(record == END_OF_PART))?;
        (depth > 0).then_some((record, data))
    })
}

/// Whether a row is marked as hidden, or was given a height too small to show anything.
fn is_hidden_row(data: &[u8]) -> bool {
    let flags = word(data, 12);
    flags & ROW_IS_HIDDEN != 0 || (flags & ROW_HAS_HEIGHT != 0 && word(data, 6) < LEAST_HEIGHT)
}

fn appearance(stream: &[u8]) -> Appearance {
    let mut sheet = Appearance::default();
    for (record, data) in records(stream) {
        match record {
            ROW if is_hidden_row(data) => sheet.hidden_rows.0.push(word(data, 0)..=word(data, 0)),
            COLUMN_INFO if word(data, 8) & 1 != 0 || word(data, 4) < LEAST_WIDTH => {
                sheet.hidden_columns.0.push(word(data, 0)..=word(data, 2))
            }
            MERGED_CELLS => {
                let ranges = data.get(2..).unwrap_or_default().chunks_exact(8);
                sheet.merges.extend(ranges.map(|range| {
                    let [top, bottom, left, right] = [0, 2, 4, 6].map(|at| word(range, at));
                    Merge::new((top, left), (bottom, right))
                }));
            }
            _ => {}
        }
    }
    sheet
}

/// The code in a record of a number format. Before Excel 97 it has a shorter head.
fn format_code(data: &[u8], is_excel_97: bool) -> String {
    let (encoding, start) = match data.get(4) {
        _ if !is_excel_97 => (WINDOWS_1252, 3),
        Some(flags) if flags & 1 != 0 => (UTF_16LE, 5),
        _ => (WINDOWS_1252, 5),
    };
    let code = data.get(start..).unwrap_or_default();
    encoding.decode_without_bom_handling(code).0.into_owned()
}

/// For each style, its number format, if that is a time or one of the workbook's own.
fn styles(stream: &[u8]) -> Vec<NumberFormat> {
    let of_type = |wanted: u16| {
        records(stream)
            .filter(move |(record, _)| *record == wanted)
            .map(|(_, data)| data)
    };
    let version = of_type(BEGINNING_OF_PART).next().map(|data| word(data, 0));
    let format = |data| NumberFormat::new(&format_code(data, version == Some(EXCEL_97)));
    let times = BUILT_IN_TIMES.map(|id| (id, NumberFormat::new("h:mm")));
    let own = of_type(NUMBER_FORMAT).map(|data| (word(data, 0), format(data)));
    let formats: HashMap<u32, NumberFormat> = times.into_iter().chain(own).collect();
    of_type(STYLE)
        .map(|data| formats.get(&word(data, 2)).cloned().unwrap_or_default())
        .collect()
}

/// The stream of records, and where each sheet starts in it.
pub struct Records {
    stream: Vec<u8>,
    sheets: Vec<usize>,
    styles: Vec<NumberFormat>,
}

impl Records {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        let name = if file.is_stream("Workbook") {
            "Workbook"
        } else {
            "Book"
        };
        let mut stream = Vec::new();
        let part = file.open_stream(name).map_err(damaged)?;
        part.take(bytes.len() as u64)
            .read_to_end(&mut stream)
            .map_err(damaged)?;
        let bound = records(&stream).filter(|(record, _)| *record == BOUND_SHEET);
        let sheets = bound
            .map(|(_, data)| (word(data, 0) | word(data, 2) << 16) as usize)
            .collect();
        Ok(Self {
            styles: styles(&stream),
            stream,
            sheets,
        })
    }

    fn sheet(&self, at: usize) -> &[u8] {
        self.sheets
            .get(at)
            .and_then(|&start| self.stream.get(start..))
            .unwrap_or_default()
    }

    /// The appearance of the sheet at this place.
    pub fn appearance(&self, sheet: usize) -> Appearance {
        appearance(self.sheet(sheet))
    }

    /// Whether a sheet was saved with formulas that waited to be calculated.
    pub fn is_stale(&self, sheet: usize) -> bool {
        let has = |wanted: u16| {
            records(self.sheet(sheet)).any(|(record, data)| record == wanted && word(data, 0) == 0)
        };
        has(UNCALCULATED) || (has(CALCULATION_MODE) && has(CALCULATES_ON_SAVING))
    }

    /// The format of each cell of a sheet that may hold a number.
    pub fn formats(&self, sheet: usize) -> HashMap<Place, &NumberFormat> {
        let mut formats = HashMap::new();
        for (record, data) in records(self.sheet(sheet)) {
            let count = match record {
                FORMULA | NUMBER | SHORT_NUMBER => 1,
                SHORT_NUMBERS => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            formats.extend((0..count).filter_map(|at| {
                let format = self.styles.get(word(data, 4 + 6 * at) as usize)?;
                Some(((word(data, 0), word(data, 2) + at as u32), format))
            }));
        }
        formats
    }
}
