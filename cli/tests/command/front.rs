//! `front`, and `solve --engine cover`.

use serde_json::{Value, json};

use crate::Folder;

/// Its trees have the totals (5, 16), (7, 17) and (10, 9).
const TRIANGLE: &str = "source,target,dry,wet\nA,B,1,12\nB,C,4,4\nA,C,6,5\n";

fn triangle() -> Folder {
    Folder::new().with("triangle.csv", TRIANGLE)
}

fn costs(front: &Value) -> Vec<Vec<f64>> {
    let points = front["points"].as_array().unwrap().iter();
    let costs = |point: &Value| serde_json::from_value(point["costs"].clone()).unwrap();
    points.map(costs).collect()
}

fn is_at_most(low: &[f64], high: &[f64]) -> bool {
    low.iter().zip(high).all(|(low, high)| low <= high)
}

#[test]
fn json_and_csv_hold_each_point_and_its_edges() {
    let folder = triangle();
    let front = folder.json("front triangle.csv -o front.csv -o front.json");
    let expected = json!({
        "format_version": 1, "status": "complete", "epsilon": 0.0, "tolerance": 0,
        "scenarios": ["dry", "wet"], "warnings": [],
        "points": [{"costs": [5, 16], "edges": [0, 1]}, {"costs": [10, 9], "edges": [1, 2]}],
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&front[field], value, "{field}");
    }
    let saved: Value = serde_json::from_str(&folder.read("front.json")).unwrap();
    assert_eq!(saved, front);
    assert_eq!(
        folder.read("front.csv"),
        "point,dry,wet,edges\n0,5,16,0 1\n1,10,9,1 2\n"
    );
}

#[test]
fn constraints_and_forests_limit_the_trees() {
    let folder = triangle().with("apart.csv", &format!("{TRIANGLE}D,E,0.5,-1\n"));
    for (line, expected) in [
        ("triangle.csv --require A,B", vec![[5.0, 16.0]]),
        ("triangle.csv --forbid B,C", vec![[7.0, 17.0]]),
        ("apart.csv --forest", vec![[5.5, 15.0], [10.5, 8.0]]),
    ] {
        assert_eq!(costs(&folder.json(&format!("front {line}"))), expected);
    }
    folder.run("front apart.csv").fails(1, "forest");
}

#[test]
fn the_summary_names_the_trees_that_solve_finds() {
    let folder = Folder::new();
    let summary = folder.run("front valley.csv").succeeds().stdout;
    assert!(summary.contains("complete front"), "{summary}");
    for (mark, weights) in [("min-max", "max"), ("mean", "mean"), ("linear", "linear")] {
        let value = &folder.json(&format!("solve valley.csv --weights {weights}"))["objective"];
        let line = summary.lines().find(|line| line.starts_with(mark)).unwrap();
        assert!(line.contains(&format!("value {value}:")), "{line}");
    }
}

#[test]
fn a_cover_is_smaller_and_its_best_tree_is_within_epsilon() {
    let folder = Folder::new();
    let front = costs(&folder.json("front valley.csv"));
    let cover = costs(&folder.json("front valley.csv --epsilon 12.5%"));
    assert!(2 * cover.len() < front.len());
    for point in front {
        let limits: Vec<_> = point.iter().map(|total| 1.125 * total).collect();
        assert!(cover.iter().any(|own| is_at_most(own, &limits)));
    }
    let best = folder.json("solve valley.csv --engine cover --epsilon 12.5%");
    let [value, bound] = ["objective", "lower_bound"].map(|field| best[field].as_f64().unwrap());
    assert!(best["engine"] == "cover" && bound <= 193.2 && value <= 1.125 * bound);
}

#[test]
fn a_limit_returns_the_points_found_and_says_so() {
    let folder = Folder::new().with_hard_instance();
    for (flags, status) in [
        ("--time-limit 0", "time_limit"),
        ("--time-limit 200ms --epsilon 1e-4", "time_limit"),
        ("--memory-limit 100kB", "memory_limit"),
    ] {
        let ended = folder.run(&format!("front hard.csv --json {flags}"));
        let ended = ended.succeeds();
        let points = costs(&ended.json());
        assert_eq!(ended.json()["status"], status);
        assert!(ended.stderr.contains("incomplete") && !points.is_empty());
        for (at, point) in points.iter().enumerate().take(500) {
            assert!(!points[..at].iter().any(|other| is_at_most(other, point)));
        }
    }
}

