//! Maps, from the files to the outputs, and `--root` on any graph.

use serde_json::{Value, json};

use crate::Folder;

const PLAN: &str = "villages.geojson --zones hazards.geojson --existing grid.geojson --weights max";

pub fn example() -> Folder {
    Folder::new()
        .with(
            "villages.geojson",
            include_str!("../../../examples/villages.geojson"),
        )
        .with(
            "hazards.geojson",
            include_str!("../../../examples/hazards.geojson"),
        )
        .with(
            "grid.geojson",
            include_str!("../../../examples/grid.geojson"),
        )
}

fn features(folder: &Folder, name: &str) -> Vec<Value> {
    let collection: Value = serde_json::from_str(&folder.read(name)).unwrap();
    collection["features"].as_array().unwrap().clone()
}

fn pairs(result: &Value) -> Vec<String> {
    let pair = |edge: &Value| format!("{}-{}", edge["source"], edge["target"]).replace('"', "");
    result["edges"]
        .as_array()
        .unwrap()
        .iter()
        .map(pair)
        .collect()
}

#[test]
fn the_written_maps_hold_the_tree_and_read_back() {
    let folder = example();
    let result = folder.json(&format!(
        "solve {PLAN} -o plan.geojson -o plan.gpkg -o plan.html"
    ));
    assert_eq!(result["warnings"], json!([]));
    let links = features(&folder, "plan.geojson");
    let flood: f64 = links
        .iter()
        .map(|link| link["properties"]["flood"].as_f64().unwrap())
        .sum();
    assert!((flood - result["costs"][0].as_f64().unwrap()).abs() < 1e-6);
    for file in ["plan.geojson", "plan.gpkg"] {
        let given = folder.json(&format!("evaluate {PLAN} --tree {file} -o again.geojson"));
        assert_eq!(given["objective"], result["objective"]);
        assert_eq!(features(&folder, "again.geojson"), links);
        assert_eq!(
            folder.json(&format!("solve {file} --scenarios flood"))["objective"],
            result["costs"][0]
        );
    }
    let report = folder.read("plan.html");
    assert!(report.contains("Flood plain\nflood × 4") && report.contains("class=\"scale at1\""));
    assert!(!report.contains("<script"));
}

#[test]
fn enumerate_writes_each_tree_with_its_rank() {
    let folder = example();
    folder
        .run("enumerate villages.geojson -k 2 -o trees.geojson")
        .succeeds();
    let links = features(&folder, "trees.geojson");
    let ranks = Vec::from_iter(
        links
            .iter()
            .map(|link| link["properties"]["rank"].as_i64().unwrap()),
    );
    assert_eq!(ranks, [[1; 17], [2; 17]].concat());
}

#[test]
fn saved_edges_pose_the_same_problem() {
    let folder = example();
    let result = folder.json(&format!("solve {PLAN} --save-edges edges.csv"));
    assert_eq!(
        folder.read("edges.csv").lines().count(),
        1 + 18 * 17 / 2 + 18
    );
    assert_eq!(
        folder.json("solve edges.csv --weights max")["edges"],
        result["edges"]
    );
}

#[test]
fn no_output_replaces_a_layer() {
    let folder = example().with("places.csv", "name,x,y\nA,0,0\nB,3,4\n");
    for name in ["villages", "hazards", "grid"] {
        folder
            .run(&format!("solve {PLAN} -o {name}.geojson"))
            .fails(1, "it is an input");
    }
    folder
        .run("solve places.csv --save-edges places.csv")
        .fails(1, "it is an input");
    folder
        .run("enumerate places.csv -k 1 -o plan.geojson")
        .fails(1, "--crs");
    folder
        .run("enumerate valley.csv -k 1 -o plan.gpkg")
        .fails(1, "no map");
}

#[test]
fn thinned_candidates_are_named_in_the_status() {
    let folder = example();
    let among = "among the Delaunay edges and each place's 2 nearest";
    let summary = folder
        .run("solve villages.geojson --neighbours 2")
        .succeeds()
        .stdout;
    assert!(
        summary.contains(&format!("optimal (proved), {among}")),
        "{summary}"
    );
    let result = folder.json("solve villages.geojson --neighbours 2");
    assert_eq!(result["status"], "optimal");
    assert!(result["notes"].to_string().contains("optimal among those"));
}

