//! `owatree explain`: its words, its files, and what it leaves when it is stopped.

use serde_json::{Value, json};

use crate::{Folder, column};

/// Under `max` the best tree is A–C, B–C, C–D, worth 11. Without A–C the best is worth 17, and
/// without B–C 18. The cheapest on average is A–B, B–C, C–D, with the totals (2, 17).
const KITE: &str = "source,target,dry,wet\nA,B,0,12\nB,C,1,4\nA,C,9,5\nC,D,1,1\n";

fn kite() -> Folder {
    Folder::new().with("kite.csv", KITE)
}

fn list<'a>(result: &'a Value, field: &str) -> &'a [Value] {
    result[field].as_array().unwrap()
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

#[test]
fn the_json_is_that_of_solve_with_prices_and_corners() {
    let folder = kite();
    let result = folder.json("explain kite.csv --weights max");
    let price = |index: u8, chosen: bool, value: Option<u8>| json!({"index": index, "chosen": chosen, "objective": value, "lower_bound": value});
    let prices = [
        price(0, false, Some(17)),
        price(1, true, Some(18)),
        price(2, true, Some(17)),
        price(3, true, None),
    ];
    assert_eq!(list(&result, "prices"), prices);
    let corners = json!([
        {"mean": 9.5, "objective": 17, "costs": [2, 17], "edges": [0, 1, 3]},
        {"mean": 10.5, "objective": 11, "costs": [11, 10], "edges": [1, 2, 3]},
    ]);
    assert_eq!(result["tradeoff"], corners);

    let solved = folder.json("solve kite.csv --weights max");
    for (field, value) in solved.as_object().unwrap() {
        let is_timed = ["seconds", "history"].contains(&field.as_str());
        assert!(
            result[field] == *value || is_timed && !result[field].is_null(),
            "{field}"
        );
    }
}

#[test]
fn the_summary_says_it_in_words() {
    let summary = kite()
        .run("explain kite.csv --weights max")
        .succeeds()
        .stdout;
    assert_holds(
        &summary,
        &[
            "4 edges are priced. Each price is proved.",
            "No allowed tree can do without C–D.\n  Without B–C, the value would rise by 7 (63.6%).",
            "With A–B, the value would rise by 6 (54.5%). That tree drops A–C.",
            "costs 1 (10.5%) more on average than the cheapest tree, and saves 6 (35.3%) in the worst",
        ],
    );
    let leximax = kite().run("explain kite.csv --weights leximax").succeeds();
    assert_holds(
        &leximax.stdout,
        &["Without B–C, the worst total would rise by 7"],
    );
}

#[test]
fn the_summary_tells_parallel_edges_apart_and_names_those_that_no_tree_can_hold() {
    let rows = "source,target,dry,wet\nA,B,1,5\nB,A,3,3\nA,B,9,0\nB,C,1,1\n";
    let folder = Folder::new().with("twins.csv", rows);
    let ended = folder.run("explain twins.csv --weights max --budget dry=5");
    assert_holds(
        &ended.succeeds().stdout,
        &[
            "Without B–A (edge 1), the value would rise by 2 (50%). That tree adds A–B (edge 0).",
            "No allowed tree can do without B–C.",
            "No allowed tree can hold A–B (edge 2).",
        ],
    );
}

#[test]
fn the_summary_names_a_gain_beside_the_worst_case_and_a_cheaper_tie() {
    let rows = "source,target,a,b,c\nA,B,10,4,4\nA,B,9,8,0\n";
    let folder = Folder::new().with("gain.csv", rows);
    let ended = folder.run("explain gain.csv --weights top:2").succeeds();
    let gain = "1 (11.1%) more in the worst case. Its value is lower by 1.5 (17.6%).";
    assert_holds(&ended.stdout, &[gain]);

    // Both have the worst total 10. Leximax takes the first, and the second has the lower mean.
    let rows = "source,target,a,b,c\nA,B,10,4,4\nA,B,10,5,0\n";
    let folder = Folder::new().with("tie.csv", rows);
    let ended = folder.run("explain tie.csv --weights leximax").succeeds();
    let tie = "Another tree has the same worst total, and costs 1 (16.7%) less on average.";
    assert_holds(&ended.stdout, &[tie]);
}

