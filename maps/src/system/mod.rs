//! Coordinate systems: what a code or a definition means, and the way from one to another.

mod identify;

use std::fmt;
use std::str::FromStr;

use owatree_core::internal::geography::{Point, System};
use owatree_formats::read::ReadError;
use owatree_formats::read::shared::{fault, quoted};
use proj4rs::Proj;
use proj4wkt::builder::Node;

use crate::{Result, epsg, refuse};

const WGS84: u32 = 4326;
const WEB_MERCATOR: u32 = 3857;
/// Earlier and unofficial codes of Web Mercator.
const WEB_MERCATOR_ALIASES: [u32; 4] = [3785, 900_913, 102_100, 102_113];
const KROVAK_SOUTH_WEST: [u32; 2] = [2065, 5513];
/// The parser of well-known text recurses, and no real definition has so many parts.
const MOST_BRACKETS: usize = 400;
/// Esri's names for datums that are far from WGS84 though they share its ellipsoid, and the codes
/// of their geographic systems.
const ESRI_DATUMS: [(&str, u32); 2] = [("ggrs1987", 4121), ("israel", 4141)];
const REMEDY: &str = "reproject the layer, say to EPSG:4326";

/// How lengths are measured in a system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    /// Coordinates with no system, which count as metres.
    Bare,
    Degrees,
    WebMercator,
    /// In the plane, with so many metres to the unit.
    Projected(f64),
}

/// A coordinate reference system. It is parsed from `EPSG:25832` or its URN, from well-known text,
/// or from `none`, which is a plane in metres.
#[derive(Clone)]
pub struct Crs {
    name: String,
    epsg: Option<u32>,
    wkt: String,
    /// In PROJ's notation. A bare plane has none.
    definition: String,
    /// The name of a datum whose shift to WGS84 is not known.
    stray_datum: Option<String>,
    pub(crate) measure: Measure,
}

impl fmt::Debug for Crs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.epsg, self.measure) {
            (_, Measure::Bare) => out.write_str("no coordinate system"),
            (Some(code), _) => write!(out, "{} (EPSG:{code})", self.name),
            (None, _) => out.write_str(&quoted(&self.name)),
        }
    }
}

impl FromStr for Crs {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self> {
        let text = text
            .trim_start_matches('\u{feff}')
            .trim_matches(['\0', ' ', '\n', '\r', '\t']);
        let text = horizontal(text);
        let lower = text.to_ascii_lowercase();
        let last = lower.rsplit([':', '/', '#']).next().unwrap_or_default();
        let is_epsg = lower == last || lower.contains("epsg");
        match last.parse() {
            _ if lower == "none" => Ok(Self::bare()),
            _ if text.contains('[') => Self::of_wkt(text),
            _ if matches!(last, "crs84" | "crs84h" | "wgs84") => Ok(Self::wgs84()),
            Ok(code) if is_epsg || WEB_MERCATOR_ALIASES.contains(&code) => Self::of_code(code),
            _ => refuse(format!(
                "the coordinate system {} is not known: give an EPSG code, as in EPSG:25832",
                quoted(text)
            )),
        }
    }
}

/// A system without the heights that may follow it: in Esri's text, in a URN, or after a plus.
fn horizontal(text: &str) -> &str {
    if text.contains('[') {
        return text.split(",VERTCS[").next().unwrap_or(text);
    }
    match text.strip_prefix("urn:ogc:def:crs,") {
        Some(parts) => parts.split(',').next().unwrap_or(parts),
        None if text.starts_with('+') => text,
        None => text.split('+').next().unwrap_or(text),
    }
}

/// The first quoted text after `key`.
fn name_after<'w>(wkt: &'w str, key: &str) -> Option<&'w str> {
    wkt.split_once(key)?.1.split('"').nth(1)
}

/// What is left of a datum's name without the habits of the program that wrote it.
fn bare_name(name: &str) -> String {
    let name = name.trim_start_matches("D_").trim_start_matches("GCS_");
    let kept = |sign: &char| sign.is_ascii_alphanumeric() || *sign == '+';
    let name: String = name.to_ascii_lowercase().chars().filter(kept).collect();
    name.replace("datum", "").replace("ensemble", "")
}

/// The value of `+key=` in a definition.
fn parameter<'d>(definition: &'d str, key: &str) -> Option<&'d str> {
    let mut pairs = definition
        .split(' ')
        .filter_map(|word| word.split_once('='));
    pairs.find_map(|(name, value)| (name.strip_prefix('+') == Some(key)).then_some(value))
}

/// The shift to WGS84 of a datum that a definition only names, as shapefiles' definitions do.
fn known_shift(code: Option<u32>, datum: &str, system: &str) -> Option<&'static str> {
    let [datum, system] = [datum, system].map(bare_name);
    let alias = ESRI_DATUMS.iter().find(|(name, _)| *name == datum);
    let is_named = |known: &epsg::Definition| {
        let has =
            |key, name: &str| name_after(known.wkt, key).is_some_and(|n| bare_name(n) == name);
        known.wkt.starts_with("GEOGCS") && (has("DATUM[", &datum) || has("GEOGCS[", &system))
    };
    let by_code = code.or(alias.map(|alias| alias.1));
    let known = by_code
        .and_then(epsg::find)
        .or_else(|| epsg::all().find(is_named))?;
    Some(known.wkt.split_once("TOWGS84[")?.1.split_once(']')?.0)
}

