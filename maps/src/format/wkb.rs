//! Geometry in well-known binary.

use geo_traits::{
    CoordTrait, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use owatree_core::internal::geography::Point;

use crate::layer::Shape;

pub(crate) fn shape(bytes: &[u8]) -> Shape {
    match wkb::reader::read_wkb(bytes) {
        Ok(geometry) => of(&geometry),
        Err(_) => Shape::Other("curve, a surface or a damaged one".into()),
    }
}

fn xy(coordinate: impl CoordTrait<T = f64>) -> Point {
    [coordinate.x(), coordinate.y()]
}

fn line(line: &impl LineStringTrait<T = f64>) -> Vec<Point> {
    line.coords().map(xy).collect()
}

fn rings(polygon: &impl PolygonTrait<T = f64>) -> Vec<Vec<Point>> {
    let rings = polygon.exterior().into_iter().chain(polygon.interiors());
    rings.map(|ring| line(&ring)).collect()
}

fn of(geometry: &wkb::reader::Wkb) -> Shape {
    match geometry.as_type() {
        GeometryType::Point(point) => Shape::Points(point.coord().map(xy).into_iter().collect()),
        GeometryType::MultiPoint(all) => Shape::Points(
            all.points()
                .filter_map(|point| point.coord().map(xy))
                .collect(),
        ),
        GeometryType::LineString(one) => Shape::Lines(vec![line(one)]),
        GeometryType::MultiLineString(all) => {
            Shape::Lines(all.line_strings().map(|one| line(&one)).collect())
        }
        GeometryType::Polygon(one) => Shape::Polygons(vec![rings(one)]),
        GeometryType::MultiPolygon(all) => {
            Shape::Polygons(all.polygons().map(|one| rings(&one)).collect())
        }
        GeometryType::GeometryCollection(all) => {
            all.geometries().map(of).fold(Shape::Null, Shape::union)
        }
        _ => Shape::Other("surface".into()),
    }
}
