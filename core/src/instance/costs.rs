//! How an instance keeps its costs.

use std::ops::Range;
use std::sync::Arc;

use super::EdgeId;
use crate::matrix::{Cells, Integer, kernels, with_cells};
use crate::{Cost, Number};

/// Costs edge by edge.
#[derive(Clone, Debug)]
pub(crate) enum Costs {
    /// Each cost is its cell × 10^−`places`. A model may share the cells.
    FixedPoint { cells: Arc<Cells>, places: i32 },
    /// For costs that no one number of places fits into 64 bits, such as floats.
    Decimal(Vec<Cost>),
}

/// The finest place of these costs, if a sum of `terms` of them fits an `i128` in those units.
pub(super) fn common_exponent<'a>(
    costs: impl Iterator<Item = &'a Cost>,
    terms: usize,
) -> Option<i32> {
    let mut finest = 0;
    let mut top = i32::MIN;
    for cost in costs {
        finest = finest.min(cost.exponent());
        top = top.max(cost.magnitude());
    }
    let digits_of_terms = terms.checked_ilog10().map_or(0, |log| log as i32 + 1);
    (top <= finest + Cost::MOST_DIGITS_IN_UNITS - digits_of_terms).then_some(finest)
}

fn fixed_point_totals<T: Integer>(
    cells: &[T],
    q: usize,
    edges: &[EdgeId],
    places: i32,
) -> Vec<Number> {
    let mut totals = vec![T::Sum::default(); q];
    for edge in edges {
        kernels::add(&mut totals, &cells[edge.index() * q..][..q]);
    }
    numbers(totals, -places)
}

fn narrow_totals(cells: &[u16], q: usize, edges: &[EdgeId], places: i32) -> Vec<Number> {
    let mut totals = vec![0; q];
    kernels::add_narrow_rows(&mut totals, cells, edges.iter().map(|edge| edge.index()));
    numbers(totals, -places)
}

fn numbers(totals: Vec<impl Into<i128>>, exponent: i32) -> Vec<Number> {
    let number = |total| Number::decimal(Into::into(total), exponent);
    totals.into_iter().map(number).collect()
}

fn decimal_totals(costs: &[Cost], q: usize, edges: &[EdgeId]) -> Vec<Number> {
    let rows = || edges.iter().map(|edge| &costs[edge.index() * q..][..q]);
    let Some(exponent) = common_exponent(rows().flatten(), edges.len()) else {
        return (0..q)
            .map(|scenario| rows().map(|row| row[scenario]).sum())
            .collect();
    };
    let mut totals = vec![0_i128; q];
    for row in rows() {
        for (total, cost) in totals.iter_mut().zip(row) {
            *total += cost.in_units(exponent);
        }
    }
    numbers(totals, exponent)
}

/// The costs of one edge. It skips in one step, and a pass looks at the type of the cells once.
pub(super) struct Row<'a> {
    costs: &'a Costs,
    cells: Range<usize>,
}

impl Iterator for Row<'_> {
    type Item = Cost;

    #[inline]
    fn next(&mut self) -> Option<Cost> {
        self.cells.next().map(|at| self.costs.get(at))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Cost> {
        self.cells.nth(skipped).map(|at| self.costs.get(at))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.cells.size_hint()
    }

    #[inline]
    fn fold<B, F: FnMut(B, Cost) -> B>(self, start: B, step: F) -> B {
        match self.costs {
            Costs::FixedPoint { cells, places: 0 } => with_cells!(&**cells, cells => {
                cells[self.cells].iter().map(|cell| cell.to_i64().into()).fold(start, step)
            }),
            costs => self.cells.map(|at| costs.get(at)).fold(start, step),
        }
    }
}

impl ExactSizeIterator for Row<'_> {}

impl Costs {
    /// The costs of an edge in each of the `q` scenarios.
    #[inline]
    pub(super) fn row(&self, q: usize, edge: EdgeId) -> Row<'_> {
        Row {
            costs: self,
            cells: edge.index() * q..(edge.index() + 1) * q,
        }
    }

    #[inline]
    pub(super) fn get(&self, at: usize) -> Cost {
        match self {
            Self::FixedPoint { cells, places } => Cost::from_fixed_point(cells.get(at), *places),
            Self::Decimal(costs) => costs[at],
        }
    }

    /// The total of `edges` in each of the `q` scenarios.
    pub(super) fn totals(&self, q: usize, edges: &[EdgeId]) -> Vec<Number> {
        match self {
            Self::FixedPoint { cells, places } => match &**cells {
                Cells::U16(cells) => narrow_totals(cells, q, edges, *places),
                Cells::U32(cells) => fixed_point_totals(cells, q, edges, *places),
                Cells::I64(cells) => fixed_point_totals(cells, q, edges, *places),
            },
            Self::Decimal(costs) => decimal_totals(costs, q, edges),
        }
    }
}
