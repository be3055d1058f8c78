//! Many rows at once, on all cores.
//!
//! A plain row is one line. So counting line ends tells each thread where the costs of its rows
//! belong, and they are written there and never moved.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use memchr::{memchr_iter, memchr2};
use owatree_core::internal::{Slot, map_parts};

use super::ends::Ends;
use super::row::{RowReader, Shape};
use crate::read::build::costs::CostReader;
use crate::read::bytes::scanning_threads;

/// The whole lines that one thread reads.
struct Part {
    bytes: Range<usize>,
    /// It has no more plain rows than this.
    rows: usize,
}

/// The plain rows at the start of a part.
pub struct Stretch<'t> {
    pub ends: Ends<'t>,
    /// Where the next row starts.
    pub end: usize,
}

pub struct Batch {
    parts: Vec<Part>,
}

/// The start of the line after the one that holds `at`.
fn next_line(text: &[u8], at: usize) -> usize {
    match memchr2(b'\n', b'\r', &text[at..]) {
        Some(length) => at + length + 1 + usize::from(text[at + length..].starts_with(b"\r\n")),
        None => text.len(),
    }
}

fn line_count(text: &[u8]) -> usize {
    match memchr_iter(b'\n', text).count() {
        0 => memchr_iter(b'\r', text).count(),
        count => count,
    }
}

impl Batch {
    /// The lines that `bytes` reaches into, and at least one, in up to `part_count` parts.
    pub fn new(shape: &Shape, bytes: Range<usize>, part_count: usize) -> Self {
        let text = shape.text.as_bytes();
        let mut ranges = Vec::with_capacity(part_count);
        let mut start = bytes.start;
        for part in 1..=part_count {
            let share = bytes.end - bytes.len() / part_count * (part_count - part);
            if start <= share {
                let end = next_line(text, share);
                ranges.push(start..end);
                start = end;
            }
        }
        let part = |bytes: Range<usize>| {
            // Blank lines must not claim memory.
            let most = bytes.len() / (2 * shape.scenario_count);
            let rows = line_count(&text[bytes.clone()]).min(most);
            Part { bytes, rows }
        };
        let parts = match scanning_threads(bytes.len()) {
            1 => ranges.into_iter().map(part).collect(),
            _ => map_parts(ranges, part),
        };
        Self { parts }
    }

    pub fn rows(&self) -> usize {
        self.parts.iter().map(|part| part.rows).sum()
    }

    pub fn end(&self) -> usize {
        self.parts.last().expect("there is a part").bytes.end
    }

    /// Writes the costs of the rows before the first that is not plain or finds no slots, end to
    /// end, and returns those rows.
    pub fn read<'t, S: Slot>(
        &self,
        shape: &Shape<'t>,
        costs: &CostReader,
        mut slots: &mut [S],
        places: i32,
    ) -> Vec<Stretch<'t>> {
        let q = shape.scenario_count;
        let mut tasks = Vec::with_capacity(self.parts.len());
        for (place, part) in self.parts.iter().enumerate() {
            let own = slots.split_off_mut(..slots.len().min(part.rows * q));
            tasks.push((place, part, own.unwrap_or_default()));
        }
        // The parts after one that falls short would leave a gap, and are of no use.
        let first_short = AtomicUsize::new(self.parts.len());
        let mut stretches = map_parts(tasks, |(place, part, slots)| {
            let mut reader = RowReader::new(shape, costs, places, part.rows);
            let mut end = part.bytes.start;
            for row in slots.chunks_exact_mut(q) {
                let is_wanted = end < part.bytes.end && place < first_short.load(Relaxed);
                match is_wanted.then(|| reader.read(end, row)).flatten() {
                    Some(next) => end = next,
                    None => break,
                }
            }
            let ends = reader.ends;
            if end != part.bytes.end || ends.rows().len() != part.rows {
                first_short.fetch_min(place, Relaxed);
            }
            Stretch { ends, end }
        });
        stretches.truncate(first_short.into_inner() + 1);
        stretches
    }
}
