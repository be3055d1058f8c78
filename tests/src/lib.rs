//! The brute-force oracle and the tests that cross crates.
