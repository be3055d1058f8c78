//! Deals a node's boxes into the sectors and clusters of a sweep. A poor deal only costs time.

use super::Search;
use super::planes::{Assigned, Multiplier, gather_neighbours};
use crate::points::Packed;
use crate::sweep::{CLUSTERS, LANES, MOST_SECTORS, Sector};

impl<P: Packed> Search<'_, P> {
    /// Each sector takes a few multipliers that are alike, with the boxes assigned to them.
    pub(super) fn sectors(
        &self,
        multipliers: &[Multiplier],
        boxes: &[Assigned<P>],
    ) -> Vec<Sector<P>> {
        let mut own = vec![Vec::new(); multipliers.len()];
        for at in boxes {
            own[at.plane].push((at.gap as f32, at.corner.clone()));
        }
        let in_use = (0..multipliers.len()).filter(|&at| !own[at].is_empty());
        let mut order: Vec<_> = in_use
            .map(|at| (self.shares(&multipliers[at]), at))
            .collect();
        let count = order.len().div_ceil(LANES).min(MOST_SECTORS);
        let size = order.len().div_ceil(count.max(1)).max(1);
        gather_neighbours(&mut order, size);
        let sector = |planes: &[(Vec<f64>, usize)]| {
            let mut clusters = Vec::new();
            let need = |boxes: &Vec<_>| (boxes.len() as f64).sqrt();
            let needs: f64 = planes.iter().map(|plane| need(&own[plane.1])).sum();
            for &(_, at) in planes {
                let share = (CLUSTERS - planes.len()) as f64 * need(&own[at]) / needs;
                self.cluster(&mut own[at], 1 + share as usize, &mut clusters);
            }
            let mut multipliers: Vec<_> = planes.iter().map(|p| multipliers[p.1].clone()).collect();
            self.add_walls(&mut multipliers);
            Sector {
                multipliers,
                clusters,
            }
        };
        order.chunks(size).map(sector).collect()
    }

    /// Makes at most `count` clusters of boxes with their gaps. Those with the widest gaps cause
    /// most of the work, so they get the smallest clusters.
    fn cluster(&self, boxes: &mut [(f32, P)], count: usize, clusters: &mut Vec<Vec<P>>) {
        if count < 4 || boxes.len() <= count {
            return self.halve(boxes, count, clusters);
        }
        let (wide, spent) = ((boxes.len() as f64 * 0.25) as usize, count - count / 3);
        boxes.select_nth_unstable_by(wide, |a, b| b.0.total_cmp(&a.0));
        let (widest, others) = boxes.split_at_mut(wide);
        let spent = spent.min(wide);
        self.cluster(widest, spent, clusters);
        self.halve(others, count - spent, clusters);
    }

    /// Makes at most `count` clusters of neighbours, as in a k-d tree.
    fn halve(&self, boxes: &mut [(f32, P)], count: usize, clusters: &mut Vec<Vec<P>>) {
        if count <= 1 || boxes.len() <= 1 {
            let corners = boxes.iter().map(|at| at.1.clone());
            return clusters.extend((!boxes.is_empty()).then(|| corners.collect()));
        }
        let sample = boxes.iter().step_by(boxes.len().div_ceil(16));
        let scenario = self.widest_scenario(sample.map(|at| &at.1));
        let middle = (boxes.len() * (count / 2) / count).max(1);
        boxes.select_nth_unstable_by_key(middle, |at| self.layout.get(&at.1, scenario));
        let (low, high) = boxes.split_at_mut(middle);
        self.halve(low, count / 2, clusters);
        self.halve(high, count - count / 2, clusters);
    }

    /// The scenario in which these corners lie furthest apart.
    pub(super) fn widest_scenario<'a>(
        &self,
        corners: impl Iterator<Item = &'a P> + Clone,
    ) -> usize {
        let ranges = self.layout.ranges(corners);
        let spread = |at: usize| (ranges[at][1] - ranges[at][0]) as f64 / self.scales[at];
        let widest = (0..ranges.len()).max_by(|&a, &b| spread(a).total_cmp(&spread(b)));
        widest.unwrap_or(0)
    }

    /// Fills the lanes with multipliers that keep a sweep from straying sideways. They lean from
    /// the middle one toward each scenario, and away from it.
    fn add_walls(&self, multipliers: &mut Vec<Multiplier>) {
        let q = self.scales.len();
        let mean = |at: usize| {
            multipliers.iter().map(|weights| weights[at]).sum::<f64>() / multipliers.len() as f64
        };
        let middle: Multiplier = (0..q).map(mean).collect();
        let leanings = [0.15, (-0.3), 0.03, -0.06];
        let walls = leanings
            .iter()
            .flat_map(|&leaning| (0..q).map(move |at| (leaning, at)));
        for (leaning, at) in walls.take(LANES - multipliers.len()) {
            let mut weights = middle.clone();
            weights[at] += leaning
                * if leaning > 0.0 {
                    1.0 / self.scales[at]
                } else {
                    middle[at]
                };
            multipliers.push(weights);
        }
    }
}
