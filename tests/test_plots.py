"""What is drawn, against SciPy and R's survival package."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import pybsr
from pybsr import plots

from support import X, dataset, quiet_fit, r

RANDOM = np.random.default_rng(4)
TIMES = np.round(RANDOM.lognormal(2, 0.5, 60), 1)
FAILED = RANDOM.random(60) < 0.7


def drawn(result, kind, **options):
    ax = Figure().subplots()
    assert result.plot(kind, ax=ax, **options) is ax
    ax.figure.savefig(io.BytesIO(), format="svg")
    return ax


def line(ax, label):
    return next(one for one in ax.lines if one.get_label().startswith(label)).get_xydata().T


def lognormal_of(fit):
    return stats.lognorm(np.sqrt(fit.params["phi"]), scale=fit.params["eta"])


def test_kaplan_meier_with_weights_and_late_entry():
    entry, weights = np.round(TIMES * RANDOM.random(60) / 2, 1), RANDOM.integers(1, 4, 60)
    code = """
        km <- survival::survfit(survival::Surv(entry, t, failed) ~ 1, weights = w)
        ours <- empirical_cdf(new_sample(t, ifelse(failed, t, Inf), entry, w))
        em <- turnbull_steps(t, ifelse(failed, t, Inf), entry, w)
        list(1 - km$surv[km$n.event > 0], ours$cdf, em$cdf[em$lower == em$upper])
    """
    expected, ours, turnbull = r(code, t=TIMES, failed=FAILED, entry=entry, w=weights)
    np.testing.assert_allclose(ours, expected)
    np.testing.assert_allclose(turnbull, expected, atol=1e-5)


def test_turnbull_on_current_status_data_is_isotonic_regression():
    seen = RANDOM.uniform(3, 15, 60)
    code = """
        steps <- empirical_cdf(new_sample(ifelse(gone, -Inf, t), ifelse(gone, t, Inf)))
        list(isoreg(t, gone)$yf, c(0, steps$cdf)[findInterval(sort(t), steps$upper) + 1])
    """
    expected, ours = r(code, t=seen, gone=(seen > TIMES) * 1.0)
    np.testing.assert_allclose(ours, expected, atol=1e-3)


def test_survival_shows_kaplan_meier_and_the_fit():
    fit = pybsr.fit(TIMES, "lognormal", event=FAILED)
    ax = drawn(fit, "survival")
    ages, shares = line(ax, "Kaplan")
    estimate = stats.ecdf(stats.CensoredData.right_censored(TIMES, ~FAILED)).sf
    np.testing.assert_allclose(shares[1::2], estimate.evaluate(ages[1::2]), atol=1e-12)
    ages, shares = line(ax, "lognormal")
    np.testing.assert_allclose(shares, lognormal_of(fit).sf(ages))
    assert len(ax.collections) == 1


def test_density_and_hazard():
    fit = pybsr.fit(TIMES, "lognormal")
    ax, law = drawn(fit, "density", others=pybsr.fit(TIMES, "weibull")), lognormal_of(fit)
    assert sum(bar.get_width() * bar.get_height() for bar in ax.patches) == pytest.approx(1)
    ages, heights = line(ax, "lognormal")
    np.testing.assert_allclose(heights, law.pdf(ages))
    assert line(ax, "weibull")[1].max() > 0
    ages, rates = line(drawn(fit, "hazard"), "lognormal")
    np.testing.assert_allclose(rates, law.pdf(ages) / law.sf(ages))


def test_probability_paper():
    fit = pybsr.fit(X, "lognormal")
    ax, law = drawn(fit, "probability"), lognormal_of(fit)
    np.testing.assert_allclose(line(ax, "failures"), [X, law.ppf((np.arange(6) + 0.5) / 6)])
    marked = [float(label.get_text()[:-1]) / 100 for label in ax.get_yticklabels()]
    np.testing.assert_allclose(law.cdf(ax.get_yticks()), marked)


def test_qq_profile_and_upsilon():
    fit, logs = pybsr.fit(X, "lognormal"), np.log(X)
    np.testing.assert_allclose(
        drawn(fit, "qq", replicates=39).lines[1].get_ydata(), stats.zscore(logs)
    )
    phi, relative = line(drawn(fit, "profile"), "lognormal")
    logliks = stats.norm.logpdf(logs[:, None], logs.mean(), np.sqrt([*phi, logs.var()])).sum(axis=0)
    np.testing.assert_allclose(relative, logliks[:-1] - logliks[-1], atol=1e-6)
    robust = pybsr.fit(dataset("carbon_fibres", "stress"), "log_t")
    ax = drawn(robust, "upsilon", values=[2, 4, 30])
    assert line(ax, "lowest")[1] == line(ax, "log_t")[1].min()


def test_a_regression():
    etch = dataset("etch_rate")
    fit = pybsr.fit("etch_rate ~ log(power)", "lognormal", data=etch)
    x, y = np.log(etch["power"]), np.log(etch["etch_rate"])
    trend = np.polynomial.Polynomial.fit(x, y, 1)
    power, median = line(drawn(fit, "life_stress", data=etch), "50%")
    np.testing.assert_allclose(np.log(median), trend(np.log(power)))
    with pytest.raises(ValueError, match="data=frame"):
        drawn(fit, "life_stress")
    adjusted = np.log(line(drawn(fit, None), "data")[0])
    np.testing.assert_allclose(np.ptp(adjusted), np.ptp(y - trend(x)))


def test_anova_plots():
    etch = dataset("etch_rate")
    result = pybsr.anova("etch_rate ~ power", etch, skew=0)
    departures = etch["etch_rate"] - etch.groupby("power")["etch_rate"].transform("mean")
    np.testing.assert_allclose(
        drawn(result, "residuals").lines[0].get_ydata(), departures, atol=1e-6
    )
    assert drawn(result, "means").get_xticklabels()[0].get_text() == "160"
    assert line(drawn(result, "qq", values=[0, 2]), "skew 2").shape == (2, 20)
    assert line(drawn(result, "profile"), "likelihood")[1].max() == 0


def test_posterior_plots():
    post = pybsr.bayes(TIMES, draws=2000, chains=2, seed=1)
    axes = plots.overview(post, ax=Figure().subplots(2, 2))
    chains = np.concatenate([chain.get_ydata() for chain in axes[1, 0].lines])
    np.testing.assert_array_equal(chains, post.draws["beta"])
    ends = drawn(post, "posterior", names="beta").lines[0].get_xdata()
    np.testing.assert_allclose(ends, np.quantile(chains, [0.025, 0.975]))


def test_a_posterior_is_drawn_beside_its_data():
    post, rival = (pybsr.bayes(TIMES, one, draws=1000, seed=1) for one in ("bs", "lognormal"))
    alpha, beta = (post.draws[name].to_numpy()[:, None] for name in ("alpha", "beta"))
    laws = stats.fatiguelife(alpha, scale=beta)
    ax = drawn(post, "density", others=rival)
    x, y = line(ax, "bs")
    np.testing.assert_allclose(y, laws.pdf(x).mean(axis=0), rtol=1e-6)
    assert len(line(ax, "lognormal")[0]) == len(x)

    heights, edges, _ = drawn(post, "predictive").patches[1].get_data()
    shares = np.diff(laws.cdf(edges).mean(axis=0))
    np.testing.assert_allclose(heights * np.diff(edges), shares, atol=0.02)

    at_medians = stats.fatiguelife(np.median(alpha), scale=np.median(beta))
    residuals = drawn(post, "qq").lines[1].get_ydata()
    np.testing.assert_allclose(residuals, stats.norm.ppf(at_medians.cdf(np.sort(TIMES))), atol=1e-8)
    ranks = np.arange(1, 61)
    upper = stats.norm.ppf(stats.beta.ppf(0.975, ranks, 61 - ranks))
    np.testing.assert_allclose(post.envelope(replicates=4000, seed=1)["upper"], upper, atol=0.12)


def test_the_mean_shape():
    fit = pybsr.fit_matrix(dataset("digit3"), "normal")
    np.testing.assert_allclose(line(drawn(fit, None), "mean").T, fit.data.mean(axis=0))


def test_a_fit_on_a_boundary_is_drawn_with_no_band():
    data = {"t": [0.1, 0.2, 0.3, 0.5, 0.8, 1.3, 2.4, 6], "x": [1, 2] * 4}
    for x, kind, options in [("t", "cdf", {}), ("t ~ x", "life_stress", {"data": data})]:
        fit = quiet_fit(x, "csnbs", data=data)
        assert fit.status == "boundary"
        assert not drawn(fit, kind, **options).collections


def test_a_wrong_kind_lists_the_right_ones():
    with pytest.raises(ValueError, match="density, cdf"):
        pybsr.fit(X).plot("pie")


def test_a_notebook_shows_names_as_text():
    frame = {"y": X, "<b>": ["<i>", "a"] * 3}
    shown = pybsr.anova(("y", "<b>"), frame, skew=0)._repr_html_()
    assert "<table" in shown
    assert "&lt;i&gt;" in shown
    assert "<b>" not in shown
