//! Spanning trees in order of cost, and the k-best engine of owatree.
