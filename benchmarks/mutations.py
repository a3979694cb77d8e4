"""Breaks the code that each property test guards, in a copy of the project, and sees it fail.

    python benchmarks/mutations.py

Exits with 1 if a property passes all the same, or has no mutation here.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
_SUITE = "tests/test_properties.py"
_FALSE_VERDICT = (
    "    failed = vanished_messages,",
    "    no_maximum = function(model, peaks) rep('Broken.', length(peaks$value)),",
)
# The test, the case to run, the file in r_src, and what to replace with what.
_MUTATIONS = [
    ("the_suite_covers", "", "laws/rivals.R", "family_frechet <-", "frechet <-"),
    ("density_integrates", "[bs]", "kernels/normal.R", "z * z - log_root_2pi", "z * z - 0.919"),
    ("quantile_inverts", "[bs]", "core/link.R", "2 * asinh(g / 2)", "2 * asinh(g / 2.0001)"),
    ("draws_follow", "[bs]", "kernels/normal.R", "rnorm(n)", "rnorm(n, 0.2)"),
    ("distribution_agrees", "[bs_t]", "kernels/student.R", "1) / 2 * log1p", "2) / 2 * log1p"),
    ("scores_match", "[True-bs]", "laws/censored-terms.R", "rate * z)", "1.01 * rate * z)"),
    ("changing_units", "[weibull]", "model/model.R", "-weighted_sum(terms", "weighted_sum(terms"),
    ("changing_units", "[weibull]", "search/judge.R", *_FALSE_VERDICT),
    ("maximum_agrees", "[weibull]", "search/climb.R", "most = 150L", "most = 1L"),
    ("maximum_agrees", "[weibull]", "search/judge.R", *_FALSE_VERDICT),
    ("em_never_lowers", "[bs_t]", "algorithms/iterate.R", "update(theta))", "theta + 0.5)"),
    ("em_never_lowers", "[bs_t]", "search/judge.R", *_FALSE_VERDICT),
    ("a_family_never", "[bs_t]", "core/parameter.R", "c(0.5, 1e8)", "c(0.5, 1)"),
    ("a_family_never", "[bs_t]", "search/judge.R", *_FALSE_VERDICT),
]


def _fails(copy: Path, test: str, file: str, old: str, new: str) -> bool:
    path = copy / "r_src" / file
    source = path.read_text()
    if old not in source:
        raise SystemExit(f"{file} no longer has {old!r}.")
    path.write_text(source.replace(old, new))
    command = [sys.executable, "-m", "pytest", "-q", "-x", f"{_SUITE}::{test}"]
    environment = {**os.environ, "PYTHONPATH": str(copy)}
    run = subprocess.run(command, cwd=copy, env=environment, capture_output=True, check=False)
    path.write_text(source)
    return run.returncode == 1 and b"AssertionError" in run.stdout


def main() -> int:
    tests = re.findall(r"^def (test_\w+)", (_ROOT / _SUITE).read_text(), re.MULTILINE)
    unguarded, survived = set(tests), 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for name in ("pybsr", "r_src", "tests"):
            shutil.copytree(_ROOT / name, copy / name)
        for name in ("pyproject.toml", "conftest.py"):
            shutil.copy(_ROOT / name, copy)
        for start, case, file, old, new in _MUTATIONS:
            test = next(name for name in tests if name.startswith(f"test_{start}"))
            failed = _fails(copy, test + case, file, old, new)
            print(f"{'fails ' if failed else 'PASSES'} {test} with {file} broken", flush=True)
            unguarded.discard(test)
            survived += not failed
    for test in sorted(unguarded):
        print(f"no mutation for {test}")
    return int(survived > 0 or bool(unguarded))


if __name__ == "__main__":
    sys.exit(main())
