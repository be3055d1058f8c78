//! Between the input's numbers, whole numbers of any size, and floats.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, Gcd};
use owatree_core::{Cost, Number};

pub(super) fn power_of_ten(exponent: usize) -> IBig {
    IBig::from(10).pow(exponent)
}

/// The numerator and the positive denominator, in lowest terms.
pub(super) fn fraction(number: &Number) -> (IBig, IBig) {
    if let Some((above, below)) = number.to_fraction() {
        return (above.into(), below.into());
    }
    // The debug form is the fraction in lowest terms.
    let text = format!("{number:?}");
    let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
    let parse = |digits: &str| digits.parse().expect("a whole number");
    (parse(above), parse(below))
}

/// A whole number of any length as a [`Number`].
pub(super) fn number(whole: &IBig) -> Number {
    const CHUNK: i64 = 1 << 62;
    match i64::try_from(whole) {
        Ok(small) => small.into(),
        Err(_) => &(&number(&(whole / CHUNK)) * &CHUNK.into()) + &(whole % CHUNK).into(),
    }
}

pub(super) fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() {
        IBig::ZERO
    } else {
        a.gcd(b).into()
    }
}

/// `above` / `below` rounded up, for a positive `below`.
pub(super) fn ceiling(above: IBig, below: &IBig) -> IBig {
    -(-above).div_euclid(below)
}

/// The least whole numbers in the proportions of `shares`, which add up to 1.
pub(super) fn proportions(shares: &[Number]) -> Vec<IBig> {
    let fractions = Vec::from_iter(shares.iter().map(fraction));
    let widen = |common: IBig, (_, below): &(IBig, IBig)| below / gcd(&common, below) * common;
    let common = fractions.iter().fold(IBig::ONE, widen);
    let whole = |(above, below): &(IBig, IBig)| above * (&common / below);
    fractions.iter().map(whole).collect()
}

/// The fewest decimal places that make the cost whole.
pub(super) fn places(cost: Cost) -> usize {
    match cost.small_parts() {
        Some((_, 0..)) => return 0,
        Some((mantissa, exponent)) if mantissa % 10 != 0 => {
            return exponent.unsigned_abs() as usize;
        }
        _ => {}
    }
    let (_, below) = fraction(&cost.into());
    let is_enough = |&places: &usize| (power_of_ten(places) % &below).is_zero();
    (0..).find(is_enough).expect("a decimal")
}

/// `cost` × 10^`places`, for at least its own [`places`].
pub(super) fn whole(cost: Cost, places: usize) -> IBig {
    let shifted = |(mantissa, exponent)| (mantissa, exponent + places as i32);
    match cost.small_parts().map(shifted) {
        Some((mantissa, shift @ 0..)) => match shift {
            0 => mantissa.into(),
            _ => mantissa * power_of_ten(shift as usize),
        },
        _ => {
            let (above, below) = fraction(&cost.into());
            above * power_of_ten(places) / below
        }
    }
}

/// The least k with |`whole`| ≤ 2^k, or about that.
pub(super) fn bits(whole: &IBig) -> usize {
    whole.bit_len()
}

/// About `whole` / 2^`shift`, which is kept finite.
pub(super) fn halved(whole: &IBig, shift: usize) -> f64 {
    let dropped = bits(whole).saturating_sub(62);
    let top = i64::try_from(whole >> dropped).expect("62 bits");
    top as f64 * 2_f64.powi((dropped as i32 - shift as i32).min(900))
}

/// About `above` / `below`, for a positive `below`.
pub(super) fn ratio(above: &IBig, below: &IBig) -> f64 {
    let shift = bits(below);
    halved(above, shift) / halved(below, shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_keep_every_digit() {
        let cost: Cost = "-1234567890123456789012.34567".parse().unwrap();
        assert_eq!(places(cost), 5);
        let scaled = whole(cost, 25);
        assert_eq!(
            scaled.to_string(),
            format!("-123456789012345678901234567{:020}", 0)
        );
        assert_eq!(&number(&scaled) / &number(&power_of_ten(25)), cost.into());
        assert!((ratio(&scaled, &power_of_ten(46)) + 1.234_567_890_123_456_7).abs() < 1e-15);
    }
}
