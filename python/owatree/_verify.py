"""The paper's Proposition 3 and Algorithm 1, checked with an LP solver."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native
from ._api import pose
from ._options import Number, VerifyOptions, given, search_settings
from ._watch import watched

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._inputs import Graph


@dataclass(frozen=True)
class Optima:
    """The optimum in whole numbers and that of the relaxation, with the weights scaled to sum 1. `None` is unsolved."""

    vector: list[int] | None
    bound: float | None
    relaxed_vector: list[float] | None
    relaxed_bound: float | None


@dataclass(frozen=True)
class Program(Optima):
    """The program of one order of the scenarios, which are numbered from 0. `star` marks the paper's π*."""

    permutation: list[int]
    star: bool


@dataclass(frozen=True)
class Verification(Optima):
    """What `verify` found. It passed if `mismatches` is 0. The optima and `rows` are set if one node was checked."""

    solver: str
    nodes: int
    programs: int
    relaxations: int
    messages: list[str]
    rows: list[Program]

    @property
    def mismatches(self) -> int:
        """The disagreements and unsolved programs. `messages` has a sentence for each."""
        return len(self.messages)


def verify(
    graph: Graph | None = None,
    *,
    nodes: int = 20,
    minima: Iterable[int] | None = None,
    mean: Number | None = None,
    random: int | None = None,
    scenario_count: int | tuple[int, int] | None = None,
    seed: int = 0,
    **options: Unpack[VerifyOptions],
) -> Verification:
    """Solves all q! programs of each node, and compares their minimum with its closed form.

    The nodes are up to `nodes` from the paper's search on `graph`, or the one with these `minima` and this `mean`, or
    `random` seeded ones with `scenario_count` scenarios, which may be a pair (fewest, most).
    """
    if sum(source is not None for source in (graph, minima, random)) != 1 or (minima is None) != (mean is None):
        raise ValueError("give exactly one of a graph, minima with a mean, and random")
    chosen = given(options, ["weights", "threads"] if graph is None else VerifyOptions.__annotations__)
    origin: _native._Origin
    if graph is not None:
        origin = pose(graph, chosen).problem, _whole(nodes, "nodes", 1)
    elif minima is not None:
        origin = [_whole(least, "each of the minima", 0) for least in minima], str(mean)
    else:
        ends = (scenario_count, scenario_count) if not isinstance(scenario_count, tuple) else scenario_count
        fewest, most = (0 if end is None else _whole(end, "scenario_count", 1) for end in ends)
        origin = _whole(random, "random", 1), (fewest, most) if fewest else None, _whole(seed, "seed", 0)
    run, settings = _native.Run(), search_settings(chosen)
    found = watched(lambda: run.verify(origin, settings), stop=run.stop)
    rows = [Program(*optima, permutation, star) for permutation, star, optima in found["rows"]]
    counts = found["nodes"], found["programs"], found["relaxations"]
    return Verification(*found["least"], found["solver"], *counts, found["messages"], rows)


def _whole(value: object, name: str, least: int) -> int:
    if not hasattr(value, "__index__") or not least <= operator.index(value) < 2**63:
        raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
    return operator.index(value)
