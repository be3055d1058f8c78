//! The weight that each scenario gets in a given order, exactly and in floats.
//!
//! The scenarios lie side by side on a line, each as long as it is likely, under bands of falling
//! weight. Each order gives a linear function that is nowhere above the objective.

use std::fmt::Write;
use std::ops::{AddAssign, Mul, SubAssign};

use dashu_int::IBig;
use owatree_core::{Error, Number, Problem};

use super::numbers::{bits, fraction, gcd, proportions, ratio};

/// Every number of a certificate then fits the longest word that a checker takes.
const MOST_BITS: usize = 4000;

/// Scenarios' lengths, and the length and the weight of each band that has weight.
struct Line<T> {
    lengths: Vec<T>,
    bands: Vec<(T, T)>,
}

impl<T> Line<T>
where
    T: Clone + Default + PartialOrd + AddAssign + for<'a> SubAssign<&'a T>,
    for<'a> &'a T: Mul<Output = T>,
{
    fn weights_along(&self, order: &[u32], mut take: impl FnMut(usize, T)) {
        let zero = T::default();
        let mut bands = self.bands.iter();
        let mut band = bands.next().cloned();
        for &scenario in order {
            let mut length = self.lengths[scenario as usize].clone();
            let mut sum = T::default();
            while let Some((left, weight)) = &mut band {
                if length < *left {
                    sum += &length * &*weight;
                    *left -= &length;
                    break;
                }
                sum += &*left * &*weight;
                length -= &*left;
                band = bands.next().cloned();
            }
            if sum > zero {
                take(scenario as usize, sum);
            }
        }
    }
}

pub(super) struct Objective {
    exact: Line<IBig>,
    /// Its weights add up to 1.
    rough: Line<f64>,
    /// The sum of the whole weights.
    pub(super) total: IBig,
    /// No scenario past this many ranks has weight, whatever the order.
    pub(super) ranks: usize,
    /// The lines of the certificate that state it.
    pub(super) text: String,
}

fn line_of(keyword: &str, numbers: &[IBig]) -> String {
    let mut line = keyword.to_owned();
    for number in numbers {
        _ = write!(line, " {number}");
    }
    line + "\n"
}

/// The share of the probability that `cvar:A` averages.
fn tail(problem: &Problem) -> Option<(IBig, IBig)> {
    let text = problem.weights().to_string().to_ascii_lowercase();
    let level: Number = text.strip_prefix("cvar:")?.trim().parse().ok()?;
    Some(fraction(&(&Number::from(1) - &level)))
}

impl Objective {
    pub(super) fn of(problem: &Problem) -> Result<Self, Error> {
        let q = problem.instance().scenarios().len();
        let (mut text, bands) = match tail(problem) {
            Some((part, all)) => {
                let text = format!("tail {part}/{all}\n");
                let rest = all - &part;
                (text, vec![(part, IBig::ONE), (rest, IBig::ZERO)])
            }
            None => {
                let weights = proportions(&problem.weights().by_rank(q)?);
                let text = line_of("weights", &weights);
                let band = |weight| (IBig::ONE, weight);
                (text, weights.into_iter().map(band).collect())
            }
        };
        if !bands.is_sorted_by(|a, b| a.1 >= b.1) {
            return Err(Error::Unsupported(format!(
                "the weights {} rise somewhere, and a certificate needs non-increasing ones, \
                 such as linear, max, top:K or cvar:A",
                problem.weights()
            )));
        }
        let masses = match problem.probabilities() {
            Some(probabilities) => {
                let masses = proportions(&probabilities);
                text += &line_of("probabilities", &masses);
                masses
            }
            None => vec![IBig::ONE; q],
        };
        Self::new(&bands, &masses, text)
    }

    fn new(bands: &[(IBig, IBig)], masses: &[IBig], text: String) -> Result<Self, Error> {
        let width: IBig = bands.iter().map(|band| &band.0).sum();
        let mass: IBig = masses.iter().sum();
        let common = gcd(&width, &mass);
        let length = &width / &common * &mass;
        let stretched = |(width, weight): &(IBig, IBig)| (width * &mass / &common, weight.clone());
        let weighty = bands.iter().filter(|band| !band.1.is_zero());
        let exact = Line {
            lengths: masses.iter().map(|mass| mass * &width / &common).collect(),
            bands: weighty.map(stretched).collect(),
        };
        let total = exact.bands.iter().map(|band| &band.0 * &band.1).sum();
        if bits(&total).max(bits(&length)) > MOST_BITS {
            return Err(Error::Unsupported(
                "the weights and probabilities have too long a common denominator for a \
                 certificate: round them to decimals"
                    .into(),
            ));
        }
        // Lengths are measured against the part of the line that has weight, however short it is.
        let covered: IBig = exact.bands.iter().map(|band| &band.0).sum();
        let rough_band = |(length, weight): &(IBig, IBig)| {
            (ratio(length, &covered), ratio(&(weight * &covered), &total))
        };
        let rough = Line {
            lengths: exact
                .lengths
                .iter()
                .map(|own| ratio(own, &covered))
                .collect(),
            bands: exact.bands.iter().map(rough_band).collect(),
        };
        let mut shortest_first = Vec::from_iter(&exact.lengths);
        shortest_first.sort_unstable();
        let mut reached = IBig::ZERO;
        let last = shortest_first.into_iter().position(|length| {
            reached += length;
            reached >= covered
        });
        Ok(Self {
            ranks: 1 + last.expect("the scenarios fill the line"),
            exact,
            rough,
            total,
            text,
        })
    }

    /// Each scenario's length. In these proportions a multiplier gives the expected total.
    pub(super) fn lengths(&self) -> &[IBig] {
        &self.exact.lengths
    }

    /// Hands over each scenario that has weight in this order, with that weight.
    pub(super) fn weights_along(&self, order: &[u32], take: impl FnMut(usize, IBig)) {
        self.exact.weights_along(order, take);
    }

    pub(super) fn rough_weights_along(&self, order: &[u32], take: impl FnMut(usize, f64)) {
        self.rough.weights_along(order, take);
    }
}

/// All scenarios, worst first.
pub(super) fn worst_first(totals: &[IBig]) -> Vec<u32> {
    let mut order = Vec::from_iter(0..totals.len() as u32);
    order.sort_by(|&a, &b| totals[b as usize].cmp(&totals[a as usize]));
    order
}
