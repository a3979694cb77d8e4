"""Formulas, and prediction for new data."""

import numpy as np
import pandas as pd
import pytest

import pybsr

from support import dataset, quiet_fit, r, run_python


@pytest.fixture(scope="module")
def frame():
    rng = np.random.default_rng(7)
    x = rng.uniform(1, 9, 48)
    return pd.DataFrame(
        {
            "life": np.exp(3 - 0.2 * x + rng.normal(0, 0.4, 48)),
            "x": x,
            "g": list("bca") * 16,
            "dose": pd.Categorical(rng.choice(["lo", "mid", "hi"], 48), ["lo", "mid", "hi"], True),
            "lot": pd.Categorical([3, 1] * 24, [3, 1, 2]),
            "hot": rng.uniform(size=48) < 0.5,
            "odd name": rng.normal(size=48),
        }
    )


def test_a_typed_constant_is_shown_as_typed(frame):
    assert "I(1/(x + 273.15))\n" in pybsr.fit("life ~ I(1/(x+273.15))", data=frame).summary()


def test_biaxial_fatigue():
    fit = pybsr.fit("life ~ log(work)", data=dataset("biaxial_fatigue"))
    expected = {"alpha": 0.410355, "(Intercept)": 12.2797, "log(work)": -1.67077}
    assert fit.params.to_dict() == pytest.approx(expected, rel=5e-6)
    assert fit.loglik == pytest.approx(-314.9845, abs=5e-5)


@pytest.mark.parametrize(
    "terms",
    [
        "x * g",
        "0 + g + x:hot",
        "dose + lot + `odd name`",
        "poly(x, 3) + offset(log(x))",
        "splines::ns(x, 3)",
        "scale(x) + relevel(factor(g), 'c')",
        "C(dose, contr.sum) + factor(round(x / 5))",
        "I(x - mean(x)) + I(scale(x)^2)",
        ".",
    ],
)
def test_lognormal_regression_is_lm_and_predicts_its_own_rows(frame, terms, tmp_path):
    fit = pybsr.fit(f"life ~ {terms}", "lognormal", data=frame)
    peer = r(
        "m <- lm(as.formula(text), frame); list(coef = coef(m), fitted = unname(fitted(m)))",
        text=f"log(life) ~ {terms}",
        frame=frame,
    )
    assert fit.params.drop("phi").to_dict() == pytest.approx(dict(peer["coef"]), abs=1e-7)
    fit.save(tmp_path / "fit.json")
    some = frame.iloc[[5, 2]].astype({"dose": str, "lot": int})
    for model in (fit, pybsr.load(tmp_path / "fit.json")):
        medians = model.predict(some)["estimate"]
        assert medians.index.tolist() == [5, 2]
        np.testing.assert_allclose(np.log(medians), peer["fitted"][[5, 2]], atol=1e-7)


def test_a_spread_for_each_group_gives_the_separate_fits(frame):
    fit = pybsr.fit("life ~ g", data=frame, spread="~ g")
    parts = {name: pybsr.fit(rows["life"]) for name, rows in frame.groupby("g")}
    assert fit.loglik == pytest.approx(sum(part.loglik for part in parts.values()), abs=1e-8)
    assert np.exp(fit.params["alpha:(Intercept)"]) == pytest.approx(parts["a"].params["alpha"])
    np.testing.assert_allclose(fit.distribution_at({"g": "c"}).params, parts["c"].params, 1e-6)


@pytest.mark.parametrize("family", ["bs", "log_t", "bs_laplace"])
@pytest.mark.parametrize("shift", [5e4, 1e8])
def test_an_uncentred_covariate_has_the_same_slope(frame, family, shift):
    near, far = (
        quiet_fit("life ~ x", family, data=frame.assign(x=frame["x"] + by)) for by in (0, shift)
    )
    assert far.params["x"] == pytest.approx(near.params["x"], rel=1e-5)
    assert far.se["x"] == pytest.approx(near.se["x"], rel=0.05 if "laplace" in family else 1e-4)


def test_predictions_for_many_rows_with_repeats(frame):
    fit = pybsr.fit("life ~ x", data=frame)
    x = np.tile(np.linspace(1, 9, 50_000), 2)
    medians = np.exp(fit.params["(Intercept)"] + fit.params["x"] * x)
    found = fit.predict({"x": x}, p=[0.1, 0.5], level=None)
    np.testing.assert_allclose(found.xs(0.5, level="p")["estimate"], medians)


def test_an_intercept_alone_is_a_plain_fit(frame):
    fit = pybsr.fit("life ~ 1", data=frame, spread="~ 1")
    assert fit.params.equals(pybsr.fit(frame["life"]).params)
    assert not fit.is_regression


