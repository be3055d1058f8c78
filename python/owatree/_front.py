"""The Pareto front, and covers of it."""

from __future__ import annotations

import html
import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from statistics import fmean
from typing import TYPE_CHECKING, Any, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._api import pose
from ._inspection import InputWarning
from ._options import Number, TreeOptions, given
from ._results import Interrupted, Question, Tree
from ._watch import watched

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack

    from ._inputs import Graph

#: A larger page would swell the notebook's file, so the summary is shown instead.
_MOST_POINTS_IN_A_NOTEBOOK = 20_000


class FrontOptions(TreeOptions, total=False):
    """The search for a front."""

    epsilon: Number | None
    time_limit: float | str | timedelta | None
    memory_limit: int | str | None
    threads: int | None


@dataclass(frozen=True)
class FrontProgress:
    """The search for a front at one moment. Some of the points that it holds may yet turn out to be dominated."""

    seconds: float
    points: int


class Front(Sequence[Tree]):
    """Trees in the lexicographic order of their totals, none of which dominates another.

    Each is made when it is asked for, and its `objective` is the mean of its `costs`. A notebook shows the page.

    Attributes:
        status: `complete`, `time_limit`, `memory_limit` or `interrupted`.
        epsilon: 0 for a front, and above that for a cover.
        tolerance: 0, or where costs had to be rounded, the most by which a tree may beat its point in a scenario.
        seconds: The time taken.
    """

    def __init__(self, question: Question, front: _native._Front) -> None:
        fields = front.fields()
        self._question = question
        self._front = front
        self._count = fields["count"]
        self.status = fields["status"]
        self.epsilon = fields["epsilon"]
        self.tolerance = fields["tolerance"]
        self.seconds = fields["seconds"]

    @property
    def scenarios(self) -> list[str]:
        """The scenario names."""
        return self._question.network.instance.scenarios()

    @property
    def notes(self) -> list[str]:
        """What was understood of the input."""
        return self._question.network.instance.remarks()[0]

    @property
    def warnings(self) -> list[str]:
        """The doubts about the input, and whether costs were rounded. They were also raised as `InputWarning`s."""
        rounding = self._front.fields()["warning"]
        return self._question.network.instance.remarks()[1] + ([rounding] if rounding else [])

    @cached_property
    def costs(self) -> NDArray[np.float64]:
        """The totals, with a row for each point and a column for each scenario. The array is read-only."""
        costs = self._front.costs().reshape(self._count, -1)
        costs.flags.writeable = False
        return costs

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> list[Tree]: ...
    def __getitem__(self, index: int | slice) -> Tree | list[Tree]:
        if isinstance(index, slice):
            return [self[place] for place in range(self._count)[index]]
        try:
            place = range(self._count)[index]
        except IndexError:
            raise IndexError(f"no point {index} among {self._count}") from None
        costs = self.costs[place].tolist()
        weights = [1 / len(costs)] * len(costs)
        return Tree(self._question.network, (fmean(costs), costs, weights, self._front.edges(place)))

    def to_pandas(self) -> pd.DataFrame:
        """The totals, with a row for each point under its place in the front."""
        import pandas as pd

        return pd.DataFrame(self.costs, pd.RangeIndex(self._count, name="point"), self.scenarios, copy=True)

    def summary(self) -> str:
        """The text that the command line prints."""
        return self._front.summary(self._question.problem)

    def to_json(self) -> str:
        """The command line's JSON, whose numbers keep the digits that floats lose."""
        return self._front.json(self._question.problem)

    def to_html(self) -> str:
        """The page, which plots the points and draws the tree of the one that is clicked."""
        return self._front.html(self._question.problem)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a `.json`, `.csv`, `.html`, `.geojson` or `.gpkg` file, as `-o` does. It never overwrites an input."""
        self._front.write(self._question.problem, os.fspath(path), self._question.network.paths)

    def __repr__(self) -> str:
        return f"<owatree.Front: {self.status}, {self._count} point{'s' * (self._count != 1)}>"

    def _repr_html_(self) -> str:
        if self._count > _MOST_POINTS_IN_A_NOTEBOOK:
            return f"<pre>{html.escape(self.summary())}</pre>"
        frame = 'title="owatree front" sandbox="allow-scripts" style="width:100%;height:720px;border:0;resize:vertical"'
        return f'<iframe {frame} srcdoc="{html.escape(self.to_html())}"></iframe>'

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._question, self._front.pickled())


def _restored(question: Question, pickled: bytes) -> Front:
    return Front(question, _native.front.Front(pickled))


def front(
    graph: Graph, *, progress: Callable[[FrontProgress], object] | None = None, **options: Unpack[FrontOptions]
) -> Front:
    """Finds one tree for each vector of totals that no tree dominates.

    Args:
        graph: As for `solve`.
        progress: Called with a `FrontProgress` about ten times a second. Returning `True` stops the run.
        **options: Those of `solve` that read the input, limit the trees or limit the run. With an `epsilon` it finds
            a cover: for every tree with totals x, a point that is at most x + epsilon * |x| in each scenario.

    Raises:
        ValueError: For bad input or a bad option, which the message names.
        Interrupted: After Ctrl-C. Its `result` is the `Front` of the points found.
    """
    run = _native.Run()
    question = pose(graph, given(options, FrontOptions.__annotations__))

    def tick() -> None:
        moment = run.news()
        if progress and moment and progress(FrontProgress(moment[0], moment[-1])):
            run.stop()

    found = watched(
        lambda: Front(question, _native.front.search(run, question.problem)),
        tick=tick,
        stop=run.stop,
        salvage=lambda found: Interrupted(cast(Any, found)),
    )
    if found.tolerance:
        warnings.warn(found.warnings[-1], InputWarning, stacklevel=2)
    return found
