//! Long lists of exact numbers as text.
//!
//! A result holds a cost for each chosen edge and scenario, so with a thousand scenarios this is
//! most of the work of writing it. The text is that of `Display`, which takes the rare cases.

use std::fmt::Display;
use std::io::Write;

use owatree_core::{Cost, Edge, Number};

/// Whole numbers below this fit one machine word together with their comma.
const SHORT: i64 = 10_000_000;
/// A word holds any number of this many decimal places.
const MOST_PLACES: u32 = 18;

/// The four digits of each number below 10,000, one a byte, with the leading digit lowest.
static DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number = 1;
    while number < table.len() {
        table[number] = table[number / 10] >> 8 | (number as u32 % 10) << 24;
        number += 1;
    }
    table
};

/// The same numbers with no leading zero and with a comma, and that length in the last byte.
static SPELLED: [[u8; 8]; 10_000] = {
    let mut table = [[0; 8]; 10_000];
    let mut number = 0;
    while number < table.len() {
        let digits = DIGITS[number] as u64;
        let leading_zeros = (digits | (1 << 24)).trailing_zeros() / 8;
        let word = (digits | u64::from_le_bytes(*b"0000,\0\0\0")) >> (8 * leading_zeros);
        table[number] = word.to_le_bytes();
        table[number][7] = 5 - leading_zeros as u8;
        number += 1;
    }
    table
};

/// A word that starts with a whole number from 0 to below [`SHORT`] and a comma, and their length.
#[inline(always)]
fn spell_short(whole: u32) -> ([u8; 8], usize) {
    if let Some(&word) = SPELLED.get(whole as usize) {
        return (word, word[7].into());
    }
    let digits = |part: u32| u64::from(DIGITS[part as usize]);
    let seven_digits = digits(whole / 10_000) >> 8 | digits(whole % 10_000) << 24;
    let leading_zeros = seven_digits.trailing_zeros() / 8;
    let word = (seven_digits | u64::from_le_bytes(*b"0000000,")) >> (8 * leading_zeros);
    (word.to_le_bytes(), 8 - leading_zeros as usize)
}

#[inline]
fn push_short(text: &mut Vec<u8>, whole: u64) {
    let (word, length) = spell_short(whole as u32);
    let end = text.len() + length;
    text.extend_from_slice(&word);
    text.truncate(end);
}

/// Appends `mantissa` / 10^`places` and a comma.
fn push_decimal(text: &mut Vec<u8>, mantissa: i64, places: usize) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(mantissa.unsigned_abs()).as_bytes();
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
    text.extend((mantissa < 0).then_some(b'-'));
    text.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
    if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
        text.push(b'.');
        text.resize(text.len() + places - fraction.len(), b'0');
        text.extend_from_slice(&fraction[..=last]);
    }
    text.push(b',');
}

#[cold]
fn push_any(text: &mut Vec<u8>, number: impl Display) {
    write!(text, "{number},").expect("memory takes any write");
}

#[inline]
fn push_cost(text: &mut Vec<u8>, cost: Cost) {
    match cost.small_parts() {
        Some((whole @ 0..SHORT, 0)) => push_short(text, whole as u64),
        Some((mantissa, power @ -21..=0)) => push_decimal(text, mantissa, -power as usize),
        _ => push_any(text, cost),
    }
}

/// Appends a fraction in lowest terms and a comma, unless it is too long for machine words.
fn push_fraction(text: &mut Vec<u8>, above: i64, below: i64) -> Option<()> {
    if below == 1 {
        push_cost(text, above.into());
        return Some(());
    }
    let twos = below.trailing_zeros();
    let mut rest = below >> twos;
    let mut fives = 0;
    while rest % 5 == 0 {
        rest /= 5;
        fives += 1;
    }
    let places = twos.max(fives);
    if rest == 1 && places <= MOST_PLACES {
        push_decimal(
            text,
            above.checked_mul(10_i64.pow(places) / below)?,
            places as usize,
        );
    } else if rest > 1 && above.unsigned_abs().max(below as u64) < 1 << 53 {
        // The decimals never end. Both operands are exact, so this is the nearest float.
        push_cost(text, Cost::try_from(above as f64 / below as f64).ok()?);
    } else {
        return None;
    }
    Some(())
}

