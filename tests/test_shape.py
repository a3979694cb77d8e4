"""Modes, the hazard's shape, moments and the quantile measures."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from pybsr import distribution


@pytest.mark.parametrize(
    ("law", "modes"),
    [
        (("lognormal", {"eta": 3, "phi": 90}), [3 * np.exp(-90)]),
        (("harmonic", {"eta": 2, "phi": 1, "zeta": 0.5}), [2 * (np.sqrt(1.25) - 1) / 0.5]),
        (("log_laplace", {"eta": 2, "phi": 0.2}), [2]),
        (("log_laplace", {"eta": 2, "phi": 0.3}), [0]),
        (("gamma", {"shape": 1e6, "scale": 1}), [1e6 - 1]),
        (("weibull", {"shape": 0.7, "scale": 1}), [0]),
    ],
)
def test_modes_with_a_closed_form(law, modes):
    assert_allclose(distribution(law[0], **law[1]).modes(), modes, rtol=1e-9)


def test_both_modes_of_a_bimodal_law():
    law = distribution("ebs", eta=1, phi=0.1, zeta=6)
    t = np.geomspace(0.1, 10, 200001)
    rising = np.diff(law.logpdf(t)) > 0
    peaks = t[1:-1][rising[:-1] & ~rising[1:]]
    assert len(peaks) == 2
    assert_allclose(law.modes(), peaks, rtol=1e-4)


@pytest.mark.parametrize(
    ("family", "params", "shape"),
    [
        ("lognormal", {"eta": 1, "phi": 0.5}, "upside-down bathtub"),
        ("bs", {"alpha": 0.5, "beta": 1}, "upside-down bathtub"),
        ("harmonic", {"eta": 1, "phi": 0.5, "zeta": 2}, "increasing"),
        ("log_hyperbolic", {"eta": 1, "phi": 10, "zeta": 3}, "decreasing"),
        ("weibull", {"shape": 1, "scale": 5}, "constant"),
        ("gamma", {"shape": 2, "scale": 5}, "increasing"),
        ("gmw", {"a": 0.5, "g": 0.5, "l": 0.2, "b": 1}, "bathtub"),
        ("log_t", {"eta": 1, "phi": 0.1, "zeta": 4}, "decreasing, increasing, decreasing"),
    ],
)
def test_hazard_shapes(family, params, shape):
    assert distribution(family, **params).hazard_shape() == shape


def test_quantile_measures_match_the_papers_formulas():
    law = distribution("lognormal", eta=3, phi=0.49)
    z = 0.7 * special.ndtri(np.array([5, 6, 7]) / 8)
    wanted = {
        "median": 3,
        "iqr": 6 * np.sinh(z[1]),
        "quartile_variation": np.tanh(z[1]),
        "skewness": np.tanh(z[1] / 2),
        "kurtosis": (np.sinh(z[2]) - np.sinh(z[0])) / np.sinh(z[1]),
    }
    assert law.shape_summary().to_dict() == pytest.approx(wanted)


def test_moments_are_infinite_where_they_do_not_exist():
    assert distribution("log_t", eta=1, phi=0.01, zeta=30).mean() == np.inf
    barely = distribution("bs_t", alpha=0.5, beta=2, nu=2.01)
    assert barely.mean() == pytest.approx(2 * (1 + 0.25 * 201 / 2), rel=1e-8)
    assert barely.var() == np.inf
    hyperbolic = distribution("log_hyperbolic", eta=1, phi=1, zeta=1.5)
    root = np.sqrt(1.25)
    assert hyperbolic.mean() == pytest.approx(special.k1(root) / special.k1(1.5) * 1.5 / root)
    assert hyperbolic.moment(2) == np.inf
