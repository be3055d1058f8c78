//! JSON, CSV and DOT.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use owatree_core::{EdgeId, Problem};
use owatree_formats::read::{ReadOptions, read_tree};
use owatree_formats::write::{self, OutputFile};
use owatree_kbest::RankedTrees;
use serde_json::{Value, json};

use crate::{
    AWKWARD, assert_holds, assert_inert, awkward, cut_short, instance, program, solved, triangle,
    written,
};

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn json_has_the_fields_of_version_1_and_no_others() {
    let (problem, mut solution) = solved(triangle().weights("3,1".parse().unwrap()));
    solution.nodes = 2;
    solution.seconds = 0.5;
    let expected = json!({
        "format_version": 1, "status": "optimal", "objective": 9.75, "lower_bound": 9.75,
        "gap": 0.0, "tolerance": 0,
        "scenarios": ["dry", "wet"], "costs": [10, 9], "weights": [0.75, 0.25],
        "edges": [
            {"index": 1, "source": "B", "target": "C", "costs": [4, 4]},
            {"index": 2, "source": "A", "target": "C", "costs": [6, 5]},
        ],
        "budgets": [], "engine": "kbest", "nodes": 2, "seconds": 0.5, "notes": [], "warnings": [],
    });
    assert_eq!(
        parsed(&written(|out| write::json(&problem, &solution, out))),
        expected
    );
}

/// The fixture is never to be rewritten: it stands for the result files that users keep.
#[test]
fn a_version_1_file_still_opens_and_its_fields_keep_their_meaning() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/write/fixtures/result-v1.json");
    let (problem, solution) = solved(triangle().weights("3,1".parse().unwrap()).alternatives(2));
    assert_eq!(
        read_tree(&path, problem.instance(), &ReadOptions::default()).unwrap(),
        solution.tree.edges
    );
    let today = parsed(&written(|out| write::json(&problem, &solution, out)));
    for (field, value) in parsed(&std::fs::read_to_string(path).unwrap())
        .as_object()
        .unwrap()
    {
        let varies = ["nodes", "seconds"].contains(&field.as_str());
        assert!(
            if varies {
                today[field].is_number()
            } else {
                today[field] == *value
            },
            "{field}"
        );
    }
}

#[test]
fn json_loses_no_digit() {
    let rows = [
        ("a", "b", "9007199254740993"),
        ("b", "c", "0.000000000000000001"),
    ];
    let (problem, solution) = solved(Problem::builder(instance(&["only"], &rows)));
    let text = written(|out| write::json(&problem, &solution, out));
    assert_holds(
        &text,
        &[
            "\"objective\": 9007199254740993.000000000000000001,",
            "[9007199254740993]",
        ],
    );
}

#[test]
fn json_gives_names_back_and_shows_nothing_active() {
    let (problem, solution) = solved(awkward());
    let text = written(|out| write::json(&problem, &solution, out));
    assert_inert(&text);
    assert!(!text.contains('<'));
    let result = parsed(&text);
    let targets: Vec<_> = result["edges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edge| &edge["target"])
        .collect();
    assert_eq!(targets, AWKWARD[1..].to_vec());
}

#[test]
fn an_evaluation_gives_the_optimum_only_when_it_is_proved() {
    let evaluated = |(problem, solution): (Problem, _)| {
        let tree = problem.evaluate(&[EdgeId::new(0), EdgeId::new(1)]).unwrap();
        let result = parsed(&written(|out| {
            write::evaluation_json(&problem, &tree, &solution, out)
        }));
        json!(["objective", "costs", "optimum", "lower_bound", "gap"].map(|field| &result[field]))
    };
    let builder = triangle().weights("3,1".parse().unwrap());
    assert_eq!(
        evaluated(solved(builder.clone())),
        json!([13.25, [5, 16], 9.75, 9.75, 3.5 / 13.25])
    );
    assert_eq!(
        evaluated(cut_short(builder)),
        json!([13.25, [5, 16], null, 9.5, 3.75 / 13.25])
    );
}

#[test]
fn an_enumeration_lists_the_trees_by_mean() {
    let problem = Arc::new(
        triangle()
            .weights("mean".parse().unwrap())
            .alternatives(3)
            .build()
            .unwrap(),
    );
    for (count, means) in [(0, json!([])), (9, json!([9.5, 10.5, 12]))] {
        let trees = RankedTrees::new(problem.clone()).take(count);
        let result = parsed(&written(|out| {
            write::enumeration_json(problem.instance(), trees, out)
        }));
        assert_eq!(
            Value::from_iter(
                result["trees"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|tree| tree["mean"].clone())
            ),
            means
        );
    }
}

#[test]
fn csv_has_no_live_formula() {
    let (problem, solution) = solved(awkward());
    let text = written(|out| write::csv(&problem, &solution, out));
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes());
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(
        rows[0],
        vec!["index", "source", "target", AWKWARD[0], "'=1+1", AWKWARD[8]]
    );
    assert_eq!(rows[3], vec!["2", "'=1+1", "'+A1", "1.5", "-2", "0.001"]);
    for (row, name) in rows[1..].iter().zip(&AWKWARD[1..]) {
        assert!(
            !row[2].starts_with(['=', '+', '-', '@', '\t', '\r']) || &row[2] == "-7",
            "{row:?}"
        );
        assert_eq!(row[2].strip_prefix('\'').unwrap_or(&row[2]), *name);
    }
}

