//! Places, routes and hazard zones in; an instance out.
//!
//! Points are places to connect, and lines are candidate routes. Zones make each metre count more
//! in some scenarios, and existing lines count as one vertex. Lengths are in metres, rounded to
//! millimetres. The instance carries its map, so that the writers can draw it.
//!
//! ```
//! use owatree_formats::read::ReadOptions;
//! use owatree_maps::MapOptions;
//!
//! let text = "name,lat,lon\nQuay,0,0\nMill,0,1\nFarm,1,1\n";
//! let options = MapOptions::default();
//! let input = owatree_maps::read_bytes("places.csv", text.into(), &ReadOptions::default(), &options)?;
//! let link = input.instance.edges().next().unwrap();
//! assert_eq!(link.names(), ["Quay", "Mill"]);
//! assert_eq!(link.costs().next().unwrap().to_string(), "111319.491");
//! # Ok::<(), owatree_formats::read::ReadError>(())
//! ```
//!
//! | Module | Step |
//! |---|---|
//! | `format` | from a file to a [`Layer`]: shapes, and a table of their properties |
//! | `system`, `plane` | which coordinates those are, and how to measure in them |
//! | `places`, `routes`, `existing` | from layers to the vertices and links of a `draft` |
//! | `zones` | what each link costs in each scenario |
//! | `assemble` | those steps in their order |

mod assemble;
mod draft;
mod epsg;
mod existing;
mod format;
mod gaps;
mod layer;
mod neighbours;
mod options;
mod places;
mod plane;
mod roots;
mod routes;
mod system;
mod tree;
mod zones;

use std::path::PathBuf;

use owatree_formats::read::shared::{self, Found};
use owatree_formats::read::{self, Frame, Input, ReadError, ReadOptions};

pub use self::layer::Layer;
pub use self::options::{MapOptions, Overlay};
pub use self::system::Crs;
pub use self::tree::read_tree;

type Result<T> = std::result::Result<T, ReadError>;

fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(shared::fault(cause))
}

/// Reads a map, or else whatever [`owatree_formats::read::read`] reads. The content tells which.
pub fn read(paths: &[PathBuf], reading: &ReadOptions, options: &MapOptions) -> Result<Input> {
    let found = shared::find(paths, reading, options.wanted())?;
    let path = paths.first().map(PathBuf::as_path);
    assemble::found(found, path, reading, options)
}

/// The same for the content of one file, which messages call `name`. A shapefile must be zipped.
pub fn read_bytes(
    name: &str,
    bytes: Vec<u8>,
    reading: &ReadOptions,
    options: &MapOptions,
) -> Result<Input> {
    let found = shared::find_in_bytes(name, bytes, reading, options.wanted())?;
    assemble::found(found, None, reading, options)
}

/// The same for a table, of coordinates or of edges.
pub fn read_frame(frame: &Frame, reading: &ReadOptions, options: &MapOptions) -> Result<Input> {
    let found = match shared::places_in(frame, reading, options.wanted())? {
        Some(places) => Found::Places(Box::new(places), "the table".into()),
        None => Found::Network(Box::new(read::read_frame(frame, reading)?)),
    };
    assemble::found(found, None, reading, options)
}

/// Merges the roots of a graph that was read in another way. The other options need a map.
#[doc(hidden)]
pub fn read_graph(input: Input, options: &MapOptions) -> Result<Input> {
    assemble::graph(input, options)
}

/// Reads a layer of places or of routes.
pub fn read_layer(layer: Layer, reading: &ReadOptions, options: &MapOptions) -> Result<Input> {
    assemble::map(layer, reading, options)
}
