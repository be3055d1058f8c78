"""What the calls return."""

from __future__ import annotations

import html
import os
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._network import Network
from ._options import Settings

if TYPE_CHECKING:
    import geopandas as gpd
    import networkx as nx
    import pandas as pd

#: A larger report would swell the notebook's file, so the summary is shown instead.
_MOST_EDGES_IN_A_NOTEBOOK = 20_000


@dataclass(frozen=True)
class Progress:
    """The state of a run at one moment."""

    seconds: float
    objective: float
    lower_bound: float
    gap: float
    nodes: int


@dataclass(eq=False)
class Question:
    """A network with its settings. The native problem follows from the two, so a pickle leaves it out."""

    network: Network
    settings: Settings

    @cached_property
    def problem(self) -> _native.Problem:
        return _native.Problem(self.network.instance, self.settings)

    def __getstate__(self) -> dict[str, Any]:
        return {"network": self.network, "settings": self.settings}


class Tree:
    """A spanning tree and its worth.

    Attributes:
        objective: The value, with the weights scaled to sum 1. From `spanning_trees`, the mean of `costs`.
        costs: The total in each scenario, in the order of `scenarios`.
        weights: The scaled weights by rank, worst first. Under probabilities, as they fall on this tree.
        indices: The place of each edge among the input's edges, from 0.
    """

    def __init__(self, network: Network, tree: _native._Tree) -> None:
        self._network = network
        self.objective, self.costs, self.weights, self.indices = tree

    @property
    def scenarios(self) -> list[str]:
        """The scenario names."""
        return self._network.instance.scenarios()

    @property
    def notes(self) -> list[str]:
        """What was understood of the input."""
        return self._network.instance.remarks()[0]

    @property
    def warnings(self) -> list[str]:
        """The doubts about the input, which were also raised as `InputWarning`s."""
        return self._network.instance.remarks()[1]

    @cached_property
    def edges(self) -> list[tuple[Any, ...]]:
        """The edges as `(u, v)` with the caller's own nodes, or as `(u, v, key)` from a multigraph."""
        return self._network.edges(self.indices)

    def to_networkx(self) -> nx.Graph[Any]:
        """The tree as a new graph, with the caller's own nodes, keys and attributes."""
        return self._network.to_networkx(self.indices)

    def to_pandas(self) -> pd.DataFrame:
        """The chosen rows of the caller's DataFrame, or else a row for each edge with its ends and its costs."""
        return self._network.to_pandas(self.indices)

    def to_geopandas(self) -> gpd.GeoDataFrame:
        """The links of a map in the input's system, each with `source`, `target`, `length_m` and its costs."""
        return self._network.to_geopandas(self.indices)

    def __repr__(self) -> str:
        return f"<owatree.{type(self).__name__}: {self._headline()}, {len(self.indices)} edges>"

    def _headline(self) -> str:
        return f"objective {self.objective:.10g}"


class Result(Tree):
    """The best tree of a run, and what was proved about it. A notebook shows it as the report.

    Attributes:
        status: `optimal`, `within_epsilon`, `time_limit`, `memory_limit` or `interrupted`.
        lower_bound: No allowed tree has a lower objective.
        gap: (objective − lower_bound) / max(|objective|, |lower_bound|), and 0 when they are equal.
        tolerance: 0, or where costs had to be rounded, the most by which `objective` can exceed the optimum.
        alternatives: The best trees in order, this one first, if alternatives were asked for.
        engine: What ran.
        nodes: The nodes or trees visited.
        seconds: The time taken.
        history: The best value and the bound over time.
    """

    def __init__(self, question: Question, solution: _native.Solution) -> None:
        fields = solution.fields()
        super().__init__(question.network, fields["tree"])
        self._question, self._solution = question, solution
        self.status = fields["status"]
        self.lower_bound = fields["lower_bound"]
        self.gap = fields["gap"]
        self.tolerance = fields["tolerance"]
        self.alternatives = [Tree(question.network, tree) for tree in fields["alternatives"]]
        self.engine = fields["engine"]
        self.nodes = fields["nodes"]
        self.seconds = fields["seconds"]
        self.history = [Progress(*moment) for moment in fields["history"]]

    def summary(self) -> str:
        """The text that the command line prints."""
        return self._question.problem.summary(self._solution)

    def to_json(self) -> str:
        """The command line's JSON, whose numbers keep the digits that floats lose."""
        return self._question.problem.json(self._solution)

    def to_html(self) -> str:
        """The report, as a whole page."""
        return self._question.problem.html(self._solution)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a `.json`, `.csv`, `.dot`, `.html`, `.geojson` or `.gpkg` file, as `-o` does, but never over an input."""
        self._question.problem.write(self._solution, os.fspath(path), self._network.paths)

    def _headline(self) -> str:
        return f"{self.status}, {super()._headline()}, gap {self.gap:.2g}"

    def _repr_html_(self) -> str:
        if len(self.indices) > _MOST_EDGES_IN_A_NOTEBOOK:
            return f"<pre>{html.escape(self.summary())}</pre>"
        frame = 'title="owatree report" sandbox style="width:100%;height:720px;border:0;resize:vertical"'
        return f'<iframe {frame} srcdoc="{html.escape(self.to_html())}"></iframe>'


class Evaluation(Tree):
    """A given tree beside the best that a search finds.

    Attributes:
        best: The result of that search.
    """

    def __init__(self, tree: _native._Tree, best: Result) -> None:
        super().__init__(best._network, tree)
        self.best = best

    @property
    def optimum(self) -> float | None:
        """The least objective of any allowed tree, or `None` if the search did not prove it."""
        return min(self.best.objective, self.objective) if self.best.status == "optimal" else None

    @property
    def lower_bound(self) -> float:
        """No allowed tree has a lower objective."""
        return self.best.lower_bound

    @property
    def gap(self) -> float:
        """From this tree to `optimum`, or else to `lower_bound`, as a share of the larger in size."""
        floor = self.lower_bound if self.optimum is None else self.optimum
        return 0.0 if floor == self.objective else (self.objective - floor) / max(abs(self.objective), abs(floor))

    def summary(self) -> str:
        """The text that the command line prints."""
        return self.best._question.problem.evaluation(self.indices, self.best._solution, False)

    def to_json(self) -> str:
        """The command line's JSON."""
        return self.best._question.problem.evaluation(self.indices, self.best._solution, True)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search.

    Attributes:
        result: The best tree so far, with a valid bound.
    """

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
