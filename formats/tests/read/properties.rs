//! Seeded properties: what is written reads back, and no bytes cause a panic.

use owatree_core::{Cost, Instance, Limits, Problem, Run, Silent, Solution};
use owatree_formats::read::{Format, Selection, Symmetrize, read_tree, select_edges};
use owatree_formats::write;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::*;
use crate::{benchmarks, graphs, json, long, matrices, workbooks};

fn config(cases: u32) -> ProptestConfig {
    let scale = std::env::var("OWATREE_TEST_SCALE").map_or(1.0, |text| text.parse().unwrap());
    ProptestConfig {
        cases: (f64::from(cases) * scale).ceil() as u32,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn name() -> impl Strategy<Value = String> {
    prop_oneof![
        "[a-c07 ,;|\t\r\n\"'=+@#%/<>.\u{0}\u{1B}\u{FEFF}é東-]{1,5}",
        select(&["NA", "007", "7", "1e3", "-5", "source", "Total", "# x"]).prop_map(String::from)
    ]
}

fn cost() -> impl Strategy<Value = Cost> {
    let exact = (-99_999..99_999, -4..3)
        .prop_map(|(digits, power): (i32, i32)| format!("{digits}e{power}").parse().unwrap());
    prop_oneof![
        (0..3_i64).prop_map(Cost::from),
        exact,
        prop::num::f64::NORMAL.prop_map(|float| float.try_into().unwrap())
    ]
}

/// A connected multigraph with awkward names. Its first edges are a spanning tree.
fn instance() -> impl Strategy<Value = Instance> {
    let edges = prop::collection::vec(
        (any::<Index>(), any::<Index>(), [cost(), cost(), cost()]),
        6..10,
    );
    (
        prop::collection::btree_set(name(), 2..7),
        prop::collection::vec(name(), 1..4),
        edges,
    )
        .prop_map(|(names, scenarios, edges)| {
            let mut builder = Instance::builder(
                scenarios
                    .iter()
                    .enumerate()
                    .map(|(at, name)| format!("{name}s{at}")),
            )
            .unwrap();
            let vertices: Vec<_> = names.iter().map(|name| builder.vertex(name)).collect();
            for (at, (u, v, costs)) in (1..).zip(edges) {
                let target = vertices.get(at).unwrap_or(v.get(&vertices));
                builder
                    .edge(
                        *u.get(&vertices[..at.min(vertices.len())]),
                        *target,
                        &costs[..scenarios.len()],
                    )
                    .unwrap();
            }
            builder.build().unwrap()
        })
}

fn any_solution(problem: &Problem) -> Solution {
    Run::start(problem.model(), &Limits::default(), &Silent)
        .unwrap()
        .finish(problem, "none")
        .unwrap()
}

fn described(
    instance: &Instance,
    edges: impl Iterator<Item = owatree_core::EdgeId>,
) -> Vec<(String, String, Vec<Cost>)> {
    let edges = edges.map(|id| instance.edge(id).unwrap());
    edges
        .map(|edge| {
            (
                instance.name(edge.source()).into(),
                instance.name(edge.target()).into(),
                edge.costs().collect(),
            )
        })
        .collect()
}

/// Overwrites, inserts and deletes at a few places.
fn mutated(seeds: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\"",
        "#",
        "0",
        "-",
        ".",
        "é",
        "e9",
        "[",
        "}",
        "inf",
        "99999999999999999999",
    ];
    let piece = prop_oneof![4 => select(pieces.to_vec()).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 1..3)];
    (
        select(seeds),
        prop::collection::vec((any::<Index>(), 0..4_usize, piece), 1..6),
    )
        .prop_map(|(mut bytes, edits)| {
            for (at, length, piece) in edits {
                let at = at.index(bytes.len() + 1);
                bytes.splice(at..(at + length).min(bytes.len()), piece);
            }
            bytes
        })
}

