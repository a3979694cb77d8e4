"""The hard fits of cases.R, against those frozen at version 0.1.0 and against the reference.

    python benchmarks/hard_fits/run.py [--fits FILE] [--judge EVERY]

``frozen.csv`` was written by ``fit.R`` with the sources of that version. No maximum may be lower by
1e-6, and ``changes.csv`` must explain each changed status. The judge is the reference's own search
from many starts, on every so many cases. All 2,100 fits take about ten minutes.
"""

from __future__ import annotations

import argparse
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from pybsr import reference

_HERE = Path(__file__).resolve().parent
_MAXIMA = ["converged", "boundary"]
_DUMP = """
source("benchmarks/hard_fits/cases.R")
rows <- lapply(seq(1L, hard_count, {every}L), function(id) {{
  with(hard_case(id), data.frame(id, family, layout, lapply(data, sprintf, fmt = "%.17g")))
}})
write.csv(do.call(rbind, rows), row.names = FALSE)
"""


def _rscript(*arguments: object) -> str:
    command = ["Rscript", *map(str, arguments)]
    done = subprocess.run(command, cwd=_HERE.parents[1], stdout=subprocess.PIPE, check=True)
    return done.stdout.decode()


def against_frozen(fits: pd.DataFrame) -> bool:
    both = fits.join(pd.read_csv(_HERE / "frozen.csv", index_col="id").add_suffix("_frozen"))
    both["gain"] = both["loglik"] - both["loglik_frozen"]
    reasons = pd.read_csv(_HERE / "changes.csv", index_col="id")
    changed = (both["status"] != both["status_frozen"]) | (both["gain"] < -1e-6)
    listed = both.loc[changed, ["status_frozen", "status", "gain"]].join(reasons)
    lower = (both["gain"] < -1e-6) & both["status_frozen"].isin(_MAXIMA)
    higher = both["gain"] > 1e-6
    print(f"{len(both)} fits: {lower.sum()} maxima lower, {higher.sum()} fits higher")
    print(listed.to_string())
    return not lower.any() and bool(listed["reason"].notna().all())


def against_reference(fits: pd.DataFrame, every: int) -> bool:
    text = _rscript("-e", _DUMP.format(every=every))
    cases = pd.read_csv(io.StringIO(text))
    shortfalls = {}
    for case, rows in cases.groupby("id"):
        if fits.loc[case, "status"] not in _MAXIMA:
            continue
        family, layout = rows[["family", "layout"]].iloc[0]
        columns = {"(Intercept)": np.ones(len(rows)), "x": rows["x"]}
        location = reference.Predictor(columns) if "regression" in layout else None
        entry = rows["entry"] if rows["entry"].any() else None
        found = reference.fit(
            rows["lower"], family, upper=rows["upper"], entry=entry, location=location
        )
        shortfalls[case, family, layout] = found.loglik - fits.loc[case, "loglik"]
    beaten = {case: round(float(gap), 6) for case, gap in shortfalls.items() if gap > 1e-5}
    print(f"The reference is higher in {len(beaten)} of {len(shortfalls)}: {beaten}")
    return not beaten and bool(np.isfinite(list(shortfalls.values())).all())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fits", type=Path, help="where to keep the fits, or to go on from")
    parser.add_argument("--judge", type=int, default=19, metavar="EVERY")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        store = (options.fits or Path(folder, "fits.csv")).resolve()
        _rscript(_HERE / "fit.R", "r_src/load.R", store)
        fits = pd.read_csv(store, index_col="id")
    held = against_frozen(fits)
    return int(not (against_reference(fits, options.judge) and held))


if __name__ == "__main__":
    sys.exit(main())
