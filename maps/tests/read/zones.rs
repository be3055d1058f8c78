//! What zones make a link cost.

use owatree_formats::read::{Input, ReadError};

use crate::{collection, edges, fails, on_a_plane, read, saved};

fn square([west, south, east, north]: [i32; 4]) -> String {
    format!(
        "[[{west},{south}],[{east},{south}],[{east},{north}],[{west},{north}],[{west},{south}]]"
    )
}

/// One link, from (0, 0) to (100, 0).
fn under(zones: &[(&str, &str, &str)]) -> Result<Input, ReadError> {
    let file = saved(&collection(zones));
    read(
        "name,x,y\nA,0,0\nB,100,0\n",
        &on_a_plane().zones(file.path()),
    )
}

#[test]
fn each_metre_counts_the_largest_factor_that_it_has() {
    let holed = format!("[{},{}]", square([10, -9, 50, 9]), square([20, -1, 30, 1]));
    let pair = format!(
        "[[{}],[{}]]",
        square([40, -9, 60, 9]),
        square([90, -9, 200, 9])
    );
    let input = under(&[
        (
            r#""id":4,"wet":3,"road":null,"Shape_Area":720.0"#,
            "Polygon",
            &holed,
        ),
        (
            r#""id":5,"wet":2,"road":0.5,"Shape_Area":99.0"#,
            "MultiPolygon",
            &pair,
        ),
    ])
    .unwrap();
    assert_eq!(input.instance.scenarios(), ["wet", "road"]);
    assert_eq!(edges(&input), ["A-B 180 85"]);
    assert_eq!(input.warnings, [""; 0]);
}

#[test]
fn a_border_belongs_to_its_zone_and_a_corner_has_no_length() {
    let cost =
        |ring: &str| edges(&under(&[(r#""wet":2"#, "Polygon", &format!("[{ring}]"))]).unwrap());
    assert_eq!(cost(&square([10, 0, 30, 9])), ["A-B 120"]);
    assert_eq!(cost(&square([-9, -9, 109, 9])), ["A-B 200"]);
    assert_eq!(cost("[[50,0],[60,9],[40,9],[50,0]]"), ["A-B 100"]);
    assert_eq!(cost("[[40,0],[50,9],[60,0],[50,-9]]"), ["A-B 120"]);
}

#[test]
fn boxes_on_a_grid_agree_with_counting_metre_by_metre() {
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut boxes = Vec::new();
        for _ in 0..random.usize(1..8) {
            let [west, south] = [10 * random.i32(-1..10), random.i32(-2..1)];
            let corners = [
                west,
                south,
                west + 10 * random.i32(1..6),
                south + random.i32(1..4),
            ];
            boxes.push((corners, f64::from(random.u8(1..9)) / 2.0));
        }
        let texts = boxes
            .iter()
            .map(|(at, f)| (format!(r#""wet":{f}"#), format!("[{}]", square(*at))));
        let texts = Vec::from_iter(texts);
        let zones = Vec::from_iter(
            texts
                .iter()
                .map(|(factor, ring)| (&**factor, "Polygon", &**ring)),
        );
        let metre = |x: i32| {
            let holding = boxes
                .iter()
                .filter(|(at, _)| (at[0]..at[2]).contains(&x) && at[3] >= 0);
            holding.map(|zone| zone.1).reduce(f64::max).unwrap_or(1.0)
        };
        let expected: f64 = (0..100).map(metre).sum();
        assert_eq!(
            edges(&under(&zones).unwrap()),
            [format!("A-B {expected}")],
            "seed {seed}"
        );
    }
}

#[test]
fn faulty_factors_are_refused_and_doubtful_ones_are_named() {
    let ring = format!("[{}]", square([10, -9, 50, 9]));
    let beside = |second| {
        under(&[
            (r#""name":"Fen","wet":3"#, "Polygon", &ring),
            (second, "Polygon", &ring),
        ])
    };
    fails(
        beside(r#""name":"Moor","wet":null"#),
        &[r#"feature 2 ("Moor")"#, "no factor"],
    );
    fails(beside(r#""wet":-1"#), &["feature 2", "negative"]);
    fails(
        beside(r#""wet":"high""#),
        &["feature 2", r#""high""#, "not a number"],
    );
    assert!(beside(r#""wet":0"#).unwrap().warnings[0].contains("factor 0"));
    assert!(beside(r#""year":2011"#).unwrap().warnings[0].contains("--scenarios"));
    let far = format!("[{}]", square([10, 50, 50, 60]));
    assert!(
        under(&[(r#""wet":3"#, "Polygon", &far)]).unwrap().warnings[0].contains("No link crosses")
    );
}
