//! The certificate as a stream of words. One word is held at a time.

use std::io::{BufReader, Bytes, Read};

use dashu_int::IBig;

use crate::{Refusal, Result};

/// It bounds the size of every number that a certificate can bring.
const LONGEST_WORD: usize = 4096;

pub(crate) struct Words<R> {
    bytes: Bytes<BufReader<R>>,
    /// The word that comes next. It is empty at the end of the input.
    ahead: String,
    is_ahead_read: bool,
    line_of_bytes: u64,
    line_ahead: u64,
    line: u64,
}

pub(crate) fn integer(word: &str) -> Result<IBig> {
    let digits = word.strip_prefix('-').unwrap_or(word);
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    let number = word.parse().ok().filter(|_| is_plain);
    number.ok_or_else(|| format!("{word:.40} is not a whole number"))
}

pub(crate) fn index(word: &str, count: usize) -> Result<usize> {
    let is_plain = word.bytes().all(|byte| byte.is_ascii_digit());
    let index = word.parse().ok().filter(|&index| is_plain && index < count);
    index.ok_or_else(|| format!("{word:.40} is not a number below {count}"))
}

impl<R: Read> Words<R> {
    pub(crate) fn new(input: R) -> Self {
        Self {
            bytes: BufReader::new(input).bytes(),
            ahead: String::new(),
            is_ahead_read: false,
            line_of_bytes: 1,
            line_ahead: 1,
            line: 1,
        }
    }

    pub(crate) fn refusal(&self, reason: String) -> Refusal {
        let line = self.line;
        Refusal { line, reason }
    }

    pub(crate) fn peek(&mut self) -> Result<&str> {
        if !self.is_ahead_read {
            self.read_ahead()
                .inspect_err(|_| self.line = self.line_of_bytes)?;
        }
        Ok(&self.ahead)
    }

    fn read_ahead(&mut self) -> Result<()> {
        self.is_ahead_read = true;
        self.ahead.clear();
        for byte in &mut self.bytes {
            let byte = byte.map_err(|error| error.to_string())?;
            self.line_of_bytes += u64::from(byte == b'\n');
            if byte.is_ascii_graphic() {
                require!(self.ahead.len() < LONGEST_WORD, "a word is too long");
                self.ahead.push(char::from(byte));
                self.line_ahead = self.line_of_bytes;
            } else {
                require!(b" \r\n".contains(&byte), "a certificate has no byte {byte}");
                if !self.ahead.is_empty() {
                    break;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn next(&mut self) -> Result<&str> {
        require!(!self.peek()?.is_empty(), "the certificate is cut off");
        self.is_ahead_read = false;
        self.line = self.line_ahead;
        Ok(&self.ahead)
    }

    /// Passes over the keyword if it comes next, and tells whether it did.
    pub(crate) fn accept(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.peek()? == keyword && self.next().is_ok())
    }

    pub(crate) fn expect(&mut self, keyword: &str) -> Result<()> {
        let word = self.next()?;
        require!(word == keyword, "expected {keyword}, not {word:.40}");
        Ok(())
    }

    pub(crate) fn natural(&mut self) -> Result<IBig> {
        let number = integer(self.next()?)?;
        require!(number >= IBig::ZERO, "{number} is negative");
        Ok(number)
    }

    /// A numerator and a positive denominator.
    pub(crate) fn fraction(&mut self) -> Result<(IBig, IBig)> {
        let (above, below) = self.next()?.split_once('/').ok_or("expected a fraction")?;
        let below = integer(below)?;
        require!(below > IBig::ZERO, "a denominator must be positive");
        Ok((integer(above)?, below))
    }

    /// The words up to the next that starts with no digit. Their indices must rise, which keeps
    /// them distinct and the list short.
    fn list<T>(&mut self, item: impl Fn(&str) -> Result<(usize, T)>) -> Result<Vec<(usize, T)>> {
        let mut items: Vec<(usize, T)> = Vec::new();
        while self.peek()?.starts_with(|sign: char| sign.is_ascii_digit()) {
            let item = item(self.next()?)?;
            let rises = items.last().is_none_or(|last| last.0 < item.0);
            require!(rises, "the list does not rise at {}", item.0);
            items.push(item);
        }
        Ok(items)
    }

    /// The edges after this keyword, or none if it does not come next.
    pub(crate) fn edges_after(&mut self, keyword: &str, count: usize) -> Result<Vec<usize>> {
        if !self.accept(keyword)? {
            return Ok(Vec::new());
        }
        let items = self.list(|word| Ok((index(word, count)?, ())))?;
        Ok(items.into_iter().map(|(edge, ())| edge).collect())
    }

    /// A list of `INDEX:INTEGER`.
    pub(crate) fn terms(&mut self, count: usize) -> Result<Vec<(usize, IBig)>> {
        self.list(|word| {
            let (place, factor) = word.split_once(':').ok_or("expected INDEX:NUMBER")?;
            Ok((index(place, count)?, integer(factor)?))
        })
    }
}
