//! A matrix game that grows by rows and columns, as the LP max Σ x subject to A x ≤ b and x ≥ 0.
//!
//! It is a condensed simplex tableau. A new column is taken in by primal pivots, and a new row by
//! dual ones. Nothing is pruned on its word: a poor or inexact answer only costs time.

use multiversion::multiversion;

use crate::graph::refill;
use crate::lagrangian::subproblem::kernel::products;

const FEASIBLE: f64 = 1e-12;
const LEAST_PIVOT: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Variable {
    /// The x of a column of A.
    Column(u32),
    /// The slack of a row of A.
    Slack(u32),
}

/// Line i reads basic[i] = values[i] − Σ_j cells[i][j] × nonbasic[j], and the objective falls by
/// prices[j] with each unit of nonbasic[j].
#[derive(Clone, Debug, Default)]
pub(crate) struct Tableau {
    basic: Vec<Variable>,
    nonbasic: Vec<Variable>,
    values: Vec<f64>,
    prices: Vec<f64>,
    /// Line by line, each padded with zeros to `stride`.
    cells: Vec<f64>,
    stride: usize,
    /// The line or the column of a pivot.
    rates: Vec<f64>,
    buffer: Vec<f64>,
    /// The effort since it was last taken, in units of about a nanosecond.
    pub(crate) work: usize,
}

impl Tableau {
    pub(crate) fn clear(&mut self) {
        self.basic.clear();
        self.nonbasic.clear();
        self.values.clear();
        self.prices.clear();
        self.cells.clear();
        self.stride = 8;
    }

    /// Adds a row of A, with an entry for each column so far, and its b.
    pub(crate) fn add_row(&mut self, entries: &[f64], limit: f64) {
        let start = self.cells.len();
        self.cells.resize(start + self.stride, 0.0);
        let (lines, new) = self.cells.split_at_mut(start);
        let mut value = limit;
        for (cell, variable) in new.iter_mut().zip(&self.nonbasic) {
            if let Variable::Column(column) = *variable {
                *cell = entries[column as usize];
            }
        }
        for (at, line) in lines.chunks_exact(self.stride).enumerate() {
            if let Variable::Column(column) = self.basic[at] {
                let entry = entries[column as usize];
                value -= entry * self.values[at];
                for (cell, known) in new.iter_mut().zip(line) {
                    *cell -= entry * known;
                }
            }
        }
        self.basic.push(Variable::Slack(self.basic.len() as u32));
        self.values.push(value);
    }

    /// Adds a column of A, with an entry for each row so far.
    pub(crate) fn add_column(&mut self, entries: &[f64]) {
        let width = self.nonbasic.len();
        if width == self.stride {
            self.widen();
        }
        let entry = |variable: Variable| match variable {
            Variable::Slack(row) => entries[row as usize],
            Variable::Column(_) => 0.0,
        };
        self.buffer.clear();
        self.buffer.extend(self.nonbasic.iter().copied().map(entry));
        self.buffer.resize(self.stride, 0.0);
        self.rates.resize(self.basic.len(), 0.0);
        products(&self.cells, &self.buffer, &mut self.rates);
        let lines = self.cells.chunks_exact_mut(self.stride).zip(&self.basic);
        for ((line, &variable), product) in lines.zip(&self.rates) {
            line[width] = entry(variable) + product;
        }
        let prices = self.prices.iter().zip(&self.buffer);
        self.prices
            .push(prices.map(|(price, entry)| price * entry).sum::<f64>() - 1.0);
        self.nonbasic.push(Variable::Column(width as u32));
    }

    fn widen(&mut self) {
        let old = self.stride;
        self.stride += 8;
        self.cells.resize(self.basic.len() * self.stride, 0.0);
        for line in (0..self.basic.len()).rev() {
            let start = line * self.stride;
            self.cells.copy_within(line * old..(line + 1) * old, start);
            self.cells[start + old..start + self.stride].fill(0.0);
        }
    }

    /// Pivots to the optimum, and tells whether it got there.
    pub(crate) fn solve(&mut self) -> bool {
        solve(self)
    }

    #[inline(always)]
    fn entering(&mut self, line: usize) -> Option<usize> {
        let cells = &self.cells[line * self.stride..][..self.prices.len()];
        self.rates.clear();
        self.rates.extend(cells.iter().map(|cell| -cell));
        least_ratio(&self.prices, &self.rates, &mut self.buffer)
    }

    /// Copies the column at `place` into the rates.
    #[inline(always)]
    fn read_column(&mut self, place: usize) {
        self.rates.clear();
        self.rates
            .extend(self.cells.chunks_exact(self.stride).map(|line| line[place]));
    }

