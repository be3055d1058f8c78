//! From the bytes of a file to a layer, with a reader for each format.

mod dbf;
mod geojson;
mod geopackage;
mod properties;
mod shapefile;
pub(crate) mod wkb;

use std::path::Path;

use owatree_formats::read::ReadOptions;
use owatree_formats::read::shared::{self, MapFormat, quoted, some_names};

use crate::layer::{Kind, Layer};
use crate::{Result, refuse};

/// Which of a file's layers is wanted.
pub(crate) struct Choice<'a> {
    /// What `--layer` lists.
    pub(crate) names: &'a [String],
    /// The kind of the zones or of the existing lines. The input has none.
    pub(crate) kind: Option<Kind>,
    /// The layer that the input has taken.
    pub(crate) taken: Option<&'a str>,
}

impl Choice<'_> {
    /// The place of the wanted layer among those of a file, each with its kind if that is known.
    fn among(&self, layers: &[(String, Option<Kind>)]) -> Result<usize> {
        let titles: Vec<&str> = layers.iter().map(|layer| &*layer.0).collect();
        let fits = |&at: &usize| {
            let is_of_kind = |kind| layers[at].1.is_none_or(|own| own == kind);
            self.kind.is_none_or(is_of_kind) && self.taken != Some(titles[at])
        };
        let named = self.names.iter();
        let mut named = named.filter_map(|name| shared::place_of(&titles, name));
        let fitting: Vec<usize> = (0..layers.len()).filter(fits).collect();
        match (named.find(fits), &fitting[..]) {
            (Some(at), _) | (_, &[at]) => Ok(at),
            _ if layers.len() == 1 => Ok(0),
            _ if layers.is_empty() => refuse("the file has no layer of features"),
            _ => {
                let wrong = match (self.names.first(), self.kind) {
                    (Some(name), None) => format!(", and none is {}", quoted(name)),
                    _ => String::new(),
                };
                refuse(format!(
                    "the file has several layers ({}){wrong}: name one with --layer",
                    some_names(&titles)
                ))
            }
        }
    }

    /// One layer may hold shapes of several kinds, as GeoJSON's often does. `--layer points`,
    /// `lines` and `polygons` then take those of one kind.
    fn narrow(&self, layer: &mut Layer) {
        let title = |kind: Kind| format!("{}s", kind.noun());
        let named = self.names.iter().filter_map(|name| {
            let mut kinds = [Kind::Points, Kind::Lines, Kind::Polygons].into_iter();
            kinds.find(|&kind| title(kind).eq_ignore_ascii_case(name))
        });
        let mut named = named.filter(|&kind| self.kind.is_none_or(|wanted| wanted == kind));
        let Some(kind) = named.next().filter(|_| layer.title.is_none()) else {
            return;
        };
        let is_kept = |&at: &usize| layer.shapes[at].kind().is_none_or(|own| own == kind);
        layer.keep(&Vec::from_iter((0..layer.shapes.len()).filter(is_kept)));
        layer.title = Some(title(kind));
    }
}

/// Reads a layer of a file, which messages call `name`. `path` leads to the files beside it.
pub(crate) fn open(
    form: MapFormat,
    bytes: Vec<u8>,
    name: &str,
    path: Option<&Path>,
    choice: &Choice,
    reading: &ReadOptions,
) -> Result<Layer> {
    let path = path.filter(|path| path.is_file());
    let read = match form {
        MapFormat::GeoJson => geojson::read(bytes, reading),
        MapFormat::GeoPackage => geopackage::read(bytes, path, choice),
        MapFormat::Shapefile => shapefile::read(&bytes, path, reading),
        MapFormat::Zip => shapefile::read_zipped(&bytes, choice, reading),
    };
    let mut layer = read.map_err(|error| shared::in_file(error, name))?;
    layer.name = name.into();
    if let Some(title) = &layer.title {
        layer
            .remarks
            .note(format!("took the layer {}", quoted(title)));
    }
    choice.narrow(&mut layer);
    Ok(layer)
}
