//! GeoPackage: an SQLite database with a table for each layer.

use std::path::Path;

use owatree_formats::read::CellType;
use owatree_formats::read::shared::{fault, quoted};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OpenFlags, OptionalExtension};

use super::properties::Properties;
use super::{Choice, wkb};
use crate::layer::{Claim, Kind, Layer, Shape};
use crate::{Crs, Result, refuse};

/// The two bytes of the header that say whether changes go to a log beside the file.
const JOURNAL_MODE: std::ops::Range<usize> = 18..20;

struct Table {
    name: String,
    geometry: String,
    kind: Option<Kind>,
    system: i64,
    is_view: bool,
}

struct Field {
    label: String,
    is_key: bool,
    cell_type: Option<CellType>,
}

pub(super) fn read(bytes: Vec<u8>, path: Option<&Path>, choice: &Choice) -> Result<Layer> {
    let damaged = |error| fault(format!("this is no GeoPackage, or a damaged one: {error}"));
    let database = open(bytes, path).map_err(damaged)?;
    let tables = tables(&database).map_err(damaged)?;
    let layers = Vec::from_iter(tables.iter().map(|table| (table.name.clone(), table.kind)));
    let table = &tables[choice.among(&layers)?];
    // A view is a program, which need never end.
    if table.is_view {
        let name = quoted(&table.name);
        return refuse(format!("the layer {name} is a view: export it as a table"));
    }
    let claim = claim(&database, table.system).map_err(damaged)?;
    let (shapes, properties, ids) = features(&database, table).map_err(damaged)?;
    let frame = properties.into_frame(shapes.len())?;
    let mut layer = Layer::new("a GeoPackage", shapes, frame, claim);
    layer.title = Some(table.name.clone());
    if let Some(numbers) = ids
        .iter()
        .map(|id| id.parse().ok())
        .collect::<Option<Vec<_>>>()
        && numbers.len() == layer.shapes.len()
    {
        layer.numbers = numbers;
        layer.ids = ids;
    }
    Ok(layer)
}

fn open(mut bytes: Vec<u8>, path: Option<&Path>) -> rusqlite::Result<Connection> {
    // While a GIS has the file open, its latest changes are in a log that only SQLite can read.
    let has_log = |path: &&Path| {
        let mut log = path.as_os_str().to_owned();
        log.push("-wal");
        std::fs::metadata(log).is_ok_and(|log| log.len() > 0)
    };
    if let Some(path) = path.filter(has_log) {
        return Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY);
    }
    if let Some(mode) = bytes.get_mut(JOURNAL_MODE) {
        mode.fill(1);
    }
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)?;
    Ok(database)
}

fn tables(database: &Connection) -> rusqlite::Result<Vec<Table>> {
    let mut query = database.prepare(
        "SELECT table_name, column_name, upper(geometry_type_name), srs_id, type = 'view' \
         FROM gpkg_geometry_columns JOIN sqlite_master ON name = table_name COLLATE NOCASE \
         WHERE type IN ('table', 'view') ORDER BY table_name",
    )?;
    let table = |row: &rusqlite::Row| {
        let kind = match row.get::<_, String>(2)?.trim_start_matches("MULTI") {
            "POINT" => Some(Kind::Points),
            "LINESTRING" => Some(Kind::Lines),
            "POLYGON" => Some(Kind::Polygons),
            _ => None,
        };
        Ok(Table {
            name: row.get(0)?,
            geometry: row.get(1)?,
            kind,
            system: row.get(3)?,
            is_view: row.get(4)?,
        })
    };
    query.query_map([], table)?.collect()
}

