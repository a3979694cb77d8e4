"""The log-symmetric class's own estimators, and Vanegas and Paula's application."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import pybsr

from support import X, dataset, quiet_fit, r


@pytest.mark.parametrize("method", ["auto", "scoring"])
def test_ebs_on_gdp(method):
    fit = pybsr.fit(dataset("gdp", "gdp2010"), "ebs", fixed={"zeta": 2.2}, method=method)
    assert_allclose(fit.params, [4891.135, 3.1879, 2.2], rtol=5e-6)
    assert_allclose(fit.se, [427.07, 0.210], rtol=3e-4)
    assert_allclose(fit.distribution.modes(), [500.18], atol=0.01)
    assert -2 * fit.loglik == pytest.approx(3902.818, abs=1e-3)


def test_upsilon_on_gdp():
    fit = pybsr.fit(dataset("gdp", "gdp2010"), "ebs", extra="upsilon")
    curve = fit.upsilon_curve([2.1, 2.2])
    assert_allclose(curve["upsilon"], [0.05619, 0.05627], atol=5e-6)
    assert 2.1 < fit.params["zeta"] < 2.2
    assert fit.upsilon <= fit.upsilon_curve()["upsilon"].min() + 1e-7
    assert (fit.n_params, list(fit.se.index)) == (3, ["eta", "phi"])


@pytest.mark.parametrize("family", ["log_t", "log_powerexp", "log_contnormal", "csnbs"])
def test_choosing_by_upsilon_beats_maximum_likelihood_on_upsilon(family):
    x = dataset("carbon_fibres", "stress")
    assert quiet_fit(x, family, extra="upsilon").upsilon <= quiet_fit(x, family).upsilon + 1e-6


def test_upsilon_from_its_definition():
    fit = pybsr.fit(X, "log_logistic")

    def order_mean(k):
        density = stats.beta(k, 7 - k).pdf
        return integrate.quad(lambda z: z * density(stats.norm.cdf(z)) * stats.norm.pdf(z), -9, 9)[
            0
        ]

    residuals = stats.norm.ppf(fit.distribution.cdf(X))
    gaps = residuals - [order_mean(k) for k in range(1, 7)]
    assert fit.upsilon == pytest.approx(np.abs(gaps).mean(), abs=1e-7)


def test_upsilon_counts_weights_and_shrinks_for_a_true_censored_model():
    weighted = pybsr.fit(X, "lognormal", weights=[1, 3, 2, 1, 1, 2])
    assert weighted.upsilon == pytest.approx(
        pybsr.fit(np.repeat(X, [1, 3, 2, 1, 1, 2]), "lognormal").upsilon
    )
    generator = np.random.default_rng(1)
    life, stop, entry = generator.lognormal([[0], [0.5], [-1.5]], 1, (3, 6000))
    seen = np.minimum(life, stop) > entry
    options = {"event": (life <= stop)[seen], "entry": entry[seen]}
    time = np.minimum(life, stop)[seen]
    true, wrong = (
        pybsr.fit(time, name, **options).upsilon for name in ("lognormal", "log_laplace")
    )
    assert true < 0.02 < wrong


@pytest.mark.parametrize(
    ("family", "fixed", "methods"),
    [
        ("lognormal", None, "scoring em"),
        ("log_t", None, "scoring em"),
        ("log_slash", {"zeta": 1}, "scoring em"),
        ("log_hyperbolic", {"zeta": 1}, "scoring em"),
        ("log_powerexp", {"zeta": 0.5}, "scoring em"),
        ("log_powerexp", {"zeta": -0.5}, "scoring em"),
        ("log_contnormal", None, "scoring em"),
        ("log_laplace", None, "scoring em"),
        ("log_logistic1", None, "scoring"),
        ("harmonic", {"zeta": 0.5}, "scoring"),
        ("ebs_t", {"zeta1": 1, "zeta2": 3}, "scoring em"),
        ("ebs_t", None, "em"),
    ],
)
def test_scoring_and_em_reach_the_maximum(family, fixed, methods):
    x = dataset("carbon_fibres", "stress")
    best = pybsr.fit(x, family, fixed=fixed)
    for method in methods.split():
        fit = pybsr.fit(x, family, fixed=fixed, method=method)
        assert (fit.status, fit.method) == ("converged", method)
        assert fit.loglik == pytest.approx(best.loglik, abs=1e-5)


@pytest.mark.parametrize(
    ("family", "fixed", "d", "f"),
    [
        ("log_t", {"zeta": 4}, 5 / 7, 15 / 7),
        ("lognormal", None, 1, 3),
        ("log_laplace", None, 0.25, 2),
    ],
)
def test_expected_information_has_its_closed_form(family, fixed, d, f):
    fit = pybsr.fit(X, family, fixed=fixed, information="expected")
    eta, phi = fit.params.iloc[:2]
    assert_allclose(fit.vcov, np.diag([phi * eta**2 / d, 4 * phi**2 / (f - 1)]) / 6, atol=1e-9)


def test_expected_information_of_a_skewed_family_is_the_mean_observed():
    x = pybsr.distribution("snbs", alpha=0.8, beta=1, lambda_=3).rvs(40000, random_state=2)
    assert_allclose(pybsr.fit(x, "snbs", information="expected").se, pybsr.fit(x, "snbs").se, 0.03)


def test_weights_discount_outliers_and_give_the_estimate():
    x = np.r_[X, 900]
    fit = pybsr.fit(x, "log_t", fixed={"zeta": 3})
    weights = fit.robustness_weights()
    assert_allclose(weights, 4 / (3 + np.log(x / fit.params["eta"]) ** 2 / fit.params["phi"]))
    assert np.exp(np.average(np.log(x), weights=weights)) == pytest.approx(fit.params["eta"])


@pytest.mark.parametrize("kernel", ["", "_t", "_slash"])
def test_ebs_with_phi_four_is_bs(kernel):
    x = dataset("carbon_fibres", "stress")
    extended, plain = pybsr.fit(x, f"ebs{kernel}", fixed={"phi": 4}), pybsr.fit(x, f"bs{kernel}")
    assert extended.loglik == pytest.approx(plain.loglik, abs=1e-9)
    assert_allclose(extended.se.iloc[[1, 0]], plain.se.iloc[:2], rtol=1e-5)


@pytest.mark.parametrize("family", ["log_t", "log_slash", "ebs_t", "log_skew_t", "box_cox_t"])
def test_a_heavy_tail_on_ties_has_no_maximum(family):
    assert quiet_fit([5] * 7 + [1.2, 3, 4.1, 7, 9], family).status == "no_maximum"


@pytest.mark.parametrize("family", ["log_t", "log_slash", "log_hyperbolic", "log_contnormal"])
def test_light_tailed_data_end_at_the_lognormal_limit(family):
    x = np.exp(np.linspace(-1, 1, 30))
    fit = quiet_fit(x, family)
    assert fit.status == "boundary"
    assert "simpler 'lognormal'" in fit.message
    assert fit.loglik == pytest.approx(pybsr.fit(x, "lognormal").loglik, abs=1e-6)


def test_normal_scores_of_a_large_sample_are_continuous_across_methods():
    scores = r("normal_scores(5000)")
    assert scores[-1] == pytest.approx(3.677556, abs=1e-5)
    assert np.abs(np.diff(scores[990:1010], 3)).max() < 2e-7


def test_a_peak_just_inside_the_laplace_limit_is_found():
    generator = np.random.default_rng(137)
    generator.choice(6)
    x = generator.weibull(1 / np.exp(generator.uniform(-3, 0.5)), 30)
    fit = pybsr.fit(x, "log_powerexp")
    assert fit.loglik == pytest.approx(pybsr.reference.fit(x, "log_powerexp").loglik, abs=1e-6)
    assert fit.loglik > pybsr.fit(x, "log_laplace").loglik + 1e-3
