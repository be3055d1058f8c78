//! Nodes and edges with attributes, as GraphML and GML list them in any order.

use std::collections::{HashMap, HashSet};

use super::graph::{Graph, point, type_of};
use super::records::Records;
use crate::read::error::{ReadError, Result, counted, quoted, refuse};
use crate::read::findings::Findings;
use crate::read::table::Stated;

/// Values by the place of their key.
pub type Attributes = Vec<(usize, String)>;

pub struct Node {
    pub line: usize,
    pub id: String,
    /// Whether it holds other nodes.
    pub is_group: bool,
    pub attributes: Attributes,
}

pub struct Edge {
    pub line: usize,
    pub ends: [String; 2],
    pub is_directed: bool,
    pub attributes: Attributes,
}

#[derive(Default)]
pub struct Attributed {
    /// The names of the attributes.
    pub keys: Vec<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// For edges that lack these attributes.
    pub defaults: Attributes,
}

impl Attributed {
    fn value<'n>(&self, node: &'n Node, names: &[&str]) -> Option<&'n str> {
        let is_named = |key: usize| {
            names
                .iter()
                .any(|name| self.keys[key].eq_ignore_ascii_case(name))
        };
        node.attributes
            .iter()
            .find(|(key, _)| is_named(*key))
            .map(|(_, value)| &**value)
    }

    /// The values of this attribute, if each node has one of its own.
    fn distinct(&self, name: &str) -> Option<Vec<&str>> {
        let mut seen = HashSet::new();
        let values = self.nodes.iter().map(|node| self.value(node, &[name]));
        values
            .map(|value| value.filter(|value| !value.is_empty() && seen.insert(*value)))
            .collect()
    }

    /// A group is only a frame around other nodes, unless an edge ends at it.
    fn drop_groups(&mut self, findings: &mut Findings) {
        if !self.nodes.iter().any(|node| node.is_group) {
            return;
        }
        let ends: HashSet<&String> = self.edges.iter().flat_map(|edge| &edge.ends).collect();
        let before = self.nodes.len();
        self.nodes
            .retain(|node| !node.is_group || ends.contains(&node.id));
        if let frames @ 1.. = before - self.nodes.len() {
            findings.note(format!(
                "ignored {} around other nodes",
                counted(frames, "group")
            ));
        }
    }

    /// Vertices are named by the first of the attributes `labels` that tells them apart, or by id.
    pub fn into_graph(
        mut self,
        form: &'static str,
        labels: &[&str],
        findings: &mut Findings,
    ) -> Result<Graph> {
        self.drop_groups(findings);
        let names = labels.iter().find_map(|label| self.distinct(label));
        if names.is_none()
            && self
                .nodes
                .iter()
                .any(|node| self.value(node, labels).is_some())
        {
            findings
                .note("named the vertices by their ids, as their labels do not tell them apart");
        }
        let names = names.unwrap_or_else(|| self.nodes.iter().map(|node| &*node.id).collect());
        let mut name_of = HashMap::new();
        for (node, &name) in self.nodes.iter().zip(&names) {
            if name_of.insert(&*node.id, name).is_some() {
                let cause = format!("two nodes have the id {}", quoted(&node.id));
                return Err(ReadError::new(cause).at_line(node.line));
            }
        }
        let mut records = Records::with_ends();
        for edge in &self.edges {
            records.start(edge.line);
            self.record(edge, &name_of, &mut records)
                .map_err(|error| records.place(error))?;
        }
        let position = |node| {
            point(
                self.value(node, &["x", "lon", "longitude"])?,
                self.value(node, &["y", "lat", "latitude"])?,
            )
        };
        let arcs: Vec<bool> = self.edges.iter().map(|edge| edge.is_directed).collect();
        records.finish(Stated {
            form,
            vertices: names.into_iter().map(str::to_owned).collect(),
            coordinates: self.nodes.iter().filter_map(position).collect(),
            arcs: if arcs.contains(&true) {
                arcs
            } else {
                Vec::new()
            },
            ..Stated::default()
        })
    }

    fn record(
        &self,
        edge: &Edge,
        name_of: &HashMap<&str, &str>,
        records: &mut Records,
    ) -> Result<()> {
        let [source, target] = edge.ends.each_ref().map(|id| match name_of.get(&**id) {
            Some(name) => Ok(*name),
            None if self.nodes.is_empty() => Ok(&**id),
            None => refuse(format!("no node has the id {}", quoted(id))),
        });
        records.set_ends([source?, target?])?;
        for (key, value) in &edge.attributes {
            records.set(&self.keys[*key], value, type_of(value))?;
        }
        for (key, value) in &self.defaults {
            if !records.has(&self.keys[*key]) {
                records.set(&self.keys[*key], value, type_of(value))?;
            }
        }
        Ok(())
    }
}
