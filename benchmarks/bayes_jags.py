"""Effective draws per second against JAGS: ``csnbs`` on the Barolo prices, worst parameter.

Each side keeps 4,000 draws from 4 chains on one core, and is timed in processor seconds from the
data to the draws: set-up and warm-up count, and starting R does not. One function measures the
effective size of both. Needs JAGS and the R packages rjags, posterior and sn.
"""

from __future__ import annotations

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import pybsr
from pybsr import bridge
from pybsr.bridge.locate import find_rscript

_PARAMETERS = ["alpha", "beta", "gamma"]


def _least_ess(draws: pd.DataFrame) -> float:
    table = draws.assign(chain=0, draw=0)[["chain", "draw", *_PARAMETERS]]
    record = {"family": "csnbs", "draws": table, "chains": 4}
    return float(min(bridge.call("summary.pybsr_posterior", object=record)["ess_bulk"]))


def _ours(prices: np.ndarray, seed: int) -> tuple[pd.DataFrame, float]:
    # An Rscript worker's processor time is not ours to read, so the clock stands in for it.
    clock = time.process_time if bridge.engine_name() == "rpy2" else time.perf_counter
    began = clock()
    draws = pybsr.bayes(prices, "csnbs", seed=seed).draws
    return draws, clock() - began


def _jags(prices: np.ndarray, seed: int) -> tuple[pd.DataFrame, float]:
    with tempfile.TemporaryDirectory() as folder:
        data, draws = Path(folder, "data.txt"), Path(folder, "draws.csv")
        np.savetxt(data, prices)
        command = [find_rscript(), Path(__file__).with_suffix(".R"), data, draws, str(seed)]
        seconds = float(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        return pd.read_csv(draws), seconds


def against_jags(repeats: int = 3) -> list[dict[str, float]]:
    """For each repeat, effective draws per second (``ours``, ``peer``) and their ``ratio``."""
    prices = pybsr.datasets.load("barolo")["price"].to_numpy(float)
    rows = []
    for seed in range(1, repeats + 1):
        (ours, our_seconds), (peer, peer_seconds) = _ours(prices, seed), _jags(prices, seed)
        gap = (ours[_PARAMETERS].mean() - peer[_PARAMETERS].mean()) / ours[_PARAMETERS].std()
        if gap.abs().max() > 0.2:
            raise RuntimeError(f"The two posteriors differ, in standard deviations:\n{gap}")
        rates = {"ours": _least_ess(ours) / our_seconds, "peer": _least_ess(peer) / peer_seconds}
        rows.append({**rates, "ratio": rates["ours"] / rates["peer"]})
    return rows


if __name__ == "__main__":
    print(pd.DataFrame(against_jags()).round(1).to_string(index=False))
