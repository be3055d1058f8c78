//! Links on a map, for a GIS: each with its geometry, its ends and its costs.

mod geojson;
mod geopackage;

use std::collections::HashSet;
use std::io::{self, Write};

use owatree_core::internal::geography::{Geography, Point};
use owatree_core::{Cost, Edge, EdgeId, Instance};

use super::OutputFormat;

/// The fields that every link has before its costs.
const OWN_FIELDS: [&str; 4] = ["index", "source", "target", "length_m"];
/// Names that GeoPackage and GeoPandas keep for themselves.
const RESERVED: [&str; 3] = ["fid", "geom", "geometry"];

/// The value of a further field of one link.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Field {
    /// No value.
    Null,
    /// Yes or no.
    Flag(bool),
    /// A whole number.
    Whole(i64),
    /// A float. One that is not finite is written as no value.
    Real(f64),
    /// Text.
    Text(String),
}

/// Some edges of a map, as a layer of lines.
///
/// Each has the fields `index`, `source`, `target` and `length_m`, any that were added, and then
/// its cost in each scenario. A name that is taken gets `_2`.
#[derive(Clone, Debug)]
pub struct Links<'a> {
    instance: &'a Instance,
    edges: &'a [EdgeId],
    added: Vec<(String, Vec<Field>)>,
}

/// Why an instance cannot be written in a format, if it cannot.
pub(super) fn obstacle(instance: &Instance, format: OutputFormat) -> Option<String> {
    let system = instance.geography().map(|map| &map.system);
    match (format, system) {
        (OutputFormat::GeoJson | OutputFormat::GeoPackage, None) => {
            Some("the input is no map, so its edges have no geometry".into())
        }
        (OutputFormat::GeoJson, Some(system)) if system.wkt.is_empty() => Some(
            "GeoJSON holds longitude and latitude, and the input has no coordinate system: name \
             it with --crs, or write a .gpkg"
                .into(),
        ),
        (OutputFormat::GeoJson, Some(system)) if !system.reaches_wgs84 => Some(format!(
            "GeoJSON is on WGS84, and the shift to that from {} is not known: write a .gpkg",
            system.name
        )),
        _ => None,
    }
}

impl<'a> Links<'a> {
    /// These edges of the instance, in this order. One may be listed twice.
    pub fn new(instance: &'a Instance, edges: &'a [EdgeId]) -> Self {
        Self {
            instance,
            edges,
            added: Vec::new(),
        }
    }

    /// Adds a field.
    ///
    /// # Panics
    ///
    /// Unless there is one value for each link.
    #[must_use]
    pub fn with_field(mut self, name: &str, values: impl IntoIterator<Item = Field>) -> Self {
        let values = Vec::from_iter(values);
        assert_eq!(values.len(), self.edges.len(), "each link needs one value");
        self.added.push((name.into(), values));
        self
    }

    /// Writes GeoJSON by RFC 7946, so in longitude and latitude on WGS84.
    pub fn geojson(&self, out: impl Write) -> io::Result<()> {
        let map = self.map(OutputFormat::GeoJson)?;
        super::buffered(out, |out| geojson::write(self, map, out))
    }

    /// Writes a GeoPackage in the input's system, with the one layer `links`.
    pub fn geopackage(&self, mut out: impl Write) -> io::Result<()> {
        let map = self.map(OutputFormat::GeoPackage)?;
        out.write_all(&geopackage::bytes(self, map).map_err(io::Error::other)?)?;
        out.flush()
    }

    /// Each link's geometry in the input's system, as well-known binary.
    #[doc(hidden)]
    pub fn wkb(&self) -> io::Result<Vec<Vec<u8>>> {
        let map = self.map(OutputFormat::GeoPackage)?;
        let binary = |&edge: &EdgeId| {
            let parts = own_course(map, edge);
            let mut bytes = Vec::new();
            geopackage::push_wkb(&mut bytes, &parts, parts.len() > 1);
            bytes
        };
        Ok(self.edges.iter().map(binary).collect())
    }

