//! GraphML 1.0: keys, nodes, edges and their data. Nested graphs count as one.

use std::collections::{HashMap, HashSet};

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::attributed::{Attributed, Edge, Node};
use super::graph::{Graph, opening};
use super::xml::attribute;
use crate::read::bytes::LineCounter;
use crate::read::error::{ReadError, Result, quoted, refuse};
use crate::read::findings::Findings;
use crate::read::limits::{LEVELS, check_columns};

pub fn is_graphml(text: &str) -> bool {
    let start = opening(text).trim_start();
    start.starts_with('<') && (start.contains("<graphml") || start.contains(":graphml"))
}

/// An element that is open, with the place of what it declares.
#[derive(Clone, Copy)]
enum Open {
    Graph {
        is_directed: bool,
    },
    Key {
        key: usize,
        is_for_edges: bool,
    },
    Node(usize),
    Edge(usize),
    /// The value of a key, for the element around it.
    Value(usize),
    Other,
}

#[derive(Default)]
struct Parser {
    graph: Attributed,
    /// The keys by id. Those of drawing programs have no place.
    keys: HashMap<String, Option<usize>>,
    /// The places of the keys of type boolean, whose values may be written 1 and 0.
    booleans: HashSet<usize>,
    open: Vec<Open>,
    text: String,
    has_graph: bool,
}

fn required(element: &BytesStart, name: &str) -> Result<String> {
    match attribute(element, name) {
        Some(value) => Ok(value),
        None => refuse(format!(
            "the element {} has no {name}",
            quoted(element.local_name().as_ref())
        )),
    }
}

impl Parser {
    fn start(&mut self, element: &BytesStart, line: usize) -> Result<()> {
        if self.open.len() == LEVELS {
            return refuse("the XML is nested deeper than the limit of 128 levels");
        }
        let parent = self.open.last().copied();
        let open = match (element.local_name().as_ref(), parent) {
            ("key", _) if self.open.len() == 1 => self.key(element)?,
            ("default", Some(Open::Key { key, .. })) => Open::Value(key),
            ("graph", _) if self.open.len() == 1 && self.has_graph => {
                return refuse(
                    "the file has a second graph: keep one, with an attribute a scenario",
                );
            }
            ("graph", _) => {
                self.has_graph = true;
                if let Some(Open::Node(node)) = parent {
                    self.graph.nodes[node].is_group = true;
                }
                let direction = attribute(element, "edgedefault");
                Open::Graph {
                    is_directed: direction.is_some_and(|given| given == "directed"),
                }
            }
            ("node", Some(Open::Graph { .. })) => {
                self.graph.nodes.push(Node {
                    line,
                    id: required(element, "id")?,
                    is_group: false,
                    attributes: Vec::new(),
                });
                Open::Node(self.graph.nodes.len() - 1)
            }
            ("edge", Some(Open::Graph { is_directed })) => {
                let own = attribute(element, "directed");
                self.graph.edges.push(Edge {
                    line,
                    ends: [required(element, "source")?, required(element, "target")?],
                    is_directed: own.map_or(is_directed, |own| matches!(&*own, "true" | "1")),
                    attributes: Vec::new(),
                });
                Open::Edge(self.graph.edges.len() - 1)
            }
            ("hyperedge", Some(Open::Graph { .. })) => {
                return refuse("a hyperedge cannot be part of a spanning tree");
            }
            ("locator", Some(Open::Graph { .. } | Open::Node(_))) => {
                return refuse("a part of the graph is in another file: copy it into this one");
            }
            ("data", Some(Open::Node(_) | Open::Edge(_))) => {
                let id = required(element, "key")?;
                let key = match self.keys.get(&id) {
                    Some(&key) => key,
                    None => Some(self.declare(id.clone(), id)?),
                };
                key.map_or(Open::Other, Open::Value)
            }
            _ => Open::Other,
        };
        self.text.clear();
        self.open.push(open);
        Ok(())
    }

    fn key(&mut self, element: &BytesStart) -> Result<Open> {
        let id = required(element, "id")?;
        if attribute(element, "yfiles.type").is_some() {
            self.keys.insert(id, None);
            return Ok(Open::Other);
        }
        let name = attribute(element, "attr.name").unwrap_or_else(|| id.clone());
        let domain = attribute(element, "for");
        let key = self.declare(id, name)?;
        if attribute(element, "attr.type").is_some_and(|given| given == "boolean") {
            self.booleans.insert(key);
        }
        Ok(Open::Key {
            key,
            is_for_edges: domain.is_none_or(|domain| domain == "edge" || domain == "all"),
        })
    }

    fn declare(&mut self, id: String, name: String) -> Result<usize> {
        let key = self.graph.keys.len();
        check_columns(key + 1)?;
        self.graph.keys.push(name);
        self.keys.insert(id, Some(key));
        Ok(key)
    }

    fn end(&mut self) {
        let Some(Open::Value(key)) = self.open.pop() else {
            return;
        };
        let attributes = match self.open.last() {
            Some(&Open::Node(node)) => &mut self.graph.nodes[node].attributes,
            Some(&Open::Edge(edge)) => &mut self.graph.edges[edge].attributes,
            Some(Open::Key {
                is_for_edges: true, ..
            }) => &mut self.graph.defaults,
            _ => return,
        };
        let value = match self.text.trim() {
            "1" if self.booleans.contains(&key) => "true",
            "0" if self.booleans.contains(&key) => "false",
            text => text,
        };
        attributes.push((key, value.to_owned()));
    }

    /// Entities that the file itself declares are never expanded.
    fn reference(&mut self, reference: &BytesRef) -> Result<()> {
        match (
            reference.resolve_char_ref(),
            resolve_predefined_entity(reference),
        ) {
            (Ok(Some(sign)), _) => self.text.push(sign),
            (_, Some(text)) => self.text.push_str(text),
            _ => return refuse(format!("invalid XML: unknown entity {}", quoted(reference))),
        }
        Ok(())
    }

    /// Takes one event, and tells whether it was the last.
    fn take(&mut self, event: Event, line: usize) -> Result<bool> {
        match event {
            Event::Start(element) => self.start(&element, line)?,
            Event::End(_) => self.end(),
            Event::Text(text) => self.text.push_str(&text.xml10_content()),
            Event::CData(text) => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.reference(&reference)?,
            Event::Eof if self.open.is_empty() => return Ok(true),
            Event::Eof => return refuse("invalid XML: the file ends inside an element"),
            _ => {}
        }
        Ok(false)
    }
}

pub fn read(text: &str, findings: &mut Findings) -> Result<Graph> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = LineCounter::new(text);
    let mut parser = Parser::default();
    loop {
        let line = lines.line_at(reader.buffer_position() as usize);
        let event = reader.read_event().map_err(|error| {
            ReadError::new(format!("invalid XML: {}", error.to_string().escape_debug()))
        });
        if event
            .and_then(|event| parser.take(event, line))
            .map_err(|error| error.at_line(line))?
        {
            break;
        }
    }
    // igraph numbers its nodes `n0`, `n1`… and keeps the user's names as data.
    let mut nodes = parser.graph.nodes.iter().enumerate();
    let is_numbered = nodes.all(|(place, node)| node.id == format!("n{place}"));
    let labels: &[&str] = if is_numbered { &["name"] } else { &[] };
    parser.graph.into_graph("GraphML", labels, findings)
}
