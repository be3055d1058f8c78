from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

import owatree


def test_the_papers_example() -> None:
    found = owatree.verify(minima=[5, 10, 3], mean=7, weights=[6, 3, 1])
    assert (found.vector, found.bound, found.programs, found.mismatches) == ([6, 10, 5], 8.3, 6, 0)
    assert found.relaxed_vector == pytest.approx([5.5, 10, 5.5])
    assert [row.permutation for row in found.rows if row.star] == [[1, 0, 2]]


def test_random_nodes_and_those_of_a_search(valley: Path, command_line: Callable[..., Any]) -> None:
    found = owatree.verify(random=4, scenario_count=(2, 3), seed=7)
    assert (found.programs, found.mismatches, found.vector) == (2 + 6 + 2 + 6, 0, None)
    found, expected = owatree.verify(valley, nodes=3), command_line("verify", valley, "--nodes=3")
    assert (found.nodes, found.programs, found.mismatches) == (3, expected["programs"], 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "exactly one"),
        ({"minima": [1, 2]}, "exactly one"),
        ({"minima": [1.5, 2], "mean": 2}, "whole number"),
        ({"minima": [1, 2], "mean": float("nan")}, "finite"),
        ({"random": 0}, "from 1 up"),
        ({"random": 1, "scenario_count": 9}, "8"),
    ],
)
def test_bad_arguments(arguments: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        owatree.verify(**arguments)