#[test]
fn a_tree_with_any_names_reads_back_from_json_and_csv() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let letters: Vec<char> = "=+-@'\"#,;| \t\r\n\\<.01aé東\u{1b}".chars().collect();
    for _ in 0..300 {
        let mut name = || {
            (0..random.usize(1..5))
                .map(|_| letters[random.usize(..letters.len())])
                .collect::<String>()
        };
        let names: Vec<String> = (0..6).map(|_| name()).chain(["end".to_owned()]).collect();
        let pairs = names
            .windows(2)
            .flat_map(|pair| ["3 1.25", "1 2"].map(|costs| (&*pair[0], &*pair[1], costs)));
        let (problem, solution) = solved(Problem::builder(instance(
            &[&name(), "wet"],
            &pairs.collect::<Vec<_>>(),
        )));
        for path in ["tree.json", "tree.csv"].map(|file| folder.path().join(file)) {
            OutputFile::create(&path, [""; 0])
                .unwrap()
                .write(&problem, &solution, None)
                .unwrap();
            let read = read_tree(&path, problem.instance(), &ReadOptions::default())
                .map_err(|error| error.to_string());
            assert_eq!(
                read.as_ref(),
                Ok(&solution.tree.edges),
                "{:?}",
                std::fs::read_to_string(path).unwrap()
            );
        }
    }
}

#[test]
fn dot_holds_the_tree_at_its_coordinates() {
    let (problem, solution) = solved(triangle());
    let text = written(|out| {
        write::dot(
            &problem,
            &solution,
            Some(&[[0.0, 0.0], [3.0, -1.5], [1.0, 2.0]]),
            out,
        )
    });
    assert_holds(
        &text,
        &[
            "1 [label=\"B\", pos=\"3,-1.5!\"];",
            "0 -- 2 [index=2, costs=\"6,5\", label=\"6 / 5\"];",
        ],
    );
    assert_eq!(text.matches(" -- ").count(), 2);
}

#[test]
fn dot_labels_stay_text() {
    let (problem, solution) = solved(awkward());
    let text = written(|out| write::dot(&problem, &solution, None, out));
    assert_inert(&text);
    assert_holds(
        &text,
        &[
            r#"[label="back\\"]"#,
            r#"[label="say \"hi\", twice"]"#,
            r#"[label="&amp;lt;"]"#,
        ],
    );
}

#[test]
fn graphviz_reads_long_names_and_long_lists_of_costs() {
    let Some(dot) = program(&["dot"]) else { return };
    let name = "é".repeat(20_000);
    let costs = Vec::from_iter((0..1000).map(|at| format!("{at}.000000000000000001")));
    let (problem, solution) = solved(Problem::builder(instance(
        &["s"; 1000],
        &[(&name, "b", &costs.join(" "))],
    )));
    let mut file = tempfile::NamedTempFile::new().unwrap();
    write::dot(&problem, &solution, None, &mut file).unwrap();
    // This engine needs no room for the label, so any width will do.
    let output = Command::new(dot)
        .args(["-Kosage", "-Tjson0"])
        .arg(file.path())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let graph = parsed(std::str::from_utf8(&output.stdout).unwrap());
    assert_eq!(graph["edges"][0]["costs"], costs.join(","));
    assert_eq!(graph["objects"][0]["label"], name);
}
