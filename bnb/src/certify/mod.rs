//! The search that writes a certificate.
