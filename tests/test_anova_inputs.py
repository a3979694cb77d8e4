"""What the ANOVA accepts, and what it says about the rest."""

import numpy as np
import pandas as pd
import pytest

import pybsr

from support import r, run_python

Y = [-1.2, 0.4, -3.0, 2.2, 5.1, 3.3]
G = list("aaabbb")


@pytest.mark.parametrize(
    ("y", "g", "message"),
    [
        (Y, ["a"] * 6, "1 group with data"),
        (Y, pd.Categorical(G, ["a", "b", "c"]), "no observations at level 'c'"),
        (Y, range(6), "no residual degrees of freedom"),
        ([1, 1, 1, 2, 2, 2], G, "does not vary within any group"),
        ([0.3, 0.1 + 0.2, 0.3, 2, 2, 2], G, "does not vary within any group"),
        ([1, 2, np.inf, 4, 5, 6], G, "row 3 is Inf"),
        (list("123456"), G, "must be numeric"),
        ([], [], "0 groups"),
        ([-1e308, 1e308, 3, 4, 5, 6], G, "larger unit"),
    ],
)
def test_unusable_data_get_a_clear_error(y, g, message):
    with pytest.raises(pybsr.DataError, match=message):
        pybsr.anova("y ~ g", {"y": y, "g": g}, 1)


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("y ~ g + h", {}, "one factor"),
        ("y ~ 1", {}, "one factor"),
        ("~ g", {}, "response"),
        ("y ~ batch", {}, "no column 'batch'"),
        (("y", "batch"), {}, "no column 'batch'"),
        ("log(y) ~ g", {}, "row 1 is NaN"),
        ("y ~ g", {"skew": np.nan}, "'skew' must be one number"),
        ("y ~ g", {"skew": "1"}, "'skew' must be one number"),
        ("y ~ g", {"method": "em"}, "'method' must be one of"),
        ("y ~ g", {"test": "t"}, "'test' must be one of"),
        ("y ~ g", {"replicates": 0}, "'replicates' must be"),
    ],
)
def test_bad_arguments_are_named(formula, options, message):
    with pytest.raises(ValueError, match=message):
        pybsr.anova(formula, {"y": Y, "g": G, "h": Y}, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pybsr.anova_sample_size([2, 2]), "are equal"),
        (lambda: pybsr.anova_sample_size([0, 1], 1), "'power' must lie"),
        (lambda: pybsr.anova_power([0, 1], 1), "at least 2"),
        (lambda: pybsr.anova_power([0, 1], [3, 4, 5]), "one for each of the 2"),
        (lambda: pybsr.anova_power([0, 1], 5, sigma=0), "'sigma' must be"),
        (lambda: pybsr.anova_many(np.eye(6), G[:5]), "each of 6 values"),
    ],
)
def test_bad_plans_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_missing_values_are_dropped_and_counted():
    data = pd.DataFrame({"y": pd.array([None, 9, *Y], "Float64"), "g": ["a", None, *G]})
    with pytest.warns(pybsr.DataWarning) as caught:
        a = pybsr.anova("y ~ g", data, 1)
    assert [str(w.message)[-4:] for w in caught] == ["'y'.", "'g'."]
    assert a.statistic == pybsr.anova("y ~ g", {"y": Y, "g": G}, 1).statistic
    assert a.data.index.tolist() == [2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    ("groups", "levels"),
    [
        ([100000, 9], ["9", "100000"]),
        ([0.3, 0.1 + 0.2], ["0.29999999999999999", "0.30000000000000004"]),
        ([2**60, 2**60 + 1], [str(2**60), str(2**60 + 1)]),
        (["NA", "007"], ["007", "NA"]),
        ([True, False], ["FALSE", "TRUE"]),
        (pd.Categorical(["low", "high"], ["low", "high"]), ["low", "high"]),
        (pd.to_datetime(["2024-03-02", "2024-03-01"]), ["2024-03-01", "2024-03-02"]),
    ],
)
def test_any_column_can_name_the_groups(groups, levels):
    data = pd.DataFrame({"y": Y, "g": pd.Series(groups).repeat(3).reset_index(drop=True)})
    assert pybsr.anova("y ~ g", data, 1).effects.index.tolist() == levels


def test_names_and_levels_stay_text():
    names = ("stop('y') ~ `", "<b>lot</b>")
    a = pybsr.anova(names, {names[0]: Y, names[1]: ["<i>"] * 3 + ["%s"] * 3}, 1)
    assert (a.response_name, a.group_name) == names
    assert "%s" in a.summary()
    assert "<i>" not in a._repr_html_()
    assert "<b>" not in a._repr_html_()


def test_a_formula_may_transform_and_combine():
    data = pd.DataFrame({"cycle time": np.exp(Y + Y[::-1]), "a": G + G, "b": [1] * 6 + [2] * 6})
    a = pybsr.anova("log(`cycle time`) ~ interaction(a, b)", data, 1)
    b = pybsr.anova("y ~ C(g)", {"y": Y + Y[::-1], "g": np.repeat(range(4), 3)}, 1)
    assert a.statistic == pytest.approx(b.statistic)


def test_accents_survive_the_c_locale():
    code = (
        "import pybsr\n"
        f"data = {{'dur\\xe9e': {Y}, 'b\\xe2ti': ['\\xe9'] * 3 + ['z'] * 3}}\n"
        "for formula in ('dur\\xe9e ~ b\\xe2ti', tuple(data)):\n"
        "    a = pybsr.anova(formula, data, 1)\n"
        "    print(ascii([a.group_name, *a.effects.index, 'dur\\xe9e' in a.summary()]))"
    )
    done = run_python(code, LC_ALL="C", PYBSR_ENGINE="rscript")
    assert done.stdout == "['b\\xe2ti', 'z', '\\xe9', True]\n" * 2, done.stderr


def test_r_has_the_standard_methods():
    found = r(
        """fit <- skew_anova(y ~ g, data.frame(y, g), skew = 0)
        plain <- lm(y ~ g)
        c(all.equal(c(logLik.pybsr_anova(fit)), c(logLik(plain))),
          attr(logLik.pybsr_anova(fit), "df") == attr(logLik(plain), "df"),
          all.equal(fitted.pybsr_anova(fit), fitted(plain)),
          all.equal(coef.pybsr_anova(fit)[["mu"]], mean(y)))""",
        y=np.array(Y),
        g=G,
    )
    assert found.tolist() == [True] * 4