    /// The column at `place` has to be read.
    #[inline(always)]
    fn pivot(&mut self, line: usize, place: usize) {
        let stride = self.stride;
        let inverse = 1.0 / self.rates[line];
        let own = &self.cells[line * stride..][..stride];
        self.buffer.clear();
        self.buffer.extend(own.iter().map(|cell| cell * inverse));
        self.buffer[place] = inverse;
        let pivot = self.buffer.as_chunks::<8>().0;
        for (cells, &rate) in self.cells.chunks_exact_mut(stride).zip(&self.rates) {
            for (block, pivot) in cells.as_chunks_mut::<8>().0.iter_mut().zip(pivot) {
                *block = std::array::from_fn(|lane| block[lane] - rate * pivot[lane]);
            }
            cells[place] = -rate * inverse;
        }
        self.cells[line * stride..][..stride].copy_from_slice(&self.buffer);
        let value = self.values[line] * inverse;
        for (own, rate) in self.values.iter_mut().zip(&self.rates) {
            *own -= rate * value;
        }
        self.values[line] = value;
        let rate = self.prices[place];
        for (price, cell) in self.prices.iter_mut().zip(&self.buffer) {
            *price -= rate * cell;
        }
        self.prices[place] = -rate * inverse;
        std::mem::swap(&mut self.basic[line], &mut self.nonbasic[place]);
        self.work += 40 + self.basic.len() * (3 + stride / 6);
    }

    /// Writes the x of each column, and the slack of each row.
    pub(crate) fn primal(&self, columns: &mut Vec<f64>, slacks: &mut Vec<f64>) {
        refill(columns, self.nonbasic.len(), 0.0);
        refill(slacks, self.basic.len(), 0.0);
        for (variable, value) in self.basic.iter().zip(&self.values) {
            match *variable {
                Variable::Column(column) => columns[column as usize] = value.max(0.0),
                Variable::Slack(row) => slacks[row as usize] = value.max(0.0),
            }
        }
    }

    /// Writes the price of each row.
    pub(crate) fn dual(&self, rows: &mut Vec<f64>) {
        refill(rows, self.basic.len(), 0.0);
        for (variable, price) in self.nonbasic.iter().zip(&self.prices) {
            if let Variable::Slack(row) = *variable {
                rows[row as usize] = price.max(0.0);
            }
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn solve(tableau: &mut Tableau) -> bool {
    for _ in 0..50 + 10 * (tableau.basic.len() + tableau.nonbasic.len()) {
        if let Some(line) = least_below(&tableau.values, -FEASIBLE) {
            let Some(place) = tableau.entering(line) else {
                return false;
            };
            tableau.read_column(place);
            tableau.pivot(line, place);
        } else if let Some(place) = least_below(&tableau.prices, -FEASIBLE) {
            tableau.read_column(place);
            let Some(line) = least_ratio(&tableau.values, &tableau.rates, &mut tableau.buffer)
            else {
                return false;
            };
            tableau.pivot(line, place);
        } else {
            let numbers = tableau.values.iter().chain(&tableau.prices);
            return numbers.fold(true, |all, number| all & number.is_finite());
        }
    }
    false
}

/// The place of the least number, if that is below `limit`.
#[inline(always)]
fn least_below(numbers: &[f64], limit: f64) -> Option<usize> {
    let lesser = |a: f64, b: f64| if b < a { b } else { a };
    let (blocks, rest) = numbers.as_chunks::<4>();
    let mut least = [limit; 4];
    for block in blocks {
        least = std::array::from_fn(|lane| lesser(least[lane], block[lane]));
    }
    let least = least.iter().chain(rest).copied().fold(limit, lesser);
    (least < limit).then(|| numbers.iter().position(|&number| number == least))?
}

/// The ratio test. The small constant sends a tie to the larger pivot.
#[inline(always)]
fn least_ratio(rooms: &[f64], rates: &[f64], ratios: &mut Vec<f64>) -> Option<usize> {
    let ratio = |(&room, &rate): (&f64, &f64)| {
        let ratio = (if room > 0.0 { room } else { 0.0 } + 0.5 * FEASIBLE) / rate;
        if rate > LEAST_PIVOT {
            ratio
        } else {
            f64::INFINITY
        }
    };
    ratios.clear();
    ratios.extend(rooms.iter().zip(rates).map(ratio));
    least_below(ratios, f64::INFINITY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_solutions_stay_feasible_and_equal_as_the_game_grows() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50 {
            let most = rng.choice([2, 1000]).unwrap();
            let mut matrix = vec![vec![1.0]];
            let mut tableau = Tableau::default();
            tableau.clear();
            tableau.add_row(&[], 1.0);
            tableau.add_column(&[1.0]);
            for _ in 0..60 {
                assert!(tableau.solve());
                let [mut x, mut y, mut slacks] = [(); 3].map(|()| Vec::new());
                tableau.primal(&mut x, &mut slacks);
                tableau.dual(&mut y);
                assert!((x.iter().sum::<f64>() - y.iter().sum::<f64>()).abs() < 1e-9);
                for (row, slack) in matrix.iter().zip(slacks) {
                    let used: f64 = row.iter().zip(&x).map(|(a, x)| a * x).sum();
                    assert!((used + slack - 1.0).abs() < 1e-9);
                }
                for column in 0..x.len() {
                    let paid: f64 = matrix.iter().zip(&y).map(|(a, y)| a[column] * y).sum();
                    assert!(paid > 1.0 - 1e-9);
                }

                let is_row = rng.bool();
                let entry = |_| 0.5 + f64::from(rng.u32(0..=most)) / f64::from(most);
                let entries =
                    Vec::from_iter((0..if is_row { x.len() } else { y.len() }).map(entry));
                if is_row {
                    tableau.add_row(&entries, 1.0);
                    matrix.push(entries);
                } else {
                    tableau.add_column(&entries);
                    for (row, entry) in matrix.iter_mut().zip(entries) {
                        row.push(entry);
                    }
                }
            }
        }
    }
}
