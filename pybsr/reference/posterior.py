"""Posterior summaries by grid quadrature, for up to three parameters.

Each extra parameter gets a grid over the part of its range that holds any mass. For each of
its values the location and spread get a grid of their own, turned and scaled to fit that slice, so
a curved ridge or a second mode is followed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import interpolate, optimize, special

from pybsr.priors import Prior
from pybsr.reference.catalogue import Family, get_family, named_values
from pybsr.reference.laws import kernel_logtail
from pybsr.reference.lifetimes import Observations
from pybsr.reference.prior_axes import Axis, prior_axes


@dataclass(frozen=True)
class Posterior:
    """The grid: ``nodes`` has a column for each parameter, and ``weights`` sum to one."""

    nodes: pd.DataFrame
    weights: Any
    _even: str | None = None

    def quantile(self, name: str, p: ArrayLike) -> Any:
        """Quantiles of one parameter's marginal posterior."""
        mass = pd.Series(self.weights).groupby(self.nodes[name].to_numpy()).sum()
        values, shares = mass.index.to_numpy(), mass.to_numpy()
        if name == self._even:
            # Its few nodes are evenly spaced on some smooth scale, so more can be put between them.
            nodes, fine = np.arange(len(values)), np.linspace(0, len(values) - 1, 4000)
            shares = special.softmax(interpolate.Akima1DInterpolator(nodes, np.log(shares))(fine))
            values = interpolate.PchipInterpolator(nodes, values)(fine)
        return np.interp(np.asarray(p, float), shares.cumsum() - shares / 2, values)

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """By parameter: ``mean``, ``sd``, and the equal-tailed ``lower`` and ``upper``."""
        mean = self.nodes.T @ self.weights
        sd = mean.abs() * ((self.nodes / mean - 1).pow(2).T @ self.weights) ** 0.5
        ends = [self.quantile(str(name), [(1 - level) / 2, (1 + level) / 2]) for name in mean.index]
        table = pd.DataFrame(ends, mean.index, ["lower", "upper"])
        return table.assign(mean=mean, sd=sd)[["mean", "sd", "lower", "upper"]]


def posterior(
    x: ArrayLike,
    family: str = "bs",
    *,
    priors: Mapping[str, Prior | str] | None = None,
    fixed: Mapping[str, float] | None = None,
    event: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    points: int = 41,
) -> Posterior:
    """A posterior without R and without sampling. Slow, and meant as a second opinion.

    The arguments are those of :func:`pybsr.bayes`, but with no covariates, and ``points`` sets how
    many nodes lie along each parameter. A location or spread with no prior gets one over itself.
    An extra parameter with none is flat, and it always stays in the range that a fit searches.

    Examples
    --------
    >>> grid = pybsr.reference.posterior([1.2, 1.9, 2.3, 3.1, 4.4, 7.5], "lognormal")
    >>> round(float(grid.quantile("eta", 0.975)), 1)
    5.6
    """
    law = get_family(family)
    held = named_values(fixed, law.names)
    axes = {name: axis for name, axis in prior_axes(law, priors).items() if name not in held}
    if not 1 <= len(axes) <= 3:
        raise ValueError(f"Quadrature needs 1 to 3 free parameters, not {len(axes)}. Use fixed=.")
    seen = Observations.of(x, event=event, entry=entry, weights=weights, upper=upper)
    extras = [extra.name for extra in law.extras if extra.name in axes]
    with np.errstate(all="ignore"):
        grid = _Quadrature(law, seen, axes).over(held, points if extras else 3 * points)
    shares = special.softmax(grid.pop("log_mass"))
    kept = shares > 0
    nodes = pd.DataFrame({name: grid[name][kept] for name in axes})
    found = Posterior(nodes, shares[kept], next(iter(axes if len(axes) == 1 else extras), None))
    for name in set(axes) - set(extras):
        low, high = found.quantile(name, [0.01, 0.99])
        if not np.isfinite(high) or high > 1e30 * low > 0:
            raise ValueError(f"The posterior seems improper. Give {name!r} a proper prior.")
    return found


_Grid = dict[str, Any]


def grid_loglik(
    law: Family, seen: Observations, params: Mapping[str, Any], logsf: Callable[..., Any]
) -> Any:
    """The parameters are columns, and the result has an element for each row. ``logsf`` takes the
    kernel's z and the parameters."""

    def survival(t: Any) -> Any:
        inside = np.isfinite(t) & ((t > 0) | (not law.link.logged))
        z = law.link.to_z(np.where(inside, t, 1.0), params)
        tail = logsf(z, params) if inside.any() else 0 * z
        return np.where(inside, tail, np.where(t == np.inf, -np.inf, 0.0))

    exact, late = seen.lower == seen.upper, seen.entry > -np.inf
    total = law.logpdf(seen.lower[exact], params) @ seen.weights[exact]
    if not exact.all():
        start, end = survival(seen.lower[~exact]), survival(seen.upper[~exact])
        total = total + (start + np.log(-np.expm1(end - start))) @ seen.weights[~exact]
    return total - survival(seen.entry[late]) @ seen.weights[late] if late.any() else total


