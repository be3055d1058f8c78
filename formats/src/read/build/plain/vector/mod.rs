//! Long runs of short whole numbers, with vector instructions where the processor has them.

#![allow(
    unsafe_code,
    reason = "vector instructions read a wide table several times as fast"
)]
#![cfg_attr(
    not(target_arch = "x86_64"),
    allow(unused, reason = "other processors have no method")
)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

/// The most text that one call reads. It is a power of two.
const WINDOW: usize = 2048;
/// Cells are converted this many at a time, and have at most this many digits.
const GROUP: usize = 8;

/// Each has a margin for a group that reaches past its end.
type Window = [u8; WINDOW + GROUP];
type Numbers = [u32; WINDOW + GROUP];

/// The cells that were read, and their bytes with the last delimiter.
#[derive(Default)]
struct Run {
    count: usize,
    length: usize,
}

/// A way to read runs, for which the processor has the instructions.
enum Method {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2(Box<avx2::Starts>),
}

impl Method {
    /// The fastest comes first. There is no other way to a value of this type.
    fn available() -> impl Iterator<Item = Self> {
        let methods: [fn() -> Option<Self>; _] = [
            #[cfg(target_arch = "x86_64")]
            || avx512::is_available().then_some(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            || avx2::is_available().then(|| Self::Avx2(Box::new([0; _]))),
        ];
        methods.into_iter().filter_map(|method| method())
    }

    fn read(&mut self, window: &Window, delimiter: u8, wanted: usize, out: &mut Numbers) -> Run {
        match *self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `available` found the features.
            Self::Avx512 => unsafe { avx512::read(window, delimiter, wanted, out) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `available` found the features.
            Self::Avx2(ref mut starts) => unsafe {
                avx2::read(window, delimiter, wanted, starts, out)
            },
        }
    }
}

/// Buffers for reading runs of numbers.
pub struct WholeNumbers {
    method: Method,
    numbers: Numbers,
}

impl WholeNumbers {
    /// There are none where the processor lacks the instructions.
    pub fn new() -> Option<Box<Self>> {
        Method::available().next().map(Self::with)
    }

    fn with(method: Method) -> Box<Self> {
        let numbers = [0; _];
        Box::new(Self { method, numbers })
    }

    /// Up to `wanted` cells at the start of `text`, and their length. Each has one to eight digits
    /// and then the delimiter. It may stop sooner than it has to, but at the start of a cell.
    #[inline]
    pub fn read(&mut self, text: &[u8], delimiter: u8, wanted: usize) -> (&[u32], usize) {
        let mut padded;
        let window = match text.first_chunk() {
            Some(window) => window,
            None => {
                padded = [0; WINDOW + GROUP];
                padded[..text.len()].copy_from_slice(text);
                &padded
            }
        };
        let run = self
            .method
            .read(window, delimiter, wanted, &mut self.numbers);
        (&self.numbers[..run.count], run.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every cell up to the first that is not short digits and a comma.
    fn plainly(text: &str) -> Vec<(u32, usize)> {
        let mut end = 0;
        let number = |cell: &str| {
            let digits = cell.strip_suffix(',')?;
            let is_plain = digits.len() <= GROUP && digits.bytes().all(|b| b.is_ascii_digit());
            end += cell.len();
            Some((digits.parse().ok().filter(|_| is_plain)?, end))
        };
        text.split_inclusive(',').map_while(number).collect()
    }

    #[test]
    fn reads_what_a_plain_loop_does_as_far_as_its_window_goes() {
        Method::available().for_each(|method| check(WholeNumbers::with(method)));
    }

    fn check(mut reader: Box<WholeNumbers>) {
        let mut random = fastrand::Rng::with_seed(1);
        let odd = [
            "",
            "123456789",
            &"7".repeat(70),
            "1.5",
            "-1",
            "7\n8",
            "é",
            "/",
            ":",
            " 1",
        ];
        for _ in 0..3000 {
            let longest = random.usize(1..=GROUP);
            let rarity = random.choice([5, 100, 100_000]).unwrap();
            let mut text = String::new();
            for _ in 0..random.usize(..1500) {
                if random.usize(..rarity) == 0 {
                    text += random.choice(odd).unwrap();
                } else {
                    text.extend((0..random.usize(1..=longest)).map(|_| random.digit(10)));
                }
                text.push(',');
            }
            let wanted = random.usize(..2000);
            let mut expected = plainly(&text);
            expected.retain(|&(_, end)| end <= WINDOW);
            expected.truncate(wanted);
            let (numbers, length) = reader.read(text.as_bytes(), b',', wanted);
            assert_eq!(numbers, Vec::from_iter(expected.iter().map(|cell| cell.0)));
            assert_eq!(length, expected.last().map_or(0, |cell| cell.1));
        }
        let commas = [b','; 2 * WINDOW];
        assert_eq!(reader.read(&commas, b',', usize::MAX), (&[][..], 0));
    }
}
