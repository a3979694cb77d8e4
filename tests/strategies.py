"""Hypothesis strategies for members of each family."""

from hypothesis import strategies as st

from support import CATALOGUE


def between(low, high):
    """Floats on a fine grid, which spares the numerical checks subnormal values."""
    return st.integers(0, 1000).map(lambda step: low + (high - low) * step / 1000)


def log_between(low, high):
    return between(0, 1).map(lambda share: low * (high / low) ** share)


BY_NAME = {
    "alpha": log_between(0.05, 2.5),
    "beta": log_between(1e-3, 1e3),
    "nu": log_between(0.8, 60),
    "lambda": between(-6, 6),
    "gamma": between(-0.98, 0.98),
}
BY_FAMILY = {}


def members(family):
    ranges = BY_NAME | BY_FAMILY.get(family, {})
    return st.fixed_dictionaries({name: ranges[name] for name in CATALOGUE[family].names})


seeds = st.integers(0, 10**6)