#[test]
fn each_price_is_what_solve_finds_with_the_choice_reversed() {
    let folder = Folder::new();
    for (flags, count) in [
        ("--weights cvar:0.7 --probabilities 6,2,1,1 --regret", 17),
        ("--weights leximax --require 0 --forbid 3", 15),
        ("--scenarios flood,storm --budget normal=130", 17),
        ("--weights hurwicz:0.4 --alternatives 3", 17),
    ] {
        let result = folder.json(&format!("explain valley.csv {flags}"));
        assert_eq!(list(&result, "prices").len(), count);
        for price in list(&result, "prices") {
            let reversal = if price["chosen"] == true {
                "forbid"
            } else {
                "require"
            };
            let line = format!("solve valley.csv {flags} --{reversal} {}", price["index"]);
            let solved = folder.run(&format!("{line} --json"));
            match price["objective"].is_null() {
                true => assert_eq!(solved.code, Some(1), "{line}"),
                false => assert_eq!(solved.json()["objective"], price["objective"], "{line}"),
            }
        }
    }
}

#[test]
fn a_budget_can_make_a_link_indispensable() {
    let result = kite().json("explain kite.csv --weights max --budget wet=17");
    let bounds = list(&result, "prices")
        .iter()
        .map(|price| price["lower_bound"].as_u64());
    assert!(bounds.eq([Some(17), None, Some(17), None]), "{result}");
    // The cheapest tree on average is over this one.
    let result = kite().json("explain kite.csv --weights max --budget wet=16");
    assert_eq!(column(&result["tradeoff"], "mean"), [10.5]);
    let refused = kite().run("explain kite.csv --budget wet=9");
    refused.fails(1, "budget");
}

#[test]
fn a_table_carries_the_prices_and_reads_back_as_the_tree() {
    let folder = kite().with("priced.csv", &KITE.replace("dry", "price"));
    folder
        .run("explain kite.csv --weights max --require B,C -o tree.csv -o all.json")
        .succeeds();
    assert_eq!(
        folder.read("tree.csv"),
        "index,source,target,dry,wet,price,least_price,price_status\n\
         1,B,C,1,4,,,required\n2,A,C,9,5,6,6,optimal\n3,C,D,1,1,,,indispensable\n"
    );
    for tree in ["tree.csv", "all.json"] {
        let valued = folder.json(&format!("evaluate kite.csv --weights max --tree {tree}"));
        assert_eq!(valued["objective"], 11);
    }
    folder.run("explain priced.csv -o tree.csv").succeeds();
    assert_holds(&folder.read("tree.csv"), &["price,wet,price_2,least_price"]);
}

#[test]
fn the_report_colours_each_link_and_plots_each_corner() {
    let folder = Folder::new().with("kite.csv", &KITE.replace('A', "<img>"));
    folder
        .run("explain kite.csv --weights max -o report.html")
        .succeeds();
    let report = folder.read("report.html");
    let part = |start: &str, end: &str| {
        let rest = report.split_once(start).expect(start).1;
        rest.split_once(end).unwrap().0.to_owned()
    };
    for (class, meaning) in [
        ("price p0", "Price 6"),
        ("price p3", "Price 7"),
        ("price vital", "Indispensable"),
        ("call", "Closest calls"),
    ] {
        assert_eq!(part(&format!("<i class=\"{class}\"></i>"), "<"), meaning);
        assert_eq!(
            part(&format!("<g class=\"{class}\">"), "</g>")
                .matches('M')
                .count(),
            1
        );
    }
    let plot = part("id=\"tradeoff\"", "</svg>");
    assert_holds(
        &plot,
        &["Average cost 9.5, value 17", "Average cost 10.5, value 11"],
    );
    assert_holds(
        &part("id=\"closest\"", "</table>"),
        &["&lt;img&gt;–B", ">6<"],
    );
    assert!(!report.contains("<img>"));
}

