//! Maps. The first byte chooses what the rest is: a file, the table or the shapes of a shapefile,
//! zones, existing lines, or a coordinate system.

#![no_main]

use std::io::{Cursor, Write, sink};

use libfuzzer_sys::fuzz_target;
use owatree_core::EdgeId;
use owatree_formats::read::ReadOptions;
use owatree_formats::write::Links;
use owatree_maps::{Crs, MapOptions};
use zip::write::{SimpleFileOptions, ZipWriter};

const PLACES: &[u8] = b"name,x,y\nA,0,0\nB,1,1\nC,2,0\n";

/// A `.shp` of two points.
fn two_points() -> Vec<u8> {
    let mut file = vec![0; 100];
    file[..4].copy_from_slice(&9994_u32.to_be_bytes());
    file[24..28].copy_from_slice(&78_u32.to_be_bytes());
    file[32] = 1;
    for number in 1..=2_u32 {
        file.extend([number, 10].into_iter().flat_map(u32::to_be_bytes));
        file.extend(1_u32.to_le_bytes());
        file.extend([f64::from(number); 2].into_iter().flat_map(f64::to_le_bytes));
    }
    file
}

/// A `.dbf` of two records with no fields.
fn two_records() -> Vec<u8> {
    let mut file = vec![0; 32];
    [file[4], file[8], file[10]] = [2, 33, 1];
    file.extend(b"\r  ");
    file
}

fn zipped(shapes: &[u8], table: &[u8]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in [("a.shp", shapes), ("a.dbf", table)] {
        archive.start_file(name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn check(file: Vec<u8>, options: &MapOptions) {
    let Ok(input) = owatree_maps::read_bytes("in", file, &ReadOptions::default(), options) else {
        return;
    };
    let instance = &input.instance;
    assert!(!input.note.contains(char::is_control));
    if instance.geography().is_some() {
        let edges: Vec<EdgeId> = instance.edges().map(|edge| edge.id()).take(20).collect();
        Links::new(instance, &edges).geopackage(sink()).unwrap();
    }
}

fuzz_target!(|data: &[u8]| {
    let Some((&choice, rest)) = data.split_first() else {
        return;
    };
    let mut options = MapOptions::default().neighbours(2);
    if choice & 8 != 0 {
        options = options.crs("EPSG:4326".parse().unwrap());
    } else if choice % 8 != 0 {
        options = options.crs("none".parse().unwrap());
    }
    match choice % 8 {
        1 => check(zipped(&two_points(), rest), &options),
        2 => check(zipped(rest, &two_records()), &options),
        kind @ (3 | 4) => {
            let mut file = tempfile::NamedTempFile::new().unwrap();
            file.write_all(rest).unwrap();
            let overlay = if kind == 3 {
                options.zones(file.path())
            } else {
                options.existing(file.path())
            };
            check(PLACES.to_vec(), &overlay);
        }
        5 => {
            if let Ok(crs) = String::from_utf8_lossy(rest).parse::<Crs>() {
                check(PLACES.to_vec(), &options.crs(crs));
            }
        }
        _ => check(rest.to_vec(), &options),
    }
});
