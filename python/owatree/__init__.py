"""Robust spanning trees, proved optimal.

Each edge of a network has one cost in each of several scenarios. `solve` finds the spanning tree whose totals, sorted
from worst to best, have the least ordered weighted average. `owatree.dask` spreads the work over a cluster.
"""

import importlib
from types import ModuleType

from . import _native
from ._api import evaluate, inspect, solve, spanning_trees
from ._certificate import Checked, check
from ._explain import Corner, Explanation, Price, explain
from ._front import Front, FrontProgress, front
from ._inspection import Column, InputWarning, Inspection
from ._results import Evaluation, Interrupted, Progress, Result, Tree
from ._verify import Program, Verification, verify

__version__: str = _native.VERSION
__all__ = [
    "Checked",
    "Column",
    "Corner",
    "Evaluation",
    "Explanation",
    "Front",
    "FrontProgress",
    "InputWarning",
    "Inspection",
    "Interrupted",
    "Price",
    "Program",
    "Progress",
    "Result",
    "Tree",
    "Verification",
    "check",
    "evaluate",
    "explain",
    "front",
    "inspect",
    "solve",
    "spanning_trees",
    "verify",
]


def __getattr__(name: str) -> ModuleType:
    # Dask is optional and slow to import, so `owatree.dask` is loaded when it is first used.
    if name == "dask":
        return importlib.import_module(".dask", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