fn texts() -> Vec<Vec<u8>> {
    let others = [
        "3 2\n1 1\n0 1 5 6\n0 2 7 8\n1 2 9 1\n1\n12 14\n",
        "0 5 6\n5 0 7\n6 7 0\n",
    ];
    [
        CLEAN,
        long::LONG,
        matrices::DRY,
        json::GRAPH,
        benchmarks::TSP,
        graphs::GRAPHML,
        graphs::GML,
        graphs::PAJEK,
        graphs::EDGE_LIST,
        graphs::DIMACS,
        graphs::STEINLIB,
        graphs::TNTP,
        graphs::PHYLIP,
    ]
    .into_iter()
    .chain(others)
    .map(Vec::from)
    .collect()
}

/// A reader gives an instance with edges, or a message that names the file.
fn check_outcome(bytes: &[u8], format: Option<Format>) -> Result<(), TestCaseError> {
    let options = format.map_or(options(), |format| {
        options().format(format).symmetrize(Symmetrize::Mean)
    });
    match attempt(bytes, &options) {
        Ok(input) => {
            prop_assert!(input.instance.edge_count() > 0 && !input.note.contains(char::is_control))
        }
        Err(error) => prop_assert!(error.to_string().starts_with("in.csv"), "{}", error),
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_written_tree_reads_back(instance in instance(), as_json: bool) {
        let problem = Problem::builder(instance).build().unwrap();
        let instance = problem.instance();
        let solution = any_solution(&problem);
        let mut bytes = Vec::new();
        if as_json { write::json(&problem, &solution, &mut bytes) } else { write::csv(&problem, &solution, &mut bytes) }.unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        let text = String::from_utf8_lossy(&bytes);
        std::fs::write(&file, &bytes).unwrap();
        prop_assert_eq!(read_tree(file.path(), instance, &options()), Ok(solution.tree.edges.clone()), "{:?}", text);

        let again = attempt(&bytes, &options()).map_err(|error| TestCaseError::fail(format!("{error} in {text:?}")))?.instance;
        prop_assert_eq!(again.scenarios(), instance.scenarios());
        let edges = described(&again, again.edges().map(|edge| edge.id()));
        prop_assert_eq!(edges, described(instance, solution.tree.edges.into_iter()), "{:?}", text);
    }

    #[test]
    fn no_list_of_edges_causes_a_panic(bytes in mutated(texts())) {
        let file = tempfile::NamedTempFile::new().unwrap();
        let instance = attempt(CLEAN, &options()).unwrap().instance;
        std::fs::write(&file, &bytes).unwrap();
        let found = [read_tree(file.path(), &instance, &options()), select_edges(&String::from_utf8_lossy(&bytes), &instance, Selection::Forbid)];
        prop_assert!(found.into_iter().flatten().flatten().all(|id| instance.edge(id).is_some()));
    }

    #[test]
    fn no_workbook_causes_a_panic(
        archive in mutated(workbooks::SHOWN.into_iter().chain([workbooks::LINKS]).map(Vec::from).collect()),
        xml in mutated(vec![format!(r#"<dimension ref="B2:E9"/>{}"#, sheet(CLEAN).replace("<c>", r#"<c r="C12" s="1">"#)).into(), sheet(matrices::DRY).into()]),
    ) {
        check_outcome(&archive, None)?;
        check_outcome(&workbook(&[&String::from_utf8_lossy(&xml)]), None)?;
    }
}

proptest! {
    #![proptest_config(config(10_000))]

    #[test]
    fn no_bytes_cause_a_panic(
        bytes in prop_oneof![9 => mutated(texts()), 1 => prop::collection::vec(any::<u8>(), 0..60)],
        format in prop::option::of(select(&[Format::Wide, Format::Long, Format::Matrix, Format::Json, Format::Benchmark, Format::Tsplib])),
    ) {
        check_outcome(&bytes, format)?;
    }
}