#[test]
fn a_map_carries_the_prices_and_reads_back_as_the_tree() {
    let places = "name,latitude,longitude\nA,45,5\nB,45.01,5\nC,45.01,5.02\nD,45.05,5.03\n";
    let folder = Folder::new().with("places.csv", places);
    let result = folder.json("explain places.csv -o tree.geojson -o tree.gpkg -o map.html");
    let map: Value = serde_json::from_str(&folder.read("tree.geojson")).unwrap();
    assert_eq!(list(&map, "features").len(), 3);
    let number = |value: &Value| value.as_f64().unwrap();
    for link in list(&map, "features")
        .iter()
        .map(|link| &link["properties"])
    {
        let price = &result["prices"][number(&link["index"]) as usize];
        let rise = number(&price["objective"]) - number(&result["objective"]);
        assert!(
            rise > 1.0 && (number(&link["price"]) - rise).abs() < 1e-6,
            "{link}"
        );
        assert!(link["least_price"] == link["price"] && link["price_status"] == "optimal");
    }
    for tree in ["tree.geojson", "tree.gpkg"] {
        let valued = folder.json(&format!("evaluate places.csv --tree {tree}"));
        assert_eq!(valued["objective"], result["objective"]);
    }
    assert_holds(
        &folder.read("map.html"),
        &["<g class=\"price p3\">", "Without C–D, the value"],
    );
    folder
        .run("explain valley.csv -o tree.gpkg")
        .fails(1, "is no map");
}

/// Each of the 1,770 edges of `hard.csv` has a tree, and a bound between that and the tree's own.
#[track_caller]
fn assert_ranges(result: &Value, status: &str) {
    assert_eq!(result["status"], status);
    assert_eq!(result["tradeoff_status"], status);
    let floor = result["lower_bound"].as_f64().unwrap();
    let bounds = column(&result["prices"], "lower_bound");
    let values = column(&result["prices"], "objective");
    let ranges = Vec::from_iter(bounds.into_iter().zip(values));
    assert_eq!(ranges.len(), 1770);
    assert!(
        ranges
            .iter()
            .all(|&(bound, value)| floor <= bound && bound <= value)
    );
    assert!(ranges.iter().any(|&(bound, value)| bound < value));
    assert!(!list(result, "tradeoff").is_empty());
}

#[test]
fn a_limit_leaves_a_range_for_each_price_and_says_so() {
    let folder = Folder::new().with_hard_instance();
    for limit in ["0", "400ms"] {
        let files = "-o all.json -o report.html";
        let line = format!("explain hard.csv --weights max --time-limit {limit} {files}");
        let summary = folder.run(&line).succeeds().stdout;
        assert_ranges(
            &serde_json::from_str(&folder.read("all.json")).unwrap(),
            "time_limit",
        );
        for text in [summary, folder.read("report.html")] {
            assert_holds(
                &text,
                &["only known to lie in a range, as the time limit was reached"],
            );
        }
    }
}

#[test]
#[cfg(unix)]
fn a_signal_leaves_a_range_for_each_price() {
    use crate::stopping::{searching, send};

    let folder = Folder::new().with_hard_instance();
    for (signal, code) in [("INT", 130), ("TERM", 143), ("HUP", 129)] {
        let child =
            searching(&mut folder.command("explain hard.csv --weights max --json -o all.json"));
        send(&child, signal);
        let ended = crate::Ended::from(child.wait_with_output().unwrap());
        assert_eq!(ended.code, Some(code), "{ended:?}");
        assert_ranges(&ended.json(), "interrupted");
        assert_eq!(folder.read("all.json"), ended.stdout);
    }
}

#[test]
fn the_benchmark_prices_every_edge() {
    let ended = Folder::new().run("bench prices --quick").succeeds();
    assert_eq!(
        ended.rows()[1][..3],
        ["complete, n = 12, q = 5", "linear", "66"]
    );
}

#[test]
fn the_tolerance_covers_searches_that_round_where_the_first_did_not() {
    let huge = "1000000000000000000";
    let prices = format!("A,B,{huge}05,4\nA,B,9,8\nA,B,{huge}02,2\nB,C,3,{huge}02\nB,C,2,9\n");
    let corners =
        format!("A,B,4,1\nA,B,{huge}04,6\nA,B,8,{huge}03\nB,C,5,{huge}06\nB,C,{huge}07,2\n");
    for rows in [prices, corners] {
        let folder = Folder::new().with("huge.csv", &format!("source,target,dry,wet\n{rows}"));
        assert_eq!(folder.json("solve huge.csv --weights max")["tolerance"], 0);
        let explained = folder.json("explain huge.csv --weights max");
        assert!(explained["tolerance"].as_f64().unwrap() >= 5.0);
    }
}
