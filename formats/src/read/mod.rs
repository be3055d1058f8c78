//! Files in: tables, matrices, workbooks, graph files and benchmark files, as people save them.
//!
//! The form is found from the content. What could mean two things is refused, with the option that
//! settles it. What is read with a doubt gets a [warning](Input::warnings).
//!
//! ```
//! use owatree_formats::read::{ReadOptions, read_bytes};
//!
//! let text = "Von;Nach;trocken;nass\nUlm;Bonn;1.200,50 €;9,5 €\n";
//! let input = read_bytes("links.csv", text.into(), &ReadOptions::default())?;
//! let costs = input.instance.edges().flat_map(|edge| edge.costs());
//! assert_eq!(costs.map(|cost| cost.to_f64()).collect::<Vec<_>>(), [1200.5, 9.5]);
//! assert!(input.warnings.is_empty());
//! # Ok::<(), owatree_formats::read::ReadError>(())
//! ```
//!
//! Every input goes one way, and each step uses only those before it:
//!
//! | Folder | From | To |
//! |---|---|---|
//! | `bytes` | paths | bytes and text |
//! | `format` | bytes | the typed table of `table` |
//! | `roles` | a table | its header, and the role of each column |
//! | `build` | a table and its roles | an instance |
//!
//! A reader in another crate fills a [`Frame`], and so joins at the third step.

mod build;
mod bytes;
mod error;
mod files;
mod findings;
mod format;
mod input;
mod limits;
mod lists;
mod names;
mod options;
mod places;
mod roles;
#[doc(hidden)]
pub mod shared;
mod table;

use std::path::{Path, PathBuf};

pub use self::build::Matrices;
use self::bytes::{Bytes, Source, expand_folders};
pub use self::error::ReadError;
use self::error::{Result, refuse};
pub use self::format::quiet_decoder_panics;
pub use self::input::Input;
pub use self::lists::{Selection, read_tree, select_edges};
pub use self::options::{
    Decimal, Delimiter, Diagonal, Encoding, Format, Header, Hidden, ReadOptions, Symmetrize,
};
pub use self::roles::{Column, Role};
pub use self::table::{CellType, Frame, Values};

/// Reads an instance from one file, or from one matrix or TSPLIB file a scenario. The path `-` is
/// standard input, and a folder stands for its files.
pub fn read(paths: &[PathBuf], options: &ReadOptions) -> Result<Input> {
    let paths = expanded(paths, options)?;
    files::read(
        paths
            .iter()
            .map(|path| Source::load(path, paths.len() == 1)),
        options,
    )
}

fn expanded(paths: &[PathBuf], options: &ReadOptions) -> Result<Vec<PathBuf>> {
    if paths.iter().filter(|&path| path == Path::new("-")).count() > 1 {
        return refuse("standard input can be read only once");
    }
    let paths = expand_folders(paths)?;
    if options.scenarios.is_empty() {
        limits::check_size(0, paths.len())?;
    }
    Ok(paths)
}

/// Reads an instance from the content of one file. Messages call it `name`.
pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Input> {
    files::read(
        [Source::new(name.to_owned(), Bytes::Owned(bytes))].into_iter(),
        options,
    )
}

/// Reads an instance from a wide or a long table of edges, by the same rules as a file.
pub fn read_frame(frame: &Frame, options: &ReadOptions) -> Result<Input> {
    build::frame(frame, options)?.finish(options)
}
