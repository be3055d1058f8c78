//! GML, the Graph Modelling Language of Himsolt: nested lists of keys and values.

use std::collections::HashMap;

use quick_xml::escape::resolve_predefined_entity;

use super::attributed::{Attributed, Attributes, Edge, Node};
use super::graph::{Graph, lines, opening};
use crate::read::bytes::LineCounter;
use crate::read::error::{ReadError, Result, quoted, refuse};
use crate::read::findings::Findings;
use crate::read::limits::{LEVELS, check_columns};
use crate::read::table::words::Name;

/// The entities of ISO 8859-1 from code 160 on, by which GML spells its signs.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
    Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc \
    Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc \
    euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";
/// NetworkX puts this before the item of a list that has only one.
const LIST_MARK: &str = "_networkx_list_start";

/// Whether `graph [` comes after a few keys and values at most.
pub fn is_gml(text: &str) -> bool {
    let start = opening(text);
    let opens_graph = |(_, line): (usize, &str)| line.contains("graph");
    if !start.contains('[') || !lines(start).take(40).any(opens_graph) {
        return false;
    }
    let mut tokens = Tokens { text: start, at: 0 };
    for _ in 0..10 {
        match (tokens.next(), tokens.next()) {
            (Ok(Token::Word("graph")), Ok(Token::Open)) => return true,
            (Ok(Token::Word(_)), Ok(Token::Word(_) | Token::Text(_))) => {}
            _ => return false,
        }
    }
    false
}

#[derive(Clone, Copy)]
enum Token<'t> {
    /// A key or a number.
    Word(&'t str),
    Text(&'t str),
    Open,
    Close,
    End,
}

struct Tokens<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Tokens<'t> {
    fn next(&mut self) -> Result<Token<'t>> {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest
                .trim_start_matches(|sign| sign != '\n' && sign != '\r')
                .trim_start();
        }
        self.at = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => match rest[1..].split_once('"') {
                Some((text, _)) => (Token::Text(text), text.len() + 2),
                None => return refuse("a quote opens here and does not close"),
            },
            Some(_) => {
                let end = rest.find(|sign: char| sign.is_whitespace() || "[]\"".contains(sign));
                let word = &rest[..end.unwrap_or(rest.len())];
                (Token::Word(word), word.len())
            }
        };
        self.at += length;
        Ok(token)
    }

    /// The next key of a list and the start of its value, or nothing at the end of the list.
    fn pair(&mut self, depth: usize) -> Result<Option<(&'t str, Token<'t>)>> {
        match (self.next()?, depth) {
            (Token::End, 0) | (Token::Close, 1..) => Ok(None),
            (Token::End, _) => refuse("the file ends inside a list"),
            (Token::Word(key), _)
                if key.starts_with(|first: char| first.is_alphabetic() || first == '_') =>
            {
                match self.next()? {
                    Token::Close | Token::End => {
                        refuse(format!("the key {} has no value", quoted(key)))
                    }
                    Token::Open if depth == LEVELS => {
                        refuse("the lists are nested deeper than the limit of 128 levels")
                    }
                    value => Ok(Some((key, value))),
                }
            }
            _ => refuse("invalid GML: a key should stand here"),
        }
    }

    fn skip_list(&mut self, depth: usize) -> Result<()> {
        while let Some((_, value)) = self.pair(depth)? {
            if let Token::Open = value {
                self.skip_list(depth + 1)?;
            }
        }
        Ok(())
    }

    /// The keys and values of a list, and of those lists in it that `is_opened` chooses. Any other
    /// that is no drawing becomes one text, so that it is seen to be ignored.
    fn values(
        &mut self,
        depth: usize,
        is_opened: fn(&str) -> bool,
    ) -> Result<Vec<(&'t str, String)>> {
        let mut values = Vec::new();
        while let Some((key, value)) = self.pair(depth)? {
            match value {
                Token::Word(word) => values.push((key, word.to_owned())),
                Token::Text(LIST_MARK) => {}
                Token::Text(text) => values.push((key, unescaped(text))),
                _ if is_opened(key) => values.extend(self.values(depth + 1, |_| false)?),
                _ if key.to_ascii_lowercase().ends_with("graphics") => self.skip_list(depth + 1)?,
                _ => {
                    let items = self.values(depth + 1, |_| false)?.into_iter();
                    let items = Vec::from_iter(items.map(|(_, item)| item));
                    values.push((key, format!("{{{}}}", items.join(", "))));
                }
            }
        }
        Ok(values)
    }
}

