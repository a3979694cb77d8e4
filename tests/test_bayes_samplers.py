"""Every sampler against quadrature, closed forms and the papers' recomputed tables."""

import functools

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import pybsr
from pybsr import priors, reference

from bayes_support import assert_agrees, quiet_bayes, three_free
from support import FAMILIES, dataset, r

SMALL = np.round(np.exp(0.4 * np.random.default_rng(5).standard_t(6, 24)) * 3, 1)
VANEGAS = {
    "eta": priors.lognormal(0, 100),
    "phi": priors.inverse_gamma(1e-4, 1e-4),
    "zeta": priors.gamma(1e-4, 1e-4, power=-2),
}


@functools.cache
def default_and_grid(family):
    post = pybsr.bayes(SMALL, family, fixed=three_free(family), seed=1)
    return post, reference.posterior(SMALL, family, fixed=post.fixed, priors=post.priors, points=15)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_default_sampler_agrees_with_quadrature(family):
    post, grid = default_and_grid(family)
    assert_agrees(post.draws, grid)


@pytest.mark.parametrize(
    ("method", "family"),
    [
        ("original", "csnbs"),
        ("augmented", "csnbs"),
        *[("gibbs", f"log{k}") for k in ("normal", "_t", "_slash", "_contnormal", "_laplace")],
        ("gibbs", "log_hyperbolic"),
        *[
            ("metropolis", name)
            for name in FAMILIES
            if name.startswith(("log", "ebs", "harmonic"))
            and name not in ("log_t", "log_slash", "log_skew_t")
        ],
    ],
)
def test_a_papers_sampler_agrees_with_quadrature(method, family):
    default, grid = default_and_grid(family)
    options = {"chains": 40, "warmup": 120, "thin": 1, "seed": 2}
    post = quiet_bayes(SMALL, family, fixed=default.fixed, method=method, **options)
    assert_agrees(post.draws, grid)


@pytest.mark.parametrize(
    ("method", "family", "stated", "fixed"),
    [
        ("augmented", "csnbs", {"gamma": "uniform(-0.6, 0.8)"}, {}),
        ("gibbs", "log_slash", {"zeta": "gamma(4, 2, 0.5)", "phi": "inverse_gamma(2, 1)"}, {}),
        ("gibbs", "log_hyperbolic", {"zeta": "lognormal(0, 0.3)"}, {}),
        ("gibbs", "log_contnormal", {"zeta1": "beta(2, 20)"}, {"zeta2": 0.1}),
        ("gibbs", "log_contnormal", {"zeta2": "gamma(2, 5, 0.01, 1)"}, {"zeta1": 0.3}),
        ("metropolis", "ebs", {"zeta": "gamma(20, 20, power=-2)", "eta": "gamma(9, 3)"}, {}),
    ],
)
def test_the_papers_steps_are_right_without_the_joint_step(method, family, stated, fixed):
    post = quiet_bayes(SMALL, family, priors=stated, fixed=fixed, draws=40, seed=1)
    records = {
        name: {"kind": prior.kind, **prior.values, ".class": "pybsr_prior"}
        for name, prior in zip(stated, map(priors.parse, stated.values()), strict=True)
    }
    draws = r(
        """model <- new_model(get_family(family), new_sample(x), fixed = fixed)
        target <- new_target(model, model_priors(model, priors))
        control <- chain_control(8000, 40, 100, 1)
        run <- with_seed(3, sample_by_sweeps(target, control, method, joint = FALSE))
        target_points(target, run$x)$values""",
        x=SMALL,
        family=family,
        fixed=fixed,
        priors=records,
        method=method,
    )
    grid = reference.posterior(SMALL, family, fixed=fixed, priors=post.priors, points=15)
    assert_agrees(pd.DataFrame(draws), grid)


