//! The costs of a model.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::{Cells, Integer, kernels, with_cells};

/// A non-negative cost for each edge and scenario, edge by edge.
///
/// Up to [`FEW_SCENARIOS`](Self::FEW_SCENARIOS) the cells are `i64`. Above that they are as narrow
/// as they fit, and may be the instance's own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CostMatrix {
    cells: Arc<Cells>,
    scenario_count: usize,
    largest: i64,
    /// A copy of narrow cells, made only if someone asks for a row of `i64`.
    #[serde(skip)]
    widened: Arc<OnceLock<Vec<i64>>>,
}

impl CostMatrix {
    /// With no more scenarios than this, the cells are always [`Cells::I64`].
    pub const FEW_SCENARIOS: usize = 32;

    pub(crate) fn new(cells: Arc<Cells>, scenario_count: usize, largest: i64) -> Self {
        debug_assert_eq!(cells.range(), 0..=largest);
        debug_assert!(scenario_count > Self::FEW_SCENARIOS || matches!(*cells, Cells::I64(_)));
        Self {
            cells,
            scenario_count,
            largest,
            widened: Arc::default(),
        }
    }

    /// All the costs. That of an edge in a scenario is at `edge * scenario_count + scenario`.
    #[inline]
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// The length of a row.
    #[inline]
    pub fn scenario_count(&self) -> usize {
        self.scenario_count
    }

    /// The largest cost, or 0 if there is no edge.
    #[inline]
    pub fn largest(&self) -> i64 {
        self.largest
    }

    /// Whether a row of `i64` was asked of narrow cells, so that there is a wide copy of them all.
    pub fn has_wide_copy(&self) -> bool {
        self.widened.get().is_some()
    }

    #[inline]
    fn row(&self, edge: usize) -> Range<usize> {
        edge * self.scenario_count..(edge + 1) * self.scenario_count
    }

    /// The cost of an edge in a scenario.
    #[inline]
    pub fn get(&self, edge: usize, scenario: usize) -> i64 {
        debug_assert!(scenario < self.scenario_count);
        self.cells.get(edge * self.scenario_count + scenario)
    }

    /// Adds the costs of an edge to one total a scenario.
    #[inline]
    pub fn add_row(&self, edge: usize, totals: &mut [i64]) {
        debug_assert_eq!(totals.len(), self.scenario_count);
        with_cells!(self.cells(), cells => kernels::add(totals, &cells[self.row(edge)]));
    }

    /// The same for many edges, which is quicker.
    #[inline]
    pub fn add_rows(&self, edges: impl Iterator<Item = usize>, totals: &mut [i64]) {
        match self.cells() {
            Cells::U16(cells) => kernels::add_narrow_rows(totals, cells, edges),
            _ => edges.for_each(|edge| self.add_row(edge, totals)),
        }
    }

    /// Takes the costs of an edge off one total a scenario.
    #[inline]
    pub fn subtract_row(&self, edge: usize, totals: &mut [i64]) {
        debug_assert_eq!(totals.len(), self.scenario_count);
        with_cells!(self.cells(), cells => kernels::subtract(totals, &cells[self.row(edge)]));
    }

    /// Whether every [`weighted_sums`](Self::weighted_sums) under these factors fits an `i64`.
    pub(crate) fn sums_fit(&self, factors: &[i64]) -> bool {
        self.largest.checked_mul(factors.iter().sum()).is_some()
    }

    /// The function from an edge to the sum of its costs, each times its scenario's factor. The
    /// factors are non-negative, and their sum fits an `i64`.
    pub fn weighted_sums(&self, factors: &[i64]) -> impl Fn(usize) -> i128 {
        debug_assert_eq!(factors.len(), self.scenario_count);
        let fit = self.sums_fit(factors);
        let are_ones = factors.iter().all(|&factor| factor == 1);
        move |edge| {
            with_cells!(self.cells(), cells => {
                let row = &cells[self.row(edge)];
                if !fit {
                    let terms = row.iter().zip(factors);
                    terms.map(|(&cost, &factor)| i128::from(cost) * i128::from(factor)).sum()
                } else if are_ones {
                    i128::from(kernels::sum(row))
                } else {
                    i128::from(kernels::dot(row, factors))
                }
            })
        }
    }

    #[inline]
    pub(crate) fn wide_row(&self, edge: usize) -> &[i64] {
        let cells = match self.cells() {
            Cells::I64(cells) => cells,
            _ => self.wide_copy(),
        };
        &cells[self.row(edge)]
    }

    #[inline(never)]
    fn wide_copy(&self) -> &[i64] {
        self.widened.get_or_init(
            || with_cells!(self.cells(), cells => cells.iter().map(|cell| cell.to_i64()).collect()),
        )
    }
}
