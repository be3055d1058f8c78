//! Passes over one row of costs. Each is compiled for AVX2 too, and chosen at run time.

use multiversion::multiversion;

use super::Integer;

#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn add<T: Integer, S: Copy + std::ops::AddAssign + From<T>>(
    totals: &mut [S],
    row: &[T],
) {
    for (total, &cost) in totals.iter_mut().zip(row) {
        *total += S::from(cost);
    }
}

/// Adds these rows of `cells`. Eight at a time are summed in 32 bits, as widening is the slow part.
pub(crate) fn add_narrow_rows(
    totals: &mut [i64],
    cells: &[u16],
    rows: impl Iterator<Item = usize>,
) {
    #[multiversion(targets("x86_64+avx2"))]
    fn add_group(totals: &mut [i64], group: [&[u16]; 8]) {
        let [a, b, c, d, e, f, g, h] = group.map(|row| &row[..totals.len()]);
        for (at, total) in totals.iter_mut().enumerate() {
            let costs = [a[at], b[at], c[at], d[at], e[at], f[at], g[at], h[at]];
            *total += i64::from(costs.into_iter().map(u32::from).sum::<u32>());
        }
    }
    let q = totals.len();
    let rows = Vec::from_iter(rows.map(|row| &cells[row * q..][..q]));
    let (groups, rest) = rows.as_chunks();
    groups.iter().for_each(|&group| add_group(totals, group));
    rest.iter().for_each(|row| add(totals, row));
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn subtract<T: Integer>(totals: &mut [i64], row: &[T]) {
    for (total, cost) in totals.iter_mut().zip(row) {
        *total -= cost.to_i64();
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn sum<T: Integer>(row: &[T]) -> i64 {
    let mut sum = 0;
    for cost in row {
        sum += cost.to_i64();
    }
    sum
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn dot<T: Integer>(row: &[T], factors: &[i64]) -> i64 {
    let mut sum = 0;
    for (cost, factor) in row.iter().zip(factors) {
        sum += cost.to_i64() * factor;
    }
    sum
}

/// The least and the largest of `start` and the row.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn extremes<T: Integer>(row: &[T], start: T) -> [T; 2] {
    let mut least = start;
    let mut most = start;
    for &cost in row {
        least = least.min(cost);
        most = most.max(cost);
    }
    [least, most]
}

/// Copies a row through `wrap`, and returns the least and the largest of zero and the row.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn copy_wrapping<S: Copy + Default + Ord + Into<i64>, T>(
    out: &mut [T],
    row: &[S],
    wrap: impl Fn(i64) -> T,
) -> [i64; 2] {
    let mut least = S::default();
    let mut most = S::default();
    for (out, &cost) in out.iter_mut().zip(row) {
        least = least.min(cost);
        most = most.max(cost);
        *out = wrap(cost.into());
    }
    [least.into(), most.into()]
}

/// Lowers `least` and raises `most` to the row, scenario by scenario.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn widen_ranges<T: Integer>(least: &mut [T], most: &mut [T], row: &[T]) {
    for ((least, most), &cost) in least.iter_mut().zip(most).zip(row) {
        *least = cost.min(*least);
        *most = cost.max(*most);
    }
}

/// Writes what each cost has above `least`, after `divide` has been at it.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn write_excess<S: Integer, T: Integer>(
    out: &mut [T],
    row: &[S],
    least: &[S],
    divide: impl Fn(i128) -> i128,
) {
    for ((out, &cost), &least) in out.iter_mut().zip(row).zip(least) {
        *out = T::narrowed(divide(cost.into() - least.into()));
    }
}

/// Whether `holds` is true of what each cost has above `least`, which may be negative.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn every_excess<T: Integer>(
    row: &[T],
    least: &[T],
    holds: impl Fn(i128) -> bool,
) -> bool {
    let mut all = true;
    for (&cost, &least) in row.iter().zip(least) {
        all &= holds(cost.into() - least.into());
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrow_rows_add_up_as_they_do_one_by_one() {
        let q = 37;
        let cells = Vec::from_iter((0..20 * q).map(|at| u16::MAX - (at * at % 101) as u16));
        for count in [0, 7, 8, 19] {
            let rows = (1..=count).rev();
            let total = |at| {
                rows.clone()
                    .map(|row| i64::from(cells[row * q + at]))
                    .sum::<i64>()
            };
            let expected = Vec::from_iter((0..q).map(|at| 5 + total(at)));
            let mut totals = vec![5; q];
            add_narrow_rows(&mut totals, &cells, rows);
            assert_eq!(totals, expected);
        }
    }
}
