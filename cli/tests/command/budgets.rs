//! `--budget`

use serde_json::json;

use crate::Folder;

/// Its three trees, without the edge 2, 1 or 0, cost 3, 5 and 6, and are 19, 14 and 13 long.
const ROADS: &str = "from,to,cost,length,risk\nA,B,1,10,0\nB,C,2,9,5\nA,C,4,4,1\n";

fn folder() -> Folder {
    Folder::new().with("roads.csv", ROADS)
}

#[test]
fn the_column_of_a_budget_need_not_be_a_scenario() {
    let folder = folder();
    for (limit, cost) in [("19", 3), ("18.999", 5), ("14", 5), ("1.3e1", 6)] {
        let result = folder.json(&format!(
            "solve roads.csv --scenarios cost --budget Length={limit}"
        ));
        assert_eq!(result["objective"], cost, "{limit}");
        assert_eq!(result["status"], "optimal");
        assert_eq!(result["scenarios"], json!(["cost"]));
        assert_eq!(result["warnings"], json!([]));
        let sizes = result["notes"][0].as_str().unwrap();
        assert!(sizes.ends_with("1 scenario (\"cost\")."), "{sizes}");
    }
}

#[test]
fn budgets_repeat_and_may_limit_a_scenario() {
    let folder = folder();
    let objective =
        |flags: &str| folder.json(&format!("solve roads.csv {flags}"))["objective"].clone();
    assert_eq!(
        objective("--scenarios cost --budget length=19 --budget risk=1"),
        5
    );
    assert_eq!(objective("--weights max"), 13);
    assert_eq!(objective("--weights max --budget cost=5"), 14);
    assert_eq!(
        objective("--weights max --scenarios 3,4 --budget cost=5"),
        14
    );
    assert_eq!(objective("--scenarios 3 --budget 4=14"), 5);
    assert_eq!(objective("--scenarios 4 --budget 4=14"), 13);
}

#[test]
fn a_budget_is_read_from_standard_input_and_from_a_long_table() {
    let line = "solve - --scenarios cost --budget length=14 --json";
    let long = "from,to,scenario,cost\nA,B,price,1\nB,C,price,2\nA,C,price,4\n\
                A,B,length,10\nB,C,length,9\nA,C,length,4\n";
    for (line, text) in [(line, ROADS), (&line.replace("cost", "price"), long)] {
        let result = folder().run_with_input(line, text).succeeds().json();
        assert_eq!(result["objective"], 5);
    }
}

#[test]
fn evaluate_refuses_a_tree_over_budget() {
    let folder = folder()
        .with("cheap.txt", "A,B\nB,C\n")
        .with("short.txt", "A,C\nB,C\n");
    let line = "evaluate roads.csv --scenarios cost --budget length=14 --tree";
    folder
        .run(&format!("{line} cheap.txt"))
        .fails(1, "its total is 19, and the limit is 14");
    let result = folder.json(&format!("{line} short.txt"));
    assert_eq!([&result["objective"], &result["optimum"]], [6, 5]);
}

#[test]
fn what_cannot_be_kept_is_refused() {
    let folder = folder();
    let fails = |flags: &str, code, cause| {
        folder
            .run(&format!("solve roads.csv {flags}"))
            .fails(code, cause)
    };
    fails("--budget length=12", 1, "no tree");
    fails("--budget length=13 --budget risk=5", 1, "no tree");
    fails("--budget width=3", 1, "--budget names \"width\"");
    fails(
        "--scenarios cost --budget width=3",
        1,
        "--budget names \"width\"",
    );
    for text in ["length", "length=", "=3", "length=far", "length=inf"] {
        fails(&format!("--budget {text}"), 2, "length=1200");
    }
    fails("--budget length=14 --engine kbest", 1, "budget");
    fails("--budget length=14 --bound paper", 1, "budget");
    folder
        .run("enumerate roads.csv --budget length=14")
        .fails(2, "--budget");
}

#[test]
fn the_benchmark_proves_each_instance_under_three_limits() {
    let ended = Folder::new()
        .run("bench budgets --quick --time-limit 600")
        .succeeds();
    let proved = Vec::from_iter(ended.rows()[1..].iter().map(|row| row[2]));
    assert_eq!(proved, ["3 of 3"; 2]);
}
