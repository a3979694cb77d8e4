"""The verb that samples a posterior."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybsr import bridge
from pybsr._bayes.posterior import Posterior
from pybsr._data import data_arguments, takes_tables
from pybsr._inputs.frames import row_labels
from pybsr._inputs.values import Seed, as_parameters, as_seed, naming_labels
from pybsr.bridge import records
from pybsr.priors import Prior, parse


@takes_tables
def bayes(
    x: Any,
    family: str = "bs",
    *,
    data: Any = None,
    spread: str | None = None,
    event: Any = None,
    entry: Any = None,
    weights: Any = None,
    upper: Any = None,
    cutoff: Any = None,
    formulas: Mapping[str, str] | None = None,
    unknowns: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    priors: Mapping[str, Prior | str] | str | None = None,
    method: str = "auto",
    draws: int = 4000,
    chains: int = 4,
    warmup: int | None = None,
    thin: int | None = None,
    seed: Seed = None,
) -> Posterior:
    """Sample a family's posterior.

    Parameters
    ----------
    x, family, data, spread, event, entry, weights, upper, cutoff, formulas, fixed
        As in :func:`fit`.
    unknowns
        Not served yet: a model with unknowns is refused.
    priors
        Priors from :mod:`pybsr.priors` by parameter name, or ``"jeffreys"`` for the Jeffreys
        prior of ``bs`` or the independence Jeffreys prior of ``csnbs``, with ``beta`` cut off a
        factor of 100 beyond the data. A parameter that is left out gets a vague, proper default.
    method
        ``"auto"`` serves every model and needs no tuning. ``"original"`` and ``"augmented"`` are
        the samplers of Chaves et al. (2019); ``"gibbs"`` and ``"metropolis"`` are Algorithms 4.1
        and 4.2 of Vanegas and Paula (2016).
    draws
        The number of draws kept in all, rounded up to a multiple of ``chains``.
    chains
        The number of chains.
    warmup
        The steps that each chain discards first. By default the sampler chooses.
    thin
        Each chain keeps one step in this many. By default the sampler chooses.
    seed
        An integer or a NumPy generator, for the same draws each time.

    Warns
    -----
    FitWarning
        If the chains have not mixed, or the data leave the result to a default prior.

    Examples
    --------
    >>> stress = pybsr.datasets.load("carbon_fibres")["stress"]
    >>> post = pybsr.bayes(stress, "csnbs", seed=1)
    >>> post.summary()["mean"].round(1).to_dict()
    {'alpha': 0.4, 'beta': 2.5, 'gamma': -0.8}
    """
    with naming_labels(data if isinstance(x, str) else x):
        arguments = data_arguments(
            x,
            data=data,
            spread=spread,
            event=event,
            entry=entry,
            weights=weights,
            upper=upper,
            cutoff=cutoff,
            formulas=formulas,
            unknowns=unknowns,
        )
        record = bridge.fetch(
            records.Posterior,
            "bayes",
            family=family,
            fixed=as_parameters(fixed, "fixed"),
            priors=_as_priors(priors),
            method=method,
            draws=draws,
            chains=chains,
            warmup=warmup,
            thin=thin,
            seed=as_seed(seed),
            **arguments,
        )
    return Posterior(record, bridge.engine_name(), row_labels(x, data))


def _as_priors(priors: Mapping[str, Prior | str] | str | None) -> Any:
    if priors is None or isinstance(priors, str):
        return priors
    if not isinstance(priors, Mapping):
        raise TypeError("priors must map names to priors, as in {'nu': pybsr.priors.gamma(2, 1)}.")
    records = {}
    for name, given in (as_parameters(priors, "priors") or {}).items():
        prior = parse(given) if isinstance(given, str) else given
        if not isinstance(prior, Prior):
            raise TypeError(
                f"The prior for {name!r} must come from pybsr.priors, not be {prior!r:.60}. "
                "To hold a parameter at a value, use fixed=."
            )
        records[name] = {"kind": prior.kind, **prior.values, ".class": "pybsr_prior"}
    return records or None
