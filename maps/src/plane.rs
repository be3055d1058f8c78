//! The surface on which a map is measured, and how each layer gets onto it.
//!
//! Its coordinates are the input's own, and a line between two points is straight in them, as a GIS
//! draws it. Only Web Mercator is taken to longitude and latitude first.

use geo::{Distance, Geodesic};
use owatree_core::internal::geography::Point;
use owatree_formats::read::shared::{self, Remarks};

use crate::Result;
use crate::layer::{Claim, Layer};
use crate::system::{Conversion, Crs, Measure, wrapped};

/// Of WGS84.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_141_3;
/// A projection whose lengths are off by more than this share gets a warning.
const TOLERATED_DISTORTION: f64 = 0.01;

/// How to measure between points of the plane.
#[derive(Clone, Copy)]
pub(crate) enum Ruler {
    Geodesic,
    /// So many metres to the unit.
    Planar(f64),
}

impl Ruler {
    pub(crate) fn is_geodesic(self) -> bool {
        matches!(self, Self::Geodesic)
    }

    /// In metres.
    pub(crate) fn distance(self, a: Point, b: Point) -> f64 {
        match self {
            Self::Geodesic => Geodesic.distance(geo::Point::from(a), geo::Point::from(b)),
            Self::Planar(unit) => unit * (a[0] - b[0]).hypot(a[1] - b[1]),
        }
    }

    /// A position in metres. Near points are as far apart there as on the ground.
    pub(crate) fn in_space(self, [x, y]: Point) -> [f64; 3] {
        match self {
            Self::Planar(unit) => [unit * x, unit * y, 0.0],
            Self::Geodesic => {
                let (east, north) = (wrapped(x).to_radians(), y.to_radians());
                let normal = normal_radius(north);
                [
                    normal * north.cos() * east.cos(),
                    normal * north.cos() * east.sin(),
                    normal * (1.0 - ECCENTRICITY_SQUARED) * north.sin(),
                ]
            }
        }
    }

    /// The metres in one unit of each axis, at a point.
    pub(crate) fn scale(self, [_, y]: Point) -> [f64; 2] {
        match self {
            Self::Planar(unit) => [unit; 2],
            Self::Geodesic => {
                let normal = normal_radius(y.to_radians());
                let meridional = (1.0 - ECCENTRICITY_SQUARED) * normal.powi(3) / RADIUS.powi(2);
                [normal * y.to_radians().cos(), meridional].map(f64::to_radians)
            }
        }
    }

    /// `point`, with a longitude that the short way from `origin` leads to.
    pub(crate) fn near(self, origin: Point, point: Point) -> Point {
        match self {
            Self::Geodesic if (point[0] - origin[0]).abs() > 180.0 => {
                [origin[0] + wrapped(point[0] - origin[0]), point[1]]
            }
            _ => point,
        }
    }
}

fn normal_radius(latitude: f64) -> f64 {
    RADIUS / (1.0 - ECCENTRICITY_SQUARED * latitude.sin().powi(2)).sqrt()
}

/// The point that is this share of the way from `a` to `b`.
pub(crate) fn along(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

/// The corners of the box around some points.
pub(crate) fn bounds<'a>(points: impl IntoIterator<Item = &'a Point>) -> [Point; 2] {
    let nothing = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
    points.into_iter().fold(nothing, |[low, high], point| {
        [
            [0, 1].map(|axis| low[axis].min(point[axis])),
            [0, 1].map(|axis| high[axis].max(point[axis])),
        ]
    })
}

fn is_in_degrees([x, y]: Point) -> bool {
    (-360.0..=360.0).contains(&x) && y.abs() <= 90.0
}

fn is_projected(point: Point) -> bool {
    point.iter().any(|value| value.abs() > 720.0)
}

/// Each point of a layer, with its feature.
fn points_of(layer: &Layer) -> impl Iterator<Item = (usize, Point)> {
    let runs = layer.shapes.iter().enumerate();
    let runs = runs.flat_map(|(at, shape)| shape.runs().into_iter().map(move |run| (at, run)));
    runs.flat_map(|(at, run)| run.iter().map(move |&point| (at, point)))
}

