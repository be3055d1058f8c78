//! The fast path gives what the general path gives, edge for edge and word for word.

use std::cell::Cell;

use fastrand::Rng;

use crate::read::{ReadOptions, read_bytes};

thread_local! {
    /// The parts of every batch, or nothing to switch the fast path off.
    pub static PARTS: Cell<Option<usize>> = const { Cell::new(Some(1)) };
}

const NAMES: &[&str] = &[
    "a", "7", "0", "12", "7", "3", "5000000", "007", "é", "\"7\"", "\"b, c\"",
];
const NUMBERS: &[&str] = &["0", "1", "7", "12", "300", "2000"];
const ODD_NAMES: &[&str] = &[
    "007",
    "4194304",
    "1.5",
    "",
    " a",
    "a ",
    "#a",
    "# a",
    "%",
    "//",
    "\"\"",
    "\" a\"",
    "\"#a\"",
    "\"a\"b",
    "\"a\"\"b\"",
    "\"a\nb\"",
    "a\"b",
    "'=a",
    "\"'=a\"",
    "\u{A0}a",
    "source",
    "\"source\"",
    "Total",
];
const COSTS: &[&[&str]] = &[
    &["1", "25", "300"],
    &["0", "65535", "4096", "08"],
    &["65536", "99999999", "12"],
    &["123456789", "4294967296", "999999999999999999", "-5"],
    &["1.250", "12.125"],
    &["7", "2.5", "-0.25", "3.10"],
    &["0.1234567890123456", "812.5", "1e-7"],
    &["7", "2,5", "1,250", "-0,5"],
];
const ODD_COSTS: &[&str] = &[
    "",
    "0",
    "-4",
    "+4",
    "-",
    "-0",
    "1.234",
    "1.5",
    "1.",
    ".5",
    "-.5",
    "1..2",
    "1.5.2",
    "\"2,5\"",
    "2,",
    "1e3",
    "1.e1",
    "1e300",
    "007",
    "70000",
    "99999999999999999999",
    "9999999999.999999999",
    "5 ",
    "NaN",
    "$5",
    "0.000001",
];
const ODD_LINE_ENDS: &[&str] = &[
    "\r", "\n\n", "\r\r\n", ",\n", " \n", "\t\n", ",9\n", " # c\n", "\n# c\n", "",
];

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

/// A table in which about one cell in `rarity` is odd.
fn table(random: &mut Rng, q: usize, rarity: usize) -> String {
    let delimiter = pick(random, &[",", ";", "\t", " "]);
    // `*` is a run of costs.
    let columns = pick(
        random,
        &[
            "source,target,*",
            "source,target,*",
            "index,source,target,*",
            "*,to,note,from,*",
        ],
    );
    let usual_names = pick(random, &[NAMES, NUMBERS]);
    let usual_costs = pick(random, COSTS);
    let line_end = pick(random, &["\n", "\n", "\r\n", "\r"]);
    let mut scenarios = 2000..;
    let prefix = pick(random, &["x", ""]);
    let mut header = Vec::new();
    for column in columns.split(',') {
        match column {
            "*" => header.extend(scenarios.by_ref().take(q).map(|at| format!("{prefix}{at}"))),
            _ => header.push(column.to_owned()),
        }
    }
    let header = header.join(delimiter) + line_end;
    let has_header = !columns.starts_with("source") || random.bool();
    let mut text = header.repeat(has_header.into());
    for _ in 0..random.usize(1..40) {
        if has_header && random.usize(..rarity) == 0 {
            text += &header;
        }
        let mut cell = |usual, odd| match random.usize(..rarity) {
            0 => pick(random, odd),
            _ => pick(random, usual),
        };
        let mut cells = Vec::new();
        for column in columns.split(',') {
            match column {
                "*" => cells.extend((0..q).map(|_| cell(usual_costs, ODD_COSTS))),
                "index" => cells.push(cell(COSTS[0], ODD_COSTS)),
                _ => cells.push(cell(usual_names, ODD_NAMES)),
            }
        }
        text += &cells.join(delimiter);
        text += cell(std::slice::from_ref(&line_end), ODD_LINE_ENDS);
    }
    text
}

fn outcome(text: &str, parts: Option<usize>) -> Result<String, String> {
    PARTS.set(parts);
    let input = read_bytes("t.csv", text.into(), &ReadOptions::default())
        .map_err(|error| error.to_string())?;
    let edges = input.instance.edges();
    let edges = Vec::from_iter(edges.map(|edge| (edge, Vec::from_iter(edge.costs()))));
    Ok(format!("{} {edges:?}", input.note))
}

#[test]
fn the_fast_path_gives_what_the_general_path_gives() {
    let mut random = Rng::with_seed(1);
    let scale = std::env::var("OWATREE_TEST_SCALE").map_or(1.0, |text| text.parse().unwrap());
    let scaled = |count: usize| (count as f64 * scale) as usize;
    let mut read = 0;
    for (q, count) in [(1, 1000), (2, 3000), (13, 600), (40, 300), (700, 40)] {
        for _ in 0..scaled(count) {
            let rarity = q * pick(&mut random, &[15, 60, 1000]);
            let text = table(&mut random, q, rarity);
            let expected = outcome(&text, None);
            let parts = pick(&mut random, &[1, 1, 2, 5]);
            assert_eq!(outcome(&text, Some(parts)), expected, "{text:?}");
            read += usize::from(expected.is_ok());
        }
    }
    assert!(read > scaled(2000), "only {read} tables were read");
}
