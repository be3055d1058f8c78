import json
import os
import signal
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def valley() -> Path:
    return ROOT / "examples" / "valley.csv"


@pytest.fixture
def triangle() -> nx.Graph:
    """Its trees have the totals (5, 16), (7, 17) and (10, 9)."""
    graph = nx.Graph()
    graph.add_edge("A", "B", dry=1, wet=12)
    graph.add_edge("B", "C", dry=4, wet=4)
    graph.add_edge("A", "C", dry=6, wet=5)
    return graph


@pytest.fixture(scope="session")
def complete() -> Callable[..., tuple[np.ndarray, np.ndarray]]:
    """Makes the arrays of a complete graph with seeded costs."""

    def make(n: int, q: int, seed: int = 1) -> tuple[np.ndarray, np.ndarray]:
        ends = np.column_stack(np.triu_indices(n, 1))
        return ends, np.random.default_rng(seed).integers(1, 1001, (len(ends), q))

    return make


@pytest.fixture
def endless(complete: Callable[..., tuple[np.ndarray, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """Under `max` its search is far too long to finish."""
    return complete(80, 30)


@pytest.fixture
def ctrl_c(monkeypatch: pytest.MonkeyPatch) -> Iterator[Callable[[object], None]]:
    """A progress callback that presses Ctrl-C. It works in a background job too, which starts with SIGINT ignored."""
    monkeypatch.setattr("owatree._watch._GRACE", 30)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda _: signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, earlier)


@pytest.fixture
def command_line() -> Callable[..., Any]:
    """Runs the binary with `--json`. `scripts/test-python` builds it and names it in OWATREE_BIN."""
    binary = os.environ.get("OWATREE_BIN", ROOT / "target" / "debug" / "owatree")

    def run(*arguments: object) -> Any:
        done = subprocess.run([binary, *map(str, arguments), "--json"], capture_output=True, check=True)
        return json.loads(done.stdout)

    return run
