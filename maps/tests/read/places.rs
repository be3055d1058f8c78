//! Points, and tables of coordinates.

use std::collections::HashSet;

use owatree_core::Problem;
use owatree_maps::MapOptions;

use crate::{collection, edges, fails, on_a_plane, read, saved};

/// A degree of the equator.
const DEGREE: &str = "111319.491";

#[test]
fn tables_of_coordinates_are_read_as_people_save_them() {
    for text in [
        "name,lat,lon\nA,0,10.5\nB,0,11.5\n",
        "Longitude;Latitude;Name;people\n10,5;0;A;12\n11,5;0;B;7\n",
        "Survey of 2020\n\nid\tname\tLAT\tLNG\talt\n1\tA\t0\t179.5\t80\n2\tB\t0\t-179.5\t90\n",
        "village,district,lat,lon\nA,Coast,0° N,0.5° W\nB,Coast,0° N,0.5° E\n",
        "name,x,y,lat,lon\nA,5,5,0,359.5\nB,9,9,0,0.5\n",
    ] {
        let input = read(text, &MapOptions::default()).unwrap();
        assert_eq!(edges(&input), [format!("A-B {DEGREE}")], "{text}");
        assert_eq!(input.warnings, [""; 0], "{text}");
    }
}

#[test]
fn x_and_y_have_no_system_unless_one_is_given() {
    let text = "name,x,y\nA,0.12345,0\nB,1.12345,0\n";
    let bare = read(text, &MapOptions::default()).unwrap();
    assert_eq!(edges(&bare), ["A-B 1"]);
    assert!(bare.warnings[0].contains("may be degrees"));
    let given = |crs: &str| MapOptions::default().crs(crs.parse().unwrap());
    assert_eq!(
        edges(&read(text, &given("EPSG:4326")).unwrap()),
        [format!("A-B {DEGREE}")]
    );
    let feet = "name,x,y\nA,1000000,200000\nB,1003937,200000\n";
    assert_eq!(edges(&read(feet, &given("2263")).unwrap()), ["A-B 1200"]);
}

#[test]
fn tables_with_endpoints_stay_tables_of_edges() {
    for text in [
        "from,to,x,y\nA,B,1,2\nB,C,3,4\n",
        "here,there,x,y\nA,B,1,2\nB,C,3,4\n",
        "from,to,dry,wet,lat,lon\nA,B,1,2,50.1,8.1\nB,C,3,4,50.2,8.2\n",
        r#"{"nodes":[{"id":"A","coordinates":[0,0]},{"id":"B"},{"id":"C"}],"links":[
            {"source":"A","target":"B","a":1,"b":2},{"source":"B","target":"C","a":3,"b":4}]}"#,
    ] {
        let input = read(text, &MapOptions::default()).unwrap();
        assert_eq!(edges(&input), ["A-B 1 2", "B-C 3 4"], "{text}");
    }
}

#[test]
fn twins_repeated_names_and_heights_work() {
    let text = collection(&[
        (r#""name":"Mill""#, "Point", "[0,0,500]"),
        (r#""name":"Mill""#, "MultiPoint", "[[0,0]]"),
        (r#""name":"Mill (1)","depth":NaN"#, "Point", "[3,4,0]"),
    ]);
    let input = read(&text, &on_a_plane()).unwrap();
    assert_eq!(
        edges(&input),
        [
            "Mill (2)-Mill (3) 0",
            "Mill (2)-Mill (1) 5",
            "Mill (3)-Mill (1) 5"
        ]
    );
    fails(
        read(&text, &on_a_plane().root("Mill")),
        &["no vertex", "Mill (2)"],
    );
}

#[test]
fn existing_lines_and_roots_are_one_vertex() {
    let grid = saved(&collection(&[(
        "",
        "LineString",
        "[[-5,10],[-5,10],[3,10]]",
    )]));
    let options = on_a_plane().existing(grid.path());
    let text = "name,x,y\nA,0,2\nB,6,6\n";
    let input = read(text, &options).unwrap();
    assert_eq!(edges(&input), ["A-B 7.211", "A-existing 8", "B-existing 5"]);
    let rooted = read(text, &options.root("A")).unwrap();
    assert_eq!(edges(&rooted), ["A-B 7.211", "B-existing 5"]);
    assert_eq!(rooted.instance.vertex_count(), 2);
}

/// Places on a small grid repeat, line up and share circles, which is hard on a triangulation.
#[test]
fn thinning_keeps_a_shortest_tree_and_the_nearest_places() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let height = [1, 3, 40][seed as usize % 3];
        let points = Vec::from_iter((0..30).map(|_| [random.i32(0..12), random.i32(0..height)]));
        let rows = points.iter().map(|[x, y]| format!("{x},{y}\n"));
        let text = format!("x,y\n{}", String::from_iter(rows));
        let count = random.usize(0..4);
        let all = read(&text, &on_a_plane()).unwrap().instance;
        let thinned = read(&text, &on_a_plane().neighbours(count))
            .unwrap()
            .instance;
        let pairs: HashSet<_> = thinned.edges().map(|edge| edge.given_ends()).collect();
        assert_eq!(pairs.len(), thinned.edge_count());
        for vertex in all.vertices() {
            let [ours, theirs] = [&thinned, &all].map(|instance| {
                let own = instance
                    .edges()
                    .filter(|e| e.given_ends().contains(&vertex.index()));
                let mut lengths = Vec::from_iter(own.flat_map(|edge| edge.costs()));
                lengths.sort();
                lengths.truncate(count);
                lengths
            });
            assert_eq!(ours, theirs, "seed {seed}");
        }
        let [ours, theirs] = [thinned, all].map(|instance| {
            Problem::builder(instance)
                .build()
                .unwrap()
                .mean_tree()
                .objective
        });
        assert_eq!(ours, theirs, "seed {seed}");
    }
}
