//! Numbers with all their digits, which serde's integers and floats cannot carry.
//!
//! They are spelled here and serialised as bytes, which [`Style`](super::style::Style) copies. A
//! `RawValue` would do the same, but parses each of them again.

use std::cell::RefCell;

use owatree_core::{Edge, Number};
use serde::{Serialize, Serializer};

use crate::write::digits;

/// Lists up to this length are for reading, and have a space after each comma.
const SPACED: usize = 50;

pub(in crate::write) struct Exact<'a>(pub(in crate::write) &'a Number);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.to_string().as_bytes())
    }
}

pub(super) fn number<S: Serializer>(number: &Number, serializer: S) -> Result<S::Ok, S::Error> {
    Exact(number).serialize(serializer)
}

/// Serialises the list of `count` numbers that `spell` appends to the emptied `text`.
fn list<S: Serializer>(
    serializer: S,
    text: &mut Vec<u8>,
    count: usize,
    spell: impl FnOnce(&mut Vec<u8>),
) -> Result<S::Ok, S::Error> {
    text.clear();
    text.push(b'[');
    if count > 0 {
        spell(text);
    }
    text.push(b']');
    if count <= SPACED {
        for at in (0..text.len()).rev() {
            if text[at] == b',' {
                text.insert(at + 1, b' ');
            }
        }
    }
    serializer.serialize_bytes(text)
}

pub(in crate::write) struct ExactList<'a>(pub(in crate::write) &'a [Number]);

impl Serialize for ExactList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        list(serializer, &mut Vec::new(), self.0.len(), |text| {
            digits::push_numbers(text, self.0)
        })
    }
}

/// The costs of an edge, and room to spell them in that all edges share.
pub(super) struct EdgeCosts<'a>(pub(super) Edge<'a>, pub(super) &'a RefCell<Vec<u8>>);

impl Serialize for EdgeCosts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        list(
            serializer,
            &mut self.1.borrow_mut(),
            self.0.costs().len(),
            |text| digits::push_costs(text, self.0),
        )
    }
}
