"""How time and memory grow with the sample. Each measurement has a new process to itself."""

from __future__ import annotations

import json
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import pybsr

_SMALL, _LARGE = 100_000, 1_000_000


def _peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def _seconds(job: Callable[[np.ndarray], Any], x: np.ndarray) -> float:
    began = time.process_time()
    job(x)
    return time.process_time() - began


def _measure_family(family: str, x: np.ndarray) -> dict[str, float]:
    law = pybsr.fit(x[:500], family).distribution
    law.logcdf(x[:500])
    before = _peak_bytes()
    found = {}
    for name, job in (("fit", lambda x: pybsr.fit(x, family)), ("cdf", law.logcdf)):
        small = np.mean([_seconds(job, part) for part in x.reshape(-1, _SMALL)[:5]])
        large = _seconds(job, x)
        if large < 0.5:
            # A quick job is timed again, or the one-off growth of R's heap would dominate it.
            large = float(np.median([_seconds(job, x[::-1].copy()) for _ in range(3)]))
        found[f"{name}_seconds"] = large
        found[f"{name}_growth"] = large / small
    return {**found, "memory": (_peak_bytes() - before) / x.nbytes}


def _measure_resampling(verb: str, count: str, x: np.ndarray) -> float:
    if verb == "bayes":
        pybsr.bayes(x, "bs", draws=int(count), seed=1).criteria.sum()
    else:
        pybsr.fit(x).confint(method="bootstrap", replicates=int(count), seed=1)
    return _peak_bytes() / 2**20


def _in_new_process(x: np.ndarray, *arguments: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "x.npy"), x)
        # Through a shell that forks, or Linux would count this process's peak as the child's.
        command = ["sh", "-c", '"$@"; exit $?', "sh", sys.executable, __file__, path, *arguments]
        result = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, check=True)
    return json.loads(result.stdout)


FAMILY_HEADINGS = [
    "Family",
    "Fit of a million",
    "Fit's growth",
    "Cdf's growth",
    "Memory",
    "Verdict",
]


def families(names: list[str] | None = None) -> Iterator[list[str]]:
    """Growth is the time for a million over that for 100,000, and memory a multiple of the data."""
    x = pybsr.distribution("ebs_t", eta=2, phi=1.5, zeta1=0.6, zeta2=8).rvs(_LARGE, random_state=1)
    for family in names or pybsr.families().index:
        found = _in_new_process(x, family)
        met = max(found["fit_growth"], found["cdf_growth"]) <= 13 and found["memory"] < 30
        numbers = [f"{found[name]:.1f}" for name in ("fit_growth", "cdf_growth", "memory")]
        yield [
            f"`{family}`",
            f"{found['fit_seconds']:.2f} s",
            *numbers,
            "met" if met else "**miss**",
        ]


RESAMPLING_HEADINGS = ["Job, n = 10,000", "Peak at 1,000", "Peak at 4,000", "Draws × n", "Verdict"]


def resampling() -> Iterator[list[str]]:
    x = pybsr.distribution("bs", alpha=0.5, beta=2).rvs(10_000, random_state=1)
    whole = 3000 * x.nbytes / 2**20
    for verb, job in (("bayes", "Posterior draws and criteria"), ("bootstrap", "Bootstrap")):
        few, more = (_in_new_process(x, verb, count) for count in (1000, 4000))
        verdict = "met" if more - few < whole / 5 else "**miss**"
        yield [job, f"{few:.0f} MB", f"{more:.0f} MB", f"would add {whole:.0f} MB", verdict]


if __name__ == "__main__":
    warnings.simplefilter("ignore", pybsr.FitWarning)
    measure = _measure_family if len(sys.argv) == 3 else _measure_resampling
    print(json.dumps(measure(*sys.argv[2:], np.load(sys.argv[1]))))
