"""Weibull mixture, cure and threshold fits, against the Python package ``reliability``."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from race import Row, race

import pybsr

_UNITS = 200
# By family: the peer's fitter, a law to draw from, and the age at which the test ends.
_JOBS: dict[str, tuple[str, dict[str, float], float]] = {
    "weibull+weibull": (
        "Fit_Weibull_Mixture",
        {"shape_1": 2, "scale_1": 100, "shape_2": 4, "scale_2": 500, "share_1": 0.4},
        600,
    ),
    "weibull+cure": ("Fit_Weibull_DS", {"shape": 1.5, "scale": 100, "cure": 0.6}, 400),
    "weibull+threshold": ("Fit_Weibull_3P", {"shape": 2, "scale": 100, "threshold": 80}, 220),
}


def _draw(family: str, seed: int) -> tuple[Any, Any]:
    _, params, end = _JOBS[family]
    lives = pybsr.distribution(family, **params).rvs(_UNITS, random_state=seed)
    return np.minimum(lives, end), lives <= end


def _ours(family: str, sample: tuple[Any, Any]) -> float:
    return pybsr.fit(sample[0], family, event=sample[1]).loglik


def _theirs(fitter: Any, sample: tuple[Any, Any]) -> float:
    ages, failed = sample
    quiet = {"show_probability_plot": False, "print_results": False}
    return float(fitter(failures=ages[failed], right_censored=ages[~failed], **quiet).loglik)


def against_reliability() -> Iterator[Row]:
    from reliability import Fitters

    for family, (name, _, _) in _JOBS.items():
        fitters = partial(_ours, family), partial(_theirs, getattr(Fitters, name))
        job = f"`{family}`, {_UNITS} units, censored"
        yield race(job, f"reliability's `{name}`", 3, partial(_draw, family), fitters, calls=4)
