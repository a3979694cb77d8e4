"""The speed of a study on two workers against one, start-up included.

    python benchmarks/workers.py

Needs two idle cores. Exits with an error if the tables differ or the ratio is below 1.6.
"""

import sys
import time

import pandas as pd

import pybsr

TARGET = 1.6
SCENARIOS = {"n": [100, 200], "alpha": 0.5, "beta": 1, "gamma": [-0.67, 0.67]}


def timed(workers: int, replicates: int) -> tuple[float, pd.DataFrame]:
    start = time.perf_counter()
    table = pybsr.simulate(
        SCENARIOS, "csnbs", replicates=replicates, block_size=25, seed=1, workers=workers
    )
    return time.perf_counter() - start, table


def main() -> int:
    timed(1, 10)
    (alone, first), (shared, second) = timed(1, 5000), timed(2, 5000)
    ratio = alone / shared
    print(f"20,000 csnbs fits: {alone:.1f} s on one worker, {shared:.1f} s on two")
    print(f"speed-up {ratio:.2f} (target {TARGET}); identical tables: {first.equals(second)}")
    return int(ratio < TARGET or not first.equals(second))


if __name__ == "__main__":
    sys.exit(main())
