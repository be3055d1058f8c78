//! One run, which one Python thread carries out while another watches it.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use owatree::{Interrupt, Observer, Options, Progress};
use pyo3::prelude::*;

use crate::boundary::{Settings, released};
use crate::cluster;
use crate::problem::Problem;
use crate::solution::{Moment, Solution, moment};
use crate::verify::{self, Findings, Origin};

/// Its clock starts when it is made, so a time limit covers the conversion of the input.
#[pyclass(frozen, module = "owatree._native")]
pub struct Run {
    start: Instant,
    interrupt: Interrupt,
    latest: Mutex<Option<Moment>>,
}

impl Observer for Run {
    fn progress(&self, progress: &Progress) -> ControlFlow<()> {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(moment(progress));
        ControlFlow::Continue(())
    }
}

impl Run {
    pub fn governing(&self, options: Options) -> Options {
        options
            .with_start(self.start)
            .with_interrupt(self.interrupt.clone())
    }
}

#[pymethods]
impl Run {
    #[new]
    fn new() -> Self {
        Self {
            start: Instant::now(),
            interrupt: Interrupt::default(),
            latest: Mutex::new(None),
        }
    }

    fn stop(&self) {
        self.interrupt.trigger();
    }

    /// The latest progress, if there has been any since the last call.
    fn news(&self) -> Option<Moment> {
        self.latest
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
    }

    fn verify(&self, py: Python<'_>, origin: Origin, settings: Settings) -> PyResult<Findings> {
        released(py, || {
            verify::verify(&origin, &self.governing(settings.options()?))
        })
    }

    /// Solves here, or over the cluster behind `relay`.
    #[pyo3(signature = (problem, relay = None))]
    fn solve(
        &self,
        py: Python<'_>,
        problem: &Problem,
        relay: Option<Py<PyAny>>,
    ) -> PyResult<Solution> {
        let options = self.governing(problem.options.clone());
        released(py, || match relay {
            None => Ok(Solution(owatree::solve(&problem.inner, &options, self)?)),
            Some(relay) => {
                cluster::solve(&problem.inner, &options, self, relay, &self.interrupt).map(Solution)
            }
        })
    }
}
