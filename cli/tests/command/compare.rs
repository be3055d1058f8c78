//! `compare`.

use crate::{Folder, column};

#[test]
fn every_engine_gets_a_row_and_they_agree() {
    let ended = Folder::new()
        .run("compare valley.csv --time-limit inf")
        .succeeds();
    let found: Vec<_> = ended.rows()[1..]
        .iter()
        .map(|row| row[..3].join(" "))
        .collect();
    let mut expected = [
        "lagrangian",
        "paper",
        "average",
        "lp",
        "kbest",
        "milp",
        "cover",
    ]
    .map(|name| format!("{name} optimal 193.2"));
    if !cfg!(feature = "highs") {
        expected[5] = "milp refused ".into();
    }
    assert_eq!(found, expected);
}

#[test]
fn only_the_chosen_engines_run_and_give_their_root_bounds() {
    let runs = &Folder::new().json("compare valley.csv --only average,kbest")["runs"];
    assert_eq!(column(runs, "objective"), [193.2; 2]);
    // Proposition 1 gives the least mean, 179.25, and values go in steps of a tenth.
    assert_eq!(column(runs, "root_bound"), [179.3; 2]);
}

#[test]
fn a_refusal_is_shown_with_its_reason_and_fails_only_if_nothing_ran() {
    let folder = Folder::new();
    let runs = &folder.json("compare valley.csv --weights median --only paper,lagrangian")["runs"];
    assert_eq!(
        [&runs[0]["status"], &runs[1]["status"]],
        ["refused", "optimal"]
    );
    assert!(runs[0]["reason"].as_str().unwrap().contains("lagrangian"));
    assert_eq!(
        folder
            .run("compare valley.csv --weights median --only paper")
            .code,
        Some(1)
    );
}

#[test]
fn each_engine_has_the_whole_time_limit() {
    let runs = &Folder::new()
        .with_hard_instance()
        .json("compare hard.csv --weights max --only paper,kbest --time-limit 0.1")["runs"];
    assert_eq!([&runs[0]["status"], &runs[1]["status"]], ["time_limit"; 2]);
    assert!(
        column(runs, "seconds")
            .iter()
            .all(|&seconds| seconds >= 0.1)
    );
}
