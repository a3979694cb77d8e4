"""How long a new process waits for its first fit, against importing pandas and starting rpy2."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time

_OURS = "import pybsr; pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5], 'bs').se"
_FILL_CACHE = "import pybsr\nfor _ in range(2): pybsr.fit([1.2, 1.9, 2.3], 'bs')"
_PEER = "import pandas; from rpy2 import rinterface; rinterface.initr()"


def _seconds(code: str, **environment: str) -> float:
    began = time.perf_counter()
    subprocess.run(
        [sys.executable, "-Wignore", "-c", code], env={**os.environ, **environment}, check=True
    )
    return time.perf_counter() - began


def first_fit(rounds: int = 5, *, engine: str = "rpy2", cached: bool = True) -> dict[str, float]:
    """Median seconds (``ours``, ``peer``) and ours over the peer's (``ratio``, ``low``, ``high``).

    ``cached=False`` is the first run after installing, when no byte code has been kept.
    """
    pairs = []
    with tempfile.TemporaryDirectory() as folder:
        _seconds(_FILL_CACHE, PYBSR_ENGINE=engine, PYBSR_CACHE=folder)
        for turn in range(rounds):
            cache = folder if cached else os.path.join(folder, str(turn))
            pairs.append((_seconds(_OURS, PYBSR_ENGINE=engine, PYBSR_CACHE=cache), _seconds(_PEER)))
    ratios = [ours / peer for ours, peer in pairs]
    return {
        "ours": statistics.median(ours for ours, _ in pairs),
        "peer": statistics.median(peer for _, peer in pairs),
        "ratio": statistics.median(ratios),
        "low": min(ratios),
        "high": max(ratios),
    }


if __name__ == "__main__":
    for options in ({}, {"cached": False}, {"engine": "rscript"}):
        print(options, {name: round(value, 2) for name, value in first_fit(**options).items()})
