//! The fast path: rows of a wide table that need no care, read in one pass over their bytes.
//!
//! It takes a row only where the general path would read the same edge and learn nothing from it. At any other row it
//! stops, and starts again after that row.

use owatree_core::Cost;

use super::costs::CostReader;
use super::error::Result;
use super::layout::Layout;
use super::limits::CELL_BYTES;
use super::network::Network;
use super::rows::{Position, trim};

#[derive(Clone, Copy)]
enum Role {
    End(usize),
    Cost(usize),
    Ignored,
}

pub(super) struct PlainRows<'l> {
    text: &'l str,
    delimiter: u8,
    roles: Vec<Role>,
    /// The bytes at which a cell ends or stops being plain.
    stops: [bool; 256],
    /// The header's cell above the sources, which shows a repeated header.
    source_header: &'l str,
    costs: Vec<Cost>,
}

impl<'l> PlainRows<'l> {
    pub(super) fn new(layout: &'l Layout) -> Self {
        let mut roles = vec![Role::Ignored; layout.width];
        (0..2).for_each(|side| roles[layout.ends[side]] = Role::End(side));
        layout.costs.iter().enumerate().for_each(|(scenario, &column)| roles[column] = Role::Cost(scenario));
        let (delimiter, mut stops) = (layout.table.delimiter, [false; 256]);
        [delimiter, b'\n', b'\r', b'\t', b'"'].into_iter().for_each(|byte| stops[usize::from(byte)] = true);
        let source_header = layout.header.as_ref().and_then(|names| names.get(layout.ends[0])).map_or("", |name| name);
        let costs = vec![Cost::default(); layout.costs.len()];
        Self { text: layout.table.text, delimiter, roles, stops, source_header, costs }
    }

    /// Adds the edges from `at` up to the first row that is not plain.
    pub(super) fn read(&mut self, at: &mut Position, network: &mut Network, reader: &CostReader) -> Result<()> {
        #[cfg(test)]
        if !tests::ENABLED.get() {
            return Ok(());
        }
        let whole = reader.knows_whole();
        while let Some((names, end)) = self.row(at.byte, reader, whole) {
            let ends = [network.vertex(names[0]), network.vertex(names[1])];
            network.edge(ends, &self.costs).map_err(|error| error.at_line(at.line))?;
            *at = Position { byte: end, line: at.line + 1 };
        }
        Ok(())
    }

    /// Fills the costs, and returns the endpoints and the start of the next row.
    #[inline]
    fn row(&mut self, mut at: usize, reader: &CostReader, whole: bool) -> Option<([&'l str; 2], usize)> {
        let (text, bytes, mut names) = (self.text, self.text.as_bytes(), [""; 2]);
        let stops = &self.stops;
        let cell_end = |from: usize| Some(from + bytes[from..].iter().position(|&byte| stops[usize::from(byte)])?);
        for (column, &role) in self.roles.iter().enumerate() {
            if column > 0 {
                (bytes[at] == self.delimiter).then_some(())?;
                at += 1;
            }
            let start = at;
            if let Role::Cost(scenario) = role {
                let mut number = 0_i64;
                while let digit @ 0..=9 = bytes.get(at)?.wrapping_sub(b'0') {
                    number = number.wrapping_mul(10).wrapping_add(digit.into());
                    at += 1;
                }
                self.costs[scenario] = if whole && stops[usize::from(bytes[at])] && (1..=18).contains(&(at - start)) {
                    number.into()
                } else {
                    at = cell_end(at).filter(|end| end - start <= CELL_BYTES)?;
                    reader.known_decimal(&text[start..at])?
                };
                continue;
            }
            at = cell_end(at)?;
            let cell = &text[start..at];
            // Comments, guarded names and byte-order marks start with these bytes.
            let is_odd = matches!(bytes[start], b'#' | b'%' | b'/' | b'`' | 0xEF | b'\'');
            let is_gap = cell.is_empty() && (self.delimiter == b' ' || matches!(role, Role::End(_)));
            if is_odd || is_gap || cell.len() > CELL_BYTES || trim(cell).len() != cell.len() {
                return None;
            }
            if let Role::End(side) = role {
                names[side] = cell;
            }
        }
        at += usize::from(bytes[at] == self.delimiter);
        let end = match bytes[at..] {
            [b'\r', b'\n', ..] => at + 2,
            [b'\n' | b'\r', ..] => at + 1,
            _ => return None,
        };
        (names[0] != self.source_header).then_some((names, end))
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use crate::read::{ReadOptions, read_bytes};

    thread_local!(pub(super) static ENABLED: Cell<bool> = const { Cell::new(true) });

    fn outcome(text: &str, fast: bool) -> Result<String, String> {
        ENABLED.set(fast);
        let input = read_bytes("t.csv", text.into(), &ReadOptions::default()).map_err(|error| error.to_string())?;
        let edges: Vec<_> = input.instance.edges().map(|edge| (edge, edge.costs().collect::<Vec<_>>())).collect();
        Ok(format!("{} {edges:?}", input.note))
    }

    fn cell(usual: &'static [&str], odd: &'static [&str]) -> impl Strategy<Value = &'static str> + Clone {
        prop_oneof![30 => select(usual), 1 => select(odd)]
    }

    const ODD_NAMES: &[&str] =
        &["", " a", "a ", "#a", "# a", "%", "//", "\"a\"", "a\"b", "'=a", "\u{A0}a", "source", "Total"];
    const ODD_COSTS: &[&str] = &[
        "",
        "0",
        "-4",
        "+4",
        "1.234",
        "1.5",
        "\"2,5\"",
        "1e3",
        "1.e1",
        "007",
        "99999999999999999999",
        "5 ",
        "NaN",
        "$5",
    ];

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_fast_path_gives_what_the_general_path_gives(
            delimiter in select(&[",", ";", "\t", " "]),
            (header, order) in select(vec![
                ("source,target,x1,x2", &[0, 1, 2, 3][..]),
                ("", &[0, 1, 2, 3]),
                ("index,source,target,2025,2026", &[2, 0, 1, 2, 3]),
                ("x1,to,note,from,x2", &[2, 1, 0, 0, 3]),
            ]),
            rows in select(vec![&["1", "25", "300"][..], &["1.250", "12.125"], &["7", "2.5"]]).prop_flat_map(|usual| {
                let (name, cost) = (cell(&["a", "b", "7", "007", "é"], ODD_NAMES), cell(usual, ODD_COSTS));
                let end = cell(&["\n", "\r\n"], &["\r", "\n\n", ",\n", " \n", "\t\n", ",9\n", " # c\n", ""]);
                prop::collection::vec(([name.clone(), name], [cost.clone(), cost], end), 1..12)
            }),
        ) {
            let mut text = header.replace(',', delimiter) + "\n";
            for (names, costs, end) in rows {
                let cells = [names, costs].concat();
                text += &(order.iter().map(|&at| cells[at]).collect::<Vec<_>>().join(delimiter) + end);
            }
            prop_assert_eq!(outcome(&text, true), outcome(&text, false), "{:?}", text);
        }
    }
}
