"""What must hold for every family, on a seeded sample of built ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from test_properties import DERIVATIVES

import pybsr
from pybsr import reference
from pybsr.reference.built import Built

from strategies import between, log_between, members, seeds
from support import CATALOGUE, FAMILIES, quiet_fit, r

POSITIVE = [name for name in FAMILIES if CATALOGUE[name].link.logged]
SIMPLE = [name for name in POSITIVE if len(CATALOGUE[name].names) == 2]
_FORMS = [
    *("{}+{}", "{}+{}+{}", "{}+cure", "{}+zeros", "{}+threshold"),
    *("{}+{}+cure", "{}+{}+threshold", "{}+threshold+cure+zeros"),
]


def seeded(pool, forms):
    """Each form with parts drawn from the pool."""
    generator = np.random.default_rng(17)
    return [form.format(*generator.choice(sorted(pool), 3)) for form in forms]


some_families = pytest.mark.parametrize("family", [*seeded(POSITIVE, _FORMS), "normal+skew_normal"])
few = settings(max_examples=max(2, settings().max_examples // 3))


def draw_law(data, family):
    """Its parts' scales lie within a factor of 20, so that each has a bearing on the others."""
    built, params = Built.named(family), {}
    for name, suffix in zip(family.split("+"), built.suffixes, strict=False):
        own = data.draw(members(name)) | {CATALOGUE[name].link.location: data.draw(_SCALES)}
        params |= {key + suffix: value for key, value in own.items()}
    params |= {name: data.draw(between(0.15, 0.4)) for name in (*built.shares, *built.added)}
    return pybsr.distribution(family, **params)


_SCALES = log_between(1, 20)


def reachable(law, shares):
    """The ages by which these shares have failed, of the units that fail after zero."""
    zeros = law.params.get("zeros", 0)
    return law.ppf(zeros + (law.cdf(np.inf) - zeros) * np.asarray(shares))


@some_families
@few
@given(data=st.data())
def test_distribution_agrees_with_the_reference(family, data):
    ours = draw_law(data, family)
    theirs = reference.distribution(family, **ours.params)
    t = reachable(ours, [0.01, 0.2, 0.55, 0.9, 0.999])
    assert_allclose(ours.logpdf(t), theirs.logpdf(t), rtol=1e-7, atol=1e-7)
    assert_allclose(ours.logcdf(t), theirs.logcdf(t), rtol=1e-7)
    assert_allclose(ours.logsf(t), theirs.logsf(t), rtol=1e-7)
    assert_allclose([ours.mean(), ours.var()], [theirs.mean(), theirs.var()], rtol=1e-6)


def test_quantiles_and_entropy_agree_with_the_reference():
    params = {"alpha_1": 0.5, "beta_1": 1, "eta_2": 6, "phi_2": 0.1, "share_1": 0.3, "threshold": 2}
    p = [0.01, 0.15, 0.5, 0.9]
    for added in ({}, {"cure": 0.2, "zeros": 0.1}):
        name = "+".join(["bs+lognormal+threshold", *added])
        ours, theirs = (one.distribution(name, **params, **added) for one in (pybsr, reference))
        assert_allclose([ours.ppf(p), ours.isf(p)], [theirs.ppf(p), theirs.isf(p)])
        assert_allclose(ours.entropy(), theirs.entropy(), rtol=1e-5)


@some_families
@few
@given(data=st.data())
def test_quantiles_invert_the_cdf_and_draws_follow_it(family, data):
    law = draw_law(data, family)
    low, high = law.params.get("zeros", 0), law.cdf(np.inf)
    shares = np.array([0.01, 0.3, 0.8, 0.999])
    assert_allclose(law.cdf(reachable(law, shares)), low + (high - low) * shares, rtol=1e-7)
    draws = law.rvs(2000, random_state=data.draw(seeds))
    between_masses = draws[(draws != 0) & (draws < np.inf)]
    assert len(between_masses) / 2000 == pytest.approx(high - low, abs=0.06)
    uniform = (law.cdf(between_masses) - low) / (high - low)
    assert stats.kstest(uniform, "uniform").pvalue > 1e-5


@some_families
@pytest.mark.parametrize("censored", [False, True])
@few
@given(data=st.data())
def test_scores_match_numerical_derivatives(family, censored, data):
    law = draw_law(data, family)
    grid = np.random.default_rng(data.draw(seeds)).uniform(0.05, 0.9, 24)
    lower, upper, entry, cutoff = reachable(law, grid), None, None, None
    if "zeros" in family:
        lower[-2:] = 0
    if censored:
        upper, entry, cutoff = lower.copy(), np.full(24, -np.inf), np.full(24, np.inf)
        upper[:4], upper[4:8], lower[8:12] = np.inf, reachable(law, grid[4:8] + 0.07), -np.inf
        entry[12:16] = reachable(law, grid[12:16] / 2)
        cutoff[14:18] = reachable(law, grid[14:18] + 0.08)
    # The limits on a mixture are no part of its likelihood.
    code = DERIVATIVES.replace("entry))", "entry, cutoff = cutoff))\nmodel$penalties <- NULL")
    ends = {"lower": lower, "upper": upper, "entry": entry, "cutoff": cutoff}
    got = r(code, family=family, params=law._params, **ends)
    assert_allclose(got["gradient"], got["slope"], rtol=1e-5, atol=1e-5)
    assert_allclose(got["summed"], got["gradient"], rtol=1e-9, atol=1e-9)
    assert_allclose(got["hessian"], got["bend"], atol=2e-3 * np.abs(got["bend"]).max())


@pytest.mark.parametrize("family", seeded(SIMPLE, [f for f in _FORMS if f.count("{") < 3]))
@few
@given(data=st.data())
def test_a_fit_beats_its_first_part_in_any_unit(family, data):
    law = draw_law(data, family)
    lives, end = law.rvs(60, random_state=data.draw(seeds)), reachable(law, 0.99)
    x, failed = np.minimum(lives, end), lives <= end
    first, second = (quiet_fit(x * unit, family, event=failed) for unit in (1, 1e6))
    assert second.status == first.status != "failed"
    if first.status != "no_maximum":
        densities = np.count_nonzero(failed & (x > 0))
        assert second.loglik + densities * np.log(1e6) == pytest.approx(first.loglik, abs=1e-4)
        fitted = first.distribution
        total = fitted.logpdf(x[failed]).sum() + fitted.logsf(x[~failed]).sum()
        assert first.loglik == pytest.approx(total, abs=1e-6)
        lone = family.split("+")[0] + "+zeros" * ("zeros" in family)
        assert first.loglik > quiet_fit(x, lone, event=failed).loglik - 1e-4
