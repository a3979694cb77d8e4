"""What `pybsr compare` answers, and how it says it."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats

import pybsr
from pybsr import bridge
from pybsr._cli import fitting, main
from pybsr._results.wording import choose_wording

from support import ROOT

FILES = ROOT / "tests" / "fixtures" / "answers"
HALF, PRICES = FILES / "half-censored.csv", FILES / "prices.csv"
FEW = ["--families", "weibull,lognormal,gamma", "--replicates", "19"]


def run(*arguments, text=None, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), text, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def said(*arguments, **options):
    return " ".join(run(*arguments, **options).stdout.split())


def as_json(*arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def figures(rows):
    return pd.DataFrame(rows)[["estimate", "lower", "upper"]].astype(float).fillna(np.inf)


@pytest.fixture(scope="module")
def half():
    data = pd.read_csv(HALF)
    return {"x": data["hours"], "event": data["status"] == "F"}


def test_compare_answers_with_the_average_and_keeps_its_keys(half):
    result, average = as_json("compare", HALF), pybsr.average(**half)
    np.testing.assert_allclose(figures(result["lives"]), average.quantile([0.01, 0.1, 0.5]))
    assert result["average"]["weights"] == pytest.approx(average.weights.to_dict())
    assert result["best"]["family"] == result["ranking"][0]["family"] == "bs"
    assert list(result["lives"][1])[:3] == ["at", "life", "p"]
    assert (
        result["lives"][1]["lowest"]
        < result["lives"][1]["estimate"]
        < result["lives"][1]["highest"]
    )
    assert result["gof_pvalue"] > 0.05
    assert (result["level"], result["warnings"], result["conclusion"]["trust"]) == (
        0.95,
        [],
        "sound",
    )
    assert "cannot tell these families apart" in result["conclusion"]["findings"][-1]
    (reason,), (note,) = result["conclusion"]["reasons"], result["conclusion"]["notes"]
    assert "no departure" in reason
    assert "B1 life, so it rests on the model" in note


def test_one_family_gives_its_own_answer(half):
    result = as_json("compare", HALF, "--family", "weibull", "--lives", "10", "--replicates", "0")
    np.testing.assert_allclose(
        figures(result["lives"]), pybsr.fit(family="weibull", **half).quantile(0.1)
    )
    assert result["average"] is None


def test_the_default_path_fits_once_and_never_profiles(monkeypatch, tmp_path):
    calls, request = [], bridge.session._request

    def noting(engine, name, arguments):
        calls.append((name, arguments.get("method")))
        return request(engine, name, arguments)

    monkeypatch.setattr(bridge.session, "_request", noting)
    formula, page = "cycles ~ log(stress)", tmp_path / "page.html"
    text = said("compare", FILES / "stress-life.csv", "--formula", formula, "--report", page)
    assert "snbs: edge fit: the density starts at the smallest value" in text
    assert text.count("the B10 life is") == 4
    names = [name for name, _ in calls]
    assert (names.count("ranked_fits"), names.count("fit"), names.count("average")) == (1, 0, 1)
    assert "profile" not in {method for _, method in calls}


def test_the_ranking_is_printed_before_the_later_steps():
    text = run("compare", HALF, *FEW).output
    places = [
        text.index(words) for words in ("Ranking", "delta AIC", "Averaging", "Testing", "B10")
    ]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("command", "verb"),
    [
        (
            ["compare", "--families", "weibull,gamma"],
            lambda **d: pybsr.average(families=["weibull", "gamma"], **d),
        ),
        (["fit", "--family", "weibull"], lambda **d: pybsr.fit(family="weibull", **d)),
        (["bayes", "--family", "weibull"], lambda **d: pybsr.bayes(family="weibull", seed=1, **d)),
    ],
    ids=["compare", "fit", "bayes"],
)
def test_bounds_ages_and_forecasts(half, command, verb):
    flags = [
        *command,
        HALF,
        "--side",
        "lower",
        "--age",
        "800",
        "--forecast",
        "200,500",
        "--lives",
        "10",
    ]
    result, model = as_json(*flags), verb(**half)
    expected = model.quantile(0.1, side="lower", age=800).iloc[:, :3]
    np.testing.assert_allclose(figures(result["lives"]), expected)
    (life,) = result["lives"]
    assert life["life_left_lower"] == pytest.approx(life["lower"] - 800)
    forecast = model.forecast([200, 500], side="lower")
    np.testing.assert_allclose(figures(result["forecast"]), forecast.iloc[:, :3])
    assert f"{life['life_left']:.1f} {life['life_left_lower']:.1f}" in said(*flags)


def test_a_forecast_needs_survivors():
    assert "still running" in run("fit", PRICES, "--forecast", "5", status=1).stderr


def test_prices_get_both_tails_and_the_mean_with_no_talk_of_failure(tmp_path):
    page, flags = tmp_path / "page.html", ["--families", "log_logistic,bs_t", "--replicates", "19"]
    text = said("compare", PRICES, *flags, "--report", page)
    for words in ("1st percentile", "The 90th percentile is", "99th percentile", "The mean is"):
        assert words in text
    prose = re.sub(r'<style>.*</style>|"data:[^"]*"', "", page.read_text("utf-8"), flags=re.DOTALL)
    assert not re.search(r"fail|\b[Ll]i(fe|ves)\b|B10|\bunits\b|surviv", text + prose)

    result, prices = as_json("compare", PRICES, *flags), pd.read_csv(PRICES)["price"]
    assert [row["life"] for row in result["lives"]] == ["B1", "B10", "B50"]
    assert result["percentiles"][3]["estimate"] == pytest.approx(prices.quantile(0.9), rel=0.1)
    assert result["mean"][0]["lower"] < prices.mean() < result["mean"][0]["upper"]
    assert "units fail" in said("compare", PRICES, *flags, "--wording", "lives")


@pytest.mark.parametrize(
    ("name", "censoring", "expected"),
    [
        ("Hours", "exact", "lives"),
        ("kilocycles", "exact", "lives"),
        ("TimeToFailure", "exact", "lives"),
        ("cycles at load", "exact", "lives"),
        ("Durée de vie", "exact", "lives"),
        ("x", "exact", "lives"),
        ("seal B", "right", "lives"),
        ("sale_price", "exact", "values"),
        ("failure stress (MPa)", "right", "values"),
        ("visitors per day", "exact", "values"),
        ("Cd µg/L", "interval", "values"),
        ("Item4", "exact", "values"),
        ("x", "left", "values"),
    ],
)
def test_the_wording_is_guessed(name, censoring, expected):
    units = pd.DataFrame({"censoring": ["exact", censoring], "entry": -np.inf})
    assert choose_wording("auto", name, units).name == expected


def test_no_life_is_quoted_above_a_refusal():
    text = said("compare", FILES / "two-populations.csv", "--families", "ebs,weibull,lognormal")
    assert text.index("Do not rely on this") < text.index("B10")
    assert "life is" not in text
    assert "two populations" in text
    assert "favour" not in text


def test_a_gross_departure_from_an_edge_fit_is_caught():
    flags = ["--families", "csnbs,lognormal"]
    conclusion = as_json("compare", FILES / "two-populations.csv", *flags)["conclusion"]
    assert conclusion["trust"] == "unsound"
    assert "Cramér-von Mises" in conclusion["reasons"][0]


def test_a_family_that_stands_out_is_named():
    lives = stats.weibull_min(2).ppf((np.arange(400) + 0.5) / 400)
    text = said(
        "compare",
        "--families",
        "weibull,lognormal",
        "--replicates",
        "19",
        text=" ".join(map(str, lives)),
    )
    assert "the data favour Weibull, with over 99% of the weight" in text


@pytest.mark.parametrize("key", ["doubts", "unused"])
def test_doubt_about_the_reading_rules_out_the_green_verdict(key, monkeypatch, tmp_path):
    load_specification, doubt = fitting.load_specification, "Line <b>9</b> may be a total."

    def doubting(flags):
        loaded, spec = load_specification(flags)
        loaded.account[key].append(doubt)
        return loaded, spec

    assert "No check casts doubt" in said("compare", HALF, *FEW)
    monkeypatch.setattr(fitting, "load_specification", doubting)
    text = said("compare", HALF, *FEW, "--report", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert f"Use this with care. - {doubt}" in text
    assert "Use this with care" in page
    on_top = page.index("Line &lt;b&gt;9") < page.index("<h2>Conclusion")
    assert on_top == text.startswith("Check how the file was read") == (key == "doubts")
