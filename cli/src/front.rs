//! Pareto fronts and covers.