impl Crs {
    pub(crate) fn bare() -> Self {
        Self {
            name: String::new(),
            epsg: None,
            wkt: String::new(),
            definition: String::new(),
            stray_datum: None,
            measure: Measure::Bare,
        }
    }

    pub(crate) fn wgs84() -> Self {
        Self::of_code(WGS84).expect("the table of codes has WGS84")
    }

    pub(crate) fn of_code(code: u32) -> Result<Self> {
        let code = if WEB_MERCATOR_ALIASES.contains(&code) {
            WEB_MERCATOR
        } else {
            code
        };
        // This is WGS84 with heights.
        let code = if code == 4979 { WGS84 } else { code };
        let Some(known) = epsg::find(code) else {
            return refuse(format!(
                "the coordinate system EPSG:{code} is not known: {REMEDY}"
            ));
        };
        let definition = match code {
            WEB_MERCATOR => "+proj=webmerc +datum=WGS84".into(),
            // The table leaves out that these count south and west.
            _ if KROVAK_SOUTH_WEST.contains(&code) => format!("{} +axis=swu", known.proj),
            // This datum's shift takes a grid.
            _ => known.proj.replace("+datum=NAD27", "+ellps=clrk66"),
        };
        let name = name_after(known.wkt, "[").unwrap_or_default();
        Self::checked(name, Some(code), known.wkt, definition)
    }

    /// A system with both a code and a definition. The definition serves if the code is not known.
    pub(crate) fn of_code_or_wkt(code: u32, wkt: &str) -> Result<Self> {
        let is_listed = epsg::find(code).is_some();
        match Self::of_code(code) {
            Err(_) if !is_listed && wkt.contains('[') => Ok(Self {
                epsg: Some(code),
                ..Self::of_wkt(wkt)?
            }),
            known => known,
        }
    }

    fn of_wkt(wkt: &str) -> Result<Self> {
        let name = name_after(wkt, "[").unwrap_or(wkt);
        let unusable = |why: &str| {
            let name = quoted(name);
            fault(format!("the coordinate system {name} {why}: {REMEDY}"))
        };
        let node = (wkt.matches('[').count() <= MOST_BRACKETS)
            .then(|| proj4wkt::Builder::new().parse(wkt).ok())
            .flatten()
            .ok_or_else(|| unusable("cannot be parsed"))?;
        let own_code = own_code(wkt);
        if let Some(known) = own_code.and_then(|code| Self::of_code(code).ok()) {
            return Ok(known);
        }
        let mut definition = proj4wkt::wkt_to_projstring(wkt)
            .map_err(|_| unusable("has a projection that cannot be handled"))?;
        let base = match &node {
            Node::GEOGCRS(base) => Some(base),
            Node::PROJCRS(projected) => Some(&projected.geogcs),
            _ => None,
        };
        if !wkt.contains("TOWGS84") {
            let code = base.and_then(|base| base.authority.as_ref()?.code.parse().ok());
            let datum = name_after(wkt, "DATUM[").or(name_after(wkt, "ENSEMBLE["));
            let system = base.map_or(name, |base| base.name);
            if let Some(shift) = known_shift(code, datum.unwrap_or(system), system) {
                let others = definition.split(' ').filter(|w| !w.starts_with("+towgs84"));
                definition = format!("{} +towgs84={shift}", Vec::from_iter(others).join(" "));
            }
        }
        let crs = Self::checked(name, own_code, wkt, definition)?;
        let is_plain = parameter(&crs.definition, "pm").is_none();
        Ok(match crs.measure {
            Measure::Degrees if bare_name(name) == "wgs1984" && is_plain => Self::wgs84(),
            _ if own_code.is_some() => crs,
            _ => identify::listed_twin(&crs).unwrap_or(crs),
        })
    }

