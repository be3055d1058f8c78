"""On a real cluster of two worker processes, on loopback."""

import itertools
import os
import signal
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

import networkx as nx
import pytest
from distributed import Client, LocalCluster

import owatree
import owatree.dask
from owatree._relay import Board, Relay


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster, set_as_default=False) as client:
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


@pytest.mark.parametrize("options", [{}, {"alternatives": 3, "forbid": [0]}], ids=str)
def test_the_result_equals_the_local_one(client: Client, rounds: list[int], hard: Any, options: dict[str, Any]) -> None:
    graph, options = hard[0], {"weights": "max", **options}
    assert proof(owatree.dask.solve(graph, client=client, **options)) == proof(owatree.solve(graph, **options))
    assert max(rounds) >= 20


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
    assert not any(client.get_metadata("owatree").values())


def test_trees_pass_between_a_workers_board_and_the_coordinator(client: Client) -> None:
    relay = Relay(client)
    board = Board(client, relay.board.name)
    with relay:
        board.report("tcp://127.0.0.1:1", b"found")
        assert relay.exchange(b"best") == ([], [b"found"])
        assert board.posted() == b"best"
    assert board.posted() is None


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


def test_an_interrupted_batch_frees_the_workers(client: Client, endless: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    def interrupt(futures: object) -> None:
        while not any(str(key).startswith("run_whole") for keys in client.processing().values() for key in keys):
            time.sleep(0.05)
        time.sleep(0.5)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(client, "gather", interrupt)
        owatree.dask.solve_many([endless] * 3, client=client, weights="max")
    assert_falls_idle(client)


def test_with_no_client_a_cluster_is_started_and_closed(rounds: list[int], hard: Any) -> None:
    graph, expected = hard[0], proof(hard[1])
    assert proof(owatree.dask.solve(graph, weights="max")) == expected and rounds
    assert list(map(proof, owatree.dask.solve_many(graph, weights="max"))) == [expected]
    with pytest.raises(ValueError, match="No clients"):
        Client.current()
