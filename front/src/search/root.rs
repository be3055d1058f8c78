//! The start of a search: the first points, and the boxes that they leave.

use std::sync::Mutex;

use fastrand::Rng;

use super::local::Effort;
use super::node::Node;
use super::planes::{PLANE_SHARE, Plane, Prober, multiplier, spread_shares};
use super::{FEW_SCENARIOS, Search};
use crate::points::{Archive, Boxes, Grid, Packed};
use crate::sweep::Order;
use crate::threads::map_chunks;

/// With many scenarios, the local search ends at this many points.
const ENOUGH_POINTS: usize = 2000;
/// The local search finds its way between trees that differ in this many edges.
const NEAR_EDGES: usize = 4;
/// Each first multiplier leads to up to sixteen planes, with a tree and a neighbourhood for each.
const BYTES_A_MULTIPLIER_AND_VERTEX: usize = 16 * 12;

impl<P: Packed> Search<'_, P> {
    /// Finds the first points, and returns the node of all that they leave to search.
    pub(super) fn root(&mut self) -> Node<P> {
        self.measure();
        let whole = &self.network.whole;
        let room = self.memory_limit / (BYTES_A_MULTIPLIER_AND_VERTEX * whole.vertex_count);
        let count = (self.tuning.multipliers.min(room)).min(8 * whole.edge_count());
        let mut planes = self.spread_planes(count);
        let mut root = Node::new(whole.clone(), vec![self.top.clone()], Vec::new());
        root.is_root = true;
        if self.reach.is_exact() {
            root.boxes = self.find_most_points(&mut planes, count);
        } else {
            for plane in &planes {
                self.offer_plane(&mut root, plane);
            }
        }
        root.multipliers = planes.into_iter().map(|plane| plane.weights).collect();
        root
    }

    /// Sets the ideal point and the scales, by each scenario's own minimum tree.
    fn measure(&mut self) {
        let mut prober = Prober::default();
        let whole = &self.network.whole;
        let q = self.network.scenario_count();
        let mut ideal = vec![0; q];
        let mut highest = vec![0; q];
        for scenario in (0..q).take_while(|_| !self.should_stop()) {
            let weights = (0..q).map(|at| f64::from(at == scenario)).collect();
            let plane = prober.probe(self.network, whole, weights);
            // Above 2^53, floats may misorder the costs.
            let total = plane.totals[scenario];
            ideal[scenario] = total - (total >> 50);
            for (highest, total) in highest.iter_mut().zip(plane.totals) {
                *highest = total.max(*highest);
            }
        }
        let scale = |(high, low): (&i64, &i64)| (high - low).max(1) as f64;
        self.scales = highest.iter().zip(&ideal).map(scale).collect();
        self.ideal = self.layout.pack(ideal);
    }

    /// About this many planes in all directions, and at least one even after a stop.
    fn spread_planes(&self, count: usize) -> Vec<Plane> {
        let shares = spread_shares(self.network.scenario_count(), count);
        let probe = |shares: &[Vec<f64>]| -> Vec<_> {
            let mut prober = Prober::default();
            let wanted = (0..shares.len()).take_while(|&at| at == 0 || !self.should_stop());
            let multipliers = wanted.map(|at| multiplier(&shares[at], &self.scales));
            (multipliers.map(|weights| prober.probe(self.network, &self.network.whole, weights)))
                .collect()
        };
        let planes = map_chunks(&shares, PLANE_SHARE, &probe);
        planes.into_iter().flatten().collect()
    }

    /// Searches locally, and returns the boxes that are left. To the `count` planes it adds some
    /// where the points and the boxes are.
    fn find_most_points(&mut self, planes: &mut Vec<Plane>, count: usize) -> Boxes<P> {
        let q = self.network.scenario_count();
        let aims = if q > FEW_SCENARIOS { 0 } else { count / 4 };
        // The hull may be nearly flat, and then most of it belongs to a few directions.
        let mut random = Rng::with_seed(0);
        let between_trees = |_| {
            let [a, b] = [(); 2].map(|()| &planes[random.usize(..planes.len())].totals);
            let share = random.f64();
            let between = |(&a, &b): (&i64, &i64)| a + (share * (b - a) as f64) as i64;
            a.iter().zip(b).map(between).collect()
        };
        if q == 2 {
            self.refine_hull(planes, 8 * count);
        } else {
            let targets: Vec<_> = (0..aims).map(between_trees).collect();
            self.aim_at_all(&targets, planes);
        }

        let archive = self.search_locally(planes, self.effort());
        if self.should_stop() {
            self.archive = Mutex::new(archive);
            return Boxes::new(Vec::new());
        }
        let size = (64 * archive.points.len())
            .min(1 << 22)
            .min(self.memory_limit / 16);
        let (boxes, grid) = rayon::join(
            || self.boxes_left_by(&archive),
            || Grid::new(&self.layout, archive.totals(), &self.top, size),
        );
        let corner = |_| {
            self.layout
                .unpack(&boxes.corners[random.usize(..boxes.len())])
                .collect()
        };
        let targets: Vec<_> = (0..(boxes.len() / 32).min(aims)).map(corner).collect();
        self.aim_at_all(&targets, planes);
        self.known = Some((archive.totals().cloned().collect(), grid));
        self.archive = Mutex::new(archive);
        boxes
    }

    fn effort(&self) -> Effort {
        let q = self.network.scenario_count();
        let usual = Effort {
            stride: self.tuning.stride,
            new_share: self.tuning.new_share,
            enough: if q > FEW_SCENARIOS {
                ENOUGH_POINTS
            } else {
                usize::MAX
            },
        };
        let whole = &self.network.whole;
        let order = || Order::find(whole, self.tuning.width, 4, &|| self.should_stop());
        if self.has_many_ties {
            let new_share = usual.new_share.powi(2);
            Effort {
                stride: 1,
                new_share,
                ..usual
            }
        } else if q > 2 && order().is_some() {
            // One sweep of the whole graph gains little from the last points.
            Effort {
                stride: usual.stride * 3 / 2,
                new_share: 8.0 * usual.new_share,
                ..usual
            }
        } else {
            usual
        }
    }

    /// In two scenarios, adds planes between neighbours whose trees differ much, until there are
    /// about `most`.
    fn refine_hull(&self, planes: &mut Vec<Plane>, most: usize) {
        let whole = &self.network.whole;
        let between = |prober: &mut Prober, pair: &[Plane]| {
            let mut edges = [&pair[0].tree.raw[..], &pair[1].tree.raw].concat();
            edges.sort_unstable();
            edges.dedup();
            let [low, high] = [&pair[0].totals, &pair[1].totals];
            let is_near = edges.len() < whole.vertex_count + NEAR_EDGES || low[1] <= high[1];
            if is_near || self.should_stop() {
                return None;
            }
            let across = |at: usize| (low[1 - at] - high[1 - at]).abs() as f64 * self.scales[at];
            let shares = [0, 1].map(|at| across(at) / (across(0) + across(1)));
            let plane = prober.probe(self.network, whole, multiplier(&shares, &self.scales));
            (low[0] < plane.totals[0] && plane.totals[0] < high[0]).then_some(plane)
        };
        while planes.len() < most {
            planes.sort_by(|a, b| a.totals.cmp(&b.totals));
            let pairs: Vec<_> = planes.windows(2).collect();
            let new = map_chunks(&pairs, PLANE_SHARE / 4, &|pairs| -> Vec<_> {
                let mut prober = Prober::default();
                (pairs.iter().filter_map(|pair| between(&mut prober, pair))).collect()
            });
            let new: Vec<_> = new.into_iter().flatten().collect();
            if new.is_empty() {
                break;
            }
            planes.extend(new);
        }
    }

    /// Where boxes are scarce, they are spent on points from all over the front.
    fn boxes_left_by(&self, archive: &Archive<P>) -> Boxes<P> {
        let most = self.most_boxes();
        let affordable = most / self.network.scenario_count().saturating_pow(3);
        let stride = archive.points.len().div_ceil(affordable.max(1));
        let points: Vec<P> = archive.totals().step_by(stride).cloned().collect();
        let ends = [&self.ideal, &self.top];
        Boxes::left_by(&self.layout, &points, ends, most, &|| self.should_stop())
    }
}
