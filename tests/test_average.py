"""The average over families, against exact intervals and the reference's quadrature."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import stats

import pybsr

from support import dataset

RANDOM = np.random.default_rng(14)
LIVES = 900 * RANDOM.weibull(2, 30)
DESIGNS = {
    "complete": {"x": LIVES[:20]},
    "censored": {"x": np.minimum(LIVES, 750), "event": LIVES < 750},
    "inspected": {
        "x": [0, 300, 600, 900, 1200],
        "upper": [300, 600, 900, 1200, np.inf],
        "weights": [3, 8, 9, 6, 4],
    },
    "late": {"x": LIVES, "entry": LIVES / 2 * (np.arange(30) % 2)},
}
SHARES = [0.01, 0.1, 0.5, 0.9]
AT = pd.DataFrame({"power": [170, 210]}, index=["low", "high"])


def assert_agree(found, expected, share=0.04):
    """To a share of each interval's width, on the log scale."""
    found, expected = np.log(found.to_numpy()), np.log(expected.to_numpy())
    width = expected[:, 2:] - expected[:, 1:2]
    np.testing.assert_array_less(np.abs(found - expected) / width, share)


@pytest.fixture(scope="module")
def censored():
    return pybsr.average(**DESIGNS["censored"])


@pytest.fixture(scope="module")
def regression():
    return pybsr.average("etch_rate ~ log(power)", ["lognormal", "bs"], data=dataset("etch_rate"))


@pytest.mark.parametrize("average", [pybsr.average, pybsr.reference.average], ids=["r", "grid"])
def test_one_lognormal_gives_the_exact_interval(average):
    logs, n = np.log(LIVES[:12]), 12
    pivots = [stats.nct(n - 1, stats.norm.ppf(p) * np.sqrt(n)) for p in SHARES]
    ends = np.array([pivot.ppf([0.5, 0.025, 0.975]) for pivot in pivots])
    exact = pd.DataFrame(np.exp(logs.mean() + logs.std(ddof=1) * ends / np.sqrt(n)))
    assert_agree(average(LIVES[:12], ["lognormal"]).quantile(SHARES), exact, 0.01)


@pytest.mark.parametrize("design", DESIGNS)
def test_the_default_average_agrees_with_quadrature(design):
    found = pybsr.average(**DESIGNS[design])
    grid = pybsr.reference.average(families=found.table["prior"], points=25, **DESIGNS[design])
    assert (found.weights - grid.weights).abs().max() < 0.01
    assert_agree(found.quantile(SHARES), grid.quantile(SHARES))
    assert_agree(found.quantile(0.1, age=400), grid.quantile(0.1, age=400))
    assert_agree(found.predict(kind="survival", times=[300, 700]), grid.survival([300, 700]))


@pytest.mark.parametrize("design", ["complete", "censored"])
@pytest.mark.parametrize(
    "family",
    ["weibull", "gamma", "bs", "log_logistic", "gengamma", "bs_t", "csnbs", "slap_bs"],
)
def test_each_family_agrees_with_quadrature(family, design):
    found = pybsr.average(families=family, **DESIGNS[design])
    grid = pybsr.reference.average(families=[family], points=25, **DESIGNS[design])
    assert_agree(found.quantile(SHARES), grid.quantile(SHARES))


def test_a_change_of_unit_changes_only_the_scale(censored):
    other = pybsr.average(np.minimum(LIVES, 750) * 3.6e6, event=LIVES < 750)
    np.testing.assert_allclose(other.weights[censored.weights.index], censored.weights, atol=1e-4)
    np.testing.assert_allclose(other.quantile(SHARES) / 3.6e6, censored.quantile(SHARES), 1e-3)


def test_the_weights_and_their_table(censored):
    weights, table = censored.weights, censored.table
    assert weights.is_monotonic_decreasing
    posterior = table["prior"] * np.exp(table["log_evidence"] - table["log_evidence"].max())
    np.testing.assert_allclose(weights, posterior / posterior.sum())
    assert json.loads(json.dumps(censored.to_dict()))["weights"] == weights.to_dict()
    for shown in (repr(censored), censored.summary(), censored._repr_html_()):
        assert weights.index[0] in shown


