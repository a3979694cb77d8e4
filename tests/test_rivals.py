"""The rival families, and the ranking."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pybsr

from support import FAMILIES, X, dataset, quiet_fit, r

T = np.array([0.05, 0.7, 2.0, 9.0])


@pytest.mark.parametrize(
    ("family", "params", "peer"),
    [
        ("weibull", {"shape": 1.7, "scale": 2}, stats.weibull_min(1.7, scale=2)),
        ("exponential", {"scale": 2}, stats.expon(scale=2)),
        ("frechet", {"shape": 2.5, "scale": 0.2}, stats.invweibull(2.5, scale=0.2)),
        ("inverse_gaussian", {"mu": 2, "lambda_": 5}, stats.invgauss(0.4, scale=5)),
        ("normal", {"mu": -1, "sigma": 2}, stats.norm(-1, 2)),
        ("skew_normal", {"mu": 3, "sigma": 2, "lambda_": -1.5}, stats.skewnorm(-1.5, 3, 2)),
        (
            "skew_laplace",
            {"mu": 1, "sigma": 2, "lambda_": 0.75},
            stats.laplace_asymmetric(0.5, 1, 2),
        ),
        ("gamma", {"shape": 0.6, "scale": 2}, stats.gamma(0.6, scale=2)),
        ("gig", {"p": -1.3, "b": 0.8, "scale": 2}, stats.geninvgauss(-1.3, 0.8, scale=2)),
        ("gengamma", {"scale": 2, "sigma": 0.5, "q": -0.5}, stats.gengamma(4, -1, scale=8)),
        ("gmw", {"a": 0.25, "g": 2, "l": 0, "b": 3}, stats.exponweib(3, 2, scale=2)),
        ("lognormal", {"eta": 2, "phi": 0.49}, stats.lognorm(0.7, scale=2)),
        ("log_logistic", {"eta": 2, "phi": 0.04}, stats.fisk(5, scale=2)),
        ("log_laplace", {"eta": 2, "phi": 0.01}, stats.loglaplace(5, scale=2)),
    ],
)
def test_agrees_with_scipy(family, params, peer):
    ours = pybsr.distribution(family, **params)
    assert_allclose(ours.logpdf(T), peer.logpdf(T), rtol=1e-10)
    assert_allclose(ours.cdf(T), peer.cdf(T), atol=1e-8)
    assert_allclose([ours.mean(), ours.entropy()], [peer.mean(), peer.entropy()], rtol=1e-6)


def test_gmw_and_box_cox_t_take_their_papers_parameters():
    gmw = pybsr.distribution("gmw", a=0.3, g=0.8, l=0.1, b=2)
    assert_allclose(gmw.cdf(T), (1 - np.exp(-0.3 * T**0.8 * np.exp(0.1 * T))) ** 2)
    box_cox = pybsr.distribution("box_cox_t", mu=2, sigma=0.6, nu=0.7, tau=4)
    z, edge, cdf = ((T / 2) ** 0.7 - 1) / 0.42, 1 / 0.42, stats.t(4).cdf
    assert_allclose(box_cox.cdf(T), (cdf(z) - cdf(-edge)) / cdf(edge))


def test_log_skew_t_agrees_with_sn():
    ours = pybsr.distribution("log_skew_t", eta=2, phi=0.25, lambda_=-2, nu=3.5)
    assert_allclose(ours.pdf(T), r("sn::dst(log(t), log(2), 0.5, -2, 3.5) / t", t=T))


def test_the_gamma_estimate_by_both_routes():
    shape, _, scale = stats.gamma.fit(X, floc=0)
    direct, searched = pybsr.fit(X, "gamma"), pybsr.fit(X, "gamma", method="lbfgsb")
    assert_allclose(direct.params[["shape", "scale"]], [shape, scale])
    assert_allclose(searched.vcov, direct.vcov, rtol=1e-5)
    assert searched.loglik == pytest.approx(direct.loglik)


@pytest.mark.parametrize(
    ("name", "column", "family", "deviance"),
    [
        ("gdp", "gdp2010", "gig", 3905.747),
        ("gdp", "gdp2010", "gengamma", 3919.575),
        ("gdp", "gdp2010", "gmw", 3907.4),
        ("gdp", "gdp2010", "log_skew_t", 3919.609),
        ("gdp", "gdp2010", "box_cox_t", 3919.585),
        ("carbon_fibres", "stress", "gamma_normal", 2 * 85.4396),
        ("imss", "age", "gamma_normal", 2 * 1052.991),
    ],
)
def test_reaches_the_recomputed_likelihood(name, column, family, deviance):
    x = dataset(name, column)
    fit = quiet_fit(x, family)
    assert fit.status in ("converged", "boundary")
    assert -2 * fit.loglik < deviance + 1e-3
    second = pybsr.reference.distribution(family, **fit.params)
    assert second.logpdf(x).sum() == pytest.approx(fit.loglik, abs=1e-6)


def test_the_rankings_measures():
    table = pybsr.compare(dataset("carbon_fibres", "stress"), ["bs", "weibull", "slap_bs", "bs_t"])
    assert list(table.index) == ["slap_bs", "weibull", "bs_t", "bs"]
    likelihood = np.exp(table["loglik"] - table["n_params"])
    assert_allclose(table["weight"], likelihood / likelihood.sum())
    assert_allclose(table["two_log_b"], table["bic"] - table["bic"].iloc[0])
    assert list(table["evidence"]) == ["", "negative", "strong", "very strong"]


def test_a_family_that_cannot_be_fitted_does_not_stop_the_rest():
    table = pybsr.compare([1.0, 2.0, 4.0], "all")
    assert set(FAMILIES) <= set(table.index)
    assert "too few" in table.loc["snt_bs", "message"]
    assert table.loc["snt_bs", "status"] == "failed"
    assert table["weight"].sum() == pytest.approx(1)


def test_ranks_censored_regressions():
    frame = {"t": [*X, 9, 12], "load": [8, 7, 7, 5, 6, 3, 2, 2], "failed": [1] * 7 + [0]}
    table = pybsr.compare("t ~ load", ["bs", "weibull"], data=frame, event="failed")
    assert table.loc["bs", "loglik"] == pybsr.fit("t ~ load", data=frame, event="failed").loglik
