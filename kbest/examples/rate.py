"""Times NetworkX's SpanningTreeIterator on the graph of rate.rs: python3 rate.py [TREES]"""

import itertools
import sys
import time
from typing import Any

import networkx as nx  # type: ignore[import-untyped, unused-ignore]


def main() -> None:
    wanted = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    # The stubs of NetworkX declare the iterator for directed graphs, which it does not take.
    graph: Any = nx.Graph()
    draw = 1
    for u in range(40):
        for v in range(u):
            draw = draw * 48_271 % 2_147_483_647
            graph.add_edge(u, v, weight=1 + draw % 1000)

    start = time.perf_counter()
    costs = [tree.size("weight") for tree in itertools.islice(nx.SpanningTreeIterator(graph), wanted)]
    seconds = time.perf_counter() - start
    print(f"{len(costs)} trees in {seconds:.3f} s, {len(costs) / seconds:.1f} a second; the last costs {costs[-1]:.0f}")


if __name__ == "__main__":
    main()
