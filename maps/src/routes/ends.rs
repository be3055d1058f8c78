//! The vertices of routes: from endpoint properties, or from ends that agree.

use std::collections::HashMap;

use owatree_core::internal::geography::{Course, Point};
use owatree_formats::read::ReadOptions;
use owatree_formats::read::shared::{self, Remarks, quoted};
use petgraph::unionfind::UnionFind;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::Result;
use crate::draft::{Draft, tell_apart};
use crate::layer::Layer;
use crate::plane::{Plane, Ruler};

/// Ends that the properties call one vertex agree if they are within this share of a route.
const AGREEMENT: f64 = 0.25;

/// For each point, the first of those that a chain of steps of at most `snap` metres reaches.
pub(super) fn clusters(points: &[Point], ruler: Ruler, snap: f64) -> Vec<usize> {
    let mut sets = UnionFind::<usize>::new(points.len());
    let spot = |(at, &point)| GeomWithData::new(ruler.in_space(point), at);
    let mut spots: Vec<_> = points.iter().enumerate().map(spot).collect();
    spots.sort_by_key(|spot| spot.geom().map(f64::to_bits));
    spots.dedup_by(|later, first| {
        let is_same = later.geom() == first.geom();
        if is_same {
            sets.union(first.data, later.data);
        }
        is_same
    });
    let index = RTree::bulk_load(spots);
    // A nanometre covers the rounding of the positions.
    let reach = (snap + 2e-9).powi(2);
    for spot in &index {
        for other in index.locate_within_distance(*spot.geom(), reach) {
            sets.union(spot.data, other.data);
        }
    }
    let mut first = HashMap::new();
    (0..points.len())
        .map(|at| *first.entry(sets.find_mut(at)).or_insert(at))
        .collect()
}

/// The first and the last point of each route.
fn tips(draft: &Draft) -> Vec<[u32; 2]> {
    let parts = &draft.map.parts;
    let tips = |course: &Course| match course {
        Course::Straight(ends) => *ends,
        Course::Route(own) => [
            parts[own.start as usize].start,
            parts[own.end as usize - 1].end - 1,
        ],
    };
    draft.map.courses.iter().map(tips).collect()
}

/// Makes a vertex of each cluster of ends, and names it by its coordinates, as `8.1269/46.6695`.
pub(super) fn from_coordinates(draft: &mut Draft, plane: &Plane, snap: f64) {
    let tips = tips(draft).into_flattened();
    let points: Vec<Point> = tips.iter().map(|&at| draft.points[at as usize]).collect();
    let scale = if plane.own.is_geographic() { 1e7 } else { 1e3 };
    let mut vertices: Vec<u32> = Vec::with_capacity(tips.len());
    for (tip, first) in clusters(&points, plane.ruler, snap).into_iter().enumerate() {
        if first < tip {
            vertices.push(vertices[first]);
            continue;
        }
        vertices.push(draft.names.len() as u32);
        let [x, y] =
            draft.map.points[tips[tip] as usize].map(|x| (x * scale).round() / scale + 0.0);
        draft.names.push(format!("{x}/{y}"));
        draft.map.places.push(tips[tip]);
    }
    tell_apart(&mut draft.names);
    draft.ends = vertices.as_chunks().0.to_vec();
}

/// Takes the vertices from the two properties that name them, if there are such, and gives those.
pub(super) fn from_properties(
    layer: &Layer,
    draft: &mut Draft,
    ruler: Ruler,
    reading: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Option<[usize; 2]>> {
    let labels = layer.properties.labels();
    let Some((columns, is_sure)) = shared::end_columns(&labels, reading)? else {
        return Ok(None);
    };
    let both = columns.map(|at| quoted(labels[at])).join(" and ");
    let mut names = Vec::new();
    let mut known = HashMap::new();
    let mut ends = Vec::new();
    for feature in 0..layer.shapes.len() {
        for column in columns {
            let Some(name) = layer.cell(feature, column) else {
                if !is_sure {
                    return Ok(None);
                }
                let cause = format!("the endpoint {} is missing", quoted(labels[column]));
                return Err(layer.error_at(feature, cause));
            };
            ends.push(*known.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() as u32 - 1
            }));
        }
    }
    let ends = ends.as_chunks().0.to_vec();
    let siting = Siting::new(draft, &ends, names.len(), ruler);
    // Names such as `start` and `end` may head years or costs, so the map must bear them out.
    if !is_sure && (siting.agreeing <= siting.differing && ends.len() > 1) {
        remarks.warn(format!(
            "did not take {both} as the endpoints, as routes that share a value do not meet: if \
             they are, name them with --source and --target"
        ));
        return Ok(None);
    }
    if siting.differing > siting.agreeing {
        remarks.warn(format!(
            "took {both} as the endpoints, though routes that share a value do not meet on the \
             map: if they are none, rename them"
        ));
    }
    remarks.note(format!("took the endpoints from {both}"));
    draft.names = names;
    draft.ends = ends;
    draft.map.places = siting.places;
    draft.map.has_names = true;
    Ok(Some(columns))
}

/// Where named vertices are. A line may be drawn from its target to its source.
struct Siting {
    places: Vec<u32>,
    /// Of the vertices with several routes, at how many the first two meet, and do not.
    agreeing: usize,
    differing: usize,
}

impl Siting {
    fn new(draft: &Draft, ends: &[[u32; 2]], count: usize, ruler: Ruler) -> Self {
        let tips = tips(draft);
        let apart =
            |a: u32, b: u32| ruler.distance(draft.points[a as usize], draft.points[b as usize]);
        let mut first: Vec<Option<(usize, usize)>> = vec![None; count];
        let mut places = vec![None; count];
        let mut agreeing = 0;
        let mut differing = 0;
        for (route, side) in (0..ends.len()).flat_map(|route| [(route, 0), (route, 1)]) {
            let vertex = ends[route][side] as usize;
            let (earlier, its_side) = *first[vertex].get_or_insert((route, side));
            let is_parallel = ends[earlier][1 - its_side] == ends[route][1 - side];
            if earlier == route || is_parallel || places[vertex].is_some() {
                continue;
            }
            let gap = |tip: u32| apart(tip, tips[route][0]).min(apart(tip, tips[route][1]));
            let [stated, other] = [its_side, 1 - its_side].map(|side| tips[earlier][side]);
            let tip = if gap(other) < gap(stated) {
                other
            } else {
                stated
            };
            places[vertex] = Some(tip);
            if gap(tip) <= AGREEMENT * apart(stated, other) {
                agreeing += 1;
            } else {
                differing += 1;
            }
        }
        // A leaf is at the tip that its neighbour is not at.
        let place = |(vertex, first): (usize, &Option<(usize, usize)>)| {
            let (route, side) = first.expect("each vertex is an end");
            let [stated, other] = [side, 1 - side].map(|side| tips[route][side]);
            let neighbour = places[ends[route][1 - side] as usize];
            let is_turned = || neighbour.is_some_and(|at| apart(at, stated) < apart(at, other));
            places[vertex].unwrap_or_else(|| if is_turned() { other } else { stated })
        };
        Self {
            places: first.iter().enumerate().map(place).collect(),
            agreeing,
            differing,
        }
    }
}
