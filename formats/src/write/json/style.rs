//! How serde_json sets out a result: a line for each field, edge and tree.

use std::io::{self, Write};

use serde_json::ser::Formatter;

use crate::write::text::is_active;

/// The formatter of results. Bytes are numbers or edges that are already spelled.
#[derive(Default)]
pub(super) struct Style {
    /// The objects and arrays that are open.
    depth: usize,
    /// Whether an array's comma still lacks the space after it.
    owes_space: bool,
    /// Whether the current field of the result is a list with a line for each item.
    has_lines: bool,
}

impl Style {
    /// For a value inside a line, as an edge of a listed tree is.
    pub(super) fn inline() -> Self {
        Self {
            depth: 4,
            ..Self::default()
        }
    }

    fn space<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        if std::mem::take(&mut self.owes_space) {
            out.write_all(b" ")?;
        }
        Ok(())
    }
}

impl Formatter for Style {
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        if self.depth == 3 {
            self.has_lines = true;
            self.owes_space = false;
            return out.write_all(b"\n    {");
        }
        self.space(out)?;
        out.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}\n" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.owes_space = false;
        out.write_all(match (self.depth, first) {
            (1, true) => b"\n  ",
            (1, false) => b",\n  ",
            (_, true) => b"",
            (_, false) => b", ",
        })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        let has_lines = self.depth == 1 && std::mem::take(&mut self.has_lines);
        out.write_all(if has_lines { b"\n  ]" } else { b"]" })
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.owes_space = !first;
        out.write_all(if first { b"" } else { b"," })
    }

    fn begin_string<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.space(out)?;
        out.write_all(b"\"")
    }

    /// JSON often lands on a terminal or inside a web page, so more is escaped than JSON asks for.
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte < 0x7f && byte != b'<') {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|character| {
            if character == '<' || is_active(character) {
                write!(out, "\\u{:04x}", u32::from(character))
            } else {
                write!(out, "{character}")
            }
        })
    }

    fn write_byte_array<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        spelled: &[u8],
    ) -> io::Result<()> {
        self.space(out)?;
        out.write_all(spelled)
    }
}
