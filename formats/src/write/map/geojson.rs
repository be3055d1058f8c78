//! Links as GeoJSON, one feature a line.

use std::io::{self, Write};

use owatree_core::internal::geography::Geography;

use super::{Field, Links, as_real, cut_at_antimeridian};

pub(super) fn write(links: &Links, map: &Geography, out: &mut impl Write) -> io::Result<()> {
    let keys = links
        .field_names()
        .into_iter()
        .map(|name| serde_json::to_string(&name));
    let keys = keys.collect::<Result<Vec<_>, _>>()?;
    out.write_all(br#"{"type":"FeatureCollection","name":"links","features":["#)?;
    for (at, (edge, fields)) in links.rows(map).enumerate() {
        out.write_all(if at == 0 { b"\n" } else { b",\n" })?;
        out.write_all(br#"{"type":"Feature","properties":"#)?;
        for (at, (key, field)) in keys.iter().zip(&fields).enumerate() {
            write!(out, "{}{key}:", if at == 0 { '{' } else { ',' })?;
            match field {
                Field::Null => out.write_all(b"null")?,
                Field::Flag(flag) => write!(out, "{flag}")?,
                Field::Whole(whole) => write!(out, "{whole}")?,
                Field::Real(real) => serde_json::to_writer(&mut *out, real)?,
                Field::Text(text) => serde_json::to_writer(&mut *out, text)?,
            }
        }
        for (key, cost) in keys[fields.len()..].iter().zip(edge.costs()) {
            write!(out, ",{key}:{}", as_real(cost))?;
        }
        let parts = cut_at_antimeridian(map.course(edge.id(), &map.degrees));
        let kind = if parts.len() > 1 {
            "MultiLineString"
        } else {
            "LineString"
        };
        write!(out, r#"}},"geometry":{{"type":"{kind}","coordinates":"#)?;
        match &parts[..] {
            [only] => serde_json::to_writer(&mut *out, only)?,
            _ => serde_json::to_writer(&mut *out, &parts)?,
        }
        out.write_all(b"}}")?;
    }
    out.write_all(b"\n]}\n")
}
