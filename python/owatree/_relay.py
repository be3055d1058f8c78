"""What passes between the search and a Dask cluster: tasks as futures, and the best trees as scheduler metadata."""

import queue
import time
import uuid
from datetime import timedelta
from types import TracebackType

from distributed import Client, Future, get_client, get_worker

from . import _native
from ._options import Settings
from ._watch import watched

#: The scheduler is asked for news at most this often by the coordinator, and by each task.
_POLL = 0.1


class Board:
    """A corner of the scheduler's metadata that a call shares with its tasks. They stop once it is wiped."""

    def __init__(self, client: Client, name: str) -> None:
        self.client, self.name = client, name

    def post(self, trees: bytes) -> None:
        self.client.set_metadata(["owatree", self.name, "best"], trees)

    def posted(self) -> bytes | None:
        trees: bytes | None = self.client.get_metadata(["owatree", self.name, "best"], None)
        return trees

    def report(self, worker: str, trees: bytes) -> None:
        self.client.set_metadata(["owatree", self.name, "found", worker], trees)

    def reports(self) -> set[bytes]:
        return set(self.client.get_metadata(["owatree", self.name, "found"], {}).values())

    def wipe(self) -> None:
        self.client.set_metadata(["owatree", self.name], {})


class Session:
    """The futures of one call. On leaving, those that wait are cancelled and those that run are told to stop."""

    def __init__(self, client: Client) -> None:
        self.client, self.board = client, Board(client, uuid.uuid4().hex)
        self.futures: list[Future[object]] = []
        self.is_over = False

    def __enter__(self) -> None:
        self.board.post(b"")

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.is_over = True
        if self.client.status == "running":
            self.board.wipe()
            self.client.cancel([future for future in self.futures if not future.done()])


class Relay(Session):
    """The cluster as the Rust coordinator sees it: `start` begins a round, and `exchange` is called until it ends."""

    #: How long the coordinator searches alone before it turns to the cluster.
    patience = timedelta(milliseconds=200)

    def __init__(self, client: Client) -> None:
        super().__init__(client)
        self._model: Future[bytes] | None = None
        self._done: queue.SimpleQueue[Future[object]] = queue.SimpleQueue()
        self._places: dict[object, int] = {}
        self._rounds, self._next_poll = 0, 0.0
        self._seen: set[bytes] = set()

    def workers(self) -> int:
        return sum(self.client.nthreads().values())

    def start(self, model: bytes, tasks: list[bytes], trees: bytes) -> None:
        if self.is_over:
            raise RuntimeError("the call has ended")
        name = self.board.name
        if self._model is None:
            # As a task and not as scattered data, so that Dask can make it again when a worker dies.
            self._model = self.client.submit(bytes, model, key=f"model-{name}")
        self.board.post(trees)
        self._rounds += 1
        keys = [(f"owatree-{name}{self._rounds:04}", index) for index in range(len(tasks))]
        self.futures = self.client.map(run_task, tasks, model=self._model, board_name=name, key=keys)
        self._places = {key: index for index, key in enumerate(keys)}
        for future in self.futures:
            future.add_done_callback(self._done.put)

    def exchange(self, trees: bytes | None) -> tuple[list[tuple[int, bytes]], list[bytes]]:
        """Publishes better trees, waits a moment, and returns the outcomes and the trees that have come in."""
        if trees is not None and not self.is_over:
            self.board.post(trees)
        try:
            done = [self._done.get(timeout=_POLL / 2)]
        except queue.Empty:
            done = []
        done += [self._done.get() for _ in range(self._done.qsize())]
        outcomes = list(zip([self._places[future.key] for future in done], self.client.gather(done), strict=True))
        if time.monotonic() < self._next_poll:
            return outcomes, []
        self._next_poll, seen, self._seen = time.monotonic() + _POLL, self._seen, self.board.reports()
        return outcomes, list(self._seen - seen)


def run_task(task: bytes, model: bytes, board_name: str) -> bytes:
    """On a worker: one subproblem of a search."""
    board, worker = Board(get_client(), board_name), get_worker().address

    def trade(found: bytes | None) -> bytes | None:
        best = board.posted()
        if found is not None and best is not None:
            board.report(worker, found)
        return best

    return _native.run_task(model, task, trade)


def run_whole(instance: _native.Instance, settings: Settings, board_name: str) -> _native.Solution:
    """On a worker: one problem of a batch."""
    run, board = _native.Run(), Board(get_client(), board_name)

    def tick() -> None:
        if run.news() and board.posted() is None:
            run.stop()

    return watched(lambda: run.solve(_native.Problem(instance, settings)), tick=tick, stop=run.stop)