def test_the_fallback_agrees_with_quadrature():
    draws = r(
        """model <- new_model(get_family("snbs"), new_sample(x))
        target <- new_target(model, model_priors(model))
        run <- with_seed(1, {
          pool <- start_pool(target, rough_modes(target), list())
          sample_hybrid(target, pool, chain_control(4000, 40, 150, 2))
        })
        target_points(target, run$x)$values""",
        x=SMALL,
    )
    assert_agrees(pd.DataFrame(draws), default_and_grid("snbs")[1])


def test_both_modes_of_the_repair_times_get_their_mass():
    times = dataset("repairtimes").iloc[:, -1]
    post = pybsr.bayes(times, "snbs", seed=1)
    grid = reference.posterior(times, "snbs", priors=post.priors, points=21)
    assert grid.quantile("lambda", 0.25) < -2 < 2 < grid.quantile("lambda", 0.75)
    assert_agrees(post.draws, grid)


@pytest.mark.filterwarnings("ignore:'lpml' and 'elpd_loo'")
@pytest.mark.parametrize(
    ("name", "family", "means", "sds", "criteria"),
    [
        ("selfeff", "csnbs", [0.1635, 8.703, -0.989], [0.0067, 0.077, 0.0042], [1010.2, 1006.6]),
        ("selfeff", "bs", [0.2051, 9.016], None, [1252.8, 1250.8]),
        ("barolo", "csnbs", [0.8434, 89.72, 0.689], [0.0367, 3.89, 0.0715], [3437.8, 3434.8]),
        ("barolo", "bs", [0.8569, 92.39], None, [3474.8, 3472.8]),
    ],
)
def test_the_defaults_meet_chaves_tables_as_recomputed(name, family, means, sds, criteria):
    x = dataset(name, {"selfeff": "Item4", "barolo": "price"}[name])
    post = pybsr.bayes(x, family, seed=1)
    table = post.summary()
    assert (abs(table["mean"] - means) < 0.1 * table["sd"]).all()
    assert sds is None or table["sd"].tolist() == pytest.approx(sds, rel=0.1)
    assert post.criteria[["eaic", "dic"]].tolist() == pytest.approx(criteria, abs=0.4)


@pytest.mark.parametrize(
    ("name", "family", "stated", "methods"),
    [
        ("selfeff", "csnbs", None, ["auto", "original", "augmented"]),
        ("gdp", "ebs", {**VANEGAS, "zeta": "gamma(1e-4, 1e-4, 0.5, power=-2)"}, ["metropolis"]),
    ],
)
def test_the_papers_samplers_agree_with_quadrature_on_their_own_data(name, family, stated, methods):
    x = dataset(name, "Item4") if name == "selfeff" else dataset(name).iloc[:, -1]
    options = {"chains": 20, "warmup": 150, "thin": 1, "seed": 1}
    runs = [quiet_bayes(x, family, priors=stated, method=m, **options) for m in methods]
    grid = reference.posterior(x, family, priors=runs[0].priors, points=15)
    for post in runs:
        assert_agrees(post.draws, grid)


def test_the_gdp_posterior_is_wide_and_reaches_along_its_ridge():
    gdp = dataset("gdp").iloc[:, -1]
    post = pybsr.bayes(gdp, "ebs", priors=VANEGAS, draws=12000, seed=1)
    table = post.summary().loc[:, :"upper"]
    assert table.loc["zeta"].tolist() == pytest.approx([2.08, 0.52, 1.13, 3.16], abs=0.06)
    assert table.loc["eta", :"sd"].tolist() == pytest.approx([4904, 447], abs=20)
    assert post.draws["phi"].median() == pytest.approx(3.51, abs=0.05)
    assert_agrees(post.draws, reference.posterior(gdp, "ebs", priors=VANEGAS, points=21))


@pytest.mark.parametrize("family", ["bs", "log_logistic"])
def test_censoring_entry_and_weights_agree_with_quadrature(family):
    row = np.arange(len(SMALL))
    options = {
        "upper": np.select([row % 4 == 0, row % 4 == 1], [np.inf, SMALL + 1], SMALL),
        "entry": np.where(row % 3 == 0, SMALL / 2, 0),
        "weights": 1 + row % 2,
    }
    post = pybsr.bayes(SMALL, family, seed=1, **options)
    assert_agrees(post.draws, reference.posterior(SMALL, family, priors=post.priors, **options))


