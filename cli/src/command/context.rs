//! What every command is given besides its own arguments.

use std::time::Instant;

use owatree::Options;

use crate::signals::StopSignals;

pub struct Context {
    /// When the process began, which is when a time limit starts to count.
    pub start: Instant,
    pub options: Options,
    pub signals: StopSignals,
}
