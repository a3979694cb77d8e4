"""Term tests, clusters, a random intercept, smooths and unknowns, against peers and formulas."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure
from pytest import approx  # noqa: PT013
from scipy import integrate, stats

import pybsr
from pybsr import reference
from pybsr._cli import main

from support import ROOT, SHARED, quiet_fit, r

MODELS = {
    "cluster": ("life ~ log(load) + cluster(lot)", {}),
    "batch": ("life ~ log(load) + (1 | lot)", {}),
    "smooth": ("life ~ s(log(load), k = 5) + s(heat, k = 6)", {"spread": "~ s(heat, k = 3)"}),
    "unknown": ("life ~ log(load - limit)", {"unknowns": {"limit": 1}}),
    "all": (
        "life ~ offset(-log(load - limit)) + s(heat, k = 5) + (1 | lot)",
        {"unknowns": {"limit": 1}},
    ),
}
NEW = pd.DataFrame({"load": [3.0, 4.0, 5.0], "heat": 0.5, "lot": ["é3", "unseen", None]})


def need(package):
    if not r("package_installed(name)", name=package):
        pytest.skip(f"R has no {package}")


def shared(name):
    path = SHARED / "data" / f"{name}.csv"
    return pd.read_csv(path) if path.exists() else pytest.skip(f"no ../shared/data/{name}")


@pytest.fixture(scope="module")
def frame():
    rng, n = np.random.default_rng(18), 120
    load, heat, lot = rng.uniform(2, 9, n), rng.uniform(-2, 2, n), np.arange(n) % 20
    scatter = rng.normal(0, 0.3, 20)[lot] + rng.normal(0, 0.2, n)
    life = np.exp(3 - np.log(load - 1.5) + 0.3 * np.sin(2 * heat) + scatter)
    return pd.DataFrame(
        {
            "life": life,
            "load": load,
            "heat": heat,
            "lot": [f"é{i}" for i in lot],
            "oven": rng.choice(list("abc"), n),
            "seen": np.minimum(life, 10),
            "failed": life < 10,
            "units": rng.integers(1, 4, n),
        }
    )


@pytest.fixture(scope="module")
def fitted(frame):
    fits = {}

    def get(name, family="lognormal"):
        formula, options = MODELS[name]
        if "s(" in formula:
            need("mgcv")
        if (name, family) not in fits:
            fits[name, family] = pybsr.fit(formula, family, data=frame, **options)
        return fits[name, family]

    return get


# Published data


def test_rails():
    fit = pybsr.fit("travel ~ (1 | rail)", "lognormal", data=shared("rail"))
    expected = {"(Intercept)": 4.126782, "phi": 0.082489**2, "sd:rail": 0.384349}
    assert fit.params.to_dict() == approx(expected, rel=1e-4)
    assert fit.loglik == approx(-67.4863, abs=1e-3)


def test_litters_of_rats():
    rats = {"data": shared("rats_female"), "event": "status"}
    fit = pybsr.fit("time ~ rx + (1 | litter)", "weibull", **rats)
    names = ["(Intercept)", "rx", "shape", "sd:litter"]
    assert list(fit.params[names]) == approx([5.0038, -0.231842, 3.934764, 0.17227], rel=1e-3)
    assert fit.loglik == approx(-241.5396, abs=1e-3)
    robust = pybsr.fit("time ~ rx + cluster(litter)", "weibull", **rats)
    assert list(robust.se[names[:2]]) == approx([0.0885845, 0.0816127], rel=1e-4)


def test_the_fatigue_limit_of_a_laminate():
    panels = {"data": shared("laminate_panel"), "event": "event", "unknowns": {"limit": 100}}
    fit = pybsr.fit("kilocycles ~ log(mpa - limit)", "lognormal", **panels)
    assert list(fit.params) == approx([31.5551, -5.32422, 0.490159**2, 209.685], rel=1e-4)
    assert fit.loglik == approx(-889.7737, abs=1e-3)


def test_a_power_of_work():
    options = {"unknowns": {"b": -0.1}, "fixed": {"zeta": 1.54}}
    fit = pybsr.fit("life ~ 0 + I(work^b)", "ebs", data=shared("biaxial_fatigue"), **options)
    expected = [15.828398, -0.261625, np.exp(-1.05113)]
    assert list(fit.params[["I(work^b)", "b", "phi"]]) == approx(expected, rel=1e-4)
    assert fit.loglik == approx(-312.4261, abs=1e-3)


def test_snacks():
    need("mgcv")
    snacks = shared("snacks").astype({"type": str})
    options = {"data": snacks, "spread": "~ type", "fixed": {"zeta": 15}}
    fit = pybsr.fit("texture ~ type + s(week)", "log_t", **options)
    types = fit.params[[f"type{i}" for i in range(2, 6)]]
    assert list(types) == approx([-0.177, -0.088, -0.249, -0.268], abs=0.003)
    # ssym has 8.6, with another basis and its own choice of smoothing.
    assert fit.anova().loc["s(week)", "df"] == approx(8.6, abs=1.5)
    assert fit.loglik == approx(-2895, abs=2)


# Peers, on simulated data


def test_clusters_with_weights_and_censoring_agree_with_survreg(frame):
    need("survival")
    peer = r(
        """model <- survival::survreg(survival::Surv(seen, failed) ~ log(load) + oven, d,
          cluster = lot, dist = "lognormal")
        summary(model)$table[1:4, c("Value", "Std. Err", "z", "p")]""",
        # survreg leaves the weights out of its scores, so it is given the rows written out.
        d=frame.loc[frame.index.repeat(frame["units"])],
    )
    given = {"data": frame, "event": "failed", "weights": "units"}
    table = pybsr.fit("seen ~ log(load) + oven + cluster(lot)", "lognormal", **given).coefficients
    assert table.iloc[:4, :3].to_numpy() == approx(peer[:, :3], rel=1e-4)
    assert table["pvalue"].to_numpy()[2:4] == approx(peer[2:, 3], rel=1e-3)
    margin = (table["upper"] - table["estimate"]).to_numpy()[:4]
    assert margin == approx(1.959964 * peer[:, 1], rel=1e-4)


def test_a_random_intercept_agrees_with_lme(frame, fitted):
    need("nlme")
    peer = r(
        """model <- nlme::lme(log(life) ~ log(load), d, ~ 1 | lot, method = "ML")
        list(
          params = unname(c(nlme::fixef(model), model$sigma^2, sqrt(nlme::getVarCov(model)[1]))),
          loglik = c(logLik(model)), effects = nlme::ranef(model)[unique(d$lot), 1],
          rows = unname(fitted(model, level = 0:1))
        )""",
        d=frame.assign(lot=frame["lot"].str[1:]),
    )
    fit = fitted("batch")
    assert list(fit.params) == approx(peer["params"], rel=1e-4)
    assert fit.loglik == approx(peer["loglik"] - np.log(frame["life"]).sum(), abs=1e-6)
    effects = fit.batch_effects()["effect"][frame["lot"].unique()]
    assert list(effects) == approx(peer["effects"], abs=1e-4)
    for rows, batch, level in ((frame[["load"]], "new", 0), (frame, "known", 1)):
        median = fit.predict(rows, level=None)
        assert set(median["batch"]) == {batch}
        assert np.log(median["estimate"]).to_numpy() == approx(peer["rows"][:, level], abs=1e-4)


def test_smooths_agree_with_gam(frame):
    need("mgcv")
    peer = r(
        """model <- mgcv::gam(log(life) ~ oven + s(log(load)) + s(heat), data = d, method = "REML")
        at <- predict(model, d[1:30, ], se.fit = TRUE)
        list(fit = as.vector(at$fit), se = as.vector(at$se.fit), edf = summary(model)$edf)""",
        d=frame,
    )
    fit = pybsr.fit("life ~ oven + s(log(load)) + s(heat)", "lognormal", data=frame)
    median = np.log(fit.predict(frame[:30]))
    assert median["estimate"].to_numpy() == approx(peer["fit"], abs=0.02)
    # gam divides by the residual degrees of freedom, and maximum likelihood by n.
    se = (median["upper"] - median["estimate"]) / 1.96 * np.sqrt(120 / (121 - fit.n_params))
    assert se.to_numpy() == approx(peer["se"], rel=0.05)
    edf = fit.anova()["df"].to_numpy()[1:]
    assert edf == approx(peer["edf"], abs=0.3)
    assert fit.aic == approx(2 * (4 + edf.sum()) - 2 * fit.loglik)


def test_unknowns_agree_with_nls(frame, fitted):
    peer = r(
        """model <- nls(log(life) ~ a + b * log(load - limit), d, list(a = 3, b = -1, limit = 1.4))
        list(params = unname(coef(model)), loglik = c(logLik(model)))""",
        d=frame,
    )
    fit = fitted("unknown")
    assert list(fit.params.drop("phi")) == approx(peer["params"], rel=1e-4)
    assert fit.loglik == approx(peer["loglik"] - np.log(frame["life"]).sum(), abs=1e-6)
    for end in fit.confint(names="limit").iloc[0]:
        held = pybsr.fit(f"life ~ log(load - {end!r})", "lognormal", data=frame)
        assert 2 * (fit.loglik - held.loglik) == approx(stats.chi2.ppf(0.95, 1), abs=0.01)


# The reference


@pytest.mark.parametrize("name", ["batch", "smooth", "unknown", "all"])
def test_the_reference_confirms_each_likelihood(fitted, name):
    check = fitted(name, "bs").cross_check()
    assert check["reference"].to_numpy() == approx(check["r"].to_numpy(), rel=1e-3, abs=1e-3)
    assert abs(check.loc["loglik", "difference"]) < 1e-3


@pytest.mark.parametrize(
    ("family", "name", "plain"),
    [
        ("gamma", "shape", {}),
        ("snbs", "lambda", {"alpha": 1}),
        ("lognormal+cure", "cure", {"phi": 1}),
    ],
)
def test_the_reference_reaches_a_formula_on_any_parameter_from_afar(family, name, plain):
    rng, hot = np.random.default_rng(3), np.arange(300) % 2
    life = np.exp(1 + 0.5 * hot + 0.6 * stats.skewnorm.rvs(1 + hot, size=300, random_state=rng))
    life[rng.uniform(size=300) < (0.2 + 0.2 * hot) * (name == "cure")] = np.inf
    seen, event = np.minimum(life, 40), life < 40
    data = {"seen": seen, "hot": hot}
    fit = pybsr.fit("seen ~ hot", family, data=data, event=event, formulas={name: "~ hot"})
    location = {"gamma": "scale", "snbs": "beta"}.get(family, "eta")
    predictors = {
        location: reference.Predictor({"(Intercept)": 1, "hot": hot}),
        name: reference.Predictor({f"{name}:(Intercept)": 1, f"{name}:hot": hot}),
    }
    start = dict.fromkeys(fit.params.index, 0.8) | plain
    second = reference.regression(seen, family, predictors, start, event=event)
    assert second.loglik == approx(fit.loglik, abs=1e-3)
    assert second.params == approx(fit.params.to_dict(), abs=0.02)
    assert abs(fit.cross_check().loc["loglik", "difference"]) < 1e-4


def test_the_reference_confirms_censored_batches_with_counts(frame):
    given = {"data": frame[:60], "event": "failed", "weights": "units"}
    fit = pybsr.fit("seen ~ log(load) + (1 | lot)", "bs", **given)
    assert fit.cross_check()["difference"].abs().max() < 2e-3


# Batches and clusters


def test_a_new_batch_is_integrated_out(fitted):
    fit = fitted("batch", "weibull")
    params, found = fit.params, fit.predict(NEW, "survival", times=6)
    assert list(found["batch"]) == ["known", "new", "new"]

    def survival(load, effect):
        scale = np.exp(params["(Intercept)"] + params["log(load)"] * np.log(load) + effect)
        return stats.weibull_min.sf(6, params["shape"], scale=scale)

    def marginal(load):
        sd = params["sd:lot"]
        return integrate.quad(lambda v: survival(load, sd * v) * stats.norm.pdf(v), -8, 8)[0]

    known = survival(3, fit.batch_effects().loc["é3", "effect"])
    assert list(found["estimate"]) == approx([known, marginal(4), marginal(5)], rel=1e-5)


def test_quantiles_with_only_batches_need_no_covariates(frame):
    fit = pybsr.fit("life ~ (1 | lot)", "lognormal", data=frame)
    mu, phi, sd = fit.params
    found = fit.quantile([0.1, 0.5], method="wald")
    expected = stats.lognorm.ppf([0.1, 0.5], np.sqrt(phi + sd**2), scale=np.exp(mu))
    assert list(found.index) == [0.1, 0.5]
    assert list(found["estimate"]) == approx(expected, rel=1e-5)


def test_a_batch_is_known_however_its_number_is_stored(frame):
    numbered = frame.assign(lot=pd.Categorical(np.arange(120) % 20 + 0.0))
    fit = pybsr.fit("life ~ (1 | lot)", "lognormal", data=numbered)
    assert list(fit.predict({"lot": [3, 20]}, level=None)["batch"]) == ["known", "new"]


def test_batches_that_do_not_differ_are_a_boundary():
    data = {"life": np.tile([2.0, 3, 5, 9], 6), "lot": np.repeat(range(6), 4)}
    with pytest.warns(pybsr.FitWarning, match="sd:lot = 0"):
        fit = pybsr.fit("life ~ (1 | lot)", "bs", data=data)
    assert (fit.status, fit.params["sd:lot"]) == ("boundary", 0)
    assert fit.loglik == approx(pybsr.fit(data["life"], "bs").loglik, abs=1e-6)


def test_the_test_of_no_batch_effect_is_on_an_edge(frame, fitted):
    test = pybsr.lr_test(pybsr.fit("life ~ log(load)", "lognormal", data=frame), fitted("batch"))
    assert test.null_distribution == "0.5 chi2(0) + 0.5 chi2(1)"


@pytest.mark.parametrize("term", ["cluster(oven)", "(1 | oven)"])
def test_too_few_groups_give_a_warning(frame, term):
    with pytest.warns(pybsr.FitWarning) as caught:
        pybsr.fit(f"life ~ load + {term}", "lognormal", data=frame)
    assert "'oven' has only 3" in str(caught[0].message)


def test_copies_within_a_cluster_add_no_information(frame):
    single = frame[:40].assign(unit=range(40))
    copied = pybsr.fit("life ~ load + cluster(unit)", "lognormal", data=pd.concat([single] * 6))
    width = 2 * 1.96 * pybsr.fit("life ~ load + cluster(unit)", "lognormal", data=single).se["load"]
    assert 2 * 1.96 * copied.se["load"] == approx(width)
    for options in ({"method": "profile"}, {"method": "bootstrap", "replicates": 199, "seed": 1}):
        lower, upper = copied.confint(names="load", **options).iloc[0]
        assert upper - lower == approx(width, rel=0.3)


def test_rows_with_no_batch_are_dropped_and_counts_are_copies(frame):
    holed = frame.assign(lot=frame["lot"].mask(frame.index < 3))
    formula = "life ~ log(load) + (1 | lot)"
    with pytest.warns(pybsr.DataWarning, match="3 rows"):
        fit = pybsr.fit(formula, "bs", data=holed, weights="units")
    written_out = frame[3:].loc[frame.index[3:].repeat(frame["units"][3:])]
    assert fit.loglik == approx(pybsr.fit(formula, "bs", data=written_out).loglik, abs=1e-4)


# Tests of terms


def squares(frame, *columns):
    design = np.column_stack([np.ones(len(frame)), *columns])
    return np.linalg.lstsq(design, np.log(frame["life"]), rcond=None)[1][0]


def test_the_three_tests_have_their_closed_forms(frame):
    ovens = pd.get_dummies(frame["oven"], drop_first=True, dtype=float)
    ratio = squares(frame, frame["load"]) / squares(frame, frame["load"], ovens)
    expected = {"lr": np.log(ratio), "wald": ratio - 1, "score": 1 - 1 / ratio}
    small, large = (
        pybsr.fit(formula, "lognormal", data=frame)
        for formula in ("life ~ load", "life ~ oven + load")
    )
    for name, value in expected.items():
        test = getattr(pybsr, f"{name}_test")(small, large)
        row = [2, 120 * value, stats.chi2.sf(120 * value, 2)]
        assert (test.test, [test.df, test.statistic, test.pvalue]) == (name, approx(row, rel=1e-4))
        assert list(large.anova(name).loc["oven"]) == approx(row, rel=1e-4)


def test_a_main_effect_is_tested_without_its_interaction(frame):
    table = pybsr.fit("life ~ load * heat", "lognormal", data=frame).anova()
    ratio = squares(frame, frame["heat"]) / squares(frame, frame["heat"], frame["load"])
    assert table.loc["load", "statistic"] == approx(120 * np.log(ratio))


def test_a_test_keeps_its_kind_and_its_fractional_df_in_a_file(frame, fitted, tmp_path):
    line = pybsr.fit("life ~ log(load) + heat", "lognormal", data=frame)
    flat = pybsr.fit("life ~ log(load)", "lognormal", data=frame)
    smooth = fitted("smooth")
    tests = [pybsr.wald_test(flat, line), pybsr.lr_test(line, smooth, replicates=2, seed=1)]
    assert tests[1].df == approx(smooth.n_params - 4)
    assert tests[1].df % 1
    assert repr(tests[0]).startswith("Wald statistic")
    for test in tests:
        test.save(tmp_path / "test.json")
        assert pybsr.load(tmp_path / "test.json") == test


def test_no_life_is_predicted_below_the_limit(fitted):
    with pytest.raises(pybsr.DataError, match=r"log\(load - limit\)"):
        fitted("unknown").predict({"load": [1.0]})


def test_a_fit_stored_by_the_first_release_has_its_terms_tested():
    fit = pickle.loads((ROOT / "tests/fixtures/stored-1/pickles/regression.pickle").read_bytes())
    assert "assign" not in fit._record["design"]["recipes"]["location"]
    table = fit.anova("wald")
    assert table["df"].sum() == len(fit.se.filter(regex=r"^(?!.*\(Intercept\))"))
    single = [term for term in table.index if term in fit.se]
    z = fit.params[single] / fit.se[single]
    assert single
    assert list(table.loc[single, "statistic"]) == approx(list(z**2))


def test_a_two_way_anova_is_pointed_to_a_regression(frame):
    with pytest.raises(ValueError, match=r'fit\(.*"skew_normal".*anova\(\)'):
        pybsr.anova("life ~ oven * lot", frame)


# Saving, plots and the command line


@pytest.mark.parametrize("name", MODELS)
def test_a_stored_fit_gives_the_same_answers(fitted, name, tmp_path):
    fit, path = fitted(name), tmp_path / "fit.json"
    fit.save(path)
    assert json.loads(path.read_text())["version"] == 2
    expected = fit.predict(NEW, p=0.1)
    assert (expected["lower"] < expected["upper"]).all()
    for stored in (pybsr.load(path), pickle.loads(pickle.dumps(fit))):
        pd.testing.assert_frame_equal(stored.predict(NEW, p=0.1), expected)
        pd.testing.assert_frame_equal(stored.anova("wald"), fit.anova("wald"))


@pytest.mark.parametrize("part", ["group", "nonlinear"])
def test_a_file_cannot_bring_its_own_code(fitted, part, tmp_path):
    fitted("all").save(path := tmp_path / "fit.json")
    document = json.loads(path.read_text())
    term = document["design"]["recipes"]["location"][part]
    (term[0] if part == "nonlinear" else term)["code"] = "nchar(load)"
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match=r"'nchar'.*trust=True"):
        pybsr.load(path).predict(NEW)


def test_a_file_that_has_lost_a_batch_is_damaged(fitted, tmp_path):
    fitted("batch").save(path := tmp_path / "fit.json")
    document = json.loads(path.read_text())
    document["design"]["recipes"]["location"]["group"]["effects"].pop()
    path.write_text(json.dumps(document))
    with pytest.raises(pybsr.DataError, match=r"damaged.*effects"):
        pybsr.load(path)


def test_each_smooth_has_a_panel_with_its_band(fitted):
    axes = fitted("smooth").plot(ax=Figure().subplots(1, 3))
    assert [ax.get_xlabel() for ax in axes] == ["log(load)", "heat", "heat"]
    assert all(len(ax.collections) == 1 for ax in axes)
    heat, effect = axes[1].lines[0].get_data()
    assert np.corrcoef(effect, np.sin(2 * heat))[0, 1] > 0.9


@pytest.mark.parametrize("name", ["cluster", "smooth", "all"])
def test_the_usual_plots_draw_finite_curves(frame, fitted, name):
    kinds = {kind: {} for kind in ("density", "cdf", "survival", "probability", "hazard")}
    for kind, options in (kinds | {"life_stress": {"data": frame}}).items():
        ax = fitted(name).plot(kind, ax=Figure().subplots(), **options)
        assert max(np.isfinite(line.get_ydata()).sum() for line in ax.lines) > 20


def test_the_profile_plot_passes_over_a_smooth_s_coefficients(fitted):
    ax = fitted("smooth").plot("profile", values=[-2.5, -2], ax=Figure().subplots())
    assert ax.get_xlabel() == "phi:(Intercept)"


def test_the_stress_life_plot_marks_the_limit(fitted):
    fit = fitted("unknown")
    ax = fit.plot(ax=Figure().subplots())
    (mark,) = (line for line in ax.lines if line.get_label().startswith("limit"))
    assert mark.get_xdata()[0] == fit.params["limit"]


def test_compare_on_the_command_line_says_what_it_cannot_do(frame, fitted, tmp_path):
    frame[["life", "load", "lot"]].to_csv(path := tmp_path / "lives.csv", index=False)
    model = ["--formula", "life ~ log(load - limit) + (1 | lot)", "--unknown", "limit=1"]
    question = ["--at", "load=4", "--lives", "50", "--wording", "lives", "--json"]
    result = CliRunner().invoke(
        main, ["compare", str(path), "--families", "lognormal,bs", *model, *question]
    )
    found = json.loads(result.stdout)
    assert "limit" in found["best"]["params"]
    assert found["lives"][0]["at"] == "load = 4, a new lot"
    said = " ".join(found["warnings"])
    assert "average() cannot yet serve" in said
    assert "gof() cannot yet serve" in said


def test_the_command_line_takes_a_formula_for_any_parameter(frame, tmp_path):
    frame[["life", "oven"]].to_csv(path := tmp_path / "lives.csv", index=False)
    flags = ["--family", "gamma", "--formulas", "shape=~oven", "--at", "oven=b", "--lives", "50"]
    found = json.loads(CliRunner().invoke(main, ["fit", str(path), *flags, "--json"]).stdout)
    fit = pybsr.fit("life", "gamma", data=frame, formulas={"shape": "~ oven"})
    assert found["params"] == approx(fit.params.to_dict())


# Refusals


@pytest.mark.parametrize("verb", ["bayes", "average"])
@pytest.mark.parametrize(("name", "cause"), [("cluster", "cluster"), ("batch", "random intercept")])
def test_a_verb_that_cannot_serve_a_term_names_it(frame, fitted, verb, name, cause):
    with pytest.raises(ValueError, match=rf"{verb}\(\) cannot yet serve .*{cause}"):
        getattr(pybsr, verb)(MODELS[name][0], data=frame)
    with pytest.raises(ValueError, match=rf"gof\(\) cannot yet serve .*{cause}"):
        fitted(name).gof()


@pytest.mark.parametrize("verb", ["bayes", "average"])
def test_a_verb_that_cannot_serve_unknowns_names_them(frame, verb):
    with pytest.raises(ValueError, match=rf"{verb}\(\) cannot yet serve a model with unknowns"):
        getattr(pybsr, verb)("life ~ log(load - limit)", data=frame, unknowns={"limit": -1})


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("life ~ (load | lot)", {}, "only one random intercept"),
        ("life ~ (1 | lot) + cluster(oven)", {}, "and not more"),
        ("life ~ (1 | life)", {}, "Every row has its own"),
        ("life ~ load", {"spread": "~ (1 | lot)"}, "belong in the formula"),
        ("life ~ load", {"unknowns": {"limit": 1}}, "does not use"),
        ("life ~ I(load^b)", {"unknowns": {"b": 1}, "spread": "~ I(load^b)"}, "only in the"),
        ("life ~ log(load - heat)", {"unknowns": {"heat": 1}}, "name of a column"),
        ("life ~ log(load - limit)", {"unknowns": {"limit": 5}}, "finite number"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(frame, formula, options, message):
    with pytest.raises(ValueError, match=message):
        pybsr.fit(formula, data=frame, **options)


def test_an_unknown_cannot_be_inside_a_smooth(frame):
    need("mgcv")
    with pytest.raises(ValueError, match=r"s\(load - limit\) is not"):
        pybsr.fit("life ~ s(load - limit)", data=frame, unknowns={"limit": 1})


def test_the_reference_refuses_a_mixture_with_covariates(frame):
    fit = quiet_fit("life ~ load", "lognormal+lognormal", data=frame[:40])
    with pytest.raises(ValueError, match=r"cross_check\(\) cannot serve.*mixture"):
        fit.cross_check()
