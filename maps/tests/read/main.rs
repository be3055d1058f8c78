//! Maps in, instances out. Most are on a plane, where the right lengths are whole numbers. The
//! Python tests hold geodesics, projections and binary formats against pyproj, Shapely and GDAL.

mod faults;
mod places;
mod routes;
mod zones;

use owatree_formats::read::{Input, ReadError, ReadOptions};
use owatree_maps::MapOptions;

/// A feature collection. Each feature is its properties without braces, its type and its
/// coordinates.
fn collection(features: &[(&str, &str, &str)]) -> String {
    let feature = |(properties, kind, coordinates): &(&str, &str, &str)| {
        let geometry = format!(r#"{{"type":"{kind}","coordinates":{coordinates}}}"#);
        format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}"#)
    };
    let features = Vec::from_iter(features.iter().map(feature)).join(",");
    format!(r#"{{"type":"FeatureCollection","features":[{features}]}}"#)
}

fn on_a_plane() -> MapOptions {
    MapOptions::default().crs("none".parse().unwrap())
}

fn read(text: &str, options: &MapOptions) -> Result<Input, ReadError> {
    owatree_maps::read_bytes("in", text.into(), &ReadOptions::default(), options)
}

fn saved(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

/// Each edge as `source-target cost cost…`.
fn edges(input: &Input) -> Vec<String> {
    let line = |edge: owatree_core::Edge| {
        let costs = edge.costs().map(|cost| format!(" {cost}"));
        edge.names().join("-") + &String::from_iter(costs)
    };
    input.instance.edges().map(line).collect()
}

#[track_caller]
fn fails(result: Result<Input, ReadError>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}
