//! Runs of digits, eight bytes at a time.

const POWERS_OF_TEN: [u64; 9] = {
    let mut powers = [1; 9];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// Any number of this many digits fits an `i64`.
pub const MOST_DIGITS: usize = 18;

/// The eight bytes from `at`, the first one lowest, with zeros for those past the end.
#[inline]
fn word_at(bytes: &[u8], at: usize) -> u64 {
    #[cold]
    fn padded(rest: &[u8]) -> u64 {
        let push = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        rest.iter().rev().fold(0, push)
    }
    let rest = &bytes[at..];
    rest.first_chunk()
        .map_or_else(|| padded(rest), |&word| u64::from_le_bytes(word))
}

/// The number that the digits at the start of `word` spell, and how many they are.
#[inline(always)]
fn leading(word: u64) -> (u64, usize) {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    let values = word ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 118 sets the top bit from 10 up. A carry can only come out of a byte that is no digit,
    // and so spoils only later ones.
    let others = (values.wrapping_add(EACH_BYTE * 118) | values) & (EACH_BYTE * 0x80);
    let count = others.trailing_zeros() as usize / 8;
    if count == 0 {
        return (0, 0);
    }
    // Each product joins neighbours: digits into pairs, pairs into fours, and those into one.
    let digits = values << (64 - 8 * count);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count)
}

/// Appends the digits from `at` to `number`, and returns it with the place after them. Past
/// [`MOST_DIGITS`] in all, the number means nothing.
#[inline]
pub fn append(bytes: &[u8], mut at: usize, mut number: u64) -> (u64, usize) {
    loop {
        let (value, count) = leading(word_at(bytes, at));
        number = number
            .wrapping_mul(POWERS_OF_TEN[count])
            .wrapping_add(value);
        at += count;
        if count < 8 {
            return (number, at);
        }
    }
}

/// A number of one to seven digits.
pub struct Short {
    pub value: u64,
    pub length: usize,
    /// The byte after its digits.
    pub next: u8,
}

/// The short number that `bytes` starts with, unless the text ends within eight bytes.
#[inline(always)]
pub fn short(bytes: &[u8]) -> Option<Short> {
    let word = bytes.first_chunk()?;
    let (value, length) = leading(u64::from_le_bytes(*word));
    let next = *word.get(length).filter(|_| length > 0)?;
    Some(Short {
        value,
        length,
        next,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_any_length_ends_at_any_other_byte() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..=MOST_DIGITS {
            for after in (0..=255_u8).filter(|byte| !byte.is_ascii_digit()) {
                let digits = String::from_iter((0..count).map(|_| random.digit(10)));
                let expected = (digits.parse().unwrap_or(0), count);
                assert_eq!(append(digits.as_bytes(), 0, 0), expected);
                let longer = [digits.as_bytes(), &[after], b"12345678"].concat();
                assert_eq!(append(&longer, 0, 0), expected);
                let found = short(&longer).map(|short| ((short.value, short.length), short.next));
                assert_eq!(found, (1..8).contains(&count).then_some((expected, after)));
            }
        }
    }
}
