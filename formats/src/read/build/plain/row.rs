//! One plain row, from its bytes to the slots of its costs.

use std::ops::Range;

use memchr::memchr3;
use owatree_core::internal::Slot;

use super::digits::{self, MOST_DIGITS};
use super::ends::{End, Ends};
use super::vector::WholeNumbers;
use crate::read::build::costs::CostReader;
use crate::read::limits::CELL_BYTES;
use crate::read::roles::Layout;
use crate::read::table::{Delimited, trim};

/// Fewer costs side by side than this are not worth vector instructions.
const LONG_RUN: usize = 12;

enum Field {
    /// The source, 0, or the target, 1.
    End(usize),
    /// A column for each of these scenarios.
    Costs(Range<usize>),
    Ignored,
}

/// What the rows of a table look like.
pub struct Shape<'t> {
    pub text: &'t str,
    pub scenario_count: usize,
    delimiter: u8,
    fields: Vec<Field>,
    /// The bytes at which a cell ends or stops being plain.
    stops: [bool; 256],
    /// The header's cell above the sources, which shows a repeated header.
    source_header: &'t str,
    has_long_run: bool,
    /// Whether a row is a source, a target and a few costs, in that order.
    is_narrow: bool,
}

impl<'t> Shape<'t> {
    pub fn new(layout: &'t Layout, table: Delimited<'t>) -> Self {
        let mut scenarios = vec![None; layout.width];
        for (&column, scenario) in layout.costs.iter().zip(0_u32..) {
            scenarios[column] = Some(scenario);
        }
        let mut fields = Vec::new();
        for (column, scenario) in scenarios.into_iter().enumerate() {
            match (
                scenario.map(|scenario| scenario as usize),
                fields.last_mut(),
            ) {
                (Some(scenario), Some(Field::Costs(run))) if run.end == scenario => run.end += 1,
                (Some(scenario), _) => fields.push(Field::Costs(scenario..scenario + 1)),
                (None, _) => {
                    let side = layout.ends.iter().position(|&end| end == column);
                    fields.push(side.map_or(Field::Ignored, Field::End));
                }
            }
        }
        let mut stops = [false; 256];
        for byte in [table.delimiter, b'\n', b'\r', b'\t', b'"'] {
            stops[usize::from(byte)] = true;
        }
        let is_long = |field: &Field| matches!(field, Field::Costs(run) if run.len() >= LONG_RUN);
        Self {
            text: table.text,
            scenario_count: layout.costs.len(),
            delimiter: table.delimiter,
            has_long_run: fields.iter().any(is_long),
            is_narrow: matches!(
                &fields[..],
                [Field::End(0), Field::End(1), costs @ Field::Costs(_)] if !is_long(costs)
            ),
            fields,
            stops,
            source_header: layout.legend.name(layout.ends[0]),
        }
    }

    /// Whether each endpoint and each scenario has a column to itself, and a number ends at the
    /// delimiter.
    pub fn is_usable(&self) -> bool {
        let width = |field: &Field| match field {
            Field::End(_) => 1,
            Field::Costs(run) => run.len(),
            Field::Ignored => 0,
        };
        self.fields.iter().map(width).sum::<usize>() == self.scenario_count + 2
            && !matches!(self.delimiter, b'0'..=b'9' | b'.' | b'-' | b'"' | 0 | 0x80..)
    }

    #[inline]
    fn stops_at(&self, at: usize) -> bool {
        let byte = self.text.as_bytes().get(at);
        byte.is_some_and(|&byte| self.stops[usize::from(byte)])
    }

