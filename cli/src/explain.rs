//! What each choice is worth.
