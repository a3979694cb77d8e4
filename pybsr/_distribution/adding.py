"""Families with a kernel that the user writes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybsr import bridge


def add_family(
    name: str,
    logpdf: str,
    *,
    link: str = "log",
    parameters: Mapping[str, Mapping[str, Any]] | None = None,
    normalise: bool = False,
) -> str:
    """Add a family with a kernel of your own, for the rest of this process.

    Its cdf, quantiles, draws, moments and scores are derived numerically. The kernel is checked
    now: it must take a vector, integrate to one, and be symmetric unless ``link`` is ``"bs"``.

    Parameters
    ----------
    name
        A new name, of letters, digits and underscores.
    logpdf
        R code, which is run: a function of ``z``, and of each extra parameter by name, that gives
        the kernel's log-density.
    link
        ``"bs"`` for a Birnbaum-Saunders family (``alpha``, ``beta``), ``"log"`` for a
        log-symmetric one (``eta``, ``phi``), or ``"ebs"`` for a generalised extended
        Birnbaum-Saunders one (``eta``, ``phi``, ``zeta``).
    parameters
        For each extra parameter: its ``start``; the ``lower`` and ``upper`` ends of its domain,
        if it has any; and, optionally, the range to ``search``.
    normalise
        Whether ``logpdf`` leaves out its constant, which is then found by quadrature.

    Returns
    -------
    str
        The name, for use with any verb.

    Examples
    --------
    >>> sech = pybsr.add_family("bs_sech", "function(z) -log(2 * cosh(pi * z / 2))", link="bs")
    >>> pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5], sech).status
    'converged'
    """
    if not isinstance(logpdf, str):
        raise TypeError('logpdf must be R code in a string: "function(z) dnorm(z, log = TRUE)".')
    bridge.remember(
        f"family {name}",
        "add_family",
        name=name,
        logpdf=logpdf,
        link=link,
        parameters=parameters or None,
        normalise=bool(normalise),
    )
    return name