    /// The text from `start` to the next stop.
    #[inline]
    fn bare_cell(&self, start: usize) -> Option<&'t str> {
        let rest = &self.text.as_bytes()[start..];
        let length = rest
            .iter()
            .position(|&byte| self.stops[usize::from(byte)])?;
        Some(&self.text[start..start + length])
    }

    /// The text of a cell that is no cost, with or without quotes, and the place after the cell.
    #[inline]
    fn label(&self, start: usize) -> Option<(&'t str, usize)> {
        let (cell, end) = if let [b'"', rest @ ..] = &self.text.as_bytes()[start..] {
            let length = memchr3(b'"', b'\n', b'\r', rest).filter(|&at| rest[at] == b'"')?;
            (&self.text[start + 1..][..length], start + length + 2)
        } else {
            let cell = self.bare_cell(start)?;
            (cell, start + cell.len())
        };
        let is_odd = match cell.as_bytes() {
            [] => self.delimiter == b' ',
            // Comments, guarded names and byte-order marks start with these bytes.
            [b'#' | b'%' | b'/' | b'`' | 0xEF | b'\'', ..] => true,
            _ => cell.len() > CELL_BYTES || trim(cell).len() != cell.len(),
        };
        (!is_odd).then_some((cell, end))
    }

    /// The start of the next row, if this one ends here or after one more delimiter.
    #[inline]
    fn next_row(&self, at: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let at = at + usize::from(*bytes.get(at)? == self.delimiter);
        match bytes[at..] {
            [b'\r', b'\n', ..] => Some(at + 2),
            [b'\n' | b'\r', ..] => Some(at + 1),
            _ => None,
        }
    }
}

/// What one thread reads rows with.
pub struct RowReader<'a, 't> {
    shape: &'a Shape<'t>,
    costs: &'a CostReader<'a>,
    knows_whole: bool,
    /// Whether the rows so far were narrow, with nothing but short whole numbers.
    expects_short_numbers: bool,
    /// The decimal mark, if it is settled and is not the delimiter.
    mark: Option<u8>,
    /// The decimal places of the slots.
    places: i32,
    vector: Option<Box<WholeNumbers>>,
    source_header: Option<End>,
    pub ends: Ends<'t>,
}

impl<'a, 't> RowReader<'a, 't> {
    pub fn new(shape: &'a Shape<'t>, costs: &'a CostReader, places: i32, rows: usize) -> Self {
        let knows_whole = costs.knows_whole();
        let header = shape.source_header.parse().ok();
        Self {
            shape,
            costs,
            knows_whole,
            expects_short_numbers: knows_whole && shape.is_narrow,
            mark: costs.known_mark().filter(|&mark| mark != shape.delimiter),
            places,
            vector: (knows_whole && shape.has_long_run)
                .then(WholeNumbers::new)
                .flatten(),
            source_header: header.and_then(End::numbered),
            ends: Ends::with_capacity(rows),
        }
    }

    /// Reads the row at `at` if it is plain and its costs fit, and returns the next row's start.
    #[inline]
    pub fn read<S: Slot>(&mut self, at: usize, slots: &mut [S]) -> Option<usize> {
        if self.expects_short_numbers {
            let next = self.short_numbers(at, slots);
            if next.is_some() {
                return next;
            }
            self.expects_short_numbers = false;
        }
        self.any_cells(at, slots)
    }

    /// A narrow row in which every cell is a short whole number. It is the commonest kind in large
    /// files, and takes about half the instructions of [`any_cells`](Self::any_cells).
    #[inline(always)]
    fn short_numbers<S: Slot>(&mut self, mut at: usize, slots: &mut [S]) -> Option<usize> {
        let bytes = self.shape.text.as_bytes();
        let delimiter = self.shape.delimiter;
        let mut ends = [End::default(); 2];
        for end in &mut ends {
            let cell = bytes.get(at..)?;
            let number = digits::short(cell).filter(|number| number.next == delimiter)?;
            // `007` is another name than `7`.
            *end = End::numbered(number.value).filter(|_| cell[0] != b'0' || number.length == 1)?;
            at += number.length + 1;
        }
        let mut next = delimiter;
        for slot in slots {
            let number = digits::short(bytes.get(at..)?).filter(|_| next == delimiter)?;
            *slot = S::of_digits(number.value as i64, 0, self.places)?;
            next = number.next;
            at += number.length + 1;
        }
        if next != b'\n' {
            at = self.shape.next_row(at - 1)?;
        }
        (Some(ends[0]) != self.source_header).then(|| self.ends.push(ends))?;
        Some(at)
    }

