"""Options, results, and agreement with the command line and NetworkX."""

import html
import itertools
import json
import pickle
import subprocess
import sys
from collections.abc import Callable
from datetime import timedelta
from fractions import Fraction
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import owatree

OPTIONS: list[dict[str, Any]] = [
    {},
    {"weights": "max", "regret": True},
    {"weights": "leximax"},
    {"weights": "hurwicz:0.7"},
    {"weights": "cvar:0.6", "probabilities": "5,3,1,1"},
    {"alternatives": 4, "require": "0,1", "forbid": "5"},
    {"engine": "kbest", "weights": "4,3,2,2"},
    {"bound": "paper", "threads": 1, "time_limit": 100},
]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_python_and_the_command_line_agree(
    options: dict[str, Any], complete: Callable[..., Any], command_line: Callable[..., Any], tmp_path: Path
) -> None:
    flags = [f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}") for name, value in options.items()]
    for seed, divisor in enumerate([1, 100, 7]):
        ends, costs = complete(7, 4, seed)
        costs = costs / divisor
        frame = pd.DataFrame(ends, columns=["source", "target"]).join(pd.DataFrame(costs, columns=list("abcd")))
        frame.to_csv(path := tmp_path / "edges.csv", index=False)
        expected = command_line("solve", path, *flags)
        for graph in [path, frame, (ends, costs), nx.from_pandas_edgelist(frame, edge_attr=True)]:
            result = owatree.solve(graph, **options)
            assert (result.status, result.objective, result.costs) == (
                "optimal",
                expected["objective"],
                expected["costs"],
            )
            assert [tree.costs for tree in result.alternatives] == [
                t["costs"] for t in expected.get("alternatives", [])
            ]


@pytest.mark.parametrize("seed", range(5))
def test_spanning_trees_come_in_the_order_of_networkx(seed: int) -> None:
    graph, random = nx.connected_watts_strogatz_graph(6, 4, 0.5, seed=seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {edge: int(random.integers(-2, 6)) for edge in graph.edges}, "weight")
    trees = list(owatree.spanning_trees(graph))
    assert [tree.objective for tree in trees] == [tree.size("weight") for tree in nx.SpanningTreeIterator(graph)]
    assert len({tuple(tree.indices) for tree in trees}) == len(trees)
    assert nx.is_tree(trees[-1].to_networkx())


def test_spanning_trees_are_lazy_and_take_constraints(complete: Callable[..., Any], triangle: nx.Graph) -> None:
    assert len(list(itertools.islice(owatree.spanning_trees(complete(60, 2)), 3))) == 3
    assert [tree.objective for tree in owatree.spanning_trees(triangle, 2)] == [9.5, 10.5]
    assert [tree.objective for tree in owatree.spanning_trees(triangle, require=[("B", "A")])] == [10.5, 12]


@pytest.mark.parametrize("weights", ["3,1", [3, 1], (0.75, 0.25), np.array([6, 2]), [Fraction(1), Fraction(1, 3)]])
def test_weights_in_any_form(triangle: nx.Graph, weights: Any) -> None:
    result = owatree.solve(triangle, weights=weights, time_limit=timedelta(minutes=1), epsilon=None)
    assert (result.objective, result.weights) == (9.75, [0.75, 0.25])


@pytest.mark.parametrize("shares", [[3, 1], {"wet": 1, "dry": 3}, pd.Series({"wet": 1, "dry": 3}), pd.Series([3, 1])])
def test_probabilities_in_order_or_by_name(triangle: nx.Graph, shares: Any) -> None:
    assert owatree.solve(triangle, weights="mean", probabilities=shares).objective == 7.75


