//! Lines: their ends, their parts and their costs.

use owatree_formats::read::ReadOptions;

use crate::{collection, edges, fails, on_a_plane, read};

const LINE: &str = "LineString";

fn two_routes(first: &str, second: &str) -> String {
    collection(&[
        (first, LINE, "[[0,0],[3,4],[6,0]]"),
        (second, LINE, "[[6,7],[6,0.005]]"),
    ])
}

#[test]
fn properties_get_their_roles_as_columns_do() {
    let text = two_routes(
        r#""id":7,"wet":2.50,"road":"A1","dry":1"#,
        r#""id":9,"dry":3,"wet":4,"road":"B2""#,
    );
    let input = read(&text, &on_a_plane()).unwrap();
    assert_eq!(input.instance.scenarios(), ["wet", "dry"]);
    assert_eq!(edges(&input), ["0/0-6/0 2.5 1", "6/7-6/0 4 3"]);
    let lengths = ["0/0-6/0 10", "6/7-6/0 6.995"];
    assert_eq!(
        edges(&read(&text, &on_a_plane().length(true)).unwrap()),
        lengths
    );
    let no_costs = two_routes(r#""id":7,"road":"A1""#, r#""id":9,"road":null"#);
    assert_eq!(edges(&read(&no_costs, &on_a_plane()).unwrap()), lengths);
    let reading = ReadOptions::default().scenarios(["dry", "length"]);
    let both = owatree_maps::read_bytes("in", text.into(), &reading, &on_a_plane()).unwrap();
    assert_eq!(edges(&both), ["0/0-6/0 1 10", "6/7-6/0 3 6.995"]);
}

#[test]
fn a_length_that_a_gis_added_is_doubted() {
    let text = two_routes(r#""Shape_Leng":0.0001"#, r#""Shape_Leng":0.00007"#);
    let warnings = read(&text, &on_a_plane()).unwrap().warnings;
    assert!(
        warnings[0].contains(r#""Shape_Leng" as a cost"#),
        "{warnings:?}"
    );
}

#[test]
fn a_missing_cost_is_never_replaced_by_a_length() {
    let text = two_routes(r#""name":"High","cost":2"#, r#""name":"Low","cost":null"#);
    fails(
        read(&text, &on_a_plane()),
        &[r#"feature 2 ("Low")"#, "cost is missing", "--length"],
    );
}

#[test]
fn endpoint_properties_come_before_coordinates() {
    let text = two_routes(r#""from":"A","to":"B""#, r#""from":"B","to":"C""#);
    let input = read(&text, &on_a_plane()).unwrap();
    assert_eq!(edges(&input), ["A-B 10", "B-C 6.995"]);
    // The second line is drawn from C to B.
    assert_eq!(
        input.coordinates.unwrap(),
        [[0.0, 0.0], [6.0, 0.0], [6.0, 7.0]]
    );
    let years = two_routes(r#""start":1990,"end":2001"#, r#""start":1995,"end":2007"#);
    let input = read(&years, &on_a_plane().length(true)).unwrap();
    assert_eq!(input.instance.vertex_count(), 3);
    assert!(input.warnings[0].contains("--source"));
}

#[test]
fn a_table_with_two_points_a_row_holds_lines() {
    let text = "from,to,from_x,from_y,to_x,to_y\nA,B,0,0,3,4\nB,C,3,4,3,9\n";
    assert_eq!(
        edges(&read(text, &on_a_plane()).unwrap()),
        ["A-B 5", "B-C 5"]
    );
}

#[test]
fn parts_that_join_are_one_route_and_others_are_split() {
    let lines = |properties, parts| collection(&[(properties, "MultiLineString", parts)]);
    let shuffled = lines("", "[[[3,0],[5,0]],[[9,0],[5,0]],[[3,0],[0,0]]]");
    assert_eq!(
        edges(&read(&shuffled, &on_a_plane()).unwrap()),
        ["9/0-0/0 9"]
    );
    let fork = "[[[0,0],[3,0]],[[3,0],[3,4]],[[3,0],[9,0]]]";
    let split = read(&lines("", fork), &on_a_plane()).unwrap();
    assert_eq!(edges(&split), ["0/0-3/0 3", "3/0-3/4 4", "3/0-9/0 6"]);
    let priced = read(&lines(r#""cost":5"#, fork), &on_a_plane()).unwrap();
    assert_eq!(edges(&priced), ["0/0-9/0 5"]);
    assert!(priced.warnings[0].contains("parts do not join"));
}

#[test]
fn routes_that_fall_apart_know_their_smallest_gap() {
    let text = collection(&[
        ("", LINE, "[[0,0],[10,0]]"),
        ("", LINE, "[[10.25,0],[20,0]]"),
        ("", LINE, "[[20,3],[20,9]]"),
    ]);
    let gap = |options| {
        let input = read(&text, &options).unwrap();
        input.instance.geography().unwrap().disconnection.clone()
    };
    assert!(
        gap(on_a_plane())
            .unwrap()
            .contains("3 parts, and the smallest gap between two is 0.250 m")
    );
    assert!(
        gap(on_a_plane().snap(0.25))
            .unwrap()
            .contains("2 parts, and the smallest gap between two is 3.000 m")
    );
    assert_eq!(gap(on_a_plane().snap(3.0)), None);
    assert_eq!(gap(on_a_plane().snap(1.0).root("0/0").root("20/9")), None);
}
