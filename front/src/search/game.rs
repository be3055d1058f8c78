//! The small matrix game that proposes a multiplier for one box.
//!
//! One player mixes trees, the other mixes scenarios, and the stake is by how much the trees'
//! totals exceed the box's corner. Nothing is proved here, so a poor answer only costs time.

const TOLERANCE: f64 = 1e-11;

#[derive(Clone, Debug)]
pub(super) struct Strategies {
    /// The share of each scenario.
    pub(super) scenarios: Vec<f64>,
    /// The share of each tree.
    pub(super) trees: Vec<f64>,
    pub(super) value: f64,
}

/// Solves the game with this excess for each tree and scenario, by the simplex method.
pub(super) fn solve(excesses: &[Vec<f64>]) -> Option<Strategies> {
    let trees = excesses.len();
    let q = excesses[0].len();
    // With all stakes lifted into 1 to 2, the trees' shares over the value have the largest sum
    // that keeps each scenario's stake within 1.
    let all = || excesses.iter().flatten().copied();
    let lowest = all().fold(f64::INFINITY, f64::min);
    let span = (all().fold(lowest, f64::max) - lowest).max(f64::MIN_POSITIVE);
    let width = trees + 1;
    let mut tableau = Vec::with_capacity((q + 1) * width);
    for scenario in 0..q {
        tableau.extend((excesses.iter()).map(|tree| 1.0 + (tree[scenario] - lowest) / span));
        tableau.push(1.0);
    }
    tableau.extend((0..width).map(|column| if column < trees { -1.0 } else { 0.0 }));
    // The variables are the trees, and then the scenarios' slacks.
    let mut columns: Vec<usize> = (0..trees).collect();
    let mut rows: Vec<usize> = (trees..trees + q).collect();
    for _ in 0..20 + 8 * trees {
        let prices = &tableau[q * width..];
        let column = (0..trees).min_by(|&a, &b| prices[a].total_cmp(&prices[b]))?;
        if prices[column] > -TOLERANCE {
            break;
        }
        let ratio = |row: usize| tableau[row * width + trees] / tableau[row * width + column];
        let limiting = (0..q).filter(|row| tableau[row * width + column] > TOLERANCE);
        let row = limiting.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
        pivot(&mut tableau, width, row, column);
        std::mem::swap(&mut rows[row], &mut columns[column]);
    }
    let sum = tableau[q * width + trees];
    let mut shares = vec![0.0; trees + q];
    for (row, &variable) in rows.iter().enumerate().filter(|row| *row.1 < trees) {
        shares[variable] = (tableau[row * width + trees] / sum).max(0.0);
    }
    for (column, &variable) in columns
        .iter()
        .enumerate()
        .filter(|column| *column.1 >= trees)
    {
        shares[variable] = (tableau[q * width + column] / sum).max(0.0);
    }
    let scenarios = shares.split_off(trees);
    let total: f64 = scenarios.iter().sum();
    (0.5..2.0).contains(&total).then(|| Strategies {
        scenarios,
        trees: shares,
        value: (1.0 / sum - 1.0) * span + lowest,
    })
}

fn pivot(tableau: &mut [f64], width: usize, row: usize, column: usize) {
    let entry = std::mem::replace(&mut tableau[row * width + column], 1.0);
    let scaled: Vec<f64> = (tableau[row * width..][..width].iter())
        .map(|value| value / entry)
        .collect();
    for other in tableau.chunks_exact_mut(width) {
        let factor = std::mem::take(&mut other[column]);
        for (value, scaled) in other.iter_mut().zip(&scaled) {
            *value -= factor * scaled;
        }
    }
    tableau[row * width..][..width].copy_from_slice(&scaled);
}

#[cfg(test)]
mod tests {
    #[test]
    fn balances_two_trees() {
        let game = super::solve(&[vec![3.0, -1.0], vec![-2.0, 0.0], vec![4.0, 4.0]]).unwrap();
        let found = [&game.scenarios[..], &game.trees, &[game.value]].concat();
        let sixths = found.iter().map(|x| (6e6 * x).round() / 1e6);
        assert!(sixths.eq([1.0, 5.0, 2.0, 4.0, 0.0, -2.0]));
    }
}
