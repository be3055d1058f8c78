//! The content of a file, held in memory or mapped into it.

#![allow(
    unsafe_code,
    reason = "mapping spares a copy of the file, and a page fault for each 4 KiB"
)]

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;

use memmap2::{Mmap, MmapOptions};
use owatree_core::internal::{map_parts, part_count};

/// Below this size, setting up a map takes longer than a copy.
const MAPPED_BYTES: u64 = 64 << 10;

/// The number of threads that pay for a quick pass over so many bytes, at eight a nanosecond.
pub fn scanning_threads(length: usize) -> usize {
    part_count(length / 8)
}

pub enum Bytes {
    Owned(Vec<u8>),
    Mapped(Mmap),
}

impl Bytes {
    /// A pipe, or a file that the system will not map, is read instead.
    pub fn of_file(mut file: File, may_map: bool) -> io::Result<Self> {
        let facts = file.metadata()?;
        if may_map && facts.is_file() && facts.len() >= MAPPED_BYTES {
            let mut options = MmapOptions::new();
            // The pages of a larger file come sooner to the threads that check its text.
            if scanning_threads(facts.len() as usize) == 1 {
                options.populate();
            }
            // SAFETY: the map is read-only and ends with the call that reads the file. As with any
            // mapped file, no other program may change it meanwhile, which the manual says.
            if let Ok(map) = unsafe { options.map(&file) } {
                return Ok(Self::Mapped(map));
            }
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(Self::Owned(bytes))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// Bytes that are UTF-8 from `start` on.
pub struct Text {
    bytes: Bytes,
    start: usize,
}

impl Text {
    /// The text from `start` on, or the bytes back with the place of their first fault.
    pub fn new(bytes: Bytes, start: usize) -> Result<Self, (Bytes, usize)> {
        match first_fault(&bytes[start..], scanning_threads(bytes.len())) {
            None => Ok(Self { bytes, start }),
            Some(place) => Err((bytes, place)),
        }
    }
}

/// Where the bytes stop being UTF-8, if they do. No piece starts inside a character, so the whole is
/// valid just if every piece is.
fn first_fault(bytes: &[u8], pieces: usize) -> Option<usize> {
    let is_inside_character = |byte: &&u8| matches!(byte, 0x80..0xC0);
    let start_of = |piece: usize| {
        let share = bytes.len() - bytes.len() / pieces * (pieces - piece);
        let inside = bytes[share..].iter().take_while(is_inside_character);
        if piece == 0 {
            0
        } else {
            share + inside.count()
        }
    };
    let check = |piece: usize| {
        let start = start_of(piece);
        let fault = simdutf8::compat::from_utf8(&bytes[start..start_of(piece + 1)]).err()?;
        Some(start + fault.valid_up_to())
    };
    let faults = map_parts((0..pieces).collect(), check);
    faults.into_iter().flatten().next()
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self {
            bytes: Bytes::Owned(text.into_bytes()),
            start: 0,
        }
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        // SAFETY: both constructors take only UTF-8, and nothing changes the bytes afterwards.
        unsafe { str::from_utf8_unchecked(&self.bytes[self.start..]) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_have_the_first_fault_of_the_whole() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let character = |_| random.choice(['a', 'é', '€', '🌳']).unwrap();
            let mut bytes = String::from_iter((0..8).map(character)).into_bytes();
            for _ in 0..random.usize(..3) {
                let place = random.usize(..bytes.len());
                bytes[place] = random.u8(..);
            }
            bytes.truncate(random.usize(..60));
            let expected = str::from_utf8(&bytes)
                .err()
                .map(|fault| fault.valid_up_to());
            assert_eq!(
                first_fault(&bytes, random.usize(1..5)),
                expected,
                "{bytes:?}"
            );
        }
    }
}
