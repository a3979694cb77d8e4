"""Every speed and memory figure in docs/performance.md, as Markdown tables.

    python benchmarks/run.py [PART ...]

Everything runs on one core. A missed target is printed as a miss, and the exit status is then 1.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator

# These have to be settled before NumPy or R starts its threads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import built
import growth
import life_tests
import reading
import report
import speed
from bayes_jags import against_jags
from leaks import repeated_fits
from race import HEADINGS, Row
from startup import first_fit


def _posterior() -> Iterator[Row]:
    rates = against_jags()
    ours, theirs = ([1000 / rate[side] for rate in rates] for side in ("ours", "peer"))
    yield Row("1,000 effective draws, `csnbs` on Barolo", "JAGS", 30, ours, theirs)


def _races(*races: Callable[[], Iterator[Row]]) -> tuple[list[str], Iterable[list[str]]]:
    return HEADINGS, (row.cells() for rows in races for row in rows())


def _process() -> Iterator[list[str]]:
    for job, cached in (("First fit in a new process", True), ("The same, just installed", False)):
        found = first_fit(cached=cached)
        ratio = f"{found['ratio']:.2f} ({found['low']:.2f}–{found['high']:.2f})"
        peer = f"{found['peer']:.2f} s to import pandas and start rpy2"
        verdict = "met" if found["ratio"] <= 1.5 else "**miss**"
        yield [job, f"{found['ours']:.2f} s", peer, ratio, "1.5", verdict]
    found = repeated_fits()
    sizes = [f"{found['ours']:.0f} MB", f"{found['peer']:.0f} MB before", f"{found['ratio']:.2f}"]
    yield [
        "Memory after 10,000 fits",
        *sizes,
        "1.05",
        "met" if found["ratio"] < 1.05 else "**miss**",
    ]


PARTS: dict[str, Callable[[], tuple[list[str], Iterable[list[str]]]]] = {
    "bs": lambda: _races(speed.bs, speed.bs_in_r, speed.many),
    "families": lambda: _races(speed.skewed, speed.ranking),
    "regression": lambda: _races(speed.regression),
    "terms": lambda: (speed.TERM_HEADINGS, speed.terms()),
    "built": lambda: _races(built.against_reliability),
    "life": lambda: _races(life_tests.resampling, life_tests.ranking, life_tests.many),
    "tail": lambda: (life_tests.TAIL_HEADINGS, life_tests.slow_tail()),
    "bayes": lambda: _races(_posterior),
    "process": lambda: (["Job", "Ours", "Against", "Ratio", "At most", "Verdict"], _process()),
    "report": lambda: (report.HEADINGS, report.reports()),
    "reading": lambda: (reading.HEADINGS, reading.rows()),
    "growth": lambda: (growth.FAMILY_HEADINGS, growth.families()),
    "resampling": lambda: (growth.RESAMPLING_HEADINGS, growth.resampling()),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    warnings.simplefilter("ignore")
    print(f"{platform.platform()}, Python {platform.python_version()}")
    shown, missed = None, False
    for part in parts:
        headings, rows = PARTS[part]()
        if headings != shown:
            print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
            shown = headings
        for cells in rows:
            print(f"| {' | '.join(cells)} |", flush=True)
            missed |= "miss" in cells[-1]
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
