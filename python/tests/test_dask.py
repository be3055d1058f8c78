"""On a real cluster of two worker processes, on loopback."""

import itertools
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pytest
from distributed import Client, KilledWorker, LocalCluster

import owatree
import owatree.dask
from owatree import _native, _relay
from owatree._relay import Board, Relay
from owatree._session import Session


@contextmanager
def started(workers: int, **scheduler: Any) -> Iterator[Client]:
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", **scheduler},
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


@contextmanager
def one_doomed_worker(**scheduler: Any) -> Iterator[Client]:
    """Its worker has to be killed in the meantime, and has no nanny to start it again."""
    with started(0, **scheduler) as client:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", client.scheduler.address, "--nthreads=1"]
        options = ["--no-nanny", "--no-dashboard", "--host=127.0.0.1", "--dashboard-address=127.0.0.1:0"]
        with subprocess.Popen(command + options) as worker:
            try:
                client.wait_for_workers(1, timeout=120)
                yield client
                assert worker.wait(timeout=60) == -signal.SIGKILL
            finally:
                worker.kill()


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    with started(2) as client:
        yield client


@pytest.fixture
def rounds(monkeypatch: pytest.MonkeyPatch) -> list[int]:
    """Sends even a short search to the workers, and records how many tasks each round has."""
    sizes, start = [], Relay.start

    def recorded(relay: Relay, model: bytes, tasks: list[bytes], trees: bytes) -> None:
        sizes.append(len(tasks))
        start(relay, model, tasks, trees)

    monkeypatch.setattr(Relay, "patience", timedelta(0))
    monkeypatch.setattr(Relay, "start", recorded)
    return sizes


@pytest.fixture(scope="module")
def hard(complete: Callable[..., Any]) -> tuple[Any, owatree.Result]:
    """The first of ever larger graphs whose search under `max` is long enough to be split, and its result."""
    graphs = (complete(n, 10) for n in itertools.count(16))
    results = ((graph, owatree.solve(graph, weights="max", threads=1)) for graph in graphs)
    return next((graph, result) for graph, result in results if result.nodes >= 600)


def proof(result: owatree.Result) -> tuple[object, ...]:
    return result.status, result.objective, result.lower_bound, [tree.objective for tree in result.alternatives]


def assert_falls_idle(client: Client) -> None:
    """Each worker has one thread, so a new task runs on it only once the earlier ones have ended."""
    for worker in client.nthreads():
        assert client.submit(int, workers=[worker], pure=False).result(timeout=60) == 0


