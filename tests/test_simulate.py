"""A study's measures, generators and errors."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr

BS = {"n": 20, "alpha": 0.5, "beta": 2}
NORMAL = "function(scenario) rnorm(scenario$n, scenario$mu)"
MEAN = "function(data, scenario) list(estimate = c(mu = mean(data)), se = 1 / sqrt(scenario$n))"
Z_TEST = "function(data, scenario) 2 * pnorm(-abs(mean(data)) * sqrt(scenario$n))"


def assert_near(row, measure, value):
    assert abs(row[measure] - value) < 4 * row[f"{measure}_mcse"], measure


def test_measures_and_their_errors_match_normal_theory():
    count, sd = 3000, 0.25
    table = pybsr.simulate({"n": 16, "mu": 0.5}, NORMAL, MEAN, Z_TEST, replicates=count, seed=1)
    mean, test = table.iloc[0], table.iloc[1]
    quartile = stats.norm.ppf(0.75)
    theory = {
        "mean": (0.5, sd),
        "bias": (0, sd),
        "relative_bias": (0, sd / 0.5),
        "variance": (sd**2, sd**2 * np.sqrt(2)),
        "sd": (sd, sd / np.sqrt(2)),
        "rmse": (sd, sd / np.sqrt(2)),
        "median": (0.5, sd * np.sqrt(np.pi / 2)),
        "iqr": (2 * quartile * sd, sd / 2 / stats.norm.pdf(quartile)),
        "coverage": (0.95, np.sqrt(0.95 * 0.05)),
    }
    for measure, (value, spread) in theory.items():
        assert_near(mean, measure, value)
        assert mean[f"{measure}_mcse"] == pytest.approx(spread / np.sqrt(count), rel=0.2), measure
    assert_near(test, "rejection_rate", stats.norm.sf(1.96 - 2) + stats.norm.cdf(-1.96 - 2))


def test_a_named_family_has_its_exact_bias():
    scenarios = {"n": [5, 20], "eta": 3, "phi": 2}
    table = pybsr.simulate(scenarios, "lognormal", replicates=300, seed=2)
    for _, row in table[table.target == "phi"].iterrows():
        assert_near(row, "bias", -2 / row.n)
        assert_near(row, "variance", 8 * (row.n - 1) / row.n**2)
    # The Wald interval for log(eta) is a t interval with the wrong quantile and divisor.
    assert_near(table.iloc[0], "coverage", 1 - 2 * stats.t.sf(1.96 * np.sqrt(4 / 5), 4))


def test_the_summary_is_that_of_the_replicates():
    raw = pybsr.simulate(BS, replicates=25, block_size=10, seed=3, summary=False)
    table = pybsr.simulate(BS, replicates=25, block_size=10, seed=3).set_index("target")
    estimates = raw.groupby("target").estimate
    assert raw.estimate.nunique() == 50
    np.testing.assert_allclose(table["mean"], estimates.mean())
    np.testing.assert_allclose(table["variance"], estimates.var())
    covered = (raw.lower <= raw.truth) & (raw.truth <= raw.upper)
    np.testing.assert_allclose(table["coverage"], covered.groupby(raw.target).mean())


def test_outliers_and_contamination_enter_as_stated():
    scenarios = pd.DataFrame({"outliers": [0, 3, 0], "contamination": [0, 0, 0.2]})
    table = pybsr.simulate(
        scenarios.assign(n=20, alpha=0.01, beta=1, outlier_factor=50),
        estimators="function(data, scenario) c(high = sum(data > 40), low = sum(data < 0.1))",
        contaminant=pybsr.distribution("lognormal", eta=0.01, phi=0.01),
        replicates=300,
        seed=4,
    )
    assert table["mean"].tolist()[:5] == [0, 0, 3, 0, 0]
    assert_near(table.iloc[5], "mean", 4)
    assert_near(table.iloc[5], "variance", 3.2)


def test_a_misspecified_fit_is_judged_on_what_the_families_share():
    table = pybsr.simulate(
        {"n": 30, "eta": 2, "phi": 0.3, "zeta": 4},
        "log_t",
        ["bs", "log_slash"],
        quantiles=0.1,
        replicates=3,
        seed=5,
    ).set_index(["method", "target"])
    quantile = 2 * np.exp(np.sqrt(0.3) * stats.t.ppf(0.1, 4))
    assert table.truth["bs", "q0.1"] == pytest.approx(quantile)
    assert table.truth["log_slash", "eta"] == 2
    assert np.isnan(table.truth["log_slash", "zeta"])


def test_scenarios_may_differ_in_family():
    scenarios = pd.DataFrame([{"family": "bs", **BS}, {"family": "slap_bs", "lambda_": 1, **BS}])
    table = pybsr.simulate(scenarios, replicates=3, seed=1)
    assert table.target.tolist() == ["alpha", "beta", "alpha", "beta", "lambda"]


def test_failed_and_boundary_fits_are_counted():
    estimator = """function(data, scenario) {
      if (data == 1) stop("no luck")
      list(estimate = c(x = data), status = c("", "boundary", "no_maximum", "converged")[data])
    }"""
    generator = "local({ i <- -1; function(scenario) (i <<- i + 1) %% 4 + 1 })"
    with pytest.warns(pybsr.FitWarning, match="10 of 20 samples.*no luck"):
        row = pybsr.simulate({"x": 3}, generator, estimator, replicates=20, seed=1).iloc[0]
    assert (row.used, row.boundary, row.no_maximum, row.failed) == (10, 5, 5, 5)
    assert row["mean"] == 3


def test_a_method_that_always_fails_keeps_its_row():
    broken = "function(data, scenario) stop('broken')"
    with pytest.warns(pybsr.FitWarning, match="broken"):
        table = pybsr.simulate(BS, estimators={"a": "bs", "b": broken}, replicates=4, seed=1)
    assert table.failed.tolist() == [0, 0, 4]


def test_a_named_test_and_interval_are_those_of_a_single_fit():
    x = pybsr.datasets.load("carbon_fibres")["stress"]
    raw = pybsr.simulate(
        {"case": 1},
        "function(scenario) load_dataset('carbon_fibres')$stress",
        {"wald": "bs", "profile": {"family": "bs", "interval": "profile"}},
        [
            {"test": "lr", "null": "bs", "alternative": "csnbs"},
            {"test": "gof", "family": "bs", "replicates": 19},
        ],
        replicates=2,
        seed=1,
        summary=False,
    )
    raw = raw[raw.replicate == 1].set_index("method")
    null = pybsr.fit(x)
    for method in ("wald", "profile"):
        np.testing.assert_allclose(raw.loc[method, ["lower", "upper"]], null.confint(method=method))
    statistic = 2 * (pybsr.fit(x, "csnbs").loglik - null.loglik)
    assert raw.pvalue["lr"] == pytest.approx(stats.chi2.sf(statistic, 1))
    assert raw.loc["gof"].set_index("target").pvalue["anderson_darling"] == 1 / 20


def test_a_posterior_interval_is_the_exact_one():
    x = np.log(pybsr.datasets.load("carbon_fibres")["stress"])
    row = pybsr.simulate(
        {"case": 1},
        "function(scenario) load_dataset('carbon_fibres')$stress",
        {"family": "lognormal", "method": "bayes"},
        replicates=2,
        seed=1,
        summary=False,
    ).iloc[0]
    exact = np.exp(stats.t.interval(0.95, len(x) - 1, x.mean(), x.sem()))
    np.testing.assert_allclose([row.lower, row.upper], exact, rtol=0.01)


def test_a_scenario_column_named_like_a_measure_is_kept():
    estimator = "function(data, scenario) c(mean = data)"
    row = pybsr.simulate({"mean": 2}, "function(s) s$mean + 1", estimator, replicates=2).iloc[0]
    assert (row.scenario_mean, row["mean"], row.bias) == (2, 3, 1)


def test_a_run_without_a_seed_can_be_repeated():
    first, second = pybsr.simulate(BS, replicates=5), pybsr.simulate(BS, replicates=5)
    assert not first.equals(second)
    assert first.equals(pybsr.simulate(BS, replicates=5, seed=first.attrs["seed"]))


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"alpha": [1, -1]}, {}, "Scenario 2: 'alpha' must be"),
        ({"n": []}, {}, "no value for 'n'"),
        ({"outlier": 1}, {}, "Nothing uses 'outlier'"),
        ({"outliers": 21}, {}, "cannot exceed 'n'"),
        ({"contamination": 0.1}, {}, "as 'contaminant'"),
        ({"family": "stop('run')"}, {}, "'family' must be one of"),
        ({}, {"generator": "bs_t"}, "needs a value for 'nu'"),
        ({}, {"estimators": ["bs", "bs"]}, "Two methods are called 'bs'"),
        ({}, {"estimators": {"family": "bs", "fix": 1}}, "not 'fix'"),
        ({}, {"estimators": "function(data, scenario"}, "R cannot run"),
        ({}, {"estimators": "function(data, scenario) 1:2"}, "needs its own name"),
        ({}, {"estimators": "function(data, scenario) 'a'"}, "must return numbers"),
        ({}, {"tests": "shapiro"}, "'test' must be one of"),
        ({}, {"level": 95}, "between 0 and 1"),
        ({}, {"replicates": 1}, "at least 2"),
        ({}, {"workers": 0}, "at least 1"),
        ({}, {"checkpoint": "unused"}, "needs a 'seed'"),
    ],
)
def test_a_mistake_is_named(changes, options, message):
    with pytest.raises(ValueError, match=message):
        pybsr.simulate({**BS, **changes}, **{"replicates": 3, **options})


def test_a_python_function_is_refused_with_the_way_out():
    with pytest.raises(TypeError, match="R source"):
        pybsr.simulate(BS, estimators=[np.mean])
