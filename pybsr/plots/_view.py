"""A model as curves, beside the estimate with no model that they should follow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pybsr import bridge
from pybsr._average import Average
from pybsr._bayes import Posterior
from pybsr._distribution import Distribution
from pybsr._fit import Fit
from pybsr._inputs.built_names import has_addition
from pybsr._results.wording import Wording, choose_wording
from pybsr.bridge import records
from pybsr.plots._axes import thinned

Vector = NDArray[np.float64]

_MASSES = ("zeros", "cure")


@dataclass(frozen=True)
class Band:
    at: Vector
    lower: Vector
    upper: Vector


@dataclass(frozen=True)
class Curve:
    at: Vector
    height: Vector
    band: Band | None = None


@dataclass(frozen=True)
class View:
    """``name`` is for the legend, and ``label`` for the axis of ages.

    The model's cdf rises over the positive, finite ages from the first share in ``reach`` to the
    second, and ``median`` is the age half way. ``steps`` leaves out any mass at zero.
    """

    name: str
    label: str
    words: Wording
    steps: pd.DataFrame
    censored: Vector
    median: float
    reach: tuple[float, float]

    def curve(self, kind: str, level: float | None) -> Curve:
        """The ``"density"``, ``"cdf"``, ``"survival"`` or ``"hazard"`` across the data."""
        raise NotImplementedError

    def paper(
        self, shares: Vector, level: float | None
    ) -> tuple[Callable[[Any], Any], Band | None]:
        """The quantile function between the first and last of ``shares``, and its band there."""
        raise NotImplementedError

    def within(self, shares: Any) -> Any:
        """Shares of all the units as shares of those in ``reach``."""
        return (shares - self.reach[0]) / (self.reach[1] - self.reach[0])

    @property
    def span(self) -> tuple[float, float]:
        ages = np.concatenate([self.steps["lower"], self.steps["upper"], self.censored])
        ages = ages[np.isfinite(ages) & ((ages > 0) | (self.reach[0] == 0))]
        low, high = float(ages.min()), float(ages.max())
        return (low, high) if low < high else (low - abs(low) / 2, high + abs(high) / 2)

    @property
    def is_wide(self) -> bool:
        low, high = self.span
        return low > 0 and high > 100 * low and high > 15 * self.median

    def ages(self) -> Vector:
        low, high = self.span
        if self.is_wide:
            return np.geomspace(low / 1.5, high * 1.5, 300)
        margin = (high - low) / 12
        return np.linspace(
            max(low - margin, low / 20) if low > 0 else low - margin, high + margin, 300
        )

    def staircase(self) -> tuple[Vector, Vector]:
        """The corners of the empirical cdf, which slopes where only an interval is known."""
        steps = self.steps.iloc[thinned(len(self.steps))]
        x = np.column_stack([steps["lower"], steps["upper"]]).ravel()
        y = np.column_stack([2 * steps["position"] - steps["cdf"], steps["cdf"]]).ravel()
        x = np.where(np.isfinite(x) & ((x > 0) | (self.reach[0] == 0)), x, self.ages()[0])
        return np.append(x, self.span[1]), np.append(y, y[-1])


def law_curve(law: Distribution, kind: str, ages: Vector) -> Vector:
    functions = {"density": law.pdf, "cdf": law.cdf, "survival": law.sf, "hazard": law.hazard}
    return np.asarray(functions[kind](ages))


def _log_odds(p: Any) -> Any:
    return np.log(p / (1 - p))


def _band(at: Vector, table: pd.DataFrame) -> Band | None:
    if "lower" not in table or table["lower"].isna().all():
        return None
    return Band(at, table["lower"].to_numpy(), table["upper"].to_numpy())


@dataclass(frozen=True)
class _FitView(View):
    fit: Fit
    law: Distribution

    def curve(self, kind: str, level: float | None) -> Curve:
        ages = self.ages()
        band = self._limits(ages[::3], level, kind=kind, times=ages[::3])
        return Curve(ages, law_curve(self.law, kind, ages), band)

    def paper(
        self, shares: Vector, level: float | None
    ) -> tuple[Callable[[Any], Any], Band | None]:
        band = self._limits(shares, level, p=shares)
        if band is not None and "+" in self.name:
            # Where the cdf is flat the Wald limits turn back, but a bound holds past its quantile.
            upper = np.fmin.accumulate(band.upper[::-1])[::-1]
            band = Band(shares, np.fmax.accumulate(band.lower), upper)
        return self.law.ppf, band

    def _limits(self, at: Vector, level: float | None, **question: Any) -> Band | None:
        if level is None or self.fit.is_regression or self.fit.status != "converged":
            return None
        return _band(at, self.fit.predict(level=level, method="wald", **question))


@dataclass(frozen=True)
class _AverageView(View):
    """Each point is a median over thousands of draws, so a few are found and joined on scales
    where the curves are nearly straight."""

    average: Average

    def curve(self, kind: str, level: float | None) -> Curve:
        ages = self.ages()
        if kind == "density":
            hazard, survival = (self.curve(part, None).height for part in ("hazard", "survival"))
            return Curve(ages, hazard * survival)
        nodes = self._nodes(ages)
        table = self.average.predict(kind=kind, times=nodes, level=level)
        values = table.clip(1e-300, 1e300 if kind == "hazard" else 1 - 1e-15)
        straight: Any = np.log(values) if kind == "hazard" else _log_odds(values)
        joined = np.exp(straight.apply(lambda at: np.interp(np.log(ages), np.log(nodes), at)))
        joined = joined if kind == "hazard" else joined / (1 + joined)
        return Curve(ages, joined["estimate"].to_numpy(), _band(ages, joined))

    def _nodes(self, ages: Vector) -> Vector:
        """Spread evenly over the axis, over its logarithm and over the data, in equal parts."""
        ranks = np.searchsorted(self.steps["upper"], ages) / len(self.steps)
        travel = ranks + sum((axis - axis[0]) / np.ptp(axis) for axis in (ages, np.log(ages)))
        return np.unique(np.interp(np.linspace(travel[0], travel[-1], 20), travel, ages))

    def paper(
        self, shares: Vector, level: float | None
    ) -> tuple[Callable[[Any], Any], Band | None]:
        nodes = np.append(shares[:-1:5], shares[-1])
        table = self.average.predict(p=nodes, level=level)
        known = table["estimate"].between(0, np.inf, inclusive="neither").to_numpy()
        odds, logs = _log_odds(self.within(nodes[known])), np.log(table["estimate"][known])

        def quantile(p: Any) -> Any:
            return np.exp(np.interp(_log_odds(self.within(p)), odds, logs))

        return quantile, _band(nodes, table)


@dataclass(frozen=True)
class _PosteriorView(View):
    posterior: Posterior

    def curve(self, kind: str, level: float | None) -> Curve:
        return model_curve(self.posterior, kind, self.ages())


def model_curve(model: Fit | Posterior, kind: str, ages: Vector) -> Curve:
    """A fit's curve, or a posterior's predictive one, with no band."""
    if isinstance(model, Fit):
        return Curve(ages, law_curve(model.distribution, kind, ages))
    table = model.predict(kind="pdf" if kind == "density" else kind, times=ages)
    return Curve(ages, table["mean"].to_numpy())


def view_of(model: Fit | Average | Posterior, wording: str) -> View:
    words = choose_wording(wording, model._response, model.observations)
    if isinstance(model, Posterior):
        if model.is_regression:
            raise ValueError("A regression's posterior has no single density. Draw 'qq'.")
        at_medians = bridge.call("at_medians", posterior=model._record)
        return _PosteriorView(*_fitted(model, at_medians, words)[0], model)
    return _of_fit(model, words) if isinstance(model, Fit) else _of_average(model, words)


def _of_fit(fit: Fit, words: Wording) -> View:
    if fit.params.isna().any():
        raise ValueError(f"The fit of '{fit.family}' has no estimates to draw. {fit.message}")
    fields, law = _fitted(fit, fit._record, words)
    return _FitView(*fields, fit, law)


_Fields = tuple[str, str, Wording, pd.DataFrame, Vector, float, tuple[float, float]]


def _fitted(fit: Fit | Posterior, record: Any, words: Wording) -> tuple[_Fields, Distribution]:
    """The fields of a view, and the distribution at the record's ``params``."""
    found = bridge.fetch(records.Steps, "fitted_steps", fit=record)
    label = found["name"] + (", adjusted to the median scale" if fit.is_regression else "")
    law = Distribution(fit._record["family"], found["params"])
    steps, censored = pd.DataFrame(found["steps"]), np.sort(found["censored"])
    zeros = float(law.cdf(0)) if has_addition(fit.family, "zeros") else 0.0
    reach = zeros, (float(law.cdf(np.inf)) if has_addition(fit.family, "cure") else 1.0)
    steps = steps[steps["upper"] > 0] if has_addition(fit.family, "zeros") else steps
    median = law.ppf(np.mean(reach))
    return (fit.family, label, words, steps, censored, median, reach), law


