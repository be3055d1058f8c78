//! The options for maps.
