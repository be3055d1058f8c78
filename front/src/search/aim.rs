//! Finds the multiplier whose plane comes nearest to one box, by cutting planes.

use owatree_bnb::graph::{MinorEdge, ModelEdge};

use super::node::Node;
use super::planes::{Multiplier, Plane, Prober, multiplier, widening};
use super::{Search, game};
use crate::points::{Packed, weigh};
use crate::threads::map_chunks;

/// The rounds end when the gap is within this share of the least that any multiplier can leave.
const CLOSE_ENOUGH: f64 = 0.05;
/// The game starts with at most this many of the trees at hand.
const FIRST_TREES: usize = 8;
/// A thread aims at this many targets at a time.
const SHARE: usize = 8;

/// An edge to branch on, and whether to try the trees that hold it first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) edge: ModelEdge,
    pub(super) is_likely: bool,
}

impl<P: Packed> Search<'_, P> {
    /// Adds to `planes` one that suits the box with this corner. On the way it offers each minimum
    /// tree, and drops the boxes below each plane.
    ///
    /// If the box stays, a mix of trees lies in it or nearly so. The edges in which those trees
    /// differ are returned, the best to branch on first.
    pub(super) fn aim_at_box(
        &self,
        node: &mut Node<P>,
        corner: &P,
        planes: &mut Vec<Plane>,
        prober: &mut Prober,
    ) -> Vec<Choice> {
        let target: Vec<i64> = self.layout.unpack(corner).collect();
        let mix = self.aim(&target, planes, |weights| {
            let plane = prober.probe(self.network, &node.minor, weights);
            node.work += node.minor.edge_count();
            self.offer_plane(node, &plane);
            self.drop_boxes_below(node, &plane);
            let is_gone = !node.boxes.hold(&self.layout, corner);
            (plane, is_gone)
        });
        let is_worth_it = mix.len() > 1 && (node.boxes.len() == 1 || self.is_unfinished(node));
        if is_worth_it && node.boxes.hold(&self.layout, corner) {
            self.descend(node, &mix, prober);
        }
        self.choices(node, &mix)
    }

    /// Adds the planes of the whole network that suit these targets.
    pub(super) fn aim_at_all(&self, targets: &[Vec<i64>], planes: &mut Vec<Plane>) {
        let new_planes = |targets: &[Vec<i64>]| {
            let mut own = planes.clone();
            let mut prober = Prober::default();
            let mut probe = |weights| {
                (
                    prober.probe(self.network, &self.network.whole, weights),
                    false,
                )
            };
            for target in targets.iter().take_while(|_| !self.should_stop()) {
                self.aim(target, &mut own, &mut probe);
            }
            own.split_off(planes.len())
        };
        let new = map_chunks(targets, SHARE, &new_planes);
        planes.extend(new.into_iter().flatten());
    }

    /// Adds to `planes` the one that comes nearest to `target`, or that it is furthest below, if
    /// that is a new one. `probe` gives a multiplier's plane, and tells whether it will do. The
    /// result is the mix of trees that comes nearest to the target.
    fn aim(
        &self,
        target: &[i64],
        planes: &mut Vec<Plane>,
        mut probe: impl FnMut(Multiplier) -> (Plane, bool),
    ) -> Vec<(Plane, f64)> {
        let excess = |plane: &Plane| -> Vec<f64> {
            let parts = plane.totals.iter().zip(target).zip(&self.scales);
            (parts.map(|((total, target), scale)| (total - target) as f64 / scale)).collect()
        };
        let gap = |plane: &Plane| {
            let below = target.iter().zip(&plane.totals);
            weigh(&plane.weights, below.map(|(target, total)| target - total))
        };
        let mut nearest: Vec<(f64, &Plane)> = planes.iter().map(|p| (gap(p), p)).collect();
        if nearest.len() > FIRST_TREES {
            nearest.select_nth_unstable_by(FIRST_TREES, |a, b| a.0.total_cmp(&b.0));
            nearest.truncate(FIRST_TREES);
        }
        let mut least_gap = nearest.iter().map(|near| near.0).fold(f64::MAX, f64::min);
        let mut trees: Vec<Plane> = nearest.iter().map(|near| near.1.clone()).collect();
        let mut excesses: Vec<_> = trees.iter().map(excess).collect();
        let mut best = None;
        let mut shares = Vec::new();
        for _ in 0..(8 + 6 * target.len()).min(60) {
            let Some(game) = game::solve(&excesses) else {
                break;
            };
            shares = game.trees;
            if least_gap + game.value <= CLOSE_ENOUGH * least_gap.abs() || self.should_stop() {
                break;
            }
            let (plane, will_do) = probe(multiplier(&game.scenarios, &self.scales));
            if gap(&plane) < least_gap {
                least_gap = gap(&plane);
                best = Some(trees.len());
            }
            let is_repeated = trees.iter().any(|tree| tree.totals == plane.totals);
            excesses.push(excess(&plane));
            trees.push(plane);
            if is_repeated || will_do {
                break;
            }
        }
        planes.extend(best.map(|best| trees[best].clone()));
        let mix = trees.into_iter().zip(shares);
        mix.filter(|(_, share)| *share > 0.0).collect()
    }

    fn drop_boxes_below(&self, node: &mut Node<P>, plane: &Plane) {
        let widening = widening(&node.minor);
        node.boxes.corners.retain(|corner| {
            // A box that ends below the base is empty, so a negative term can do no harm.
            let room = self.layout.unpack(corner).zip(&node.minor.base);
            weigh(&plane.weights, room.map(|(total, base)| total - base)) * widening >= plane.least
        });
    }

    /// The edges that a mix of trees holds in part, first those that are most in doubt.
    fn choices(&self, node: &Node<P>, mix: &[(Plane, f64)]) -> Vec<Choice> {
        let mut shares = vec![0.0; node.minor.edge_count()];
        for (plane, share) in mix {
            for edge in &plane.tree {
                shares[edge.index()] += share;
            }
        }
        let is_in_doubt = |share: &(usize, f64)| (1e-6..1.0 - 1e-6).contains(&share.1);
        let mut shares: Vec<_> = shares.into_iter().enumerate().filter(is_in_doubt).collect();
        shares.sort_by(|a, b| (a.1 - 0.5).abs().total_cmp(&(b.1 - 0.5).abs()));
        let choice = |(edge, share): (usize, f64)| Choice {
            edge: node.minor.origins[MinorEdge::from(edge)],
            is_likely: share >= 0.5,
        };
        shares.into_iter().map(choice).collect()
    }
}
