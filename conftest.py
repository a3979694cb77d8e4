"""Settings shared by the tests and by the examples in docstrings."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

import pybsr

_DATA = Path(__file__).resolve().parent.parent / "shared" / "data"
if _DATA.is_dir():
    os.environ["PYBSR_DATA"] = str(_DATA)

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=int(os.environ.get("PYBSR_EXAMPLES", "6")),
    deadline=None,
    database=None,
    # Shrinking refits hundreds of times, and the first failing example is already small.
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _examples_see_pybsr(doctest_namespace):
    doctest_namespace["pybsr"] = pybsr
