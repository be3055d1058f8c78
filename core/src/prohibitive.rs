//! Costs so large that they would erase the others when scaled.

use num_rational::BigRational;
use petgraph::unionfind::UnionFind;

use crate::criterion::Criterion;
use crate::number::{power_of_ten, whole};
use crate::scaling::Table;
use crate::{Cost, Number};

pub(crate) struct Ceiling {
    pub(crate) cost: Cost,
    /// No tree is worth less than this if it has such a cost in a rank that has weight.
    pub(crate) least_worth: BigRational,
}

/// A cost above which the size of a cost makes no difference to the `wanted` best trees.
///
/// Let t be the least cost such that the edges that never exceed it hold `wanted` trees, c the least cost of all, and
/// k the size of a tree. Those trees are worth at most U = (largest offset) + k·t, and no total of any tree is below
/// L = (least offset) + k·c. A cost h lifts its scenario to L + h − c or more. If a rank of weight w is that high, the
/// tree is worth at least L + w·(h − c), which is above U once h > c + (U − L) / w.
///
/// So where the worst rank has weight, an edge with such a cost is in none of the best trees. Where it has none, the
/// best trees have such costs only in leading ranks of no weight, and cutting them down to the ceiling changes neither
/// their values nor which trees are best.
pub(crate) fn ceiling(table: Table<'_>, ends: &[[u32; 2]], criterion: &Criterion, wanted: usize) -> Option<Ceiling> {
    let (least, size, weight) = (table.least().0, whole(table.tree_size), criterion.leading_weight().1);
    let low = table.offsets.iter().min()? + &size * &least;
    let high = table.offsets.iter().max()? + size * Number::from(bottleneck(table, ends, wanted)?).0;
    // Twice the room that is needed, so that no rounding brings such a tree level with the best.
    let limit: BigRational = &least + whole(2) * (high - &low) / &weight;
    // A power of ten above the limit, which adds no digits to the costs.
    let estimate = (limit.numer().bits() as i64 - limit.denom().bits() as i64) as f64 * std::f64::consts::LOG10_2;
    let exponent = (estimate as i32 - 1..).find(|&exponent| power_of_ten(exponent) > limit)?;
    let cost = format!("1e{exponent}").parse().ok()?;
    Some(Ceiling { cost, least_worth: low + weight * (power_of_ten(exponent) - least) })
}

/// The least cost at which the edges that never exceed it span the graph with `wanted` − 1 edges to spare. Each spare
/// edge gives at least one more tree.
fn bottleneck(table: Table<'_>, ends: &[[u32; 2]], wanted: usize) -> Option<Cost> {
    let worst = |&edge: &u32| table.row(edge).max().expect("there is a scenario");
    let mut edges: Vec<(Cost, [u32; 2])> = table.edges.iter().map(worst).zip(ends.iter().copied()).collect();
    edges.sort_unstable_by_key(|edge| edge.0);
    let (mut sets, mut joined) = (UnionFind::new(table.tree_size + 1), 0);
    edges.into_iter().enumerate().find_map(|(before, (cost, [u, v]))| {
        joined += usize::from(sets.union(u, v));
        (joined == table.tree_size && before + 2 - joined >= wanted).then_some(cost)
    })
}
