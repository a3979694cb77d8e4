"""Many fits in one call give what one fit at a time gives."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr

from support import FAMILIES, X, quiet_fit, r


def quiet_many(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pybsr.FitWarning)
        return pybsr.fit_many(*arguments, **options)


def awkward_samples(count, seed):
    """Ragged samples with heavy tails, light tails, ties and two modes."""
    rng = np.random.default_rng(seed)
    draws = [
        lambda n: np.exp(rng.standard_t(2, n) / 3),
        lambda n: rng.gamma(2, size=n),
        lambda n: np.ceil(rng.lognormal(2, 0.5, n)),
        lambda n: rng.lognormal(2 * rng.integers(2, size=n), 0.15),
        lambda n: np.exp(rng.uniform(0, 8, n)),
    ]
    return [draws[i % len(draws)](rng.integers(6, 45)) for i in range(count)]


def assert_agrees_with_fit(samples, family, **options):
    table = quiet_many(samples, family, **options)
    assert len(table) == len(samples)
    for x, (_, row) in zip(samples, table.iterrows(), strict=True):
        one = quiet_fit(x, family, **options)
        assert (row["status"], row["message"], row["nobs"]) == (one.status, one.message, one.nobs)
        for name in ("loglik", "aic", "bic"):
            assert row[name] == pytest.approx(getattr(one, name), abs=1e-6)
        params, se = one.params, one.se
        if family == "log_powerexp" and one.params["zeta"] == 1 and len(x) % 2 == 0:
            # At Laplace's law, every location between the two middle values is a maximum.
            low, high = np.sort(x)[len(x) // 2 - 1 :][:2]
            assert low * (1 - 1e-6) <= row["eta"] <= high * (1 + 1e-6)
            params, se = params.drop("eta"), se.drop("eta")
        np.testing.assert_allclose(row[params.index].astype(float), params, rtol=1e-4)
        np.testing.assert_allclose(row["se_" + se.index].astype(float), se, rtol=1e-3)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_agrees_with_fit(family):
    assert_agrees_with_fit(awkward_samples(2, seed=1), family)


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("bs", {}),
        ("bs", {"information": "expected"}),
        ("bs", {"fixed": {"beta": 2}}),
        ("bs_t", {}),
        ("bs_t", {"fixed": {"nu": 0.7}}),
        ("bs_t", {"fixed": {"nu": 3}, "method": "em", "information": "empirical"}),
        ("log_t", {"fixed": {"zeta": 4}, "method": "scoring"}),
        ("log_t", {"information": "expected"}),
        ("log_powerexp", {"fixed": {"zeta": 0.5}}),
        ("ebs", {"fixed": {"zeta": 3}}),
        ("weibull", {}),
    ],
)
def test_options_agree_with_fit_on_awkward_samples(family, options):
    assert_agrees_with_fit(awkward_samples(10, seed=2), family, **options)


def test_upsilon_counts_the_parameter_it_chose():
    assert_agrees_with_fit(awkward_samples(1, seed=3), "ebs", extra="upsilon")


@pytest.mark.parametrize("family", ["bs", "weibull", "gamma", "log_t", "csnbs", "slap_bs"])
def test_censored_samples_are_fitted_as_one_batch(family):
    rng = np.random.default_rng(4)
    life = rng.weibull(2, (8, 25))
    limit = rng.uniform(0.5, 2, life.shape)
    long = pd.DataFrame(
        {
            "lot": np.repeat(np.arange(8), 25),
            "t": np.minimum(life, limit).ravel(),
            "failed": (life <= limit).ravel().astype(float),
        }
    )
    code = """
        pool <- pool_observations(t, rep(25, 8), "t", list(event = failed))
        routes <- batched_routes(get_family(family), pool, NULL, NULL, TRUE)
        Find(function(route) all(route$serves), routes)$fit(1:8)$loglik
    """
    batch = r(code, t=long.t.to_numpy(), failed=long.failed.to_numpy(), family=family)
    alone = [quiet_fit(lot.t, family, event=lot.failed).loglik for _, lot in long.groupby("lot")]
    np.testing.assert_allclose(batch, alone, atol=1e-6)
    table = quiet_many(long, family, by="lot", column="t", event="failed")
    np.testing.assert_allclose(table["loglik"], alone, atol=1e-6)


def test_many_blocks_keep_their_order_and_match_scipy():
    rng = np.random.default_rng(5)
    columns = stats.fatiguelife.rvs(0.4, scale=np.arange(1, 901), size=(100, 900), random_state=rng)
    table = pybsr.fit_many(columns)
    for j in (0, 326, 327, 899):
        alpha, _, beta = stats.fatiguelife.fit(columns[:, j], floc=0)
        assert table.loc[j, ["alpha", "beta"]].tolist() == pytest.approx([alpha, beta], rel=1e-3)
    heights = stats.fatiguelife.logpdf(columns, table["alpha"], scale=table["beta"]).sum(axis=0)
    np.testing.assert_allclose(table["loglik"], heights, rtol=1e-10)


@pytest.mark.parametrize(("family", "fixed"), [("bs", None), ("bs_t", {"nu": 3})])
def test_hard_scales_agree_with_fit(family, fixed):
    nearly_constant = 1000 + 1e-9 * X
    wide = 10.0 ** np.array([-30, -9, -1, 0, 4, 20])
    long = np.random.default_rng(6).lognormal(size=5000)
    samples = [X * 1e-200, X * 1e200, nearly_constant, wide, long, [1, 2]]
    assert_agrees_with_fit(samples, family, fixed=fixed)


def test_a_result_does_not_depend_on_the_samples_beside_it():
    columns = np.exp(np.random.default_rng(7).standard_t(3, (20, 30)))
    for family in ("bs", "bs_t"):
        together = quiet_many(columns, family)
        pd.testing.assert_frame_equal(
            together[:3], quiet_many(columns[:, :3], family), check_exact=True
        )


@pytest.mark.parametrize("family", ["bs", "log_logistic", "slap_bs"])
def test_bad_samples_fail_alone_and_say_why(family):
    bad = {
        "zero": ([1, 0, 2, 3, 4, 5], "positive, but row 2 is 0"),
        "negative": (-X, "positive, but row 1"),
        "infinite": ([1, 2, np.inf, 3, 4, 5], "finite, but row 3"),
        "constant": ([0.1] * 6, "constant"),
        "single": ([3], "too few"),
        "empty": ([], "too few"),
        "text": ([1, 2, "n/a", 3], "row 3 is 'n/a'"),
    }
    good = np.append(X, [2.5, 2.7])
    samples = {**{name: values for name, (values, _) in bad.items()}, "good": good}
    with pytest.warns(pybsr.FitWarning, match="of 8 samples did not converge .*7 failed"):
        table = pybsr.fit_many(samples, family)
    assert table.loc["good", "loglik"] == pytest.approx(quiet_fit(good, family).loglik)
    for name, (_, reason) in bad.items():
        assert table.loc[name, "status"] == "failed"
        assert reason in table.loc[name, "message"]
        assert np.isnan(table.loc[name, "loglik"])


def test_ties_that_unbound_the_likelihood_are_not_called_converged():
    tied = np.array([3, 3, 3, 3, 3, 1, 2, 5, 8, 9.0])
    assert quiet_many([tied], "bs_t").loc[0, "status"] == "no_maximum"


def test_a_huge_outlier_does_not_hold_the_fit_on_its_lesser_peak():
    x = np.append(np.random.default_rng(9).lognormal(0, 0.2, 24), 2.5e5)
    stuck = quiet_fit(x, "bs_t", fixed={"nu": 2}, method="em", start=pybsr.fit(x).params)
    found = pybsr.fit_many([x], "bs_t", fixed={"nu": 2}, method="em").loc[0]
    assert stuck.params["beta"] > 100
    assert found["beta"] == pytest.approx(1, abs=0.2)


def test_only_gaps_inside_a_column_warn():
    frame = pd.DataFrame({"long": pd.Series(X), "short": pd.Series(X[:4], dtype="Float64")})
    table = pybsr.fit_many(frame)
    assert table["nobs"].to_dict() == {"long": 6, "short": 4}
    assert table.loc["short", "beta"] == pytest.approx(pybsr.fit(X[:4]).params["beta"])
    frame.loc[1, "short"] = pd.NA
    with pytest.warns(pybsr.DataWarning, match="Dropped 1 missing value"):
        assert pybsr.fit_many(frame).loc["short", "nobs"] == 3


@pytest.fixture
def lives():
    rng = np.random.default_rng(8)
    return pd.DataFrame(
        {
            "plant": pd.Categorical(rng.choice(["b", "a"], 90), ["b", "unused", "a"]),
            "line": rng.integers(2, size=90),
            "hours": rng.lognormal(size=90),
            "failed": rng.random(90) < 0.8,
        }
    )


def test_a_long_frame_is_fitted_by_its_groups(lives):
    table = pybsr.fit_many(lives, by=["plant", "line"], column="hours", event="failed")
    assert table.index.tolist() == [("b", 0), ("b", 1), ("a", 0), ("a", 1)]
    for key, group in lives.groupby(["plant", "line"], observed=True):
        one = pybsr.fit(group["hours"], event=group["failed"])
        assert table.loc[key, "loglik"] == pytest.approx(one.loglik)
    in_r = r("fit_many(x, by = c('plant', 'line'), event = 'failed')", x=lives)
    assert in_r["plant"] == ["b", "b", "a", "a"]
    np.testing.assert_allclose(in_r["se_beta"], table["se_beta"])


def test_a_series_of_samples_keeps_its_labels(lives):
    samples = lives.groupby("line")["hours"].apply(list)
    wanted = pybsr.fit_many(lives, by="line", column="hours")
    pd.testing.assert_frame_equal(pybsr.fit_many(samples), wanted)


def test_rows_with_no_group_are_dropped_with_a_warning(lives):
    lives.loc[[3, 5], "plant"] = np.nan
    with pytest.warns(pybsr.DataWarning, match="Dropped 2 rows with no 'plant'"):
        table = pybsr.fit_many(lives[["plant", "hours"]], by="plant")
    one = pybsr.fit(lives.loc[lives["plant"] == "a", "hours"])
    assert table.loc["a", "loglik"] == pytest.approx(one.loglik)


def test_r_takes_a_list_with_an_unreadable_sample():
    table = r("suppressWarnings(fit_many(list(a = x, b = letters, c = 2 * x)))", x=X)
    assert table["status"] == ["converged", "failed", "converged"]
    assert "'b' must be numeric" in table["message"][1]
    assert table["beta"][2] == pytest.approx(2 * 2.8716916)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (X, {}, "For one sample, use fit"),
        (np.empty((5, 0)), {}, "no samples"),
        ([X], {"method": "em"}, "'method' must be one of"),
        ([X], {"fixed": {"nu": 3}}, "Unknown parameter"),
        ([X], {"column": "a"}, "give by="),
        ({"g": [1, 1], "a": [1, 2], "b": [1, 2]}, {"by": "g"}, "column="),
        ({"g": [1, 1], "a": [1, 2]}, {"by": "h", "column": "a"}, "no column 'h'"),
    ],
)
def test_a_wrong_call_says_what_to_change(data, options, message):
    with pytest.raises(ValueError, match=message):
        pybsr.fit_many(data, **options)
