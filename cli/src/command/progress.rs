//! Live progress, on a terminal only.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use owatree::write::shared::{grouped, percent, significant};
use owatree::{Observer, Progress};

/// Runs shorter than this show nothing.
const PATIENCE: Duration = Duration::from_millis(500);

/// One line on standard error, rewritten in place and erased when this is dropped. A short run
/// never sets it up.
pub struct StatusLine {
    start: Instant,
    task: Mutex<String>,
    bar: OnceLock<Option<ProgressBar>>,
}

impl StatusLine {
    pub fn new(start: Instant) -> Self {
        Self {
            start,
            task: Mutex::default(),
            bar: OnceLock::new(),
        }
    }

    /// Names the run that begins, in a command that makes several.
    pub fn begin(&self, task: &str) {
        *self.task.lock().unwrap_or_else(PoisonError::into_inner) = format!("{task}  ");
        self.show(String::new);
    }

    fn show(&self, state: impl FnOnce() -> String) {
        if self.start.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{wide_msg}").expect("a valid template");
            io::stderr()
                .is_terminal()
                .then(|| ProgressBar::no_length().with_style(style))
        });
        if let Some(bar) = bar {
            bar.set_message(format!(
                "{}{}",
                self.task.lock().unwrap_or_else(PoisonError::into_inner),
                state()
            ));
        }
    }

    /// Erases the line, so that a result can be printed in its place.
    pub fn erase_for<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(Some(bar)) => bar.suspend(print),
            _ => print(),
        }
    }
}

impl Observer for StatusLine {
    fn progress(&self, progress: &Progress) -> ControlFlow<()> {
        self.show(|| {
            let seconds = progress.seconds;
            let bound = significant(progress.lower_bound, 8);
            let nodes = grouped(progress.nodes);
            if progress.objective.is_infinite() {
                return format!("{seconds:.1} s  no tree fits yet  bound {bound}  nodes {nodes}");
            }
            let best = significant(progress.objective, 8);
            let gap = percent(progress.gap);
            format!("{seconds:.1} s  best {best}  bound {bound}  gap {gap}  nodes {nodes}")
        });
        ControlFlow::Continue(())
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        if let Some(Some(bar)) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