/// Refuses longitudes and latitudes that are none.
fn check_degrees(layer: &Layer) -> Result<()> {
    let Some((feature, [x, y])) = points_of(layer).find(|&(_, point)| !is_in_degrees(point)) else {
        return Ok(());
    };
    let is_swapped = points_of(layer).all(|(_, [x, y])| x.abs() <= 90.0 && y.abs() <= 180.0);
    let cause = if is_projected([x, y]) {
        format!(
            "({x}, {y}) is no longitude and latitude, which the file claims to hold: if the \
             numbers are projected, name their system with --crs"
        )
    } else if y.abs() <= 90.0 {
        format!("the longitude {x} is out of range")
    } else if is_swapped {
        format!("the latitude {y} is past 90 degrees: latitude and longitude look swapped")
    } else {
        format!("the latitude {y} is past 90 degrees")
    };
    Err(layer.error_at(feature, cause))
}

/// Decides on the system of each layer. `--crs` speaks only where a file does not, or cannot be
/// right.
pub(crate) struct Systems<'o> {
    flag: Option<&'o Crs>,
    is_heeded: bool,
}

impl<'o> Systems<'o> {
    pub(crate) fn new(flag: Option<&'o Crs>) -> Self {
        Self {
            flag,
            is_heeded: false,
        }
    }

    pub(crate) fn is_flag_idle(&self) -> bool {
        self.flag.is_some() && !self.is_heeded
    }

    /// `input` is the system of the input, if the layer is another one.
    pub(crate) fn of(&mut self, layer: &Layer, input: Option<&Crs>) -> Result<Crs> {
        let has_projected = || points_of(layer).any(|(_, point)| is_projected(point));
        let is_input_bare = input.is_some_and(|crs| crs.measure == Measure::Bare);
        let takes = |flag: &&Crs| match &layer.claim {
            Claim::Stated(Ok(crs)) => crs.is_geographic() && has_projected(),
            Claim::Degrees => {
                matches!(flag.measure, Measure::Bare | Measure::Degrees) || has_projected()
            }
            Claim::Stated(Err(_)) | Claim::Plane | Claim::Missing(_) => true,
        };
        let crs = match (self.flag.filter(takes), &layer.claim) {
            (Some(flag), _) => flag.clone(),
            (_, Claim::Stated(Ok(crs))) => (**crs).clone(),
            (_, Claim::Stated(Err(error))) => {
                return Err(shared::in_file(error.clone(), &layer.name));
            }
            (_, Claim::Degrees) if !(is_input_bare && has_projected()) => Crs::wgs84(),
            (_, Claim::Degrees | Claim::Plane) => Crs::bare(),
            (_, Claim::Missing(lack)) => {
                return Err(layer.error(format!(
                    "{lack}, so the coordinate system is not known: name it, as in --crs \
                     EPSG:4326, or give --crs none for a plane in metres"
                )));
            }
        };
        self.is_heeded |= self.flag.is_some_and(|flag| flag.is_same(&crs));
        if crs.is_geographic() {
            check_degrees(layer)?;
        }
        Ok(crs)
    }
}

pub(crate) struct Plane {
    /// The input's system.
    pub(crate) own: Crs,
    /// The plane's.
    pub(crate) crs: Crs,
    pub(crate) ruler: Ruler,
    from_own: Conversion,
    to_own: Conversion,
    to_degrees: Option<Conversion>,
}

impl Plane {
    pub(crate) fn new(own: Crs) -> Self {
        let (crs, ruler) = match own.measure {
            Measure::WebMercator => (Crs::wgs84(), Ruler::Geodesic),
            Measure::Degrees => (own.clone(), Ruler::Geodesic),
            Measure::Projected(unit) => (own.clone(), Ruler::Planar(unit)),
            Measure::Bare => (own.clone(), Ruler::Planar(1.0)),
        };
        let is_on_earth = own.measure != Measure::Bare;
        Self {
            from_own: Conversion::new(&own, &crs),
            to_own: Conversion::new(&crs, &own),
            to_degrees: is_on_earth.then(|| Conversion::new(&crs, &Crs::wgs84())),
            own,
            crs,
            ruler,
        }
    }

