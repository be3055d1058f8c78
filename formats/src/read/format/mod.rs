//! Step 2: from bytes to typed tables. Each format has a reader, which keeps what the format knows.

mod attributed;
mod decoding;
pub mod delimited;
mod dimacs;
mod gml;
mod graph;
mod graphml;
pub mod json;
mod networkx;
pub mod node_link;
mod numbered;
mod open;
mod pajek;
#[cfg(feature = "parquet")]
mod parquet;
mod phylip;
mod records;
mod steinlib;
mod tntp;
mod tsplib;
pub mod workbook;
mod xml;

pub use self::decoding::quiet_decoder_panics;
pub use self::open::{Container, Content, Document, open};
pub use self::tsplib::Distances;
