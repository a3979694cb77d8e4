"""No input is taken as something else, and no argument is swallowed."""

import datetime
import re
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from layouts import loaded
from matplotlib.figure import Figure

import pybsr
from pybsr import DataError, DataWarning, PybsrWarning, _shell
from pybsr._cli import main

G = {
    "t": [12.0, 20, 31, 44, 58, 70, 25, 39, 52, 66, 90, 100],
    "g": list("AAAAAABBBBBB"),
    "x": [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8],
    "state": ["failed"] * 11 + ["suspended"],
}
T = G["t"]
FRAMES = {
    "polars": lambda columns: pl.DataFrame(columns, strict=False),
    "lazy": lambda columns: pl.LazyFrame(columns, strict=False),
    "table": pa.table,
    "batch": pa.RecordBatch.from_pydict,
}


@pytest.fixture(scope="module")
def weibull():
    return pybsr.fit(T, "weibull", event=G["state"])


@pytest.fixture(scope="module")
def regression():
    return pybsr.fit("t ~ g + x", "weibull", data=G)


def answers(make, regression):
    data, digits = make(G), make(pybsr.datasets.load("digit3").to_dict("list"))
    wide = make({"a": T, "b": [float(x) for x in G["x"]]})
    scenarios = make({"n": [20, 30], "alpha": [0.5, 1.0], "beta": [1.0, 2.0]})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pybsr.FitWarning)
        posterior = pybsr.bayes("t", "lognormal", data=data, draws=100, seed=1)
    new = make({"g": ["B"], "x": [2]})
    return [
        pybsr.fit("t ~ g", "weibull", data=data, event="state").params,
        pybsr.fit(make({"t": T})).params,
        pybsr.compare("t", ["bs", "weibull"], data=data)["aic"],
        pybsr.average("t", ["bs", "weibull"], data=data).quantile(0.1, None),
        posterior.summary()["mean"],
        pybsr.fit_many(data, by="g", column="t", event="state")["beta"],
        pybsr.fit_many(wide)["beta"],
        pybsr.anova("t ~ g", data, skew=0).effects,
        pybsr.anova_many(wide, G["g"], skew=0)["statistic"],
        pybsr.fit_matrix(digits).mean(),
        pybsr.compare_matrix(digits, 3)["aic"],
        pybsr.matrix_test(digits, digits, method="asymptotic").df,
        pybsr.simulate(scenarios, replicates=3, seed=1).select_dtypes("number"),
        regression.predict(new),
        regression.distribution_at(new).params,
    ]


@pytest.fixture(scope="module")
def from_pandas(regression):
    return answers(pd.DataFrame, regression)


@pytest.mark.parametrize("kind", FRAMES)
def test_every_verb_takes_another_librarys_frame(kind, regression, from_pandas):
    for found, expected in zip(answers(FRAMES[kind], regression), from_pandas, strict=True):
        assert list(getattr(found, "index", ())) == list(getattr(expected, "index", ()))
        np.testing.assert_allclose(found, expected, rtol=1e-9)


