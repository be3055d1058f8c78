//! From layers to an input: the steps in their order.

use std::borrow::Cow;
use std::mem;
use std::path::Path;

use owatree_core::Instance;
use owatree_core::internal::geography::{Geography, Point};
use owatree_formats::read::shared::{self, Found, Remarks, Wanted, counted, quoted, some_names};
use owatree_formats::read::{Input, ReadOptions};

use crate::draft::{Draft, LENGTH, to_millimetres};
use crate::format::{self, Choice};
use crate::layer::{Kind, Layer};
use crate::plane::{Plane, Systems, bounds};
use crate::zones::Zones;
use crate::{Crs, MapOptions, Overlay, Result, existing, gaps, places, refuse, roots, routes};

/// Existing lines are suspect if they are farther than this from every place, in metres, and ten
/// times as far as the places are from each other.
const FAR: f64 = 500_000.0;

pub(crate) fn found(
    found: Found,
    path: Option<&Path>,
    reading: &ReadOptions,
    options: &MapOptions,
) -> Result<Input> {
    let choice = Choice {
        names: &options.layers,
        kind: None,
        taken: None,
    };
    match found {
        Found::Network(input) => graph(*input, options),
        found => map(layer(found, path, &choice, reading)?, reading, options),
    }
}

fn layer(
    found: Found,
    path: Option<&Path>,
    choice: &Choice,
    reading: &ReadOptions,
) -> Result<Layer> {
    match found {
        Found::Map(form, bytes, name) => format::open(form, bytes, &name, path, choice, reading),
        Found::Places(table, name) => Ok(Layer {
            name,
            ..Layer::of_table(*table)
        }),
        Found::Network(_) => refuse("this is a graph, and no map"),
    }
}

fn warn_of_idle(flags: &[(&str, bool)], remarks: &mut Remarks) {
    for (flag, _) in flags.iter().filter(|(_, is_idle)| *is_idle) {
        remarks.warn(format!("{flag} has no effect on this input: leave it out"));
    }
}

/// An input that is no map can still have roots.
pub(crate) fn graph(input: Input, options: &MapOptions) -> Result<Input> {
    // Without these the answer would be to another question, so a warning is not enough.
    for (flag, overlay) in [
        ("--zones", &options.zones),
        ("--existing", &options.existing),
    ] {
        if overlay.is_some() {
            return refuse(format!(
                "{flag} needs a map, and the input has no geometry: give points, lines, or a table \
                 with coordinates"
            ));
        }
    }
    let mut later = Remarks::default();
    let flags = [
        ("--snap", options.snap.is_some()),
        ("--length", options.length),
        ("--neighbours", options.neighbours.is_some()),
        ("--crs", options.crs.is_some()),
        ("--layer", !options.layers.is_empty()),
    ];
    warn_of_idle(&flags, &mut later);
    if options.roots.is_empty() && later.warnings.is_empty() {
        return Ok(input);
    }
    let instance = roots::merge(input.instance.clone(), &options.roots, None, &mut later)?;
    // Merged roots are at no one position.
    let coordinates = input
        .coordinates
        .clone()
        .filter(|_| instance.roots().is_empty());
    let mut remarks = Remarks::of(&input);
    remarks.append(later);
    let mut merged = remarks.input(instance, Some(&input));
    merged.coordinates = coordinates;
    Ok(merged)
}

/// What the steps share.
struct Assembly<'o> {
    reading: &'o ReadOptions,
    options: &'o MapOptions,
    systems: Systems<'o>,
    plane: Plane,
    remarks: Remarks,
    /// The layers that were taken from files by their names, the input's first.
    titles: Vec<Option<String>>,
}

