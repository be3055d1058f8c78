//! Shapefiles: the shapes in a `.shp`, with their `.dbf`, `.prj` and `.cpg`, loose or zipped.

use std::io::{Cursor, Read};
use std::path::Path;

use geo::{Area, Contains, LineString, Polygon};
use owatree_core::internal::geography::Point;
use owatree_formats::read::ReadOptions;
use owatree_formats::read::shared::{self, Remarks, fault, quoted};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, ShapeReader};
use zip::ZipArchive;

use super::{Choice, dbf};
use crate::layer::{Claim, Kind, Layer, Shape};
use crate::{Result, refuse};

/// The format allows no more in one file.
const MOST_BYTES: u64 = 2 << 30;
/// Where the header has the type of the shapes.
const SHAPE_TYPE: usize = 32;

/// Gives the file with some extension beside the `.shp`, if there is one.
type Siblings<'a> = dyn FnMut(&str) -> Result<Option<Vec<u8>>> + 'a;

pub(super) fn read(bytes: &[u8], path: Option<&Path>, reading: &ReadOptions) -> Result<Layer> {
    let Some(path) = path else {
        return refuse("a shapefile needs the files beside it: give its path, or zip them all");
    };
    if path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("shx"))
    {
        return refuse("this is the index of a shapefile: give the .shp");
    }
    let mut sibling = |extension: &str| {
        let spellings = [extension.to_owned(), extension.to_ascii_uppercase()];
        let mut paths = spellings.into_iter().map(|end| path.with_extension(end));
        let found = paths.find(|path| path.exists()).map(std::fs::read);
        found
            .transpose()
            .map_err(|error| fault(format!("its .{extension} cannot be read: {error}")))
    };
    layer(bytes, &mut sibling, reading)
}

pub(super) fn read_zipped(bytes: &[u8], choice: &Choice, reading: &ReadOptions) -> Result<Layer> {
    let damaged = |error: &dyn std::fmt::Display| fault(format!("the archive is damaged: {error}"));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let count = archive.len();
    let name = |at| Ok(String::from_utf8_lossy(archive.by_index_raw(at)?.name_raw()).into_owned());
    let names = (0..count)
        .map(name)
        .collect::<zip::result::ZipResult<Vec<String>>>();
    let names = names.map_err(|error| damaged(&error))?;
    let mut unpack = |name: &str, most: u64| {
        let Some(at) = names.iter().position(|own| own.eq_ignore_ascii_case(name)) else {
            return Ok(None);
        };
        let mut content = Vec::new();
        let file = archive.by_index(at).map_err(|error| damaged(&error))?;
        file.take(most)
            .read_to_end(&mut content)
            .map_err(|error| damaged(&error))?;
        if content.len() as u64 == MOST_BYTES {
            return refuse(format!(
                "{} is larger than the limit of 2 GiB",
                quoted(name)
            ));
        }
        Ok(Some(content))
    };
    let mut stems = Vec::new();
    let mut layers = Vec::new();
    for (stem, extension) in names.iter().filter_map(|name| name.rsplit_once('.')) {
        let title = stem.rsplit(['/', '\\']).next().unwrap_or(stem);
        // macOS adds a hidden twin of each file.
        if extension.eq_ignore_ascii_case("shp") && !title.starts_with("._") {
            let header = unpack(&format!("{stem}.shp"), 100)?.unwrap_or_default();
            let kind = match header.get(SHAPE_TYPE).map(|code| code % 10) {
                Some(1 | 8) => Some(Kind::Points),
                Some(3) => Some(Kind::Lines),
                Some(5) => Some(Kind::Polygons),
                _ => None,
            };
            stems.push(stem);
            layers.push((title.to_owned(), kind));
        }
    }
    let chosen = choice.among(&layers)?;
    let mut sibling = |end: &str| unpack(&format!("{}.{end}", stems[chosen]), MOST_BYTES);
    let shapes = sibling("shp")?.unwrap_or_default();
    Ok(Layer {
        title: Some(layers.swap_remove(chosen).0),
        ..layer(&shapes, &mut sibling, reading)?
    })
}