def _of_average(average: Average, words: Wording) -> View:
    if average.is_regression:
        raise ValueError(
            "An averaged regression has no common scale for its units. Draw 'life_stress' or "
            "'weights', or plot a fit of one of its families."
        )
    steps = pd.DataFrame(bridge.call("empirical_cdf", sample=average._record["sample"]))
    units = average.observations

    def below(age: float) -> float:
        return float(average.predict(kind="cdf", times=age, level=None)["estimate"].iloc[0])

    # The data say nothing of failures outside the ages seen, so the model supplies those shares.
    first, last = units["entry"].min(), units["cutoff"].max() if "cutoff" in units else np.inf
    start, end = below(first) if first > 0 else 0.0, below(last) if last < np.inf else 1.0
    steps[["cdf", "position"]] = start + (end - start) * steps[["cdf", "position"]]
    steps = steps[steps["upper"] > 0]
    zeros, cure = (
        any(has_addition(name, one) for name in average.weights.index) for one in _MASSES
    )
    reach = below(1e-300) if zeros else 0.0, below(1e300) if cure else 1.0
    censored = np.unique(units["lower"][units["censoring"] == "right"])
    median = float(np.interp(np.mean(reach), steps["cdf"], steps["upper"]))
    return _AverageView(
        "average", average._response, words, steps, censored, median, reach, average
    )
