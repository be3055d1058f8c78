//! The options for maps.

use std::path::{Path, PathBuf};

use owatree_core::{EdgeId, Instance};
use owatree_formats::read::{Frame, Input};
use owatree_formats::write::{self, OutputError, OutputFile, OutputFormat};
pub use owatree_maps::{Crs, Layer, MapOptions, Overlay};

use crate::{Error, Options, values};

#[derive(Clone, Debug, Default)]
pub(crate) struct MapSettings {
    options: MapOptions,
    saved_edges: Option<PathBuf>,
}

impl MapSettings {
    pub(crate) const NAMES: [&str; 9] = [
        "zones",
        "existing",
        "root",
        "snap",
        "length",
        "neighbours",
        "crs",
        "layer",
        "save-edges",
    ];

    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.options.files()
    }
}

/// Routes that fall apart are refused with what their map knows about the gaps.
pub(crate) fn check_connected(instance: &Instance) -> Result<(), Error> {
    match instance
        .geography()
        .and_then(|map| map.disconnection.clone())
    {
        Some(cause) => Err(owatree_core::Error::Disconnected(cause).into()),
        None => Ok(()),
    }
}

fn metres(text: &str) -> Result<f64, String> {
    let metres = text.strip_suffix('m').unwrap_or(text).trim().parse();
    let metres = metres
        .ok()
        .filter(|metres: &f64| metres.is_finite() && *metres >= 0.0);
    metres.ok_or_else(|| "a distance in metres, such as 0.5".into())
}

impl Options {
    /// Sets one of [`MapSettings::NAMES`].
    pub(crate) fn set_for_maps(mut self, name: &str, value: &str) -> Result<Self, Error> {
        let text = value.trim();
        let needs = |what: String| Error::Usage(format!("{name} cannot be {value:?}: give {what}"));
        let before = std::mem::take(&mut self.map.options);
        self.map.options = match name {
            "zones" => before.zones(value),
            "existing" => before.existing(value),
            "root" => before.root(value),
            "layer" => before.layer(value),
            "snap" => before.snap(metres(text).map_err(needs)?),
            "length" => before.length(values::switch(text).map_err(needs)?),
            "neighbours" => before.neighbours(values::count(text, 0..=usize::MAX).map_err(needs)?),
            "crs" => before.crs(text.parse::<Crs>()?),
            _ => {
                let path = PathBuf::from(value);
                if !path
                    .extension()
                    .is_some_and(|end| end.eq_ignore_ascii_case("csv"))
                {
                    return Err(needs("a name that ends in .csv".into()));
                }
                self.map.saved_edges = Some(path);
                before
            }
        };
        Ok(self)
    }

    /// Replaces all the options for maps.
    ///
    /// ```no_run
    /// use owatree::{MapOptions, Options};
    ///
    /// let map = MapOptions::default().zones("hazards.geojson").existing("grid.gpkg");
    /// let input = Options::default().with_map(map).read(&["villages.geojson".into()])?;
    /// # Ok::<(), owatree::Error>(())
    /// ```
    pub fn with_map(mut self, options: MapOptions) -> Self {
        self.map.options = options;
        self
    }

    /// The options for maps.
    pub fn map(&self) -> &MapOptions {
        &self.map.options
    }

    /// A budget may name a property of routes whose costs are their lengths.
    pub(crate) fn map_with_budgets(&self) -> MapOptions {
        let names = self.budgets.iter().map(|budget| &budget.name);
        names.fold(self.map().clone(), MapOptions::side_column)
    }

    /// Reads an instance from a table of edges or of coordinates, by the same rules as a file.
    pub fn read_frame(&self, frame: &Frame) -> Result<Input, Error> {
        let map = self.map_with_budgets();
        self.read_with_budgets(|reading| owatree_maps::read_frame(frame, reading, &map))
    }

    /// Reads an instance from a layer of places or of routes.
    pub fn read_layer(&self, layer: Layer) -> Result<Input, Error> {
        if self.budgets.is_empty() {
            return Ok(owatree_maps::read_layer(layer, self.reading(), self.map())?);
        }
        let map = self.map_with_budgets();
        self.read_with_budgets(|reading| owatree_maps::read_layer(layer.clone(), reading, &map))
    }

    /// Merges the roots of a graph that was read in another way.
    #[doc(hidden)]
    pub fn read_graph(&self, input: Input) -> Result<Input, Error> {
        Ok(owatree_maps::read_graph(input, self.map())?)
    }

    /// Reads the edges of a tree from a result in JSON, CSV, GeoJSON or GeoPackage, or from a plain
    /// edge list. It does not check that they are a tree.
    pub fn read_tree(&self, path: &Path, instance: &Instance) -> Result<Vec<EdgeId>, Error> {
        Ok(owatree_maps::read_tree(path, instance, self.reading())?)
    }

    /// Writes all edges to the file that `save-edges` names, if it names one. That file may be none
    /// of `inputs`, and none that another option names.
    pub fn save_edges(&self, instance: &Instance, inputs: &[PathBuf]) -> Result<(), OutputError> {
        let Some(path) = &self.map.saved_edges else {
            return Ok(());
        };
        let inputs = inputs.iter().map(PathBuf::as_path).chain(self.edge_lists());
        OutputFile::create_as(path, inputs, OutputFormat::Csv)?
            .write_with(|out| write::edge_table(instance, out))
    }
}
