"""One short use of each verb and each dependency, with base R alone. It runs on every system and
on the lowest and newest versions."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr

from engines import on_both_engines, run_scenario
from support import ROOT, X, dataset

FIXTURES = ROOT / "tests" / "fixtures"


def command(*arguments):
    line = [sys.executable, "-m", "pybsr", *map(str, arguments)]
    done = subprocess.run(line, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr
    return done.stdout


@on_both_engines
def test_each_engine_fits(engine, tmp_path):
    assert run_scenario(tmp_path, engine, "print(check())").strip() == engine


@pytest.mark.parametrize(
    ("name", "flags", "plots"),
    [
        ("half-censored.csv", ["--families", "bs,weibull"], 3),
        ("prices.csv", ["--family", "log_logistic"], 5),
        ("stress-life.csv", ["--families", "bs,lognormal", "--formula", "cycles ~ log(stress)"], 2),
    ],
)
def test_a_file_becomes_a_report(name, flags, plots, tmp_path):
    page = tmp_path / "report.html"
    flags = [*flags, "--replicates", "39", "--report", page, "--json"]
    result = json.loads(command("compare", FIXTURES / "answers" / name, *flags))
    assert all(life["lower"] < life["estimate"] < life["upper"] for life in result["lives"])
    assert page.read_text("utf-8").count("<figure>") == plots


def test_workbooks_and_code_pages_are_read(tmp_path):
    table = pd.DataFrame({"durée": X})
    table.to_excel(tmp_path / "new.xlsx", index=False)
    table.to_csv(tmp_path / "latin.csv", index=False, sep=";", decimal=",", encoding="cp1252")
    for name in ("new.xlsx", "latin.csv"):
        np.testing.assert_array_equal(pybsr.read(tmp_path / name)["durée"], X)
    assert len(pybsr.read(FIXTURES / "files" / "old.xls", sheet="Counted")) > 1


def test_a_frame_that_is_not_pandas_is_taken():
    polars = pytest.importorskip("polars")
    fit = pybsr.fit("hours", data=polars.DataFrame({"hours": X}))
    assert fit.params["alpha"] == pytest.approx(0.6081095)


def test_a_censored_fit_agrees_with_scipy_and_is_saved(tmp_path):
    data = stats.CensoredData(X[:-1], right=X[-1:])
    fit = pybsr.fit(data, "weibull")
    law = stats.weibull_min(*stats.weibull_min.fit(data, floc=0))
    assert fit.distribution.median() == pytest.approx(law.median(), rel=1e-3)
    assert fit.cross_check()["difference"].abs().max() < 1e-4
    fit.save(tmp_path / "fit.json")
    pd.testing.assert_frame_equal(pybsr.load(tmp_path / "fit.json").confint(), fit.confint())


def test_the_other_verbs_give_their_known_answers():
    etch, stress = dataset("etch_rate"), dataset("carbon_fibres", "stress")
    assert pybsr.anova("etch_rate ~ power", etch, skew=1).statistic == pytest.approx(66.771, 1e-4)
    many = pybsr.fit_many(etch, "bs", by="power", column="etch_rate")
    assert many.loc[160, "beta"] == pytest.approx(550.9, abs=0.1)
    shape = pybsr.fit_matrix(dataset("digit3"), "bs_t", fixed={"nu": 3}, method="elementwise")
    assert shape.mean()[0] == pytest.approx([15.3762, 38.9555], abs=1e-3)
    draws = pybsr.bayes(stress, "bs", seed=1).draws
    assert draws["alpha"].mean() == pytest.approx(0.4371, abs=0.03)
    scenarios = {"n": 200, "alpha": 0.5, "beta": 2}
    study = pybsr.simulate(scenarios, estimators="bs", replicates=20, seed=1)
    assert study["bias"].abs().max() < 0.1
