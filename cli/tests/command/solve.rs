//! Each flag of `solve` reaches the search, and the notes say what was understood.

use serde_json::json;

use crate::{Folder, VALLEY, column};

#[test]
fn the_robust_tree_of_the_example_is_not_the_cheapest_on_average() {
    let folder = Folder::new();
    let robust = folder.json("solve valley.csv");
    let mean = folder.json("solve valley.csv --weights mean");
    let expected = json!({
        "format_version": 1, "status": "optimal", "objective": 193.2, "lower_bound": 193.2,
        "tolerance": 0,
        "scenarios": ["normal", "flood", "landslide", "storm"], "costs": [137, 208, 201, 180],
        "weights": [0.4, 0.3, 0.2, 0.1],
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&robust[field], value, "{field}");
    }
    assert_eq!(
        column(&robust["edges"], "index"),
        [1., 2., 4., 5., 9., 10., 11., 13., 15.]
    );
    assert_eq!(
        (&mean["costs"], &mean["engine"]),
        (&json!([116, 263, 179, 159]), &json!("kruskal"))
    );
}

#[test]
fn each_objective_and_constraint_has_its_optimum() {
    let folder = Folder::new().with("river.txt", "Saltmarsh,Millford\nMillford,Two Bridges\n");
    for (flags, optimum) in [
        ("--weights max", 201.0),
        ("--weights mean --weights max", 201.0),
        ("--weights leximax", 201.0),
        ("--weights 8,6,4,2", 193.2),
        ("--weights 2/5,0.3,1/5,0.1 --threads 1", 193.2),
        ("--weights hurwicz:0.5", 170.5),
        ("--weights median", 167.5),
        ("--weights max --regret", 41.0),
        ("--weights cvar:0.8 --probabilities 85,8,2,5", 177.9),
        (
            "--weights cvar:0.8 --probabilities storm=0.05,flood=0.08,normal=0.85,landslide=0.02",
            177.9,
        ),
        ("--require Saltmarsh,Millford --require 8", 198.6),
        ("--require @river.txt", 198.6),
        ("--forbid Lighthouse,Harbour --forbid 5", 198.2),
        ("--scenarios storm,normal --weights max", 153.0),
    ] {
        let result = folder.json(&format!("solve valley.csv {flags}"));
        assert_eq!(
            (result["status"].as_str(), result["objective"].as_f64()),
            (Some("optimal"), Some(optimum)),
            "{flags}"
        );
    }
}

#[test]
fn alternatives_come_in_order() {
    let result = Folder::new().json("solve valley.csv --alternatives 3");
    assert_eq!(
        column(&result["alternatives"], "objective"),
        [193.2, 193.4, 193.5]
    );
}

#[test]
fn every_engine_and_bound_finds_the_optimum_under_its_own_name() {
    let folder = Folder::new();
    let choices = [
        "--bound lagrangian",
        "--bound paper",
        "--bound average",
        "--engine bnb --bound lp",
        "--engine kbest",
    ];
    for flags in choices
        .into_iter()
        .chain(cfg!(feature = "highs").then_some("--engine milp"))
    {
        let result = folder.json(&format!("solve valley.csv {flags}"));
        assert_eq!(
            (&result["status"], &result["objective"]),
            (&json!("optimal"), &json!(193.2)),
            "{flags}"
        );
        assert!(
            result["engine"]
                .as_str()
                .unwrap()
                .contains(flags.rsplit(' ').next().unwrap()),
            "{flags}: {result}"
        );
    }
}

#[test]
fn epsilon_stops_early_and_keeps_its_promise() {
    let result = Folder::new().json("solve valley.csv --engine kbest --epsilon 5%");
    let [objective, bound] =
        ["objective", "lower_bound"].map(|field| result[field].as_f64().unwrap());
    assert_eq!(result["status"], "within_epsilon");
    assert!(bound <= 193.2 && objective <= 1.05 * bound, "{result}");
}

#[test]
fn a_forest_has_to_be_asked_for() {
    let folder = Folder::new().with(
        "islands.csv",
        &format!("{VALLEY}North Isle,South Isle,10,10,10,10\n"),
    );
    folder.run("solve islands.csv").fails(1, "North Isle");
    assert_eq!(
        folder.json("solve islands.csv --forest")["objective"],
        203.2
    );
}

#[test]
fn the_summary_goes_to_standard_output_and_one_note_to_standard_error() {
    let ended = Folder::new().run_with_input("solve -", VALLEY).succeeds();
    assert!(
        ["optimal", "193.2", "landslide", "Orchard Hill"]
            .iter()
            .all(|word| ended.stdout.contains(word))
    );
    assert_eq!(ended.stderr.lines().count(), 1, "{ended:?}");
    assert!(
        ["10 vertices", "17 edges", "default weights, linear"]
            .iter()
            .all(|word| ended.stderr.contains(word))
    );
}

#[test]
fn only_weights_that_favour_the_best_scenario_get_a_warning() {
    let folder = Folder::new();
    for (weights, warned) in [
        ("1,2,3,4", true),
        ("hurwicz:0.4", true),
        ("hurwicz:0.5", false),
        ("median", false),
    ] {
        let ended = folder
            .run(&format!("solve valley.csv --weights {weights}"))
            .succeeds();
        assert_eq!(
            ended.stderr.contains("more to the best scenario"),
            warned,
            "{weights}"
        );
    }
}

#[test]
fn a_benchmark_file_brings_its_weights_unless_others_are_given() {
    let folder = Folder::new().with("triangle.in", "3 2\n0.9 0.1\n0 1 1 9\n1 2 2 3\n0 2 6 6\n");
    let own = folder.run("solve triangle.in --json").succeeds();
    assert_eq!(own.json()["objective"], 8.9);
    assert!(own.stderr.contains("using the file's weights"), "{own:?}");
    assert_eq!(
        folder.json("solve triangle.in --weights mean")["objective"],
        7.5
    );
}

#[test]
fn reading_flags_reach_the_reader() {
    let folder = Folder::new()
        .with("odd.txt", "1,5!x!7!y\n2,5!y!8!z\n")
        .with("one-way.csv", "0,1,-1\n5,0,2\n-1,4,0\n");
    let flags = "--format wide --header no --delimiter ! --decimal comma --encoding latin1 \
                 --source 2 --target 4";
    assert_eq!(
        folder.json(&format!("solve odd.txt {flags}"))["costs"],
        json!([4, 15])
    );
    assert_eq!(
        folder.json("solve one-way.csv --format matrix --symmetrize max --missing -1")["objective"],
        9
    );
}

#[test]
fn vertices_called_x_and_y_make_no_map() {
    for text in ["x,y,1\ny,z,3\nx,z,5\n", "from,to,cost\nx,y,1\ny,z,3\n"] {
        let folder = Folder::new().with("links.csv", text);
        assert_eq!(folder.json("solve links.csv")["objective"], 4, "{text}");
    }
}

#[test]
fn degrees_are_known_under_other_headers() {
    let rows = "a,50.1,7.2\nb,50.3,7.1\nc,50.2,7.6\n";
    let value = |header: &str| {
        let folder = Folder::new().with("towns.csv", &format!("name,{header}\n{rows}"));
        folder.json("solve towns.csv")["objective"].clone()
    };
    for header in [
        "Latitude (°N),Longitude (°E)",
        "Breitengrad,Längengrad",
        "INTPTLAT,INTPTLONG",
    ] {
        assert_eq!(value(header), value("lat,lon"), "{header}");
    }
}
