//! `solve --certificate` and `check`, end to end.

use serde_json::json;

use crate::{Folder, VALLEY, column};

const CHECK: &str = "check valley.csv --certificate proof";

fn certified(flags: &str) -> Folder {
    let folder = Folder::new();
    folder
        .run(&format!("solve valley.csv --certificate proof {flags}"))
        .succeeds();
    folder
}

#[test]
fn check_confirms_the_tree_and_the_bound_of_solve() {
    let folder = Folder::new();
    for flags in [
        "",
        "--weights max --regret",
        "--weights cvar:0.8 --probabilities 85,8,2,5",
        "--weights 6,3,1,0 --require 3 --forbid 0",
        "--weights max --engine kbest",
        "--weights max --epsilon 20%",
    ] {
        let solved = folder.json(&format!("solve valley.csv --certificate proof {flags}"));
        let checked = folder.json(CHECK);
        assert_eq!(checked["objective"], solved["objective"], "{flags}");
        assert!(
            checked["lower_bound"].as_f64() >= solved["lower_bound"].as_f64(),
            "{flags}"
        );
        assert_eq!(checked["optimal"], solved["status"] == "optimal", "{flags}");
        let edges = column(&solved["edges"], "index")
            .into_iter()
            .map(|index| index as u64);
        assert_eq!(checked["edges"], json!(Vec::from_iter(edges)), "{flags}");
    }
}

#[test]
fn check_says_which_problem_was_proved() {
    let folder = certified("--weights top:2 --regret --forbid 0");
    let checked = folder.json(CHECK);
    let stated = ["weights", "regret", "required", "forbidden"].map(|field| &checked[field]);
    assert_eq!(json!(stated), json!(["top:2", true, [], [0]]));
    let summary = folder.run(CHECK).succeeds().stdout;
    for part in [
        "tree is optimal",
        "top:2, on the regrets",
        "Forbidden",
        "(index 0)",
    ] {
        assert!(summary.contains(part), "{summary}");
    }
}

#[test]
fn a_forest_is_called_one() {
    let folder = Folder::new().with("two.csv", "from,to,x,y\na,b,1,5\na,b,4,2\nc,d,1,1\n");
    folder
        .run("solve two.csv --forest --weights max --certificate proof")
        .succeeds();
    let checked = folder.json("check two.csv --certificate proof");
    assert_eq!(
        json!([checked["forest"], checked["lower_bound"]]),
        json!([true, 5])
    );
}

#[test]
fn a_budget_is_taken_from_the_certificate_and_its_column_from_the_file() {
    let table = "from,to,cost,length,risk\na,b,5,30,1\na,b,8,12.5,4\na,b,7,14,9\n";
    let folder = Folder::new().with("links.csv", table);
    for (solved, read, bound) in [
        ("--scenarios cost --budget length=13", "--scenarios cost", 8),
        ("--scenarios cost --budget length=14", "--scenarios 3", 7),
        (
            "--scenarios cost --budget length=40 --budget risk=0.5e1",
            "",
            5,
        ),
        ("--weights max --budget risk=3.99", "", 30),
    ] {
        folder
            .run(&format!("solve links.csv --certificate proof {solved}"))
            .succeeds();
        let checked = folder.json(&format!("check links.csv --certificate proof {read}"));
        assert_eq!(
            json!([checked["lower_bound"], checked["optimal"]]),
            json!([bound, true])
        );
    }
    let check = "check links.csv --certificate proof";
    assert_eq!(
        folder.json(check)["budgets"],
        json!([{"name": "risk", "limit": 3.99}])
    );
    let renamed = folder.with("links.csv", &table.replace("risk", "harm"));
    renamed.run(check).fails(1, "no column \"risk\"");
}

#[test]
fn zones_and_a_budget_on_a_maps_length_are_checked() {
    let folder = crate::maps::example();
    let map = "villages.geojson --zones hazards.geojson --certificate proof";
    let solved = folder.json(&format!("solve {map} --budget length=1e6"));
    let checked = folder.json(&format!("check {map}"));
    assert_eq!(checked["lower_bound"], solved["objective"]);
    assert_eq!(checked["budgets"][0]["name"], "length");
    folder
        .run("check villages.geojson --certificate proof")
        .fails(1, "another instance");
}

