"""What must hold for every family."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pybsr
from pybsr import reference

from strategies import members, seeds
from support import CATALOGUE, FAMILIES, quiet_fit, r

every_family = pytest.mark.parametrize("family", FAMILIES)
few = settings(max_examples=max(2, settings().max_examples // 2))


def draw_law(data, family):
    return pybsr.distribution(family, **data.draw(members(family)))


def draw_sample(data, family, size=60):
    return draw_law(data, family).rvs(size, random_state=data.draw(seeds))


def fit_with_maximum(x, family):
    """A complete sample from a continuous law always has a highest point in the search range."""
    fit = quiet_fit(x, family)
    assert fit.status in ("converged", "boundary"), fit.message
    return fit


def test_the_suite_covers_every_family():
    assert set(r("builtin_families()")) == set(FAMILIES)


@every_family
@given(data=st.data())
def test_density_integrates_to_one(family, data):
    law = draw_law(data, family)
    link = CATALOGUE[family].link
    cuts = law.ppf(stats.logistic.cdf(np.linspace(-9, 9, 120)))
    cuts = np.unique(np.r_[cuts, np.clip(law.params[link.location], cuts[0], cuts[-1])])
    cuts = cuts[(cuts > 1e-300) & (cuts < 1e300)] if link.logged else cuts
    edges = np.log(cuts) if link.logged else cuts
    nodes, weights = np.polynomial.legendre.leggauss(30)
    y = edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2
    density = np.exp(law.logpdf(np.exp(y)) + y) if link.logged else law.pdf(y)
    inside = np.diff(edges) / 2 @ (density @ weights)
    assert inside + law.cdf(cuts[0]) + law.sf(cuts[-1]) == pytest.approx(1, abs=1e-7)


@every_family
@given(data=st.data())
def test_quantile_inverts_the_cdf_in_both_tails(family, data):
    law = draw_law(data, family)
    p = np.array([1e-60, 1e-12, 1e-4, 0.1, 0.5, 0.77, 0.999])
    for inverse, log_tail in ((law.ppf, law.logcdf), (law.isf, law.logsf)):
        t = inverse(p)
        representable = (np.abs(t) > 1e-290) & (np.abs(t) < 1e290)
        assert representable[3:6].all()
        assert_allclose(log_tail(t[representable]), np.log(p[representable]), rtol=1e-7)


@every_family
@given(data=st.data())
def test_draws_follow_the_cdf(family, data):
    law = draw_law(data, family)
    assert stats.kstest(law.rvs(3000, random_state=data.draw(seeds)), law.cdf).pvalue > 1e-5


@every_family
@given(data=st.data())
def test_distribution_agrees_with_the_reference(family, data):
    params = data.draw(members(family))
    ours, theirs = pybsr.distribution(family, **params), reference.distribution(family, **params)
    t = ours.ppf([1e-9, 1e-3, 0.2, 0.55, 0.9, 1 - 1e-7])
    t = t[(np.abs(t) > 1e-150) & (np.abs(t) < 1e150)]
    assert_allclose(ours.logpdf(t), theirs.logpdf(t), rtol=1e-10, atol=1e-10)
    assert_allclose(ours.logcdf(t), theirs.logcdf(t), rtol=1e-8)
    assert_allclose(ours.logsf(t), theirs.logsf(t), rtol=1e-8)
    assert_allclose(ours.hazard(t), theirs.hazard(t), rtol=1e-7)
    if not np.isnan(ours.entropy()):
        assert ours.entropy() == pytest.approx(theirs.entropy(), abs=1e-6)
    assert_allclose([ours.mean(), ours.var()], [theirs.mean(), theirs.var()], rtol=1e-6)


DERIVATIVES = """
model <- new_model(get_family(family), new_sample(lower, upper, entry))
theta <- working_params(model, params) - 0.01
slope <- function(part, order) sapply(seq_along(theta), function(j) {
  at <- function(step) c(loglik(model, replace(theta, j, theta[j] + step), order)[[part]])
  (at(1e-6) - at(-1e-6)) / 2e-6
})
exact <- loglik(model, theta, 2L)
list(
  gradient = c(exact$gradient), slope = slope("value", 0L), hessian = c(exact$hessian),
  bend = c(slope("gradient", 1L)), summed = colSums(observation_terms(model, theta)$score)
)
"""


@every_family
@pytest.mark.parametrize("censored", [False, True])
@few
@given(data=st.data())
def test_scores_match_numerical_derivatives(family, censored, data):
    law = draw_law(data, family)
    grid = np.random.default_rng(data.draw(seeds)).uniform(0.05, 0.9, 24)
    lower, upper, entry = law.ppf(grid), None, None
    if censored:
        upper, entry = lower.copy(), np.full(24, -np.inf)
        upper[:4], upper[4:8], lower[8:12] = np.inf, law.ppf(grid[4:8] + 0.07), -np.inf
        entry[12:16] = law.ppf(grid[12:16] / 2)
    got = r(DERIVATIVES, family=family, lower=lower, upper=upper, entry=entry, params=law._params)
    assert_allclose(got["gradient"], got["slope"], rtol=1e-5, atol=1e-5)
    assert_allclose(got["summed"], got["gradient"], rtol=1e-9, atol=1e-9)
    assert_allclose(got["hessian"], got["bend"], atol=2e-3 * np.abs(got["bend"]).max())


@every_family
@few
@given(data=st.data(), unit=st.sampled_from([1e-9, 1e6, 1e100]))
def test_changing_units_changes_only_the_scale(family, data, unit):
    x = draw_sample(data, family)
    first, second = fit_with_maximum(x, family), quiet_fit(x * unit, family)
    assert second.status == first.status
    assert second.loglik + len(x) * np.log(unit) == pytest.approx(first.loglik, abs=1e-6)
    p = [0.1, 0.5, 0.9]
    assert_allclose(second.distribution.ppf(p), first.distribution.ppf(p) * unit, rtol=1e-4)


@every_family
@settings(max_examples=max(1, settings().max_examples // 3))
@given(data=st.data())
def test_maximum_agrees_with_the_reference(family, data):
    x = draw_sample(data, family, size=data.draw(st.sampled_from([80, 25])))
    ours = fit_with_maximum(x, family)
    assert ours.loglik == pytest.approx(reference.fit(x, family).loglik, abs=1e-6)
    assert ours.loglik == pytest.approx(ours.distribution.logpdf(x).sum(), abs=1e-6)


@every_family
@few
@given(data=st.data())
def test_em_never_lowers_the_likelihood_and_fixing_never_raises_it(family, data):
    law = draw_law(data, family)
    x = law.rvs(60, random_state=data.draw(seeds))
    best = fit_with_maximum(x, family)
    name = data.draw(st.sampled_from(list(law.params.index)))
    held = quiet_fit(x, family, fixed={name: law.params[name]})
    assert held.params[name] == law.params[name]
    assert law.logpdf(x).sum() <= held.loglik + 1e-7
    assert held.loglik <= best.loglik + 1e-6

    for method in {"em", "ecm", "scoring"} & set(
        pybsr.families().loc[family, "methods"].split(", ")
    ):
        climbed = quiet_fit(x, family, method=method)
        assert all(after >= before for before, after in pairwise(climbed.trace))
        assert climbed.trace[-1] == pytest.approx(climbed.loglik, abs=1e-8)
        assert climbed.status != "converged" or climbed.loglik > best.loglik - 1e-4


@every_family
@few
@given(data=st.data())
def test_a_family_never_fits_worse_than_one_it_nests(family, data):
    x = draw_sample(data, family)
    fit = fit_with_maximum(x, family)
    for inner in r("I(as.character(names(get_family(family)$nests)))", family=family):
        assert fit.loglik >= quiet_fit(x, inner).loglik - 1e-5
    assert fit.n_params == len(CATALOGUE[family].names)
