//! Writing and checking certificates.
