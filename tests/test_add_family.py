"""Kernels that users write. Each here repeats a built-in one, which is the check on it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pybsr

from support import dataset

STUDENT = "function(z, nu) dt(z, nu, log = TRUE)"
DEGREES = {"nu": {"start": 4, "lower": 0, "search": (0.5, 1e4)}}
SLANT = {"lambda": {"start": 0.5}}


@pytest.mark.parametrize(
    ("builtin", "logpdf", "options"),
    [
        ("bs_t", STUDENT, {"link": "bs", "parameters": DEGREES}),
        ("log_t", STUDENT, {"parameters": DEGREES}),
        ("ebs_t", STUDENT, {"link": "ebs", "parameters": DEGREES}),
        ("bs_laplace", "function(z) -abs(z)", {"link": "bs", "normalise": True}),
        (
            "snbs",
            "function(z, lambda) dnorm(z, log = TRUE) + pnorm(lambda * z, log.p = TRUE) + log(2)",
            {"link": "bs", "parameters": SLANT},
        ),
    ],
)
def test_an_added_family_equals_its_builtin_twin(builtin, logpdf, options):
    x = dataset("carbon_fibres", "stress")
    name = pybsr.add_family(f"own_{builtin}", logpdf, **options)
    own, twin = pybsr.fit(x, name), pybsr.fit(x, builtin)
    assert own.loglik == pytest.approx(twin.loglik, abs=1e-6)
    assert_allclose(own.se, twin.se, rtol=0.03)
    law = pybsr.distribution(name, **dict(zip(own.params.index, twin.params, strict=True)))
    t = np.array([1e-3, 2, 50])
    assert_allclose(law.logsf(t), twin.distribution.logsf(t), rtol=1e-8)
    assert_allclose([law.mean(), law.var()], [twin.distribution.mean(), twin.distribution.var()])
    assert pybsr.compare(x, [name, "weibull"]).loc[name, "loglik"] == own.loglik
    censored = {"event": x < 3.5}
    assert pybsr.fit(x.clip(upper=3.5), name, **censored).loglik == pytest.approx(
        pybsr.fit(x.clip(upper=3.5), builtin, **censored).loglik, abs=1e-5
    )


@pytest.mark.parametrize(
    ("name", "logpdf", "options", "says"),
    [
        ("bs", "function(z) -z^2", {}, "built-in"),
        ("a b", "function(z) -z^2", {}, "letters, digits"),
        ("wrong", "function(z) -z^2", {}, "integrate to 1, but it gives 1.772"),
        ("wrong", "function(z) 0 * z", {"normalise": True}, "integrate to 1"),
        ("wrong", "function(z) if (z > 0) -z else z", {}, "vector|each element"),
        ("wrong", "function(z) dexp(z, log = TRUE)", {}, "finite on the whole line"),
        ("wrong", "function(z) z - exp(z)", {}, "symmetric"),
        ("wrong", "function(z", {}, "not valid R"),
        ("wrong", STUDENT, {}, "declared parameters"),
        ("wrong", STUDENT, {"parameters": {"nu": {"lower": 0}}}, "needs a 'start'"),
    ],
)
def test_a_faulty_kernel_is_refused_when_declared(name, logpdf, options, says):
    with pytest.raises(ValueError, match=says):
        pybsr.add_family(name, logpdf, **options)
    assert "wrong" not in pybsr.families().index
