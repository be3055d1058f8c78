//! Tables of the costs that planners bring.

use fastrand::Rng;

use crate::{Costs, pick};

/// `m` rows of `q` costs, of one of the kinds in [`Costs::PLANNED`].
pub(crate) fn table(kind: Costs, rng: &mut Rng, m: usize, q: usize) -> Vec<Vec<String>> {
    if kind == Costs::Outages {
        return outages(rng, m, q);
    }
    let prices: &[i64] = pick(
        rng,
        &[
            &[999, 1999, 2450][..],
            &[10, 12, 15, 20, 30],
            &[0, 1000],
            &[1, 1_000_000],
            &[5, 3_000_000_000],
            &[7, 1 << 40, 1 << 50],
        ],
    );
    let extra = pick(rng, &[0, 0, 3, 20]);
    let prices_of = |rng: &mut Rng, extra: i64| {
        Vec::from_iter((0..q).map(|_| pick(rng, prices) + rng.i64(0..=extra)))
    };
    let classes = Vec::from_iter((0..rng.usize(2..6)).map(|_| prices_of(rng, 0)));
    let divisor = pick(rng, &[2, 10, 77]);
    let rarity = pick(rng, &[3, 10, 50]);
    let row = |rng: &mut Rng| {
        let length = rng.i64(1..100);
        let misfit = i64::from(rng.usize(..6) == 0) * (5 * divisor + 1);
        let mut cost = |scenario: usize| match kind {
            Costs::Multiples => 3 + divisor * rng.i64(0..5) + misfit,
            Costs::Spikes if rng.usize(..rarity) == 0 => length * rng.i64(2..9),
            Costs::Spikes => length,
            _ if scenario == 0 => rng.i64(100..103),
            _ => rng.i64(1..30),
        };
        Vec::from_iter((0..q).map(&mut cost))
    };
    let row = |_| match kind {
        Costs::Levels => prices_of(rng, extra),
        Costs::Classes => pick(rng, &classes),
        _ => row(rng),
    };
    let written = |row: Vec<i64>| row.iter().map(i64::to_string).collect();
    (0..m).map(row).map(written).collect()
}

fn outages(rng: &mut Rng, m: usize, q: usize) -> Vec<Vec<String>> {
    let longest = pick(rng, &[2, 10, 100]);
    let largest = pick(rng, &[6, 300, 1 << 35]);
    let mut table = Vec::from_iter((0..m).map(|_| vec![rng.i64(0..longest); q]));
    for scenario in 0..q {
        for _ in 0..rng.usize(..=4) {
            let bill = rng.i64(largest / 3..largest);
            let row = &mut table[rng.usize(..m)];
            row[scenario] += bill;
        }
    }
    let written = |row: Vec<i64>| row.iter().map(i64::to_string).collect();
    table.into_iter().map(written).collect()
}
