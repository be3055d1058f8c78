//! Where an instance's vertices and edges lie, if it was made from a map.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{EdgeId, Instance};

/// East and north, or longitude and latitude.
pub type Point = [f64; 2];

/// Consecutive points of a [`Geography`].
pub type Run = Range<u32>;

/// The coordinate system of the input.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct System {
    /// What messages call it.
    pub name: String,
    /// Its code in the EPSG dataset.
    pub epsg: Option<u32>,
    /// Its definition as well-known text, which is empty for a bare plane.
    pub wkt: String,
    /// Whether its coordinates are longitude and latitude.
    pub is_geographic: bool,
    /// Whether [`Geography::degrees`] are on WGS84, and not on a datum that is only near it.
    pub reaches_wgs84: bool,
}

/// The way that an edge takes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Course {
    /// From one point to another.
    Straight([u32; 2]),
    /// Through some of [`Geography::parts`].
    Route(Range<u32>),
}

/// A polygon in which each metre counts more, or less.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Zone {
    /// What its file calls it.
    pub name: String,
    /// Its outline and its holes, as [`Geography::drawn`] has points.
    pub rings: Vec<Vec<Point>>,
    /// The scenarios in which it has a factor, and that factor.
    pub factors: Vec<(usize, f64)>,
}

/// The map behind an instance.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Geography {
    /// The system of `points`.
    pub system: System,
    /// The points of all places and courses, as the input has them.
    pub points: Vec<Point>,
    /// The same points as longitude and latitude. A bare plane has none.
    pub degrees: Vec<Point>,
    /// The point of each of the input's vertices. The existing lines come last, and have none.
    pub places: Vec<u32>,
    /// Whether the input named its vertices.
    pub has_names: bool,
    /// The course of each edge, by its index.
    pub courses: Vec<Course>,
    /// The parts of the routes.
    pub parts: Vec<Run>,
    /// The length of each edge in metres, by its index.
    pub lengths: Vec<f64>,
    /// The lines already built, as [`drawn`](Self::drawn) has points.
    pub existing: Vec<Vec<Point>>,
    /// The zones.
    pub zones: Vec<Zone>,
    /// If only some pairs of places are edges, which: a phrase that can follow "among".
    pub thinned_to: Option<String>,
    /// If the routes fall apart, a clause that says how, and what mends it.
    pub disconnection: Option<String>,
}

impl Geography {
    /// The points to draw: in degrees, or else as they are.
    pub fn drawn(&self) -> &[Point] {
        if self.degrees.is_empty() {
            &self.points
        } else {
            &self.degrees
        }
    }

    /// The parts of an edge's course, taken from `points` or from `degrees`.
    pub fn course(&self, edge: EdgeId, points: &[Point]) -> Vec<Vec<Point>> {
        match &self.courses[edge.index()] {
            Course::Straight(ends) => vec![ends.map(|end| points[end as usize]).to_vec()],
            Course::Route(parts) => self.parts[parts.start as usize..parts.end as usize]
                .iter()
                .map(|run| points[run.start as usize..run.end as usize].to_vec())
                .collect(),
        }
    }
}

impl Instance {
    /// The map that the instance was made from, if it was.
    #[doc(hidden)]
    pub fn geography(&self) -> Option<&Geography> {
        self.geography.as_deref()
    }

    /// Adds the map, which has a course and a length for each edge.
    #[doc(hidden)]
    #[must_use]
    pub fn with_geography(self, geography: Geography) -> Self {
        debug_assert!(self.edges().all(|edge| {
            edge.id().index() < geography.courses.len().min(geography.lengths.len())
        }));
        Self {
            geography: Some(Arc::new(geography)),
            ..self
        }
    }
}
