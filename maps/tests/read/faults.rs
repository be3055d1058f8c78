//! Bad input gets a message that names the feature and the cause.

use owatree_maps::{Crs, MapOptions};

use crate::{collection, edges, fails, read, saved};

fn two_points(second: &str) -> String {
    collection(&[
        (r#""name":"A""#, "Point", "[8,46]"),
        (r#""name":"B""#, "Point", second),
    ])
}

fn stating(crs: &str, text: &str) -> String {
    let member = format!(r#"{{"crs":{{"type":"name","properties":{{"name":"{crs}"}}}},"#);
    text.replacen('{', &member, 1)
}

#[test]
fn coordinates_that_are_no_degrees_are_refused() {
    let plain = MapOptions::default();
    let swapped = "name,lat,lon\nA,10,20\nB,151.2,-33.9\n";
    fails(
        read(swapped, &plain),
        &[r#"in, line 3 ("B")"#, "latitude 151.2", "swapped"],
    );
    let past = read("name,lat,lon\nA,10,120\nB,95,121\n", &plain)
        .unwrap_err()
        .to_string();
    assert!(
        past.ends_with("the latitude 95 is past 90 degrees"),
        "{past}"
    );
    fails(
        read("name,lat,lon\nA,10,20\nB,,21\n", &plain),
        &["line 3", r#""lat""#, "missing"],
    );
    fails(
        read(&two_points("[431000,5160000]"), &plain),
        &[r#"feature 2 ("B")"#, "projected", "--crs"],
    );
}

#[test]
fn geometry_that_is_lacking_or_of_another_kind_is_refused() {
    let plain = MapOptions::default();
    let null = two_points("0").replace(r#"{"type":"Point","coordinates":0}"#, "null");
    fails(read(&null, &plain), &[r#"feature 2 ("B")"#, "null"]);
    fails(read(&two_points("[]"), &plain), &["feature 2", "empty"]);
    fails(
        read(&two_points("[8]"), &plain),
        &["feature 2", "malformed"],
    );
    let mixed = collection(&[("", "Point", "[8,46]"), ("", "LineString", "[[0,0],[1,0]]")]);
    fails(read(&mixed, &plain), &["feature 2", "--layer lines"]);
    assert_eq!(
        edges(&read(&mixed, &plain.clone().layer("lines")).unwrap()),
        ["0/0-1/0 111319.491"]
    );
    let points = saved(&two_points("[9,46]"));
    let options = plain.zones(points.path());
    fails(
        read(&two_points("[9,46]"), &options),
        &["feature 1", "--zones takes polygons"],
    );
    fails(
        read("from,to,cost\nA,B,1\n", &options),
        &["--zones needs a map"],
    );
}

#[test]
fn systems_that_cannot_be_handled_are_refused_by_name() {
    for (crs, cause) in [
        ("urn:ogc:def:crs:EPSG::999999", "EPSG:999999 is not known"),
        ("EPSG:4978", "geocentric"),
        (
            "EPSG:4807",
            "NTF (Paris) (EPSG:4807) has angles that are not degrees",
        ),
        ("ESRI:54009", r#""ESRI:54009" is not known"#),
    ] {
        fails(
            read(&stating(crs, &two_points("[9,46]")), &MapOptions::default()),
            &[cause],
        );
    }
    let mars = r#"GEOGCS["Mars",DATUM["M",SPHEROID["M",3396190,169.9]],PRIMEM["Z",0],UNIT["Degree",0.0174532925199433]]"#;
    assert!(
        mars.parse::<Crs>()
            .unwrap_err()
            .to_string()
            .contains(r#""Mars" is not on the Earth"#)
    );
    assert!("A[".repeat(100_000).parse::<Crs>().is_err());
}

#[test]
fn crs_never_turns_degrees_into_metres() {
    let options = MapOptions::default().crs("EPSG:32632".parse().unwrap());
    let input = read(&two_points("[8,47]"), &options).unwrap();
    assert_eq!(
        edges(&input),
        edges(&read(&two_points("[8,47]"), &MapOptions::default()).unwrap())
    );
    assert!(input.warnings[0].contains("--crs has no effect"));
    let projected = two_points("[431003,5160004]").replace("[8,46]", "[431000,5160000]");
    assert_eq!(edges(&read(&projected, &options).unwrap()), ["A-B 5"]);
}

#[test]
fn a_projection_that_distorts_gets_a_warning() {
    let text = two_points("[1000,8400000]").replace("[8,46]", "[0,8400000]");
    let input = read(&stating("EPSG:3395", &text), &MapOptions::default()).unwrap();
    assert!(
        input.warnings[0].contains("off by up to 101 %"),
        "{:?}",
        input.warnings
    );
}
