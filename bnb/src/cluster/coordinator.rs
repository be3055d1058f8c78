//! The side that owns the problem: it splits passes into tasks, and gathers their outcomes into one
//! proof.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use owatree_core::{Error, Limits, Observer, Problem, Run, Solution, Value};

use super::wire::{Job, Outcome, Warm, adopt, decode, encode};
use crate::search::{Executor, LocalExecutor, Pass, Root, THREAD_DELAY, Task, Worker, lock, prove};
use crate::{Bound, Lagrangian};

/// Tasks differ in size by orders of magnitude, so it takes many to keep each worker busy to the
/// end of a round.
const TASKS_PER_WORKER: usize = 32;
/// But a task has to be worth sending. This much of the last pass's work makes one of some tens of
/// milliseconds.
const WORK_PER_TASK: u64 = 2_000_000;

/// Whatever runs tasks elsewhere.
pub trait Cluster {
    /// How many tasks can run at once.
    fn workers(&self) -> usize;

    /// How long the coordinator searches alone before it turns to the cluster.
    fn patience(&self) -> Duration {
        Duration::from_millis(200)
    }

    /// Runs the round's tasks and [`complete`](Round::complete)s each. It asks
    /// [`Round::should_stop`] several times a second, and may return once that is true: a task that
    /// is not completed counts as open.
    fn run(&mut self, round: &Round<'_>) -> Result<(), Error>;
}

/// The tasks of one pass of the search.
pub struct Round<'a> {
    pass: &'a Pass<'a>,
    model: &'a [u8],
    tasks: Vec<Vec<u8>>,
    /// A bound on what is left of each task, until it is exhausted.
    open: Mutex<Vec<Option<Value>>>,
}

impl Round<'_> {
    /// The model, for [`Remote::new`](super::Remote::new). It is the same in every round of a
    /// search.
    pub fn model(&self) -> &[u8] {
        self.model
    }

    /// The tasks, the most promising first, for [`Remote::run`](super::Remote::run).
    pub fn tasks(&self) -> &[Vec<u8>] {
        &self.tasks
    }

    /// The best trees so far, for the workers' `trade`.
    pub fn trees(&self) -> Vec<u8> {
        encode(&self.pass.run.trees())
    }

    /// A count that rises whenever [`trees`](Self::trees) changes.
    pub fn revision(&self) -> u64 {
        self.pass.run.revision()
    }

    /// Takes the trees that a worker has found in mid-task.
    pub fn share(&self, trees: &[u8]) -> Result<(), Error> {
        adopt(self.pass.run, &decode(trees)?)
    }

    /// Takes the outcome of the task at `index`.
    pub fn complete(&self, index: usize, outcome: &[u8]) -> Result<(), Error> {
        let outcome: Outcome = decode(outcome)?;
        adopt(self.pass.run, &outcome.trees)?;
        let mut open = lock(&self.open);
        let open = open
            .get_mut(index)
            .ok_or_else(|| Error::Engine(format!("the round has no task {index}")))?;
        *open = open.zip(outcome.open).map(|(before, now)| before.max(now));
        if !outcome.kept_ties {
            self.pass.objective.give_up_ties();
        }
        self.pass.run.add_nodes(outcome.nodes);
        self.pass.add_work(outcome.work);
        Ok(())
    }

    /// Whether the search has to end. It also keeps the observer informed.
    pub fn should_stop(&self) -> bool {
        self.pass.run.should_stop()
    }

    /// The time that the limit still allows, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.pass.run.time_left()
    }
}

struct Coordinator<'a> {
    cluster: &'a mut dyn Cluster,
    local: LocalExecutor<'a, Lagrangian>,
    worker: Worker<Lagrangian>,
    /// It only branches, and leaves the listing of trees, which is most of the work, to the
    /// cluster.
    splitter: Worker<Lagrangian>,
    last_work: u64,
    alone_until: Instant,
    model: Option<Vec<u8>>,
}

impl Coordinator<'_> {
    /// Searches while the patience lasts, and then opens the nodes of least bound until there are
    /// enough of them.
    fn split(&mut self, pass: &Pass<'_>, mut tasks: Vec<Task<Warm>>) -> Vec<Task<Warm>> {
        let most = self.cluster.workers().clamp(1, 1 << 12) * TASKS_PER_WORKER;
        let enough = most.min(2 * TASKS_PER_WORKER + (self.last_work / WORK_PER_TASK) as usize);
        loop {
            let is_alone = Instant::now() < self.alone_until;
            let least = (0..tasks.len()).min_by_key(|&at| tasks[at].bound);
            let Some(least) = least.filter(|_| is_alone || tasks.len() < enough) else {
                break;
            };
            let worker = if is_alone {
                &mut self.worker
            } else {
                &mut self.splitter
            };
            worker.search(pass, tasks.swap_remove(least), |worker| {
                if Instant::now() >= self.alone_until {
                    tasks.extend(std::iter::from_fn(|| worker.donate(pass)));
                }
            });
        }
        tasks.sort_by_key(|task| task.bound);
        tasks
    }
}

impl Executor<Lagrangian> for Coordinator<'_> {
    fn run(&mut self, pass: &Pass<'_>, tasks: Vec<Task<Warm>>) -> Result<Vec<Root<Warm>>, Error> {
        // The first pass finds the roots, which stay here.
        if pass.is_first {
            return self.local.run(pass, tasks);
        }
        let run = pass.run;
        let tasks = self.split(pass, tasks);
        let open = Mutex::new(tasks.iter().map(|task| Some(task.bound)).collect());
        let rank = pass.objective.rank;
        let cap = pass.cap;
        let epsilon = run.limits().epsilon();
        let tasks = tasks
            .into_iter()
            .map(|task| {
                encode(&Job {
                    rank,
                    keeps_ties: pass.objective.keeps_ties(),
                    cap,
                    epsilon,
                    trees: run.trees(),
                    task,
                })
            })
            .collect();
        let round = Round {
            pass,
            model: self.model.get_or_insert_with(|| encode(run.model())),
            tasks,
            open,
        };
        if !round.tasks.is_empty() && !run.should_stop() {
            self.cluster.run(&round)?;
        }
        lock(&round.open)
            .iter()
            .flatten()
            .for_each(|&bound| pass.leave_open(bound));
        self.last_work = pass.work();
        // A worker's time limit may have come first; the run then has to see its own, to report it.
        run.should_stop();
        Ok(Vec::new())
    }
}

/// Solves `problem` as the default engine does, with the long passes spread over `cluster`.
pub fn solve(
    problem: &Problem,
    limits: &Limits,
    observer: &dyn Observer,
    cluster: &mut dyn Cluster,
) -> Result<Solution, Error> {
    let bound = Lagrangian::default();
    bound.check(problem.model())?;
    let run = Run::start_within_budgets(problem.model(), limits, observer)?;
    let local = LocalExecutor::new(&bound, THREAD_DELAY);
    let worker = Worker::new(bound.clone());
    let splitter = Worker::new(Lagrangian::without_listing());
    let alone_until = Instant::now() + cluster.patience().min(Duration::from_secs(1 << 30));
    prove(
        &run,
        &mut Coordinator {
            cluster,
            local,
            worker,
            splitter,
            last_work: 0,
            alone_until,
            model: None,
        },
    )?;
    run.finish(problem, &format!("bnb/{}", bound.name()))
}