impl<'o> Assembly<'o> {
    /// The zones or the existing lines, and their system.
    fn overlay(&mut self, overlay: &'o Overlay, kind: Kind) -> Result<(Cow<'o, Layer>, Crs)> {
        let purpose = match kind {
            Kind::Polygons => "--zones takes polygons",
            _ => "--existing takes lines",
        };
        let layer = match overlay {
            Overlay::Layer(layer) => Cow::Borrowed(&**layer),
            Overlay::File(path) => {
                let choice = Choice {
                    names: &self.options.layers,
                    kind: Some(kind),
                    taken: self.titles[0].as_deref(),
                };
                let wanted = Wanted {
                    lines: true,
                    ..self.options.wanted()
                };
                // The flags for tables describe the input, which this file need not resemble.
                let plain = ReadOptions::default();
                let found = shared::find(std::slice::from_ref(path), &plain, wanted);
                let read = found.and_then(|found| layer(found, Some(path), &choice, &plain));
                let name = path.display().to_string();
                let explained = |error| shared::with_remedy(shared::in_file(error, &name), purpose);
                Cow::Owned(read.map_err(explained)?)
            }
        };
        layer.kind(&[kind], purpose)?;
        let crs = self.systems.of(&layer, Some(&self.plane.own))?;
        let features = counted(layer.shapes.len(), kind.noun());
        let mut note = format!("read {features} from {}", quoted(&layer.name));
        if !crs.is_same(&self.plane.own) {
            note += &format!(", reprojected from {crs}");
        }
        self.remarks.note(note);
        self.remarks.warnings.extend(layer.remarks.warnings.clone());
        self.titles.push(layer.title.clone());
        Ok((layer, crs))
    }

    /// The instance whose costs are lengths, under the zones if there are any.
    fn measured(&mut self, draft: &mut Draft) -> Result<Instance> {
        if let Some(overlay) = &self.options.existing {
            let (layer, crs) = self.overlay(overlay, Kind::Lines)?;
            let conversion = self.plane.conversion(&layer, &crs)?;
            existing::join(draft, &layer, &conversion, &self.plane)?;
            let name = quoted(&draft.names[draft.names.len() - 1]);
            self.remarks
                .note(format!("the existing lines are the vertex {name}"));
        }
        draft.map.lengths = draft.lengths(self.plane.ruler);
        self.check_reach(draft);
        let Some(overlay) = &self.options.zones else {
            shared::picked(&[LENGTH], self.reading)?;
            return draft.instance(&[LENGTH.into()], &draft.map.lengths);
        };
        let (layer, crs) = self.overlay(overlay, Kind::Polygons)?;
        let zones = Zones::read(
            &layer,
            &crs,
            &self.plane,
            draft,
            self.reading,
            &mut self.remarks,
        )?;
        let metres = zones.metres(draft, &mut self.remarks)?;
        let instance = draft.instance(&zones.scenarios, &metres)?;
        draft.map.zones = zones.drawn;
        Ok(instance)
    }

    fn check_reach(&mut self, draft: &Draft) {
        if self.options.existing.is_none() {
            return;
        }
        let links = &draft.map.lengths[draft.ends.len() - draft.map.places.len()..];
        let nearest = links.iter().copied().fold(f64::INFINITY, f64::min);
        let [low, high] = bounds(&draft.positions());
        if nearest > FAR.max(10.0 * self.plane.ruler.distance(low, high)) {
            self.remarks.warn(format!(
                "the existing lines are {:.0} km from the nearest place: check the order of the \
                 coordinates, and --crs",
                nearest / 1e3
            ));
        }
    }

    fn warn_of_idle_flags(&mut self, kind: Kind, is_snapped: bool, has_own_costs: bool) {
        let options = self.options;
        let is_taken = |name: &String| {
            let mut titles = self.titles.iter().flatten();
            titles.any(|title| title.eq_ignore_ascii_case(name))
        };
        let mut flags = vec![
            ("--snap", options.snap.is_some() && !is_snapped),
            ("--length", options.length && kind == Kind::Points),
            (
                "--neighbours",
                options.neighbours.is_some() && kind == Kind::Lines,
            ),
            ("--crs", self.systems.is_flag_idle()),
            ("--layer", !options.layers.iter().all(is_taken)),
        ];
        let for_edges = shared::edge_flags(self.reading).into_iter();
        flags.extend(for_edges.map(|flag| (flag, !has_own_costs)));
        warn_of_idle(&flags, &mut self.remarks);
    }

