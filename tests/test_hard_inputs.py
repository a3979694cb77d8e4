"""Small uncensored inputs that break other packages."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pybsr

from support import CATALOGUE, FAMILIES, X, quiet_fit, r


@pytest.mark.parametrize("unit", [1, 1e6, 1e-9, 1e100, 1e-300, 1e300])
@pytest.mark.parametrize("method", ["auto", "lbfgsb"])
def test_units(unit, method):
    fit = pybsr.fit(X * unit, method=method)
    assert_allclose(fit.params / [1, unit], [0.6081095, 2.8716916], rtol=1e-7)
    assert_allclose(fit.se / [1, unit], pybsr.fit(X).se, rtol=1e-6)


def test_almost_constant():
    x = np.array([999.8, 999.9, 1000, 1000.1, 1000.3])
    assert pybsr.fit(x).params["alpha"] == pytest.approx(1.72037e-4, rel=1e-5)
    tighter = 1e9 + (x - 1000)
    assert pybsr.fit(tighter).params["alpha"] == pytest.approx(tighter.std() / 1e9, rel=1e-6)


def test_almost_constant_variance():
    law = pybsr.distribution("bs", alpha=1e-7, beta=1000)
    assert law.var() == pytest.approx(1e-8, rel=1e-7)


@pytest.mark.parametrize("span", [1e5, 1e11, 1e40])
def test_data_over_many_orders_of_magnitude(span):
    fit = pybsr.fit(np.geomspace(1, span, 9))
    assert fit.params["beta"] == pytest.approx(span**0.5, rel=1e-7)


@pytest.mark.parametrize("family", [name for name in FAMILIES if len(CATALOGUE[name].names) > 1])
@pytest.mark.parametrize(
    ("x", "says"), [([5, 5, 5, 5], "constant"), ([5], "too few"), ([], "too few")]
)
def test_constant_or_too_few(family, x, says):
    with pytest.raises(pybsr.DataError, match=says):
        pybsr.fit(x, family)


@pytest.mark.parametrize(
    ("x", "says"),
    [
        ([0, 1.2, 3.4, 5], "positive, but row 1 is 0"),
        ([1.2, 3.4, -5], "positive, but row 3 is -5"),
        ([1.2, np.inf, 5], "finite, but row 2 is Inf"),
        ([1.2, "three", 5], "numeric, but row 2 is 'three'"),
        ([True, False, True], "numeric, but row 1 is True"),
        (np.ones((3, 2)), "one column"),
        (pd.Series([1.0, 0.0, 2.0], list("abc"), name="hours"), "'hours' must be positive"),
        (pd.Series([1.0, 0.0, 2.0], list("abc")), "index label is 'b'"),
        (pd.Series(pd.to_timedelta([1, 2, 3], "h")), "durations"),
    ],
)
@pytest.mark.parametrize("verb", [pybsr.fit, pybsr.compare])
def test_bad_data_is_named(verb, x, says):
    with pytest.raises(pybsr.DataError, match=re.escape(says)):
        verb(x)


def test_rows_are_counted_before_missing_values_are_dropped():
    with pytest.warns(pybsr.DataWarning), pytest.raises(pybsr.DataError, match="row 4 is 0"):
        pybsr.fit([1, None, 2, 0])


def test_a_spike_on_a_tie_never_wins():
    table = pybsr.compare([3, 3, 3, 8, 8], FAMILIES)
    ranked = table["aic"].notna()
    assert ranked.iloc[0]
    assert ranked.is_monotonic_decreasing
    assert table.loc[ranked, "loglik"].max() < -9
    assert (table.loc[~ranked, "message"] != "").all()
    assert table.loc["bs_t", "status"] == "no_maximum"


def test_ties_bound_the_likelihood_only_under_a_light_enough_tail():
    x = [2, 2, 2, 2, 1.1, 1.5, 2.4, 3, 3.3, 4.1]
    with pytest.warns(pybsr.FitWarning, match="4 observations at 2"):
        assert pybsr.fit(x, "bs_t").status == "no_maximum"
    assert pybsr.fit(x, "bs_t", fixed={"nu": 3}).status == "converged"


@pytest.mark.parametrize(("family", "skew"), [("snbs", "lambda"), ("csnbs", "gamma")])
def test_more_skew_than_the_family_has(family, skew):
    errors = np.array([0.1, 0.2, 0.3, 0.5, 0.8, 1.3, 2.4, 6])
    with pytest.warns(pybsr.FitWarning, match="boundary"):
        fit = pybsr.fit(100 + errors, family)
    assert fit.status == "boundary"
    assert np.isnan(fit.se[skew])


WHOLE = [12, 19, 23, 31, 44, 75]


@pytest.mark.parametrize(
    "values",
    [
        pd.Series([*WHOLE, pd.NA], dtype="Int64"),
        pd.Series([pd.NA, *WHOLE], dtype="Float64"),
        pd.Series([*WHOLE, None], dtype="category"),
        pd.Series([*WHOLE, pd.NA], dtype=object),
        np.ma.masked_equal([*WHOLE, -1], -1),
    ],
    ids=lambda values: str(values.dtype),
)
def test_missing_values_are_dropped_and_counted(values):
    with pytest.warns(pybsr.DataWarning, match="1 missing value"):
        assert pybsr.fit(values).params.equals(pybsr.fit(WHOLE).params)


@pytest.mark.parametrize(
    "values",
    [
        np.array(WHOLE, np.int64) * 2**50,
        np.array(WHOLE, np.float32),
        np.array(WHOLE, ">f8"),
        np.repeat(np.array(WHOLE, float), 2)[::-2],
        pd.DataFrame({"life": WHOLE}),
        tuple(WHOLE),
    ],
)
def test_array_types_equal_clean_float64(values):
    clean = np.array(values, dtype=np.float64).ravel()
    assert pybsr.fit(values).params.equals(pybsr.fit(clean).params)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    "x",
    [[999.8, 999.9, 1000, 1000.1, 1000.3], [1, 1, 1, 1, 2], [*X, 1e9], [1, 1.01, 1.02, 50, 51, 52]],
    ids=["narrow", "tied", "outlier", "clusters"],
)
def test_awkward_samples_get_a_verdict_not_an_error(family, x):
    fit = quiet_fit(x, family)
    if fit.status == "converged":
        assert fit.loglik == pytest.approx(fit.distribution.logpdf(x).sum(), abs=1e-5)
        assert fit.message == ""
    else:
        assert fit.message
    assert list(fit.params.index) == list(CATALOGUE[family].names)


@pytest.mark.parametrize("seed", range(8))
def test_censored_data_with_a_sharp_edge_never_converge_beside_the_limit(seed):
    life = 1 + np.random.default_rng(seed).exponential(0.3, 25)
    fit = quiet_fit(np.minimum(life, 1.4), "slap_bs", event=life < 1.4)
    assert fit.status == ("boundary" if fit.params["lambda"] > 100 else "converged")


@pytest.mark.parametrize("family", FAMILIES)
def test_a_gross_outlier_does_not_hide_a_nested_familys_maximum(family):
    x = np.exp([-3.2, -0.5, -0.4, -0.3, -0.28, 0, 0.1, 0.2, 0.36, 0.37, 0.5, 0.55, 0.7, 1.2, 18])
    fit = quiet_fit(x, family)
    assert fit.loglik == pytest.approx(fit.distribution.logpdf(x).sum(), abs=1e-5)
    for inner in r("I(as.character(names(get_family(family)$nests)))", family=family):
        assert fit.loglik >= quiet_fit(x, inner).loglik - 1e-4
