"""Small censored samples: resampling, ranking and many fits, each against a peer."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from race import Row, in_r, race
from scipy import stats
from scipy_peers import generic_fit

import pybsr

_WEIBULL = pybsr.distribution("weibull", shape=2, scale=100)
_CSNBS = pybsr.distribution("csnbs", alpha=0.5, beta=2, gamma=0.6)
_SAMPLES, _UNITS = 2000, 100
# A loop costs the same for each sample, so the peer's is timed on the first few.
_LOOPED = 40
_SLOWEST = 250

TAIL_HEADINGS = [
    "Job",
    "Cases",
    "Median",
    "99th percentile",
    "In `survreg` fits",
    "At most",
    "Verdict",
]


def _half_censored(size: Any, seed: int) -> tuple[Any, Any]:
    lives, end = _WEIBULL.rvs(size, random_state=seed), _WEIBULL.ppf(0.5)
    return np.minimum(lives, end), lives <= end


def resampling() -> Iterator[Row]:
    bootstrap, gof, loop = in_r("resampling", 9).T
    for job, target, seconds in (("Bootstrap", 10, bootstrap), ("`gof`", 5, gof)):
        job += " of a censored `weibull`, n = 70, 999 replicates"
        yield Row(job, "`survreg` in a loop", target, seconds, loop)


def slow_tail() -> Iterator[list[str]]:
    timings = in_r(script="slow_tail.R")
    for number, job in enumerate(("A censored fit", "B10's profile interval under an edge fit"), 1):
        ours, peer = timings[timings[:, 0] == number, 3:].T
        ratio = np.quantile(ours / peer, 0.99)
        seconds = [f"{value:.2f} s" for value in np.quantile(ours, [0.5, 0.99])]
        verdict = "met" if ratio <= _SLOWEST else "**miss**"
        yield [job, str(len(ours)), *seconds, f"{ratio:,.0f}", str(_SLOWEST), verdict]


def ranking() -> Iterator[Row]:
    from reliability.Fitters import Fit_Everything

    # The two sides fit different families, so there is no likelihood to compare.
    def ours(sample: tuple[Any, Any]) -> int:
        pybsr.compare(sample[0], event=sample[1])
        return 0

    def theirs(sample: tuple[Any, Any]) -> int:
        ages, failed = sample
        plots = ("histogram", "PP", "probability", "best_distribution_probability")
        hidden = {f"show_{plot}_plot": False for plot in plots}
        Fit_Everything(ages[failed], ages[~failed], print_results=False, **hidden)
        return 0

    job, peer = "`compare`, n = 80, half censored", "reliability's `Fit_Everything`"
    yield race(job, peer, 20, partial(_half_censored, 80), (ours, theirs), rounds=3)


def _long(seed: int, family: str) -> pd.DataFrame:
    size = _SAMPLES * _UNITS
    frame = pd.DataFrame({"sample": np.arange(size) // _UNITS, "failed": True})
    if family == "csnbs":
        return frame.assign(age=_CSNBS.rvs(size, random_state=seed))
    ages, failed = _half_censored(size, seed)
    return frame.assign(age=ages, failed=failed)


def _scipy_weibull(rows: pd.DataFrame) -> Callable[[], float]:
    ages, failed = rows["age"].to_numpy(), rows["failed"].to_numpy()
    params = stats.weibull_min.fit(stats.CensoredData.right_censored(ages, ~failed), floc=0)
    law = stats.weibull_min(*params)
    return lambda: float(law.logpdf(ages[failed]).sum() + law.logsf(ages[~failed]).sum())


def _scipy_csnbs(rows: pd.DataFrame) -> Callable[[], float]:
    return generic_fit("csnbs", False, rows["age"].to_numpy())


def _batched(family: str, frame: pd.DataFrame) -> Any:
    fits = pybsr.fit_many(frame, family, by="sample", column="age", event="failed")
    return fits["loglik"].to_numpy()[:_LOOPED]


def _looped(fitter: Callable[[pd.DataFrame], Any], frame: pd.DataFrame) -> Callable[[], Any]:
    fits = [fitter(rows) for _, rows in frame[: _LOOPED * _UNITS].groupby("sample")]
    return lambda: [loglik() for loglik in fits]


def many() -> Iterator[Row]:
    for family, words, fitter in (
        ("csnbs", "`csnbs`", _scipy_csnbs),
        ("weibull", "censored `weibull`", _scipy_weibull),
    ):
        job = f"`fit_many`, {words}, {_SAMPLES:,} × {_UNITS}"
        fitters = partial(_batched, family), partial(_looped, fitter)
        row = race(job, "SciPy in a loop", 20, partial(_long, family=family), fitters, rounds=3)
        theirs = [seconds * _SAMPLES / _LOOPED for seconds in row.theirs]
        yield Row(job, row.peer, row.target, row.ours, theirs, row.shortfall)
