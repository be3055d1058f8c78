//! A run of numbers with AVX2.
//!
//! A first pass over the window lists where its cells start. A second takes the eight bytes at each
//! of eight starts, shifts out what follows each cell, and joins all the digits at once.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{GROUP, Numbers, Run, WINDOW, Window};

/// Where each cell starts in the window. A step may write a group past the last.
pub type Starts = [u16; WINDOW + 2 * GROUP];

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,popcnt")]
pub fn read(
    window: &Window,
    delimiter: u8,
    wanted: usize,
    starts: &mut Starts,
    numbers: &mut Numbers,
) -> Run {
    let count = find_starts(window, delimiter, wanted, starts);
    let count = convert(window, starts, count, numbers);
    Run {
        count,
        length: starts[count].into(),
    }
}

/// For each byte, the places just after its set bits.
static AFTER_BITS: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < table.len() {
        let mut bits = byte;
        let mut count = 0;
        while bits > 0 {
            table[byte][count] = bits.trailing_zeros() as u16 + 1;
            bits &= bits - 1;
            count += 1;
        }
        byte += 1;
    }
    table
};

#[inline(always)]
fn eight(places: &[u16]) -> __m128i {
    let places = places.first_chunk::<8>().expect("a whole group");
    // SAFETY: the two types have one size, and any bits are a value of either.
    unsafe { transmute(*places) }
}

/// Fills `starts` for the cells before the first byte that is neither a digit nor the
/// delimiter, and returns how many of the `wanted` ones have their delimiter by then.
#[target_feature(enable = "avx2,popcnt")]
fn find_starts(window: &Window, delimiter: u8, wanted: usize, starts: &mut Starts) -> usize {
    let mut count = 0;
    let mut offset = _mm_setzero_si128();
    for &block in window.as_chunks::<32>().0 {
        // SAFETY: the two types have one size, and any bits are a value of either.
        let block: __m256i = unsafe { transmute(block) };
        let delimiters = _mm256_cmpeq_epi8(block, _mm256_set1_epi8(delimiter as i8));
        // The digits become the ten least signed bytes.
        let shifted = _mm256_add_epi8(block, _mm256_set1_epi8((0x80 - b'0') as i8));
        let digits = _mm256_cmpgt_epi8(_mm256_set1_epi8(i8::MIN + 10), shifted);
        let others = !_mm256_movemask_epi8(_mm256_or_si256(delimiters, digits)) as u32;
        let before_others = others.wrapping_sub(1) & !others;
        let ends = _mm256_movemask_epi8(delimiters) as u32 & before_others;
        for byte in ends.to_le_bytes() {
            let places = _mm_add_epi16(eight(&AFTER_BITS[usize::from(byte)]), offset);
            // SAFETY: the two types have one size, and any bits are a value of either.
            let places: [u16; 8] = unsafe { transmute(places) };
            // No more cells than bytes came before, so the mask only spares a bounds check.
            *starts[count % WINDOW + 1..]
                .first_chunk_mut()
                .expect("a margin") = places;
            count += byte.count_ones() as usize;
            offset = _mm_add_epi16(offset, _mm_set1_epi16(8));
        }
        if others != 0 || count >= wanted {
            break;
        }
    }
    count.min(wanted)
}

/// Two numbers of four digits for each of the cells at these four `starts`, whose lengths are
/// the first four of `lengths`.
#[target_feature(enable = "avx2")]
#[inline]
fn halves(window: &Window, starts: &[u16], lengths: __m128i) -> __m256i {
    let word = |cell: usize| {
        let bytes = window[usize::from(starts[cell]) % WINDOW..].first_chunk();
        i64::from_le_bytes(*bytes.expect("the window has a margin"))
    };
    let words = _mm256_set_epi64x(word(3), word(2), word(1), word(0));
    let spare_bits = _mm_sub_epi16(_mm_set1_epi16(64), _mm_slli_epi16::<3>(lengths));
    let text = _mm256_sllv_epi64(words, _mm256_cvtepu16_epi64(spare_bits));
    let digits = _mm256_and_si256(text, _mm256_set1_epi8(0x0f));
    let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100))
}

/// Converts the `count` cells up to the first that is empty or too long, and returns how many
/// came before it.
#[target_feature(enable = "avx2")]
fn convert(window: &Window, starts: &Starts, count: usize, numbers: &mut Numbers) -> usize {
    let one = _mm_set1_epi16(1);
    for first in (0..count.min(WINDOW)).step_by(GROUP) {
        let starts = &starts[first..][..=GROUP];
        let lengths = _mm_sub_epi16(_mm_sub_epi16(eight(&starts[1..]), eight(starts)), one);
        let low = halves(window, starts, lengths);
        let high = halves(window, &starts[4..], _mm_srli_si128::<8>(lengths));
        let halves = _mm256_packus_epi32(low, high);
        let mixed = _mm256_madd_epi16(halves, _mm256_set1_epi32(1 << 16 | 10_000));
        // Packing works within each half of a vector, which leaves the middle pairs swapped.
        let ordered = _mm256_permute4x64_epi64::<0b11_01_10_00>(mixed);
        // SAFETY: the two types have one size, and any bits are a value of either.
        let group: [u32; GROUP] = unsafe { transmute(ordered) };
        *numbers[first..].first_chunk_mut().expect("a margin") = group;

        let excess = _mm_srli_epi16::<3>(_mm_sub_epi16(lengths, one));
        let fitting = _mm_movemask_epi8(_mm_cmpeq_epi16(excess, _mm_setzero_si128()));
        if fitting != 0xffff {
            return count.min(first + fitting.trailing_ones() as usize / 2);
        }
    }
    count
}
