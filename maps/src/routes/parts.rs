//! Lines in several parts. Parts that join end to end are one route, in any order and direction.

use owatree_core::internal::geography::Point;

use super::ends::clusters;
use crate::layer::{Layer, Shape};
use crate::plane::Plane;

type Line = Vec<Point>;

/// The parts in chains, each in order and turned one way. A chain ends where not just two meet.
fn chains(parts: &[Line], plane: &Plane, snap: f64) -> Vec<Vec<Line>> {
    // End 2p is the start of part p, and end 2p + 1 is its other end.
    let ends = parts
        .iter()
        .flat_map(|part| [part[0], part[part.len() - 1]]);
    let ends: Vec<Point> = ends.map(|end| plane.enter(end)).collect();
    let cluster = clusters(&ends, plane.ruler, snap);
    let mut meeting = vec![Vec::new(); ends.len()];
    for (end, &at) in cluster.iter().enumerate() {
        meeting[at].push(end);
    }
    let partner = |end: usize| match meeting[cluster[end]][..] {
        [one, other] => Some(one + other - end),
        _ => None,
    };
    let loose = (0..ends.len()).filter(|&end| partner(end).is_none());
    let mut is_used = vec![false; parts.len()];
    let mut chains = Vec::new();
    // What the loose ends do not reach are rings.
    for start in loose.chain(0..ends.len()) {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(end) = next.filter(|end| !is_used[end / 2]) {
            is_used[end / 2] = true;
            let mut part = parts[end / 2].clone();
            if end % 2 == 1 {
                part.reverse();
            }
            chain.push(part);
            next = partner(end ^ 1);
        }
        chains.extend((!chain.is_empty()).then_some(chain));
    }
    chains
}

/// Puts the parts of each line in order, and gives the features whose parts are no one chain.
pub(super) fn chain(layer: &mut Layer, plane: &Plane, snap: f64) -> Vec<usize> {
    let mut broken = Vec::new();
    for (feature, shape) in layer.shapes.iter_mut().enumerate() {
        if let Shape::Lines(parts) = shape
            && parts.len() > 1
        {
            match <[_; 1]>::try_from(chains(parts, plane, snap)) {
                Ok([only]) => *parts = only,
                Err(_) => broken.push(feature),
            }
        }
    }
    broken
}

/// Makes a feature of each chain.
pub(super) fn split(layer: &mut Layer, plane: &Plane, snap: f64) {
    let mut features = Vec::new();
    let mut shapes = Vec::new();
    for (feature, shape) in std::mem::take(&mut layer.shapes).into_iter().enumerate() {
        match &shape {
            Shape::Lines(parts) if parts.len() > 1 => {
                shapes.extend(chains(parts, plane, snap).into_iter().map(Shape::Lines));
            }
            _ => shapes.push(shape),
        }
        features.resize(shapes.len(), feature);
    }
    layer.keep(&features);
    layer.shapes = shapes;
}
