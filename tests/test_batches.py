"""What is worked out for many rows at once equals what each gives alone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pybsr
from pybsr import reference

from support import quiet_fit, r

RNG = np.random.default_rng(7)
LIVES = 100 * RNG.weibull(2, 30)
ENDS = RNG.uniform(20, 200, 30)
STOP = np.sort(LIVES)[17]
LAYOUTS = {
    "complete": {"x": LIVES},
    "right": {"x": np.minimum(LIVES, ENDS), "event": LIVES <= ENDS},
    "type II": {"x": np.minimum(LIVES, STOP), "event": LIVES <= STOP},
    "intervals": {"x": 25 * (LIVES // 25), "upper": 25 * (LIVES // 25) + 25},
    "late entry": {"x": LIVES, "entry": LIVES * (ENDS / 300)},
    "a crowd": {"x": [30, 41, 47, 55, 60], "event": [1, 1, 1, 1, 0], "weights": [1, 1, 2, 1, 500]},
}


@pytest.mark.parametrize("sampler", ["case_sampler", "model_sampler"])
@pytest.mark.parametrize("family", ["weibull", "log_t"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_block_of_replicates_is_fitted_and_measured_as_each_alone(layout, family, sampler):
    found = r(
        """family <- get_family(fit$family)
        drawn <- with_seed(1, get(sampler)(fit)(4L))
        fits <- block_refitter(fit, FALSE)$refit(drawn)
        samples <- lapply(1:4, function(i) drawn_replicate(drawn, i)$sample)
        list(
          together = fits$loglik,
          alone = vapply(samples, function(one) estimate_family(family, one)$loglik, 0),
          joined = unlist(replicate_distances(family)(fits, drawn, NULL)),
          each = unname(unlist(lapply(1:4, function(i) {
            edf_distances(family, as.list(fits$params[i, ]), samples[[i]])
          }))),
          units = drawn$sample$nobs
        )""",
        fit=quiet_fit(family=family, **LAYOUTS[layout])._record,
        sampler=sampler,
    )
    assert_allclose(found["together"], found["alone"], atol=1e-6)
    assert_allclose(found["joined"], found["each"], rtol=1e-6, atol=1e-9)
    assert set(found["units"]) == {505 if layout == "a crowd" else 30}


@pytest.mark.parametrize("family", ["log_t", "log_hyperbolic", "ebs"])
def test_upsilon_chooses_for_many_samples_as_for_each(family):
    samples = np.exp(np.random.default_rng(1).standard_t(4, (3, 40)))
    samples[0] = np.round(samples[0], 1) + 0.1
    found = r(
        """pool <- as_pool(t(samples))
        upsilon_route(get_family(family), pool, NULL, "auto", "auto")$fit(1:3)$loglik""",
        samples=samples,
        family=family,
    )
    alone = [quiet_fit(x, family, extra="upsilon").loglik for x in samples]
    assert_allclose(found, alone, atol=1e-3)


def test_brackets_close_on_smooth_kinked_and_end_minima():
    found = r(
        """f <- function(x, near, rows) {
          list(value = ifelse(rows == 2L, abs(x - 0.71), cosh(x - c(0.3, 0, -2)[rows])))
        }
        at <- function(x) c(list(x = x), f(x, NULL, 1:3))
        narrow_brackets(f, at(c(-1, 0, 0)), at(c(0, 1, 0)), at(c(1, 2, 1)), 1e-5)$x"""
    )
    assert_allclose(found, [0.3, 0.71, 0], atol=2e-5)


@pytest.mark.parametrize(
    ("family", "shapes"),
    [
        ("log_skew_t", {"lambda": [0, -2, 30, 1e4, 0.5], "nu": [3, 0.5, 20, 1, 1e8]}),
        ("snt_bs", {"lambda": [0, -2, 30, 1e4, 0.5], "nu": [3, 0.5, 20, 1, 1e8]}),
        ("gig", {"p": [0, -0.3, 2, -30, 1e-3], "b": [1e-10, 0.5, 8, 1e3, 1e-3]}),
        ("box_cox_t", {"kappa": [0, -0.05, 0.4, -2, 10], "tau": [3, 0.5, 20, 1, 1e8]}),
    ],
)
@pytest.mark.parametrize("lower", [True, False])
def test_tails_with_shapes_by_row_agree_with_a_table_for_each(family, shapes, lower):
    found = r(
        """kernel <- get_family(family)$kernel
        z <- matrix(c(-9, -2, -0.3, -1e-4, 0, 1e-3, 0.1, 1, 4, 20), 5L, 10L, byrow = TRUE)
        table <- quadrature_logtail(kernel$logpdf, kernel$centre)
        list(direct = c(kernel$logtail(z, shapes, lower)), table = c(table(z, shapes, lower)))""",
        family=family,
        shapes={name: np.array(values, dtype=float) for name, values in shapes.items()},
        lower=lower,
    )
    assert_allclose(found["direct"], found["table"], rtol=1e-8, atol=1e-12)


@pytest.mark.parametrize("family", ["ebs", "csnbs"])
def test_a_leap_to_a_limit_loses_no_likelihood(family):
    lives = 100 * np.random.default_rng(3).weibull(2, 80)
    end = np.median(lives)
    ages, upper = np.minimum(lives, end), np.where(lives <= end, lives, np.inf)
    with pytest.warns(pybsr.FitWarning, match="boundary"):
        fit = pybsr.fit(ages, family, upper=upper)
    assert fit.loglik > reference.fit(ages, family, upper=upper).loglik - 1e-6
