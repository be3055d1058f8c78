//! Step 1: from paths to bytes, unpacked, and from bytes to text.

mod buffer;
mod encoding;
mod gzip;
mod source;

pub use self::buffer::{Bytes, Text, scanning_threads};
pub use self::encoding::{LineCounter, decode, line_after};
pub use self::source::{Source, expand_folders};
