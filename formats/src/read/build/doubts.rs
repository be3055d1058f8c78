//! What looks wrong in an instance that was read: scenarios that may be no costs, and vertices that
//! may be slips. All of it is solved, with a warning.

use std::collections::{HashMap, HashSet};

use owatree_core::{Cost, Edge, Instance, VertexId};
use unicode_normalization::UnicodeNormalization;

use crate::read::error::{quoted, some_names};
use crate::read::findings::Findings;
use crate::read::options::ReadOptions;
use crate::read::table::number::{Kind, any_value};
use crate::read::table::words::same_series;

/// Past this many vertices, names come from a program and have no slips of the hand.
const PROOFREAD_VERTICES: usize = 50_000;
/// Among very many scenarios, stray columns stand at the two ends. So many at each are examined.
const OUTER_SCENARIOS: usize = 16;
/// The first edges are examined, up to about this many costs.
const SAMPLED_COSTS: usize = 2048;
/// Fewer edges than this show a pattern by chance.
const TELLING_EDGES: usize = 6;
/// So many of the first edges show whether a cost belongs to a vertex.
const SAMPLED_EDGES: usize = 64;
/// A pattern that is less likely than this is no chance.
const CHANCE: f64 = 1e-3;

/// One of an edge's endpoints.
type End = fn(Edge) -> VertexId;

/// The costs of the first edges, edge by edge.
fn first_costs(instance: &Instance) -> Vec<Cost> {
    let edges = SAMPLED_COSTS.div_ceil(instance.scenarios().len());
    instance
        .edges()
        .take(edges)
        .flat_map(|edge| edge.costs())
        .collect()
}

fn column(instance: &Instance, scenario: usize) -> impl Iterator<Item = Cost> {
    instance
        .edges()
        .filter_map(move |edge| edge.costs().nth(scenario))
}

/// Whether the costs are whole, all different, and leave no gap but those of ignored edges.
fn is_numbering(instance: &Instance, scenario: usize, rows: usize) -> bool {
    let mut seen = HashSet::new();
    let mut least = f64::INFINITY;
    let mut most = f64::NEG_INFINITY;
    column(instance, scenario).map(Cost::to_f64).all(|value| {
        least = least.min(value);
        most = most.max(value);
        value.fract() == 0.0 && most - least < rows as f64 && seen.insert(value as i64)
    })
}

/// The median size of the first costs that are not zero.
fn typical_size(costs: impl Iterator<Item = Cost>) -> Option<f64> {
    let sizes = costs.take(25).map(|cost| cost.to_f64().abs());
    let mut sizes: Vec<f64> = sizes.filter(|&size| size > 0.0).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.get(sizes.len().saturating_sub(1) / 2).copied()
}

/// Whether the scenario has zeros and ones and nothing else, as a boolean does in GML.
fn is_yes_or_no(instance: &Instance, scenario: usize) -> bool {
    let costs = || column(instance, scenario).map(|cost| cost.to_f64());
    let values = [0.0, 1.0];
    costs().all(|cost| values.contains(&cost))
        && values
            .iter()
            .all(|&value| costs().any(|cost| cost == value))
}

/// The cost of each vertex, if one endpoint decides the cost of each of the first edges.
struct ByVertex {
    costs: HashMap<VertexId, Cost>,
    /// The edges that were examined.
    entries: usize,
}

impl ByVertex {
    fn of(instance: &Instance, sides: &[(usize, End)]) -> Option<Self> {
        let mut costs = HashMap::new();
        let mut entries = 0;
        for &(scenario, end) in sides {
            for edge in instance.edges().take(SAMPLED_EDGES) {
                let cost = edge.costs().nth(scenario)?;
                if *costs.entry(end(edge)).or_insert(cost) != cost {
                    return None;
                }
                entries += 1;
            }
        }
        Some(Self { costs, entries })
    }

    /// Whether costs drawn from so many values would hardly repeat as these do.
    fn is_no_chance(&self) -> bool {
        let mut values: Vec<Cost> = self.costs.values().copied().collect();
        values.sort_unstable();
        let runs = values.chunk_by(|a, b| a == b);
        let share = |run: &[Cost]| run.len() as f64 / values.len() as f64;
        let coincidence: f64 = runs.map(|run| share(run).powi(2)).sum();
        let repeats = self.entries - self.costs.len();
        coincidence <= 0.5 && coincidence.powi(repeats as i32) < CHANCE
    }
}

