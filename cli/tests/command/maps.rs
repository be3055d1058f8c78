//! `maps`, end to end.
