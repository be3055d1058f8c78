//! How a sheet is shown, which calamine does not tell: its hidden lines and its merged cells.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::cells::Place;
use super::merges::Merge;
use crate::read::error::counted;
use crate::read::findings::Findings;
use crate::read::options::{Hidden, ReadOptions};

/// Rows or columns, as ranges in any order.
#[derive(Default)]
pub struct Lines(pub Vec<RangeInclusive<u32>>);

impl Lines {
    /// Whether each line up to `last` is among these.
    fn marks(&mut self, last: u32) -> Vec<bool> {
        let mut marks = vec![false; last as usize + 1];
        self.0.sort_unstable_by_key(|range| *range.start());
        let mut next = 0;
        for range in &self.0 {
            for line in next.max(*range.start())..=last.min(*range.end()) {
                marks[line as usize] = true;
                next = line + 1;
            }
        }
        marks
    }
}

#[derive(Default)]
pub struct Appearance {
    pub hidden_rows: Lines,
    pub hidden_columns: Lines,
    pub merges: Vec<Merge>,
}

impl Appearance {
    /// Whether each row and each column is hidden. Reports those that hold one of the `used` cells.
    pub fn hidden(
        &mut self,
        used: impl Iterator<Item = Place> + Clone,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> [Vec<bool>; 2] {
        let mut mark = |hidden: &mut Lines, line_of: fn(Place) -> u32, noun, matters| {
            let lines = used.clone().map(line_of);
            let marks = hidden.marks(lines.clone().max().unwrap_or(0));
            let marked: HashSet<u32> = lines.filter(|&line| marks[line as usize]).collect();
            report_hidden(marked.len(), noun, options.hidden, matters, findings);
            marks
        };
        // Columns that --scenarios chooses are meant, hidden or not.
        let columns_matter = options.scenarios.is_empty();
        [
            mark(&mut self.hidden_rows, |place| place.0, "row", true),
            mark(
                &mut self.hidden_columns,
                |place| place.1,
                "column",
                columns_matter,
            ),
        ]
    }
}

fn report_hidden(
    count: usize,
    noun: &str,
    flag: Option<Hidden>,
    matters: bool,
    findings: &mut Findings,
) {
    let lines = counted(count, &format!("hidden {noun}"));
    match flag {
        _ if count == 0 => {}
        Some(Hidden::Skip) => findings.note(format!("ignored {lines}")),
        _ => findings.doubt(
            matters && flag.is_none(),
            format!("read {lines}"),
            "give --hidden read or --hidden skip",
        ),
    }
}
