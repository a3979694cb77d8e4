"""Likelihood-ratio tests."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr

from support import quiet_fit

STRESS = pybsr.datasets.load("carbon_fibres")["stress"]
ETCH = pybsr.datasets.load("etch_rate")
MIXTURE = "0.5 chi2(0) + 0.5 chi2(1)"


def fit(family, **fixed):
    return quiet_fit(STRESS, family, fixed=fixed)


def regression(terms, family="lognormal", **options):
    return quiet_fit(f"etch_rate ~ {terms}", family, data=ETCH, **options)


@pytest.mark.parametrize(
    ("null", "alternative", "law", "share"),
    [
        (("bs", {}), ("snbs", {}), "chi2(1)", 1),
        (("bs", {}), ("bs_t", {}), MIXTURE, 0.5),
        (("bs_t", {"nu": 9}), ("bs_t", {}), "chi2(1)", 1),
        (("bs", {"beta": 2.3}), ("bs", {}), "chi2(1)", 1),
        (("bs", {}), ("snt_bs", {"nu": 4}), "chi2(1)", 1),
        (("gamma", {}), ("gengamma", {}), "chi2(1)", 1),
        (("weibull", {}), ("gengamma", {}), "chi2(1)", 1),
        (("bs", {}), ("ebs", {}), "chi2(1)", 1),
        (("lognormal", {}), ("log_powerexp", {}), "chi2(1)", 1),
    ],
)
def test_the_null_law_depends_on_where_the_null_lies(null, alternative, law, share):
    small, large = fit(null[0], **null[1]), fit(alternative[0], **alternative[1])
    test = pybsr.lr_test(small, large)
    assert (test.df, test.null_distribution) == (1, law)
    assert test.pvalue == pytest.approx(share * stats.chi2.sf(2 * (large.loglik - small.loglik), 1))


def test_an_alternative_that_ends_on_the_null_has_pvalue_one():
    x = np.linspace(1, 2, 30)
    test = pybsr.lr_test(pybsr.fit(x), quiet_fit(x, "bs_t"))
    assert (test.statistic, test.pvalue) == (0, 1)
    assert str(test) == "Likelihood ratio 0.0000 on 1 df, p = 1, from 0.5 chi2(0) + 0.5 chi2(1)"
    assert not hasattr(test, "plot")


def test_the_bootstrap_of_nested_regressions_gives_the_exact_f_test():
    small, large = regression("power"), regression("factor(power)")
    test = pybsr.lr_test(small, large, method="bootstrap", replicates=200, seed=1)
    exact = stats.f.sf(np.expm1(test.statistic / 20) * 16 / 2, 2, 16)
    assert test.df == 2
    assert test.pvalue == pytest.approx(exact, abs=3 * np.sqrt(exact / 200) + 0.005)


def test_a_covariate_and_a_boundary_together():
    test = pybsr.lr_test(regression("1"), regression("power", "log_t", spread="~ power"))
    assert test.null_distribution == "0.5 chi2(2) + 0.5 chi2(3)"


@pytest.mark.filterwarnings("ignore::pybsr.FitWarning")
def test_a_parameter_that_vanishes_under_the_null_calls_for_the_bootstrap():
    test = pybsr.lr_test(fit("bs"), fit("snt_bs"), replicates=4, seed=1)
    assert (test.null_distribution, test.replicates) == ("parametric bootstrap", 4)


@pytest.mark.parametrize(
    "pair",
    [
        lambda: (fit("bs_t"), fit("bs")),
        lambda: (fit("lognormal"), fit("bs_t")),
        lambda: (fit("bs", alpha=0.4), fit("bs_t", nu=3)),
        lambda: (fit("bs", alpha=0.4, beta=2), fit("bs", beta=3)),
        lambda: (regression("log(power)"), regression("poly(power, 2)")),
        lambda: (regression("offset(log(power))"), regression("power")),
        lambda: (regression("1", spread="~ power"), regression("factor(power)")),
    ],
)
def test_models_that_are_not_nested_are_refused(pair):
    with pytest.raises(ValueError, match="not a special case"):
        pybsr.lr_test(*pair())


def test_other_data_and_penalised_fits_are_refused():
    with pytest.raises(ValueError, match="different data"):
        pybsr.lr_test(pybsr.fit(pd.Series(STRESS[1:])), fit("bs_t"))
    with pytest.raises(ValueError, match="no penalty"):
        pybsr.lr_test(fit("bs"), pybsr.fit(STRESS, "snbs", penalty=True))
