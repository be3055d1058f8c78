//! A Pareto front, as JSON, CSV, text and a page.
