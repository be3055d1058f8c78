//! Planes: linear functions of a node's trees, each a constant plus one coefficient an edge.
//!
//! An objective plane is not above the value of any tree. A limit is not above zero on any tree
//! that is still wanted. So a mix of planes, whose objective shares sum to 1, is not above the
//! value of any wanted tree. Both hold with room to spare for the rounding of such a mix.

use serde::{Deserialize, Serialize};
use typed_index_collections::{TiSlice, TiVec};

use super::kernel::{BLOCK, weigh};
use crate::graph::MinorEdge;
use crate::lagrangian::branching::CountLimit;

/// No more planes than this are ever mixed.
pub(crate) const MOST_PLANES: usize = 512;
/// Each term of a plane is lowered by this share of its size. A mix is a sum of at most
/// [`MOST_PLANES`] terms, and the sum of its shares has as many, so this covers both roundings.
pub(crate) const MIXING_ERROR: f64 = 2.0 * MOST_PLANES as f64 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Kind {
    Objective,
    /// Under leximax, a limit on the sum of some totals.
    Rank,
    Count(CountLimit),
    Budget,
    /// A limit that keeps the bills within the range of the threshold.
    Cover,
}

/// A plane but for its coefficients.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Plane {
    pub(crate) kind: Kind,
    pub(crate) constant: f64,
    /// No coefficient is larger in size. It is positive.
    pub(crate) largest: f64,
    /// Its share in the best mix so far.
    pub(crate) share: f64,
    /// How far it was from binding in the last game, in units of its coefficients.
    pub(crate) slack: f64,
}

impl Plane {
    pub(crate) fn is_objective(&self) -> bool {
        self.kind == Kind::Objective
    }

