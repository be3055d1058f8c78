//! Any bytes, as a certificate for one small graph. The seeds have its digest, so the steps are
//! reached.

#![no_main]

use libfuzzer_sys::fuzz_target;
use owatree_checker::{Certificate, Decimal, Graph};

const ENDS: [[usize; 2]; 9] = [
    [0, 1],
    [0, 1],
    [1, 2],
    [2, 2],
    [0, 2],
    [1, 2],
    [2, 3],
    [2, 3],
    [0, 1],
];
const COSTS: [[i128; 3]; 9] = [
    [1, 9, 1],
    [6, 2, 1],
    [4, 4, 1],
    [0, 0, 0],
    [20, 20, 1],
    [0, 0, 1],
    [1, 1, 1],
    [3, 3, 1],
    [2, 2, 5],
];

fuzz_target!(|data: &[u8]| {
    let whole = |mantissa| Decimal {
        mantissa,
        exponent: 0,
    };
    let costs = |edge: usize| COSTS[edge].map(whole).to_vec();
    let graph = Graph {
        ends: &ENDS,
        costs: &costs,
    };
    let Ok(proved) = Certificate::open(data).and_then(|opened| opened.check(&graph)) else {
        return;
    };
    assert_eq!(proved.tree.len(), 3);
    // The two fractions have one denominator, and no bound is above the certificate's own tree.
    let numerator = |fraction: &str| fraction.split_once('/').unwrap().0.parse::<i128>();
    if let (Ok(bound), Ok(value)) = (numerator(&proved.lower_bound), numerator(&proved.objective)) {
        assert!(bound <= value);
    }
});