def test_parallel_edges_are_forbidden_together_and_required_by_key() -> None:
    graph = nx.MultiGraph([(0, 1, "a", {"c": 1}), (0, 1, "b", {"c": 2}), (1, 2, "a", {"c": 3}), (0, 2, "a", {"c": 9})])
    assert owatree.solve(graph, forbid=[(1, 0)]).objective == 12
    assert owatree.solve(graph, require=[(0, 1, "b")]).objective == 5
    with pytest.raises(ValueError, match="parallel"):
        owatree.solve(graph, require=[(0, 1)])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"wieghts": "max"}, TypeError, "wieghts"),
        ({"weights": {3, 1}}, TypeError, "in order"),
        ({"weights": [1, 2, 3]}, ValueError, "3 weights for 2"),
        ({"time_limit": float("nan")}, ValueError, "time_limit"),
        ({"threads": -1}, ValueError, "threads"),
        ({"engine": "magic"}, ValueError, "kbest"),
        ({"delimiter": ";"}, ValueError, "does not apply"),
        ({"require": [("A", "Z")]}, ValueError, "no node 'Z'"),
        ({"require": ("A", "B")}, ValueError, "list of edges"),
        ({"require": [99]}, ValueError, "index 99"),
        ({"forbid": [-1]}, ValueError, "no edge"),
        ({"require": [0, 1, 2]}, ValueError, "cycle"),
    ],
)
def test_a_bad_option_is_named(triangle: nx.Graph, options: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        owatree.solve(triangle, **options)


def test_reversed_weights_get_a_warning_at_the_callers_line(triangle: nx.Graph) -> None:
    with pytest.warns(UserWarning, match="best scenario") as caught:
        owatree.solve(triangle, weights=[1, 3])
    assert caught[0].filename == __file__


def test_a_tree_is_evaluated_in_any_form(triangle: nx.Graph, tmp_path: Path) -> None:
    dry = owatree.solve(triangle, scenarios=["dry"])
    dry.save(path := tmp_path / "tree.csv")
    for tree in [dry, dry.to_networkx(), dry.indices, [("B", "A"), ("C", "B")], path]:
        found = owatree.evaluate(triangle, tree, weights="max")
        assert (found.objective, found.costs, found.optimum, found.gap) == (16, [5, 16], 10, 0.375)
    assert json.loads(found.to_json())["gap"] == found.gap and "60%" in found.summary()
    reordered = nx.Graph(reversed(list(triangle.edges(data=True))))
    assert owatree.evaluate(reordered, dry).costs == [5, 16]
    with pytest.raises(ValueError, match="not a spanning tree"):
        owatree.evaluate(triangle, [("A", "B")])


def test_a_result_survives_pickling_without_its_files(tmp_path: Path, triangle: nx.Graph) -> None:
    (path := tmp_path / "edges.csv").write_text("u,v,x,y\na,a,1,1\na,b,0.1,1e-30\nb,c,2,3\na,c,4,1\n")
    (required := tmp_path / "required.csv").write_text("a,c\n")
    results = [owatree.solve(path, require=f"@{required}", alternatives=2, regret=True), owatree.solve(triangle)]
    pickled = pickle.dumps(results)
    path.unlink()
    required.unlink()
    for result, copy in zip(results, pickle.loads(pickled), strict=True):
        assert (copy.edges, copy.to_json(), copy.to_html()) == (result.edges, result.to_json(), result.to_html())
        assert nx.utils.graphs_equal(copy.to_networkx(), result.to_networkx())


def test_a_notebook_gets_the_report_in_a_closed_frame(triangle: nx.Graph) -> None:
    result = owatree.solve(nx.relabel_nodes(triangle, {"A": '"><script>'}))
    frame = result._repr_html_()
    assert frame.count("<") == 2 and " sandbox " in frame
    assert html.unescape(frame.split('srcdoc="')[1].split('"')[0]) == result.to_html()


def test_saving_never_overwrites_the_input(valley: Path, tmp_path: Path) -> None:
    (path := tmp_path / "edges.csv").write_bytes(valley.read_bytes())
    result = owatree.solve(path)
    with pytest.raises(ValueError, match="is an input"):
        result.save(path)
    with pytest.raises(FileNotFoundError):
        result.save(tmp_path / "absent" / "tree.json")


def test_the_extras_are_not_imported_unasked() -> None:
    code = "import owatree, sys; owatree.solve(([[0, 1]], [1])).summary(); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, text=True)
    assert not {"networkx", "pandas", "dask"} & set(modules.stdout.split())
