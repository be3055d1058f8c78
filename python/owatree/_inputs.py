"""From a graph, a DataFrame, a map, arrays, matrices or files to a `Network`.

All but plain arrays go to the native reader, so the rules are those of the command line.
"""

from __future__ import annotations

import logging
import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _arrays, _cells, _maps, _matrices, _native
from ._network import FrameNetwork, GraphNetwork, Network
from ._options import InputOptions, MapOptions, reading_settings, several

if TYPE_CHECKING:
    import geopandas as gpd
    import networkx as nx
    import pandas as pd
    from numpy.typing import ArrayLike, NDArray

    Path: TypeAlias = str | os.PathLike[str]
    Graph: TypeAlias = (
        nx.Graph[Any]
        | pd.DataFrame
        | gpd.GeoSeries
        | tuple[ArrayLike, ArrayLike]
        | NDArray[Any]
        | Path
        | Sequence[Path]
        | list[Any]
    )

Options: TypeAlias = Mapping[str, Any]

_ARRAY_OPTIONS = {"scenarios", "root", "save_edges"}
_MATRIX_OPTIONS = _ARRAY_OPTIONS | {"symmetrize", "missing"}
_GRAPH_OPTIONS = _MATRIX_OPTIONS | {"decimal"}
_MAP_OPTIONS = set(MapOptions.__annotations__) - {"layer"}
_FRAME_OPTIONS = _GRAPH_OPTIONS | {"format", "source", "target"} | _MAP_OPTIONS
_END_NAMES = ({"u", "v"}, {"source", "target"}, {"from", "to"})


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` for a class of an optional package, without importing it."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _all_are(value: Any, is_kind: Callable[[object], bool]) -> bool:
    return is_kind(value) or (isinstance(value, list | tuple) and bool(value) and all(map(is_kind, value)))


def network_of(graph: Any, options: Options, *, inspect: bool = False) -> Network:
    """With `inspect`, the network has an `inspection`, and need not be one that can be solved."""

    def allow(names: set[str]) -> None:
        for name in options:
            if name in InputOptions.__annotations__ and name not in names:
                raise ValueError(f"the option {name} does not apply to a {type(graph).__name__}")

    if _all_are(graph, is_path):
        return _from_files([os.fspath(path) for path in several(graph)], options, inspect)
    if _maps.is_map(graph):
        allow(_FRAME_OPTIONS)
        return _from_map(graph, options, inspect)
    if is_a(graph, "pandas", "DataFrame"):
        allow(_FRAME_OPTIONS)
        return _from_frame(graph, options, inspect)
    if is_a(graph, "networkx", "Graph"):
        allow(_GRAPH_OPTIONS)
        return _from_graph(graph, options, inspect)
    if _all_are(graph, _is_sparse):
        allow(_MATRIX_OPTIONS)
        matrices = [graph] if _is_sparse(graph) else graph
        return _from_matrices(_matrices.of_sparse, matrices, list(range(matrices[0].shape[0])), options, inspect)
    if isinstance(graph, np.ndarray) and graph.ndim == 3:
        allow(_MATRIX_OPTIONS)
        return _from_matrices(_matrices.of_array, graph, list(range(graph.shape[1])), options, inspect)
    if isinstance(graph, list | tuple) and len(graph) == 2:
        allow(_ARRAY_OPTIONS)
        return _from_arrays(graph[0], graph[1], options, inspect)
    kinds = "a NetworkX graph, a DataFrame, a pair of arrays (endpoints, costs), an array of shape (q, n, n)"
    raise TypeError(f"expected {kinds}, sparse matrices or a path, not a {type(graph).__name__}")


def _listed_scenarios(options: Options) -> list[Any] | None:
    scenarios = options.get("scenarios")
    if scenarios is None:
        return None
    return [name.strip() for name in scenarios.split(",")] if isinstance(scenarios, str) else several(scenarios)


def _with_roots(options: Options, nodes: Sequence[Any], names: Sequence[str]) -> Options:
    """The options, with the roots by their names in place of the caller's nodes."""
    if "root" not in options:
        return options
    name_of = dict(zip(nodes, names, strict=True))
    roots = several(options["root"])
    for root in roots:
        if root not in name_of:
            raise ValueError(f"the root {root!r} is no node")
    return {**options, "root": [name_of[root] for root in roots]}


def _fields(reading: _native._Reading) -> dict[str, Any]:
    """What every `Network` takes from a reading, which also goes to the log."""
    logging.getLogger("owatree").info("%s", reading["note"])
    return {"instance": reading["instance"], "weights": reading["weights"], "inspection": reading["inspection"]}


def _from_files(paths: list[str], options: Options, inspect: bool) -> Network:
    for path in paths:
        if path != "-":
            os.stat(path)  # A missing file raises what Python callers expect.
    files = [os.path.abspath(path) for path in paths] + _maps.overlay_paths(options)
    reading = _native.read_files(paths, _maps.overlays(options), reading_settings(options), inspect)
    return Network(**_fields(reading), paths=files)


def _from_arrays(endpoints: Any, costs: Any, options: Options, inspect: bool) -> Network:
    scenarios = _listed_scenarios(options)
    ends, table = _arrays.exact(endpoints, "endpoints"), _arrays.exact(costs, "costs")
    table = table[:, None] if table.ndim == 1 else table
    if ends.ndim != 2 or ends.shape[1] != 2 or table.ndim != 2 or len(table) != len(ends):
        raise ValueError(
            f"the endpoints and costs need the shapes (m, 2) and (m, q), not {ends.shape} and {table.shape}"
        )
    if scenarios is None:
        scenarios = list(range(table.shape[1]))
    if len(scenarios) != table.shape[1]:
        raise ValueError(f"there are {len(scenarios)} scenario names for {table.shape[1]} columns of costs")
    instance, labels = _arrays.instance(ends, table, scenarios)
    network = Network(instance, labels)
    if not inspect and not options.keys() & {"root", "save_edges"}:
        return network
    settings = reading_settings(_with_roots(options, network.nodes, instance.names()))
    reading = _native.read_instance(instance, settings, inspect)
    return Network(reading["instance"], labels, inspection=reading["inspection"])


def _from_matrices(
    entries_of: Callable[[Any, list[str], list[str]], _matrices.Entries],
    matrices: Any,
    nodes: list[Any],
    options: Options,
    inspect: bool,
) -> Network:
    scenarios = _listed_scenarios(options) or range(len(matrices))
    names = _cells.distinct_names(nodes)
    entries = entries_of(matrices, [_arrays.name_text(name) for name in scenarios], names)
    settings = reading_settings(_with_roots(options, nodes, names))
    return Network(**_fields(_native.read_matrices(entries, settings, inspect)), labels=nodes)


def _read_table(
    columns: list[tuple[str, _cells.Cells]],
    graph: _cells.Graph | None,
    options: Options,
    inspect: bool,
    describe: Callable[[int], str],
) -> _native._Reading:
    """A fault is placed as the caller counts: `describe` names the row with an index."""
    try:
        return _native.read_table(columns, graph, _maps.overlays(options), reading_settings(options), inspect)
    except ValueError as error:
        place = re.match(r"row ([1-9]\d*)", str(error))
        if place is None:
            raise
        index = int(place[1]) - 1
        raise ValueError(f"{describe(index)} (index {index}){str(error)[place.end() :]}") from None


def _is_matrix(frame: pd.DataFrame, options: Options) -> bool:
    """Whether the rows have the labels of the columns, as in an adjacency matrix."""
    if options.keys() & {"source", "target"} or options.get("format", "matrix") != "matrix":
        return False
    is_square = len(frame) == frame.shape[1] > 1 and frame.index.is_unique and set(frame.index) == set(frame.columns)
    if "format" in options and not is_square:
        raise ValueError("the rows of a matrix need the labels of its columns")
    if is_square and "format" not in options and frame.columns.isin(range(len(frame))).all():
        raise ValueError('this square DataFrame may be a matrix or a list of edges: give format="matrix" or "wide"')
    return is_square


def _with_ends(frame: pd.DataFrame) -> pd.DataFrame:
    """OSMnx and `stack` keep the endpoints in the index."""
    levels = {str(name).lower() for name in frame.index.names if name not in frame.columns}
    return frame.reset_index() if any(levels >= pair for pair in _END_NAMES) else frame


def _from_map(frame: Any, options: Options, inspect: bool) -> Network:
    table: Any = _with_ends(frame) if frame.ndim == 2 else frame
    headers = {str(label).lower() for label, _ in _maps.properties(table)}
    has_ends = "source" in options or any(headers >= pair for pair in _END_NAMES)
    # A table of edges is one whatever its geometry, which only the map needs.
    is_table = has_ends and not options.keys() & _MAP_OPTIONS
    holds_lines = _maps.holds_lines(frame)
    if is_table and not holds_lines:
        return _from_frame(frame, options, inspect)
    files = _maps.overlay_paths(options)
    layer = _maps.layer(table, f"the {type(frame).__name__}")
    try:
        reading = _native.read_layer(layer, _maps.overlays(options), reading_settings(options), inspect)
    except ValueError:
        if not is_table:
            raise
        return _from_frame(frame, options, inspect)
    columns = _maps.properties(table) + ([] if holds_lines else [(None, frame.index)])
    nodes, end_columns = _maps.own_nodes(reading["instance"].names(), columns)
    fields = {**_fields(reading), "labels": nodes, "paths": files, "crs": None if "crs" in options else frame.crs}
    if holds_lines and frame.ndim == 2 and reading["links"] == len(frame) and "cost" not in reading["roles"]:
        return FrameNetwork(**fields, frame=frame.copy(), end_columns=[end for end in end_columns if end in frame])
    return Network(**fields)


def _from_frame(frame: pd.DataFrame, options: Options, inspect: bool) -> Network:
    if _is_matrix(frame, options):
        square = frame.loc[:, frame.index]
        array = np.ma.masked_array(square.to_numpy(), square.isna().to_numpy())[None]
        return _from_matrices(_matrices.of_array, array, frame.index.tolist(), options, inspect)
    table = _with_ends(frame)
    if _maps.is_map(table):
        table = table.loc[:, [dtype.name != "geometry" for dtype in table.dtypes]]
    names = [_arrays.name_text(name) for name in table.columns]
    for name in [options.get("source"), options.get("target"), *(_listed_scenarios(options) or [])]:
        if not table.columns.is_unique and names.count(str(name)) > 1:
            raise ValueError(f"there must be one column {name!r}, and there are several")
    columns = [(name, _cells.of_series(series)) for name, (_, series) in zip(names, table.items(), strict=True)]

    def read(chosen: Options) -> _native._Reading:
        return _read_table(columns, None, chosen, inspect, lambda row: f"the row {frame.index.tolist()[row]!r}")

    files = _maps.overlay_paths(options)
    # The roots' names are known only once the endpoints are.
    reading = read({name: value for name, value in options.items() if name != "root"})
    if reading["links"] is not None:
        reading = read(options) if "root" in options else reading
        own_nodes, _ = _maps.own_nodes(reading["instance"].names(), list(table.items()))
        return Network(**_fields(reading), labels=own_nodes, paths=files)
    ends = [reading["roles"].index(role) for role in ("source", "target")]
    labels, codes = _arrays.vertices(_arrays.side_by_side([table.iloc[:, end].to_numpy() for end in ends]).ravel())
    nodes = labels if isinstance(labels, list) else labels.tolist()
    node_names = _cells.distinct_names(nodes) if isinstance(labels, list) else list(map(str, nodes))
    node_of = dict(zip(node_names, nodes, strict=True))
    is_named_alike = node_of.keys() == set(reading["instance"].names())
    if not is_named_alike:
        # Text does not tell these nodes apart as Python does, so they are read again by names that do.
        for side, end in enumerate(ends):
            columns[end] = names[end], (codes[side::2], [(name, _cells.TEXT) for name in node_names])
    if "root" in options or not is_named_alike:
        reading = read(_with_roots(options, nodes, node_names))
    fields = {**_fields(reading), "labels": [node_of[name] for name in reading["instance"].names()]}
    if "cost" in reading["roles"]:
        return Network(**fields)
    end_columns: list[Any] = [table.columns[end] for end in ends if table.columns[end] in frame.columns]
    return FrameNetwork(**fields, frame=frame.copy(), end_columns=end_columns)


def _from_graph(graph: Any, options: Options, inspect: bool) -> Network:
    if graph.is_directed() and "symmetrize" not in options:
        remedy = 'give symmetrize="min", "max" or "mean", or call to_undirected()'
        raise ValueError(f"the graph is directed (a {type(graph).__name__}): {remedy}")
    edges = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
    if not edges:
        raise ValueError("the graph has no edges")
    linked = {node for edge in edges if edge[0] != edge[1] for node in edge[:2]}
    if len(linked) < len(graph) and not (inspect or options.get("forest")):
        isolated = next(node for node in graph if node not in linked)
        raise ValueError(f"the node {isolated!r} is isolated: remove it, or pass forest=True")
    edge_data = [edge[-1] for edge in edges]
    attributes = dict.fromkeys(name for data in edge_data for name in data)
    if not attributes:
        raise ValueError("no edge attribute holds costs")
    places = {node: place for place, node in enumerate(graph)}
    names = _cells.distinct_names(graph)
    typed = [(name, _cells.TEXT) for name in names]
    columns: list[tuple[str, _cells.Cells]] = [
        ("", (np.fromiter((places[edge[side]] for edge in edges), np.uint32), typed)) for side in (0, 1)
    ]
    for name in attributes:
        columns.append((_arrays.name_text(name), _cells.of_list([data.get(name) for data in edge_data])))
    node_data = [data for _, data in graph.nodes(data=True)]
    stated = _cells.Graph(names, _positions(node_data), graph.is_directed())

    def describe(index: int) -> str:
        return "the edge " + "-".join(f'"{names[places[node]]}"' for node in edges[index][:2])

    # The parallel edges of a multigraph are edges of their own, and never the rows of a long table.
    wide = {**_with_roots(options, list(graph), names), "format": "wide"}
    reading = _read_table(columns, stated, wide, inspect, describe)
    return GraphNetwork(
        **_fields(reading),
        labels=list(graph),
        keys=[edge[2] for edge in edges] if graph.is_multigraph() else None,
        graph_data=dict(graph.graph),
        node_data=node_data,
        edge_data=edge_data,
    )


def _positions(node_data: list[dict[Any, Any]]) -> list[tuple[float, float]]:
    """Where the report draws the nodes, if each has a `pos`, or an `x` and a `y`."""
    try:
        return [(float(x), float(y)) for x, y in (d["pos"] if "pos" in d else (d["x"], d["y"]) for d in node_data)]
    except (KeyError, TypeError, ValueError, OverflowError):
        return []
