"""One-sided bounds, life left at an age, and forecasts, for a fit, a posterior and an average."""

import numpy as np
import pytest
from scipy import stats

import pybsr

LIVES = np.random.default_rng(15).lognormal(6, 0.5, 60)
STOPS = np.where(np.arange(60) % 2, 350.0, 500.0)
DATA = {"x": np.minimum(LIVES, STOPS), "event": LIVES < STOPS}
AGES = STOPS[LIVES > STOPS]


@pytest.fixture(scope="module")
def models():
    return {
        "fit": pybsr.fit(family="lognormal", **DATA),
        "posterior": pybsr.bayes(family="lognormal", seed=1, **DATA),
        "average": pybsr.average(families="lognormal", **DATA),
    }


each_model = pytest.mark.parametrize("name", ["fit", "posterior", "average"])


def lognormal(params):
    return stats.lognorm(np.sqrt(np.asarray(params["phi"])), scale=np.asarray(params["eta"]))


@each_model
def test_a_bound_is_one_end_of_a_wider_interval(models, name):
    model, survival = models[name], {"kind": "survival", "times": 300}
    questions = [(model.quantile, {"p": 0.1}, 0, np.inf), (model.predict, survival, 0, 1)]
    if name != "average":
        questions.append((model.confint, {}, 0, np.inf))
    for ask, question, least, most in questions:
        both = ask(level=0.9, **question)
        lower, upper = (ask(level=0.95, side=side, **question) for side in ("lower", "upper"))
        np.testing.assert_allclose(lower["lower"], both["lower"], rtol=1e-4)
        np.testing.assert_allclose(upper["upper"], both["upper"], rtol=1e-4)
        assert (set(upper["lower"]), set(lower["upper"])) == ({least}, {most})
    with pytest.raises(ValueError, match="side"):
        model.quantile(side="left")


def test_a_fit_at_an_age(models):
    fit = models["fit"]
    law = lognormal(fit.params)
    expected = [
        ({"p": 0.1}, law.isf(0.9 * law.sf(400))),
        ({"kind": "survival", "times": 600}, law.sf(600) / law.sf(400)),
        ({"kind": "mean"}, law.expect(lb=400, conditional=True)),
    ]
    for question, value in expected:
        estimate, lower, upper = fit.predict(age=400, **question).iloc[0]
        assert lower < estimate == pytest.approx(value, rel=1e-5)
        assert estimate < upper


def test_a_posterior_at_an_age(models):
    post = models["posterior"]
    laws = lognormal(post.draws)
    for found, draws in [
        (post.quantile(0.1, age=400), laws.isf(0.9 * laws.sf(400))),
        (post.predict(kind="mean"), laws.mean()),
    ]:
        expected = np.quantile(draws, [0.5, 0.025, 0.975])
        np.testing.assert_allclose(found.iloc[0, :3], expected, rtol=2e-3)


def test_a_forecast_from_a_known_law_is_binomial():
    fit = pybsr.fit(
        [100, 200, 300],
        "weibull",
        event=[1, 1, 0],
        weights=[1, 1, 80],
        fixed={"shape": 2, "scale": 500},
    )
    law = stats.weibull_min(2, scale=500)
    count = stats.binom(80, 1 - law.sf(450) / law.sf(300))
    expected = [count.mean(), *count.ppf([0.025, 0.975]), 80]
    assert fit.forecast(150).loc[150].tolist() == pytest.approx(expected)
    assert fit.forecast(150, side="upper").loc[150, ["lower", "upper"]].tolist() == [
        0,
        count.ppf(0.95),
    ]


@each_model
def test_a_forecast_agrees_with_simulated_survivors(models, name):
    laws, ages = lognormal(models["posterior"].draws), AGES[:, None]
    chances = 1 - laws.sf(ages + 200) / laws.sf(ages)
    counts = (np.random.default_rng(1).random(chances.shape) < chances).sum(axis=0)
    found = models[name].forecast([50, 200]).loc[200]
    assert found["at_risk"] == len(AGES)
    assert found["estimate"] == pytest.approx(counts.mean(), rel=0.06)
    np.testing.assert_allclose(
        found[["lower", "upper"]], np.quantile(counts, [0.025, 0.975]), atol=1
    )


def test_there_is_no_forecast_with_no_survivors():
    with pytest.raises(pybsr.DataError, match="still running"):
        pybsr.fit(LIVES).forecast(100)