#[test]
fn what_has_no_certificate_is_refused_and_leaves_no_file() {
    let folder = Folder::new().with_hard_instance();
    for (flags, cause) in [
        ("--weights leximax", "leximax"),
        ("--weights median", "non-increasing"),
        ("--weights max --alternatives 2", "alternatives"),
    ] {
        folder
            .run(&format!("solve hard.csv --certificate proof {flags}"))
            .fails(1, cause);
    }
    assert!(!folder.path("proof").exists());
}

#[test]
fn a_certificate_replaces_no_input_and_no_result() {
    let folder = Folder::new();
    folder
        .run("solve valley.csv --certificate valley.csv")
        .fails(1, "it is an input");
    folder
        .run("solve valley.csv --certificate a.json -o ./a.json")
        .fails(2, "of its own");
    folder
        .run("solve valley.csv --certificate -")
        .fails(2, "of its own");
    assert_eq!(folder.read("valley.csv"), VALLEY);
}

#[test]
fn a_limit_leaves_a_certificate_of_the_bound_that_was_reached() {
    let folder = Folder::new().with_hard_instance();
    let solve = "solve hard.csv --weights max --time-limit 0.2 --certificate proof";
    let solved = folder.json(solve);
    let checked = folder.json("check hard.csv --certificate proof");
    assert_eq!(checked["optimal"], false);
    assert_eq!(checked["objective"], solved["objective"]);
    assert!(checked["lower_bound"].as_f64() < checked["objective"].as_f64());
    assert!(folder.read("proof").contains("\nbound "));
}

#[test]
fn a_damaged_certificate_is_refused_with_its_line() {
    let folder = certified("--weights max");
    let text = folder.read("proof");
    let check = |text: &str| folder.run_with_input("check valley.csv --certificate -", text);
    check(&text).succeeds();
    check(&text.replace("end\n", "")).fails(1, "cut off");
    check(&text.replace("objective ", "objective 1")).fails(1, "line 6: the tree is worth");
    check(&text.replace("optimal", "bound 99999/1")).fails(1, "line 8");
    check(VALLEY).fails(1, "not a certificate");
    check("").fails(1, "not a certificate");
    folder
        .run("check valley.csv --certificate absent")
        .fails(1, "cannot read");
    folder.run("check - --certificate -").fails(2, "both");
    folder
        .run(&format!("{CHECK} --time-limit 0"))
        .fails(1, "time limit");
}

#[test]
fn a_certificate_for_another_instance_is_refused() {
    let folder = certified("--scenarios 3,4");
    folder.run(CHECK).fails(1, "--scenarios");
    folder.run(&format!("{CHECK} --scenarios 3,4")).succeeds();
    folder
        .run(&format!("{CHECK} --scenarios 3,5"))
        .fails(1, "another instance");
    let fewer = VALLEY.trim_end().rsplit_once('\n').unwrap().0;
    let folder = certified("").with("valley.csv", fewer);
    folder.run(CHECK).fails(1, "another instance");
}

#[test]
fn a_map_is_checked_under_the_same_reading_flags() {
    let places = "name,x,y\na,0,0\nb,30,40\nc,90,0\nd,90,50\n";
    let folder = Folder::new().with("places.csv", places);
    folder
        .run("solve places.csv --root a --root d --certificate proof")
        .succeeds();
    let check = "check places.csv --certificate proof";
    assert_eq!(
        folder.json(&format!("{check} --root a --root d"))["lower_bound"],
        100
    );
    folder.run(check).fails(1, "another instance");
}

#[test]
fn the_benchmark_checks_every_proof() {
    let ended = Folder::new()
        .run("bench proofs --quick --time-limit 600")
        .succeeds();
    let rows = ended.rows();
    assert!(
        rows.len() > 3 && rows[1..].iter().all(|row| row[7] == "0"),
        "{ended:?}"
    );
}
