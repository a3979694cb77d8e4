"""Which family fits, its B lives, and the checks on them."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pybsr import bridge
from pybsr._compare import compare
from pybsr._conditions import Conditions, describe
from pybsr._distribution import families
from pybsr._fit import fit
from pybsr._result import Fit
from pybsr._study import Study
from pybsr.errors import DataError, FitWarning, PybsrWarning

SHARES = (0.01, 0.1, 0.5)
# Burnham and Anderson (2002): further than this from the best AIC, a model has much less support.
PLAUSIBLE = 4.0
# From here on, Wald and profile intervals differ by far less than their width.
_LARGE = 50_000


class NoFitError(DataError):
    """No family could be ranked. The message has their reasons."""


@dataclass(frozen=True)
class Plan:
    """What was asked for. With no ``family``, the first in the ranking is taken."""

    family: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    families: str | Sequence[str] | None = None
    ranked: bool = True
    shares: Sequence[float] = SHARES
    at: pd.DataFrame | None = None
    level: float = 0.95
    replicates: int | None = None
    seed: int = 1


class Analysis:
    """Each part is computed when it is first used. ``messages`` gathers the warnings given."""

    def __init__(self, study: Study, plan: Plan) -> None:
        if not 0 < plan.level < 1:
            raise ValueError(f"The level must lie between 0 and 1, such as 0.95, not {plan.level}.")
        self.study, self.plan = study, plan
        self.messages: list[str] = []

    @contextmanager
    def noting_warnings(self) -> Iterator[None]:
        """Pass each warning on once, however many of the fits give it."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PybsrWarning)
            yield
        for warning in caught:
            if str(warning.message) not in self.messages:
                self.messages.append(str(warning.message))
                bridge.warn(str(warning.message), warning.category)

    @cached_property
    def ranking(self) -> pd.DataFrame | None:
        if not self.plan.ranked:
            return None
        with self.noting_warnings():
            return compare(self.study.x, self.plan.families, **self.study.arguments)

    @cached_property
    def fit(self) -> Fit:
        family = self.plan.family or self._first()
        with self.noting_warnings():
            return fit(self.study.x, family, **self.study.arguments, **self.plan.options)

    def _first(self) -> str:
        assert self.ranking is not None
        if self.ranking["aic"].isna().all():
            reasons = "".join(f"\n  {name}: {why}" for name, why in self.ranking["message"].items())
            raise NoFitError(f"No family has a usable fit to these data.{reasons}")
        return str(self.ranking.index[0])

    @property
    def usable(self) -> bool:
        return self.fit.status in ("converged", "boundary")

    @cached_property
    def titles(self) -> dict[str, str]:
        return {str(name): title for name, title in families()["title"].items()}

    @cached_property
    def rivals(self) -> list[Fit]:
        """The plausible families other than the one reported, best first."""
        if self.ranking is None:
            return []
        names = self.ranking.index[self.ranking["delta_aic"] <= PLAUSIBLE]
        with warnings.catch_warnings():
            # The ranking has already given these.
            warnings.simplefilter("ignore", PybsrWarning)
            others = [name for name in names if name != self.fit.family]
            return [fit(self.study.x, name, **self.study.arguments) for name in others]

    @cached_property
    def conditions(self) -> pd.DataFrame | None:
        """A regression's covariates at which the lives are given."""
        if self.fit.is_regression and self.plan.at is None:
            return Conditions.of(self.fit, self.study.frame).representative()
        if self.fit.is_regression:
            return self.plan.at
        if self.plan.at is not None:
            raise ValueError("Lives at given covariates need a formula that has covariates.")
        return None

    @property
    def interval_method(self) -> str:
        return "profile" if len(self.study.frame) < _LARGE else "wald"

    @cached_property
    def lives(self) -> pd.DataFrame:
        """A row for each condition and share: ``estimate``, ``lower`` and ``upper``."""
        shares, conditions = self.plan.shares, self.conditions
        labels = [""] if conditions is None else [describe(r) for _, r in conditions.iterrows()]
        rows = [(label, life_name(p), p) for label in labels for p in shares]
        table = pd.DataFrame(rows, columns=["at", "life", "p"])
        if not self.usable:
            return table.assign(estimate=np.nan, lower=np.nan, upper=np.nan).iloc[:0]
        with self.noting_warnings():
            found = self.fit.quantile(shares, self.plan.level, self.interval_method, conditions)
        return table.join(found.reset_index(drop=True))

    @cached_property
    def rival_lives(self) -> pd.DataFrame:
        """The rows of :attr:`lives`, with a column for the fit and for each rival."""
        columns = {self.fit.family: self.lives["estimate"].to_numpy()}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FitWarning)
            for rival in self.rivals if self.usable else []:
                found = rival.quantile(self.plan.shares, None, newdata=self.conditions)
                columns[rival.family] = found["estimate"].to_numpy()
        return pd.DataFrame(columns)

    @cached_property
    def lives_with_range(self) -> pd.DataFrame:
        """:attr:`lives`, with the ``lowest`` and ``highest`` estimate of any plausible family."""
        if self.ranking is None:
            return self.lives
        estimates = self.rival_lives
        return self.lives.assign(lowest=estimates.min(axis=1), highest=estimates.max(axis=1))

    @property
    def replicates(self) -> int:
        """Each one is a whole fit, so by default there are fewer as the sample grows."""
        if self.plan.replicates is not None:
            return self.plan.replicates
        units = self.fit.nobs
        return 199 if units <= 500 else 99 if units <= 5000 else 39 if units <= _LARGE else 0

    @cached_property
    def pvalue(self) -> float:
        """Anderson and Darling's test of the fit; NaN if it was not run."""
        if not (self.usable and self.replicates):
            return np.nan
        try:
            with self.noting_warnings():
                tests = self.fit.gof(self.replicates, seed=self.plan.seed)
        except ValueError as error:
            self.messages.append(f"The fit was not tested. {error}")
            bridge.warn(self.messages[-1], FitWarning)
            return np.nan
        return float(tests["pvalue"]["anderson_darling"])


def life_name(share: float) -> str:
    return f"B{100 * share:.10g}"