def test_missing_covariates_are_dropped_and_predict_nan(frame):
    holes = frame.assign(x=frame["x"].astype("Float64").mask(frame.index == 3))
    holes.loc[7, "dose"] = None
    with pytest.warns(pybsr.DataWarning, match="2 rows"):
        fit = pybsr.fit("life ~ poly(x, 2) + dose", data=holes)
    clean = pybsr.fit("life ~ poly(x, 2) + dose", data=frame.drop([3, 7]))
    assert fit.loglik == pytest.approx(clean.loglik)
    assert fit.predict().index.equals(frame.index.drop([3, 7]))
    predicted = fit.predict(holes)
    assert predicted.index[predicted["upper"].isna()].tolist() == [3, 7]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("life ~ x + I(2 * x)", r"rank-deficient: 'I\(2 \* x\)'"),
        ("life ~ time", "no column 'time'"),
        ("life ~ log(x - 2)", "must be a finite number, but row"),
        ("life ~ I(x > 0)", "only the level"),
        ("life ~ odd name", "backticks"),
        ("life ~ strata(g)", "spread ="),
        ("~ x", "a response"),
        ("g ~ x", "must be numeric"),
    ],
)
def test_a_bad_formula_is_explained(frame, formula, message):
    with pytest.raises(ValueError, match=message):
        pybsr.fit(formula, data=frame)


@pytest.mark.parametrize(
    ("terms", "newdata", "message"),
    [
        ("g", {"g": ["a", "z"]}, "level 'z' in row 2"),
        ("lot", {"lot": [2]}, "level '2'"),
        ("relevel(factor(g), 'c')", {"g": ["z"]}, "has not seen"),
        ("x", {"y": [1]}, "no column 'x'"),
        ("x", {"x": ["1"]}, "must be numeric"),
        ("rank(x)", {"x": [1]}, "depends on the other rows"),
    ],
)
def test_bad_new_data_is_explained(frame, terms, newdata, message):
    fit = pybsr.fit(f"life ~ {terms}", data=frame)
    with pytest.raises(ValueError, match=message):
        fit.predict(newdata)


def test_names_and_cells_are_never_evaluated(frame):
    code = "stop('ran') ~ 1"
    odd = pd.DataFrame({code: frame["life"], "g": frame["g"].replace("a", "stop('ran')")})
    assert pybsr.fit(code, data=odd).loglik == pybsr.fit(frame["life"]).loglik
    assert "gstop('ran')" in pybsr.fit(f"`{code}` ~ .", data=odd).params


def test_the_r_workspace_and_options_change_nothing(frame):
    found = r(
        """local({
          list2env(list(log = sqrt, mine = 1:48), globalenv())
          saved <- options(contrasts = c("contr.sum", "contr.sum"), na.action = "na.fail")
          on.exit({ options(saved); rm("log", "mine", envir = globalenv()) })
          list(
            params = fit("life ~ log(x) + g", data = frame)$params, kept = getOption("contrasts"),
            error = tryCatch(fit("life ~ mine", data = frame), error = conditionMessage)
          )
        })""",
        frame=frame,
    )
    assert found["params"] == pybsr.fit("life ~ log(x) + g", data=frame).params.to_dict()
    assert found["kept"] == ["contr.sum", "contr.sum"]
    assert "no column 'mine'" in found["error"]


def test_accented_names_and_levels_work_in_the_c_locale():
    code = r"""
import pybsr
data = {"dur\xe9e": [1, 2, 3, 5, 4, 9], "s\xe9rie": ["\xe9t\xe9", "Z", "a"] * 2}
fit = pybsr.fit("dur\xe9e ~ s\xe9rie", "lognormal", data=data)
median = fit.predict({"s\xe9rie": "\xe9t\xe9"}).iloc[0, 0]
print(ascii(list(fit.params.index)), round(median**2, 6))
"""
    done = run_python(code, LC_ALL="C")
    names = ["(Intercept)", "sériea", "sérieété", "phi"]
    assert done.stdout.strip() == f"{names!a} 5.0", done.stderr


def test_an_r_formula_sees_its_own_environment(frame):
    found = r(
        """cube <- function(v) v^3
        k <- 2
        model <- fit(life ~ cube(x / k), "lognormal", data = frame)
        peer <- lm(log(life) ~ cube(x / k), frame)
        new <- data.frame(x = 4)
        c(log(predict.pybsr_fit(model, new)$estimate), unname(predict(peer, new)))""",
        frame=frame,
    )
    assert found[0] == pytest.approx(found[1])