    /// The map of a draft, in the form that the writers take.
    fn geography(&self, draft: Draft) -> Geography {
        let plane = &self.plane;
        let degrees = |&point: &Point| plane.drawn(point).expect("each point was checked");
        let on_earth = draft.points.iter().filter(|_| plane.is_on_earth());
        let mut map = draft.map;
        map.system = plane.own.described();
        map.degrees = on_earth.map(degrees).collect();
        for length in &mut map.lengths {
            *length = to_millimetres(*length);
        }
        map
    }
}

pub(crate) fn map(layer: Layer, reading: &ReadOptions, options: &MapOptions) -> Result<Input> {
    let name = layer.name.clone();
    assemble(layer, reading, options).map_err(|error| shared::in_file(error, &name))
}

fn assemble(mut layer: Layer, reading: &ReadOptions, options: &MapOptions) -> Result<Input> {
    if options
        .snap
        .is_some_and(|snap| !(snap.is_finite() && snap >= 0.0))
    {
        return refuse("--snap needs a distance in metres");
    }
    let purpose = "the input takes points or lines (polygons go to --zones)";
    let kind = layer.kind(&[Kind::Points, Kind::Lines], purpose)?;
    let mut systems = Systems::new(options.crs.as_deref());
    let plane = Plane::new(systems.of(&layer, None)?);
    plane.check(&layer)?;
    let mut assembly = Assembly {
        reading,
        options,
        systems,
        plane,
        remarks: mem::take(&mut layer.remarks),
        titles: vec![layer.title.clone()],
    };
    let Assembly { plane, remarks, .. } = &mut assembly;
    let (mut draft, table, is_snapped) = if kind == Kind::Points {
        (places::draft(&layer, plane, options, remarks)?, None, false)
    } else {
        let routes = routes::read(&mut layer, plane, reading, options, remarks)?;
        (routes.draft, routes.table, routes.is_snapped)
    };
    let positions = draft.positions();
    plane.remark(&positions, options.crs.is_none(), remarks);
    let instance = match &table {
        Some(table) => table.instance.clone(),
        None if kind == Kind::Lines => {
            routes::with_side_columns(assembly.measured(&mut draft)?, &layer, options)?
        }
        None => assembly.measured(&mut draft)?,
    };
    let sizes = sizes(layer.form, kind, positions.len(), &instance);
    assembly.remarks.notes.insert(0, sizes);
    assembly.warn_of_idle_flags(kind, is_snapped, table.is_some());

    let existing = instance.vertices().nth(positions.len());
    let instance = roots::merge(instance, &options.roots, existing, &mut assembly.remarks)?;
    if kind == Kind::Lines {
        let ruler = assembly.plane.ruler;
        draft.map.disconnection = gaps::describe(&instance, &positions, ruler, is_snapped);
    }
    let map = assembly.geography(draft);
    let is_each_placed = existing.is_none() && instance.roots().is_empty();
    let place = |&at: &u32| map.points[at as usize];
    let coordinates = is_each_placed.then(|| map.places.iter().map(place).collect());
    let mut input = (assembly.remarks).input(instance.with_geography(map), table.as_ref());
    input.coordinates = coordinates;
    Ok(input)
}

fn sizes(form: &str, kind: Kind, vertices: usize, instance: &Instance) -> String {
    let [content, vertex, edge] = match kind {
        Kind::Points => ["places", "place", "candidate link"],
        _ => ["routes", "vertex", "edge"],
    };
    format!(
        "read {content} from {form}: {}, {}, {} ({})",
        counted(vertices, vertex),
        counted(instance.edge_count(), edge),
        counted(instance.scenarios().len(), "scenario"),
        some_names(instance.scenarios()),
    )
}
