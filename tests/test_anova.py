"""The skew-normal ANOVA's estimates and tests, against aov, sn, the reference and simulation."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr
from pybsr.reference.anova import anova as reference

from support import r

METHODS = ["ml", "ira", "mml", "ls"]
ETCH = "etch_rate ~ power"


@pytest.fixture(scope="module")
def etch():
    return pybsr.datasets.load("etch_rate")


def sample(sizes, skew, seed=0, step=0.4):
    """Shuffled rows whose locations rise by `step` from group to group."""
    rng = np.random.default_rng(seed)
    group = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    errors = stats.skewnorm.rvs(skew, size=len(group), random_state=rng)
    return pd.DataFrame({"y": step * group + errors, "g": group})


def null_columns(sizes, skew, count):
    errors = stats.skewnorm.rvs(skew, size=(sum(sizes), count), random_state=7)
    return errors, np.repeat(np.arange(len(sizes)), sizes)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("ls", [617.75, -66.55, -30.35, 7.65, 89.25, 22.1251]),
        ("ira", [606.5365, -66.8238, -30.1549, 7.3545, 89.6241, 19.8189]),
        ("ml", [606.5086, -66.8229, -30.1555, 7.3553, 89.6231, 19.8810]),
        ("mml", [605.5241, -66.6779, -30.2418, 7.4222, 89.4975, 22.2782]),
    ],
)
def test_etch_rate_estimates(etch, method, expected):
    a = pybsr.anova(ETCH, data=etch, skew=1, method=method)
    assert [a.mu, *a.effects, a.sigma] == pytest.approx(expected, abs=1e-4)
    assert (a.status, a.test) == ("converged", "f")
    assert a.pvalue == pytest.approx(stats.f.sf(a.statistic, 3, 16), rel=1e-9, abs=0)


def test_etch_rate_statistics(etch):
    ml, ira, mml, ls = (pybsr.anova(ETCH, etch, 1, method) for method in METHODS)
    found = [ls.statistic, ira.raw_statistic, ira.statistic, mml.statistic, ml.loglik]
    assert found == pytest.approx([66.797, 84.041, 67.233, 67.110, -84.2885], abs=5e-4)


@pytest.mark.parametrize("method", METHODS)
def test_zero_skew_is_the_classical_analysis(method):
    data = sample([4, 9, 6, 1], 2)
    known = r(
        """fit <- aov(y ~ g, transform(d, g = factor(g)))
        list(table = unname(as.matrix(anova(fit))), tukey = unname(TukeyHSD(fit)$g),
             means = unname(coef(summary(lm(y ~ 0 + factor(g), d)))[, 1:2]))""",
        d=data,
    )
    a = pybsr.anova("y ~ g", data, 0, method)
    np.testing.assert_allclose(a.table, known["table"], rtol=1e-10)
    np.testing.assert_allclose(a.groups[["mean", "mean_se"]], known["means"], rtol=1e-9)
    pairs = a.contrasts()[["estimate", "lower", "upper", "pvalue"]]
    np.testing.assert_allclose(pairs, known["tukey"], rtol=1e-7)
    assert a.lr_test()["pvalue"] == pytest.approx(a.pvalue, rel=1e-9)


@pytest.mark.parametrize("adjust", ["holm", "bonferroni", "none"])
def test_adjusted_contrasts_match_pairwise_t_tests(adjust):
    data = sample([5, 8, 6], 0, step=0.8)
    known = r("c(pairwise.t.test(d$y, d$g, how)$p.value)[-3]", d=data, how=adjust)
    np.testing.assert_allclose(pybsr.anova("y ~ g", data, 0).contrasts(adjust)["pvalue"], known)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("skew", [-40, -0.7, 3, 2000])
def test_estimates_match_the_reference(method, skew):
    data = sample([3, 12, 7], 1, seed=3)
    a = pybsr.anova("y ~ g", data, skew, method, test="f")
    b = reference(data["y"], data["g"], skew, method)
    for name in ["mu", "effects", "sigma", "statistic", "raw_statistic", "pvalue", "loglik"]:
        np.testing.assert_allclose(getattr(a, name), getattr(b, name), rtol=1e-6, err_msg=name)


def test_ira_is_the_limit_of_the_papers_iteration(etch):
    y = etch["etch_rate"].to_numpy(float).reshape(4, 5)
    means, squares = y.mean(axis=1), y.var(axis=1).mean()
    locations, sigma = means, np.sqrt(squares)
    for _ in range(300):
        x = 0.8 * (y - locations[:, None]) / sigma
        w = 0.8 * (stats.norm.pdf(x) / stats.norm.cdf(x)).mean(axis=1)
        locations, sigma = means - w * sigma, np.sqrt(squares / (1 - np.mean(w**2)))
    a = pybsr.anova(ETCH, etch, 0.8, "ira")
    assert [*a.locations, a.sigma] == pytest.approx([*locations, sigma], rel=1e-10)


@pytest.mark.parametrize("penalty", [False, True])
@pytest.mark.parametrize("skew", [-3, 4])
def test_a_free_skew_matches_selm(penalty, skew):
    if not r("requireNamespace('sn', quietly = TRUE)"):
        pytest.skip("the R package sn is not installed")
    data = sample([70, 90, 80], skew, seed=1)
    known = r(
        """fit <- suppressWarnings(sn::selm(y ~ factor(g), data = d, method = how))
        list(dp = unname(fit@param$dp), se = unname(sqrt(diag(fit@param.var$dp))))""",
        d=data,
        how="MPLE" if penalty else "MLE",
    )
    a = pybsr.anova("y ~ g", data, penalty=penalty, test="asymptotic")
    first, *others = a.locations
    found = [first, *(np.array(others) - first), a.sigma, a.skew]
    assert found == pytest.approx(known["dp"], abs=2e-3)
    errors = [a.groups["location_se"].iloc[0], a.se["sigma"], a.se["skew"]]
    assert errors == pytest.approx(known["se"][[0, 3, 4]], rel=0.12)


@pytest.mark.filterwarnings("ignore::pybsr.FitWarning")
@pytest.mark.parametrize("penalty", [False, True])
def test_no_skew_beats_the_estimate(penalty):
    values = np.sinh(np.linspace(-9.9, 9.9, 301))
    for seed in range(6):
        data = sample([[6, 9, 12], [3] * 7][seed % 2], [0, 4, -8][seed % 3], seed)
        a = pybsr.anova("y ~ g", data, penalty=penalty, test="f")
        height = a.skew_profile([a.skew, *values])["penalised" if penalty else "loglik"]
        assert height[0] >= height.max() - 1e-8


def test_the_penalised_skew_matches_the_reference():
    data = sample([25, 30], 8, seed=2)
    a = pybsr.anova("y ~ g", data, replicates=99)
    assert a.skew > 1
    assert a.skew == pytest.approx(reference(data["y"], data["g"]).skew, rel=1e-5)


@pytest.mark.parametrize("skew", [1, -5, None])
@pytest.mark.parametrize(("scale", "shift"), [(1e-200, 0), (1e200, 0), (1, -1e12), (0.3, -200)])
def test_units_and_shifts_change_nothing(skew, scale, shift):
    data = sample([25, 30], 8, seed=2).assign(y=lambda d: np.round(1000 * d["y"]))
    moved = data.assign(y=data["y"] * scale + shift)
    a, b = (pybsr.anova("y ~ g", d, skew, replicates=49) for d in (data, moved))
    assert [b.statistic, b.pvalue, b.skew] == pytest.approx([a.statistic, a.pvalue, a.skew])
    assert (b.mu - shift) / scale == pytest.approx(a.mu, abs=1e-3)
    columns = ["effect", "effect_se", "location_se", "mean_se"]
    np.testing.assert_allclose(b.groups[columns] / scale, a.groups[columns], rtol=1e-6)
    np.testing.assert_allclose(b.contrasts()["upper"] / scale, a.contrasts()["upper"], rtol=1e-6)
    assert b.lr_test()["statistic"] == pytest.approx(a.lr_test()["statistic"])


def test_a_skew_that_runs_to_its_limit_is_reported(etch):
    with pytest.warns(pybsr.FitWarning, match="half-normal"):
        a = pybsr.anova(ETCH, etch, penalty=False, replicates=19)
    assert (a.status, a.skew) == ("boundary", -1e4)
    assert a.se.isna().all()


def test_pairs_cannot_show_the_sign_of_the_skew():
    with pytest.warns(pybsr.FitWarning, match="opposite sign"):
        a = pybsr.anova("y ~ g", sample([2] * 20, 0), replicates=19)
    assert a.status == "failed"


@pytest.mark.parametrize(
    ("sizes", "true", "given", "test", "count"),
    [
        ([5, 5, 5], 1, 1, "f", 10_000),
        ([12, 16, 20], 5, 5, "simulated", 10_000),
        ([60, 60, 60], 4, 4, "asymptotic", 5000),
        ([4] * 8, 0, None, "simulated", 1500),
    ],
)
def test_the_reported_test_holds_its_level(sizes, true, given, test, count):
    table = pybsr.anova_many(*null_columns(sizes, true, count), skew=given)
    assert set(table["test"]) == {test}
    assert 0.038 < (table["pvalue"] <= 0.05).mean() < 0.062
    if test != "f":
        df = len(sizes) - 1, sum(sizes) - len(sizes)
        assert abs((table["statistic"] > stats.f.isf(0.05, *df)).mean() - 0.05) > 0.015


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("test", ["asymptotic", "simulated"])
def test_standard_errors_match_the_spread_of_estimates(method, test):
    columns, groups = null_columns([40, 80], 2.5, 1500)
    table = pybsr.anova_many(columns, groups, 2.5, method, test="f")
    data = pd.DataFrame({"y": columns[:, 0], "g": groups})
    replicates = 1500 if test == "simulated" else None
    a = pybsr.anova("y ~ g", data, 2.5, method, test=test, replicates=replicates)
    unit = pybsr.anova("y ~ g", data, 2.5, "ls").sigma
    claimed = np.array([*a.se, a.groups["effect_se"].iloc[0]]) / unit
    np.testing.assert_allclose(claimed, table[["mu", "sigma", "effect[0]"]].std(), rtol=0.08)


def test_sampled_tests_approach_the_exact_ones_under_normal_errors():
    data = sample([8, 12, 10], 0, seed=4)
    exact, simulated = (pybsr.anova("y ~ g", data, 0, test=test) for test in ("f", "simulated"))
    assert simulated.pvalue == pytest.approx(exact.pvalue, abs=0.015)
    assert simulated.lr_test()["pvalue"] == simulated.pvalue
    for adjust in ("tukey", "none"):
        found, known = (a.contrasts(adjust)[["upper", "pvalue"]] for a in (simulated, exact))
        np.testing.assert_allclose(found, known, atol=0.03)


def test_permutation_counts_ties():
    y = [1.0, 1, 2, 2, 2, 1, 2, 2]
    known = stats.permutation_test(
        (y[:3], y[3:]), lambda a, b: abs(np.mean(a) - np.mean(b)), alternative="greater"
    )
    a = pybsr.anova("y ~ g", {"y": y, "g": list("aaabbbbb")}, 0, test="permutation")
    assert a.pvalue == pytest.approx(known.pvalue, abs=0.02)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("test", ["f", "asymptotic", "simulated"])
def test_the_contrast_of_two_groups_is_the_f_test(method, test):
    replicates = 199 if test == "simulated" else None
    a = pybsr.anova("y ~ g", sample([5, 11], 3), 3, method, test=test, replicates=replicates)
    assert a.contrasts()["pvalue"].item() == pytest.approx(a.pvalue)


def test_the_likelihood_ratio_compares_with_one_sample():
    data = sample([6, 9], 2)
    _, location, scale = stats.skewnorm.fit(data["y"], f0=2)
    null = stats.skewnorm.logpdf(data["y"], 2, location, scale).sum()
    statistic = pybsr.anova("y ~ g", data, 2, "mml", replicates=19).lr_test()["statistic"]
    full = reference(data["y"], data["g"], 2).loglik
    assert statistic == pytest.approx(2 * (full - null), abs=1e-5)


def test_profile_and_qq_refit_at_each_skew(etch):
    a = pybsr.anova(ETCH, etch, 1)
    b = reference(etch["etch_rate"], etch["power"], -4)
    assert a.skew_profile([-4])["loglik"].item() == pytest.approx(b.loglik)
    qq = a.qq([-4, 1])
    shares = np.tile(np.arange(0.5, 20) / 20, 2)
    np.testing.assert_allclose(stats.skewnorm.cdf(qq["theoretical"], qq["skew"]), shares)
    np.testing.assert_allclose(qq["residual"][20:], np.sort(a.residuals()))
    np.testing.assert_allclose(a.fitted(), np.repeat(a.means, 5))


@pytest.mark.parametrize("skew", [1, 4, None])
def test_many_columns_give_what_each_gives_alone(skew):
    columns, groups = null_columns([6, 9, 7], 6, 6)
    order = np.random.default_rng(0).permutation(22)
    columns, groups = columns[order], groups[order]
    columns[3, 1], columns[:, 2], columns[0, 3], columns[groups == 1, 4] = np.nan, 5, np.inf, np.nan
    with pytest.warns(pybsr.DataWarning), pytest.warns(pybsr.FitWarning, match="3 of 6"):
        table = pybsr.anova_many(columns, groups, skew, "mml", replicates=49)
    assert table.index[table["status"] == "failed"].tolist() == [2, 3, 4]
    for j in (0, 1, 5):
        data = pd.DataFrame({"y": columns[:, j], "g": groups}).dropna()
        a = pybsr.anova("y ~ g", data, skew, "mml", replicates=49)
        found = table.loc[j, ["mu", "effect[2]", "sigma", "skew", "pvalue"]].tolist()
        assert found == pytest.approx([a.mu, a.effects["2"], a.sigma, a.skew, a.pvalue])


def test_power_at_zero_skew_matches_r():
    known = r("power.anova.test(3, between.var = var(c(0, 1, 3)), within.var = 9, power = 0.9)$n")
    size = pybsr.anova_sample_size([10, 11, 13], 0.9, sigma=3)
    assert size == np.ceil(known)
    power = r("power.anova.test(3, n, var(c(0, 1, 3)), 9)$power", n=size)
    assert pybsr.anova_power([0, 1, 3], size, sigma=3) == pytest.approx(power)


@pytest.mark.parametrize(("skew", "sizes"), [(1, [4, 8, 6]), (-5, [4, 8, 6]), (3, [50] * 3)])
def test_power_is_the_share_of_rejections(skew, sizes):
    errors, groups = null_columns(sizes, skew, 3000)
    effects = np.array([0, 2, 4]) / np.sqrt(sizes[0])
    table = pybsr.anova_many(effects[groups, None] + 2 * errors, groups, skew)
    power = pybsr.anova_power(effects, sizes, sigma=2, skew=skew)
    assert power == pytest.approx((table["pvalue"] <= 0.05).mean(), abs=0.035)


def test_sample_size_is_the_first_with_the_power():
    options = {"skew": 4, "replicates": 2000}
    size = pybsr.anova_sample_size([0, 0.3, 0.8], **options)
    below, at = (pybsr.anova_power([0, 0.3, 0.8], n, **options) for n in (size - 1, size))
    assert below < 0.8 <= at


def test_a_result_pickles_and_displays(etch):
    a = pickle.loads(pickle.dumps(pybsr.anova(ETCH, etch, replicates=99)))
    text = " ".join(a.summary().split())
    assert "Df Sum Sq Mean Sq F value Pr(>F) power 3 66870.5" in text
    assert "mu is a location, not a mean" in text
    assert "skew estimated again in each" in text
    assert a.to_dict()["groups"]["220"]["mean"] == pytest.approx(707)
    assert a.contrasts()["pvalue"].min() == 0.01


@pytest.mark.parametrize("method", METHODS)
def test_a_large_sample_recovers_the_truth(method):
    a = pybsr.anova("y ~ g", sample([25_000] * 2, 3), 3, method)
    assert [*a.locations, a.sigma] == pytest.approx([0, 0.4, 1], abs=0.015)
    assert a.pvalue < 1e-100
