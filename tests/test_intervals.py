"""Wald, profile and bootstrap intervals, against closed forms, SciPy and survreg."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import pybsr

from support import X, quiet_fit, r

DROP = stats.chi2.ppf(0.95, 1) / 2
STRESS = pybsr.datasets.load("carbon_fibres")["stress"]
LIVES = stats.fatiguelife(0.6, scale=10).rvs(40, random_state=3)
TIMES, FAILED = np.minimum(LIVES, 12), LIVES < 12
SKEWED = np.exp(np.array([0.1, 0.2, 0.3, 0.5, 0.8, 1.3, 2.4, 6]) / 10)


def test_the_lognormal_profile_has_a_closed_form():
    y, n = np.log(X), len(X)
    fit = pybsr.fit(X, "lognormal")
    half = y.std() * np.sqrt(np.expm1(2 * DROP / n))
    np.testing.assert_allclose(
        fit.confint().loc["eta"], np.exp(y.mean() + np.array([-half, half])), 1e-6
    )
    curve = fit.profile("phi")
    ratio = y.var() / curve["value"]
    np.testing.assert_allclose(curve["relative"], n / 2 * (np.log(ratio) + 1 - ratio), atol=1e-7)
    assert curve["relative"].iloc[[0, -1]].tolist() == pytest.approx([-5.4138] * 2, abs=1e-3)


@pytest.mark.parametrize(
    ("kind", "where", "quantity"),
    [
        ("quantile", {"p": 0.1}, lambda law: law.ppf(0.1)),
        ("survival", {"times": 8}, lambda law: law.sf(8)),
        ("cdf", {"times": 3}, lambda law: law.cdf(3)),
        ("hazard", {"times": 8}, lambda law: law.pdf(8) / law.sf(8)),
        ("mean", {}, lambda law: law.mean()),
    ],
)
def test_a_profile_interval_is_the_range_over_the_likelihood_region(kind, where, quantity):
    fit = pybsr.fit(TIMES, event=FAILED)
    alpha, beta = fit.params

    def law(angle, distance):
        steps = np.exp(distance * np.cos(angle)), np.exp(distance * np.sin(angle))
        return stats.fatiguelife(alpha * steps[0], scale=beta * steps[1])

    ends = fit.predict(kind=kind, method="profile", **where).iloc[0]
    angles = np.linspace(0, 2 * np.pi, 241)
    edge = law(angles, contour_distances(alpha, beta, fit.loglik - DROP, angles))
    assert ends["estimate"] == pytest.approx(quantity(law(0, 0)), rel=1e-8)
    assert ends["lower"] == pytest.approx(quantity(edge).min(), rel=5e-4)
    assert ends["upper"] == pytest.approx(quantity(edge).max(), rel=5e-4)


def contour_distances(alpha, beta, height, angles):
    low, high = np.zeros_like(angles), np.full_like(angles, 2.0)
    for _ in range(30):
        middle = (low + high) / 2
        shape, scale = (
            alpha * np.exp(middle * np.cos(angles)),
            beta * np.exp(middle * np.sin(angles)),
        )
        law = stats.fatiguelife(shape[:, None], scale=scale[:, None])
        inside = np.where(FAILED, law.logpdf(TIMES), law.logsf(TIMES)).sum(axis=1) > height
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return low


def test_a_quantile_profile_moves_the_extra_parameter_too():
    fit = pybsr.fit(STRESS, "log_t")
    for end in fit.quantile(0.05).iloc[0][["lower", "upper"]]:

        def loss(point, end=end):
            sigma, nu = np.exp(point)
            z = np.log(STRESS / end) / sigma + stats.t.ppf(0.05, nu)
            return -np.sum(stats.t.logpdf(z, nu) - np.log(sigma * STRESS))

        best = optimize.minimize(loss, [-1.4, 1], method="Nelder-Mead")
        assert -best.fun == pytest.approx(fit.loglik - DROP, abs=1e-3)


@pytest.mark.parametrize("family", ["snbs", "csnbs", "slap_bs", "weibull", "gamma"])
def test_refitting_at_each_end_loses_the_critical_amount(family):
    fit = pybsr.fit(STRESS, family)
    for name, ends in fit.confint().iterrows():
        for end in ends:
            held = quiet_fit(STRESS, family, fixed={name: end})
            assert fit.loglik - held.loglik == pytest.approx(DROP, abs=2e-3), name


@pytest.mark.parametrize(
    ("family", "name", "seed", "share"),
    [
        ("st_bs", "alpha", 4, 0.75),  # A peak just inside the wall.
        ("skew_laplace", "sigma", 8, 0.75),  # A ridge with another slope.
        ("snt_bs", "beta", 9, 1),  # The first step sticks to the wall.
        ("st_bs", "alpha", 9, 1),  # The mirrored skew.
        ("gig", "p", 17, 1),  # A ridge that leaves the level ground at a limit.
    ],
)
def test_an_end_is_on_the_highest_of_several_ridges(family, name, seed, share):
    lives = r("with_seed(seed, 10 * exp(0.4 * rt(40L, 6)))", seed=seed)
    stop = np.quantile(lives, share)
    given = {"x": np.minimum(lives, stop), "event": lives <= stop, "family": family}
    fit = quiet_fit(**given)
    ends = fit.confint().loc[name]
    assert ends["lower"] < fit.params[name] < ends["upper"]
    for end in ends[np.isfinite(ends)]:
        held = quiet_fit(**given, fixed={name: end})
        assert fit.loglik - held.loglik == pytest.approx(DROP, abs=2e-3)


def test_wald_predictions_match_survreg():
    frame = pd.DataFrame({"t": TIMES, "failed": FAILED, "x": np.arange(40) % 7})
    new = pd.DataFrame({"x": [1, 9]}, index=["near", "far"])
    found = pybsr.fit("Surv(t, failed) ~ x", "weibull", data=frame).predict(new, p=[0.1, 0.5])
    peer = r(
        """m <- survival::survreg(survival::Surv(t, failed) ~ x, frame)
        predict(m, new, type = "uquantile", p = c(0.1, 0.5), se.fit = TRUE)""",
        frame=frame,
        new=new,
    )
    centre, margin = peer["fit"].ravel(), stats.norm.ppf(0.975) * peer["se.fit"].ravel()
    np.testing.assert_allclose(np.log(found).T, [centre, centre - margin, centre + margin], 1e-5)
    assert found.index.tolist() == [("near", 0.1), ("near", 0.5), ("far", 0.1), ("far", 0.5)]


def test_wald_intervals_respect_the_bounds():
    fit = pybsr.fit(X[:3])
    factor = np.exp(stats.norm.ppf(0.9995) * fit.se / fit.params)
    np.testing.assert_allclose(
        fit.confint(0.999, "wald").T, [fit.params / factor, fit.params * factor]
    )
    gamma = pybsr.fit(STRESS, "csnbs").confint(0.9999, "wald").loc["gamma"]
    assert -0.99528 < gamma["lower"] < gamma["upper"] < 0.99528


def test_a_skew_on_its_boundary_has_a_one_sided_profile_and_no_wald_interval():
    fit = quiet_fit(SKEWED, "snbs")
    assert fit.status == "boundary"
    assert fit.confint(method="wald").loc["lambda"].isna().all()
    assert fit.confint(0.5, names="lambda_").loc["lambda", "upper"] == np.inf
    with pytest.warns(pybsr.FitWarning, match="no Wald"):
        assert fit.quantile(0.1, method="wald")["lower"].isna().all()


def test_with_no_maximum_one_end_stays_open():
    data = {"x": [2, 5, 9, 10], "event": [1, 1, 1, 0], "weights": [1, 1, 1, 200]}
    fit = quiet_fit(**data)
    with pytest.warns(pybsr.FitWarning, match="no_maximum"):
        beta = fit.confint().loc["beta"]
    assert beta["upper"] == np.inf
    held = pybsr.fit(**data, fixed={"beta": beta["lower"]})
    assert fit.loglik - held.loglik == pytest.approx(DROP, abs=1e-3)


def test_an_interior_maximum_can_still_have_an_open_end():
    data = {"x": [4, 7, 9, 10], "event": [1, 1, 1, 0], "weights": [1, 1, 1, 9]}
    fit = pybsr.fit(**data)
    assert fit.confint().loc["beta", "upper"] == np.inf
    assert fit.loglik - pybsr.fit(**data, fixed={"beta": 1e9}).loglik < DROP


def test_the_bootstrap_matches_scipys_bca():
    found = pybsr.fit(STRESS, "lognormal").confint(0.9, "bootstrap", replicates=4000, seed=1)
    for name, statistic in {"eta": np.mean, "phi": np.var}.items():
        peer = stats.bootstrap([np.log(STRESS)], statistic, confidence_level=0.9, random_state=1)
        ends = np.log(found.loc[name]) if name == "eta" else found.loc[name]
        np.testing.assert_allclose(ends, peer.confidence_interval, atol=0.25 * peer.standard_error)
    assert found.attrs == {"replicates": 4000, "failed": 0}


def test_the_parametric_bootstrap_nears_the_exact_interval():
    fit = pybsr.fit(STRESS, "lognormal")
    found = fit.confint(0.9, "bootstrap", replicates=2000, resample="parametric", seed=1)
    exact = stats.t.interval(0.9, 65, np.log(STRESS).mean(), stats.sem(np.log(STRESS)))
    np.testing.assert_allclose(np.log(found.loc["eta"]), exact, atol=0.015)


@pytest.mark.parametrize("data", [{"x": [1, 1, 1, 2]}, {"x": [1, 2], "weights": [3, 1]}])
def test_degenerate_resamples_are_counted(data):
    with pytest.warns(pybsr.FitWarning, match="of 300 replicates failed.*constant"):
        found = pybsr.fit(**data).confint(method="bootstrap", replicates=300, seed=2)
    assert found.attrs["failed"] / 300 == pytest.approx(0.75**4 + 0.25**4, abs=0.08)
    assert np.isfinite(found.to_numpy()).all()


def test_a_resample_that_loses_a_level_fails():
    fit = pybsr.fit("t ~ g", data={"t": LIVES[:12], "g": list("aaaaaaaaaaab")})
    with pytest.warns(pybsr.FitWarning, match="rank-deficient"):
        fit.confint(method="bootstrap", replicates=20, seed=1)


def test_a_seed_fixes_the_bootstrap_for_any_number_of_workers():
    fit = pybsr.fit(STRESS)
    one, two, other = (
        fit.quantile(0.1, method="bootstrap", replicates=120, seed=seed, workers=workers)
        for seed, workers in [(5, 1), (5, 2), (6, 1)]
    )
    assert one.equals(two)
    assert not one.equals(other)


def test_the_penalty_keeps_the_skew_finite():
    fit = pybsr.fit(SKEWED, "snbs", penalty=True)
    assert fit.loglik == pytest.approx(fit.distribution.logpdf(SKEWED).sum())
    np.testing.assert_allclose(fit.cross_check()["difference"], 0, atol=1e-4)
    assert np.isfinite(fit.confint(0.5).to_numpy()).all()
    with pytest.raises(ValueError, match="no skew"):
        pybsr.fit(X, "bs_t", penalty=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fit.confint(95), "between 0 and 1"),
        (lambda fit: fit.confint(method="exact"), "'profile', 'wald', 'bootstrap'"),
        (lambda fit: fit.profile("beta"), "was not estimated"),
        (lambda fit: fit.quantile(10), "give 0.1"),
        (lambda fit: fit.predict(kind="survival"), "needs 'times'"),
        (lambda fit: fit.predict(times=3), "takes no 'times'"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call(pybsr.fit(X, fixed={"beta": 3}))