    #[inline(never)]
    fn any_cells<S: Slot>(&mut self, mut at: usize, slots: &mut [S]) -> Option<usize> {
        let shape = self.shape;
        let mut ends = [End::default(); 2];
        for (place, field) in shape.fields.iter().enumerate() {
            if place > 0 {
                at = self.after_delimiter(at)?;
            }
            match field {
                Field::End(side) => (ends[*side], at) = self.end(at, *side)?,
                Field::Costs(run) => at = self.run(at, &mut slots[run.clone()])?,
                Field::Ignored => at = shape.label(at)?.1,
            }
        }
        let next = shape.next_row(at)?;
        self.ends.push(ends);
        Some(next)
    }

    #[inline]
    fn after_delimiter(&self, at: usize) -> Option<usize> {
        (*self.shape.text.as_bytes().get(at)? == self.shape.delimiter).then_some(at + 1)
    }

    /// An endpoint, and the place after it.
    #[inline]
    fn end(&mut self, start: usize, side: usize) -> Option<(End, usize)> {
        let shape = self.shape;
        let bytes = shape.text.as_bytes();
        let (number, at) = digits::append(bytes, start, 0);
        // `007` is another name than `7`.
        let is_usual = match at - start {
            1 => true,
            2..=MOST_DIGITS => bytes[start] != b'0',
            _ => false,
        };
        if is_usual
            && shape.stops_at(at)
            && let Some(end) = End::numbered(number)
        {
            return (side > 0 || Some(end) != self.source_header).then_some((end, at));
        }
        let (name, at) = shape.label(start)?;
        let is_header = side == 0 && name == shape.source_header;
        (!name.is_empty() && !is_header).then(|| (self.ends.named(name), at))
    }

    /// Reads one cost for each slot, and returns the place after the last.
    #[inline]
    fn run<S: Slot>(&mut self, mut at: usize, slots: &mut [S]) -> Option<usize> {
        let (last, mut slots) = slots.split_last_mut()?;
        if let Some(vector) = &mut self.vector {
            while !slots.is_empty() {
                let text = &self.shape.text.as_bytes()[at..];
                let (numbers, length) = vector.read(text, self.shape.delimiter, slots.len());
                let filled = slots.split_off_mut(..numbers.len())?;
                S::write_wholes(filled, numbers, self.places).then_some(())?;
                at += length;
                // The rest of such a row is likely decimals, or long numbers.
                if numbers.len() < LONG_RUN {
                    break;
                }
            }
        }
        for slot in slots {
            (*slot, at) = self.cost(at)?;
            at = self.after_delimiter(at)?;
        }
        (*last, at) = self.cost(at)?;
        Some(at)
    }

    /// A cost, and the place after it.
    #[inline(always)]
    fn cost<S: Slot>(&self, start: usize) -> Option<(S, usize)> {
        let bytes = self.shape.text.as_bytes();
        let (whole, at) = digits::append(bytes, start, 0);
        if self.knows_whole && (1..=MOST_DIGITS).contains(&(at - start)) && self.shape.stops_at(at)
        {
            return Some((S::of_digits(whole as i64, 0, self.places)?, at));
        }
        self.other_cost(start, whole, at)
    }

    /// As [`cost`](Self::cost), for a cell that has more than the digits of `whole` up to `at`.
    fn other_cost<S: Slot>(
        &self,
        start: usize,
        mut whole: u64,
        mut at: usize,
    ) -> Option<(S, usize)> {
        let bytes = self.shape.text.as_bytes();
        let is_negative = *bytes.get(start)? == b'-';
        let first = start + usize::from(is_negative);
        if is_negative {
            (whole, at) = digits::append(bytes, first, 0);
        }
        let has_mark = self.mark.is_some() && bytes.get(at).copied() == self.mark;
        let (number, end) = match has_mark {
            true => digits::append(bytes, at + 1, whole),
            false => (whole, at),
        };
        let decimals = end - at - usize::from(has_mark);
        let is_short = at > first && at - first + decimals <= MOST_DIGITS;
        if self.knows_whole && is_short && has_mark == (decimals > 0) && self.shape.stops_at(end) {
            let number = if is_negative {
                -(number as i64)
            } else {
                number as i64
            };
            return Some((S::of_digits(number, decimals as i32, self.places)?, end));
        }
        let cell = self.shape.bare_cell(start)?;
        (cell.len() <= CELL_BYTES).then_some(())?;
        let cost = self.costs.known_decimal(cell)?;
        Some((S::of_cost(cost, self.places)?, start + cell.len()))
    }
}
