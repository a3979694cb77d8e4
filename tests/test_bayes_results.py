"""What a posterior reports, and what it refuses."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import pybsr
from pybsr import priors, reference

from bayes_support import quiet_bayes
from support import X, r

STRESS = pybsr.datasets.load("carbon_fibres")["stress"]

# The weakest fibre's Pareto k lies near 0.7, so whether it warns depends on the draws.
pytestmark = pytest.mark.filterwarnings("ignore:.*1 row of 'stress' sways:pybsr.FitWarning")


@pytest.fixture(scope="module")
def post():
    return pybsr.bayes(STRESS, "log_t", seed=1)


@pytest.fixture(scope="module")
def laws(post):
    """The log response's law under each draw, as rows."""
    draws = post.draws
    columns = draws["zeta"], np.log(draws["eta"]), np.sqrt(draws["phi"])
    return stats.t(*(column.to_numpy()[:, None] for column in columns))


def test_the_result_has_the_promised_shape_and_pickles(post):
    assert list(post.draws) == ["chain", "draw", "eta", "phi", "zeta"]
    assert post.draws.groupby("chain").size().to_dict() == dict.fromkeys(range(1, 5), 1000)
    assert " ".join(post.summary()) == "mean sd lower upper rhat ess_bulk ess_tail"
    assert "zeta ~ gamma(shape=2, rate=0.1" in repr(post)
    assert "gamma(shape=2" in post._repr_html_()
    assert pickle.loads(pickle.dumps(post)).summary().equals(post.summary())
    assert json.loads(json.dumps(post.to_dict()))["criteria"]["dic"] == post.criteria["dic"]


def test_a_seed_repeats_the_draws_and_the_controls_are_obeyed():
    options = {"draws": 1000, "chains": 3, "warmup": 7, "thin": 4}
    first, again, other = (quiet_bayes(X, seed=seed, **options) for seed in (1, 1, 2))
    assert first.draws.equals(again.draws)
    assert not first.draws.equals(other.draws)
    assert (len(first.draws), first.chains, first.warmup, first.thin) == (1002, 3, 7, 4)


@pytest.mark.parametrize("unit", [1e-200, 1e6, 1e200])
def test_changing_units_changes_only_the_scale(unit):
    base, scaled = (pybsr.bayes(STRESS * u, "csnbs", seed=1).summary() for u in (1, unit))
    scaled.loc["beta", :"upper"] /= unit
    assert scaled.loc[:, :"upper"].to_numpy() == pytest.approx(base.loc[:, :"upper"], rel=1e-5)
    assert scaled["ess_bulk"].tolist() == pytest.approx(base["ess_bulk"].tolist(), rel=1e-2)


def test_centring_a_covariate_leaves_its_slope():
    etch = pybsr.datasets.load("etch_rate")
    near, far = (
        pybsr.bayes("etch_rate ~ power", data=frame, seed=1).draws["power"]
        for frame in (etch, etch.assign(power=etch["power"] + 50000))
    )
    assert abs(far.mean() - near.mean()) < 0.1 * near.std()


def test_the_criteria_follow_their_definitions(post, laws):
    terms = laws.logpdf(np.log(STRESS)) - np.log(STRESS).to_numpy()
    deviance = -2 * terms.sum(axis=1).mean()
    at_mean = reference.distribution("log_t", **post.summary()["mean"]).logpdf(STRESS).sum()
    lppd = (special.logsumexp(terms, axis=0) - np.log(len(terms))).sum()
    expected = {
        "dic": 2 * deviance + 2 * at_mean,
        "eaic": deviance + 6,
        "ebic": deviance + 3 * np.log(66),
        "lpml": -np.log(np.exp(-terms).mean(axis=0)).sum(),
        "waic": -2 * (lppd - terms.var(axis=0, ddof=1).sum()),
    }
    assert post.criteria[list(expected)].to_dict() == pytest.approx(expected)
    assert post.pointwise()["elpd_loo"].sum() == pytest.approx(post.criteria["elpd_loo"])


