"""GeoDataFrames as layers for the native reader of maps."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _cells
from ._arrays import name_text

OVERLAYS = ("zones", "existing")


@dataclass
class Layer:
    """Geometries in well-known binary, with a row of `columns` and an id for each."""

    name: str
    geometries: list[bytes | None]
    columns: list[tuple[str, _cells.Cells]]
    ids: list[str]
    crs: str | None


#: The zones and the existing lines, where they are in memory. Files go among the flags.
Overlays: TypeAlias = tuple[Layer | None, Layer | None]


def is_map(value: object) -> bool:
    """Whether this is a GeoSeries, or a GeoDataFrame that has a geometry."""
    geopandas = sys.modules.get("geopandas")
    kinds = (geopandas.GeoDataFrame, geopandas.GeoSeries) if geopandas else ()
    return isinstance(value, kinds) and hasattr(value, "geometry")


def crs_text(crs: Any) -> str:
    """A system as text. The first edition of well-known text is what a GeoPackage takes, where there is one."""
    if not hasattr(crs, "to_wkt"):
        return str(crs)
    try:
        return str(crs.to_wkt("WKT1_GDAL") or crs.to_wkt())
    except RuntimeError:
        return str(crs.to_wkt())


def properties(frame: Any) -> list[tuple[Any, Any]]:
    """The name and the series of each column that is no geometry."""
    columns = frame.items() if frame.ndim == 2 else []
    return [(name, series) for name, series in columns if series.dtype.name != "geometry"]


def holds_lines(frame: Any) -> bool:
    return bool(frame.geometry.geom_type.isin(["LineString", "MultiLineString"]).all())


def own_nodes(names: list[str], columns: Sequence[tuple[Any, Any]]) -> tuple[list[Any], list[Any]]:
    """The caller's value for each name of a vertex, and the labels of the columns that the names came from."""
    known = set(names)
    sources = []
    for label, values in columns:
        if all(name_text(value) in known for value in values):
            sources.append((label, {name_text(value): value for value in values}))
    # A column of small costs may happen to hold only names, but it holds fewer of them.
    sources.sort(key=lambda source: -len(source[1]))
    node_of = {name: node for _, nodes in reversed(sources[:2]) for name, node in nodes.items()}
    return [node_of.get(name, name) for name in names], [label for label, _ in sources[:2]]


def layer(frame: Any, name: str) -> Layer:
    return Layer(
        name,
        [wkb if isinstance(wkb, bytes) else None for wkb in frame.geometry.to_wkb(flavor="iso")],
        [(name_text(label), _cells.of_series(series)) for label, series in properties(frame)],
        [name_text(label) for label in frame.index],
        None if frame.crs is None else crs_text(frame.crs),
    )


def overlays(options: Mapping[str, Any]) -> Overlays:
    def overlay(name: str) -> Layer | None:
        value = options.get(name)
        if is_map(value):
            return layer(value, name)
        if value is not None and not isinstance(value, str | os.PathLike):
            raise TypeError(f"{name} takes a GeoDataFrame or a path, not a {type(value).__name__}")
        return None

    return overlay("zones"), overlay("existing")


def overlay_paths(options: Mapping[str, Any]) -> list[str]:
    """The files among the overlays. A missing one raises what Python callers expect."""
    paths = [os.path.abspath(options[name]) for name in OVERLAYS if isinstance(options.get(name), str | os.PathLike)]
    for path in paths:
        os.stat(path)
    return paths