fn claim(database: &Connection, system: i64) -> rusqlite::Result<Claim> {
    let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?1";
    let read = |row: &rusqlite::Row| {
        let authority: String = row.get("organization")?;
        let code = row.get("organization_coordsys_id").ok();
        let code = code.filter(|_| authority.eq_ignore_ascii_case("EPSG"));
        // A system that has no first-edition text may have one of the second.
        let texts = ["definition", "definition_12_063"].map(|name| row.get::<_, String>(name));
        let wkt = texts.into_iter().flatten().find(|text| text.contains('['));
        // GDAL writes a layer without a system as one of this name.
        Ok((code, wkt.filter(|wkt| !wkt.contains("[\"Undefined "))))
    };
    Ok(
        match database.query_row(query, [system], read).optional()? {
            Some((Some(code), wkt)) => {
                Claim::of(Crs::of_code_or_wkt(code, &wkt.unwrap_or_default()))
            }
            Some((None, Some(wkt))) => Claim::of(wkt.parse()),
            _ => Claim::Missing("the layer's system is undefined".into()),
        },
    )
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn features(
    database: &Connection,
    table: &Table,
) -> rusqlite::Result<(Vec<Shape>, Properties, Vec<String>)> {
    let mut query = database.prepare("SELECT name, upper(type), pk FROM pragma_table_info(?1)")?;
    let field = |row: &rusqlite::Row| {
        let declared: String = row.get(1)?;
        Ok(Field {
            label: row.get(0)?,
            is_key: row.get::<_, i64>(2)? == 1 && declared == "INTEGER",
            cell_type: match &*declared {
                "DATE" | "DATETIME" => Some(CellType::Date),
                "BOOLEAN" => Some(CellType::Text),
                _ => None,
            },
        })
    };
    let mut fields = query
        .query_map([&table.name], field)?
        .collect::<rusqlite::Result<Vec<_>>>()?;
    fields.retain(|field| !field.label.eq_ignore_ascii_case(&table.geometry));
    let labels = [&table.geometry]
        .into_iter()
        .chain(fields.iter().map(|field| &field.label));
    let list = Vec::from_iter(labels.map(|label| identifier(label))).join(", ");
    let mut query = database.prepare(&format!("SELECT {list} FROM {}", identifier(&table.name)))?;
    let mut properties = Properties::default();
    let column = |field: &Field| (!field.is_key).then(|| properties.new_column(&field.label));
    let columns: Vec<_> = fields.iter().map(column).collect();
    let mut shapes = Vec::new();
    let mut ids = Vec::new();
    let mut rows = query.query([])?;
    while let Some(row) = rows.next()? {
        for (at, field) in fields.iter().enumerate() {
            match (cell(row.get_ref(at + 1)?, field.cell_type), columns[at]) {
                (Some((text, _)), None) => ids.push(text),
                (Some((text, kind)), Some(column)) => {
                    properties.set(shapes.len(), column, text, kind)
                }
                (None, _) => {}
            }
        }
        shapes.push(match row.get_ref(0)? {
            ValueRef::Null => Shape::Null,
            value => wkb::shape(value.as_blob().ok().and_then(body).unwrap_or_default()),
        });
    }
    Ok((shapes, properties, ids))
}

fn cell(value: ValueRef, declared: Option<CellType>) -> Option<(String, CellType)> {
    Some(match (value, declared) {
        (ValueRef::Null | ValueRef::Blob(_), _) => return None,
        (ValueRef::Integer(truth), Some(CellType::Text)) => {
            ((truth != 0).to_string(), CellType::Text)
        }
        (ValueRef::Integer(whole), _) => (whole.to_string(), CellType::Number),
        (ValueRef::Real(real), _) if real.is_finite() => (real.to_string(), CellType::Number),
        (ValueRef::Real(real), _) => (real.to_string(), CellType::Text),
        (ValueRef::Text(text), _) => (
            String::from_utf8_lossy(text).into_owned(),
            declared.unwrap_or(CellType::Text),
        ),
    })
}

/// The well-known binary of a geometry, which follows a header and an optional envelope.
fn body(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _, flags, ..] = *blob else {
        return None;
    };
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 0b111))?;
    blob.get(8 + envelope..)
}
