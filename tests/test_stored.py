"""Results that version 0.1.0 pickled, or kept with saveRDS, open and give its answers."""

import json
import pickle
import runpy

import numpy as np
import pandas as pd
import pytest

from support import ROOT, r

STORED = ROOT / "tests" / "fixtures" / "stored-1"
ANSWERS = json.loads((STORED / "answers.json").read_text())


def assert_same(found, recorded):
    np.testing.assert_allclose(found, recorded, rtol=1e-4, atol=1e-8)


@pytest.mark.skipif(int(pd.__version__[0]) < 3, reason="the tables were pickled by pandas 3")
@pytest.mark.filterwarnings("ignore:.lpml. and .elpd_loo. are unreliable")
@pytest.mark.parametrize("name", ANSWERS)
def test_a_pickle_opens_and_answers(name):
    answer = runpy.run_path(str(STORED / "questions.py"))["answer"]
    result = pickle.loads((STORED / "pickles" / f"{name}.pickle").read_bytes())
    for copy in (result, pickle.loads(pickle.dumps(result))):
        assert_same(answer(name, copy), ANSWERS[name])
        assert repr(copy)


@pytest.mark.parametrize("name", sorted(path.stem for path in STORED.glob("rds/*.rds")))
def test_an_rds_file_opens_and_answers(name):
    found = r(
        """
        home <- environment(get_family)
        asked <- new.env(parent = home)
        sys.source(file.path(folder, "questions.R"), asked)
        result <- readRDS(file.path(folder, "rds", paste0(name, ".rds")), function(name) home)
        list(
          answer = asked$answer(name, result),
          recorded = readRDS(file.path(folder, "answers.rds"))[[name]],
          printed = length(utils::capture.output(print(result)))
        )
        """,
        folder=str(STORED),
        name=name,
    )
    assert_same(found["answer"], found["recorded"])
    assert found["printed"] > 0
