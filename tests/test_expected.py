"""Real data and far tails, against results found independently."""

import pytest
from numpy.testing import assert_allclose

import pybsr
from pybsr import reference

from support import FAMILIES, dataset, expected, quiet_fit


@pytest.mark.parametrize("row", expected("fits"))
def test_reaches_the_best_known_likelihood(row):
    fit = quiet_fit(dataset(row["data"], row["column"]), row["family"])
    assert fit.status in ("converged", "boundary")
    assert fit.loglik >= row["loglik_at_least"] - 1e-3


@pytest.mark.parametrize("row", expected("tails"))
@pytest.mark.parametrize("source", [pybsr, reference], ids=["r", "reference"])
def test_far_tails(row, source):
    law = source.distribution(row["family"], **row["params"])
    assert getattr(law, row["function"])(row["t"]) == pytest.approx(row["value"], rel=1e-8)


@pytest.mark.parametrize("family", FAMILIES)
def test_cross_check_on_carbon_fibres(family):
    x = dataset("carbon_fibres", "stress")
    fit = quiet_fit(x, family)
    table = fit.cross_check()
    assert list(table.columns) == ["r", "reference", "difference"]
    assert abs(table.loc["loglik", "difference"]) < 1e-6
    theirs = reference.distribution(family, **fit.params).logpdf(x)
    assert_allclose(fit.distribution.logpdf(x), theirs, rtol=1e-10, atol=1e-10)


def test_skew_laplace_wins_on_carbon_fibres():
    x = dataset("carbon_fibres", "stress")
    table = pybsr.compare(x, ["bs", "bs_t", "snbs", "csnbs", "slap_bs", "snt_bs"])
    assert table.index[0] == "slap_bs"
    assert table["loglik"].iloc[0] == pytest.approx(-84.4065, abs=5e-5)
    assert table["aic"].is_monotonic_increasing
    assert_allclose(pybsr.fit(x, "slap_bs").se, [0.033, 0.14, 0.17], rtol=0.1)


def test_csnbs_on_selfeff():
    fit = pybsr.fit(dataset("selfeff", "Item4"), "csnbs")
    assert_allclose(fit.params, [0.163391, 8.70049, -0.991965], rtol=2e-6)
    assert_allclose(fit.se, [0.0067, 0.0769, 0.0026], atol=5e-5)


@pytest.mark.parametrize(
    ("name", "column", "family", "method", "loglik"),
    [
        ("barolo", "price", "csnbs", "auto", -1714.4012),
        ("barolo", "price", "csnbs", "ecm", -1714.4012),
        ("barolo", "price", "snbs", "auto", -1719.8427),
        ("barolo", "price", "snbs", "ecm", -1719.8427),
        ("barolo", "price", "slap_bs", "ecm", -1711.5110),
        ("selfeff", "Item4", "csnbs", "ecm", -500.4037),
        ("carbon_fibres", "stress", "slap_bs", "ecm", -84.4065),
        ("carbon_fibres", "stress", "slap_bs", "lbfgsb", -84.4065),
        ("carbon_fibres", "stress", "bs_t", "em", -89.0404),
        ("carbon_fibres", "stress", "bs", "brent", -100.1875),
        ("carbon_fibres", "stress", "bs", "lbfgsb", -100.1875),
    ],
)
def test_each_algorithm_reaches_the_maximum(name, column, family, method, loglik):
    fit = pybsr.fit(dataset(name, column), family, method=method)
    assert fit.status == "converged"
    assert fit.loglik == pytest.approx(loglik, abs=1e-4)


def test_a_start_at_a_local_maximum():
    price, start = dataset("barolo", "price"), {"alpha": 0.9, "beta": 115, "lambda_": -0.4}
    assert pybsr.fit(price, "snbs", start=start).loglik == pytest.approx(-1719.8427, abs=1e-4)
    with pytest.warns(pybsr.FitWarning, match="short of the -1719.8427"):
        stuck = pybsr.fit(price, "snbs", start=start, method="ecm")
    assert stuck.status == "failed"
    assert stuck.loglik == pytest.approx(-1727.60, abs=0.01)


@pytest.mark.parametrize("alpha", [1e-5, 0.5, 3])
def test_sanchez_newton_reaches_the_root_that_brent_finds(alpha):
    x = pybsr.distribution("bs", alpha=alpha, beta=40).rvs(30, random_state=1)
    newton, brent = (pybsr.fit(x, "bs", method=method) for method in ("sanchez", "brent"))
    assert (newton.status, newton.method) == ("converged", "sanchez")
    assert newton.params.tolist() == pytest.approx(brent.params.tolist(), rel=1e-7)
    with pytest.raises(ValueError, match="estimates both"):
        pybsr.fit(x, "bs", method="sanchez", fixed={"beta": 40})