fn entity(name: &str) -> Option<char> {
    let code = match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => number.parse().ok()?,
        },
        None => match resolve_predefined_entity(name) {
            Some(text) => return text.chars().next(),
            None => 160 + LATIN_1.split(' ').position(|known| known == name)? as u32,
        },
    };
    char::from_u32(code)
}

/// An `&` that starts no entity stands for itself.
fn unescaped(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part
            .split_once(';')
            .and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (sign, rest) = known.unwrap_or(('&', part));
        plain.push(sign);
        plain.push_str(rest);
    }
    plain
}

fn take(values: &mut Vec<(&str, String)>, key: &str, owner: &str) -> Result<String> {
    match values.iter().position(|(other, _)| *other == key) {
        Some(at) => Ok(values.remove(at).1),
        None => refuse(format!("the {owner} has no {key}")),
    }
}

#[derive(Default)]
struct Parser {
    graph: Attributed,
    keys: HashMap<String, usize>,
}

impl Parser {
    /// A key that repeats is a list: of scenarios if it is one such as `costs`, and else text.
    fn attributes(&mut self, values: &[(&str, String)]) -> Result<Attributes> {
        let mut attributes = Vec::new();
        for list in values.chunk_by(|a, b| a.0 == b.0) {
            let key = list[0].0;
            let items = list.iter().map(|(_, item)| item.clone());
            match list {
                [(_, only)] => attributes.push((self.key(key)?, only.clone())),
                _ if Name::new(key).is_cost() => {
                    for (item, place) in items.zip(1..) {
                        attributes.push((self.key(&format!("s{place}"))?, item));
                    }
                }
                _ => attributes.push((
                    self.key(key)?,
                    format!("[{}]", items.collect::<Vec<_>>().join(", ")),
                )),
            }
        }
        Ok(attributes)
    }

    fn key(&mut self, name: &str) -> Result<usize> {
        if let Some(&key) = self.keys.get(name) {
            return Ok(key);
        }
        let key = self.graph.keys.len();
        check_columns(key + 1)?;
        self.graph.keys.push(name.to_owned());
        self.keys.insert(name.to_owned(), key);
        Ok(key)
    }

    fn graph(&mut self, tokens: &mut Tokens) -> Result<()> {
        let mut lines = LineCounter::new(tokens.text);
        let mut is_directed = false;
        while let Some((key, value)) = tokens.pair(1)? {
            let line = lines.line_at(tokens.at);
            match (key, value) {
                ("directed", Token::Word(flag)) => is_directed = flag != "0",
                ("node", Token::Open) => {
                    let mut values = tokens.values(2, |key| key == "graphics")?;
                    let id = take(&mut values, "id", "node")?;
                    let attributes = self.attributes(&values)?;
                    self.graph.nodes.push(Node {
                        line,
                        id,
                        // As yEd marks one.
                        is_group: values
                            .iter()
                            .any(|(key, value)| *key == "isGroup" && value == "1"),
                        attributes,
                    });
                }
                ("edge", Token::Open) => {
                    let mut values = tokens.values(2, |key| Name::new(key).is_cost())?;
                    let ends = [
                        take(&mut values, "source", "edge")?,
                        take(&mut values, "target", "edge")?,
                    ];
                    let attributes = self.attributes(&values)?;
                    self.graph.edges.push(Edge {
                        line,
                        ends,
                        is_directed: false,
                        attributes,
                    });
                }
                (_, Token::Open) => tokens.skip_list(2)?,
                _ => {}
            }
        }
        // The key may stand after the edges.
        self.graph
            .edges
            .iter_mut()
            .for_each(|edge| edge.is_directed = is_directed);
        Ok(())
    }

    fn file(&mut self, tokens: &mut Tokens) -> Result<()> {
        let mut has_graph = false;
        while let Some(pair) = tokens.pair(0)? {
            match pair {
                ("graph", Token::Open) if has_graph => {
                    return refuse(
                        "the file has a second graph: keep one, with an attribute a scenario",
                    );
                }
                ("graph", Token::Open) => {
                    has_graph = true;
                    self.graph(tokens)?;
                }
                (_, Token::Open) => tokens.skip_list(1)?,
                _ => {}
            }
        }
        Ok(())
    }
}

pub fn read(text: &str, findings: &mut Findings) -> Result<Graph> {
    let mut tokens = Tokens { text, at: 0 };
    let mut parser = Parser::default();
    let outcome = parser.file(&mut tokens);
    outcome.map_err(|error: ReadError| error.at_line(LineCounter::new(text).line_at(tokens.at)))?;
    parser.graph.into_graph("GML", &["label", "name"], findings)
}