def test_a_regression_is_indexed_as_a_fit_is(regression):
    data = dataset("etch_rate").set_axis(range(100, 120))
    data.loc[101, "etch_rate"] = np.nan
    with pytest.warns(pybsr.DataWarning):
        fit, average = (
            verb("etch_rate ~ log(power)", "lognormal", data=data)
            for verb in (pybsr.fit, pybsr.average)
        )
    for question in ({}, {"newdata": AT, "p": [0.1, 0.5]}, {"newdata": AT, "kind": "mean"}):
        ours, theirs = average.predict(**question), fit.predict(**question)
        pd.testing.assert_frame_equal(ours, theirs, rtol=0.02)
    with pytest.raises(ValueError, match="newdata"):
        regression.quantile(0.1)


def test_a_saved_or_pickled_average_is_the_same(censored, regression, tmp_path):
    path = tmp_path / "average.json"
    for average, newdata in ((censored, None), (regression, AT)):
        average.save(path)
        json.loads(path.read_text(), parse_constant=pytest.fail)
        for copy in (pybsr.load(path), pickle.loads(pickle.dumps(average))):
            assert copy.to_dict() == average.to_dict()
            assert copy.summary() == average.summary()
            assert copy.predict(newdata, p=SHARES).equals(average.predict(newdata, p=SHARES))
    censored.save(path)
    assert pybsr.load(path).forecast(100).equals(censored.forecast(100))


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        (lambda d: d["parts"]["bs"]["weights"].pop(), pybsr.DataError, "damaged average.*of bs"),
        (lambda d: d.update(parts={}), pybsr.DataError, "damaged average.*parts"),
        (
            lambda d: d["design"]["recipes"]["location"].update(variables=["nchar(getwd())"]),
            ValueError,
            "trust=True",
        ),
    ],
)
def test_an_edited_file_is_refused(regression, tmp_path, change, error, message):
    path = tmp_path / "average.json"
    regression.save(path)
    document = json.loads(path.read_text())
    change(document)
    path.write_text(json.dumps(document))
    with pytest.raises(error, match=message):
        pybsr.load(path).predict(AT)


@pytest.mark.parametrize("kind", ["cdf", "survival", "hazard"])
def test_a_plot_follows_the_predictions(censored, kind):
    ax = censored.plot(kind, ax=Figure().subplots())
    ages, heights = next(one for one in ax.lines if one.get_label() == "average").get_data()
    exact = censored.predict(kind=kind, times=ages[::10], level=None)["estimate"]
    np.testing.assert_allclose(heights[::10], exact, atol=0.01 * exact.max())
    assert len(ax.collections) == 1


def test_the_other_plots(censored, regression):
    points = censored.plot(ax=Figure().subplots()).lines[0].get_ydata()
    positions = (np.arange(len(points)) + 0.5) / len(LIVES)
    np.testing.assert_allclose(points, censored.quantile(positions)["estimate"], rtol=0.01)
    ages, density = censored.plot("density", ax=Figure().subplots()).lines[0].get_data()
    mass = censored.predict(kind="cdf", times=ages[[0, -1]])["estimate"].diff().iloc[1]
    assert np.diff(ages) @ density[1:] == pytest.approx(mass, abs=0.02)

    bars = regression.plot(ax=Figure().subplots()).patches
    assert [bar.get_width() for bar in bars][::-1] == regression.weights.tolist()
    trend = regression.plot(data=dataset("etch_rate"), ax=Figure().subplots())
    power, median = next(one for one in trend.lines if one.get_label() == "50% below").get_data()
    np.testing.assert_allclose(median, regression.predict({"power": power})["estimate"])
    with pytest.raises(ValueError, match="life_stress"):
        regression.plot("survival")
