//! The vertices and links of a map, before they have costs.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use owatree_core::internal::geography::{Course, Geography, Point};
use owatree_core::internal::{map_parts, part_count};
use owatree_core::{Cost, Instance};

use crate::plane::{Plane, Ruler};
use crate::{Result, refuse};

/// The scenario in which each link costs its length.
pub(crate) const LENGTH: &str = "length";
/// About the nanoseconds that measuring one link takes.
const LINK_WORK: usize = 1000;

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) names: Vec<String>,
    pub(crate) ends: Vec<[u32; 2]>,
    /// The points of `map`, on the plane.
    pub(crate) points: Vec<Point>,
    pub(crate) map: Geography,
}

pub(crate) fn to_millimetres(metres: f64) -> f64 {
    (metres * 1e3).round() / 1e3
}

/// What `task` makes of consecutive ranges of `0..count`, end to end, on all cores if that pays.
pub(crate) fn in_parallel<T: Send>(
    count: usize,
    task: impl Fn(Range<usize>) -> Vec<T> + Sync,
) -> Vec<T> {
    let parts = part_count(count.saturating_mul(LINK_WORK));
    let range = |part: usize| count * part / parts..count * (part + 1) / parts;
    let results = map_parts((0..parts).map(range).collect(), task);
    results.into_iter().flatten().collect()
}

/// Refuses a size before memory is taken for it.
pub(crate) fn check_size(links: usize, scenarios: usize) -> Result<()> {
    if links.saturating_mul(scenarios) > Instance::MAX_COSTS {
        return refuse(format!(
            "{links} links in {scenarios} scenarios have more costs than the limit of 200 million: \
             take fewer with --neighbours or --scenarios"
        ));
    }
    Ok(())
}

/// Numbers the names that repeat, as `Mill (1)` and `Mill (2)`, and gives the first of them.
pub(crate) fn tell_apart(names: &mut [String]) -> Option<String> {
    let mut seen = HashSet::with_capacity(names.len());
    let repeated: Vec<String> = Vec::from_iter(names.iter().filter(|&n| !seen.insert(n)).cloned());
    let first = repeated.first()?.clone();
    let taken: HashSet<String> = seen.into_iter().cloned().collect();
    let mut counts: HashMap<_, _> = repeated.into_iter().map(|name| (name, 0_usize)).collect();
    for name in names {
        if let Some(count) = counts.get_mut(name) {
            *name = loop {
                *count += 1;
                let numbered = format!("{name} ({count})");
                if !taken.contains(&numbered) {
                    break numbered;
                }
            };
        }
    }
    Some(first)
}

impl Draft {
    /// Adds a point of the input.
    pub(crate) fn point(&mut self, own: Point, plane: &Plane) -> u32 {
        self.point_at(own, plane.enter(own))
    }

    pub(crate) fn point_at(&mut self, own: Point, on_plane: Point) -> u32 {
        self.map.points.push(own);
        self.points.push(on_plane);
        self.points.len() as u32 - 1
    }

    /// Where each vertex is on the plane.
    pub(crate) fn positions(&self) -> Vec<Point> {
        let places = self.map.places.iter();
        places.map(|&at| self.points[at as usize]).collect()
    }

    /// Visits the straight pieces of a link.
    pub(crate) fn for_each_segment(&self, link: usize, mut visit: impl FnMut(Point, Point)) {
        match &self.map.courses[link] {
            &Course::Straight([a, b]) => visit(self.points[a as usize], self.points[b as usize]),
            Course::Route(parts) => {
                for run in &self.map.parts[parts.start as usize..parts.end as usize] {
                    for pair in self.points[run.start as usize..run.end as usize].windows(2) {
                        visit(pair[0], pair[1]);
                    }
                }
            }
        }
    }

    /// The length of each link in metres, not yet rounded.
    pub(crate) fn lengths(&self, ruler: Ruler) -> Vec<f64> {
        let length = |link| {
            let mut metres = 0.0;
            self.for_each_segment(link, |a, b| metres += ruler.distance(a, b));
            metres
        };
        in_parallel(self.ends.len(), |links| links.map(length).collect())
    }

    /// The instance whose costs, link by link, are these metres.
    pub(crate) fn instance(&self, scenarios: &[String], metres: &[f64]) -> Result<Instance> {
        let mut builder = Instance::builder(scenarios)?;
        let vertex = |name: &String| builder.new_vertex(name);
        let vertices: Vec<_> = self.names.iter().map(vertex).collect();
        let mut costs = Vec::new();
        for (ends, row) in self.ends.iter().zip(metres.chunks(scenarios.len())) {
            costs.clear();
            for &metres in row {
                costs.push(Cost::try_from(to_millimetres(metres))?);
            }
            let [source, target] = ends.map(|end| vertices[end as usize]);
            builder.edge(source, target, &costs)?;
        }
        Ok(builder.build()?)
    }
}