def test_weighted_censored_criteria_count_every_unit():
    options = {"event": [1, 1, 1, 0], "entry": [0, 1, 0, 2], "weights": [30, 50, 20, 10]}
    post = pybsr.bayes([1, 2, 4, 3], "bs", seed=1, **options)
    law = stats.fatiguelife(post.draws["alpha"], scale=post.draws["beta"])
    loglik = 30 * law.logpdf(1) + 50 * (law.logpdf(2) - law.logsf(1)) + 20 * law.logpdf(4)
    loglik += 10 * (law.logsf(3) - law.logsf(2))
    assert post.criteria["ebic"] == pytest.approx(-2 * loglik.mean() + 2 * np.log(110))
    assert post.simulate(3, seed=1).shape == (110, 3)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_arviz_finds_the_same_diagnostics_and_loo(post):
    arviz = pytest.importorskip("arviz")
    data = post.to_arviz()
    assert float(arviz.ess(data)["zeta"]) == pytest.approx(post.summary()["ess_bulk"]["zeta"], 0.02)
    loo = arviz.loo(data)
    found = loo.elpd_loo if hasattr(loo, "elpd_loo") else loo.elpd
    assert found == pytest.approx(post.criteria["elpd_loo"], abs=0.05)


def test_the_quick_mixing_check_matches_the_posterior_package():
    figures = r(
        """draws <- with_seed(1, replicate(4, as.vector(filter(rnorm(1000), 0.9, "recursive"))))
        c(chain_mixing(draws), r = posterior::rhat_basic(draws), n = posterior::ess_basic(draws))"""
    )
    assert figures["rhat"] == pytest.approx(figures["r"])
    assert figures["ess"] == pytest.approx(figures["n"], rel=0.05)


def test_hpd_is_the_shortest_interval_with_that_mass(post):
    zeta = post.draws["zeta"]
    shortest, even = (post.confint(0.9, kind).loc["zeta"] for kind in ("hpd", "equal_tailed"))
    assert even.tolist() == pytest.approx(zeta.quantile([0.05, 0.95]).tolist())
    assert zeta.between(*shortest).mean() == pytest.approx(0.9, abs=0.003)
    assert np.ptp(shortest) < 0.95 * np.ptp(even)


def test_quantiles_and_survival_are_those_of_each_draw(post, laws):
    quantiles = np.exp(laws.ppf([0.01, 0.9]))
    found = post.quantile([0.01, 0.9], level=0.8)
    assert found.index.tolist() == [0.01, 0.9]
    expected = np.quantile(quantiles, [0.5, 0.1, 0.9], axis=0).T
    assert found[["estimate", "lower", "upper"]].to_numpy() == pytest.approx(expected, rel=1e-5)
    survival = post.predict(kind="survival", times=[1, 3])["mean"]
    assert survival.tolist() == pytest.approx(laws.sf(np.log([1, 3])).mean(axis=0))
    assert (post.simulate(400, seed=1) > 3).mean(axis=None) == pytest.approx(survival[3], abs=0.02)


def test_a_regression_predicts_for_new_rows():
    etch = pybsr.datasets.load("etch_rate")
    post = pybsr.bayes("etch_rate ~ log(power)", "bs", data=etch, spread="~ power", seed=1)
    draws, new = post.draws, pd.DataFrame({"power": [170, np.nan]}, index=["low", "unknown"])
    law = stats.fatiguelife(
        np.exp(draws["alpha:(Intercept)"] + 170 * draws["alpha:power"]),
        scale=np.exp(draws["(Intercept)"] + np.log(170) * draws["log(power)"]),
    )
    found = post.predict(new, p=[0.1])["estimate"]
    assert found["low", 0.1] == pytest.approx(np.median(law.ppf(0.1)))
    assert np.isnan(found["unknown", 0.1])
    assert post.simulate(2, newdata=new[:1], seed=1).index.tolist() == ["low"]


