"""The verbs as users call them, from Python and from R."""

import pickle
import subprocess

import numpy as np
import pytest

import pybsr

from support import ROOT, X, dataset, run_python


def test_summary_reads_like_rs():
    text = pybsr.fit(dataset("carbon_fibres", "stress"), "bs_t", fixed={"nu": 3}).summary()
    for part in ("Estimate", "Std. Error", "(fixed)", "AIC", "Status: converged", "stress"):
        assert part in text


def test_fixed_parameters_are_kept_and_not_counted():
    fit = pybsr.fit(X, "bs_t", fixed={"nu": 3}, method="em")
    assert fit.params["nu"] == 3
    assert list(fit.se.index) == list(fit.vcov.index) == ["alpha", "beta"]
    assert fit.aic == pytest.approx(4 - 2 * fit.loglik)
    assert fit.bic == pytest.approx(2 * np.log(6) - 2 * fit.loglik)


def test_every_parameter_can_be_fixed():
    fit = pybsr.fit(X, fixed={"alpha": 0.5, "beta": 3})
    assert fit.loglik == pytest.approx(fit.distribution.logpdf(X).sum())
    assert (fit.n_params, fit.se.size, fit.status) == (0, 0, "converged")


def test_empirical_information_approaches_the_observed():
    x = pybsr.distribution("csnbs", alpha=0.5, beta=1, gamma=0.6).rvs(20000, random_state=1)
    ratio = pybsr.fit(x, "csnbs", information="empirical").se / pybsr.fit(x, "csnbs").se
    assert 1e-6 < np.abs(ratio - 1).max() < 0.06


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"family": "gaussian"}, "must be one of .*'csnbs'"),
        ({"method": "ecm"}, "must be one of .*'brent'"),
        ({"fixed": {"nu": 3}}, "Unknown parameter 'nu'"),
        ({"start": {"alpha": -1}}, r"'alpha' must be one number in \(0, Inf\)"),
        ({"family": "slap_bs", "information": "observed"}, "kink"),
    ],
)
def test_a_wrong_argument_is_named(options, says):
    with pytest.raises(ValueError, match=says):
        pybsr.fit(X, **options)


def test_a_distribution_needs_every_parameter():
    with pytest.raises(ValueError, match="needs a value for 'gamma'"):
        pybsr.distribution("csnbs", alpha=1, beta=1)


def test_draws_are_seeded():
    law = pybsr.distribution("bs", alpha=1, beta=1)
    assert law.rvs((2, 3), random_state=1).shape == (2, 3)
    assert law.rvs(random_state=1) == law.rvs(random_state=1) != law.rvs()


def test_a_fit_pickles():
    fit = pybsr.fit(X)
    assert pickle.loads(pickle.dumps(fit)).summary() == fit.summary()


def test_a_data_set_that_is_not_shipped(monkeypatch, tmp_path):
    monkeypatch.setenv("PYBSR_DATA", str(tmp_path))
    assert pybsr.datasets.load("barolo")["price"].size == 307
    with pytest.raises(pybsr.DatasetUnavailableError, match="PYBSR_DATA"):
        pybsr.datasets.load("locomotive_controls")
    (tmp_path / "selfeff.csv").write_text("Item4\n9\n8.2\n")
    assert pybsr.datasets.load("selfeff")["Item4"].tolist() == [9, 8.2]


def test_importing_and_the_reference_do_not_start_r():
    code = """
import sys, pybsr
pybsr.reference.fit([1, 2, 4])
assert not any(name.startswith("rpy2") for name in sys.modules)
"""
    result = run_python(code)
    assert result.returncode == 0, result.stderr


def test_the_same_verbs_in_r(tmp_path):
    code = f"""
    source("{(ROOT / "r_src" / "load.R").as_posix()}")
    x <- load_dataset("carbon_fibres")$stress
    model <- fit(x, "slap_bs")
    stopifnot(
      compare(x, c("bs", "slap_bs"))$family[1] == "slap_bs",
      all.equal(AIC(model), model$aic), identical(rownames(vcov(model)), names(coef(model))),
      distribution("bs", alpha = 1, beta = 2)$cdf(2) == 0.5,
      is.null(conflicts(detail = TRUE)$pybsr)
    )
    summary(model)
    """
    (tmp_path / "use.R").write_text(code)
    result = subprocess.run(["Rscript", "use.R"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "-84.4065" in result.stdout


def test_r_sources_are_ascii():
    assert [path for path in ROOT.glob("r_src/**/*.R") if not path.read_bytes().isascii()] == []
