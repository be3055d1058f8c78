//! Checks owatree's certificates in exact integers.
