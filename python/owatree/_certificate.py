"""Writing and checking certificates."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._inputs import network_of
from ._network import Network
from ._options import InputOptions, given, search_settings
from ._results import Interrupted, Progress, Question, Result
from ._watch import watched

if TYPE_CHECKING:
    from datetime import timedelta

    from typing_extensions import Unpack

    from ._inputs import Graph, Path


class Checked:
    """The problem that a certificate states, and what it has proved about it.

    Attributes:
        objective: The value of the certificate's tree. `exact_objective` is the same as a `Fraction`.
        lower_bound: No allowed tree is worth less. `exact_lower_bound` is the same as a `Fraction`.
        optimal: Whether the two are exactly equal.
        gap: (objective − lower_bound) / max(|objective|, |lower_bound|), and 0 when they are equal.
        indices: The place of each of the tree's edges among the input's edges, from 0.
        scenarios: The scenarios that the objective is about.
        weights: The weights, as `solve` takes them.
        probabilities: The probability of each scenario, or `None` if they are equally likely.
        regret: Whether each total counts less its scenario's own optimum.
        forest: Whether the graph has several components.
        required: The indices of the edges that an allowed tree holds.
        forbidden: The indices of those that it lacks.
        budgets: The name and the limit of each budget.
        steps: The number of steps that were checked.
    """

    def __init__(self, network: Network, fields: _native._Checked) -> None:
        self._network, self._summary = network, fields["summary"]
        self.exact_objective = Fraction(fields["objective"])
        self.exact_lower_bound = Fraction(fields["lower_bound"])
        self.optimal = fields["optimal"]
        self.gap = fields["gap"]
        self.indices = fields["indices"]
        self.scenarios = fields["scenarios"]
        self.weights = fields["weights"]
        self.probabilities = fields["probabilities"]
        self.regret = fields["regret"]
        self.forest = fields["forest"]
        self.required = fields["required"]
        self.forbidden = fields["forbidden"]
        self.budgets = fields["budgets"]
        self.steps = fields["steps"]

    @property
    def objective(self) -> float:
        return float(self.exact_objective)

    @property
    def lower_bound(self) -> float:
        return float(self.exact_lower_bound)

    @cached_property
    def edges(self) -> list[tuple[Any, ...]]:
        """The tree's edges as `(u, v)` with the caller's own nodes, or as `(u, v, key)` from a multigraph."""
        return self._network.edges(self.indices)

    def summary(self) -> str:
        """The text that the command line prints."""
        return self._summary

    def __repr__(self) -> str:
        verdict = "optimal" if self.optimal else f"lower bound {self.lower_bound:.10g}"
        return f"<owatree.Checked: {verdict}, objective {self.objective:.10g}, {self.steps} steps>"


def solve_certified(
    run: _native.Run, question: Question, progress: Callable[[Progress], object] | None, certificate: Path
) -> Result:
    """Solves, and writes the certificate. The warning about a proof that was cut short points at the caller's caller."""
    path = os.fspath(certificate)

    def work() -> tuple[Result, str | None]:
        solution, warning = _native.certificate.solve(run, question.problem, path, question.network.paths)
        return Result(question, solution), warning

    def tick() -> None:
        moment = run.news()
        if progress and moment and progress(Progress(*moment)):
            run.stop()

    result, warning = watched(work, tick=tick, stop=run.stop, salvage=lambda done: Interrupted(done[0]))
    if warning:
        warnings.warn(warning, stacklevel=3)
    return result


def check(
    graph: Graph,
    certificate: Path,
    *,
    time_limit: float | str | timedelta | None = None,
    **options: Unpack[InputOptions],
) -> Checked:
    """Checks a certificate that `solve` wrote, in exact integers and with no search.

    The objective and the constraints are the certificate's own, and the result states them. It takes the options of
    `solve` that read the input, which must be the same as they were there.

    Raises:
        ValueError: If the certificate is refused, with the line that fails, or if the time limit ends the check.
    """
    run, path = _native.Run(), os.fspath(certificate)
    chosen = given(options, InputOptions.__annotations__)
    settings = search_settings({} if time_limit is None else {"time_limit": time_limit})
    # The limits are the certificate's. These only make the reader keep their columns.
    if columns := _native.certificate.budget_names(path):
        chosen["budget"] = dict.fromkeys(columns, 0)
    network = watched(lambda: network_of(graph, chosen))
    network.warn(stacklevel=2)
    return Checked(
        network, watched(lambda: _native.certificate.check(run, network.instance, path, settings), stop=run.stop)
    )
