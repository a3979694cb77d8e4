"""Every result comes back from its file, and answers as it did."""

import json

import numpy as np
import pandas as pd
import pytest

import pybsr

from support import X, dataset

SHAPES = np.random.default_rng(1).lognormal(size=(20, 3, 2))


def posterior():
    etch = dataset("etch_rate")
    return pybsr.bayes("etch_rate ~ log(power)", "bs_t", data=etch, fixed={"nu": 4}, seed=1)


def anova():
    return pybsr.anova("etch_rate ~ power", dataset("etch_rate"), skew=2, replicates=99)


def matrix_fit():
    return pybsr.fit_matrix(SHAPES, "t")


def answers(result):
    return [result.summary(), result.to_frame(), result.mean(), result.data, result.to_dict()]


CASES = {
    "posterior": (
        posterior,
        lambda r: [r.draws, r.priors, r.fixed, r.predict({"power": [190]}), r.criteria],
    ),
    "anova": (
        anova,
        lambda r: [r.summary(), r.contrasts(), r.lr_test(), r.residuals().to_numpy(), r.to_dict()],
    ),
    "matrix": (matrix_fit, answers),
    "one entry": (lambda: pybsr.fit_matrix(SHAPES[:, :1, 0]), answers),
    "lr_test": (
        lambda: pybsr.lr_test(pybsr.fit(X, fixed={"beta": 2}), pybsr.fit(X)),
        lambda r: [r],
    ),
    "matrix_test": (
        lambda: pybsr.matrix_test(SHAPES, 2 * SHAPES, method="asymptotic"),
        lambda r: [r],
    ),
    "reproduction": (
        lambda: pybsr.reproduce(["celik:1", "celik:7"]),
        lambda r: [r.verdicts, r.cells],
    ),
}


@pytest.mark.parametrize(("make", "ask"), CASES.values(), ids=CASES)
def test_a_loaded_result_gives_the_same_answers(make, ask, tmp_path):
    result = make()
    result.save(tmp_path / "result.json")
    loaded = pybsr.load(tmp_path / "result.json")
    assert (type(loaded), repr(loaded)) == (type(result), repr(result))
    for ours, original in zip(ask(loaded), ask(result), strict=True):
        if isinstance(original, pd.DataFrame | pd.Series):
            assert ours.equals(original)
        else:
            np.testing.assert_equal(ours, original)


@pytest.mark.parametrize(
    ("make", "damage", "message"),
    [
        (posterior, lambda d: d["draws"].pop("alpha"), "draws"),
        (anova, lambda d: d["data"]["group"].__setitem__(0, 9), "groups"),
        (matrix_fit, lambda d: d["data"].pop(), "data has shape"),
    ],
)
def test_damage_is_named(make, damage, message, tmp_path):
    path = tmp_path / "result.json"
    make().save(path)
    document = json.loads(path.read_text())
    damage(document)
    path.write_text(json.dumps(document))
    with pytest.raises(pybsr.DataError, match=f"damaged.*{message}"):
        pybsr.load(path)


def test_an_anova_keeps_the_index():
    etch = dataset("etch_rate").sample(frac=1, random_state=1).rename(index="wafer{}".format)
    etch.loc["wafer3", "etch_rate"] = np.nan
    with pytest.warns(pybsr.DataWarning):
        result = pybsr.anova("etch_rate ~ power", etch, skew=0)
    kept = etch.dropna()
    means = kept.groupby("power")["etch_rate"].transform("mean")
    pd.testing.assert_series_equal(result.fitted(), means, check_names=False)
    scaled = (kept["etch_rate"] - means) / result.sigma
    pd.testing.assert_series_equal(result.residuals(), scaled, check_names=False)
