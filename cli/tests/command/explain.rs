//! `explain`, end to end.
