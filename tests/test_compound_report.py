"""What the command line and the report make of field data."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from test_answer import FILES, as_json, figures, run, said
from test_compound import FIELD, WEIBULL, evenly

import pybsr

QUICK = ["--replicates", "19", "--lives", "10"]


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def test_two_populations_are_reported_as_two(tmp_path):
    page = tmp_path / "page.html"
    result = as_json("compare", FILES / "two-populations.csv", *QUICK, "--report", page)
    assert result["conclusion"]["findings"][0].startswith("The data look like two populations: 40")
    assert (result["conclusion"]["trust"], result["average"]) == ("sound", None)
    assert result["gof_family"] == result["ranking"][0]["family"] == "weibull+weibull"
    text = html.unescape(page.read_text("utf-8"))
    repeated = {"data": pd.read_csv(FILES / "two-populations.csv")}
    calls = re.search(r'<pre id="python">(.*?)</pre>', text, re.DOTALL)[1]
    exec(calls.split("\ntests =")[0], repeated)
    assert_allclose(repeated["lives"], figures(result["lives"]))
    assert set(repeated["ranking"].index) == {row["family"] for row in result["ranking"]}


def test_units_that_never_fail_have_no_late_lives():
    data = FIELD[["hours", "failed"]].to_csv(index=False)
    text = said("compare", "--replicates", "0", "--lives", "60", text=data)
    assert re.search(r"Some units seem never to fail: only 4\d.\d% ever do", text)
    assert "Fewer than 60% of units ever fail, so there is no B60 life." in text
    assert "do not bound" not in text


def test_zeros_get_a_mass_unless_plain_families_are_named():
    data = csv(rain=np.r_[np.zeros(10), WEIBULL])
    result = as_json("compare", "--replicates", "0", text=data)
    assert result["conclusion"]["findings"][0].startswith("10 of the 50 values are at zero")
    assert "left-censored" in result["conclusion"]["reasons"][0]
    assert result["percentiles"][0]["estimate"] == 0 < result["percentiles"][2]["estimate"]
    assert "+zeros" in run("compare", "--families", "bs,gamma", text=data, status=1).stderr


def test_a_plain_law_is_left_plain():
    """Heavy tails suit a mixture better than any simple family, but have a family of their own."""
    result = as_json("compare", *QUICK, text=csv(hours=np.exp(evenly(stats.t(2), 80) / 4)))
    assert result["average"] is not None
    assert "populations" not in str(result["conclusion"])


def test_a_named_built_family_is_ranked_with_the_plain_ones(tmp_path):
    data, page = FIELD[["hours", "failed"]].to_csv(index=False), tmp_path / "page.html"
    run(
        "fit", "--family", "gamma+cure", "--replicates=0", "--lives=10", "--report", page, text=data
    )
    assert "Gamma with a cure fraction (gamma+cure)" in page.read_text("utf-8")
    assert '<tr class="marked">' in page.read_text("utf-8")


@pytest.mark.parametrize("cutoff", ["250", "seen by"])
def test_the_cutoff_is_an_age_or_a_column(cutoff):
    data = csv(hours=WEIBULL, **({} if cutoff == "250" else {cutoff: 250}))
    result = as_json("fit", "--family", "weibull", "--cutoff", cutoff, text=data)
    assert result["loglik"] == pytest.approx(pybsr.fit(WEIBULL, "weibull", cutoff=250).loglik)


@pytest.mark.parametrize(
    ("command", "shape"), [(["compare"], 1), (["fit", "--family=weibull", "--fixed=shape=2"], 2)]
)
def test_no_failures_give_the_exact_lower_bound(command, shape, tmp_path):
    data, page = "hours,status,count\n500,S,12\n800,S,8\n", tmp_path / "page.html"
    b10 = as_json(*command, "--report", page, text=data)["lives"][1]
    exposure = 12 * 500**shape + 8 * 800**shape
    # The life at which no failure would have a chance of 5%.
    assert b10["lower"] == pytest.approx((exposure * np.log(0.9) / np.log(0.05)) ** (1 / shape))
    assert b10["estimate"] is None
    assert "No unit failed, so the data give only lower bounds." in page.read_text("utf-8")


def test_three_cells_leave_nothing_to_test():
    data = "start,end,count\n0,10,13\n10,20,18\n20,,19\n"
    conclusion = as_json("compare", "--families", "weibull,lognormal", text=data)["conclusion"]
    assert conclusion["trust"] == "care"
    assert "nothing is left to test" in conclusion["reasons"][0]