    /// Whether it is a limit that nothing would find again if it were dropped.
    pub(crate) fn is_permanent(&self) -> bool {
        matches!(self.kind, Kind::Count(_) | Kind::Budget)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Planes {
    pub(crate) heads: Vec<Plane>,
    /// Plane by plane, each padded to `stride`.
    coefficients: Vec<f64>,
    stride: usize,
}

impl Planes {
    /// Empties it for a graph with this many edges.
    pub(crate) fn reset(&mut self, edge_count: usize) {
        self.heads.clear();
        self.coefficients.clear();
        self.stride = edge_count.next_multiple_of(BLOCK).max(BLOCK);
    }

    pub(crate) fn len(&self) -> usize {
        self.heads.len()
    }

    /// How many planes there may be, within about 256 MiB.
    pub(crate) fn capacity(&self) -> usize {
        ((1 << 25) / self.stride).clamp(24, MOST_PLANES)
    }

    /// The number of floats that it holds.
    pub(crate) fn size(&self) -> usize {
        self.coefficients.len()
    }

    #[inline]
    pub(crate) fn coefficients(&self, plane: usize) -> &TiSlice<MinorEdge, f64> {
        TiSlice::from_ref(&self.coefficients[plane * self.stride..][..self.stride])
    }

    /// Adds a plane with no share. `fill` writes its coefficients over zeros.
    pub(crate) fn push(&mut self, kind: Kind, constant: f64, fill: impl FnOnce(&mut [f64])) {
        let start = self.coefficients.len();
        self.coefficients.resize(start + self.stride, 0.0);
        fill(&mut self.coefficients[start..]);
        self.seal(Plane {
            kind,
            constant,
            largest: 0.0,
            share: 0.0,
            slack: 0.0,
        });
    }

    /// Pads the last coefficients, and adds their head with the largest of them.
    fn seal(&mut self, head: Plane) {
        assert!(self.len() < MOST_PLANES, "the margins allow for no more");
        let start = self.len() * self.stride;
        self.coefficients.resize(start + self.stride, 0.0);
        let larger = |a: f64, b: f64| if b > a { b } else { a };
        let mut largest = [1e-3; 8];
        for block in self.coefficients[start..].as_chunks::<8>().0 {
            largest = std::array::from_fn(|lane| larger(largest[lane], block[lane].abs()));
        }
        self.heads.push(Plane {
            largest: largest.into_iter().fold(0.0, larger),
            ..head
        });
    }

    pub(crate) fn pop(&mut self) {
        self.heads.pop();
        self.coefficients.truncate(self.len() * self.stride);
    }

    /// Adds a plane of an ancestor. `free` gives each edge's number there, and `included` are the
    /// edges that were contracted since.
    pub(crate) fn push_restricted(
        &mut self,
        from: &Self,
        plane: usize,
        free: &[MinorEdge],
        included: &[MinorEdge],
    ) {
        let head = from.heads[plane];
        let old = from.coefficients(plane);
        let mut constant = head.constant;
        let mut size = constant.abs();
        for &edge in included {
            constant += old[edge];
            size += old[edge].abs();
        }
        constant -= included.len() as f64 * 2.0 * f64::EPSILON * size;
        self.coefficients.extend(free.iter().map(|&edge| old[edge]));
        self.seal(Plane { constant, ..head });
    }

    /// Keeps the planes for which `keeps` is true.
    pub(crate) fn retain(&mut self, keeps: impl Fn(&Plane) -> bool) {
        let mut kept = 0;
        for plane in 0..self.len() {
            if keeps(&self.heads[plane]) {
                let start = plane * self.stride;
                self.coefficients
                    .copy_within(start..start + self.stride, kept * self.stride);
                self.heads[kept] = self.heads[plane];
                kept += 1;
            }
        }
        self.heads.truncate(kept);
        self.coefficients.truncate(kept * self.stride);
    }

    /// As [`retain`](Self::retain), but the planes that go may leave their mix behind, as one
    /// objective plane and one limit, so that the best mix keeps its bound.
    ///
    /// That pays only in a game that finds its limits as it goes. Their shares are large, so the
    /// bound would fall far, and the game go round in circles.
    pub(crate) fn condense(&mut self, keeps: impl Fn(&Plane) -> bool) {
        let is_found_limit = |plane: &Plane| matches!(plane.kind, Kind::Rank | Kind::Cover);
        if !self.heads.iter().any(is_found_limit) {
            return self.retain(keeps);
        }
        let mixes = [true, false].map(|is_objective| {
            self.mix_of(|plane| plane.is_objective() == is_objective && !keeps(plane))
        });
        self.retain(keeps);
        for (head, coefficients) in mixes.into_iter().flatten() {
            self.coefficients.extend(coefficients);
            self.seal(head);
        }
    }

    /// One plane that stands for the `chosen` ones in the best mix, unless they have no share.
    fn mix_of(&self, chosen: impl Fn(&Plane) -> bool) -> Option<(Plane, TiVec<MinorEdge, f64>)> {
        let share = |plane: &Plane| if chosen(plane) { plane.share } else { 0.0 };
        let first = *self.heads.iter().find(|plane| share(plane) > 0.0)?;
        let sum: f64 = self.heads.iter().map(share).sum();
        let shares = Vec::from_iter(self.heads.iter().map(|plane| share(plane) / sum));
        let constants = self.heads.iter().zip(&shares);
        let constant = constants.map(|(plane, share)| share * plane.constant).sum();
        let mut coefficients = TiVec::new();
        self.mix(&shares, &mut coefficients);

        // This mix has used up the room for rounding, and the next needs its own.
        let lowered = |term: f64| term - MIXING_ERROR * term.abs();
        for coefficient in &mut coefficients {
            *coefficient = lowered(*coefficient);
        }
        let head = Plane {
            constant: lowered(constant),
            share: sum,
            slack: 0.0,
            ..first
        };
        Some((head, coefficients))
    }

    /// A plane's height at a tree.
    #[inline]
    pub(crate) fn height(&self, plane: usize, tree: &[MinorEdge]) -> f64 {
        let coefficients = self.coefficients(plane);
        let (blocks, rest) = tree.as_chunks::<4>();
        let mut sums = [0.0; 4];
        for block in blocks {
            for lane in 0..4 {
                sums[lane] += coefficients[block[lane]];
            }
        }
        for &edge in rest {
            sums[0] += coefficients[edge];
        }
        self.heads[plane].constant + ((sums[0] + sums[2]) + (sums[1] + sums[3]))
    }

    /// Writes the coefficients of a mix.
    pub(crate) fn mix(&self, shares: &[f64], keys: &mut TiVec<MinorEdge, f64>) {
        keys.resize(self.stride, 0.0);
        weigh(&self.coefficients, shares, &mut keys.raw);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn condensing_keeps_the_best_mix_and_never_raises_it() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut planes = Planes::default();
        planes.reset(5);
        for at in 0..12 {
            let kind = [Kind::Objective, Kind::Cover][at % 2];
            planes.push(kind, rng.f64() - 0.5, |row| row.fill_with(|| rng.f64()));
            planes.heads[at].share = [1.0 / 6.0, 300.0 * rng.f64()][at % 2];
            planes.heads[at].slack = at as f64;
        }
        let tree = [0, 3, 4].map(MinorEdge::from);
        let height = |planes: &Planes| -> f64 {
            let weighted = |at: usize| planes.heads[at].share * planes.height(at, &tree);
            (0..planes.len()).map(weighted).sum()
        };
        let before = height(&planes);
        planes.condense(|plane| plane.slack < 3.0);
        assert_eq!(planes.len(), 5);
        assert!((before - 1e-6..before).contains(&height(&planes)));
        let objective = planes.heads.iter().filter(|plane| plane.is_objective());
        assert!((objective.map(|plane| plane.share).sum::<f64>() - 1.0).abs() < 1e-15);
    }
}
