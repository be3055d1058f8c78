//! The flags for maps.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use owatree_formats::read::shared::Wanted;

use crate::{Crs, Layer};

/// Zones or existing lines: a file, or a layer in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Overlay {
    /// A file in any format for maps.
    File(PathBuf),
    /// A layer that has been read.
    Layer(Arc<Layer>),
}

impl From<PathBuf> for Overlay {
    fn from(path: PathBuf) -> Self {
        Self::File(path)
    }
}

impl From<&Path> for Overlay {
    fn from(path: &Path) -> Self {
        Self::File(path.into())
    }
}

impl From<&str> for Overlay {
    fn from(path: &str) -> Self {
        Self::File(path.into())
    }
}

impl From<Layer> for Overlay {
    fn from(layer: Layer) -> Self {
        Self::Layer(layer.into())
    }
}

/// How to make an instance of a map.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MapOptions {
    pub(crate) zones: Option<Overlay>,
    pub(crate) existing: Option<Overlay>,
    pub(crate) roots: Vec<String>,
    pub(crate) snap: Option<f64>,
    pub(crate) length: bool,
    pub(crate) neighbours: Option<usize>,
    pub(crate) crs: Option<Arc<Crs>>,
    pub(crate) layers: Vec<String>,
    pub(crate) side_columns: Vec<String>,
}

impl MapOptions {
    /// Sets the polygons whose numeric properties are the scenarios, and hold factors.
    pub fn zones(self, zones: impl Into<Overlay>) -> Self {
        Self {
            zones: Some(zones.into()),
            ..self
        }
    }

    /// Sets the lines already built, which count as one vertex.
    pub fn existing(self, lines: impl Into<Overlay>) -> Self {
        Self {
            existing: Some(lines.into()),
            ..self
        }
    }

    /// Adds a root, in any graph. The roots and the existing lines count as one vertex.
    pub fn root(mut self, name: impl Into<String>) -> Self {
        self.roots.push(name.into());
        self
    }

    /// Takes ends of routes that are at most this far apart as one vertex. The default is 0.01.
    pub fn snap(self, metres: f64) -> Self {
        Self {
            snap: Some(metres),
            ..self
        }
    }

    /// Takes each route's length as its cost, and not its properties.
    pub fn length(self, length: bool) -> Self {
        Self { length, ..self }
    }

    /// Links each place only to its Delaunay neighbours and to this many nearest places.
    pub fn neighbours(self, count: usize) -> Self {
        Self {
            neighbours: Some(count),
            ..self
        }
    }

    /// Sets the system of the layers that state none.
    pub fn crs(self, crs: Crs) -> Self {
        Self {
            crs: Some(crs.into()),
            ..self
        }
    }

    /// Names a layer of a file that has several. Each call adds one, and the input's comes first.
    pub fn layer(mut self, name: impl Into<String>) -> Self {
        self.layers.push(name.into());
        self
    }

    /// Keeps this property of routes beside the costs, if those are lengths and there is one.
    #[doc(hidden)]
    pub fn side_column(mut self, name: impl Into<String>) -> Self {
        self.side_columns.push(name.into());
        self
    }

    /// The files of the zones and of the existing lines.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let overlays = self.zones.iter().chain(&self.existing);
        overlays.filter_map(|overlay| match overlay {
            Overlay::File(path) => Some(path.as_path()),
            Overlay::Layer(_) => None,
        })
    }

    /// A table of edges with coordinates stays a table of edges, unless a flag needs its map.
    pub(crate) fn wanted(&self) -> Wanted {
        let has_overlay = self.zones.is_some() || self.existing.is_some();
        Wanted {
            lines: has_overlay || self.length || self.crs.is_some(),
            plane: self.crs.as_ref().is_some_and(|crs| !crs.is_geographic()),
        }
    }
}