/// Those of the `scenarios` that describe a vertex, as a coordinate does: alone, or as a pair of
/// which one describes the source and one the target.
fn of_vertices(instance: &Instance, scenarios: impl Iterator<Item = usize>) -> HashSet<usize> {
    let ends: [End; 2] = [|edge| edge.source(), |edge| edge.target()];
    let mut found = HashSet::new();
    let mut by_end = [Vec::new(), Vec::new()];
    for scenario in scenarios {
        for (end, list) in ends.into_iter().zip(&mut by_end) {
            if let Some(alone) = ByVertex::of(instance, &[(scenario, end)]) {
                found.extend(alone.is_no_chance().then_some(scenario));
                list.push(scenario);
            }
        }
    }
    for &source in &by_end[0] {
        for &target in &by_end[1] {
            let pair = ByVertex::of(instance, &[(source, ends[0]), (target, ends[1])]);
            if source != target && pair.is_some_and(|pair| pair.is_no_chance()) {
                found.extend([source, target]);
            }
        }
    }
    found
}

/// Whether the first costs of a scenario are the sums of all the others, of which several count.
fn is_total(instance: &Instance, scenario: usize) -> bool {
    let mut has_parts = false;
    let is_sum = instance.edges().take(TELLING_EDGES).all(|edge| {
        let costs = || edge.costs().map(Cost::to_f64);
        let own = costs().nth(scenario).unwrap_or_default();
        has_parts |= costs().filter(|&cost| cost != 0.0).count() > 2;
        (costs().sum::<f64>() - 2.0 * own).abs() <= 1e-9 * own.abs()
    });
    is_sum && has_parts
}

/// Warns of scenarios that describe a vertex, number the `rows`, never vary, or sum up or dwarf the
/// others. A series of names such as `s1`, `s2`… was made as scenarios, unless we named it.
pub fn check_scenarios(instance: &Instance, rows: usize, are_named: bool, findings: &mut Findings) {
    let names = instance.scenarios();
    let count = names.len();
    if count < 2 {
        return;
    }
    let outer = (0..count.min(OUTER_SCENARIOS))
        .chain(count.saturating_sub(OUTER_SCENARIOS).max(OUTER_SCENARIOS)..count);
    let is_like = |at: usize, other: usize| {
        names
            .get(other)
            .is_some_and(|other| same_series(&names[at], other))
    };
    let is_alone = |at: usize| !is_like(at, at + 1) && !is_like(at, at.wrapping_sub(1));
    // Without a header, or under `s1` to `s100`, there are only costs.
    let is_series = !are_named || (count > OUTER_SCENARIOS && !outer.clone().any(is_alone));
    let described = of_vertices(instance, outer.clone().filter(|_| !is_series));
    if !described.is_empty() {
        let listed: Vec<usize> = outer.clone().filter(|at| described.contains(at)).collect();
        findings.warn(format!(
            "took {} as costs, though one endpoint decides the value, as it does a coordinate: \
             name the costs with --scenarios",
            some_names(listed.iter().map(|&at| &names[at]))
        ));
    }
    let mut sizes = None;
    for scenario in outer.clone().filter(|&at| {
        if are_named {
            is_alone(at)
        } else {
            at == 0 || at + 1 == count
        }
    }) {
        let is_telling = instance.edge_count() >= TELLING_EDGES;
        let first = column(instance, scenario).next();
        let mut dwarfs = || {
            let sizes: &Vec<_> = sizes.get_or_insert_with(|| {
                outer
                    .clone()
                    .filter_map(|at| {
                        Some((
                            at,
                            typical_size(
                                column(instance, at).take(SAMPLED_COSTS.div_ceil(count).max(3)),
                            )?,
                        ))
                    })
                    .collect()
            });
            let own = sizes.iter().find(|size| size.0 == scenario);
            own.is_some_and(|own| {
                sizes.len() > 1
                    && sizes
                        .iter()
                        .all(|other| other.0 == scenario || own.1 >= 1000.0 * other.1)
            })
        };
        let doubt = if is_telling && is_numbering(instance, scenario, rows) {
            "numbers or ranks the rows"
        } else if are_named && is_telling && is_yes_or_no(instance, scenario) {
            "holds only 0 and 1"
        } else if are_named
            && is_telling
            && column(instance, scenario).all(|cost| Some(cost) == first)
        {
            "is the same in every row"
        } else if are_named && instance.edge_count() > 3 && is_total(instance, scenario) {
            "is the sum of the others"
        } else if are_named && dwarfs() {
            "is a thousand times the size of the others"
        } else {
            continue;
        };
        findings.warn(format!(
            "took {} as a scenario, though it {doubt}: name the costs with --scenarios",
            quoted(&names[scenario])
        ));
    }
}