/// Appends the numbers with commas between them. There must be one.
pub(super) fn push_numbers(text: &mut Vec<u8>, numbers: &[Number]) {
    for number in numbers {
        let fraction = number.to_fraction();
        if fraction
            .and_then(|(above, below)| push_fraction(text, above, below))
            .is_none()
        {
            push_any(text, number);
        }
    }
    text.pop();
}

#[inline(always)]
fn as_short(cost: Cost) -> Option<u32> {
    match cost.small_parts() {
        Some((whole @ 0..SHORT, 0)) => Some(whole as u32),
        _ => None,
    }
}

/// Appends the edge's costs and their commas if all are short, and tells whether it did. With room
/// made beforehand, each takes one store.
fn push_short_costs(text: &mut Vec<u8>, edge: Edge<'_>) -> bool {
    let start = text.len();
    if !edge.costs().take(4).all(|cost| as_short(cost).is_some()) {
        return false;
    }
    text.resize(start + 8 * edge.costs().len(), 0);
    let room = &mut text[..];
    let (end, are_short) = edge.costs().fold(
        (start, true),
        #[inline(always)]
        |(end, are_short), cost| {
            let short = as_short(cost);
            let (word, length) = spell_short(short.unwrap_or(0));
            *room[end..].first_chunk_mut().expect("a word for each") = word;
            (end + length, are_short & short.is_some())
        },
    );
    text.truncate(if are_short { end } else { start });
    are_short
}

/// Appends the edge's costs with commas between them.
pub(super) fn push_costs(text: &mut Vec<u8>, edge: Edge<'_>) {
    if !push_short_costs(text, edge) {
        edge.costs().for_each(|cost| push_cost(text, cost));
    }
    text.pop();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(push: impl FnOnce(&mut Vec<u8>)) -> String {
        let mut text = Vec::new();
        push(&mut text);
        String::from_utf8(text).unwrap()
    }

    #[test]
    fn short_numbers_have_their_digits() {
        // Each half of the word takes every value that it can.
        for whole in (0..20_000).chain((0..1000).map(|high| high * 10_000 + 9999)) {
            assert_eq!(spelled(|text| push_short(text, whole)), format!("{whole},"));
        }
    }

    #[test]
    fn a_row_is_spelled_alike_whether_or_not_all_of_it_is_short() {
        for last in ["0", "9999999", "10000000", "-1", "0.5", "1e300"] {
            let row = ["7", "0", "65535", "120", "10000", last];
            let mut builder = owatree_core::Instance::builder(row).unwrap();
            let [a, b] = ["a", "b"].map(|name| builder.vertex(name));
            let costs = row.map(|cost| cost.parse().unwrap());
            let id = builder.edge(a, b, &costs).unwrap();
            let instance = builder.build().unwrap();
            let text = spelled(|text| push_costs(text, instance.edge(id).unwrap()));
            assert_eq!(text, row.join(","));
        }
    }

    #[test]
    fn costs_and_fractions_are_spelled_as_they_display() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mantissa = random.i64(..) >> random.u32(..64);
            let cost: Cost = format!("{mantissa}e{}", random.i32(-25..3))
                .parse()
                .unwrap();
            assert_eq!(spelled(|text| push_cost(text, cost)), format!("{cost},"));
            let below = [
                1,
                3,
                500_500,
                1 << random.u32(..62),
                5_i64.pow(random.u32(..27)),
            ];
            let below = Number::from(below[random.usize(..below.len())]);
            for number in [&Number::from(mantissa) / &below, cost.into()] {
                let text = spelled(|text| push_numbers(text, std::slice::from_ref(&number)));
                assert_eq!(text, number.to_string());
            }
        }
    }
}
