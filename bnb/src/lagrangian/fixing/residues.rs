//! What whole totals add to the bound.
//!
//! Let d_k ≥ 0 be the whole gap between the k-th and the next worst total, W_k the sum of the first
//! k weights, W that of all, and Λ_k the sum of the k largest multipliers. A tree's value is Σ W_k
//! d_k modulo W, and it exceeds W × λ·x by at least Σ (W_k − W Λ_k) d_k. So only a multiple of W
//! comes free: every other residue costs some imbalance, and the least such cost is a shortest path
//! over the residues. At the centre λ this is the rounding of Algorithm 1.

/// The most residues × scenarios that are worth the time.
const MOST_STEPS: usize = 1 << 14;

#[derive(Clone, Debug, Default)]
pub(super) struct Residues {
    sorted: Vec<f64>,
    distance: Vec<f64>,
}

impl Residues {
    /// The least by which λ·x of a tree that is worth at most `most` falls short of `most` / W. It
    /// is exact up to `gap`; a larger result only says that it is larger. `weights` are
    /// non-increasing and `lambda` is allowed.
    pub(super) fn shortfall(
        &mut self,
        weights: &[i64],
        lambda: &[f64],
        most: i128,
        gap: f64,
    ) -> f64 {
        let total = weights.iter().sum::<i64>() as usize;
        if total == 1 || total.saturating_mul(weights.len()) > MOST_STEPS {
            return 0.0;
        }
        self.sorted.clear();
        self.sorted.extend_from_slice(lambda);
        self.sorted.sort_unstable_by(|a, b| b.total_cmp(a));
        self.distance.clear();
        self.distance.resize(total, f64::INFINITY);
        self.distance[0] = 0.0;
        let mut step = 0;
        let mut taken = 0.0;
        for (&weight, multiplier) in weights.iter().zip(&self.sorted) {
            step += weight as usize;
            taken += multiplier;
            // A negative cost is a violation of λ, which the bound's margin already pays for.
            let cost = (step as f64 / total as f64 - taken).max(0.0);
            if step < total && cost <= gap {
                relax(&mut self.distance, step, cost);
            }
        }
        let residue = most.rem_euclid(total as i128) as usize;
        let below =
            |deficit: usize| deficit as f64 / total as f64 + self.distance[residue - deficit];
        // The factor covers the rounding of a path's sum.
        (0..=residue).map(below).fold(f64::INFINITY, f64::min) * (1.0 - 1e-9)
    }
}

/// Lets paths use any number of steps of one size, by going twice round each cycle that it makes.
fn relax(distance: &mut [f64], step: usize, cost: f64) {
    let total = distance.len();
    let cycles = num_integer::gcd(total, step);
    for start in 0..cycles {
        let mut at = start;
        let mut reached = distance[start];
        for _ in 0..2 * total / cycles {
            at = if at + step >= total {
                at + step - total
            } else {
                at + step
            };
            reached = if reached + cost < distance[at] {
                reached + cost
            } else {
                distance[at]
            };
            distance[at] = reached;
        }
    }
}

#[cfg(test)]
mod tests {
    use owatree_core::Owa;

    use super::*;

    #[test]
    fn the_shortfall_is_the_least_over_all_whole_vectors() {
        let weights = [6, 3, 1];
        let lambda = [0.3, 0.38, 0.32];
        let owa = Owa::new(weights.to_vec()).unwrap();
        for most in 100..125 {
            let vectors = (0..25 * 25 * 25).map(|code| [code % 25, code / 25 % 25, code / 625]);
            let product = |x: [i64; 3]| {
                x.iter()
                    .zip(lambda)
                    .map(|(&x, lambda)| x as f64 * lambda)
                    .sum::<f64>()
            };
            let largest = vectors
                .filter(|x| owa.value(x) <= most)
                .map(product)
                .fold(0.0, f64::max);
            let shortfall = Residues::default().shortfall(&weights, &lambda, most, 10.0);
            assert!(
                (shortfall - (most as f64 / 10.0 - largest)).abs() < 1e-6,
                "{most}"
            );
        }
    }
}