    /// Refuses an input with a point that its own system cannot place on the Earth.
    pub(crate) fn check(&self, layer: &Layer) -> Result<()> {
        let is_placed = |point| match (self.from_own.apply(point), &self.to_degrees) {
            (Some(point), Some(to_degrees)) => to_degrees.apply(point).is_some_and(is_in_degrees),
            (point, _) => point.is_some(),
        };
        match points_of(layer).find(|&(_, point)| !is_placed(point)) {
            Some((at, [x, y])) => {
                Err(layer.error_at(at, format!("({x}, {y}) is outside {}", self.own)))
            }
            None => Ok(()),
        }
    }

    /// A point of an input that has passed [`check`](Self::check).
    pub(crate) fn enter(&self, own: Point) -> Point {
        self.from_own.apply(own).unwrap_or(own)
    }

    pub(crate) fn leave(&self, point: Point) -> Option<Point> {
        self.to_own.apply(point)
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        self.to_degrees.is_some()
    }

    /// In degrees, or as it is on a bare plane.
    pub(crate) fn drawn(&self, point: Point) -> Option<Point> {
        match &self.to_degrees {
            Some(conversion) => conversion.apply(point),
            None => Some(point),
        }
    }

    /// The way onto the plane for another layer, whose system is `crs`.
    pub(crate) fn conversion(&self, layer: &Layer, crs: &Crs) -> Result<Conversion> {
        if (crs.measure == Measure::Bare) == self.is_on_earth() {
            return Err(layer.error(format!(
                "this layer has {crs}, and the input has {}: name the missing one with --crs, or \
                 give --crs none if all are on one plane",
                self.own
            )));
        }
        crs.check_reaches(&self.crs)
            .map_err(|error| shared::in_file(error, &layer.name))?;
        Ok(Conversion::new(crs, &self.crs))
    }

    /// Says how lengths are measured among these points of the plane, and what is doubtful in that.
    pub(crate) fn remark(&self, points: &[Point], is_guessed: bool, remarks: &mut Remarks) {
        let own = &self.own;
        remarks.note(match own.measure {
            Measure::Bare => "lengths are planar, with the coordinates taken as metres".into(),
            Measure::Projected(1.0) => format!("lengths are in metres, planar in {own}"),
            Measure::Projected(unit) => {
                format!("lengths are in metres, planar in {own}, whose unit is {unit:.7} m")
            }
            _ => format!("lengths are in metres, geodesic on WGS84, from coordinates in {own}"),
        });
        let [low, high] = bounds(points);
        let span = (high[0] - low[0]).max(high[1] - low[1]);
        let has_decimals = |point: &Point| {
            point
                .iter()
                .any(|x| (x * 100.0).fract().abs() % 0.999 > 1e-3)
        };
        let may_be_degrees = is_in_degrees(low)
            && is_in_degrees(high)
            && span < 30.0
            && points.iter().any(has_decimals);
        match own.measure {
            Measure::Bare if is_guessed && may_be_degrees => remarks.warn(
                "took the coordinates as metres, though they may be degrees: give --crs EPSG:4326 \
                 if they are, or --crs none if not",
            ),
            Measure::Projected(_) if may_be_degrees && span < 5.0 => remarks.warn(format!(
                "took the coordinates as {own}, though they look like degrees: mend the file's \
                 system, or --crs"
            )),
            Measure::Projected(_) => {
                let worst = [low, high].map(|corner| self.distortion(corner));
                let worst = worst[0].max(worst[1]);
                if worst > TOLERATED_DISTORTION {
                    remarks.warn(format!(
                        "lengths in {own} are off by up to {:.0} % here: reproject the layer to \
                         EPSG:4326 or to a local system",
                        100.0 * worst
                    ));
                }
            }
            _ => {}
        }
    }

    /// By what share short planar lengths at a point differ from those on the ground.
    fn distortion(&self, [x, y]: Point) -> f64 {
        let share = |other: Point| {
            let ground = Ruler::Geodesic.distance(self.drawn([x, y])?, self.drawn(other)?);
            Some((self.ruler.distance([x, y], other) / ground - 1.0).abs())
        };
        let shares = [[x + 100.0, y], [x, y + 100.0]]
            .into_iter()
            .filter_map(share);
        shares.fold(0.0, f64::max)
    }
}