def test_a_large_sample_is_condensed_and_keeps_its_posterior():
    y = np.random.default_rng(1).normal(1, 0.5, 50_000)
    draws = pybsr.bayes(np.exp(y), "lognormal", seed=1).draws
    phi = stats.invgamma((len(y) - 1) / 2, scale=np.var(y) * len(y) / 2)
    assert stats.kstest(draws["phi"][::5], phi.cdf).pvalue > 1e-3
    sizes = r(
        """vapply(c("log_t", "log_laplace"), function(name) {
          model <- new_model(get_family(name), new_sample(x))
          target <- new_target(model, model_priors(model))
          probes <- with_seed(1, mixture_draws(modes_mixture(rough_modes(target)), 20))
          model_size(condensed_target(target, probes)$model)
        }, 0)""",
        x=np.exp(y[:1000]),
    )
    assert sizes["log_t"] <= 80 < sizes["log_laplace"]


@pytest.mark.parametrize("stated", [None, {"power": "uniform(0.0045, 1)"}])
def test_a_lognormal_regression_has_students_posterior(stated):
    etch = pybsr.datasets.load("etch_rate")
    line = stats.linregress(etch["power"], np.log(etch["etch_rate"]))
    post = pybsr.bayes("etch_rate ~ power", "lognormal", data=etch, priors=stated, seed=1)
    law = stats.t(len(etch) - 2, line.slope, line.stderr)
    cut = law.sf(0.0045) if stated else 1
    assert stats.kstest(law.sf(post.draws["power"][::5]) / cut, "uniform").pvalue > 1e-3


def test_jeffreys_prior_is_the_root_of_the_information():
    def information(gamma):
        def logpdf(x, at):
            return reference.distribution("csnbs", alpha=0.5, beta=1, gamma=at).logpdf(x)

        x = np.exp(np.linspace(-3, 3, 20001))
        score = (logpdf(x, gamma + 1e-6) - logpdf(x, gamma - 1e-6)) / 2e-6
        return integrate.trapezoid(score**2 * np.exp(logpdf(x, gamma)), x)

    gammas = np.array([-0.99, -0.5, 0.05, 0.9])
    ours = np.exp(2 * r("skewness_log_jeffreys(gamma)", gamma=gammas))
    assert ours == pytest.approx([information(gamma) for gamma in gammas], rel=1e-3)
    flat, jeffreys = (quiet_bayes(SMALL, "csnbs", priors=p, seed=1) for p in (None, "jeffreys"))
    assert jeffreys.draws["gamma"].std() > 1.1 * flat.draws["gamma"].std()


def test_jeffreys_posterior_of_bs_agrees_with_quadrature():
    alphas = np.array([1e-12, 1e-3, 0.5, 2, 10])
    expected = reference.prior_axes._bs_log_jeffreys(alphas)
    assert r("bs_log_jeffreys(alpha)", alpha=alphas) == pytest.approx(expected, abs=1e-3)
    post = quiet_bayes(SMALL[:10], "bs", priors="jeffreys", seed=1)
    assert_agrees(post.draws, reference.posterior(SMALL[:10], "bs", priors=post.priors))


def test_jeffreys_posterior_of_bs_levels_off_at_both_ends_of_beta():
    def log_mass(beta):
        """Per unit of log(beta)."""
        squares = np.mean(SMALL / beta + beta / SMALL - 2)
        alphas = np.sqrt(squares) * np.exp(np.linspace(-1, 1, 41))
        loglik = [stats.fatiguelife.logpdf(SMALL, alpha, scale=beta).sum() for alpha in alphas]
        return np.logaddexp.reduce(loglik + r("bs_log_jeffreys(a)", a=alphas) + np.log(alphas))

    assert log_mass(1e12) == pytest.approx(log_mass(1e8), abs=0.01)
    assert log_mass(1e-12) == pytest.approx(log_mass(1e-8), abs=0.01)
