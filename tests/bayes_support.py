"""How far a sampler's draws are from a posterior by quadrature, in Monte Carlo errors."""

import warnings

import numpy as np

import pybsr
from pybsr.reference.catalogue import FAMILIES


def quiet_bayes(*arguments, **options):
    """A posterior that may have doubts."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pybsr.FitWarning)
        return pybsr.bayes(*arguments, **options)


def three_free(family):
    """Values that leave a family at most three parameters, which quadrature can reach."""
    held = {"snt_bs": {"nu": 4}, "log_contnormal": {"zeta2": 0.2}, "log_skew_t": {"nu": 4}}
    held |= {"ebs_t": {"zeta2": 4}, "ebs_slash": {"zeta2": 2}, "box_cox_t": {"tau": 4}}
    held |= {"gmw": {"b": 1.5, "k": 0.5}, "gamma_normal": {"alpha": 0.8}, "gig": {"p": 1}}
    held |= {"st_bs": {"nu": 4}}
    assert len(FAMILIES[family].names) - len(held.get(family, {})) <= 3
    return held.get(family, {})


def monte_carlo_errors(draws, grid, batches=20):
    """By parameter and figure, the draws' error over its standard error from batch means.

    Positive parameters are compared as logarithms, since their own moments can rest on one draw in
    a million. A tail quantile is judged by the share of draws beyond it.
    """
    errors = {}
    for name in grid.nodes:
        nodes, values = grid.nodes[name].to_numpy(), draws[name].to_numpy()
        scale = np.log if nodes.min() > 0 else np.asarray
        mean = scale(nodes) @ grid.weights
        sd = np.sqrt((scale(nodes) - mean) ** 2 @ grid.weights)
        standard = (scale(values) - mean) / sd
        kurtosis = ((scale(nodes) - mean) / sd) ** 4 @ grid.weights
        lower, upper = grid.quantile(name, [0.025, 0.975])
        # Each has mean zero, and the variance beside it if the draws are independent.
        figures = {
            "mean": (standard, 1),
            "sd": (standard**2 - 1, kurtosis - 1),
            "lower": ((values < lower) - 0.025, 0.025 * 0.975),
            "upper": ((values > upper) - 0.025, 0.025 * 0.975),
        }
        for figure, (terms, variance) in figures.items():
            between = np.var([part.mean() for part in np.array_split(terms, batches)], ddof=1)
            error = np.sqrt(max(between / batches, variance / len(terms)))
            errors[name, figure] = terms.mean() / error
    return errors


def assert_agrees(draws, grid):
    errors = monte_carlo_errors(draws, grid)
    large = {key: round(float(z), 1) for key, z in errors.items() if not abs(z) < 4.5}
    assert not large, f"Off by these numbers of Monte Carlo errors: {large}"
