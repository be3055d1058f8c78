//! Bytes to text.

use chardetng::EncodingDetector;
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::buffer::{Bytes, Text};
use crate::read::error::{ReadError, Result, refuse};
use crate::read::findings::{Findings, Flag};
use crate::read::options::Encoding;

/// The line, from 1, on which the text after `before` starts.
pub fn line_after(before: &[u8]) -> usize {
    let ends_line = |at: usize| {
        before[at] == b'\n' || (before[at] == b'\r' && before.get(at + 1) != Some(&b'\n'))
    };
    1 + (0..before.len()).filter(|&at| ends_line(at)).count()
}

/// Gives the lines of places in a text, in time that is linear in all if they come in order.
pub struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text: text.as_bytes(),
            offset: 0,
            line: 1,
        }
    }

    pub fn line_at(&mut self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        // The two bytes of a Windows line end must be counted together.
        offset -= usize::from(offset > 0 && self.text[offset - 1..].starts_with(b"\r\n"));
        self.line = match self.text.get(self.offset..offset) {
            Some(between) => self.line + line_after(between) - 1,
            None => line_after(&self.text[..offset]),
        };
        self.offset = offset;
        self.line
    }
}

/// A byte-order mark decides, then the user, then the content. UTF-8 is not copied.
pub fn decode(bytes: Bytes, given: Option<Encoding>, findings: &mut Findings) -> Result<Text> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return refuse("this is UTF-32 text: save it as UTF-8");
    }
    let marked = encoding_rs::Encoding::for_bom(&bytes);
    if marked.is_none_or(|(encoding, _)| given == Some(Encoding(encoding))) {
        findings.heed(Flag::Encoding);
    }
    let start = marked.map_or(0, |(_, length)| length);
    let known = marked
        .map(|(encoding, _)| encoding)
        .or(given.map(|given| given.0))
        .or_else(|| unmarked_utf16(&bytes));
    let text = match known.filter(|&encoding| encoding != UTF_8) {
        Some(encoding) => convert(&bytes[start..], encoding, findings)?,
        None => match Text::new(bytes, start) {
            Ok(text) => text,
            Err((bytes, _)) if known.is_some() => convert(&bytes[start..], UTF_8, findings)?,
            Err((bytes, first_bad)) => {
                check_not_binary(&bytes)?;
                convert(&bytes, code_page(&bytes, first_bad)?, findings)?
            }
        },
    };
    check_not_binary(text.as_bytes())?;
    Ok(text)
}

fn check_not_binary(bytes: &[u8]) -> Result<()> {
    let start = &bytes[..bytes.len().min(512)];
    let controls = start
        .iter()
        .filter(|byte| matches!(byte, 1..=8 | 14..=25))
        .count();
    if controls > 4 + start.len() / 50 {
        refuse("this is neither text nor a workbook")
    } else {
        Ok(())
    }
}

/// In UTF-16, every digit and delimiter has a zero byte on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let units = bytes[..bytes.len().min(256)].chunks_exact(2);
    let has_zero_at = |side: usize| {
        let count = units
            .clone()
            .filter(|unit| unit[side] == 0 && unit[1 - side] != 0)
            .count();
        count * 3 > units.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| has_zero_at(side))
        .map(|(_, encoding)| encoding)
}

/// Guesses a legacy encoding. Text that is UTF-8 in part is refused, since one name could become
/// two vertices.
fn code_page(bytes: &[u8], first_bad: usize) -> Result<&'static encoding_rs::Encoding> {
    let mut detector = EncodingDetector::new();
    let lines = bytes
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .filter(|line| !line.is_ascii());
    for line in lines.take(2000) {
        detector.feed(line, false);
    }
    detector.feed(b"\n", true);
    let guess = detector.guess(None, false);
    let mut valid = 0_usize;
    let mut invalid = 0_usize;
    for run in bytes.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        *(if str::from_utf8(run).is_ok() {
            &mut valid
        } else {
            &mut invalid
        }) += 1;
    }
    // Other scripts form valid UTF-8 by chance now and then. Western text never does.
    if valid >= invalid || (valid > 0 && guess == WINDOWS_1252) {
        let cause = "this line is not UTF-8, but others are: save the file in one encoding, or \
                     give --encoding";
        return Err(ReadError::new(cause).at_line(line_after(&bytes[..first_bad])));
    }
    Ok(
        if guess.is_single_byte() && has_western_price(bytes, guess) {
            WINDOWS_1252
        } else {
            guess
        },
    )
}

/// Whether a `€`, `£` or `¥` of Windows-1252 stands at a number, where `guess` would put a letter.
fn has_western_price(bytes: &[u8], guess: &'static encoding_rs::Encoding) -> bool {
    let is_gap = |byte: u8| byte.is_ascii() && !byte.is_ascii_alphanumeric();
    let is_letter = |sign: u8| {
        guess
            .decode_without_bom_handling(&[sign])
            .0
            .starts_with(char::is_alphabetic)
    };
    bytes.windows(4).any(|window| match *window {
        [outside, sign @ (0x80 | 0xA3 | 0xA5), b'0'..=b'9', _]
        | [
            outside,
            sign @ (0x80 | 0xA3 | 0xA5),
            b' ' | 0xA0,
            b'0'..=b'9',
        ]
        | [_, b'0'..=b'9', sign @ (0x80 | 0xA3 | 0xA5), outside]
        | [
            b'0'..=b'9',
            b' ' | 0xA0,
            sign @ (0x80 | 0xA3 | 0xA5),
            outside,
        ] => is_gap(outside) && is_letter(sign),
        _ => false,
    })
}

fn convert(
    mut bytes: &[u8],
    encoding: &'static encoding_rs::Encoding,
    findings: &mut Findings,
) -> Result<Text> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() + 16);
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::InputEmpty, _) => {
                findings.note(format!("found text in {}", encoding.name()));
                return Ok(text.into());
            }
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            (DecoderResult::Malformed(..), _) => {
                let cause = format!(
                    "the text is not valid {}: give its encoding with --encoding",
                    encoding.name()
                );
                return Err(ReadError::new(cause).at_line(line_after(text.as_bytes())));
            }
        }
    }
}