    fn checked(name: &str, epsg: Option<u32>, wkt: &str, mut definition: String) -> Result<Self> {
        let mut crs = Self {
            name: name.into(),
            epsg,
            wkt: wkt.into(),
            measure: Measure::Degrees,
            ..Self::bare()
        };
        let unusable = |why: &str| fault(format!("the coordinate system {crs} {why}: {REMEDY}"));
        let proj = Proj::from_proj_string(&definition)
            .ok()
            .filter(|proj| proj.is_latlong() || (proj.has_inverse() && proj.has_forward()))
            .ok_or_else(|| unusable("has a projection that cannot be handled"))?;
        let (major, minor) = proj.ellipse_parameters();
        if proj.is_geocent() {
            return Err(unusable("is geocentric, and no map"));
        }
        if !(6.3e6..6.4e6).contains(&major) {
            return Err(unusable("is not on the Earth"));
        }
        if proj.is_latlong() && !is_in_degrees(wkt) {
            return Err(unusable("has angles that are not degrees"));
        }
        if proj.is_latlong() && proj.from_greenwich() != 0.0 {
            return Err(unusable("does not count longitudes from Greenwich"));
        }
        if !(1e-3..=1e4).contains(&proj.to_meter()) {
            return Err(unusable("has a unit that cannot be handled"));
        }
        let is_spherical_mercator = proj.projname() == "merc" && major == minor;
        crs.measure = match proj.projname() {
            _ if proj.is_latlong() => Measure::Degrees,
            name if name == "webmerc" || is_spherical_mercator => Measure::WebMercator,
            _ => Measure::Projected(proj.to_meter()),
        };
        let has = |key| parameter(&definition, key).is_some();
        if !has("datum") && !has("towgs84") && !has("nadgrids") {
            // The datums on this ellipsoid that list no shift are within a few metres of WGS84.
            if major == 6_378_137.0 && (minor - 6_356_752.3).abs() < 0.1 {
                definition += " +towgs84=0,0,0";
            } else if crs.measure != Measure::WebMercator {
                crs.stray_datum = Some(name_after(wkt, "DATUM[").unwrap_or(name).into());
            }
        }
        Ok(Self { definition, ..crs })
    }

    /// Whether its coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.measure == Measure::Degrees
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.definition == other.definition && self.shares_datum(other)
    }

    fn shares_datum(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|crs| crs.stray_datum.as_deref().map(bare_name));
        ours == theirs
    }

    /// Refuses a way between two systems that would be off by the unknown shift of a datum.
    pub(crate) fn check_reaches(&self, other: &Self) -> Result<()> {
        match self.stray_datum.as_ref().or(other.stray_datum.as_ref()) {
            Some(datum) if !self.shares_datum(other) => refuse(format!(
                "cannot reproject from {self} to {other}, as the shift of the datum {} is not \
                 known: save all layers in one system",
                quoted(datum)
            )),
            _ => Ok(()),
        }
    }

    pub(crate) fn described(&self) -> System {
        System {
            name: self.to_string(),
            epsg: self.epsg,
            wkt: self.wkt.clone(),
            is_geographic: self.is_geographic(),
            reaches_wgs84: self.measure != Measure::Bare && self.stray_datum.is_none(),
        }
    }
}

/// The EPSG code of the whole system, which is the last part of its definition.
fn own_code(wkt: &str) -> Option<u32> {
    let (before, last) = wkt.rsplit_once('[')?;
    let (inside, after) = last.split_once(']')?;
    let (authority, code) = inside.split_once(',')?;
    let is_own = ["AUTHORITY", "ID"].iter().any(|key| before.ends_with(key)) && after.trim() == "]";
    let code = code.trim_matches(['"', ' ']).parse().ok();
    code.filter(|_| is_own && authority.eq_ignore_ascii_case("\"EPSG\""))
}

/// Whether each unit of a geographic system is the degree, or else the metre of its ellipsoid.
fn is_in_degrees(wkt: &str) -> bool {
    let factor = |unit: &str| {
        unit.split('"')
            .nth(2)?
            .split([',', ']'])
            .nth(1)?
            .trim()
            .parse()
            .ok()
    };
    let horizontal = wkt.split("VERT").next().unwrap_or(wkt);
    let mut units = horizontal.split("UNIT[").skip(1);
    units.all(|unit| {
        let is_length = unit.to_ascii_lowercase().starts_with("\"met");
        is_length || factor(unit).is_some_and(|size: f64| (size.to_degrees() - 1.0).abs() < 1e-8)
    })
}

/// The way from one system to another. That between equal systems changes nothing.
pub(crate) struct Conversion(Option<Box<[Proj; 2]>>);

impl Conversion {
    /// Neither system may be a bare plane, unless both are.
    pub(crate) fn new(from: &Crs, to: &Crs) -> Self {
        let proj = |crs: &Crs| {
            Proj::from_proj_string(&crs.definition).expect("the definition was parsed before")
        };
        Self((!from.is_same(to)).then(|| Box::new([proj(from), proj(to)])))
    }

    /// The point in the other system, unless it is outside the part of the Earth that one covers.
    pub(crate) fn apply(&self, point: Point) -> Option<Point> {
        let Some([from, to]) = self.0.as_deref() else {
            return Some(point);
        };
        let [x, y] = if from.is_latlong() {
            [wrapped(point[0]), point[1]].map(f64::to_radians)
        } else {
            point
        };
        let (x, y) = proj4rs::adaptors::transform_xy(from, to, x, y).ok()?;
        let point = [x, y].map(|value| {
            if to.is_latlong() {
                value.to_degrees()
            } else {
                value
            }
        });
        point.iter().all(|value| value.is_finite()).then_some(point)
    }
}

/// The same longitude, or difference of longitudes, from −180 to 180.
pub(crate) fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        degrees - 360.0 * (degrees / 360.0).round()
    }
}
