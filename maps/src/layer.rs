//! What every format is read into: shapes, and a table of their properties.

use owatree_core::internal::geography::Point;
use owatree_formats::read::shared::{self, Places, Remarks, quoted};
use owatree_formats::read::{CellType, Frame, ReadError};

use crate::format::wkb;
use crate::{Crs, Result};

/// The headers of a column of names, the likeliest first.
const NAMES: &str = "name nom nombre nome naam navn namn nazwa название 名称 名前 label title place \
    town village city site station settlement locality ort ville";

/// What GIS programs add to every layer, in its own unit. They are without case and punctuation.
const GIS_MEASURES: &str = "shapearea shapeleng shapelen shapelength shapestarea shapestlength \
    stareashape stlengthshape";

pub(crate) fn letters(label: &str) -> String {
    let lower = label.to_ascii_lowercase();
    lower.chars().filter(char::is_ascii_alphabetic).collect()
}

pub(crate) fn is_gis_measure(label: &str) -> bool {
    let letters = letters(label);
    GIS_MEASURES.split(' ').any(|known| known == letters)
}

/// The geometry of a feature, without heights. Each kind may have several parts.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Null,
    Points(Vec<Point>),
    Lines(Vec<Vec<Point>>),
    /// Each is its outline, and then its holes.
    Polygons(Vec<Vec<Vec<Point>>>),
    /// What the format calls a geometry that is none of those.
    Other(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Points,
    Lines,
    Polygons,
}

impl Kind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Points => "point",
            Self::Lines => "line",
            Self::Polygons => "polygon",
        }
    }
}

impl Shape {
    /// The members of a collection as one shape, if they are of one kind.
    pub(crate) fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Null, shape) | (shape, Self::Null) => shape,
            (Self::Points(ours), Self::Points(theirs)) => Self::Points(joined(ours, theirs)),
            (Self::Lines(ours), Self::Lines(theirs)) => Self::Lines(joined(ours, theirs)),
            (Self::Polygons(ours), Self::Polygons(theirs)) => Self::Polygons(joined(ours, theirs)),
            _ => Self::Other("collection of several kinds".into()),
        }
    }

    pub(crate) fn kind(&self) -> Option<Kind> {
        match self {
            Self::Points(_) => Some(Kind::Points),
            Self::Lines(_) => Some(Kind::Lines),
            Self::Polygons(_) => Some(Kind::Polygons),
            Self::Null | Self::Other(_) => None,
        }
    }

    /// The points of each line or ring.
    pub(crate) fn runs(&self) -> Vec<&[Point]> {
        match self {
            Self::Points(points) => vec![points],
            Self::Lines(lines) => lines.iter().map(Vec::as_slice).collect(),
            Self::Polygons(all) => all.iter().flatten().map(Vec::as_slice).collect(),
            Self::Null | Self::Other(_) => Vec::new(),
        }
    }

    fn is_empty(&self) -> bool {
        self.runs().iter().all(|run| run.is_empty())
    }
}

fn joined<T>(mut first: Vec<T>, second: Vec<T>) -> Vec<T> {
    first.extend(second);
    first
}

/// What a file says of its coordinate system.
#[derive(Clone, Debug)]
pub(crate) enum Claim {
    /// A system, or why the one that it names cannot be handled.
    Stated(Result<Box<Crs>>),
    /// Longitude and latitude by the custom of its format or its header, on no stated datum.
    Degrees,
    /// A table's x and y.
    Plane,
    /// Nothing, though its format should. The clause says what is lacking.
    Missing(String),
}

impl Claim {
    pub(crate) fn of(crs: Result<Crs>) -> Self {
        Self::Stated(crs.map(Box::new))
    }
}

/// Features of a map: each has a shape and a row of properties.
#[derive(Clone, Debug)]
pub struct Layer {
    /// What messages call it.
    pub(crate) name: String,
    /// Its format, as the note names it.
    pub(crate) form: &'static str,
    /// Its name in a file that has several.
    pub(crate) title: Option<String>,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) properties: Frame,
    /// The id that the format gives each feature, or none at all.
    pub(crate) ids: Vec<String>,
    /// What messages count in, and the number of each feature in that.
    pub(crate) unit: &'static str,
    pub(crate) numbers: Vec<usize>,
    pub(crate) claim: Claim,
    pub(crate) remarks: Remarks,
}

impl Layer {
    pub(crate) fn new(
        form: &'static str,
        shapes: Vec<Shape>,
        properties: Frame,
        claim: Claim,
    ) -> Self {
        Self {
            name: String::new(),
            form,
            title: None,
            ids: Vec::new(),
            unit: "feature",
            numbers: (1..=shapes.len()).collect(),
            shapes,
            properties,
            claim,
            remarks: Remarks::default(),
        }
    }

