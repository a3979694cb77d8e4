"""Timing ours beside a peer, in processor seconds, on fresh data for each call."""

from __future__ import annotations

import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

# A fitter takes one data set and returns the log-likelihood that it reached, or a function that
# works it out after the clock has stopped.
Fitter = Callable[[Any], Any]

_HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Row:
    """Seconds per call in each round. ``shortfall`` is how far our log-likelihood ever fell below
    the peer's.
    """

    job: str
    peer: str
    target: float
    ours: Sequence[float]
    theirs: Sequence[float]
    shortfall: float = 0.0

    @property
    def ratios(self) -> np.ndarray:
        return np.asarray(self.theirs) / np.asarray(self.ours)

    @property
    def met(self) -> bool:
        return bool(np.median(self.ratios) >= self.target and self.shortfall < 1e-6)

    def cells(self) -> list[str]:
        low, middle, high = np.quantile(self.ratios, [0, 0.5, 1])
        verdict = "met" if self.met else "**miss**"
        return [
            self.job,
            self.peer,
            _duration(np.median(self.ours)),
            _duration(np.median(self.theirs)),
            f"{middle:.3g} ({low:.3g}–{high:.3g})",
            f"{self.target:.3g}",
            verdict if self.shortfall < 1e-6 else f"{verdict}: ℓ lower by {self.shortfall:.2g}",
        ]


HEADINGS = ["Job", "Peer", "Ours", "Peer's", "Times faster (range)", "Target", "Verdict"]


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.999 else f"{seconds:.3g} s"


def in_r(*arguments: Any, script: str = "peers.R") -> np.ndarray:
    """One of the races of peers.R, as a row for each round; or the rows of another script."""
    command = ["Rscript", _HERE / script, _HERE.parent / "r_src" / "load.R", *arguments]
    output = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, check=True)
    return np.loadtxt(output.stdout.splitlines(), ndmin=2)


def timed(fitter: Fitter, samples: Sequence[Any]) -> tuple[float, np.ndarray]:
    began = time.process_time()
    results = [fitter(sample) for sample in samples]
    seconds = (time.process_time() - began) / len(samples)
    return seconds, np.array([result() if callable(result) else result for result in results])


def race(
    job: str,
    peer: str,
    target: float,
    draw: Callable[[int], Any],
    fitters: tuple[Fitter, Fitter],
    *,
    rounds: int = 5,
    calls: int = 1,
) -> Row:
    """Ours is the first fitter. An extra round goes first, to warm both up."""
    seconds: tuple[list[float], list[float]] = ([], [])
    shortfall = 0.0
    for index in range(rounds + 1):
        samples = [draw(index * calls + call) for call in range(calls)]
        (ours, high), (theirs, low) = (timed(fitter, samples) for fitter in fitters)
        shortfall = max(shortfall, float(np.max(low - high)))
        if index > 0:
            seconds[0].append(ours)
            seconds[1].append(theirs)
    return Row(job, peer, target, *seconds, shortfall)
