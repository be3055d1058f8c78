"""An instance together with the caller's own names for its vertices and edges."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._inspection import InputWarning
from ._options import Settings, search_settings, several

if TYPE_CHECKING:
    import geopandas as gpd
    import networkx as nx
    import pandas as pd
    from numpy.typing import NDArray


@dataclass(eq=False)
class Network:
    """A network from arrays or files. Subclasses hold what a graph or a DataFrame has beyond that."""

    instance: _native.Instance
    #: The caller's node for each vertex, or `None` if that is the vertex's name.
    labels: list[Any] | NDArray[np.int64] | None = None
    #: The key of each edge of a multigraph.
    keys: list[Hashable] | None = None
    #: The files that were read, and the weights that they give.
    paths: list[str] = field(default_factory=list)
    weights: str | None = None
    #: The summary and the JSON of `inspect`, if they were asked for.
    inspection: tuple[str, str] | None = None
    #: The system of the caller's GeoDataFrame.
    crs: Any = None

    @cached_property
    def nodes(self) -> list[Any]:
        if self.labels is None:
            return self.instance.names()
        return self.labels if isinstance(self.labels, list) else self.labels.tolist()

    def warn(self, stacklevel: int) -> None:
        """Raises the reader's doubts. `stacklevel` counts from the caller."""
        for doubt in self.instance.remarks()[1]:
            warnings.warn(doubt, InputWarning, stacklevel=stacklevel + 1)

    def pairs(self, indices: list[int]) -> list[tuple[Any, Any]]:
        ends = map(self.nodes.__getitem__, self.instance.ends(indices).tolist())
        return list(zip(ends, ends, strict=True))

    def edges(self, indices: list[int]) -> list[tuple[Any, ...]]:
        if self.keys is None:
            return list(self.pairs(indices))
        return [(u, v, self.keys[index]) for (u, v), index in zip(self.pairs(indices), indices, strict=True)]

    def costs(self, indices: list[int]) -> NDArray[np.float64]:
        return self.instance.costs(indices).reshape(len(indices), -1)

    def attributes(self, indices: list[int]) -> list[dict[Any, Any]]:
        scenarios = self.instance.scenarios()
        return [dict(zip(scenarios, row, strict=True)) for row in self.costs(indices).tolist()]

    def empty_graph(self) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self.nodes)
        return graph

    def to_networkx(self, indices: list[int]) -> nx.Graph[Any]:
        graph, edges = self.empty_graph(), zip(self.edges(indices), self.attributes(indices), strict=True)
        rows: list[Any] = [(*edge, attributes) for edge, attributes in edges]
        graph.add_edges_from(rows)
        return graph

    def to_pandas(self, indices: list[int]) -> pd.DataFrame:
        import pandas as pd

        index = pd.Index(indices, name="index")
        ends = pd.DataFrame(self.edges(indices), index, ["source", "target"] + ["key"] * (self.keys is not None))
        return pd.concat([ends, pd.DataFrame(self.costs(indices), index, self.instance.scenarios())], axis=1)

    def to_geopandas(self, indices: list[int]) -> gpd.GeoDataFrame:
        lines = self.instance.lines(indices)
        try:
            import geopandas as gpd
        except ImportError as error:
            raise ImportError("to_geopandas needs GeoPandas: install owatree[geopandas]") from error

        table = Network.to_pandas(self, indices)
        table.insert(2, "length_m", lines["lengths"], allow_duplicates=True)
        shapes = gpd.GeoSeries.from_wkb(lines["geometries"], table.index, self.crs or lines["crs"])
        return gpd.GeoDataFrame(table.set_axis(lines["fields"][1:], axis=1), geometry=shapes)

    def settings(self, options: Mapping[str, Any]) -> Settings:
        """The options as settings that need nothing but the instance, wherever and whenever they are used."""
        settings = search_settings({"weights": self.weights, **options} if self.weights else options)
        settings.require = self.find(self._listed(options.get("require", []), "require"), parallel=False)
        settings.forbid = self.find(self._listed(options.get("forbid", []), "forbid"), parallel=True)
        return settings

    @staticmethod
    def _listed(edges: object, option: str) -> list[Any]:
        # (0, 1) could be one edge by its ends, or two by their indices.
        if isinstance(edges, tuple) and edges and not all(isinstance(edge, tuple | list) for edge in edges):
            raise ValueError(f"{option} takes a list of edges: write [{edges!r}] for one edge")
        return several(edges)

    def find(self, edges: Iterable[Any], *, parallel: bool) -> list[int]:
        """The indices of edges given as `EdgeName`s. With `parallel`, `(u, v)` stands for all edges between the two."""
        indices, by_ends = [], []
        for edge in edges:
            if isinstance(edge, str):
                indices += self.instance.select(edge, parallel)
            elif isinstance(edge, Integral) and not isinstance(edge, bool) and 0 <= int(edge) < 2**63:
                indices.append(int(edge))
            elif isinstance(edge, tuple | list | np.ndarray) and 2 <= len(edge) <= 2 + (self.keys is not None):
                by_ends.append(tuple(edge))
            else:
                raise ValueError(f"{edge!r} is no edge: give an index, (u, v), or (u, v, key) in a multigraph")
        return indices + self._find_by_ends(by_ends, parallel) if by_ends else indices

    def find_again(self, indices: list[int], edges: list[tuple[Any, ...]]) -> list[int]:
        """The indices of an earlier tree's edges. Its own hold only if the input still has those edges there."""
        with contextlib.suppress(ValueError):
            if self.edges(indices) == edges:
                return indices
        return self.find([edge if self.keys is not None else edge[:2] for edge in edges], parallel=False)

    def _find_by_ends(self, edges: list[tuple[Any, ...]], parallel: bool) -> list[int]:
        places = {node: place for place, node in enumerate(self.nodes)}

        def place(node: Hashable) -> int:
            # The names in a file are text, also where they look like numbers.
            found = places.get(node if self.labels is not None else str(node))
            if found is None:
                raise ValueError(f"there is no node {node!r}")
            return found

        indices = []
        for edge, found in zip(edges, self.instance.between([(place(e[0]), place(e[1])) for e in edges]), strict=True):
            if self.keys is not None and len(edge) == 3:
                found = [index for index in found if self.keys[index] == edge[2]]
            if not found:
                raise ValueError(f"there is no edge {edge!r}")
            if len(found) > 1 and not parallel:
                raise ValueError(f"{edge!r} could be any of the parallel edges {found}: give a key or an index")
            indices += found
        return indices


@dataclass(eq=False, kw_only=True)
class GraphNetwork(Network):
    """A network from NetworkX."""

    graph_data: dict[Any, Any]
    node_data: list[dict[Any, Any]]
    edge_data: list[dict[Any, Any]]

    def attributes(self, indices: list[int]) -> list[dict[Any, Any]]:
        return [self.edge_data[index] for index in indices]

    def empty_graph(self) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph() if self.keys is None else nx.MultiGraph()
        graph.graph.update(self.graph_data)
        graph.add_nodes_from(zip(self.nodes, self.node_data, strict=True))
        return graph


@dataclass(eq=False, kw_only=True)
class FrameNetwork(Network):
    """A network from pandas."""

    frame: pd.DataFrame
    end_columns: list[Hashable]

    def attributes(self, indices: list[int]) -> list[dict[Any, Any]]:
        return self.to_pandas(indices).drop(columns=self.end_columns).to_dict("records")

    def to_pandas(self, indices: list[int]) -> pd.DataFrame:
        return self.frame.iloc[indices].copy()