    /// A layer of geometries in well-known binary, which messages call `name`. `properties` has a
    /// row for each, and `crs` is text that [`Crs`] parses.
    pub fn from_wkb<'a>(
        name: &str,
        geometries: impl IntoIterator<Item = Option<&'a [u8]>>,
        properties: Frame,
        crs: Option<&str>,
    ) -> Self {
        let shape = |bytes: Option<&[u8]>| bytes.map_or(Shape::Null, wkb::shape);
        let claim = match crs {
            Some(text) => Claim::of(text.parse()),
            None => Claim::Plane,
        };
        let shapes = geometries.into_iter().map(shape).collect();
        Self {
            name: name.into(),
            ..Self::new("a layer", shapes, properties, claim)
        }
    }

    /// Gives each feature an id, which names a place that has no name among its properties.
    ///
    /// # Panics
    ///
    /// Unless there is one for each feature.
    #[must_use]
    pub fn with_ids(self, ids: Vec<String>) -> Self {
        assert_eq!(ids.len(), self.shapes.len(), "each feature needs one id");
        Self { ids, ..self }
    }

    pub(crate) fn of_table(table: Places) -> Self {
        let shape = |points: &[Point]| match points {
            [_] => Shape::Points(points.to_vec()),
            _ => Shape::Lines(vec![points.to_vec()]),
        };
        let shapes = table.points.chunks(table.points_a_row).map(shape).collect();
        let claim = if table.is_in_degrees {
            Claim::Degrees
        } else {
            Claim::Plane
        };
        Self {
            unit: "line",
            numbers: table.lines,
            remarks: table.remarks,
            ..Self::new("a table", shapes, table.properties, claim)
        }
    }

    /// Keeps these features only. One may be listed twice.
    pub(crate) fn keep(&mut self, features: &[usize]) {
        fn picked<T: Clone>(all: &[T], features: &[usize]) -> Vec<T> {
            let present = features.iter().filter_map(|&at| all.get(at));
            present.cloned().collect()
        }
        self.shapes = picked(&self.shapes, features);
        self.ids = picked(&self.ids, features);
        self.numbers = picked(&self.numbers, features);
        self.properties = self.properties.with_rows(features);
    }

    /// The column that names the features: a name, else an id, else text that tells them apart.
    pub(crate) fn name_column(&self) -> Option<usize> {
        let labels = self.properties.labels();
        let cells = |column| (0..self.shapes.len()).filter_map(move |at| self.cell(at, column));
        let is_text = |column| cells(column).any(|text| text.parse::<f64>().is_err());
        let filled = || (0..labels.len()).filter(|&at| 2 * cells(at).count() >= self.shapes.len());
        let lower: Vec<_> = labels.iter().map(|l| l.trim().to_lowercase()).collect();
        let headed = |word: &str| filled().find(|&at| lower[at] == word);
        let mut words = NAMES.split_ascii_whitespace();
        let tells_apart = |&at: &usize| {
            let distinct: std::collections::HashSet<_> = cells(at).collect();
            is_text(at) && 10 * distinct.len() >= 9 * self.shapes.len()
        };
        (words.next().and_then(headed))
            .or_else(|| filled().find(|&at| lower[at].contains("name") && tells_apart(&at)))
            .or_else(|| words.filter_map(headed).find(tells_apart))
            .or_else(|| filled().find(|&at| !lower[at].is_empty() && shared::is_id(labels[at])))
            .or_else(|| filled().find(tells_apart))
    }

    /// The text of a property, unless it is blank.
    pub(crate) fn cell(&self, feature: usize, column: usize) -> Option<String> {
        let (text, cell_type) = self.properties.text(feature, column)?;
        // Formats that store all numbers alike give the id 7 as 7.0.
        let whole = text.split_once('.').filter(|(_, fraction)| {
            cell_type == CellType::Number && fraction.bytes().all(|digit| digit == b'0')
        });
        Some(whole.map_or(&*text, |(whole, _)| whole).to_owned())
    }

    /// A feature as messages call it, such as `feature 3 ("Mill")`.
    pub(crate) fn describe(&self, feature: usize) -> String {
        let place = format!("{} {}", self.unit, self.numbers[feature]);
        match self.name_column().and_then(|at| self.cell(feature, at)) {
            Some(name) => format!("{place} ({})", quoted(&name)),
            None => place,
        }
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> ReadError {
        shared::in_file(shared::fault(cause), &self.name)
    }

    pub(crate) fn error_at(&self, feature: usize, cause: impl Into<String>) -> ReadError {
        let place = format!("{}, {}", self.name, self.describe(feature));
        shared::in_file(shared::fault(cause), &place)
    }

    /// The one kind of all the shapes, which must be among those `wanted` for this `purpose`.
    pub(crate) fn kind(&self, wanted: &[Kind], purpose: &str) -> Result<Kind> {
        let mut first = None;
        for (at, shape) in self.shapes.iter().enumerate() {
            let is_finite = |run: &&[Point]| run.as_flattened().iter().all(|x| x.abs() < 1e12);
            let cause = match (shape, shape.kind(), first) {
                (Shape::Other(what), ..) => format!("the geometry is a {what}, and {purpose}"),
                (_, None, _) => "the geometry is null: remove the feature, or draw it".into(),
                _ if shape.is_empty() => {
                    "the geometry is empty: remove the feature, or draw it".into()
                }
                (_, Some(kind), _) if !wanted.contains(&kind) => {
                    format!("the geometry is a {}, and {purpose}", kind.noun())
                }
                (_, Some(kind), Some(first)) if kind != first => "points and lines are mixed: \
                    give --layer points or --layer lines to take one kind"
                    .into(),
                _ if !shape.runs().iter().all(is_finite) => {
                    "a coordinate is not a number, or is out of range".into()
                }
                (Shape::Lines(lines), ..) if lines.iter().any(|line| line.len() < 2) => {
                    "the line has fewer than two points".into()
                }
                (Shape::Polygons(_), ..) if shape.runs().iter().any(|ring| ring.len() < 3) => {
                    "a ring of the polygon has fewer than three points".into()
                }
                (_, kind, _) => {
                    first = kind;
                    continue;
                }
            };
            return Err(self.error_at(at, cause));
        }
        first.ok_or_else(|| self.error(format!("there are no features, and {purpose}")))
    }
}
