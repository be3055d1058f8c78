//! GeoJSON: a collection, one feature, a bare geometry, or a sequence of those.
//!
//! Properties keep their order and their digits, which the scenarios and the costs depend on, so
//! they are taken as raw values.

use std::borrow::Cow;
use std::fmt;

use owatree_core::internal::geography::Point;
use owatree_formats::read::shared::{self, Remarks};
use owatree_formats::read::{CellType, ReadOptions};
use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::properties::Properties;
use crate::layer::{Claim, Layer, Shape};
use crate::{Result, refuse};

/// Any GeoJSON object.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type", borrow, default)]
    kind: Cow<'a, str>,
    #[serde(borrow)]
    features: Option<Vec<Object<'a>>>,
    #[serde(borrow)]
    geometry: Option<Box<Object<'a>>>,
    #[serde(borrow)]
    geometries: Option<Vec<Object<'a>>>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    #[serde(borrow)]
    properties: Option<Members<'a>>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    #[serde(borrow)]
    crs: Option<&'a RawValue>,
}

/// The members of an object, in order.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de: 'a, 'a> Deserialize<'de> for Members<'a> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        struct InOrder;
        impl<'de> Visitor<'de> for InOrder {
            type Value = Vec<(String, &'de RawValue)>;

            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("an object of properties")
            }

            fn visit_map<A: MapAccess<'de>>(
                self,
                mut map: A,
            ) -> std::result::Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }

            // PHP writes an empty object as an empty list.
            fn visit_seq<A: SeqAccess<'de>>(
                self,
                mut list: A,
            ) -> std::result::Result<Self::Value, A::Error> {
                match list.next_element::<IgnoredAny>()? {
                    None => Ok(Vec::new()),
                    Some(_) => Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
                }
            }
        }
        source.deserialize_any(InOrder).map(Self)
    }
}

/// A position, without its height.
struct Position(Point);

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        // The standard parser gives the nearest float, which serde_json's does not promise.
        let numbers = Vec::<&RawValue>::deserialize(source)?;
        let number = |at: usize| numbers.get(at)?.get().trim_matches('"').parse().ok();
        match number(0).zip(number(1)) {
            Some((x, y)) => Ok(Self([x, y])),
            None => Err(de::Error::custom("a position needs two numbers")),
        }
    }
}

fn line(positions: Vec<Position>) -> Vec<Point> {
    positions.into_iter().map(|position| position.0).collect()
}

fn lines(all: Vec<Vec<Position>>) -> Vec<Vec<Point>> {
    all.into_iter().map(line).collect()
}

fn shape(geometry: &Object) -> Shape {
    use serde_json::from_str as parse;
    if let Some(members) = &geometry.geometries {
        return members.iter().map(shape).fold(Shape::Null, Shape::union);
    }
    let text = geometry.coordinates.map_or("[]", RawValue::get);
    if !text.contains(|sign: char| !"[], \t\r\n".contains(sign)) {
        return Shape::Points(Vec::new());
    }
    let parsed = match &*geometry.kind {
        "Point" => parse(text).map(|one| Shape::Points(line(vec![one]))),
        "MultiPoint" => parse(text).map(line).map(Shape::Points),
        "LineString" => parse(text).map(|one| Shape::Lines(vec![line(one)])),
        "MultiLineString" => parse(text).map(lines).map(Shape::Lines),
        "Polygon" => parse(text).map(|one| Shape::Polygons(vec![lines(one)])),
        "MultiPolygon" => {
            parse(text).map(|all: Vec<_>| Shape::Polygons(all.into_iter().map(lines).collect()))
        }
        other => return Shape::Other(shared::quoted(other)),
    };
    parsed.unwrap_or_else(|_| Shape::Other(format!("{} with malformed coordinates", geometry.kind)))
}

fn cell(value: &RawValue) -> Option<(String, CellType)> {
    let raw = value.get();
    Some(match raw.as_bytes()[0] {
        b'n' => return None,
        b'-' | b'0'..=b'9' => (raw.into(), CellType::Number),
        b'"' => (
            serde_json::from_str(raw).unwrap_or_else(|_| raw.into()),
            CellType::Text,
        ),
        _ => (raw.into(), CellType::Text),
    })
}

/// The member `crs` of the draft before RFC 7946, which GDAL still writes.
fn claim(crs: &RawValue) -> Claim {
    let value: serde_json::Value = serde_json::from_str(crs.get()).unwrap_or_default();
    let properties = &value["properties"];
    let text = match (
        properties["name"].as_str().or(value.as_str()),
        &properties["code"],
    ) {
        (Some(name), _) => name.to_owned(),
        (None, serde_json::Value::Null) => properties["href"].as_str().unwrap_or("?").to_owned(),
        (None, code) => format!("EPSG:{}", code.to_string().trim_matches('"')),
    };
    Claim::of(text.parse())
}

/// Python writes `NaN` for a missing number, which is no JSON.
fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    let mut is_in_string = false;
    let mut is_escaped = false;
    for sign in text.chars() {
        mended.push(sign);
        if !is_in_string && mended.ends_with("NaN") {
            mended.replace_range(mended.len() - "NaN".len().., "null");
        }
        is_in_string ^= sign == '"' && !is_escaped;
        is_escaped = sign == '\\' && !is_escaped;
    }
    mended.into()
}

pub(super) fn read(bytes: Vec<u8>, reading: &ReadOptions) -> Result<Layer> {
    let mut remarks = Remarks::default();
    // A sequence may have a record separator before each feature.
    let text = shared::text(bytes, reading, &mut remarks)?.replace('\u{1e}', " ");
    let text = without_nan(&text);
    let mut features = Vec::new();
    let mut crs = None;
    for object in serde_json::Deserializer::from_str(&text).into_iter::<Object>() {
        let mut object = object.or_else(|error| refuse(format!("this is no GeoJSON: {error}")))?;
        crs = crs.or(object.crs);
        match object.features.take() {
            Some(own) => features.extend(own),
            None if object.kind == "Topology" => {
                return refuse("this is TopoJSON: save it as GeoJSON");
            }
            None if object.kind.is_empty() => {
                return refuse("this is no GeoJSON: it has no \"type\" and no \"features\"");
            }
            None => features.push(object),
        }
    }
    let mut shapes = Vec::with_capacity(features.len());
    let mut properties = Properties::default();
    for (at, feature) in features.iter().enumerate() {
        let is_bare = feature.coordinates.is_some() || feature.geometries.is_some();
        let geometry = feature.geometry.as_deref().or(is_bare.then_some(feature));
        shapes.push(geometry.map_or(Shape::Null, shape));
        for own in feature.crs.into_iter().chain(geometry.and_then(|g| g.crs)) {
            if crs.get_or_insert(own).get() != own.get() {
                return refuse(format!(
                    "feature {} has a coordinate system of its own",
                    at + 1
                ));
            }
        }
        for (label, value) in feature.properties.iter().flat_map(|members| &members.0) {
            let column = properties.column(label);
            if let Some((text, cell_type)) = cell(value) {
                properties.set(at, column, text, cell_type);
            }
        }
    }
    let ids = features.iter().map(|feature| Some(cell(feature.id?)?.0));
    let claim = crs.map_or(Claim::Degrees, claim);
    Ok(Layer {
        ids: ids.collect::<Option<_>>().unwrap_or_default(),
        remarks,
        ..Layer::new(
            "GeoJSON",
            shapes,
            properties.into_frame(features.len())?,
            claim,
        )
    })
}
