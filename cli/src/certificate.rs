//! Writing and checking certificates.

mod checked;
mod checking;
mod writing;

pub use checked::Checked;
pub use checking::{CertificateReader, check};
pub use owatree_checker::Refusal;
pub use writing::{Certificate, can_certify, certify};
