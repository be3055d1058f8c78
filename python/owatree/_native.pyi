from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any, Protocol, TypeAlias, TypedDict, final

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells, Graph
from ._maps import Layer, Overlays
from ._matrices import Entries
from ._options import Settings

VERSION: str
# The version, and a hash of the sources of the model and the search.
BUILD: str

# The objective, the totals, the weights by rank and the edges' indices.
_Tree: TypeAlias = tuple[float, list[float], list[float], list[int]]
# The seconds, the objective, the lower bound, the gap and the nodes.
_Moment: TypeAlias = tuple[float, float, float, float, int]

class _Fields(TypedDict):
    status: str
    tree: _Tree
    lower_bound: float
    gap: float
    tolerance: float
    alternatives: list[_Tree]
    engine: str
    nodes: int
    seconds: float
    history: list[_Moment]

_Origin: TypeAlias = tuple[list[int], str] | tuple[Problem, int] | tuple[int, tuple[int, int] | None, int]
_Optima: TypeAlias = tuple[list[int] | None, float | None, list[float] | None, float | None]

class _Findings(TypedDict):
    solver: str
    nodes: int
    programs: int
    relaxations: int
    messages: list[str]
    least: _Optima
    rows: list[tuple[list[int], bool, _Optima]]

class _Relay(Protocol):
    patience: timedelta
    def workers(self) -> int: ...
    def start(self, model: bytes, tasks: list[bytes], trees: bytes) -> None: ...
    def exchange(self, trees: bytes | None) -> tuple[list[tuple[int, bytes]], list[bytes]]: ...
    def give_up(self, error: BaseException) -> None: ...

class _Lines(TypedDict):
    fields: list[str]
    geometries: list[bytes]
    lengths: list[float]
    crs: str | None

@final
class Instance:
    def __new__(
        cls,
        scenarios: Sequence[str],
        names: NDArray[np.int64] | list[str],
        ends: NDArray[np.uint32],
        costs: NDArray[Any] | list[str],
        coordinates: list[tuple[float, float]] | None,
        remarks: tuple[list[str], list[str]] = ...,
        extras: bytes | None = None,
    ) -> Instance: ...
    def remarks(self) -> tuple[list[str], list[str]]: ...
    def scenarios(self) -> list[str]: ...
    def names(self) -> list[str]: ...
    def ends(self, indices: list[int]) -> NDArray[np.uint32]: ...
    def costs(self, indices: list[int]) -> NDArray[np.float64]: ...
    def lines(self, indices: list[int]) -> _Lines: ...
    def between(self, pairs: list[tuple[int, int]]) -> list[list[int]]: ...
    def select(self, text: str, forbid: bool) -> list[int]: ...
    def read_tree(self, path: str) -> list[int]: ...

@final
class Solution:
    def fields(self) -> _Fields: ...

@final
class Problem:
    def __new__(cls, instance: Instance, settings: Settings) -> Problem: ...
    def warning(self) -> str | None: ...
    def evaluate(self, edges: list[int]) -> _Tree: ...
    def summary(self, solution: Solution) -> str: ...
    def json(self, solution: Solution) -> str: ...
    def html(self, solution: Solution) -> str: ...
    def evaluation(self, edges: list[int], solution: Solution, json: bool) -> str: ...
    def write(self, solution: Solution, path: str, inputs: list[str]) -> None: ...

class _Price(TypedDict):
    index: int
    chosen: bool
    objective: float | None
    lower_bound: float | None
    price: float | None
    least_price: float | None
    status: str
    adds: list[int]
    drops: list[int]

class _ExplanationFields(TypedDict):
    status: str
    tradeoff_status: str
    seconds: float
    tradeoff: list[tuple[float, _Tree]]

@final
class _Explanation:
    def __new__(cls, pickled: bytes) -> _Explanation: ...
    def pickled(self) -> bytes: ...
    def solution(self) -> Solution: ...
    def fields(self) -> _ExplanationFields: ...
    def prices(self) -> list[_Price]: ...
    def summary(self, problem: Problem) -> str: ...
    def json(self, problem: Problem) -> str: ...
    def html(self, problem: Problem) -> str: ...
    def write(self, problem: Problem, path: str, inputs: list[str]) -> None: ...

# A submodule.
class explain:
    Explanation = _Explanation
    @staticmethod
    def search(run: Run, problem: Problem) -> _Explanation: ...

@final
class Ranking:
    def __new__(cls, instance: Instance, settings: Settings, count: int | None) -> Ranking: ...
    def advance(self) -> _Tree | None: ...

@final
class Run:
    def stop(self) -> None: ...
    def news(self) -> _Moment | None: ...
    def verify(self, origin: _Origin, settings: Settings) -> _Findings: ...
    def solve(self, problem: Problem, relay: _Relay | None = None) -> Solution: ...

class _Checked(TypedDict):
    objective: str
    lower_bound: str
    optimal: bool
    gap: float
    indices: list[int]
    scenarios: list[str]
    weights: str
    probabilities: list[float] | None
    regret: bool
    forest: bool
    required: list[int]
    forbidden: list[int]
    budgets: list[tuple[str, float]]
    steps: int
    summary: str

class certificate:
    @staticmethod
    def solve(run: Run, problem: Problem, path: str, inputs: list[str]) -> tuple[Solution, str | None]: ...
    @staticmethod
    def budget_names(path: str) -> list[str]: ...
    @staticmethod
    def check(run: Run, instance: Instance, path: str, settings: Settings) -> _Checked: ...

def run_command(arguments: list[str], launcher: list[str]) -> int: ...
def run_task(model: bytes, task: bytes, trade: Callable[[bytes | None], bytes | None]) -> bytes: ...

class _FrontFields(TypedDict):
    status: str
    epsilon: float
    tolerance: float
    seconds: float
    count: int
    warning: str | None

class _Front(Protocol):
    def pickled(self) -> bytes: ...
    def fields(self) -> _FrontFields: ...
    def costs(self) -> NDArray[np.float64]: ...
    def edges(self, index: int) -> list[int]: ...
    def summary(self, problem: Problem) -> str: ...
    def json(self, problem: Problem) -> str: ...
    def html(self, problem: Problem) -> str: ...
    def write(self, problem: Problem, path: str, inputs: list[str]) -> None: ...

class _FrontModule(Protocol):
    def Front(self, pickled: bytes) -> _Front: ...
    def search(self, run: Run, problem: Problem) -> _Front: ...

front: _FrontModule

class _Reading(TypedDict):
    instance: Instance
    note: str
    weights: str | None
    roles: list[str]
    links: int | None
    inspection: tuple[str, str] | None

def read_files(paths: list[str], overlays: Overlays, settings: Settings, inspect: bool) -> _Reading: ...
def read_layer(features: Layer, overlays: Overlays, settings: Settings, inspect: bool) -> _Reading: ...
def read_table(
    columns: list[tuple[str, Cells]], graph: Graph | None, overlays: Overlays, settings: Settings, inspect: bool
) -> _Reading: ...
def read_matrices(entries: Entries, settings: Settings, inspect: bool) -> _Reading: ...
def read_instance(instance: Instance, settings: Settings, inspect: bool) -> _Reading: ...
