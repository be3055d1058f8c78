"""Solving, evaluating and enumerating trees."""

from __future__ import annotations

import operator
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._certificate import solve_certified
from ._inputs import is_a, is_path, network_of
from ._inspection import Inspection
from ._network import Network
from ._options import EdgeName, InputOptions, SolveOptions, TreeOptions, given
from ._results import Evaluation, Interrupted, Progress, Question, Result, Tree
from ._watch import watched

if TYPE_CHECKING:
    import networkx as nx
    from typing_extensions import Unpack

    from ._inputs import Graph, Path

#: Hears of the run about ten times a second, on the caller's thread. Returning `True` stops the run.
Callback = Callable[[Progress], object]


def solve(
    graph: Graph, *, progress: Callback | None = None, certificate: Path | None = None, **options: Unpack[SolveOptions]
) -> Result:
    """Finds the spanning tree of least ordered weighted average.

    Args:
        graph: A NetworkX graph or multigraph, a DataFrame, a GeoDataFrame of places or routes, a pair of arrays
            (endpoints, costs), an array of shape (q, n, n), a list of SciPy sparse matrices, or one or more paths.
        progress: Called with a `Progress` about ten times a second. Returning `True` stops the run.
        certificate: A file for a proof of the lower bound, which `check` can confirm.
        **options: The command line's options, with `_` for `-`: `scenarios`, `weights`, `time_limit` and so on.

    Raises:
        ValueError: For bad input or a bad option, which the message names.
        Interrupted: After Ctrl-C. It is a `KeyboardInterrupt` that holds the best tree so far.
    """
    run = _native.Run()
    question = pose(graph, options)
    if certificate is not None:
        return solve_certified(run, question, progress, certificate)
    return search(run, question, progress)


def evaluate(
    graph: Graph,
    tree: Tree | nx.Graph[Any] | Iterable[EdgeName] | Path,
    *,
    progress: Callback | None = None,
    **options: Unpack[SolveOptions],
) -> Evaluation:
    """Gives the totals and the value of `tree`, and how far it is from the optimum.

    `tree` is an earlier result, a NetworkX graph, a list of edges, or the path of a result file or an edge list. If it
    is not an allowed spanning tree, a `ValueError` says why. The other arguments are those of `solve`.
    """
    run = _native.Run()
    question = pose(graph, options)
    valued = question.problem.evaluate(_indices(question.network, tree))
    return Evaluation(valued, search(run, question, progress))


def spanning_trees(graph: Graph, k: int | None = None, **options: Unpack[TreeOptions]) -> Iterator[Tree]:
    """Yields the spanning trees by rising mean cost, each found when it is asked for: all of them, or the first `k`.

    It takes the options of `solve` that read the input or limit the trees: `scenarios`, `require` and so on.
    """
    if k is not None and operator.index(k) < 0:
        raise ValueError(f"k cannot be negative, and is {k}")
    chosen, count = given(options, TreeOptions.__annotations__), k if k is None else min(k, sys.maxsize)
    network = watched(lambda: network_of(graph, chosen))
    network.warn(stacklevel=2)
    ranking = watched(lambda: _native.Ranking(network.instance, network.settings(chosen), count))
    return (Tree(network, tree) for tree in iter(ranking.advance, None))


def inspect(graph: Graph, **options: Unpack[InputOptions]) -> Inspection:
    """Shows what would be read, without solving: each column's role, the first edges, components and ranges.

    It takes the options of `solve` that read the input. Its warnings are returned, and not raised.
    """
    chosen = given(options, InputOptions.__annotations__)
    inspection = watched(lambda: network_of(graph, chosen, inspect=True)).inspection
    assert inspection is not None
    return Inspection(*inspection)


def pose(graph: Graph, options: Mapping[str, Any]) -> Question:
    """Converts the input and checks the options against it. The warning points at the caller's caller."""
    chosen = given(options, SolveOptions.__annotations__)

    network = watched(lambda: network_of(graph, chosen))
    # A doubt often explains why the input makes no problem, so it comes before any such error.
    network.warn(stacklevel=3)

    def build() -> tuple[Question, str | None]:
        question = Question(network, network.settings(chosen))
        return question, question.problem.warning()

    question, warning = watched(build)
    if warning:
        warnings.warn(warning, stacklevel=3)
    return question


def search(
    run: _native.Run, question: Question, progress: Callback | None, relay: _native._Relay | None = None
) -> Result:
    def tick() -> None:
        moment = run.news()
        if progress and moment and progress(Progress(*moment)):
            run.stop()

    return watched(
        lambda: Result(question, run.solve(question.problem, relay)), tick=tick, stop=run.stop, salvage=Interrupted
    )


def _indices(network: Network, tree: Any) -> list[int]:
    if is_path(tree):
        os.stat(tree)
        return network.instance.read_tree(os.fspath(tree))
    if isinstance(tree, Tree):
        return network.find_again(tree.indices, tree.edges)
    if is_a(tree, "pandas", "DataFrame"):
        raise TypeError("give the tree's rows as a list of (u, v) pairs or of positions, not as a DataFrame")
    if is_a(tree, "networkx", "Graph"):
        tree = tree.edges(keys=True) if tree.is_multigraph() and network.keys is not None else tree.edges()
    return network.find(tree, parallel=False)
