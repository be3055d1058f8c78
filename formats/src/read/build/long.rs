//! A long table: one row for each edge and scenario.

use std::collections::{HashMap, HashSet};

use owatree_core::{Cost, VertexId};

use super::body::Body;
use super::costs::{CostReader, with_costs};
use super::directions::report_one_way;
use super::network::Network;
use crate::read::error::{ReadError, Result, quoted};
use crate::read::findings::Flag;
use crate::read::limits::check_size;
use crate::read::names::{composed, pick};
use crate::read::options::ReadOptions;
use crate::read::roles::Layout;
use crate::read::table::Stated;
use crate::read::table::words::Name;

struct Entry {
    cost: Option<Cost>,
    line: usize,
    edge: u32,
    scenario: u32,
    reversed: bool,
    is_arc: bool,
}

/// The scenario names in order of first appearance.
fn scenario_names(layout: &Layout, column: usize) -> Result<Vec<String>> {
    let mut body = Body::new(layout);
    let mut names = Vec::new();
    let mut seen = HashSet::new();
    while body.next()? {
        body.check_width()?;
        let name = body.text(column, "scenario")?;
        if !seen.contains(&*composed(name)) {
            check_size(0, names.len() + 1).map_err(|error| body.place(error))?;
            seen.insert(composed(name).into_owned());
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

pub fn read(
    layout: &Layout,
    column: usize,
    stated: &Stated,
    options: &ReadOptions,
) -> Result<Network> {
    let all = scenario_names(layout, column)?;
    let scenarios: Vec<String> = pick(&all, &options.scenarios, "--scenarios")?
        .iter()
        .map(|&at| all[at].clone())
        .collect();
    let (mut network, findings) = with_costs(layout.table, options, |costs| {
        let mut network = Network::new("a long table", &scenarios, &stated.vertices)?;
        let (edges, entries) = entries(
            layout,
            column,
            &scenarios,
            &stated.arcs,
            &mut network,
            costs,
        )?;
        let mut values = Vec::new();
        let mut one_way = 0;
        for (ends, own) in edges.iter().zip(entries.chunk_by(|a, b| a.edge == b.edge)) {
            values.clear();
            if ends[0] != ends[1] {
                let mut by_scenario = own.chunk_by(|a, b| a.scenario == b.scenario);
                one_way +=
                    usize::from(by_scenario.any(|ways| matches!(ways, [only] if only.is_arc)));
                gather(own, &scenarios, options, &mut values).map_err(|(line, fault)| {
                    let is_declared = Name::new(layout.legend.name(column)).is_scenario();
                    let hint = if is_declared || options.format.is_some() {
                        ""
                    } else {
                        " (if this is no long table, give --format wide)"
                    };
                    ReadError::new(format!(
                        "the edge {} {fault}{hint}",
                        name_on_line(layout, line)
                    ))
                    .at_line(line)
                })?;
            }
            network.edge(*ends, &values)?;
        }
        report_one_way(one_way, options.symmetrize, &mut network.findings);
        Ok(network)
    })?;
    network.findings.append(findings);
    network.findings.heed(Flag::Symmetrize);
    network.note_unused(all.len() - scenarios.len());
    Ok(network)
}

/// The edges in order of first appearance, and their entries by edge, scenario and line.
fn entries(
    layout: &Layout,
    column: usize,
    scenarios: &[String],
    arcs: &[bool],
    network: &mut Network,
    costs: &mut CostReader,
) -> Result<(Vec<[VertexId; 2]>, Vec<Entry>)> {
    let places: HashMap<_, u32> = scenarios
        .iter()
        .map(|name| composed(name))
        .zip(0..)
        .collect();
    let mut body = Body::new(layout);
    let mut numbers = HashMap::new();
    let mut edges = Vec::new();
    let mut entries = Vec::new();
    let mut arcs = arcs.iter();
    while body.next()? {
        let is_arc = arcs.next() == Some(&true);
        let Some(&scenario) = places.get(&*composed(body.text(column, "scenario")?)) else {
            continue;
        };
        let [u, v] = body.ends(network)?;
        let edge = *numbers.entry([u.min(v), u.max(v)]).or_insert_with(|| {
            edges.push([u, v]);
            edges.len() as u32 - 1
        });
        check_size(edges.len(), scenarios.len()).map_err(|error| body.place(error))?;
        let cost = if u == v {
            None
        } else {
            body.cost(layout.costs[0], costs)?
        };
        entries.push(Entry {
            cost,
            line: body.row.start.line,
            edge,
            scenario,
            reversed: edges[edge as usize][0] != u,
            is_arc,
        });
    }
    body.note(&mut network.findings);
    entries.sort_unstable_by_key(|entry| (entry.edge, entry.scenario, entry.line));
    Ok((edges, entries))
}

/// Collects one edge's costs, or gives the line of its fault and the fault.
fn gather(
    entries: &[Entry],
    scenarios: &[String],
    options: &ReadOptions,
    values: &mut Vec<Cost>,
) -> std::result::Result<(), (usize, String)> {
    let mut groups = entries.chunk_by(|a, b| a.scenario == b.scenario);
    for (name, scenario) in scenarios.iter().zip(0..) {
        let twice = |first: &Entry, second: &Entry, hint: &str| {
            Err((
                second.line,
                format!(
                    "has two costs in the scenario {}, here and on line {}{hint}",
                    quoted(name),
                    first.line
                ),
            ))
        };
        values.extend(
            match groups.next().filter(|group| group[0].scenario == scenario) {
                Some([only]) => only.cost,
                Some([there, back]) if there.reversed != back.reversed => {
                    match (there.cost, back.cost, options.symmetrize) {
                        (Some(one), Some(other), Some(rule)) => Some(rule.join(one, other)),
                        (Some(one), Some(other), None) if one != other => {
                            return twice(
                                there,
                                back,
                                ": to join the two directions, give --symmetrize min, max or mean",
                            );
                        }
                        (one, other, _) => one.or(other),
                    }
                }
                Some([first, .., last]) => {
                    return twice(first, last, ": parallel edges need a wide table");
                }
                _ => {
                    return Err((
                        entries[0].line,
                        format!("has no cost in the scenario {}", quoted(name)),
                    ));
                }
            },
        );
    }
    Ok(())
}

fn name_on_line(layout: &Layout, line: usize) -> String {
    let mut body = Body::new(layout);
    while matches!(body.next(), Ok(true)) && body.row.start.line < line {}
    layout.ends.map(|end| quoted(body.row.text(end))).join("-")
}
