"""False confidence, and refusals of the ordinary. Faults of input are in test_faults_inputs.py."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pybsr
from pybsr import priors

from bayes_support import quiet_bayes
from support import FAMILIES, dataset, quiet_fit, r

pytestmark = pytest.mark.filterwarnings("ignore::pybsr.FitWarning")

G = pd.DataFrame(
    {
        "t": [12.0, 20, 31, 44, 58, 70, 25, 39, 52, 66, 90, 100],
        "g": list("AAAAAABBBBBB"),
        "failed": [1] * 11 + [0],
        "id": np.repeat(np.arange(1, 7), 2),
    }
)
WITH_C = pd.concat([G, pd.DataFrame({"t": 100.0, "g": "C", "failed": [0] * 4})], ignore_index=True)
CELLS = {"x": [0, 100, 200], "upper": [100, 200, np.inf]}
SURVIVORS = np.array([500.0, 800, 800, 1200])


def test_a_mean_that_may_not_exist_has_an_open_interval():
    x = [2, 5, 9, 14, 30, 55, 120, 400]
    fit = pybsr.fit(x, "log_logistic")
    assert 2 * (fit.loglik - pybsr.fit(x, "log_logistic", fixed={"phi": 1}).loglik) < 3.84
    ends = fit.predict(kind="mean", method="profile").iloc[0]
    assert ends["upper"] == np.inf
    assert 0 < ends["lower"] < ends["estimate"]


def test_an_infinite_mean_has_a_finite_lower_bound():
    fit = pybsr.fit([1, 4, 9, 14, 30, 65, 190, 900], "log_logistic")
    ends = fit.predict(kind="mean", method="profile").iloc[0]
    assert (ends["estimate"], ends["upper"]) == (np.inf, np.inf)
    assert 10 < ends["lower"] < 200


@pytest.mark.parametrize("family", ["slap_bs", "snbs", "bs_t", "gengamma", "log_powerexp"])
def test_three_cells_do_not_identify_three_parameters(family):
    counts = np.array([10, 25, 15])
    fit = quiet_fit(family=family, weights=counts, **CELLS)
    assert fit.status == "failed"
    assert "not identified" in fit.message
    assert fit.loglik == pytest.approx(counts @ np.log(counts / 50), abs=1e-5)


@pytest.mark.parametrize(
    ("lower", "upper"), [([2, 4, 5], [8, 9, 12]), ([2] * 3 + [20] * 5, [20] * 3 + [200] * 5)]
)
def test_intervals_that_share_a_value_have_no_maximum(lower, upper):
    assert set(pybsr.compare(lower, upper=upper)["status"]) == {"no_maximum"}


def test_a_group_with_no_failures_has_no_maximum_but_can_be_tested():
    table = pybsr.compare("t ~ g", data=WITH_C, event="failed")
    assert set(table["status"]) == {"no_maximum"}
    assert table["message"].str.contains("gC grows").all()
    fits = [quiet_fit(f, "weibull", data=WITH_C, event="failed") for f in ("t ~ 1", "t ~ g")]
    assert pybsr.lr_test(*fits).statistic == pytest.approx(16.867, abs=1e-3)


def test_separation_by_a_covariate_needs_every_censored_unit_to_agree():
    data = pd.DataFrame({"t": [3.0, 4, 6, 9, 9], "x": [0, 0, 0, 1, 2], "failed": [1, 1, 1, 0, 0]})
    assert quiet_fit("t ~ x", "log_laplace", data=data, event="failed").status == "no_maximum"
    data["x"] = [0, 0, 0, 1, -2]
    assert quiet_fit("t ~ x", "weibull", data=data, event="failed").status == "converged"


def test_a_saturated_fit_leaves_nothing_to_test():
    fit = pybsr.fit(family="weibull", weights=[120, 300, 80], **CELLS)
    with pytest.warns(pybsr.FitWarning, match="nothing left to test"):
        assert fit.gof(19, seed=1)["pvalue"].isna().all()


def test_an_edge_beyond_the_censored_units_is_found():
    x = [0.5756, 0.6276, 0.646, 0.7437, 0.7512, 0.7533, 0.8186, 0.8362, 0.8473, 0.8731, 0.9118]
    x = np.array([*x, 0.9336, 0.9521, 0.97, 1.029, 1.11, 1.145, *[1.15309] * 8])
    assert quiet_fit(x, "log_powerexp", event=x < 1.15).loglik > -6.5128 - 1e-4


@pytest.mark.parametrize("family", FAMILIES)
def test_converged_means_finite_standard_errors(family):
    fit = quiet_fit([0, 3, 5, 8, 13], family, upper=[3, 5, 8, 13, np.inf], weights=[1, 9, 6, 9, 1])
    assert fit.status != "converged" or np.isfinite(fit.se).all()


def test_profile_ends_agree_with_refits_on_a_ridge():
    x = np.round(10 * np.exp(0.4 * np.random.default_rng(3).standard_t(6, 40)), 2)
    fit = quiet_fit(x, "gamma_normal")
    for end in fit.confint().loc["sigma"]:
        held = quiet_fit(x, "gamma_normal", fixed={"sigma": end})
        assert 2 * (fit.loglik - held.loglik) == pytest.approx(3.8415, abs=0.02)


def test_the_pareto_threshold_falls_with_the_draws():
    code = "tryCatch({warn_unreliable(0.67, list(name = 'x'), draws); ''}, warning = toString)"
    assert "at most 0.66" in r(code, draws=800)
    assert r(code, draws=4000) == ""


def test_the_warning_and_the_summary_have_one_rhat():
    post = quiet_bayes(dataset("carbon_fibres", "stress"), "slap_bs", seed=11, draws=1004)
    checked = r("draws_mixing(parameter_draws(post), 4)['rhat', ]", post=post._record)
    assert_allclose(list(checked.values()), post.summary()["rhat"], rtol=1e-4)


def test_a_test_with_no_failures_gives_the_exact_lower_bound():
    fit = quiet_fit(SURVIVORS, "weibull", event=[0] * 4, fixed={"shape": 2})
    bound = np.sqrt((SURVIVORS**2).sum() / -np.log(0.05))
    assert fit.status == "no_maximum"
    assert_allclose(fit.confint(side="lower").loc["scale"], [bound, np.inf], rtol=1e-5)
    life = fit.quantile(0.1, side="lower")["lower"].item()
    assert life == pytest.approx(stats.weibull_min(2, scale=bound).ppf(0.1), rel=1e-5)
    survival = fit.predict(kind="survival", times=500, side="lower")["lower"].item()
    assert survival == pytest.approx(np.exp(-((500 / bound) ** 2)), rel=1e-5)


def test_no_failures_give_no_forecast_of_none():
    fit = quiet_fit(SURVIVORS, "weibull", event=[0] * 4, fixed={"shape": 2})
    with pytest.raises(pybsr.DataError, match="no forecast"):
        fit.forecast(horizon=500)


def test_values_all_below_a_limit_give_the_exact_upper_bound():
    fit = quiet_fit([0] * 5, "lognormal", upper=[2.0] * 5, fixed={"phi": 1})
    bound = 2 * np.exp(-stats.norm.ppf(0.05 ** (1 / 5)))
    assert_allclose(fit.confint(side="upper").loc["eta"], [0, bound], rtol=1e-5)


def test_no_failures_and_a_free_spread_get_the_advice_to_fix_it():
    with pytest.raises(pybsr.DataError, match=r"no failures.*fixed.*lower bound"):
        pybsr.fit(SURVIVORS, "weibull", event=[0] * 4)


def test_bayes_serves_a_test_with_no_failures():
    # With the shape at 2, a gamma prior on scale^-2 is conjugate.
    prior = {"scale": priors.gamma(3, 2e6, power=-2)}
    options = {"event": [0] * 4, "fixed": {"shape": 2}, "priors": prior, "seed": 1}
    draws = pybsr.bayes(SURVIVORS, "weibull", **options).draws["scale"]
    exact = stats.gamma(3, scale=1 / (2e6 + (SURVIVORS**2).sum()))
    assert stats.kstest(draws**-2.0, exact.cdf).statistic < 0.04


@pytest.mark.parametrize(
    ("family", "fixed", "scale"),
    [("weibull", {"shape": 2}, 500), ("gamma", {"shape": 2}, 250), ("exponential", None, 500)],
)
def test_one_value_is_enough_if_the_spread_is_known(family, fixed, scale):
    assert pybsr.fit([500], family, fixed=fixed).params["scale"] == pytest.approx(scale)


def test_shares_are_not_counts():
    with pytest.raises(pybsr.DataError, match="are counts"):
        pybsr.fit([1, 2, 4, 7], weights=[0.25] * 4)


def test_the_critical_range_for_many_groups_at_a_low_level():
    groups = np.repeat(np.arange(60), 3)
    data = pd.DataFrame({"y": np.random.default_rng(1).normal(size=180), "g": groups})
    fit = pybsr.anova("y ~ g", data=data, skew=0, method="ls")
    first = fit.contrasts(level=0.5).iloc[0]
    exact = optimize.brentq(lambda q: stats.studentized_range.cdf(q, 60, 120) - 0.5, 4, 5)
    critical = (first["upper"] - first["estimate"]) / first["se"]
    assert critical == pytest.approx(exact / np.sqrt(2), rel=1e-4)


@pytest.mark.parametrize("term", ["strata(id)", "frailty.gamma(id)", "ridge(id)", "pspline(id)"])
@pytest.mark.parametrize("prefix", ["", "survival::"])
def test_survivals_special_terms_are_never_slopes(term, prefix):
    with pytest.raises(ValueError, match="not supported"):
        pybsr.fit(f"t ~ g + {prefix}{term}", "weibull", data=G, event="failed")


def test_a_qualified_cluster_is_no_slope():
    fit = quiet_fit("t ~ g + survival::cluster(id)", "weibull", data=G, event="failed")
    assert fit.params["gB"] == pytest.approx(0.509, abs=1e-3)


@pytest.mark.parametrize("method", ["em", "scoring"])
def test_many_fits_run_the_algorithm_that_was_named(method):
    code = """
        calls <- 0
        home <- environment(fit_many)
        original <- home$iterate_updates
        home$iterate_updates <- function(...) {
          calls <<- calls + 1
          original(...)
        }
        tryCatch(
          fit_many(x, "log_t", fixed = c(zeta = 4), method = method),
          finally = home$iterate_updates <- original
        )
        calls
    """
    x = np.random.default_rng(2).lognormal(size=(30, 3))
    assert r(f"(function() {{{code}}})()", x=x, method=method) >= 3


def test_r_reads_a_status_in_words_as_python_does():
    words = r("status_words()")
    for status, state in (("failed", 1), ("running", 0)):
        for word in set(words[status]) - {"1", "0", "true", "false", "yes", "no", "y", "n"}:
            event = ["failed", "suspended", "failed", word]
            ours = pybsr.fit([1, 2, 3, 4], "exponential", event=event).params["scale"]
            assert ours == pytest.approx(10 / (2 + state)), word