#[test]
fn each_vertex_reaches_exactly_one_root() {
    let folder = Folder::new().with(
        "net.csv",
        "from,to,cost\nA,B,1\nA,C,2\nB,C,3\nC,D,9\nB,D,4\n",
    );
    let solve =
        |flags: &str| pairs(&folder.json(&format!("solve net.csv --root A --root B {flags}")));
    assert_eq!(solve("-o tree.csv"), ["A-C", "B-D"]);
    assert_eq!(solve("--forbid A,C"), ["B-C", "B-D"]);
    assert_eq!(solve("--require C,B"), ["B-C", "B-D"]);
    let given = folder.json("evaluate net.csv --root A --root B --tree tree.csv");
    assert_eq!(given["objective"], 6);
    folder
        .run("solve net.csv --root A --root E")
        .fails(1, "\"E\", which is no vertex");
}

#[test]
fn routes_that_fall_apart_get_the_gap_and_the_remedies() {
    let lines = r#"{"type":"MultiLineString","coordinates":[[[0,0],[9,0]],[[9,2],[9,9]]]}"#;
    let folder = Folder::new().with("routes.geojson", lines);
    let refused = folder.run("solve routes.geojson --crs none");
    for cause in ["2 parts", "2.000 m", "--snap", "--forest"] {
        refused.fails(1, cause);
    }
    for remedy in ["--snap 2", "--forest"] {
        assert_eq!(
            folder.json(&format!("solve routes.geojson --crs none {remedy}"))["objective"],
            16
        );
    }
}

/// Two routes join the same ends. The straight one is 6 long, dear, and wet all the way. The bent
/// one is 10 long, and wet for a tenth of that.
#[test]
fn budgets_limit_lengths_and_the_properties_of_routes() {
    let feature = |properties: Value, kind: &str, coordinates: Value| {
        let geometry = json!({"type": kind, "coordinates": coordinates});
        json!({"type": "Feature", "properties": properties, "geometry": geometry}).to_string()
    };
    let straight = feature(json!({"toll": 9}), "LineString", json!([[0, 0], [6, 0]]));
    let bent = feature(
        json!({"toll": 2}),
        "LineString",
        json!([[0, 0], [3, 4], [6, 0]]),
    );
    let ring = json!([[[0, -1], [6, -1], [6, 0.4], [0, 0.4]]]);
    let folder = Folder::new()
        .with("routes.geojson", &format!("{straight}\n{bent}"))
        .with(
            "zones.geojson",
            &feature(json!({"wet": 3}), "Polygon", ring),
        );
    let command = |flags: &str| format!("solve routes.geojson --crs none {flags}");
    for (flags, objective) in [
        ("--budget length=9", 9),
        ("--scenarios toll --budget length=9", 9),
        ("--length --budget toll=8", 10),
        ("--scenarios length --budget toll=8", 10),
        ("--zones zones.geojson", 12),
        ("--zones zones.geojson --budget length=9", 18),
        (
            "--zones zones.geojson --scenarios wet --budget length=9",
            18,
        ),
        (
            "--zones zones.geojson --scenarios wet --budget toll=9 --budget length=9",
            18,
        ),
    ] {
        assert_eq!(
            folder.json(&command(flags))["objective"],
            objective,
            "{flags}"
        );
    }
    folder
        .run(&command("--zones zones.geojson --budget toll=1"))
        .fails(1, "toll");
    folder
        .run(&command(
            "--length --existing routes.geojson --budget toll=9",
        ))
        .fails(1, "existing lines");
}

#[test]
fn the_benchmark_has_a_row_for_each_size() {
    let ended = Folder::new()
        .run("bench maps --quick --time-limit 60")
        .succeeds();
    let sizes = Vec::from_iter(ended.rows().iter().map(|row| [row[0], row[1]]));
    assert!(sizes.ends_with(&[["300", "0"], ["3,000", "0"], ["300", "30"], ["3,000", "30"]]));
}
