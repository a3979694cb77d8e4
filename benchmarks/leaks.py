"""Whether memory stays flat over many fits."""

from __future__ import annotations

import gc
import json
import os
import subprocess
import sys


def repeated_fits(count: int = 10_000, *, engine: str = "rpy2") -> dict[str, float]:
    """Resident megabytes of Python and R after ``count`` more fits (``ours``), and before them
    (``peer``), with their ``ratio``. A new process is used, and warmed up first.
    """
    result = subprocess.run(
        [sys.executable, __file__, str(count)],
        env={**os.environ, "PYBSR_ENGINE": engine},
        stdout=subprocess.PIPE,
        check=True,
    )
    before, after = json.loads(result.stdout)
    return {"ours": after, "peer": before, "ratio": after / before}


def _megabytes(processes: set[int]) -> float:
    listing = subprocess.check_output(["ps", "-o", "rss=", "-p", ",".join(map(str, processes))])
    return sum(map(int, listing.split())) / 1024


def _before_and_after(count: int) -> list[float]:
    import numpy as np

    import pybsr

    random = np.random.default_rng(1)
    processes = {os.getpid(), pybsr.bridge.call("Sys.getpid")}
    sizes = []
    # R's heap grows to its working size in steps, over the first several thousand fits.
    for fits in (10_000, count):
        for turn in range(fits):
            pybsr.fit(random.lognormal(size=100), "bs" if turn % 20 else "log_logistic")
        gc.collect()
        sizes.append(_megabytes(processes))
    return sizes


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(_before_and_after(int(sys.argv[1]))))
    else:
        for name in ("rpy2", "rscript"):
            print(name, repeated_fits(engine=name))