class _Quadrature:
    """A grid is each parameter's values at its nodes, and their ``log_mass``."""

    def __init__(self, law: Family, seen: Observations, axes: dict[str, Axis]) -> None:
        self.law, self.axes = law, axes
        rows, twins = np.unique([seen.lower, seen.upper, seen.entry], axis=1, return_inverse=True)
        counts = np.bincount(twins.ravel(), seen.weights).astype(float)
        self.seen = Observations(rows[0], rows[1], rows[2], counts, np.full(len(counts), np.inf))
        self.inner = [name for name in law.link.names if name in axes]
        ends = rows[:2][np.isfinite(rows[:2]) & ((rows[:2] > 0) | (not law.link.logged))]
        spread = np.std(law.link.bend(ends, np.median(ends))) ** (1 / law.link.power)
        guess = {law.link.spread: spread, law.link.location: np.median(ends)}
        self.first = np.array([axes[name].position(guess[name]) for name in self.inner])
        self.centre = self.first
        self.shift = np.zeros(len(self.inner))

    def logsf(self, z: Any, params: Mapping[str, Any]) -> Any:
        return kernel_logtail(self.law, self.law.shape(params), z, False)

    def over(self, held: dict[str, float], points: int) -> _Grid:
        """The grid over every parameter that is not ``held``."""
        name = next((e.name for e in self.law.extras if e.name not in held), None)
        if name is None:
            return self.slice(held, points)
        axis = self.axes[name]

        def slices(count: int, points: int) -> tuple[Any, Any, list[_Grid]]:
            first, last = np.arcsinh((ends - centre) / width)
            line, step = np.linspace(first, last, count, retstep=True)
            positions, gaps = centre + width * np.sinh(line), width * step * np.cosh(line)
            grids = [self.over(held | {name: float(axis.value(u))}, points) for u in positions]
            for u, gap, grid in zip(positions, gaps, grids, strict=True):
                grid["log_mass"] += axis.log_prior(u) + math.log(gap)
                grid[name] = np.full(len(grid["log_mass"]), axis.value(u))
            return positions, gaps, grids

        # Rough passes close in on the mass, until the nodes there are finer than its spread.
        ends, centre, width = np.array([-14.0, 14.0]), 0.0, 2.0
        for _ in range(30):
            positions, gaps, grids = slices(21, 9)
            shares = special.softmax([special.logsumexp(grid["log_mass"]) for grid in grids])
            live = np.flatnonzero(shares > 1e-7)
            ends = positions[[max(live[0] - 1, 0), min(live[-1] + 1, 20)]]
            centre, gap = shares @ positions, shares @ gaps
            spread = math.sqrt(shares @ (positions - centre) ** 2)
            width = max(spread, gap / 4)
            if gap < spread:
                break
        grids = slices(2 * points, points)[2]
        return {key: np.concatenate([grid[key] for grid in grids]) for key in grids[0]}

    def slice(self, held: dict[str, float], points: int) -> _Grid:
        """The grid over the location and the spread."""
        axes = [self.axes[name] for name in self.inner]

        def values(u: Any) -> _Grid:
            return {n: axis.value(row) for n, axis, row in zip(self.inner, axes, u, strict=True)}

        def density(u: Any) -> Any:
            columns = {name: value[:, None] for name, value in values(u).items()}
            prior = sum(axis.log_prior(row) for axis, row in zip(axes, u, strict=True))
            total = np.atleast_1d(
                grid_loglik(self.law, self.seen, held | columns, self.logsf) + prior
            )
            return np.where(np.isfinite(total), total, -1e300)

        if not axes:
            return {"log_mass": density(())}
        starts = np.array([self.centre, self.first]).T
        # Slices that are alike get staggered grids, which fills in the margins for quantiles.
        self.shift = (self.shift + np.array([0.7549, 0.5698])[: len(axes)]) % 1
        start = starts[:, density(starts).argmax()]
        nodes, log_mass = fitted_grid(density, start, points, self.shift - 0.5)
        self.centre = nodes[:, log_mass.argmax()]
        return {**values(nodes), "log_mass": log_mass}


def fitted_grid(
    density: Callable[[Any], Any], start: Any, points: int, shift: Any
) -> tuple[Any, Any]:
    """Nodes (columns) and their log masses, on a grid that has its own mean and covariance."""
    size = len(start)
    simplex = start + 0.2 * np.eye(size + 1, size)
    options = {"initial_simplex": simplex, "xatol": np.inf, "fatol": 0.2}
    found = optimize.minimize(
        lambda u: -density(u[:, None])[0], start, method="Nelder-Mead", options=options
    )
    reach = max(np.ptp(found.final_simplex[0], axis=0).max(), 1e-12)
    centre, root = found.x, reach * np.eye(size)

    def lay(count: int) -> tuple[Any, Any]:
        # Spaced as a sinh, out to 17 standard deviations, and turned so that no two nodes tie.
        line, step = np.linspace(-2.8, 2.8, count, retstep=True)
        even = np.array(np.meshgrid(*[line] * size)).reshape(size, -1) + step * shift[:, None]
        turn = np.array([[0.9, 0.43], [-0.43, 0.9]])[:size, :size]
        nodes = centre[:, None] + root @ turn @ (2 * np.sinh(even))
        cell = np.log(2 * step * np.cosh(even)).sum(axis=0) + np.linalg.slogdet(root)[1]
        return nodes, density(nodes) + cell

    for _ in range(12):
        nodes, log_mass = lay(15)
        shares = special.softmax(log_mass)
        centre = nodes @ shares
        relative = np.linalg.solve(root, nodes - centre[:, None])
        change = np.linalg.cholesky((relative * shares) @ relative.T + 0.03 * np.eye(size))
        root = root @ change
        if np.abs(change - np.eye(size)).max() < 0.3:
            break
    count = points if size > 1 else 6 * points
    return (nodes, log_mass) if count <= 15 else lay(count)
