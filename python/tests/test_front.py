import json
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pytest

import owatree

Arrays = tuple[np.ndarray, np.ndarray]


def test_the_points_are_trees_of_the_callers_graph(triangle: nx.Graph) -> None:
    front = owatree.front(triangle)
    assert repr(front) == "<owatree.Front: complete, 2 points>"
    assert front.costs.tolist() == [tree.costs for tree in front] == [[5, 16], [10, 9]]
    assert front[-1].edges == [("A", "C"), ("B", "C")] and front[-1].objective == 9.5
    assert [tree.indices for tree in front[::-1]] == [[1, 2], [0, 2]]
    assert front.to_pandas().loc[1].to_dict() == {"dry": 10, "wet": 9}
    with pytest.raises(IndexError, match="no point 2"):
        front[2]
    assert owatree.front(triangle, forbid=[("B", "C")]).costs.tolist() == [[7, 17]]


def test_it_gives_what_the_command_gives(valley: Path, command_line: Callable[..., Any], tmp_path: Path) -> None:
    front = pickle.loads(pickle.dumps(owatree.front(valley, threads=1)))
    points = command_line("front", valley, "--threads", 1)["points"]
    assert json.loads(front.to_json())["points"] == points
    assert [{"costs": tree.costs, "edges": tree.indices} for tree in front] == points
    assert "complete front" in front.summary() and "allow-scripts" in front._repr_html_()
    front.save(tmp_path / "front.csv")
    assert len((tmp_path / "front.csv").read_text().splitlines()) == len(front) + 1
    with pytest.raises(ValueError, match=r"\.json, \.csv or \.html"):
        front.save(tmp_path / "front.dot")


def test_a_cover_comes_within_epsilon_of_the_front(complete: Callable[..., Arrays]) -> None:
    front = owatree.front(complete(9, 3))
    cover = owatree.front(complete(9, 3), epsilon="10%")
    assert cover.epsilon == 0.1 and len(cover) < len(front) / 2
    assert (10 * cover.costs[:, None] <= 11 * front.costs).all(axis=2).any(axis=0).all()


def test_an_objective_is_refused(triangle: nx.Graph) -> None:
    with pytest.raises(TypeError, match="weights"):
        owatree.front(triangle, weights="max")  # type: ignore[call-arg]


def test_rounded_costs_raise_a_warning(complete: Callable[..., Arrays]) -> None:
    ends, costs = complete(8, 2)
    with pytest.warns(owatree.InputWarning, match="rounded"):
        front = owatree.front((ends, costs**3 / 7))
    assert 0 < front.tolerance < 1e-3


def test_limits_callbacks_and_ctrl_c_give_the_points_found(endless: Arrays, ctrl_c: Any) -> None:
    assert owatree.front(endless, time_limit=0.1).status == "time_limit"
    assert owatree.front(endless, progress=lambda progress: progress.points > 0).status == "interrupted"
    with pytest.raises(owatree.Interrupted) as caught:
        owatree.front(endless, progress=ctrl_c)
    found: Any = caught.value.result
    assert found.status == "interrupted" and len(found[0].edges) == 79
