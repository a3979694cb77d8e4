"""The processor time of a whole `pybsr compare --report`, against importing what it stands on."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HEADINGS = ["Report on", "Ours", "Imports", "Ratio (range)", "At most", "Verdict"]
TARGET = 5

_FILES = Path(__file__).resolve().parents[1] / "tests" / "fixtures" / "answers"
_JOBS = {
    "half-censored.csv": [],
    "stress-life.csv": ["--formula", "cycles ~ log(stress)"],
    "prices.csv": [],
}
# The packages alone, and then the parts of them that draw a figure and start R.
_PEERS = {
    "bare": "import pandas, matplotlib, rpy2",
    "usable": "import pandas, matplotlib.pyplot, rpy2.robjects",
}


def _seconds(*arguments: str) -> float:
    # An installed package has its Python byte code, as the peers do.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    before = os.times()
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def reports(rounds: int = 5) -> Iterator[list[str]]:
    """A first round goes untimed, since it fills the caches of byte code."""
    with tempfile.TemporaryDirectory() as folder:
        for name, flags in _JOBS.items():
            page = str(Path(folder, "report.html"))
            command = ["-m", "pybsr", "compare", str(_FILES / name), *flags, "--report", page]
            _seconds(*command)
            times = [
                (_seconds(*command), {peer: _seconds("-c", code) for peer, code in _PEERS.items()})
                for _ in range(rounds)
            ]
            for peer in _PEERS:
                ratios = [ours / theirs[peer] for ours, theirs in times]
                ratio = statistics.median(ratios)
                yield [
                    f"`{name}`",
                    f"{statistics.median(ours for ours, _ in times):.2f} s",
                    f"{statistics.median(theirs[peer] for _, theirs in times):.2f} s, {peer}",
                    f"{ratio:.2f} ({min(ratios):.2f}–{max(ratios):.2f})",
                    str(TARGET),
                    "met" if ratio <= TARGET else "**miss**",
                ]