def test_checks_tell_a_wrong_model_from_a_right_one():
    times = stats.fatiguelife(0.5).rvs(200, random_state=1)
    right = pybsr.bayes(np.minimum(times, 1.5), "bs", event=times < 1.5, seed=1)
    assert right.check(200, seed=1)["pvalue"].between(0.02, 0.98).all()
    assert pybsr.bayes(STRESS, "bs", seed=1).check(200, seed=1)["pvalue"]["kurtosis"] < 0.01


def test_one_free_parameter_can_be_sampled():
    post = pybsr.bayes(X, "lognormal", fixed={"phi": 0.25}, seed=1)
    assert np.log(post.draws["eta"]).std() == pytest.approx(0.5 / np.sqrt(6), rel=0.06)


def test_chains_that_have_not_mixed_warn():
    with pytest.warns(pybsr.FitWarning, match="have not mixed"):
        post = pybsr.bayes(STRESS, "ebs", method="metropolis", draws=400, warmup=20, thin=1, seed=1)
    assert "have not mixed" in post.doubts[0]
    assert post.summary()["ess_bulk"].min() < 400


def test_an_outlier_makes_loo_warn_and_is_named():
    post = pybsr.bayes([*STRESS, 1e-3], "lognormal", seed=1)
    with pytest.warns(pybsr.FitWarning, match="unreliable.*Row 67"):
        assert np.isfinite(post.criteria).all()


@pytest.mark.parametrize(
    ("stated", "message"),
    [(None, "default prior"), ({"alpha": "log_uniform()", "beta": "log_uniform()"}, "improper")],
)
def test_data_that_do_not_hold_a_parameter_warn(stated, message):
    data = {"event": [1, 1, 1, 0], "weights": [1, 1, 1, 200]}
    with pytest.warns(pybsr.FitWarning, match=message):
        pybsr.bayes([2, 5, 9, 10], "bs", priors=stated, seed=1, **data)


def test_a_spike_on_ties_warns():
    post = quiet_bayes([3] * 40 + [1, 2, 8, 9], "log_t", draws=200, warmup=20, thin=1, seed=1)
    assert any("spike on the 40 observations" in doubt for doubt in post.doubts)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priors": {"lambda": "normal(0, 1)"}}, "parameters to sample are"),
        ({"priors": {"nu": priors.uniform(1)}}, "improper"),
        ({"priors": {"nu": priors.uniform(-3, -1)}}, "outside its range"),
        ({"priors": {"nu": priors.gamma(-1, 1)}}, "'shape' must be"),
        ({"priors": {"nu": priors.uniform(5, 2)}}, "lower < upper"),
        ({"priors": {"nu": "gamma(2)"}}, "takes numbers for shape, rate"),
        ({"priors": {"nu": "print(1)"}}, "not a prior"),
        ({"priors": "jeffreys"}, "is for 'csnbs'"),
        ({"method": "gibbs"}, "is for .*'log_t'"),
        ({"family": "log_t", "method": "gibbs", "event": X < 5}, "uncensored"),
        ({"fixed": {"alpha": 1, "beta": 1, "nu": 3}}, "nothing to sample"),
        ({"draws": 3}, "'draws' must be"),
        ({"thin": 0.5}, "'thin' must be"),
    ],
)
def test_a_bad_argument_says_what_is_wrong(options, message):
    with pytest.raises(ValueError, match=message):
        pybsr.bayes(X, **{"family": "bs_t", **options})


def test_quadrature_matches_the_lognormal_closed_form_and_refuses_the_improper():
    y = np.log(STRESS)
    phi = stats.invgamma(65 / 2, scale=y.var() * 65 / 2)
    found = reference.posterior(STRESS, "lognormal").summary().loc["phi"]
    assert found.tolist() == pytest.approx([phi.mean(), phi.std(), *phi.interval(0.95)], rel=2e-3)
    with pytest.raises(ValueError, match="improper"):
        reference.posterior([2, 5, 9, 10], event=[1, 1, 1, 0], weights=[1, 1, 1, 200])
