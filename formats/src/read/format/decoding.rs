//! Decoders from other crates, some of which panic on a damaged file.
//!
//! Such a panic becomes an error, but the panic hook has printed it by then. The hook belongs to
//! the program, so the readers only make their panics known: each happens on a thread of one name.

use std::{panic, thread};

use crate::read::error::{ReadError, Result, refuse};

const THREAD: &str = "owatree-decoder";
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Keeps the program's panic hook from reporting a damaged workbook or Parquet file, for which the
/// readers return an error. Other panics are reported as before.
///
/// It wraps the hook of the whole process, so it is for a program to call once, and no reader does.
pub fn quiet_decoder_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if thread::current().name() != Some(THREAD) {
            report(info);
        }
    }));
}

/// Runs `decode`. If that panics, `damaged` words the error.
pub fn decoding<T: Send>(
    decode: impl FnOnce() -> Result<T> + Send,
    damaged: fn(&'static str) -> ReadError,
) -> Result<T> {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name(THREAD.to_owned());
        match builder.stack_size(STACK_BYTES).spawn_scoped(scope, decode) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|_| Err(damaged("its content is malformed"))),
            Err(error) => refuse(format!("cannot start a thread to read it: {error}")),
        }
    })
}
