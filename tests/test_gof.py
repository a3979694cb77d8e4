"""Goodness of fit, residuals, influence, and the samples that a bootstrap draws."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import pybsr

from support import X, r

STRESS = pybsr.datasets.load("carbon_fibres")["stress"]
LAW = stats.fatiguelife(0.5, scale=10)
TRUTH = {"alpha": 0.5, "beta": 10}


def replicates_of(fit, count=40):
    """The observations of samples drawn as the parametric bootstrap draws them."""
    samples = r(
        """drawn <- with_seed(1, model_sampler(fit)(count))
        lapply(seq_len(count), function(i) drawn_replicate(drawn, i)$sample)""",
        fit=fit._record,
        count=count,
    )
    return [pybsr.Fit({"sample": sample}, "").observations for sample in samples]


def test_uncensored_statistics_are_the_classical_ones():
    fit = pybsr.fit(STRESS)
    law = stats.fatiguelife(fit.params["alpha"], scale=fit.params["beta"])
    x, n = np.sort(STRESS), len(STRESS)
    anderson = -n - np.mean((2 * np.arange(n) + 1) * (law.logcdf(x) + law.logsf(x[::-1])))
    classical = [anderson, stats.cramervonmises(x, law.cdf).statistic, stats.kstest(x, law.cdf)[0]]
    np.testing.assert_allclose(fit.gof(0)["statistic"], classical, rtol=1e-9)
    values, counts = np.unique(x, return_counts=True)
    np.testing.assert_allclose(
        pybsr.fit(values, weights=counts).gof(0)["statistic"], classical, 1e-6
    )


def test_censored_statistics_are_integrals_of_the_expected_edf():
    lower, upper = np.array([0, 6, 9, 11, 14, 8]), np.array([7, 6, 12, np.inf, 14, np.inf])
    entry = np.array([0, 0, 5, 4, 10, 0])
    a, b = (1 - LAW.sf(t) / LAW.sf(entry) for t in (lower, upper))

    def gap(u):
        return np.mean(np.where(a == b, u >= a, np.clip((u - a) / (b - a + (a == b)), 0, 1))) - u

    def integral(weight):
        return 6 * integrate.quad(lambda u: gap(u) ** 2 * weight(u), 0, 1, points=[*a, *b])[0]

    knots = np.r_[a, b, a - 1e-12].clip(0)
    expected = [integral(lambda u: 1 / (u * (1 - u))), integral(lambda u: 1)]
    found = pybsr.fit(lower, upper=upper, entry=entry, fixed=TRUTH).gof(0)["statistic"]
    np.testing.assert_allclose(found, [*expected, max(abs(gap(u)) for u in knots)], rtol=1e-6)


def test_the_pvalue_allows_for_estimation():
    x = np.random.default_rng(11).lognormal(size=30)
    peer = stats.goodness_of_fit(stats.norm, np.log(x), statistic="ad", random_state=1).pvalue
    found = pybsr.fit(x, "lognormal").gof(1500, seed=1).loc["anderson_darling", "pvalue"]
    assert found == pytest.approx(peer, abs=0.06)


def test_a_wrong_family_is_rejected_under_censoring():
    fit = pybsr.fit(STRESS.clip(upper=3.3), "lognormal", event=STRESS < 3.3)
    assert (fit.gof(59, seed=1)["pvalue"] < 0.05).all()


def test_replicates_keep_the_end_of_test_the_entry_and_the_counts():
    fit = pybsr.fit(
        [6, 8, 11, 12], event=[1, 1, 1, 0], entry=[0, 7, 0, 9], weights=[9, 9, 9, 23], fixed=TRUTH
    )
    rows = pd.concat(replicates_of(fit))
    assert rows["weight"].sum() == 40 * 50
    assert set(rows.query("censoring == 'right'")["lower"]) == {12}
    assert rows["lower"].between(rows["entry"], 12).all()
    late = rows.query("entry == 9")
    survived = np.average(late["censoring"] == "right", weights=late["weight"])
    assert survived == pytest.approx(LAW.sf(12) / LAW.sf(9), abs=0.05)


def test_replicates_keep_the_share_of_random_censoring():
    lives, limits = LAW.rvs(300, random_state=1), stats.expon(scale=20).rvs(300, random_state=2)
    fit = pybsr.fit(np.minimum(lives, limits), event=lives < limits)
    share = (pd.concat(replicates_of(fit))["censoring"] == "right").mean()
    assert share == pytest.approx(np.mean(lives > limits), abs=0.02)


def test_a_test_stopped_at_a_count_of_failures_is_stopped_there_again():
    fit = pybsr.fit([3, 5, 6, 8, 8], event=[1, 1, 1, 1, 0], weights=[1, 1, 1, 1, 6])
    assert {(rows["censoring"] == "exact").sum() for rows in replicates_of(fit)} == {4}


def test_replicates_follow_the_schedule_of_inspections():
    schedule = [-np.inf, 6, 8, 12, 20, np.inf]
    fit = pybsr.fit(schedule[:-1], upper=schedule[1:], weights=[8, 9, 16, 13, 4], fixed=TRUTH)
    shares = pd.concat(replicates_of(fit)).value_counts(["lower", "upper"], normalize=True)
    assert sorted(shares.index) == list(pairwise(schedule))
    np.testing.assert_allclose(shares.sort_index(), np.diff(LAW.cdf(schedule)), atol=0.03)


def test_residuals_are_exact_in_the_tails_and_drawn_within_a_censored_interval():
    fit = pybsr.fit([1e-3, 10, 1e5, 12], event=[1, 1, 1, 0], fixed=TRUTH)
    z = (np.sqrt(fit.observations["lower"] / 10) - np.sqrt(10 / fit.observations["lower"])) / 0.5
    np.testing.assert_allclose(fit.residuals()[:3], z[:3], rtol=1e-5, atol=1e-12)
    assert fit.residuals()[3] > z[3]
    assert fit.residuals("cox_snell")[1] == pytest.approx(np.log(2))


def test_censored_residuals_are_normal():
    lives = LAW.rvs(2000, random_state=5)
    residuals = pybsr.fit(np.minimum(lives, 9), event=lives < 9, fixed=TRUTH).residuals()
    assert stats.kstest(residuals, "norm").pvalue > 0.05


@pytest.mark.parametrize("n", [20, 900])
def test_with_known_parameters_the_envelope_is_that_of_normal_order_statistics(n):
    band = pybsr.fit(LAW.rvs(n, random_state=1), fixed=TRUTH).envelope(0.8, replicates=400, seed=1)
    ranks = np.arange(1, n + 1)
    for column, p in {"lower": 0.1, "median": 0.5, "upper": 0.9}.items():
        np.testing.assert_allclose(
            stats.beta.cdf(stats.norm.cdf(band[column]), ranks, ranks[::-1]), p, atol=0.09
        )


def test_influence_is_that_of_refitting_without_one_unit():
    event, weights = [1, 1, 0, 1, 1, 1], np.array([1, 2, 1, 3, 1, 1])
    fit = pybsr.fit(X, event=event, weights=weights)
    for row, found in fit.influence().iterrows():
        without = pybsr.fit(X, event=event, weights=weights - (np.arange(6) == row)).params
        there = pybsr.fit(X, event=event, weights=weights, fixed=without)
        assert found["likelihood_displacement"] == pytest.approx(
            2 * (fit.loglik - there.loglik), 1e-4
        )
        change = np.log(fit.params / without) * fit.params
        np.testing.assert_allclose(found[["alpha", "beta"]], change / fit.se, atol=1e-5)
        assert found["cook"] == pytest.approx(change @ np.linalg.solve(fit.vcov, change) / 2, 1e-4)


def test_simulated_lifetimes_follow_the_covariates_and_entry():
    frame = pd.DataFrame({"t": [9, 11, 900, 1100], "g": list("aabb"), "since": [0, 0, 0, 1050]})
    fit = pybsr.fit("t ~ g", data=frame, entry="since")
    draws = fit.simulate(400, seed=1)
    assert draws.loc[3].min() > 1050
    assert stats.kstest(draws.loc[0], fit.distribution_at({"g": "a"}).cdf).pvalue > 0.01


def test_fractional_weights_cannot_be_resampled():
    with pytest.raises(ValueError, match="whole numbers"):
        pybsr.fit(X, weights=X).gof()
