"""The races against peers."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from race import Row, in_r, race, timed
from scipy_peers import LIKE_SIZED, builtin_fit, generic_fit

import pybsr

_BS = pybsr.distribution("bs", alpha=0.5, beta=2)
_FORMULA = "Surv(time, status) ~ x1 + x2 + x3 + x4 + x5"


def _ours(family: str, x: Any, **options: Any) -> float:
    fit = pybsr.fit(x, family, **options)
    # Reading the standard errors is part of the job.
    return fit.loglik + 0 * len(fit.se)


def bs() -> Iterator[Row]:
    fitters = partial(_ours, "bs"), partial(builtin_fit, "fatiguelife")
    for n, target, calls in ((100, 3, 100), (1_000_000, 8, 1)):
        job = f"`bs`, n = {n:,}"
        yield race(job, "SciPy `fatiguelife`", target, partial(_BS.rvs, n), fitters, calls=calls)


def bs_in_r() -> Iterator[Row]:
    for n, calls in ((100, 30), (10_000, 4)):
        ours, vgam, fitdistrplus, shortfall = in_r("bs", n, calls, 5).T
        peers = {"`VGAM`": vgam, "`fitdistrplus`": fitdistrplus}
        faster = min(peers, key=lambda name: np.median(peers[name]))
        yield Row(f"`bs` in R, n = {n:,}", faster, 10, ours, peers[faster], shortfall.max())


def many() -> Iterator[Row]:
    def ours(columns: np.ndarray) -> Any:
        return pybsr.fit_many(columns, "bs")["loglik"].to_numpy()

    def loop(columns: np.ndarray) -> Any:
        fits = [builtin_fit("fatiguelife", column) for column in columns.T]
        return lambda: [loglik() for loglik in fits]

    draw = partial(_BS.rvs, (100, 5000))
    yield race(
        "`fit_many`, `bs`, 5,000 × 100", "SciPy in a loop", 150, draw, (ours, loop), rounds=3
    )


def skewed() -> Iterator[Row]:
    laws = {
        "csnbs": {"alpha": 0.5, "beta": 2, "gamma": 0.6},
        "snbs": {"alpha": 0.5, "beta": 2, "lambda_": 3},
        "log_t": {"eta": 2, "phi": 0.3, "zeta": 4},
    }
    for family, params in laws.items():
        for n, calls in ((300, 10), (100_000, 1)):
            draw = partial(pybsr.distribution(family, **params).rvs, n)
            job = f"`{family}`, n = {n:,}"
            for written_out, peer, target in (
                (False, "SciPy's generic `fit`", 3),
                (True, "SciPy, tuned", 4 if n == 300 else 6),
            ):
                fitters = partial(_ours, family), partial(generic_fit, family, written_out)
                yield race(job, peer, target, draw, fitters, rounds=3, calls=calls)


def _life_test(seed: int, n: int = 100_000) -> pd.DataFrame:
    generator = np.random.default_rng(seed)
    frame = pd.DataFrame(generator.normal(size=(n, 5)), columns=[f"x{i}" for i in range(1, 6)])
    life = np.exp(2 + frame @ np.linspace(-0.4, 0.4, 5) + 0.6 * generator.normal(size=n))
    stop = generator.lognormal(2.6, 0.6, n)
    return frame.assign(time=np.minimum(life, stop), status=(life <= stop).astype(int))


def regression() -> Iterator[Row]:
    from lifelines import LogNormalAFTFitter

    def lifelines(frame: pd.DataFrame) -> float:
        return float(LogNormalAFTFitter().fit(frame, "time", "status").log_likelihood_)

    def ours(frame: pd.DataFrame) -> float:
        return _ours("lognormal", _FORMULA, data=frame)

    frames = [_life_test(seed) for seed in range(6)]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.csv") for index in range(len(frames))]
        for frame, file in zip(frames, files, strict=True):
            frame.to_csv(file, index=False)
        results = {"`survreg`": in_r("survreg", *files)}
    for name, fitter in (("ours", ours), ("`lifelines`", lifelines)):
        results[name] = np.array([np.hstack(timed(fitter, [frame])) for frame in frames])
    seconds, loglik = results.pop("ours")[1:].T
    faster = min(results, key=lambda name: np.median(results[name][1:, 0]))
    shortfall = max((result[1:, 1] - loglik).max() for result in results.values())
    job = "Censored `lognormal` regression, n = 100,000"
    yield Row(job, faster, 1.5, seconds, results[faster][1:, 0], shortfall)


TERM_HEADINGS = ["Job", "Ours", "Against", "Ratio (range)", "At most", "Verdict"]


def terms() -> Iterator[list[str]]:
    """A random intercept and a smooth in R: against a peer, and against a tenth of the rows."""
    for peer, job in (("lme", "Random intercept"), ("gam", "Smooth")):
        ours, theirs, shortfall, large = in_r(peer, 5).T
        for size, seconds, others, name, most in (
            ("10,000", ours, theirs, f"`{peer}`", 3),
            ("100,000", large, ours, "ours at 10,000", 13),
        ):
            low, middle, high = np.quantile(seconds / others, [0, 0.5, 1])
            yield [
                f"{job}, {size} rows",
                f"{np.median(seconds):.3f} s",
                f"{np.median(others):.3f} s, {name}",
                f"{middle:.2f} ({low:.2f}–{high:.2f})",
                str(most),
                "met" if middle <= most and shortfall.max() < 1e-6 else "**miss**",
            ]


def ranking() -> Iterator[Row]:
    # The two sides fit different families, so there is no likelihood to compare.
    def ours(x: np.ndarray) -> int:
        return len(pybsr.compare(x))

    def scipy(x: np.ndarray) -> int:
        return len([builtin_fit(name, x) for name in LIKE_SIZED])

    peer = f"{len(LIKE_SIZED)} SciPy fits"
    yield race("`compare`, n = 300", peer, 1, partial(_BS.rvs, 300), (ours, scipy), calls=4)
