//! Hazard zones, and what they make each link cost.
//!
//! In a scenario, each metre counts the largest factor among the polygons that hold it and have
//! that property, and 1 elsewhere. A polygon holds its own border.

mod crossing;
mod factors;
mod outlines;

use std::sync::atomic::{AtomicBool, Ordering};

use owatree_core::internal::geography::{Point, Zone};
use owatree_formats::read::ReadOptions;
use owatree_formats::read::shared::Remarks;

use self::crossing::{Index, Stretch};
use self::factors::Factors;
use self::outlines::Outlines;
use crate::draft::{Draft, check_size, in_parallel};
use crate::layer::Layer;
use crate::plane::{Plane, Ruler, along};
use crate::{Crs, Result};

pub(crate) struct Zones {
    pub(crate) scenarios: Vec<String>,
    /// One for each polygon of the index.
    pub(crate) drawn: Vec<Zone>,
    index: Index,
    ruler: Ruler,
}

/// The buffers of one thread.
#[derive(Default)]
struct Scratch {
    crossings: crossing::Scratch,
    stretches: Vec<Stretch>,
    cuts: Vec<f64>,
    open: Vec<Stretch>,
    factors: Vec<(usize, f64)>,
    /// What the zones add to one segment, in each scenario.
    surplus: Vec<f64>,
}

impl Zones {
    pub(crate) fn read(
        layer: &Layer,
        crs: &Crs,
        plane: &Plane,
        draft: &Draft,
        reading: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let Factors { scenarios, of_zone } = Factors::read(layer, reading, remarks)?;
        let mut outlines = Outlines::new(layer, crs, plane, &draft.points)?;
        let name_column = layer.name_column();
        let mut polygons = Vec::new();
        let mut drawn = Vec::new();
        for (feature, factors) in of_zone.into_iter().enumerate() {
            let name = name_column.and_then(|column| layer.cell(feature, column));
            let name = name.unwrap_or_else(|| format!("zone {}", layer.numbers[feature]));
            if factors.is_empty() {
                continue;
            }
            for rings in outlines.of(feature)? {
                let draw =
                    |ring: &Vec<Point>| ring.iter().filter_map(|&p| plane.drawn(p)).collect();
                drawn.push(Zone {
                    name: name.clone(),
                    rings: rings.iter().map(draw).collect(),
                    factors: factors.clone(),
                });
                polygons.push(rings);
            }
        }
        outlines.remark(remarks);
        Ok(Self {
            scenarios,
            drawn,
            index: Index::new(polygons),
            ruler: plane.ruler,
        })
    }

    /// The metres that each link counts in each scenario, link by link.
    pub(crate) fn metres(&self, draft: &Draft, remarks: &mut Remarks) -> Result<Vec<f64>> {
        let count = self.scenarios.len();
        check_size(draft.ends.len(), count)?;
        let is_touched = AtomicBool::new(false);
        let metres = in_parallel(draft.ends.len(), |links| {
            let mut scratch = Scratch::default();
            let mut rows = Vec::with_capacity(links.len() * count);
            for link in links {
                let start = rows.len();
                rows.resize(start + count, draft.map.lengths[link]);
                draft.for_each_segment(link, |a, b| {
                    if self.add_segment(a, b, &mut scratch, &mut rows[start..]) {
                        is_touched.store(true, Ordering::Relaxed);
                    }
                });
            }
            rows
        });
        if !is_touched.into_inner() {
            remarks.warn(
                "no link crosses a zone: check the order of the zones' coordinates, and --crs",
            );
        }
        Ok(metres)
    }

    /// Adds what the zones make a segment count beyond its length, and tells whether it meets one.
    fn add_segment(&self, a: Point, b: Point, scratch: &mut Scratch, row: &mut [f64]) -> bool {
        let b = self.ruler.near(a, b);
        let Scratch {
            crossings,
            stretches,
            cuts,
            open,
            factors,
            surplus,
        } = scratch;
        stretches.clear();
        // Zones may count their longitudes from another turn of the globe.
        let turns: &[f64] = match self.ruler {
            Ruler::Geodesic => &[0.0, -360.0, 360.0],
            Ruler::Planar(_) => &[0.0],
        };
        for turn in turns {
            let ends = [a, b].map(|[x, y]| [x + turn, y]);
            self.index.stretches(ends, crossings, stretches);
        }
        if stretches.is_empty() {
            return false;
        }
        stretches.sort_unstable_by(|a, b| a.from.total_cmp(&b.from));
        cuts.clear();
        cuts.extend(stretches.iter().flat_map(|one| [one.from, one.to]));
        cuts.extend([0.0, 1.0]);
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        open.clear();
        surplus.clear();
        surplus.resize(row.len(), 0.0);
        let mut waiting = stretches.iter().copied().peekable();
        let mut whole = 0.0;
        // Between two cuts, the same polygons hold every metre.
        for piece in cuts.windows(2) {
            open.extend(std::iter::from_fn(|| {
                waiting.next_if(|one| one.from <= piece[0])
            }));
            open.retain(|one| one.to > piece[0]);
            let metres = self.metres_between(a, b, [piece[0], piece[1]]);
            whole += metres;
            factors.clear();
            factors.extend(open.iter().flat_map(|one| &self.drawn[one.polygon].factors));
            if open.len() > 1 {
                factors.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
                factors.dedup_by_key(|factor| factor.0);
            }
            for &(scenario, factor) in &*factors {
                surplus[scenario] += metres * (factor - 1.0);
            }
        }
        if whole > 0.0 {
            // The pieces share out the segment's own length, which is geodesic.
            let scale = self.ruler.distance(a, b) / whole;
            for (metres, surplus) in row.iter_mut().zip(&*surplus) {
                *metres = (*metres + scale * surplus).max(0.0);
            }
        }
        true
    }

    /// The ground that a segment covers between two shares of its way, by Simpson's rule.
    fn metres_between(&self, a: Point, b: Point, [from, to]: [f64; 2]) -> f64 {
        let pace = |share: f64| {
            let [east, north] = self.ruler.scale(along(a, b, share));
            (east * (b[0] - a[0])).hypot(north * (b[1] - a[1]))
        };
        // Within a degree of latitude, the pace in the middle is right to a part in 100,000.
        if !self.ruler.is_geodesic() || (to - from) * (b[1] - a[1]).abs() < 1.0 {
            return (to - from) * pace(from.midpoint(to));
        }
        (to - from) * (pace(from) + 4.0 * pace(from.midpoint(to)) + pace(to)) / 6.0
    }
}
