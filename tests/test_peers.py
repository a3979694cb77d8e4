"""Agreement with other packages."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pybsr

from support import X, dataset, r


def test_bs_distribution_is_scipys_fatiguelife():
    ours, theirs = pybsr.distribution("bs", alpha=0.7, beta=3), stats.fatiguelife(0.7, scale=3)
    t = np.array([-1, 0, 0.2, 1, 3, 20, np.inf, np.nan])
    for name in ("cdf", "sf", "logcdf"):
        assert_allclose(getattr(ours, name)(t), getattr(theirs, name)(t), rtol=1e-12)
    assert_allclose(ours.pdf(t), np.r_[theirs.pdf(t[:-2]), 0, np.nan], rtol=1e-12)
    q = np.array([[-0.1, 0, 0.01], [0.5, 1, np.nan]])
    assert_allclose(ours.ppf(q), theirs.ppf(q), rtol=1e-12)
    assert_allclose([ours.mean(), ours.var(), ours.moment(3)], [*theirs.stats(), theirs.moment(3)])


def test_bs_fit_agrees_with_scipy_and_vgam():
    x = dataset("carbon_fibres", "stress").to_numpy()
    fit = pybsr.fit(x)
    alpha, _, beta = stats.fatiguelife.fit(x, floc=0)
    assert_allclose(fit.params, [alpha, beta], rtol=1e-4)
    vgam = r(
        """model <- VGAM::vglm(x ~ 1, VGAM::bisa(), data.frame(x), epsilon = 1e-12)
        list(params = rev(unname(VGAM::Coef(model))), loglik = VGAM::logLik(model))""",
        x=x,
    )
    assert_allclose(fit.params, vgam["params"], rtol=1e-6)
    assert fit.loglik == pytest.approx(vgam["loglik"], abs=1e-8)


def test_bs_standard_errors_match_a_numerical_hessian_of_scipys_density():
    fit = pybsr.fit(X)
    point, steps = fit.params.to_numpy(), 1e-4 * np.eye(2)

    def height(p):
        return stats.fatiguelife.logpdf(X, p[0], scale=p[1]).sum()

    hessian = [
        [
            height(point + a + b)
            - height(point + a - b)
            - height(point - a + b)
            + height(point - a - b)
            for a in steps
        ]
        for b in steps
    ]
    covariance = np.linalg.inv(-np.array(hessian) / 4e-8)
    assert_allclose(fit.vcov, covariance, atol=1e-6)
    assert_allclose(pybsr.fit(X, method="lbfgsb").vcov, covariance, atol=1e-6)


@pytest.mark.parametrize("slant", [-12, -0.6, 0, 1, 4])
def test_skew_normal_kernels_agree_with_sn(slant):
    z = np.linspace(-3, 3, 13)
    t = (z / 4 + np.hypot(z / 4, 1)) ** 2
    log_jacobian = np.log((t + 1) / t**1.5)
    gamma = pybsr.convert_skew(lambda_=slant)["gamma"]
    sn = r(
        """dp <- sn::cp2dp(c(0, 1, gamma), "SN")
        list(
          logpdf = sn::dsn(z, alpha = slant, log = TRUE), cdf = sn::psn(z, alpha = slant),
          centred = sn::dsn(z, dp = dp, log = TRUE), slant = dp[[3]]
        )""",
        z=z,
        slant=slant,
        gamma=gamma,
    )
    direct = pybsr.distribution("snbs", alpha=0.5, beta=1, lambda_=slant)
    assert_allclose(direct.logpdf(t) - log_jacobian, sn["logpdf"], rtol=1e-11)
    assert_allclose(direct.cdf(t), sn["cdf"], atol=1e-12)
    centred = pybsr.distribution("csnbs", alpha=0.5, beta=1, gamma=gamma)
    assert_allclose(centred.logpdf(t) - log_jacobian, sn["centred"], rtol=1e-9)
    assert pybsr.convert_skew(gamma=gamma)["lambda"] == pytest.approx(sn["slant"])
    assert pybsr.convert_skew(delta=slant / np.hypot(1, slant))["gamma"] == pytest.approx(gamma)
