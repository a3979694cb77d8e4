"""Saved fits."""

import json
import os
import pickle

import numpy as np
import pandas as pd
import pytest

import pybsr

from support import ROOT, X, quiet_fit

FORMAT_1 = ROOT / "tests" / "fixtures" / "fit-format-1.json"
NEW = {"load": [2.5], "batch": ["b"]}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "fit.json"


def edited(path, change):
    document = json.loads(FORMAT_1.read_text())
    change(document)
    path.write_text(json.dumps(document))
    return path


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"family": "snbs"},
        {"family": "snbs", "penalty": True},
        {"family": "log_t", "extra": "upsilon"},
        {"family": "bs_t", "fixed": {"nu": 3}, "method": "em"},
        {"fixed": {"alpha": 1, "beta": 2}},
        {"event": X < 4, "entry": [0, 1, 0, 0, 2, 0], "weights": [1, 2, 0, 1, 1, 3]},
        {"data": {"g": list("éaéaéa")}, "spread": "~ g"},
    ],
)
def test_a_loaded_fit_is_the_same_fit(path, options):
    fit = quiet_fit(X, **options)
    fit.save(path)
    json.loads(path.read_text(), parse_constant=pytest.fail)
    for copy in (pybsr.load(path), pickle.loads(pickle.dumps(fit))):
        np.testing.assert_equal(copy.to_dict(), fit.to_dict())
        assert copy.summary() == fit.summary()
        assert copy.vcov.equals(fit.vcov)
        assert copy.residuals().equals(fit.residuals())
        assert copy.confint().equals(fit.confint())
    pybsr.load(path).save(path)
    assert pybsr.load(path).summary() == fit.summary()


def test_format_1_still_loads_and_predicts():
    fit = pybsr.load(FORMAT_1)
    b = fit.params
    median = np.exp(b["(Intercept)"] + b["log(load)"] * np.log(2.5) + b["batchb"])
    assert fit.predict(NEW).loc[0, "estimate"] == pytest.approx(median)
    assert fit.cross_check()["difference"].abs().max() < 1e-4


@pytest.mark.parametrize(
    "code",
    [
        "file.create('{}') + load",
        "base::file.create('{}') + load",
        "(file.create)('{}') + load",
        "log(load, base = do.call('file.create', list('{}')) + 1)",
        "(function(x = file.create('{}')) x)() + load",
        "scale(load, center = file.create)",
    ],
)
def test_code_in_a_file_is_not_run(path, tmp_path, code):
    mark = tmp_path / "mark"

    def change(document):
        document["design"]["recipes"]["location"]["variables"][0] = code.format(mark)
        document["design"]["untrusted"] = False

    fit = pybsr.load(edited(path, change))
    assert len(fit.predict()) == len(fit.residuals())
    with pytest.raises(ValueError, match="trust=True"):
        fit.predict(NEW)
    assert not mark.exists()


def test_other_functions_need_trust(path):
    fit = pybsr.fit("t ~ lgamma(x)", data=pd.DataFrame({"t": X, "x": X[::-1]}))
    fit.save(path)
    with pytest.raises(ValueError, match="'lgamma'"):
        pybsr.load(path).predict({"x": 2})
    assert pybsr.load(path, trust=True).predict({"x": 2}).equals(fit.predict({"x": 2}))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(version=3), "Upgrade"),
        (lambda d: d.pop("format"), "not a fit"),
        (lambda d: d.pop("params"), "damaged.*params"),
        (lambda d: d.update(loglik="high"), "damaged.*loglik"),
        (lambda d: d["sample"]["upper"].pop(), "damaged.*upper"),
        (lambda d: d["design"]["location"][0].pop(), "damaged.*location"),
        (lambda d: d["params"].pop("batchb"), "damaged.*batchb"),
    ],
)
def test_a_bad_file_is_explained(path, change, message):
    with pytest.raises(pybsr.DataError, match=message):
        pybsr.load(edited(path, change))


def test_a_truncated_file_is_explained(path):
    path.write_text(FORMAT_1.read_text()[:300])
    with pytest.raises(pybsr.DataError, match="not complete JSON"):
        pybsr.load(path)


def test_a_failed_save_leaves_the_old_file(path, monkeypatch):
    def full_disk(descriptor):
        raise OSError("No space left on device")

    path.write_text("old")
    fit = pybsr.fit(X)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        fit.save(path)
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]
