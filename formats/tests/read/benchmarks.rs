//! Benchmark and TSPLIB files.

use owatree_formats::read::Format;

use crate::support::*;

const ROWS: &str = "0 1 5 6 \n0 2 7 8 \n1 2 9 1 \n";
const TRIANGLE: &str = "0:0|1|5|6 1:0|2|7|8 2:1|2|9|1";
pub const TSP: &str = "NAME : t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n 2 3e1 40\n3 10.5 10\nEOF\n";

#[test]
fn every_first_line_is_understood() {
    for front in ["", "0\n2\n12 14\n14 7\n", "12 14\n14 7\n", "\n1\n12 14"] {
        all_read(
            &["3", "3 3", "3 3 2", "3 2\n0.75 0.25", "# a comment\n3\t3"]
                .map(|sizes| format!("{sizes}\n{ROWS}{front}")),
            TRIANGLE,
        );
    }
    assert_eq!(
        reads(format!("3 2\n0.75 0.25\n{ROWS}"), TRIANGLE).weights,
        "0.75,0.25".parse().ok()
    );
    says(
        reads(format!("3\n{ROWS}2\n12 14\n14 7\n"), TRIANGLE).note,
        "Pareto front of 2 points",
    );
    reads("3 3 1\n1 2 5\n2 3 6\n1 3 7\n", "0:1|2|5 1:2|3|6 2:1|3|7");
    assert_eq!(
        reads(format!("4\n{ROWS}"), TRIANGLE)
            .instance
            .vertex_count(),
        4
    );
}

#[test]
fn sizes_that_do_not_hold_are_refused() {
    let unclear = "4 3 1\n1 2 5\n2 3 6\n3 4 7\n";
    all_refused(&[
        (
            format!("3 4\n{ROWS}"),
            "line 1: this line says 4 edges, but there are 3",
        ),
        (format!("2\n{ROWS}"), "says 2 vertices"),
        (format!("3 3 5\n{ROWS}"), "the first line says 5"),
        (format!("3\n{ROWS}").replace("7 8", "7"), "line 3"),
        (format!("3\n{ROWS}").replace(" 7 8", ""), "line 3"),
        (format!("3\n{ROWS}").replace(" 9 1", ""), "line 4"),
        (
            format!("3 2\n1 -1\n{ROWS}"),
            "line 2: weights cannot be negative",
        ),
        (unclear.into(), "--format benchmark, or --header no"),
    ]);
    reads_with(
        unclear,
        &options().format(Format::Benchmark),
        "0:1|2|5 1:2|3|6 2:3|4|7",
    );
}

#[test]
fn tsplib_distances_follow_their_definitions() {
    for (kind, [a, b, c]) in [
        ("EUC_2D", [50, 15, 36]),
        ("CEIL_2D", [50, 15, 36]),
        ("MAN_2D", [70, 21, 50]),
        ("MAX_2D", [40, 11, 30]),
        ("ATT", [16, 5, 12]),
    ] {
        reads(
            TSP.replace("EUC_2D", kind),
            &format!("0:1|2|{a} 1:1|3|{b} 2:2|3|{c}"),
        );
    }
    // A degree of the equator is 111.3 km, and 30 minutes are half of that. The definition adds one
    // and rounds down.
    let places = TSP
        .replace("EUC_2D", "GEO")
        .replace("3e1 40", "0 1.00")
        .replace("10.5 10", "0 -0.30");
    reads(places, "0:1|2|112 1:1|3|56 2:2|3|167");
    let input = attempt_files(
        &[
            ("a.tsp", TSP),
            ("b.tsp", &TSP.replace("EUC", "MAN").replace('\n', "\r")),
        ],
        &options(),
    )
    .unwrap();
    assert_eq!(
        edges(&input.instance),
        "0:1|2|50|70 1:1|3|15|21 2:2|3|36|50"
    );
    assert_eq!(
        input.coordinates.unwrap(),
        [[0.0, 0.0], [30.0, 40.0], [10.5, 10.0]]
    );
}

#[test]
fn explicit_weights_come_in_nine_orders() {
    let file = |(order, weights): (&str, &str)| {
        format!(
            "NAME: t\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {order}\nEDGE_WEIGHT_SECTION\n{weights}\n"
        )
    };
    let cases = [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ];
    all_read(
        &cases.map(file),
        "0:1|2|1 1:1|3|2 2:1|4|3 3:2|3|4 4:2|4|5 5:3|4|6",
    );
    all_refused(&[
        (file(("UPPER_ROW", "1 2 3")), "needs 6 edge weights"),
        (
            TSP.replace("EUC_2D", "XRAY1"),
            "line 4: the EDGE_WEIGHT_TYPE",
        ),
        (TSP.replace("3 10.5 10\n", ""), "DIMENSION is 3"),
        (TSP.replace("10.5", "nan"), "line 8, column 2"),
    ]);
}

#[test]
fn tsplib_heeds_the_missing_value_and_its_own_dimensions() {
    is_clean(TSP, &options().missing("50"), "1:1|3|15 2:2|3|36");
    let raised = TSP.replace("3e1 40", "3e1 40 120");
    reads(&raised, "0:1|2|50 1:1|3|15 2:2|3|36");
    reads(raised.replace("2D", "3D"), "0:1|2|130 1:1|3|15 2:2|3|125");
}

#[test]
fn a_tntp_column_is_named_without_spaces() {
    let text = "<NUMBER OF NODES> 2\n<END OF METADATA>\n\
        ~\tInit node\tTerm node\tCapacity\tLength\tFree Flow Time\t;\n\
        \t1\t2\t900\t5\t7\t;\n\t2\t1\t900\t5\t7\t;\n";
    is_clean(text, &options().scenarios(["free_flow_time"]), "0:1|2|7");
}

#[test]
fn fixed_edges_of_tsplib_are_a_doubt() {
    let text = "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nFIXED_EDGES_SECTION\n\
        2 3\n-1\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\nEOF\n";
    warns(text, "0:1|2|3 1:1|3|4 2:2|3|5", "--require");
}
