"""What Python adds to a solve of a million edges from NumPy arrays: the way in, and the tree's way back."""

import argparse
import time

import numpy as np

import owatree
from owatree._inputs import network_of
from owatree._results import Result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=1415, help="of the complete graph")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    ends = np.column_stack(np.triu_indices(arguments.vertices, 1))
    random, shape = np.random.default_rng(1), (len(ends), 5)
    kinds = {
        "integers": random.integers(1, 1001, shape),
        "two decimals": random.integers(1, 100_001, shape) / 100,
        "full floats": random.uniform(1, 1000, shape),
    }
    print(f"{len(ends):,} edges, 5 scenarios; seconds, the least of {arguments.repeats} runs")
    print(f"{'costs':<14}{'added':>8}{'CPU':>8}{'whole call':>12}")
    for kind, costs in kinds.items():
        start = time.perf_counter()
        result = owatree.solve((ends, costs), weights=[25, 15, 5, 3, 2], epsilon=0.0001, time_limit=60)
        whole, runs = time.perf_counter() - start, []
        for _ in range(arguments.repeats):
            wall, cpu = time.perf_counter(), time.process_time()
            network = network_of((ends, costs), {})
            network.edges(Result(result._question, result._solution).indices)
            runs.append((time.perf_counter() - wall, time.process_time() - cpu))
            del network
        print(f"{kind:<14}{min(runs)[0]:8.3f}{min(run[1] for run in runs):8.3f}{whole:12.2f}")


if __name__ == "__main__":
    main()
