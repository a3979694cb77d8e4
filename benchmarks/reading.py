"""The time and memory that reading takes, against ``pandas.read_csv`` on the same file.

Each reading has a process of its own, so that its peak memory is its own.
"""

from __future__ import annotations

import gzip
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from pybsr._files.options import MAX_BYTES, MAX_ROWS

HEADINGS = ["File", "Ours", "pandas", "Time ratio (range)", "Memory ratio", "At most", "Verdict"]
ROWS = 1_000_000
MOST = 2

# The first call loads what either reader imports late. Linux lets a process reset its peak.
_MEASURE = """
import contextlib, io, json, resource, sys, time
import pandas, pybsr

def megabytes():
    with contextlib.suppress(OSError), open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if "VmHWM" in line) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20

read = pybsr.read if sys.argv[1] == "ours" else pandas.read_csv
read(io.StringIO("t,status\\n1,F\\n2,S\\n"))
idle, began, rows = megabytes(), time.process_time(), None
with contextlib.suppress(pybsr.DataError):
    rows = len(read(sys.argv[2]))
print(json.dumps([time.process_time() - began, megabytes() - idle, rows]))
"""


def _measure(reader: str, path: Path) -> tuple[float, float, int | None]:
    """Processor seconds, the peak in MB above the idle process, and the rows read, if any."""
    command = [sys.executable, "-Wignore", "-c", _MEASURE, reader, str(path)]
    return tuple(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))


def _tables() -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(1)
    hours, failed = rng.lognormal(6, 0.8, ROWS).round(2), rng.random(ROWS) < 0.7
    life = pd.DataFrame({"hours": hours, "status": np.where(failed, "F", "S")})
    return {
        "times": life[["hours"]],
        "times and 0/1": life.assign(status=failed.astype(int)),
        "times, F/S and counts": life.assign(count=rng.integers(1, 9, ROWS)),
        "serials, times, F/S, batches": life.assign(
            serial=[f"SN{i:07}" for i in range(ROWS)], batch=rng.choice(list("ABCD"), ROWS)
        ),
    }


def _race(job: str, path: Path, peer_path: Path, expected: int | None, rounds: int) -> list[str]:
    pairs = [(_measure("ours", path), _measure("pandas", peer_path)) for _ in range(rounds)]
    times, sizes = ([ours[i] / peer[i] for ours, peer in pairs] for i in range(2))
    time, size = statistics.median(times), statistics.median(sizes)
    met = max(time, size) <= MOST and all(ours[2] == expected for ours, _ in pairs)
    sides = [
        "{:.2f} s, {:.0f} MB".format(
            *(statistics.median(p[side][i] for p in pairs) for i in (0, 1))
        )
        for side in (0, 1)
    ]
    ratio = f"{time:.2f} ({min(times):.2f}–{max(times):.2f})"
    return [job, *sides, ratio, f"{size:.2f}", str(MOST), "met" if met else "**miss**"]


def rows(rounds: int = 5) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        path, packed = Path(folder, "data.csv"), Path(folder, "data.gz")
        for name, table in _tables().items():
            table.to_csv(path, index=False)
            yield _race(f"1,000,000 rows: {name}", path, path, ROWS, rounds)
        # A refusal is set against what it would cost pandas to read the largest file allowed.
        path.write_bytes(b"hours\n" + b"123.5\n" * (MAX_ROWS + 1))
        yield _race("Refusing one row too many", path, path, None, 1)
        with gzip.open(packed, "wb", 1) as stream:
            stream.writelines(b"123.5\n" * 2**20 for _ in range(MAX_BYTES // (6 * 2**20) + 1))
        yield _race("Refusing a gzip of over 1 GiB", packed, path, None, 1)


if __name__ == "__main__":
    for cells in rows(int(sys.argv[1]) if len(sys.argv) > 1 else 5):
        print(" | ".join(cells), flush=True)