/// Whether a cost is one of the negative values that programs write where they have none.
fn is_negative_mark(cost: &Cost) -> bool {
    [-1, -99, -999, -9999, -99_999]
        .map(Cost::from)
        .contains(cost)
}

/// Warns if −1 or the like is among the first costs, and is the only negative one.
pub fn check_minus_one(instance: &Instance, findings: &mut Findings) {
    let Some(mark) = first_costs(instance)
        .into_iter()
        .min()
        .filter(is_negative_mark)
    else {
        return;
    };
    let zero = Cost::default();
    let all = || instance.edges().flat_map(|edge| edge.costs());
    if all().all(|cost| cost == mark || cost >= zero) && all().any(|cost| cost > Cost::from(1)) {
        findings.warn(stand_in(mark));
    }
}

/// Adjacency matrices have 0 or −1 where there is no edge. As costs, those would be the best.
#[derive(Default)]
pub struct StandIns {
    least: Option<Cost>,
}

impl StandIns {
    #[inline]
    pub fn add(&mut self, cost: Cost) {
        if cost <= self.least.unwrap_or_default() {
            self.least = Some(cost);
        }
    }

    /// Warns if the least entry was such a value.
    pub fn warn(self, options: &ReadOptions, findings: &mut Findings) {
        let is_usual = |least: &Cost| *least == Cost::default() || is_negative_mark(least);
        if let Some(least) = self
            .least
            .filter(is_usual)
            .filter(|_| options.missing.is_none())
        {
            findings.warn(stand_in(least));
        }
    }
}

/// The warning for a value that often stands for "no edge".
fn stand_in(value: Cost) -> String {
    format!(
        "took {value} as a cost: give --missing {value} if it means no edge, or --missing none if not"
    )
}

/// What is left of a name without its case, its spacing and its way of writing a number.
fn likeness(name: &str) -> String {
    if let Some(number) = any_value(name) {
        return number.to_string();
    }
    let has_digits = name.contains(|sign: char| sign.is_ascii_digit());
    let counts =
        |sign: &char| sign.is_alphanumeric() || (has_digits && sign.is_ascii_punctuation());
    name.trim_end_matches('.')
        .nfkc()
        .flat_map(char::to_lowercase)
        .filter(counts)
        .collect()
}

/// Names are text, so these are no errors. But a slip in one makes a vertex that the user did not
/// mean.
pub fn check_names(instance: &Instance, findings: &mut Findings) {
    let names = || instance.vertices().map(|vertex| instance.name(vertex));
    let others = names()
        .filter(|name| !name.bytes().all(|byte| byte.is_ascii_digit()))
        .count();
    if others == 0 || instance.vertex_count() > PROOFREAD_VERTICES {
        return;
    }
    let mut seen = HashMap::new();
    let alike = names()
        .filter(|name| name.contains(char::is_alphanumeric))
        .find_map(|name| {
            let other = seen.insert(likeness(name), name)?;
            Some(format!(
                "{} and {} look alike but are two vertices: spell them the same if they are one",
                quoted(other),
                quoted(name)
            ))
        });
    let marker = names()
        .find(|name| (others == 1 || name.starts_with('#')) && Kind::of(name) == Kind::Marker);
    let marker = marker.map(|name| {
        format!(
            "{} is taken as the name of a vertex: mend its rows if it is none",
            quoted(name)
        )
    });
    alike
        .into_iter()
        .chain(marker)
        .for_each(|warning| findings.warn(warning));
}
