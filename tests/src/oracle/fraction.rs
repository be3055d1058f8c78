//! Exact fractions, never reduced.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

/// A ratio of big integers with a positive denominator.
#[derive(Clone)]
pub struct Fraction {
    pub(crate) numerator: BigInt,
    pub(crate) denominator: BigInt,
}

impl Fraction {
    /// `numerator` / `denominator`.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let numerator = numerator.into();
        let denominator = denominator.into();
        assert!(denominator.is_positive(), "a denominator is positive");
        Self {
            numerator,
            denominator,
        }
    }

    /// Reads `-12`, `0.5`, `1.5e-9` or `1/3`.
    pub fn parse(text: &str) -> Self {
        if let Some((dividend, divisor)) = text.split_once('/') {
            let dividend = Self::parse(dividend);
            let divisor = Self::parse(divisor);
            return Self::new(
                dividend.numerator * divisor.denominator,
                dividend.denominator * divisor.numerator,
            );
        }
        let (digits, power) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        let power = power.parse::<i32>().expect("an exponent") - decimals.len() as i32;
        let digits: BigInt = format!("{whole}{decimals}").parse().expect("digits");
        let scale = BigInt::from(10).pow(power.unsigned_abs());
        if power < 0 {
            Self::new(digits, scale)
        } else {
            Self::new(digits * scale, 1)
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self::new(self.numerator.abs(), self.denominator.clone())
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
}

/// The numerators of `fractions` over one denominator, and that denominator.
pub(super) fn on_one_scale(fractions: &[Fraction]) -> (Vec<BigInt>, BigInt) {
    let widen = |scale: BigInt, fraction: &Fraction| match &fraction.denominator {
        denominator if (&scale % denominator).is_zero() => scale,
        denominator if (denominator % &scale).is_zero() => denominator.clone(),
        denominator => scale * denominator,
    };
    let scale = fractions.iter().fold(BigInt::from(1), widen);
    (
        fractions
            .iter()
            .map(|fraction| &fraction.numerator * (&scale / &fraction.denominator))
            .collect(),
        scale,
    )
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        Fraction::new(
            &self.numerator * &other.denominator + &other.numerator * &self.denominator,
            &self.denominator * &other.denominator,
        )
    }
}

impl Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: Self) -> Fraction {
        self + &Fraction::new(-&other.numerator, other.denominator.clone())
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        Fraction::new(
            &self.numerator * &other.numerator,
            &self.denominator * &other.denominator,
        )
    }
}

/// Division by a positive fraction.
impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: Self) -> Fraction {
        Fraction::new(
            &self.numerator * &other.denominator,
            &self.denominator * &other.numerator,
        )
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}

impl fmt::Debug for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let float = |part: &BigInt| part.to_f64().unwrap_or(f64::NAN);
        let value = float(&self.numerator) / float(&self.denominator);
        write!(out, "{value:?} ({}/{})", self.numerator, self.denominator)
    }
}
