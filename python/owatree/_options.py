"""The keywords, and their way to the command line's text. What they mean is decided in Rust."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict

from . import _maps
from ._arrays import name_text

Number: TypeAlias = float | Decimal | Fraction | str
#: An edge's index, `(u, v)`, `(u, v, key)` in a multigraph, or the command line's `"U,V"` or `"@FILE"`.
EdgeName: TypeAlias = int | str | tuple[Hashable, ...]


class FileOptions(TypedDict, total=False):
    """How a file is read."""

    format: str | None
    header: bool | str | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    symmetrize: str | None
    missing: Number | None
    sheet: str | Iterable[str] | None
    diagonal: bool | str | None
    hidden: str | None


class MapOptions(TypedDict, total=False):
    """How a map becomes a table of edges. `zones` and `existing` are GeoDataFrames or paths."""

    zones: Any
    existing: Any
    snap: Number | None
    length: bool | None
    neighbours: int | None
    #: An EPSG code, well-known text, a `pyproj.CRS`, or `"none"`.
    crs: Any
    layer: str | Iterable[str] | None


class InputOptions(FileOptions, MapOptions, total=False):
    """Which parts of the input are the endpoints and the costs."""

    scenarios: str | Iterable[Hashable] | None
    source: Hashable
    target: Hashable
    root: Hashable | Iterable[Hashable]
    save_edges: str | os.PathLike[str] | None


class TreeOptions(InputOptions, total=False):
    """Which trees are allowed."""

    require: str | Iterable[EdgeName] | None
    forbid: str | Iterable[EdgeName] | None
    forest: bool


class VerifyOptions(TreeOptions, total=False):
    """What the paper's bound depends on."""

    weights: str | Iterable[Number] | None
    regret: bool
    threads: int | None


class SolveOptions(VerifyOptions, total=False):
    """The rest of the objective, and the search."""

    probabilities: str | Iterable[Number] | Mapping[Any, Number] | None
    budget: str | Iterable[str] | Mapping[Any, Number] | None
    alternatives: int | None
    engine: str | None
    bound: str | None
    epsilon: Number | None
    time_limit: float | str | timedelta | None
    memory_limit: int | str | None


@dataclass
class Settings:
    """Options as the native module takes them."""

    flags: list[tuple[str, str]] = field(default_factory=list)
    scenarios: list[str] | None = None
    probabilities: list[tuple[str, str]] | None = None
    require: list[int] = field(default_factory=list)
    forbid: list[int] = field(default_factory=list)


def given(options: Mapping[str, Any], allowed: Iterable[str]) -> dict[str, Any]:
    """The options that are not `None`, which stands for the default."""
    known = sorted(allowed)
    for name in options:
        if name not in known:
            raise TypeError(f"unexpected keyword {name!r}: the options are {', '.join(known)}")
    return {name: value for name, value in options.items() if value is not None}


def several(value: Any) -> list[Any]:
    """The items of a collection, or one value alone."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def text(value: object) -> str:
    """A value as it would be typed. `str` keeps every digit of a float, a `Decimal` and a `Fraction`."""
    if isinstance(value, timedelta):
        return str(value.total_seconds())
    if isinstance(value, Mapping | set | frozenset):
        raise TypeError(f"expected a value or a list in order, not the {type(value).__name__} {value!r}")
    return ",".join(map(str, several(value)))


def _budget_flags(budget: Any) -> list[tuple[str, str]]:
    """One flag for each item of a mapping from columns to limits, or for each text `NAME=V`."""
    texts = [f"{name}={limit}" for name, limit in budget.items()] if hasattr(budget, "items") else several(budget)
    return [("budget", str(one)) for one in texts]


def reading_settings(options: Mapping[str, Any]) -> Settings:
    """The settings for reading files."""
    settings = Settings()
    for name, value in options.items():
        if name == "scenarios" and not isinstance(value, str):
            settings.scenarios = [str(scenario) for scenario in several(value)]
        elif name in ("header", "diagonal") and isinstance(value, bool):
            settings.flags.append((name, "yes" if value else "no"))
        elif name == "budget":
            settings.flags += _budget_flags(value)
        elif name in (*_maps.OVERLAYS, "save_edges"):
            if not _maps.is_map(value):
                settings.flags.append((name, os.fspath(value)))
        elif name == "crs":
            settings.flags.append((name, _maps.crs_text(value)))
        elif name == "root":
            settings.flags += [(name, name_text(node)) for node in several(value)]
        elif name in InputOptions.__annotations__:
            settings.flags += [(name, str(item)) for item in several(value)]
    return settings


def search_settings(options: Mapping[str, Any]) -> Settings:
    """The settings of a problem, but for its required and forbidden edges."""
    settings = Settings()
    for name, value in options.items():
        # A pandas Series with names is no Mapping, but is meant as one.
        if name == "probabilities" and hasattr(value, "items") and not _is_positional(value):
            settings.probabilities = [(str(scenario), str(share)) for scenario, share in value.items()]
        elif name == "budget":
            settings.flags += _budget_flags(value)
        elif name not in InputOptions.__annotations__ and name not in ("require", "forbid"):
            settings.flags.append((name, text(value)))
    return settings


def _is_positional(series: object) -> bool:
    return type(getattr(series, "index", None)).__name__ == "RangeIndex"
