//! The worker's side.

use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use owatree_core::{Error, Interrupt, Limits, Model, Run, Silent};

use super::wire::{Job, Outcome, adopt, decode, encode};
use crate::Lagrangian;
use crate::search::{Executor, LocalExecutor, Pass, RankObjective, THREAD_DELAY};

const TRADE_EVERY: Duration = Duration::from_millis(100);

/// A worker's copy of the model. It can run any number of tasks, also at once.
#[derive(Clone, Debug)]
pub struct Remote {
    model: Model,
}

impl Remote {
    /// Reads the bytes of [`Round::model`](super::Round::model).
    pub fn new(model: &[u8]) -> Result<Self, Error> {
        Ok(Self {
            model: decode(model)?,
        })
    }

    /// Runs one of [`Round::tasks`](super::Round::tasks), and returns what
    /// [`Round::complete`](super::Round::complete) takes. Of `limits`, the threads and the time
    /// limit count. A task may be run more than once.
    ///
    /// `trade` is called on this thread at the start and then ten times a second. It is given this
    /// worker's best trees when it has found better ones, for [`Round::share`](super::Round::share)
    /// or for other workers. It returns trees from elsewhere, if it has any, or `Break` to end the
    /// task early with a valid bound.
    pub fn run(
        &self,
        task: &[u8],
        limits: &Limits,
        mut trade: impl FnMut(Option<&[u8]>) -> ControlFlow<(), Option<Vec<u8>>>,
    ) -> Result<Vec<u8>, Error> {
        let job: Job = decode(task)?;
        let stop = Interrupt::default();
        let limits = limits
            .clone()
            .keeping_all_alternatives()
            .with_epsilon(job.epsilon)
            .with_interrupt(stop.clone());
        let run = Run::start_within_budgets(&self.model, &limits, &Silent)?;
        adopt(&run, &job.trees)?;
        let mut shared = run.revision();
        let mut exchange = || {
            let found = (run.revision() != shared).then(|| encode(&run.trees()));
            shared = run.revision();
            match trade(found.as_deref()) {
                ControlFlow::Continue(Some(trees)) => adopt(&run, &decode(&trees)?)?,
                ControlFlow::Continue(None) => {}
                ControlFlow::Break(()) => stop.trigger(),
            }
            Ok::<(), Error>(())
        };
        exchange()?;
        let objective = RankObjective::new(&run, job.rank, job.keeps_ties);
        let pass = Pass::capped(&run, &objective, job.cap);
        std::thread::scope(|scope| {
            let (running, ended) = channel::<()>();
            let search = scope.spawn(|| {
                let _running = running;
                LocalExecutor::new(&Lagrangian::default(), THREAD_DELAY).run(&pass, vec![job.task])
            });
            while ended.recv_timeout(TRADE_EVERY) == Err(RecvTimeoutError::Timeout) {
                exchange().inspect_err(|_| stop.trigger())?;
            }
            search
                .join()
                .unwrap_or_else(|_| Err(Error::Engine("a task of the search failed".into())))
        })?;
        Ok(encode(&Outcome {
            trees: run.trees(),
            open: pass.open(),
            kept_ties: objective.keeps_ties(),
            nodes: run.nodes(),
            work: pass.work(),
        }))
    }
}