def test_polars_needs_no_pyarrow():
    code = f"""
import sys
sys.modules["pyarrow"] = None
import polars, pybsr
data = polars.DataFrame({G!r}, strict=False)
print(pybsr.fit("t ~ g", "weibull", data=data, event="state").params["gB"])
print(pybsr.fit_matrix(polars.DataFrame(pybsr.datasets.load("digit3").to_dict("list"))).mean().size)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert list(map(float, done.stdout.split())) == pytest.approx([0.509, 26], abs=1e-3)


def test_polars_columns_keep_their_names_nulls_and_order_of_levels():
    with pytest.raises(DataError, match="'hours' must be positive"):
        pybsr.fit(pl.Series("hours", [3.0, -1.0, 2.0]))
    with pytest.warns(DataWarning, match="Dropped 1 row"):
        assert pybsr.fit(pl.Series(G["x"]), event=pl.Series([None] + [True] * 11)).nobs == 11
    groups = pl.Series(G["g"], dtype=pl.Enum(["B", "A"]))
    assert "gA" in pybsr.fit("t ~ g", data={"t": pa.array(T), "g": groups}).params


TIMES = [
    pd.to_timedelta([30], unit="D"),
    np.timedelta64(30, "ns"),
    datetime.timedelta(days=30),
    [np.timedelta64(30, "ns"), None],
    pd.Series(pd.to_datetime(["2024-01-31"], utc=True)),
    pl.Series([datetime.timedelta(days=30)]),
]


@pytest.mark.parametrize("value", TIMES, ids=range(len(TIMES)))
def test_a_duration_or_a_date_is_never_a_number(value, weibull, tmp_path):
    matrix = pybsr.matrix_distribution("bs", alpha=0.5, beta=[1, 2])
    calls = [
        lambda: pybsr.fit(value),
        lambda: weibull.predict(kind="survival", times=value),
        lambda: weibull.quantile(value),
        lambda: weibull.forecast(value),
        lambda: weibull.profile("scale", value),
        lambda: weibull.distribution.sf(value),
        lambda: matrix.logpdf(value),
        lambda: pybsr.matrix_distribution("bs", alpha=0.5, beta=value),
        lambda: pybsr.convert_skew(lambda_=value),
        lambda: pybsr.anova_power([0, 1], n=value),
        lambda: pybsr.report(T, tmp_path / "page.html", age=value),
        lambda: pybsr.report(T, tmp_path / "page.html", horizon=value),
    ]
    if np.ndim(value) == 0:
        calls += [
            lambda: weibull.quantile(0.1, age=value),
            lambda: pybsr.fit(T, fixed={"beta": value}),
            lambda: pybsr.distribution("bs", alpha=1, beta=value),
            lambda: pybsr.simulate({"n": 20, "alpha": 1, "beta": value}),
        ]
        with pytest.raises(TypeError, match="must be a number"):
            pybsr.priors.uniform(0, value)
    for call in calls:
        with pytest.raises(DataError, match="duration"):
            call()


def test_a_masked_value_is_missing(weibull):
    found = weibull.distribution.sf(np.ma.array([30, 40], mask=[False, True]))
    np.testing.assert_array_equal(found, [weibull.distribution.sf(30), np.nan])


def test_an_argument_with_no_effect_is_named(weibull):
    pairs = np.random.default_rng(1).lognormal(size=(2, 9, 2))
    calls = [
        ("replicates", lambda: weibull.confint(method="wald", replicates=50)),
        ("resample", lambda: weibull.quantile(0.1, resample="parametric")),
        ("replicates", lambda: weibull.predict(replicates=50)),
        ("data", lambda: pybsr.fit(T, data=G)),
        ("replicates", lambda: pybsr.anova("t ~ g", G, skew=0, test="f", replicates=50)),
        ("replicates", lambda: pybsr.matrix_test(*pairs, method="asymptotic", replicates=50)),
        ("values", lambda: weibull.plot("qq", values=[1], replicates=19, ax=Figure().subplots())),
    ]
    for name, call in calls:
        with pytest.warns(PybsrWarning, match=f"{name}= has no effect"):
            call()


@pytest.mark.parametrize(
    ("lower", "upper", "says"),
    [
        (T, [*T[:-2], None, np.nan], r"2 rows.*right-censored.*biases.*short lives.* inf "),
        ([None, None, *T[2:]], T, r"2 rows.*left-censored.*biases.*long lives.* 0 "),
    ],
)
def test_a_blank_end_is_dropped_with_the_bias_and_the_fix(lower, upper, says):
    with pytest.warns(DataWarning) as caught:
        assert pybsr.fit(lower, upper=upper).nobs == 10
    assert sum(bool(re.search(says, str(warning.message))) for warning in caught) == 1


@pytest.mark.parametrize("kind", [list, pd.Categorical, pl.Series, pa.array])
def test_event_takes_words_in_any_column(kind):
    expected = pybsr.fit(T, event=[1] * 11 + [0]).loglik
    assert pybsr.fit(T, event=kind(G["state"])).loglik == expected


@pytest.mark.parametrize("verb", ["fit", "compare", "average", "bayes", "report"])
@pytest.mark.parametrize("frame", [pd.DataFrame(G), pa.table(G), G], ids=range(3))
def test_data_in_the_wrong_place_gets_the_right_call(verb, frame):
    for arguments in (("t ~ x", frame), (frame, "t ~ x")):
        with pytest.raises(DataError, match=rf"pybsr\.{verb}\('t ~ x', .*data=frame\)"):
            getattr(pybsr, verb)(*arguments)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("t ~ np.log(x)", "t ~ log(x)"),
        ("t ~ np.power(x, 2) + math.sqrt(x)", "t ~ I(x^2) + sqrt(x)"),
        ("t ~ Q('x')", "t ~ x"),
    ],
)
def test_python_in_a_formula_gets_the_formula_in_r(typed, meant):
    with pytest.raises(DataError, match=re.escape(repr(meant))):
        pybsr.fit(typed, data=G)
    assert pybsr.fit(meant, data=G).status == "converged"


def test_every_formula_is_checked():
    for call in (
        lambda: pybsr.fit("t", data=G, spread="~ np.log(x)"),
        lambda: pybsr.anova("np.log(t) ~ g", G),
        lambda: pybsr.fit("t ~ C(g)", data=G),
    ):
        with pytest.raises(DataError, match="R code, not Python"):
            call()
    with pytest.warns(DataWarning, match=r"I\(x\^2\)"):
        pybsr.fit("t ~ x**2", data=G)
    assert pybsr.fit("t ~ `np.log(x)` + I(x^2)", data=G | {"np.log(x)": np.log(G["x"])}).nobs == 12


def test_windows_leaves_a_formula_as_typed(monkeypatch):
    """There click expands the arguments, unless it is told not to."""
    import click.core

    seen = []
    windows = type("os", (), vars(click.core.os) | {"name": "nt"})
    monkeypatch.setattr(click.core, "os", windows)
    monkeypatch.setattr(main, "invoke", lambda context: seen.extend(context.meta["arguments"]))
    monkeypatch.setattr(sys, "argv", ["pybsr", "anova", "--formula", "~/batch"])
    monkeypatch.setattr("gc.freeze", lambda: None)
    main(standalone_mode=False)
    assert seen == sys.argv[1:]


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        (r"C:\data\life.csv", r"C:\data\life.csv"),
        ("hours~log(load)", '"hours~log(load)"'),
        ("<LOD", '"<LOD"'),
        ("", '""'),
        ('g == "A"', '"g == ""A"""'),
        ("C:\\my data\\", '"C:\\my data\\\\"'),
    ],
)
def test_windows_gets_the_quotes_of_its_shell(word, typed, monkeypatch):
    monkeypatch.setattr(_shell, "sys", type("sys", (), {"platform": "win32"}))
    assert _shell.quote(word) == typed


def test_advice_on_windows_has_double_quotes(monkeypatch):
    monkeypatch.setattr(_shell, "sys", type("sys", (), {"platform": "win32"}))
    with pytest.raises(DataError, match='--weights "number of bearings"'):
        loaded("miles,status,number of bearings / 10,F,1 / 20,F,2 / 30,S,12")
