"""What each link of a tree is worth, and what its caution costs."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._api import Callback, pose
from ._network import Network
from ._options import SolveOptions
from ._results import Interrupted, Progress, Question, Result, Tree
from ._watch import watched

if TYPE_CHECKING:
    import geopandas as gpd
    import pandas as pd
    from typing_extensions import Unpack

    from ._inputs import Graph

#: The most seconds to wait after Ctrl-C, as each price still needs its bound and its first tree.
_LAST_PASS = 30


@dataclass(frozen=True)
class Price:
    """The best tree that reverses the choice of one edge: it lacks a chosen edge, or holds another.

    Attributes:
        index: The edge's place among the input's edges, from 0.
        edge: The edge as `(u, v)` with the caller's own nodes, or as `(u, v, key)` from a multigraph.
        chosen: Whether the explained tree holds it.
        objective: The value of the best such tree that was found, or `None` if none was.
        lower_bound: No such tree is worth less. It is `None` if it is proved that there is no such tree.
        price: `objective` less that of the explained tree.
        least_price: `lower_bound` less the same. It is below `price` until that is proved.
        status: What is proved of the two values, as of a `Result`.
        adds: The indices of the edges that this tree has and the explained one lacks.
        drops: The indices of the edges that it lacks and the explained one has.
    """

    index: int
    edge: tuple[Any, ...]
    chosen: bool
    objective: float | None
    lower_bound: float | None
    price: float | None
    least_price: float | None
    status: str
    adds: list[int]
    drops: list[int]


class Corner(Tree):
    """A tree that is best for some blend of the mean and the objective.

    Attributes:
        mean: The expectation of its plain totals.
    """

    def __init__(self, network: Network, mean: float, tree: _native._Tree) -> None:
        super().__init__(network, tree)
        self.mean = mean

    def _headline(self) -> str:
        return f"mean {self.mean:.10g}, {super()._headline()}"


class Explanation(Result):
    """A result with the price of each choice, and the trade-off between mean and objective.

    Attributes:
        status: The least that is proved of the tree, the prices and the trade-off.
        tree_status: What is proved of the tree alone.
        tradeoff: The corners of the lower convex hull of all trees, from the least mean to the least objective.
        tradeoff_status: What is proved of those.
        seconds: The time that all of it took.
    """

    def __init__(self, question: Question, explanation: _native._Explanation) -> None:
        super().__init__(question, explanation.solution())
        fields = explanation.fields()
        self._explanation = explanation
        self.tree_status = self.status
        self.status = fields["status"]
        self.seconds = fields["seconds"]
        self.tradeoff = [Corner(question.network, *corner) for corner in fields["tradeoff"]]
        self.tradeoff_status = fields["tradeoff_status"]

    @cached_property
    def prices(self) -> list[Price]:
        """A price for each edge that is neither required, forbidden nor ignored, in input order.

        Above 5,000 edges: for the chosen ones, and the 1,000 others that seem nearest to being chosen.
        """
        prices = self._explanation.prices()
        edges = self._network.edges([price["index"] for price in prices])
        return [Price(edge=edge, **price) for price, edge in zip(prices, edges, strict=True)]

    def prices_to_pandas(self) -> pd.DataFrame:
        """A row for each price, under the edge's index. A value that is `None` becomes NaN."""
        import pandas as pd

        prices = self.prices
        index = pd.Index([price.index for price in prices], dtype="int64", name="index")
        ends = ["source", "target"] + ["key"] * (self._network.keys is not None)
        frame = pd.DataFrame([price.edge for price in prices], index, ends)
        numbers = dict.fromkeys(["price", "least_price", "objective", "lower_bound"], float)
        types = {"chosen": bool, **numbers, "status": str}
        for name, dtype in types.items():
            frame[name] = pd.Series([getattr(price, name) for price in prices], index, dtype)
        return frame

    def to_geopandas(self) -> gpd.GeoDataFrame:
        """The links of a map, with `price` and `least_price` as the ends of each range, and NaN where there is none."""
        frame = super().to_geopandas()
        ranges = {price.index: (price.price, price.least_price) for price in self.prices if price.chosen}
        for end, name in enumerate(["price", "least_price"]):
            while name in frame:
                name += "_2"
            values = [ranges.get(index, (None, None))[end] for index in self.indices]
            frame[name] = np.array(values, dtype=float)
        return frame

    def summary(self) -> str:
        """The text that the command line prints."""
        return self._explanation.summary(self._question.problem)

    def to_json(self) -> str:
        """The command line's JSON, whose numbers keep the digits that floats lose."""
        return self._explanation.json(self._question.problem)

    def to_html(self) -> str:
        """The report, with the links coloured by price and the trade-off plotted."""
        return self._explanation.html(self._question.problem)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file with the prices, as `-o` does. It never overwrites an input."""
        self._explanation.write(self._question.problem, os.fspath(path), self._network.paths)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._question, self._explanation.pickled())


def _restored(question: Question, pickled: bytes) -> Explanation:
    return Explanation(question, _native.explain.Explanation(pickled))


def explain(graph: Graph, *, progress: Callback | None = None, **options: Unpack[SolveOptions]) -> Explanation:
    """Finds the best tree, the price of each edge, and the trade-off between mean and objective.

    The arguments are those of `solve`. A time limit covers all of it, and each price then has a valid bound.

    Raises:
        ValueError: For bad input or a bad option, which the message names.
        Interrupted: After Ctrl-C. Its `result` is the explanation so far.
    """
    run = _native.Run()
    question = pose(graph, options)

    def tick() -> None:
        moment = run.news()
        if progress and moment and progress(Progress(*moment)):
            run.stop()

    def work() -> Explanation:
        return Explanation(question, _native.explain.search(run, question.problem))

    return watched(work, tick=tick, stop=run.stop, salvage=Interrupted, extra_grace=_LAST_PASS)