    pub(super) fn instance(&self) -> &'a Instance {
        self.instance
    }

    fn map(&self, format: OutputFormat) -> io::Result<&'a Geography> {
        match (obstacle(self.instance, format), self.instance.geography()) {
            (None, Some(map)) => Ok(map),
            (cause, _) => Err(io::Error::other(cause.unwrap_or_default())),
        }
    }

    /// The names of all the fields. They differ in more than case, as SQLite needs.
    #[doc(hidden)]
    pub fn field_names(&self) -> Vec<String> {
        let mut taken: HashSet<String> = RESERVED.map(String::from).into();
        let added = self.added.iter().map(|field| field.0.as_str());
        let scenarios = self.instance.scenarios().iter().map(String::as_str);
        let distinct = |wanted: &str| {
            let wanted = wanted.replace('\0', " ");
            let mut name = wanted.clone();
            for count in 2.. {
                if !name.is_empty() && taken.insert(name.to_lowercase()) {
                    break;
                }
                name = format!("{wanted}_{count}");
            }
            name
        };
        let all = OWN_FIELDS.into_iter().chain(added).chain(scenarios);
        all.map(distinct).collect()
    }

    /// Each link, with the values of its fields but for its costs.
    fn rows(&self, map: &'a Geography) -> impl Iterator<Item = (Edge<'a>, Vec<Field>)> {
        let row = move |(at, edge): (usize, Edge<'a>)| {
            let index = edge.id().index();
            let [source, target] = edge.names().map(|name| Field::Text(name.into()));
            let length = Field::Real(map.lengths[index]);
            let own = [Field::Whole(index as i64), source, target, length];
            let added = self.added.iter().map(|field| match field.1[at] {
                Field::Real(real) if !real.is_finite() => Field::Null,
                ref value => value.clone(),
            });
            (edge, own.into_iter().chain(added).collect())
        };
        super::edges(self.instance, self.edges).enumerate().map(row)
    }
}

/// A cost as a number that a reader takes for a real, whether or not it is whole.
fn as_real(cost: Cost) -> String {
    let text = cost.to_string();
    if text.contains(['.', 'e']) {
        text
    } else {
        text + ".0"
    }
}

/// The course of an edge in the input's system.
fn own_course(map: &Geography, edge: EdgeId) -> Vec<Vec<Point>> {
    let parts = map.course(edge, &map.points);
    let leaps = |part: &Vec<Point>| {
        part.windows(2)
            .any(|two| (two[0][0] - two[1][0]).abs() > 180.0)
    };
    if map.system.is_geographic && parts.iter().any(leaps) {
        cut_at_antimeridian(parts)
    } else {
        parts
    }
}

/// The lines with longitudes from −180 to 180, and cut where they cross that meridian. Uncut, a
/// GIS would draw them round the globe.
fn cut_at_antimeridian(lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let wrapped = |[x, y]: Point| match x.abs() > 180.0 {
        true => [x - 360.0 * (x / 360.0).round(), y],
        false => [x, y],
    };
    let mut parts = Vec::new();
    for line in lines {
        let mut part: Vec<Point> = Vec::new();
        for point in line.into_iter().map(wrapped) {
            if let Some(&[x, y]) = part
                .last()
                .filter(|last| (last[0] - point[0]).abs() > 180.0)
            {
                let border = 180.0_f64.copysign(x);
                let span = point[0] + 2.0 * border - x;
                let share = if span == 0.0 {
                    0.0
                } else {
                    (border - x) / span
                };
                let latitude = y + share * (point[1] - y);
                part.push([border, latitude]);
                parts.push(std::mem::replace(&mut part, vec![[-border, latitude]]));
            }
            part.push(point);
        }
        parts.push(part);
    }
    parts
}

#[test]
fn a_line_is_cut_where_it_crosses_the_antimeridian() {
    let cut = cut_at_antimeridian(vec![vec![[179.0, 10.0], [183.0, 14.0]]]);
    let expected = [
        [[179.0, 10.0], [180.0, 11.0]],
        [[-180.0, 11.0], [-177.0, 14.0]],
    ];
    assert_eq!(cut, expected);
}
