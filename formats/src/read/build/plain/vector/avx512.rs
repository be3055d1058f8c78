//! A run of numbers with AVX-512, in one pass.
//!
//! For each block of text, one instruction gathers the places of its delimiters. Another then moves
//! the digits of eight cells into a word each, from this block and the one before it.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{GROUP, Numbers, Run, Window};

const BLOCK: usize = 64;

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
        && is_x86_feature_detected!("popcnt")
}

#[inline(always)]
fn vector(bytes: [u8; BLOCK]) -> __m512i {
    // SAFETY: the two types have one size, and any bits are a value of either.
    unsafe { transmute(bytes) }
}

#[inline(always)]
fn bytes(byte: impl Fn(u8) -> u8) -> __m512i {
    vector(std::array::from_fn(|at| byte(at as u8)))
}

/// The numbers whose digits these are, eight to each with the leading one first.
#[target_feature(enable = "avx512bw")]
#[inline]
fn join(digits: __m512i) -> [u32; GROUP] {
    let pairs = _mm512_maddubs_epi16(digits, _mm512_set1_epi16(1 << 8 | 10));
    let halves = _mm512_madd_epi16(pairs, _mm512_set1_epi32(1 << 16 | 100));
    let upper = _mm512_mul_epu32(halves, _mm512_set1_epi64(10_000));
    let numbers = _mm512_add_epi64(upper, _mm512_srli_epi64::<32>(halves));
    // SAFETY: the two types have one size, and any bits are a value of either.
    unsafe { transmute(_mm512_cvtepi64_epi32(numbers)) }
}

/// Places count from the start of the block before, so those of a block go from 64 to 127.
#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
pub fn read(window: &Window, delimiter: u8, wanted: usize, numbers: &mut Numbers) -> Run {
    let places = bytes(|at| BLOCK as u8 + at);
    let cell_before = bytes(|at| at.saturating_sub(1));
    let first_cells = bytes(|at| at / GROUP as u8);
    let distances = bytes(|at| GROUP as u8 - at % GROUP as u8);
    let all = |byte: usize| _mm512_set1_epi8(byte as i8);

    let mut run = Run::default();
    let mut earlier = all(0);
    for (passed, &block) in window.as_chunks::<BLOCK>().0.iter().enumerate() {
        let text = vector(block);
        let digits = _mm512_sub_epi8(text, all(b'0'.into()));
        let delimiters = _mm512_cmpeq_epi8_mask(text, all(delimiter.into()));
        let others = !(delimiters | _mm512_cmplt_epu8_mask(digits, all(10)));
        let marks = delimiters & others.wrapping_sub(1) & !others;

        let ends = _mm512_maskz_compress_epi8(marks, places);
        // The block before had a delimiter, or the loop would have ended there.
        let first_start = run.length + BLOCK - passed * BLOCK;
        let starts = _mm512_add_epi8(_mm512_permutexvar_epi8(cell_before, ends), all(1));
        let starts = _mm512_mask_blend_epi8(1, starts, all(first_start));
        let lengths = _mm512_sub_epi8(ends, starts);
        let fitting = _mm512_cmplt_epu8_mask(_mm512_sub_epi8(lengths, all(1)), all(GROUP));
        let marked = marks.count_ones() as usize;
        let count = (fitting.trailing_ones() as usize).min(marked);

        let mut cells = first_cells;
        for first in (0..count).step_by(GROUP) {
            let places = _mm512_sub_epi8(_mm512_permutexvar_epi8(cells, ends), distances);
            let own = _mm512_cmple_epu8_mask(distances, _mm512_permutexvar_epi8(cells, lengths));
            let group = join(_mm512_maskz_permutex2var_epi8(own, earlier, places, digits));
            *numbers[run.count + first..]
                .first_chunk_mut()
                .expect("a margin") = group;
            cells = _mm512_add_epi8(cells, all(GROUP));
        }

        if others != 0 || marked == 0 || count < marked || run.count + count >= wanted {
            let count = count.min(wanted - run.count);
            if let Some(last) = count.checked_sub(1) {
                // SAFETY: the two types have one size, and any bits are a value of either.
                let ends: [u8; BLOCK] = unsafe { transmute(ends) };
                run.length = passed * BLOCK + usize::from(ends[last]) + 1 - BLOCK;
            }
            run.count += count;
            break;
        }
        run.count += marked;
        run.length = (passed + 1) * BLOCK - marks.leading_zeros() as usize;
        earlier = digits;
    }
    run
}
