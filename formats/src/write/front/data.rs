//! A front for programs and spreadsheets.

use std::io::{self, Write};

use owatree_core::EdgeId;

use super::View;
use crate::write::csv::text_cell;
use crate::write::json::FORMAT_VERSION;
use crate::write::{Field, Links, buffered, digits};

/// A map is built in memory, so it holds at most this many links.
const MOST_LINKS: usize = 2_000_000;

/// The text of each edge's index. A front names the same few edges over and over.
struct Indices {
    /// The digits and a separator, and in the last byte their length. It is zero until they are
    /// met.
    texts: Vec<[u8; 16]>,
    separator: u8,
}

impl Indices {
    fn new(front: &View<'_>, separator: u8) -> Self {
        let texts = vec![[0; 16]; front.instance.edge_count()];
        Self { texts, separator }
    }

    /// Appends the edges' indices with the separator between them.
    fn push(&mut self, line: &mut Vec<u8>, edges: &[EdgeId]) {
        for edge in edges {
            let text = &mut self.texts[edge.index()];
            if text[15] == 0 {
                let mut digits = itoa::Buffer::new();
                let digits = digits.format(edge.index() as u32).as_bytes();
                text[..digits.len()].copy_from_slice(digits);
                text[digits.len()] = self.separator;
                text[15] = digits.len() as u8 + 1;
            }
            // A copy of fixed length takes no call.
            let end = line.len() + usize::from(text[15]);
            line.extend_from_slice(text);
            line.truncate(end);
        }
        if !edges.is_empty() {
            line.pop();
        }
    }
}

/// Writes one object, with a line for each point.
pub fn json(front: &View<'_>, out: impl Write) -> io::Result<()> {
    buffered(out, |out| {
        let instance = front.instance;
        let fields = [
            ("format_version", FORMAT_VERSION.to_string()),
            ("status", serde_json::to_string(front.status)?),
            ("epsilon", serde_json::to_string(&front.epsilon)?),
            ("tolerance", front.tolerance.to_string()),
            ("seconds", serde_json::to_string(&front.seconds)?),
            ("scenarios", serde_json::to_string(instance.scenarios())?),
            ("warnings", serde_json::to_string(&front.warnings())?),
            ("notes", serde_json::to_string(instance.notes())?),
        ];
        out.write_all(b"{\n")?;
        for (name, value) in fields {
            writeln!(out, "  \"{name}\": {value},")?;
        }
        out.write_all(b"  \"points\": [")?;
        let mut indices = Indices::new(front, b',');
        let mut line = Vec::new();
        for point in 0..front.len {
            line.clear();
            line.extend((point > 0).then_some(b','));
            line.extend(b"\n    {\"costs\": [");
            digits::push_numbers(&mut line, &(front.costs)(point));
            line.extend(b"], \"edges\": [");
            indices.push(&mut line, &(front.edges)(point));
            line.extend(b"]}");
            out.write_all(&line)?;
        }
        out.write_all(b"\n  ]\n}\n")
    })
}

/// Writes one row a point: its number, its totals, and its edges' indices parted by spaces.
pub fn csv(front: &View<'_>, out: impl Write) -> io::Result<()> {
    buffered(out, |out| {
        out.write_all(b"point")?;
        for name in front.instance.scenarios() {
            text_cell(out, name)?;
        }
        out.write_all(b",edges\n")?;
        let mut indices = Indices::new(front, b' ');
        let mut line = Vec::new();
        for point in 0..front.len {
            line.clear();
            line.extend(itoa::Buffer::new().format(point).bytes());
            line.push(b',');
            digits::push_numbers(&mut line, &(front.costs)(point));
            line.push(b',');
            indices.push(&mut line, &(front.edges)(point));
            line.push(b'\n');
            out.write_all(&line)?;
        }
        Ok(())
    })
}

/// Calls `write` with the links of every point's tree, each with the number of its point.
pub fn with_links(
    front: &View<'_>,
    write: impl FnOnce(&Links<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let size = (front.edges)(0).len();
    if front.len * size > MOST_LINKS {
        return Err(io::Error::other(format!(
            "a map holds up to {MOST_LINKS} links, and these trees have {}: \
             find a cover with --epsilon, or write .csv",
            front.len * size
        )));
    }
    let edges: Vec<EdgeId> = (0..front.len).flat_map(front.edges).collect();
    let points = (0..edges.len()).map(|link| Field::Whole((link / size) as i64));
    write(&Links::new(front.instance, &edges).with_field("point", points))
}
