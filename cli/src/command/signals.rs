//! The signals that ask a job to end: Ctrl-C, SIGTERM and SIGHUP. They need no thread.

use std::ffi::c_int;
use std::process::Child;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use owatree::Interrupt;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// They end the process at once until [`defer`](Self::defer) is called, and from then on only stop
/// the search.
pub struct StopSignals {
    exits: Arc<AtomicBool>,
    /// The exit code for the latest signal.
    code: Arc<AtomicUsize>,
    interrupt: Interrupt,
}

impl StopSignals {
    pub fn install() -> Self {
        let exits = Arc::new(AtomicBool::new(true));
        let code = Arc::new(AtomicUsize::new(0));
        let stops = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM].into_iter().chain(system::hangup()) {
            let status: c_int = 128 + signal;
            // Where no handler can be set, the signal keeps its usual effect, which is no reason to
            // refuse the run.
            let _ = flag::register_conditional_shutdown(signal, status, Arc::clone(&exits));
            let _ = flag::register_usize(signal, Arc::clone(&code), status as usize);
            let _ = flag::register(signal, Arc::clone(&stops));
        }
        Self {
            exits,
            code,
            interrupt: stops.into(),
        }
    }

    /// From here on there is a result to save. A second signal changes nothing, as `timeout` sends
    /// two.
    pub fn defer(&self) {
        self.exits.store(false, SeqCst);
    }

    /// Lets a signal end the process during `work`, which may wait for input for ever.
    pub fn exits_during<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.exits.swap(true, SeqCst);
        let outcome = work();
        self.exits.store(before, SeqCst);
        outcome
    }

    /// Waits for `child` with `wait`, and passes on a signal that was sent to this process alone.
    pub fn forward_to<T>(&self, mut child: Child, wait: impl FnOnce(&mut Child) -> T) -> T {
        let id = child.id();
        let has_ended = AtomicBool::new(false);
        thread::scope(|scope| {
            let watcher = scope.spawn(|| {
                while !has_ended.load(SeqCst) {
                    if self.have_come() {
                        return system::terminate(id);
                    }
                    thread::park_timeout(Duration::from_millis(100));
                }
            });
            let outcome = wait(&mut child);
            has_ended.store(true, SeqCst);
            watcher.thread().unpark();
            outcome
        })
    }

    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub fn have_come(&self) -> bool {
        self.interrupt.is_triggered()
    }

    /// 128 plus the latest signal, once one has come.
    pub fn exit_code(&self) -> u8 {
        self.code.load(SeqCst) as u8
    }
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "the standard library has neither call")]
mod system {
    use std::ffi::c_int;

    /// SIGHUP, unless it is ignored, as under `nohup`.
    pub fn hangup() -> Option<c_int> {
        // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it
        // in.
        let handler = unsafe {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(libc::SIGHUP, std::ptr::null(), &raw mut current);
            current.sa_sigaction
        };
        (handler != libc::SIG_IGN).then_some(libc::SIGHUP)
    }

    pub fn terminate(child: u32) {
        // SAFETY: the call touches no memory.
        unsafe { libc::kill(child as libc::pid_t, libc::SIGTERM) };
    }
}

/// A console sends Ctrl-C to all of its processes, and there is no hangup.
#[cfg(not(unix))]
mod system {
    pub fn hangup() -> Option<std::ffi::c_int> {
        None
    }

    pub fn terminate(_: u32) {}
}
