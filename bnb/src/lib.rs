//! The branch and bound of owatree, and its bounds.