#[test]
fn names_stay_text() {
    let name = "</script><img src=x>";
    let table = format!("source,target,=dry,{name}\n{name},B,1,2\n{name},B,2,1\n");
    let folder = Folder::new().with("names.csv", &table);
    folder
        .run("front names.csv -o front.html -o front.csv")
        .succeeds();
    let page = folder.read("front.html");
    assert!(!page.contains("<img") && page.matches("</script>").count() == 2);
    assert!(page.contains("default-src 'none'") && !page.contains("://"));
    assert!(!folder.read("front.csv").contains(",=dry"));
}

#[test]
fn rounded_costs_come_with_a_tolerance_and_a_warning() {
    let table = "source,target,a,b\nA,B,1e-18,2000\nA,B,1000.5,1000\nA,B,3000,1\n\
                 A,B,9,1999\nA,B,10,1998\nA,B,11,1997\nA,B,12,1996\nA,B,13,1995\n\
                 A,B,14,1994\nA,B,15,1993\nA,B,16,1992\n";
    let front = Folder::new().with("fine.csv", table).json("front fine.csv");
    assert_eq!(costs(&front).len(), 11);
    assert_eq!(costs(&front)[0], [1e-18, 2000.0]);
    assert!(front["tolerance"].as_f64().unwrap() > 0.0);
    assert!(front["warnings"].to_string().contains("rounded"));
}

#[test]
fn what_a_front_cannot_do_is_refused() {
    let folder = triangle().with("signs.csv", "source,target,a,b\nA,B,-1,2\nA,B,2,-1\n");
    for (line, code, cause) in [
        ("front triangle.csv -o front.dot", 2, ".json, .csv or .html"),
        ("front triangle.csv -o front.gpkg", 1, "no map"),
        ("front triangle.csv --weights max", 2, "--weights"),
        ("front triangle.csv --budget dry=6", 2, "--budget"),
        ("solve signs.csv --engine cover --epsilon 1%", 1, "sign"),
        (
            "solve triangle.csv --engine cover --alternatives 2",
            1,
            "alternatives",
        ),
    ] {
        folder.run(line).fails(code, cause);
    }
}

#[test]
fn a_map_gets_the_links_of_each_point() {
    let line = |ends: [[f64; 2]; 2], dry: u8, wet: u8| {
        json!({"type": "Feature", "properties": {"dry": dry, "wet": wet},
            "geometry": {"type": "LineString", "coordinates": ends}})
    };
    let [a, b, c] = [[8.0, 47.0], [8.1, 47.0], [8.0, 47.1]];
    let features = [line([a, b], 1, 12), line([b, c], 4, 4), line([a, c], 6, 5)];
    let routes = json!({"type": "FeatureCollection", "features": features});
    let folder = Folder::new().with("routes.geojson", &routes.to_string());
    folder
        .run("front routes.geojson -o front.geojson")
        .succeeds();
    let map: Value = serde_json::from_str(&folder.read("front.geojson")).unwrap();
    let links = map["features"].as_array().unwrap().iter();
    let fields =
        |link: &Value| ["point", "dry"].map(|name| link["properties"][name].as_f64().unwrap());
    let expected = [[0.0, 1.0], [0.0, 4.0], [1.0, 4.0], [1.0, 6.0]];
    assert_eq!(Vec::from_iter(links.map(fields)), expected);
}

#[test]
fn the_benchmark_counts_the_points_of_each_child() {
    let folder = triangle();
    let quick = folder.run("bench fronts --quick --time-limit 600");
    let quick = quick.succeeds();
    assert_eq!(quick.rows().len(), 4);
    assert!(quick.rows()[1..].iter().all(|row| row[2] == "complete"));
    let own = folder.run("bench fronts triangle.csv").succeeds();
    assert_eq!(own.rows()[1][..4], ["triangle.csv", "0", "complete", "2"]);
}

#[test]
fn a_front_that_holds_every_tree_is_whole_on_two_threads() {
    // Each link shifts another power of two between two scenarios, so no tree dominates another.
    let link = |at: u32| format!("{at},{0},0,{1},0\n{at},{0},0,0,{1}\n", at + 1, 1 << at);
    let last = |first: u32| format!("12,13,{first},{0},{0}\n", (3 - first) * 10_000);
    let rows = (0..12).map(link).chain((0..4).map(last));
    let text = format!("source,target,a,b,c\n{}", String::from_iter(rows));
    let front = Folder::new()
        .with("path.csv", &text)
        .json("front path.csv --threads 2");
    assert_eq!(front["status"], "complete");
    assert_eq!(costs(&front).len(), 4 << 12);
}
