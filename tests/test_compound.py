"""Mixtures, cures, zeros, thresholds and cutoffs."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

import pybsr
from pybsr import DataError

from bayes_support import quiet_bayes
from support import SHARED, X, quiet_fit, r, run_python


def evenly(law, count):
    return law.ppf((np.arange(count) + 0.5) / count)


TWO = np.r_[evenly(stats.lognorm(0.4), 20), evenly(stats.lognorm(0.3, scale=8), 30)]
WEIBULL = evenly(stats.weibull_min(2, scale=100), 40)
FIELD = pd.DataFrame(
    {
        "hours": np.r_[WEIBULL, np.linspace(150, 600, 60)],
        "failed": np.arange(100) < 40,
        "batch": np.where(np.arange(100) % 4 < np.repeat([3, 1], [40, 60]), "a", "b"),
    }
)
CURED = {"x": "hours", "data": FIELD, "event": "failed"}
SAMPLES = {
    "bs+bs": {"x": TWO},
    "weibull+cure": CURED,
    "bs+zeros": {"x": np.r_[0, 0, 0, evenly(stats.fatiguelife(0.5), 40)]},
    "lognormal+threshold": {"x": 5 + evenly(stats.lognorm(0.7), 40)},
}
each_kind = pytest.mark.parametrize("family", SAMPLES)


def shared(name):
    path = SHARED / "data" / f"{name}.csv"
    if not path.exists():
        pytest.skip(f"no ../shared/data/{name}.csv")
    return pd.read_csv(path)


@pytest.mark.parametrize(
    ("name", "column", "family", "loglik", "estimates"),
    [
        ("enzyme", "activity", "bs+bs", -54.2027, {"share_1": 0.625909, "beta_2": 1.266892}),
        ("boron", "conc", "lognormal+lognormal", -113.79, {"share_1": 0.792}),
        ("defective_sample", "time", "weibull+cure", -11977.66, {"cure": 0.87518}),
        ("lfp1370", "hours", "weibull+cure", -293.0329, {"shape": 0.495976, "scale": 28.3672}),
        ("lfp1370", "hours", "bs+cure", -292.8559, {"alpha": 3.841077, "beta": 6.074592}),
        ("breast_cancer", "rectime", "weibull+cure", -2628.2351, {"cure": 0.383875}),
        ("breast_cancer", "rectime", "lognormal+cure", -2615.916, {"cure": 0.277459}),
        ("alloy_t7987", "kilocycles", "lognormal+threshold", -364.2033, {"threshold": 72.0727}),
        ("alloy_t7987", "kilocycles", "weibull+threshold", -363.936, {"threshold": 92.9954}),
        ("alloy_t7987", "kilocycles", "bs+threshold", -364.3194, {"threshold": 68.485}),
        ("oil_demand", "demand", "bs+zeros", -577.0838, {"zeros": 0.037037, "alpha": 0.716296}),
        ("lfp_truncated", "hours", "weibull", -95.1518, {"shape": 0.472776, "scale": 56.6785}),
    ],
)
def test_reaches_the_independent_answers(name, column, family, loglik, estimates):
    data = shared(name)
    roles = {"event": "event", "censrec": "event", "count": "weights", "truncated_at": "cutoff"}
    fit = pybsr.fit(column, family, data=data, **{roles[c]: c for c in data if c in roles})
    assert fit.status == "converged"
    assert fit.loglik == pytest.approx(loglik, abs=5e-3 if name == "boron" else 1e-3)
    assert fit.params[list(estimates)].to_dict() == pytest.approx(estimates, rel=1e-3)


def test_the_cdf_is_its_definition():
    parts = {"alpha_1": 0.5, "beta_1": 1, "shape_2": 3, "scale_2": 6, "share_1": 0.3}
    added = {"threshold": 2, "cure": 0.2, "zeros": 0.1}
    law = pybsr.distribution("bs+weibull+zeros+cure+threshold", **parts, **added)
    t = np.array([0, 1, 2.5, 7, 1e3])
    mixed = 0.3 * stats.fatiguelife.cdf(t, 0.5, 2) + 0.7 * stats.weibull_min.cdf(t, 3, 2, 6)
    assert_allclose(law.cdf(t), 0.1 + 0.9 * 0.8 * mixed)
    assert [*law.ppf([0.05, 0.9]), law.mean()] == [0, np.inf, np.inf]


@each_kind
def test_the_reference_finds_the_same_maximum(family):
    table = pybsr.fit(family=family, **SAMPLES[family]).cross_check()
    assert_allclose(table["r"], table["reference"], rtol=1e-3)
    assert abs(table.loc["loglik", "difference"]) < 1e-6


def test_a_cutoff_with_late_entry_divides_by_the_mass_between():
    x, entry = WEIBULL[WEIBULL < 150], np.where(np.arange(36) % 2, WEIBULL[:36] / 2, 0)
    fit = pybsr.fit(x, "weibull", entry=entry, cutoff=150)
    law = stats.weibull_min(fit.params["shape"], scale=fit.params["scale"])
    expected = law.logpdf(x) - np.log(law.cdf(150) - law.cdf(entry))
    assert fit.loglik == pytest.approx(expected.sum())
    assert abs(fit.cross_check().loc["loglik", "difference"]) < 1e-6
    assert fit.simulate(20, seed=1).max(axis=None) <= 150


def test_every_verb_takes_a_cutoff(tmp_path):
    x = WEIBULL[WEIBULL < 120]
    fit = pybsr.fit(x, "weibull", cutoff=120)
    assert fit.params["scale"] == pytest.approx(100, rel=0.1)
    frame = pd.DataFrame({"hours": x, "truncated_at": 120, "lot": "a"})
    frame.to_csv(both := tmp_path / "both.csv", index=False)
    frame["hours"].to_csv(bare := tmp_path / "bare.csv", index=False)
    logliks = [
        pybsr.compare(x, "weibull", cutoff=120)["loglik"].item(),
        pybsr.fit_many([x], "weibull", cutoff=120)["loglik"].item(),
        pybsr.fit_many(frame, "weibull", by="lot", cutoff="truncated_at")["loglik"].item(),
        pybsr.fit(both, "weibull").loglik,
        pybsr.fit(bare, "weibull", cutoff=120).loglik,
        pybsr.fit(pybsr.read(bare, cutoff=120), "weibull").loglik,
    ]
    assert logliks == pytest.approx([fit.loglik] * 6)
    ignored = pybsr.fit(x, "weibull").distribution.median()
    post = quiet_bayes(x, "weibull", cutoff=120, draws=400, seed=1)
    with pytest.warns(pybsr.FitWarning, match="barely determine"):
        average = pybsr.average(x, ["weibull"], cutoff=120)
    for model in (post, average):
        assert model.predict(p=0.5)["estimate"].item() > 1.1 * ignored
    with pytest.raises(DataError, match="cutoff"):
        pybsr.fit(x, cutoff=50)


def test_a_formula_for_the_cure_reaches_a_likelihood_written_out():
    fit = pybsr.fit(family="weibull+cure", formulas={"cure": "~ batch"}, **CURED)

    def loss(point):
        law = stats.weibull_min(np.exp(point[0]), scale=np.exp(point[1]))
        cure = special.expit(point[2] + point[3] * (FIELD["batch"] == "b"))
        failing, lasting = law.pdf(FIELD["hours"]), law.sf(FIELD["hours"])
        return -np.log(
            np.where(FIELD["failed"], (1 - cure) * failing, cure + (1 - cure) * lasting)
        ).sum()

    best = optimize.minimize(loss, [0.7, 4.6, 0, 1])
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-5)
    assert fit.params["cure:batchb"] == pytest.approx(best.x[3], abs=1e-2)
    post = quiet_bayes(
        family="weibull+cure", formulas={"cure": "~ batch"}, draws=400, seed=1, **CURED
    )
    assert post.draws["cure:batchb"].mean() == pytest.approx(best.x[3], abs=0.5)
    assert abs(fit.cross_check().loc["loglik", "difference"]) < 1e-5
    with pytest.raises(TypeError, match="formulas must map"):
        pybsr.fit(X, formulas="~ batch")


def test_a_file_gives_the_columns_of_formulas(tmp_path):
    FIELD.to_csv(tmp_path / "field.csv", index=False)
    options = {"family": "weibull+cure", "formulas": {"cure": "~ batch"}}
    expected = pybsr.fit(**options, **CURED).loglik
    assert pybsr.fit(tmp_path / "field.csv", **options).loglik == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "version"),
    [
        ({"family": "weibull+cure", **CURED}, 1),
        (
            {
                "family": "weibull+cure",
                "formulas": {"cure": "~ batch + offset(hours / 1e4)"},
                **CURED,
            },
            2,
        ),
        ({"x": WEIBULL, "family": "weibull", "cutoff": 250}, 2),
        ({"x": "t ~ x", "family": "bs+bs", "data": {"t": TWO, "x": np.arange(50) % 2}}, 1),
    ],
    ids=["cure", "formula", "cutoff", "mixed regression"],
)
def test_it_is_saved_and_pickled_whole(options, version, tmp_path):
    fit, path = pybsr.fit(**options), tmp_path / "fit.json"
    fit.save(path)
    assert json.loads(path.read_text())["version"] == version
    for copy in (pybsr.load(path), pickle.loads(pickle.dumps(fit))):
        assert_allclose(copy.predict(p=0.1), fit.predict(p=0.1))
        assert_allclose(copy.residuals(), fit.residuals())


def test_membership_follows_bayes_rule():
    fit = pybsr.fit(family="weibull+cure", **CURED)
    shape, scale, cure = fit.params
    lasting = stats.weibull_min.sf(FIELD["hours"], shape, scale=scale)
    expected = np.where(FIELD["failed"], 0, cure / (cure + (1 - cure) * lasting))
    assert_allclose(fit.membership(), np.c_[1 - expected, expected], atol=1e-12)
    with pytest.raises(ValueError, match="one population"):
        pybsr.fit(X).membership()


def test_a_collapsed_component_is_on_the_boundary():
    fit = quiet_fit(np.r_[WEIBULL, 70 + np.arange(8) / 1000], "lognormal+lognormal")
    assert fit.status == "boundary"
    assert "collapsed" in fit.message


def test_a_threshold_at_the_least_value_has_no_maximum_but_has_spacings():
    x = 10 + evenly(stats.weibull_min(0.6), 30)
    fit = quiet_fit(x, "weibull+threshold")
    assert fit.status == "no_maximum"
    assert "spacings" in fit.message
    spaced = pybsr.fit(x, "weibull+threshold", method="spacings")
    assert spaced.params.to_list() == pytest.approx([0.6, 1, 10], rel=0.15)


def test_short_follow_up_cannot_identify_a_cure():
    lives = np.r_[WEIBULL, np.full(20, np.inf)]
    fit = quiet_fit(np.minimum(lives, 80), "weibull+cure", event=lives < 80)
    assert fit.status == "boundary"
    assert "cure = 0" in fit.message


def test_a_zero_in_a_plain_family_is_told_of_both_ways_out():
    with pytest.raises(DataError, match=r"left-censored.*\+zeros"):
        pybsr.fit([0, *X], "bs")


@pytest.mark.parametrize("name", ["bs+bs+bs+bs", "bs+cure+cure", "cure+bs", "bs+", "normal+zeros"])
def test_a_name_that_builds_nothing_is_refused(name):
    with pytest.raises(ValueError, match="family"):
        pybsr.fit(X, name)


def test_a_cure_is_tested_against_half_a_chi_squared():
    null, larger = (pybsr.fit(family=name, **CURED) for name in ("weibull", "weibull+cure"))
    test = pybsr.lr_test(null, larger)
    assert test.null_distribution == "0.5 chi2(0) + 0.5 chi2(1)"
    assert test.pvalue == pytest.approx(stats.chi2.sf(2 * (larger.loglik - null.loglik), 1) / 2)


@pytest.mark.parametrize(
    ("family", "x"), [("bs+bs", TWO), ("bs+threshold", 5 + evenly(stats.lognorm(1), 40))]
)
def test_a_component_or_a_threshold_is_tested_by_bootstrap(family, x):
    test = pybsr.lr_test(pybsr.fit(x, "bs"), pybsr.fit(x, family), replicates=19, seed=1)
    assert test.null_distribution == "parametric bootstrap"
    assert test.pvalue == pytest.approx(1 / (20 - test.failed))


@each_kind
def test_the_other_verbs_serve_it(family):
    given = SAMPLES[family]
    fit = pybsr.fit(family=family, **given)
    assert pybsr.compare(families=family, **given)["loglik"].item() == pytest.approx(fit.loglik)
    life = fit.quantile(0.2).iloc[0]
    assert life["lower"] < life["estimate"] < life["upper"]
    assert fit.gof(19, seed=1)["pvalue"].min() > 0.2
    average = pybsr.average(families=family, **given)
    for model in (average, quiet_bayes(family=family, draws=400, seed=1, **given)):
        assert life["lower"] < model.predict(p=0.2)["estimate"].item() < life["upper"]
    for model in (fit, average):
        for kind in ("density", "cdf", "probability", "hazard"):
            ax = model.plot(kind, ax=Figure().subplots())
            assert all(np.isfinite(line.get_xydata()).all() for line in ax.lines)
            assert ax.get_xscale() == "linear" or ax.get_xlim()[0] > 1e-3


def test_r_draws_each_kind_without_a_warning():
    code = """
    grDevices::pdf(NULL)
    kinds <- c("density", "cdf", "probability", "hazard")
    tops <- lapply(fits, function(one) {
      plot.pybsr_distribution(do.call(distribution, c(list(one$family), as.list(one$params))))
      vapply(kinds, function(kind) {
        withCallingHandlers(plot.pybsr_fit(one, kind), warning = function(w) stop(w$message))
        10^(graphics::par("usr")[2L] * graphics::par("xlog"))
      }, 0)[["probability"]]
    })
    grDevices::dev.off()
    unname(unlist(tops))
    """
    fits = {family: pybsr.fit(family=family, **given) for family, given in SAMPLES.items()}
    tops = r(code, fits={family: fit._record for family, fit in fits.items()})
    last = [fit.observations.query("censoring == 'exact'")["upper"].max() for fit in fits.values()]
    assert_allclose(tops, last, rtol=0.2)


def test_a_study_of_a_cure_needs_an_end_of_test():
    law = {"n": 100, "shape": 2, "scale": 1, "cure": 0.4}
    with pytest.raises(ValueError, match="end_of_test"):
        pybsr.simulate(law, "weibull+cure", replicates=2, seed=1)
    study = pybsr.simulate(law | {"end_of_test": 3}, "weibull+cure", replicates=10, seed=1)
    assert study["used"].tolist() == [10] * 3
    assert abs(study.set_index("target").loc["cure", "bias"]) < 0.08


def test_a_users_family_is_built_on_and_keeps_a_name_of_ours(tmp_path):
    program = f"""
import numpy as np, pybsr
x = np.array({TWO.tolist()})
pybsr.add_family("frechet", "function(z) dnorm(z, log = TRUE)")
fit = pybsr.fit(x, "frechet+frechet")
assert abs(fit.loglik - pybsr.fit(x, "lognormal+lognormal").loglik) < 1e-5
fit.save({str(tmp_path / "fit.json")!r})
assert pybsr.load({str(tmp_path / "fit.json")!r}).distribution.cdf(2) == fit.distribution.cdf(2)
fit.cross_check()
"""
    assert "no family of yours, such as 'frechet'" in run_python(program).stderr
