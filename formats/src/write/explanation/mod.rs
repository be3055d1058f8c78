//! Prices and the trade-off, as JSON and in words.
