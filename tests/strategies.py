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
    **dict.fromkeys(["eta", "scale", "median", "mean", "mu"], log_between(1e-3, 1e3)),
    "phi": log_between(0.002, 1.5),
    "sigma": log_between(0.05, 1.2),
    "zeta": log_between(0.2, 6),
    "shape": log_between(0.4, 30),
    "cv": log_between(0.05, 3),
    "q": between(-2, 2),
    "p": between(-4, 4),
    "b": log_between(0.2, 8),
    "g": log_between(0.4, 4),
    "k": between(0.02, 1.5),
    "kappa": between(-0.8, 0.8),
    "tau": log_between(1.5, 60),
}
BY_FAMILY = {
    "log_t": {"zeta": BY_NAME["nu"]},
    "log_slash": {"zeta": BY_NAME["nu"]},
    "log_powerexp": {"zeta": between(-0.8, 1)},
    "log_contnormal": {"zeta1": between(0.02, 0.5), "zeta2": between(0.02, 0.9)},
    "ebs_t": {"zeta1": BY_NAME["zeta"], "zeta2": BY_NAME["nu"]},
    "ebs_slash": {"zeta1": BY_NAME["zeta"], "zeta2": BY_NAME["nu"]},
    **{name: {"mu": between(-9, 9)} for name in ("normal", "skew_normal", "skew_laplace")},
    "gamma_normal": {
        "mu": between(50, 90),
        "alpha": log_between(0.3, 4),
        "beta": log_between(0.2, 5),
    },
}


def members(family):
    ranges = BY_NAME | BY_FAMILY.get(family, {})
    return st.fixed_dictionaries({name: ranges[name] for name in CATALOGUE[family].names})


seeds = st.integers(0, 10**6)
