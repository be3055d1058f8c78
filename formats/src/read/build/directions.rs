//! Edges that are listed once in each direction, and arcs.

use std::collections::{HashMap, VecDeque};

use owatree_core::{Cost, Edge, Instance};

use crate::read::error::{Result, counted, quoted, refuse};
use crate::read::findings::{Findings, Flag};
use crate::read::options::Symmetrize;

const SYMMETRIZE: &str = "give --symmetrize min, max or mean";
/// So many of the first edges show whether a table lists both directions.
const PROBES: usize = 8;

fn ends(edge: Edge) -> [usize; 2] {
    [edge.source().index(), edge.target().index()]
}

/// Whether half of the first edges come back reversed. It takes one pass, and no hashing.
fn may_list_both(instance: &Instance) -> bool {
    let probes: Vec<_> = instance.edges().take(PROBES).map(ends).collect();
    let last_vertex = probes.iter().flatten().copied().max().unwrap_or(0);
    let mut is_reversed = vec![false; probes.len()];
    for [source, target] in instance
        .edges()
        .map(ends)
        .filter(|ends| ends[0].max(ends[1]) <= last_vertex)
    {
        for (found, probe) in is_reversed.iter_mut().zip(&probes) {
            *found |= *probe == [target, source];
        }
    }
    2 * is_reversed.iter().filter(|&&found| found).count() >= probes.len()
}

/// Each edge with a later one in the other direction, in the order of the earlier. Among parallel
/// edges, those of equal costs are matched first, and the others in their order.
fn opposites<'i>(edges: impl Iterator<Item = Edge<'i>>) -> Vec<[Edge<'i>; 2]> {
    let key = |edge: &Edge| {
        let [source, target] = ends(*edge);
        [source.min(target), source.max(target)]
    };
    let mut edges: Vec<_> = edges.collect();
    edges.sort_by_key(key);
    let mut pairs = Vec::new();
    for parallel in edges.chunk_by(|a, b| key(a) == key(b)) {
        match *parallel {
            [_] => {}
            [one, other] => pairs.extend((one.source() != other.source()).then_some([one, other])),
            _ => {
                let others = match_up(
                    parallel,
                    |edge| edge.costs().map(|cost| cost.to_f64().to_bits()).collect(),
                    &mut pairs,
                );
                match_up(&others, |_| Vec::new(), &mut pairs);
            }
        }
    }
    pairs.sort_unstable_by_key(|pair| pair[0].id().index());
    pairs
}

/// Pairs opposite edges between two vertices that have the same key, and gives those left over.
fn match_up<'i>(
    parallel: &[Edge<'i>],
    key: impl Fn(Edge) -> Vec<u64>,
    pairs: &mut Vec<[Edge<'i>; 2]>,
) -> Vec<Edge<'i>> {
    // The edges that wait under one key all have the same direction.
    let mut waiting: HashMap<_, VecDeque<Edge>> = HashMap::new();
    for &edge in parallel {
        let queue = waiting.entry(key(edge)).or_default();
        match queue.front() {
            Some(&earlier) if earlier.source() != edge.source() => {
                queue.pop_front();
                pairs.push([earlier, edge]);
            }
            _ => queue.push_back(edge),
        }
    }
    let mut others: Vec<_> = waiting.into_values().flatten().collect();
    others.sort_unstable_by_key(|edge| edge.id().index());
    others
}

/// The instance with each pair as one edge, which has the earlier one's index.
fn joined(instance: &Instance, pairs: &[[Edge; 2]], rule: Symmetrize) -> Result<Instance> {
    let mut builder = Instance::builder(instance.scenarios())?;
    for vertex in instance.vertices() {
        builder.new_vertex(instance.name(vertex));
    }
    let mut later: Vec<_> = pairs.iter().map(|pair| pair[1].id().index()).collect();
    later.sort_unstable();
    let mut pairs = pairs.iter().peekable();
    let mut costs: Vec<Cost> = Vec::new();
    let mut next = 0;
    for edge in instance
        .edges()
        .filter(|edge| later.binary_search(&edge.id().index()).is_err())
    {
        for _ in next..edge.id().index() {
            builder.skip_edge()?;
        }
        next = edge.id().index() + 1;
        costs.clear();
        match pairs.next_if(|pair| pair[0].id() == edge.id()) {
            Some([_, back]) => costs.extend(
                edge.costs()
                    .zip(back.costs())
                    .map(|(one, other)| rule.join(one, other)),
            ),
            None => costs.extend(edge.costs()),
        }
        builder.edge(edge.source(), edge.target(), &costs)?;
    }
    Ok(builder.build()?)
}

/// Says that so many arcs without an opposite were taken as edges.
pub fn report_one_way(count: usize, rule: Option<Symmetrize>, findings: &mut Findings) {
    if count > 0 {
        findings.heed(Flag::Symmetrize);
        findings.doubt(
            rule.is_none(),
            format!("took {} as undirected", counted(count, "one-way link")),
            &format!("if that is meant, {SYMMETRIZE}"),
        );
    }
}

/// Joins the two directions of each link, if `rule` says how or the format calls them arcs.
/// Otherwise each row stays an edge. `arcs` tells by index which edges are arcs, or is empty.
pub fn settle(
    instance: Instance,
    arcs: &[bool],
    rule: Option<Symmetrize>,
    findings: &mut Findings,
) -> Result<Instance> {
    let has_arcs = !arcs.is_empty();
    if !has_arcs && rule.is_none() && !may_list_both(&instance) {
        return Ok(instance);
    }
    let directed = || {
        instance
            .edges()
            .filter(|edge| !has_arcs || arcs.get(edge.id().index()) == Some(&true))
    };
    let pairs = opposites(directed());
    let one_way = directed().count() - 2 * pairs.len();
    let unequal = pairs
        .iter()
        .find(|[there, back]| !there.costs().eq(back.costs()));
    let unequal = unequal.filter(|_| rule.is_none()).map(|[there, _]| {
        let [source, target] =
            [there.source(), there.target()].map(|end| quoted(instance.name(end)));
        format!("the two directions between {source} and {target} differ in cost")
    });
    let links = counted(pairs.len(), "link");
    if !has_arcs && rule.is_none() {
        match unequal {
            // A few such rows are just parallel edges.
            _ if one_way > 2 * pairs.len() || pairs.len() < 2 => {}
            Some(unequal) => findings.warn(format!(
                "{unequal}, and each was read as an edge of its own: {SYMMETRIZE}"
            )),
            None => findings.note(format!("read both directions of {links} as parallel edges")),
        }
        return Ok(instance);
    }
    if let Some(unequal) = unequal {
        return refuse(format!("{unequal}: {SYMMETRIZE}"));
    }
    if has_arcs {
        report_one_way(one_way, rule, findings);
    }
    if pairs.is_empty() {
        return Ok(instance);
    }
    findings.heed(Flag::Symmetrize);
    findings.note(format!("joined the two directions of {links}"));
    joined(&instance, &pairs, rule.unwrap_or(Symmetrize::Min))
}
