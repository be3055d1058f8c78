//! `check`, end to end.
