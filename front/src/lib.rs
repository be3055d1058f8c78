//! Pareto fronts and covers of spanning trees.
