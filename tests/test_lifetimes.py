"""Censoring, late entry and weights."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr

from support import X, dataset, quiet_fit, r

SURVREG = {"lognormal": "lognormal", "log_logistic": "loglogistic", "weibull": "weibull"}


@pytest.fixture(scope="module")
def units():
    rng = np.random.default_rng(4)
    frame = pd.DataFrame({"load": rng.uniform(1, 5, 60), "batch": list("abc") * 20})
    life = 200 / frame["load"] * np.exp(0.3 * (frame["batch"] == "b") + rng.normal(0, 0.5, 60))
    kind = rng.integers(4, size=60)
    return frame.assign(
        life=life,
        seen=rng.uniform(size=60) < 0.7,
        low=np.select([kind == 0, kind == 1], [life, np.nan], 0.8 * life),
        high=np.select([kind == 0, kind == 2], [life, np.nan], 1.3 * life),
        count=rng.integers(1, 4, 60),
        since=life * rng.uniform(0, 0.7, 60),
    )


@pytest.mark.parametrize("family", SURVREG)
@pytest.mark.parametrize(
    "response",
    ["Surv(life, seen)", "Surv(life, seen, type='left')", "Surv(low, high, type='interval2')"],
)
@pytest.mark.parametrize("terms", ["1", "log(load) * batch + offset(load / 10)"])
def test_matches_survreg(units, family, response, terms):
    formula = f"{response} ~ {terms}"
    fit = pybsr.fit(formula, family, data=units, weights="count")
    peer = r(
        """Surv <- survival::Surv
        fit <- survival::survreg(as.formula(formula), units, weights = count, dist = dist)
        list(loglik = fit$loglik[2], coef = coef(fit), se = sqrt(diag(vcov(fit))))""",
        formula=formula,
        units=units,
        dist=SURVREG[family],
    )
    assert fit.status == "converged"
    assert fit.loglik == pytest.approx(peer["loglik"], abs=1e-6)
    for name, value in peer["coef"].items() if terms != "1" else ():
        assert fit.params[name] == pytest.approx(value, abs=1e-5)
        assert fit.se[name] == pytest.approx(peer["se"][name], rel=1e-4)


def test_locomotive_controls_by_every_route():
    frame = dataset("locomotive_controls")
    miles, failed = frame["thousand_miles"], frame["failed"] == 1
    for fit in (
        pybsr.fit(miles, event=failed),
        pybsr.fit(miles, event=failed.astype("boolean")),
        pybsr.fit("thousand_miles", data=frame, event="failed"),
        pybsr.fit("Surv(thousand_miles, failed) ~ 1", data=frame),
        pybsr.fit(miles, upper=miles.where(failed, np.inf)),
        pybsr.fit(stats.CensoredData.right_censored(miles, ~failed)),
    ):
        assert fit.params.to_dict() == pytest.approx({"alpha": 0.771645, "beta": 170.366}, rel=4e-6)
        assert fit.loglik == pytest.approx(-237.4185, abs=5e-5)
        assert "37 exact, 59 right-censored" in fit.summary()


def test_weights_are_frequencies():
    fit = pybsr.fit([1, 2, 4, 9], weights=[30, 50, 20, 0])
    expanded = pybsr.fit(np.repeat([1, 2, 4], [30, 50, 20]))
    assert fit.params.tolist() == pytest.approx([0.4949692, 1.8712123], abs=1e-7)
    assert fit.se.tolist() == pytest.approx(expanded.se.tolist(), rel=1e-6)
    assert (fit.nobs, fit.bic) == (100, pytest.approx(expanded.bic))


def test_an_interval_from_zero_is_left_censored():
    data = stats.CensoredData.interval_censored([0, 1, 2, 4], [1, 3, 5, np.inf])
    fit = pybsr.fit(data, "lognormal")
    assert np.log(fit.params["eta"]) == pytest.approx(0.7819004, abs=1e-6)
    assert np.sqrt(fit.params["phi"]) == pytest.approx(1.0408271, abs=1e-6)
    assert sorted(fit.observations["censoring"]) == ["interval", "interval", "left", "right"]


def test_heavy_censoring_has_no_maximum():
    with pytest.warns(pybsr.FitWarning, match="beta grows"):
        fit = pybsr.fit([2, 5, 9, 10], event=[1, 1, 1, 0], weights=[1, 1, 1, 200])
    assert fit.status == "no_maximum"


def test_late_entry_conditions_every_kind_of_observation():
    law = stats.fatiguelife(0.6, scale=2.5)
    fit = pybsr.fit(
        [0, 2, 4, 1.5],
        upper=[3, 2, np.inf, 1.5],
        entry=[1, 0.5, 3, 0],
        fixed={"alpha": 0.6, "beta": 2.5},
    )
    shares = [(law.cdf(3) - law.cdf(1)) / law.sf(1), law.pdf(2) / law.sf(0.5)]
    shares += [law.sf(4) / law.sf(3), law.pdf(1.5)]
    assert fit.loglik == pytest.approx(np.log(shares).sum(), abs=1e-10)


@pytest.mark.parametrize("family", ["bs", "log_logistic1", "weibull"])
def test_the_reference_finds_the_same_maximum(units, family):
    fit = quiet_fit(
        "Surv(low, high, type='interval2') ~ log(load)",
        family,
        data=units.iloc[:30],
        entry="since",
        weights="count",
        spread="~ load" if family == "bs" else None,
    )
    assert fit.cross_check().loc["loglik", "difference"] == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("unit", [1e-9, 1e100])
def test_censored_fits_and_intervals_follow_the_unit(units, unit):
    fits = [
        pybsr.fit(units["life"] * k, event=units["seen"], entry=units["since"] * k)
        for k in (1, unit)
    ]
    assert fits[1].params.tolist() == pytest.approx((fits[0].params * [1, unit]).tolist(), 1e-6, 0)
    np.testing.assert_allclose(fits[1].quantile(0.1), fits[0].quantile(0.1) * unit, rtol=1e-5)


def test_missing_values_anywhere_drop_their_row():
    event = pd.array([1, None, 1, 0, 1, 1], dtype="Int64")
    with pytest.warns(pybsr.DataWarning, match="2 rows"):
        fit = pybsr.fit(pd.Series(X, list("abcdef")), event=event, weights=[1, 1, np.nan, 2, 1, 1])
    assert fit.loglik == pybsr.fit(X[[0, 3, 4, 5]], event=[1, 0, 1, 1], weights=[1, 2, 1, 1]).loglik
    assert fit.residuals().index.tolist() == list("adef")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"event": [1, 2, 1, 1, 1, 1]}, "'event' must be 1 .* row 2 is 2"),
        ({"event": [1, 0]}, "'event' has 2 values for 6 rows"),
        ({"event": [0] * 6}, "no failures"),
        ({"weights": [1, 1, -1, 1, 1, 1]}, "'weights' .* row 3 is -1"),
        ({"weights": [5, 0, 0, 0, 0, 0]}, "constant"),
        ({"entry": [0, 0, 0, 4, 0, 0]}, "'entry' must be before .* row 4"),
        ({"upper": X - [0, 1, 0, 0, 0, 0]}, "upper end .* row 2"),
        ({"event": "failed"}, "give data="),
    ],
)
def test_bad_data_is_named(options, message):
    with pytest.raises(pybsr.DataError, match=message):
        pybsr.fit(X, **options)


def test_rows_that_cannot_be_matched_are_refused():
    with pytest.raises(ValueError, match="regroups"):
        pybsr.fit(stats.CensoredData.right_censored(X, X < 2), weights=np.arange(1, 7))
    with pytest.raises(pybsr.DataError, match="another order"):
        pybsr.fit(pd.Series(X), event=pd.Series(X < 4)[::-1])


def test_a_bad_status_in_surv_is_an_error_and_not_a_dropped_row():
    with pytest.raises(pybsr.DataError, match="status"):
        pybsr.fit("Surv(t, s) ~ 1", data={"t": X, "s": [1, 0, 1, 7, 1, 1]})


def test_a_kinked_fit_that_nears_its_limit_says_boundary():
    data = {"entry": [1, 2, 0.5, 4, 3], "event": [1, 0, 1, 1, 1]}
    with pytest.warns(pybsr.FitWarning, match="lambda = -10000"):
        fit = pybsr.fit([3, 5, 6, 9, 12], "slap_bs", **data)
    second = pybsr.reference.fit([3, 5, 6, 9, 12], "slap_bs", **data)
    assert (fit.status, fit.loglik) == ("boundary", pytest.approx(second.loglik, abs=1e-4))
