//! Links as a GeoPackage, version 1.2, which is built in memory.

use owatree_core::internal::geography::{Geography, Point, System};
use rusqlite::types::Value;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};

use super::{Field, Links, as_real, own_course};
use crate::write::extent;

/// SQLite allows 2,000 columns. The costs of more scenarios than this are one field, a JSON list.
const MOST_COLUMNS: usize = 1900;
/// The standard's id for a plane with no system, and ours for a system with no code.
const UNDEFINED: i32 = -1;
const CUSTOM: i32 = 100_000;

/// The tables and the three systems that the standard requires.
const SCHEMA: &str = r#"
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
BEGIN;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84', 4326, 'EPSG', 4326,
        'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' ||
        'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
"#;

pub(super) fn bytes(links: &Links, map: &Geography) -> rusqlite::Result<Vec<u8>> {
    let mut database = Connection::open_in_memory()?;
    database.execute_batch(SCHEMA)?;
    let system = add_system(&database, &map.system)?;
    let courses = Vec::from_iter(links.edges.iter().map(|&edge| own_course(map, edge)));
    // A layer has one type of geometry.
    let is_multi = courses.iter().any(|parts| parts.len() > 1);
    let kind = if is_multi {
        "MULTILINESTRING"
    } else {
        "LINESTRING"
    };
    let [(west, east), (south, north)] =
        [0, 1].map(|axis| extent(courses.iter().flatten().flatten().map(|point| point[axis])));
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, \
         max_y, srs_id) VALUES ('links', 'features', 'links', ?1, ?2, ?3, ?4, ?5)",
        params![west, south, east, north, system],
    )?;
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES ('links', 'geom', ?1, ?2, 0, 0)",
        params![kind, system],
    )?;
    let has_list = links.instance.scenarios().len() > MOST_COLUMNS;
    let columns = columns(links, has_list);
    database.execute_batch(&format!(
        "CREATE TABLE links (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}, {})",
        columns.join(", ")
    ))?;
    let blanks = ", ?".repeat(columns.len());
    let mut insert = database.prepare(&format!("INSERT INTO links VALUES (NULL, ?{blanks})"))?;
    for ((edge, fields), parts) in links.rows(map).zip(&courses) {
        // The flags say little-endian, and no envelope.
        let mut blob = [&b"GP\0\x01"[..], &system.to_le_bytes()].concat();
        push_wkb(&mut blob, parts, is_multi);
        let mut row = vec![Value::Blob(blob)];
        row.extend(fields.into_iter().map(value));
        if has_list {
            let costs = Vec::from_iter(edge.costs().map(as_real)).join(",");
            row.push(Value::Text(format!("[{costs}]")));
        } else {
            row.extend(edge.costs().map(|cost| Value::Real(cost.to_f64())));
        }
        insert.execute(params_from_iter(row))?;
    }
    drop(insert);
    database.execute_batch("COMMIT")?;
    Ok(database.serialize(MAIN_DB)?.to_vec())
}

/// Gives the id of the system.
fn add_system(database: &Connection, system: &System) -> rusqlite::Result<i32> {
    let (authority, id) = match system.epsg.and_then(|code| i32::try_from(code).ok()) {
        _ if system.wkt.is_empty() => return Ok(UNDEFINED),
        Some(code) => ("EPSG", code),
        None => ("NONE", CUSTOM),
    };
    database.execute(
        "INSERT OR REPLACE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
        params![system.name, id, authority, system.wkt],
    )?;
    Ok(id)
}

/// The declaration of each column.
fn columns(links: &Links, has_list: bool) -> Vec<String> {
    let type_of = |field: &Field| match field {
        Field::Null => None,
        Field::Flag(_) => Some("BOOLEAN"),
        Field::Whole(_) => Some("INTEGER"),
        Field::Real(_) => Some("REAL"),
        Field::Text(_) => Some("TEXT"),
    };
    let mut types = vec!["INTEGER", "TEXT", "TEXT", "REAL"];
    let added = links.added.iter();
    types.extend(added.map(|(_, values)| values.iter().find_map(type_of).unwrap_or("REAL")));
    let mut names = links.field_names();
    if has_list {
        names.truncate(types.len());
        names.push("costs".into());
        types.push("TEXT");
    }
    types.resize(names.len(), "REAL");
    let declare =
        |(name, kind): (&String, &str)| format!("\"{}\" {kind}", name.replace('"', "\"\""));
    names.iter().zip(types).map(declare).collect()
}

fn value(field: Field) -> Value {
    match field {
        Field::Null => Value::Null,
        Field::Flag(flag) => Value::Integer(flag.into()),
        Field::Whole(whole) => Value::Integer(whole),
        Field::Real(real) => Value::Real(real),
        Field::Text(text) => Value::Text(text),
    }
}

/// Appends lines in little-endian well-known binary. Unless `is_multi`, there is one.
pub(super) fn push_wkb(bytes: &mut Vec<u8>, parts: &[Vec<Point>], is_multi: bool) {
    const LINE_STRING: u32 = 2;
    const MULTI_LINE_STRING: u32 = 5;
    let start = |bytes: &mut Vec<u8>, kind: u32, count: usize| {
        bytes.push(1);
        bytes.extend([kind, count as u32].into_iter().flat_map(u32::to_le_bytes));
    };
    if is_multi {
        start(bytes, MULTI_LINE_STRING, parts.len());
    }
    for part in parts {
        start(bytes, LINE_STRING, part.len());
        bytes.extend(part.as_flattened().iter().flat_map(|x| x.to_le_bytes()));
    }
}