def wait_until(holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_searching(client: Client) -> bool:
    """Whether a worker's thread is in one of our tasks, whatever the scheduler believes."""
    running = client.run(lambda dask_worker: [str(task.key) for task in dask_worker.state.executing])
    return any("owatree" in key or "run_whole" in key for keys in running.values() for key in keys)


def assert_brackets(result: owatree.Result, optimum: float) -> None:
    assert result.lower_bound <= optimum <= result.objective == max(result.costs)


@pytest.mark.parametrize("options", [{}, {"alternatives": 3, "forbid": [0]}], ids=str)
def test_the_result_equals_the_local_one(client: Client, rounds: list[int], hard: Any, options: dict[str, Any]) -> None:
    graph, options = hard[0], {"weights": "max", **options}
    assert proof(owatree.dask.solve(graph, client=client, **options)) == proof(owatree.solve(graph, **options))
    assert max(rounds) >= 20


def all_trees(n: int) -> np.ndarray:
    """Each spanning tree of a complete graph as a row of edges' indices, decoded from its Prüfer sequence."""
    index = np.zeros((n, n), dtype=int)
    index[np.triu_indices(n, 1)] = range(n * (n - 1) // 2)
    index += index.T
    codes = np.indices([n] * (n - 2)).reshape(n - 2, -1)
    rows = np.arange(codes.shape[1])
    degrees = 1 + (codes[:, :, None] == np.arange(n)).sum(axis=0)
    edges = []
    for parents in [*codes, n - 1]:
        leaves = (degrees == 1).argmax(axis=1)
        edges.append(index[leaves, parents])
        degrees[rows, leaves] -= 1
        degrees[rows, parents] -= 1
    return np.column_stack(edges)


@pytest.mark.parametrize("levels", [range(1, 1000), [1190, 1950, 2675], [3, 5, 8, 13, 21, 10**12]], ids=str)
def test_hundreds_of_scenarios_agree_with_brute_force(client: Client, rounds: list[int], levels: Any) -> None:
    ends, trees = np.column_stack(np.triu_indices(8, 1)), all_trees(8)
    for seed, tail in enumerate([1, 5]):
        costs = np.random.default_rng(seed).choice(levels, (len(ends), 200))
        parts = (costs[part].sum(axis=1) for part in np.array_split(trees, 256))
        sums = np.concatenate([np.partition(totals, -tail)[:, -tail:].sum(axis=1) for totals in parts])
        result = owatree.dask.solve((ends, costs), client=client, weights=f"top:{tail}", alternatives=3)
        assert result.status == "optimal"
        assert [tree.objective for tree in result.alternatives] == [int(best) / tail for best in np.sort(sums)[:3]]
    assert sum(rounds) > 0


def test_a_worker_may_be_killed_in_mid_run(
    client: Client, rounds: list[int], hard: Any, monkeypatch: pytest.MonkeyPatch
) -> None:
    processes, killed, exchange = client.run(os.getpid), [], Relay.exchange

    def with_a_kill(relay: Relay, trees: bytes | None) -> Any:
        busy = [] if killed else [worker for worker, keys in client.processing().items() if keys]
        if busy and any(future.done() for future in relay.futures):
            killed.append(processes[busy[0]])
            os.kill(killed[0], signal.SIGKILL)
        return exchange(relay, trees)

    monkeypatch.setattr(Relay, "exchange", with_a_kill)
    graph, local = hard
    assert proof(owatree.dask.solve(graph, client=client, weights="max")) == proof(local)
    assert killed
    while len(client.nthreads()) < 2 or processes.keys() == client.nthreads().keys():
        time.sleep(0.05)


def test_a_stop_in_any_round_leaves_a_valid_bound(client: Client, rounds: list[int], hard: Any) -> None:
    graph, optimum, statuses = hard[0], hard[1].objective, set()
    for limit in [0, 0.05, 0.2, 0.6]:
        result = owatree.dask.solve(graph, client=client, weights="max", time_limit=limit)
        assert result.lower_bound <= optimum <= result.objective
        statuses.add(result.status)
    assert "time_limit" in statuses and statuses <= {"time_limit", "optimal"}


def test_a_stopped_search_frees_the_workers(client: Client, rounds: list[int], endless: Any) -> None:
    result = owatree.dask.solve(endless, client=client, weights="max", progress=lambda moment: bool(rounds))
    assert result.status == "interrupted" and result.lower_bound < result.objective
    assert_falls_idle(client)
    wait_until(lambda: not any(client.get_metadata("owatree", {}).values()))


def test_trees_pass_between_a_workers_board_and_the_coordinator(client: Client) -> None:
    with Relay(client) as relay:
        board = Board(client, relay.board.name)
        relay.start(b"", [], b"first")
        board.report("tcp://127.0.0.1:1", b"found")
        wait_until(lambda: relay.exchange(b"best") == ([], [b"found"]))
        wait_until(lambda: board.posted() == b"best")
        assert relay.exchange(None) == ([], [])
    wait_until(lambda: board.posted() is None)


def test_only_the_default_engine_is_spread(client: Client, triangle: nx.Graph) -> None:
    with pytest.raises(ValueError, match="default engine"):
        owatree.dask.solve(triangle, client=client, engine="kbest")


def test_a_batch_and_a_sweep_come_back_in_order(
    client: Client, triangle: nx.Graph, complete: Callable[..., Any]
) -> None:
    depot = object()
    graphs = [nx.relabel_nodes(triangle, {"A": depot}), complete(9, 3), complete(8, 2)]
    sweep: list[Any] = [{"weights": "max"}, {"weights": "mean", "forbid": [0]}]
    results = owatree.dask.solve_many(graphs, sweep, client=client, regret=True)
    expected = [owatree.solve(graph, regret=True, **options) for graph in graphs for options in sweep]
    assert list(map(proof, results)) == list(map(proof, expected))
    assert depot in results[0].to_networkx() and "Regret" in results[-1].summary()
    assert owatree.dask.solve_many([], client=client) == []
    with pytest.raises(ValueError, match="3 weights"):
        owatree.dask.solve_many(triangle, [{}, {"weights": [3, 2, 1]}], client=client)


def test_an_interrupted_batch_keeps_what_has_finished_and_frees_the_workers(
    client: Client, triangle: nx.Graph, endless: Any, monkeypatch: pytest.MonkeyPatch
) -> None:
    arrivals, arrived = Session.arrivals, []

    def until_the_first(session: Session) -> Any:
        if arrived:
            wait_until(lambda: is_searching(client))
            raise KeyboardInterrupt
        arrived.extend(arrivals(session))
        return arrived

    monkeypatch.setattr(Session, "arrivals", until_the_first)
    graphs = [endless, triangle]
    with pytest.raises(KeyboardInterrupt) as raised:
        owatree.dask.solve_many(graphs, client=client, weights="max")
    assert [result and result.objective for result in raised.value.results] == [None, 10]
    assert_falls_idle(client)


def test_a_failing_item_leaves_the_other_results_on_the_error(client: Client, complete: Callable[..., Any]) -> None:
    graph = complete(7, 3)
    # Only the engine knows that it cannot take these weights.
    sweep: list[Any] = [{"weights": "max"}, {"weights": "median", "bound": "paper"}, {"weights": "linear"}]
    with pytest.raises(ValueError, match="non-increasing") as raised:
        owatree.dask.solve_many(graph, sweep, client=client)
    expected = [proof(owatree.solve(graph, **sweep[0])), None, proof(owatree.solve(graph, **sweep[2]))]
    assert [result and proof(result) for result in raised.value.results] == expected


def test_a_task_that_kills_its_workers_leaves_the_best_tree_on_the_error(
    rounds: list[int], hard: Any, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(_relay, "run_task", lambda task, **_: os.kill(os.getpid(), signal.SIGKILL))
    with one_doomed_worker(allowed_failures=0) as client, pytest.raises(KilledWorker) as raised:
        owatree.dask.solve(hard[0], client=client, weights="max")
    assert raised.value.result.status == "interrupted"
    assert_brackets(raised.value.result, hard[1].objective)


def test_the_time_limit_holds_when_the_last_worker_dies_with_a_finished_task(
    rounds: list[int], hard: Any, monkeypatch: pytest.MonkeyPatch
) -> None:
    class Fatal:
        """A result that ends its worker when it is fetched."""

        def __reduce__(self) -> Any:
            os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(_relay, "run_task", lambda task, **_: Fatal())
    with one_doomed_worker() as client:
        result = owatree.dask.solve(hard[0], client=client, weights="max", time_limit=4)
    assert result.status == "time_limit"
    assert_brackets(result, hard[1].objective)


def test_the_time_limit_holds_while_the_scheduler_hangs(rounds: list[int], hard: Any) -> None:
    with started(0) as owner, Client(owner.scheduler.address, set_as_default=False) as client:
        released = threading.Event()
        owner.loop.add_callback(released.wait)
        try:
            result = owatree.dask.solve(hard[0], client=client, weights="max", time_limit=2)
        finally:
            released.set()
    assert result.status == "time_limit" and rounds
    assert_brackets(result, hard[1].objective)


@pytest.mark.parametrize("function", ["solve", "solve_many"])
def test_tasks_stop_when_their_client_dies(client: Client, endless: Any, function: str, tmp_path: Path) -> None:
    (tmp_path / "graph").write_bytes(pickle.dumps(endless))
    program = f"""
import datetime, pathlib, pickle, sys, distributed, owatree.dask
owatree._relay.Relay.patience = datetime.timedelta(0)
graph = pickle.loads(pathlib.Path(sys.argv[1]).read_bytes())
owatree.dask.{function}(graph, client=distributed.Client(sys.argv[2]), weights="max")
"""
    with subprocess.Popen([sys.executable, "-I", "-c", program, tmp_path / "graph", client.scheduler.address]) as other:
        try:
            wait_until(lambda: is_searching(client))
        finally:
            other.kill()
    assert_falls_idle(client)


def test_a_worker_of_another_build_is_refused(
    client: Client, rounds: list[int], hard: Any, monkeypatch: pytest.MonkeyPatch
) -> None:
    assert re.fullmatch(re.escape(owatree.__version__) + r"\+[0-9a-f]{16}", _native.BUILD)
    monkeypatch.setattr(_native, "BUILD", f"{owatree.__version__}+0")
    with pytest.raises(RuntimeError, match="install the same build") as raised:
        owatree.dask.solve(hard[0], client=client, weights="max")
    assert_brackets(raised.value.result, hard[1].objective)
    with pytest.raises(RuntimeError, match="install the same build"):
        owatree.dask.solve_many(hard[0], client=client)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="a process cannot choose its cores here")
def test_the_default_cluster_has_a_thread_for_each_core_that_may_be_used() -> None:
    program = """
import os, owatree.dask
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
with owatree.dask._connected(None) as client:
    assert list(client.nthreads().values()) == [1]
"""
    subprocess.run([sys.executable, "-I", "-c", program], check=True)


def test_with_no_client_a_cluster_is_started_and_closed(rounds: list[int], hard: Any) -> None:
    graph, expected = hard[0], proof(hard[1])
    assert proof(owatree.dask.solve(graph, weights="max")) == expected and rounds
    assert list(map(proof, owatree.dask.solve_many(graph, weights="max"))) == [expected]
    with pytest.raises(ValueError, match="No clients"):
        Client.current()
