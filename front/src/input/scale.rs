//! One scenario's costs as whole numbers from zero up.

use num_integer::gcd;
use owatree_core::{Cost, Number};

/// Totals stay below this.
const LARGEST_TOTAL: i128 = 1 << 61;
/// Rounded totals stay below this, so that a float holds each cost to a small part of a unit.
const LARGEST_ROUNDED: f64 = (1_u64 << 49) as f64;

/// A cost is `least` plus its whole number times `unit`: exactly, or else to within one unit.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub(super) wholes: Vec<i64>,
    pub(super) least: Number,
    pub(super) unit: Number,
    pub(super) is_exact: bool,
}

fn power_of_ten(exponent: i32) -> Number {
    let ten = Number::from(10);
    let power = (0..exponent.abs()).fold(Number::from(1), |power, _| &power * &ten);
    if exponent < 0 {
        &Number::from(1) / &power
    } else {
        power
    }
}

impl Scale {
    /// The exact scale of these costs, if the sum of any `size` of them fits.
    pub(super) fn exact(costs: &[Cost], size: usize) -> Option<Self> {
        let parts: Vec<_> = (costs.iter().map(|cost| cost.small_parts())).collect::<Option<_>>()?;
        let exponents = parts.iter().filter(|part| part.0 != 0).map(|part| part.1);
        let finest = exponents.min().unwrap_or(0);
        let in_units = |&(mantissa, exponent): &(i64, i32)| match mantissa {
            0 => Some(0),
            _ => (10_i128.checked_pow((exponent - finest) as u32))?.checked_mul(mantissa.into()),
        };
        let units: Vec<i128> = parts.iter().map(in_units).collect::<Option<_>>()?;
        let least = units.iter().copied().min().unwrap_or(0);
        let range = units
            .iter()
            .max()
            .map_or(Some(0), |most| most.checked_sub(least))?;
        let divisor = units
            .iter()
            .fold(0, |divisor, x| gcd(divisor, x - least))
            .max(1);
        if range / divisor > LARGEST_TOTAL / size.max(1) as i128 {
            return None;
        }
        Some(Self {
            wholes: (units.iter().map(|x| ((x - least) / divisor) as i64)).collect(),
            least: costs.iter().min().map_or(0.into(), |&cost| cost.into()),
            unit: &Number::from(i64::try_from(divisor).ok()?) * &power_of_ten(finest),
            is_exact: true,
        })
    }

    /// The costs rounded to about 15 digits of the largest total. There is no such scale if that
    /// would leave a typical cost with fewer than six digits.
    pub(super) fn rounded(costs: &[Cost], size: usize) -> Option<Self> {
        let floats: Vec<f64> = costs.iter().map(|cost| cost.to_f64()).collect();
        let mut sizes: Vec<f64> = (floats.iter().map(|x| x.abs()).filter(|&x| x > 0.0)).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let finest = 2.0 * sizes.last()? * size as f64 / LARGEST_ROUNDED;
        if !finest.is_normal() {
            return None;
        }
        let unit = power_of_ten(finest.log10().ceil() as i32);
        let step = unit.to_f64();
        if sizes[sizes.len() / 10] < 1e6 * step {
            return None;
        }
        let mut wholes: Vec<i64> = floats.iter().map(|x| (x / step).round() as i64).collect();
        let least = wholes.iter().copied().min()?;
        wholes.iter_mut().for_each(|whole| *whole -= least);
        Some(Self {
            wholes,
            least: &Number::from(least) * &unit,
            unit,
            is_exact: false,
        })
    }
}
