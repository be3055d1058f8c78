//! Robust spanning trees, proved optimal.
