//! Places, routes and hazard zones as instances of owatree.
