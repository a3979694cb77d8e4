"""Data and shortcuts for the tests."""

import functools
import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

import pybsr
from pybsr import bridge
from pybsr.reference.catalogue import FAMILIES as CATALOGUE

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
FAMILIES = list(CATALOGUE)
X = np.array([1.2, 1.9, 2.3, 3.1, 4.4, 7.5])


def dataset(name, column=None):
    """A data set, or one of its columns. Skips the test where it is not installed."""
    try:
        frame = pybsr.datasets.load(name)
    except pybsr.DatasetUnavailableError as error:
        pytest.skip(str(error))
    return frame if column is None else frame[column]


def expected(name):
    """Results found independently, as test parameters. ../shared adds those on other data."""
    folders = (ROOT / "tests" / "fixtures", SHARED)
    paths = [folder / "expected" / f"{name}.jsonl" for folder in folders]
    lines = (line for path in paths if path.exists() for line in path.read_text().splitlines())
    rows = [json.loads(line) for line in dict.fromkeys(lines)]
    return [
        pytest.param(row, id=f"{row['family']}-{row.get('data', row.get('t'))}")
        for row in rows
        if row["family"] in FAMILIES
    ]


def quiet_fit(*arguments, **options):
    """A fit whose status may be anything."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pybsr.FitWarning)
        return pybsr.fit(*arguments, **options)


def r(code, **values):
    """Evaluate R code among pybsr's own R functions, with `values` as variables."""
    _load_evaluator()
    return bridge.call("evaluate_for_test", code=code, values=values)


@functools.cache
def _load_evaluator():
    bridge.call("source", file=str(ROOT / "tests" / "evaluate.R"), local=True)


def run_python(code, timeout=120, **environment):
    """Run code in a new Python process."""
    return subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=timeout,
        check=False,
    )
