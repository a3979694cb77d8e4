"""Results that version 0.1.0 pickled, or kept with saveRDS, open and give its answers."""

import json
import pickle
import runpy

import numpy as np
import pandas as pd
import pytest

import pages
from support import ROOT

STORED = ROOT / "tests" / "fixtures" / "stored-1"
ANSWERS = json.loads((STORED / "answers.json").read_text())


@pytest.mark.skipif(int(pd.__version__[0]) < 3, reason="the tables were pickled by pandas 3")
@pytest.mark.filterwarnings("ignore:.lpml. and .elpd_loo. are unreliable")
@pytest.mark.parametrize("name", ANSWERS)
def test_a_pickle_opens_and_answers(name):
    answer = runpy.run_path(str(STORED / "questions.py"))["answer"]
    result = pickle.loads((STORED / "pickles" / f"{name}.pickle").read_bytes())
    for copy in (result, pickle.loads(pickle.dumps(result))):
        np.testing.assert_allclose(answer(name, copy), ANSWERS[name], rtol=1e-4, atol=1e-8)
        assert repr(copy)


def test_each_rds_file_opens_and_answers(tmp_path):
    program = f"""
        folder <- "{STORED.as_posix()}"
        source(file.path(folder, "questions.R"))
        recorded <- readRDS(file.path(folder, "answers.rds"))
        stopifnot(setequal(names(recorded), names(questions)))
        for (name in names(recorded)) {{
          path <- file.path(folder, "rds", paste0(name, ".rds"))
          result <- readRDS(path, refhook = function(reference) environment(fit))
          same <- all.equal(answer(name, result), recorded[[name]], tolerance = 1e-5)
          if (!isTRUE(same)) stop(name, ": ", same)
          stopifnot(length(capture.output(print(result))) > 0)
        }}
    """
    pages.run_r(program, tmp_path)
