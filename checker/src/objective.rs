//! The objective in whole numbers.
//!
//! The scenarios lie side by side on a line, worst first, each as long as it is likely. Bands of
//! falling weight cover the same line. A scenario weighs what the bands put on its stretch.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use crate::Result;

struct Band {
    start: IBig,
    /// The weight on each unit of its length.
    weight: IBig,
    /// All the weight before its start.
    before: IBig,
}

pub(crate) struct Objective {
    lengths: Vec<IBig>,
    bands: Vec<Band>,
    /// The weight on the whole line.
    pub(crate) total: IBig,
}

impl Objective {
    /// Each band has a width and a weight. No number is negative, and some width is positive.
    pub(crate) fn new(given: &[(IBig, IBig)], probabilities: &[IBig]) -> Result<Self> {
        require!(given.is_sorted_by(|a, b| a.1 >= b.1), "the weights rise");
        let widths: IBig = given.iter().map(|band| &band.0).sum();
        let mass: IBig = probabilities.iter().sum();
        require!(!mass.is_zero(), "the probabilities are all zero");
        let common = IBig::from((&widths).gcd(&mass));
        let mut start = IBig::ZERO;
        let mut total = IBig::ZERO;
        let mut bands = Vec::new();
        for (width, weight) in given {
            bands.push(Band {
                start: start.clone(),
                weight: weight.clone(),
                before: total.clone(),
            });
            let length = width * &mass / &common;
            total += &length * weight;
            start += length;
        }
        require!(!total.is_zero(), "the weights are all zero");
        let lengths = probabilities.iter().map(|mass| mass * &widths / &common);
        Ok(Self {
            lengths: lengths.collect(),
            bands,
            total,
        })
    }

    /// The weight on the line up to this point.
    fn weight_before(&self, point: &IBig) -> IBig {
        let band = &self.bands[self.bands.partition_point(|band| band.start <= *point) - 1];
        &band.before + (point - &band.start) * &band.weight
    }

    /// The value of these totals, times the total weight.
    pub(crate) fn value(&self, totals: &[IBig]) -> IBig {
        let mut scenarios = Vec::from_iter(totals.iter().zip(&self.lengths));
        scenarios.sort_unstable_by(|a, b| b.0.cmp(a.0));
        let mut point = IBig::ZERO;
        let mut value = IBig::ZERO;
        for (total, length) in scenarios {
            let before = self.weight_before(&point);
            point += length;
            value += (self.weight_before(&point) - before) * total;
        }
        value
    }

    /// Whether no set of scenarios has a larger share of these positive factors, which add up to
    /// `sum`, than it has of the weight when it is worst. The weight is concave in the length, so
    /// the sets of most factor for their length are the only ones to try.
    pub(crate) fn allows(&self, factors: &[(usize, IBig)], sum: &IBig) -> bool {
        let with_length = factors
            .iter()
            .map(|(at, factor)| (factor, &self.lengths[*at]));
        let mut scenarios = Vec::from_iter(with_length);
        scenarios.sort_unstable_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
        let mut point = IBig::ZERO;
        let mut taken = IBig::ZERO;
        scenarios.into_iter().all(|(factor, length)| {
            point += length;
            taken += factor;
            &taken * &self.total <= sum * self.weight_before(&point)
        })
    }
}