fn layer(bytes: &[u8], sibling: &mut Siblings, reading: &ReadOptions) -> Result<Layer> {
    let damaged = |error| fault(format!("the shapefile is damaged: {error}"));
    // After an edit the shapes may be out of order or have gaps, and only the index knows.
    let reader = match sibling("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(bytes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(bytes)),
    };
    let shapes = reader.and_then(ShapeReader::read).map_err(damaged)?;
    let Some(table) = sibling("dbf")? else {
        return refuse(
            "the shapefile's .dbf is missing, which holds its properties: put it beside the .shp",
        );
    };
    let mut remarks = Remarks::default();
    let declared = sibling("cpg")?;
    let table = dbf::read(
        &table,
        shared::encoding(reading),
        declared.as_deref(),
        &mut remarks,
    )?;
    if table.is_deleted.len() != shapes.len() {
        return refuse(format!(
            "the .shp has {} shapes, but the .dbf has {} records",
            shapes.len(),
            table.is_deleted.len()
        ));
    }
    let claim = match sibling("prj")? {
        Some(text) if !text.trim_ascii().is_empty() => {
            Claim::of(String::from_utf8_lossy(&text).parse())
        }
        _ => Claim::Missing("the shapefile's .prj is missing".into()),
    };
    let frame = table.properties.into_frame(shapes.len())?;
    let mut layer = Layer::new(
        "a shapefile",
        shapes.iter().map(shape).collect(),
        frame,
        claim,
    );
    let kept = Vec::from_iter((0..shapes.len()).filter(|&at| !table.is_deleted[at]));
    if kept.len() < shapes.len() {
        let deleted = shared::counted(shapes.len() - kept.len(), "deleted record");
        remarks.note(format!("ignored {deleted}"));
        layer.keep(&kept);
    }
    Ok(Layer { remarks, ..layer })
}

fn line(points: &[impl HasXY]) -> Vec<Point> {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

fn lines(parts: &[Vec<impl HasXY>]) -> Shape {
    Shape::Lines(parts.iter().map(|part| line(part)).collect())
}

/// The format lists rings in any order, so each hole goes to the smallest outline around it. A
/// hole in no outline is an outline that was drawn the wrong way round.
fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Shape {
    let is_outline = |ring: &&PolygonRing<_>| matches!(ring, PolygonRing::Outer(_));
    let (outlines, holes): (Vec<_>, Vec<_>) = rings.iter().partition(is_outline);
    let mut polygons = Vec::from_iter(outlines.iter().map(|ring| vec![line(ring.points())]));
    let area = |rings: &Vec<Vec<Point>>| Polygon::new(LineString::from(rings[0].clone()), vec![]);
    let areas: Vec<Polygon> = polygons.iter().map(area).collect();
    for hole in holes.iter().map(|ring| line(ring.points())) {
        // A hole may touch its outline, but only at one point.
        let holds = |&at: &usize| {
            hole.iter()
                .take(3)
                .any(|&p| areas[at].contains(&geo::Coord::from(p)))
        };
        let size = |at: &usize| areas[*at].unsigned_area();
        match (0..areas.len())
            .filter(holds)
            .min_by(|a, b| size(a).total_cmp(&size(b)))
        {
            Some(around) => polygons[around].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    Shape::Polygons(polygons)
}

fn shape(shape: &shapefile::Shape) -> Shape {
    use shapefile::Shape as Record;
    match shape {
        Record::NullShape => Shape::Null,
        Record::Point(point) => Shape::Points(line(&[*point])),
        Record::PointM(point) => Shape::Points(line(&[*point])),
        Record::PointZ(point) => Shape::Points(line(&[*point])),
        Record::Multipoint(all) => Shape::Points(line(all.points())),
        Record::MultipointM(all) => Shape::Points(line(all.points())),
        Record::MultipointZ(all) => Shape::Points(line(all.points())),
        Record::Polyline(all) => lines(all.parts()),
        Record::PolylineM(all) => lines(all.parts()),
        Record::PolylineZ(all) => lines(all.parts()),
        Record::Polygon(all) => polygons(all.rings()),
        Record::PolygonM(all) => polygons(all.rings()),
        Record::PolygonZ(all) => polygons(all.rings()),
        Record::Multipatch(_) => Shape::Other("multipatch".into()),
    }
}
