//! `front`, end to end.
