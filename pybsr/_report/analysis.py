"""The steps of one analysis: the ranking, the model, its answers and the test of fit."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._average import Average, average
from pybsr._distribution import families
from pybsr._fit import Fit, fit
from pybsr._inputs.built_names import has_addition
from pybsr._inputs.specification import Specification
from pybsr._report.answer import LARGE, Answer, Question, answer, is_usable
from pybsr._report.ranking import PLAUSIBLE, Ranking
from pybsr._report.structure import WITH_ZEROS, Structure, find_structure
from pybsr.bridge import records
from pybsr.errors import DataError, FitWarning, PybsrWarning

# Kass and Raftery (1995) call the evidence for one model over another strong from here on.
_STRONG_BAYES_FACTOR = 20.0

Progress = Callable[[str], AbstractContextManager[None]]


class NoFitError(DataError):
    """No family could be ranked. The message has their reasons."""


@dataclass(frozen=True)
class Plan:
    """What to fit. With no ``family``, the answer is averaged over several ``families``."""

    family: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    families: str | Sequence[str] | None = None
    ranked: bool = True
    replicates: int | None = None
    seed: int = 1

    @property
    def averaged_families(self) -> list[str] | None:
        """Those named. Ranking them all leaves the average to its default set."""
        if self.families is None or self.families == "all":
            return None
        return (
            [self.families]
            if isinstance(self.families, str)
            else list(dict.fromkeys(self.families))
        )

    @property
    def averages(self) -> bool:
        named = self.averaged_families
        return self.family is None and (named is None or len(named) > 1)


@dataclass(frozen=True)
class Screening:
    """Anderson and Darling's test of one family. ``pvalue`` is NaN if it was not run.

    A ``saturated`` fit has a parameter for each probability that the data fix.
    """

    pvalue: float = math.nan
    replicates: int = 0
    saturated: bool = False


class _Titles(dict[str, str]):
    """The list of families has no built ones, so their titles are asked for one by one."""

    def __missing__(self, family: str) -> str:
        return str(bridge.call("title_of", family=family))


class Analysis:
    """Each part is computed when it is first used. ``messages`` gathers the warnings given."""

    def __init__(
        self,
        spec: Specification,
        plan: Plan,
        question: Question,
        progress: Progress = bridge.showing_step,
    ) -> None:
        self.spec, self._progress = spec, progress
        self.messages: list[str] = []
        units, is_open = spec.count_units(), plan.averaged_families is None
        names = [plan.family] if plan.family else plan.averaged_families or WITH_ZEROS
        self.zeros = spec.count_zeros() if all(has_addition(n, "zeros") for n in names) else 0.0
        self.unfailed = units["right"] == sum(units.values()) > 0 and spec.covariates.columns.empty
        self._searches = is_open and plan.ranked and not self.unfailed
        if self.unfailed:
            # With no failure to show the spread, only a family that has none can be assumed.
            named = "exponential" if is_open and plan.family is None else names[0]
            plan, question = replace(plan, family=named), replace(question, side="lower")
        elif self.zeros and is_open:
            plan = replace(plan, families=WITH_ZEROS)
        self.plan, self.question = plan, question

    @contextmanager
    def step(self, label: str) -> Iterator[None]:
        """Say what is being done, and pass each warning on once however many fits give it."""
        with self._progress(label), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PybsrWarning)
            if self.unfailed:
                # These would only say that there is no maximum, which a bound does not need.
                warnings.simplefilter("ignore", FitWarning)
            yield
        for warning in caught:
            self._note(str(warning.message), warning.category)

    def _note(self, message: str, category: type[Warning] = FitWarning) -> None:
        if message not in self.messages:
            self.messages.append(message)
            bridge.warn(message, category)

    @cached_property
    def _plain(self) -> Ranking:
        if self.unfailed:
            return Ranking.empty()
        with self.step("Ranking the families"):
            return Ranking.of(self.spec, self.plan.families)

    @cached_property
    def structure(self) -> Structure | None:
        """What the search for built families found. Naming the families turns it off."""
        if not self._searches:
            return None
        plain = self._plain
        with warnings.catch_warnings():
            # The ranking has given the warnings about the data, and most of these fits are dropped.
            warnings.simplefilter("ignore", PybsrWarning)
            return find_structure(self.spec, plain, lambda fit: self._screen(fit).pvalue <= 0.05)

    @cached_property
    def _ranked(self) -> Ranking:
        ranking, family = self._plain, self.plan.family or ""
        if self.structure and self.structure.adopted:
            ranking = ranking.joined(self.structure.tried)
        if "+" in family and self._searches and family not in ranking.table.index:
            with self.step("Ranking the families"):
                ranking = ranking.joined(Ranking.of(self.spec, [family]))
        return ranking

    @property
    def ranking(self) -> pd.DataFrame:
        """The table of :func:`pybsr.compare`."""
        return self._ranked.table

    @property
    def ranked_families(self) -> str | Sequence[str] | None:
        """The argument by which :func:`pybsr.compare` gives that table."""
        is_longer = len(self.ranking) > len(self._plain.table)
        return list(self.ranking.index) if is_longer else self.plan.families

    @property
    def fits(self) -> dict[str, Fit]:
        return self._ranked.fits

    @property
    def adopted(self) -> Structure | None:
        """The structure, if the answer comes from it."""
        found = self.structure if self.plan.family is None else None
        return found if found and found.adopted else None

    @cached_property
    def best(self) -> Fit:
        """The first in the ranking."""
        if self.unfailed and isinstance(self.model, Fit):
            return self.model
        if self.ranking["aic"].isna().all():
            reasons = "".join(f"\n  {name}: {why}" for name, why in self.ranking["message"].items())
            raise NoFitError(f"No family has a usable fit to these data.{reasons}")
        return self.fits[self.ranking.index[0]]

    @cached_property
    def regular_aic(self) -> pd.Series:
        return self._ranked.regular_aic

    @cached_property
    def model(self) -> Fit | Average:
        """What the answers come from."""
        spec, plan = self.spec, self.plan
        if plan.family is not None:
            with self.step(f"Fitting {plan.family}"):
                return fit(spec.x, plan.family, **spec.arguments, **plan.options)
        best = self.best
        if self.adopted:
            return self.adopted.fit
        if not plan.averages:
            return best
        if terms := bridge.call("design_extras", design=best._record["design"] or {}):
            cause = f"average() cannot yet serve a model with {next(iter(terms.values()))}."
        else:
            try:
                with self.step("Averaging over families"):
                    return average(spec.x, plan.averaged_families, **spec.arguments)
            except DataError as error:
                cause = str(error)
        self._note(f"The answer is one family's. {cause}")
        return self.fits[self.regular_aic.index[0]] if len(self.regular_aic) else best

    @property
    def has_cure(self) -> bool:
        model = self.model
        names = [model.family] if isinstance(model, Fit) else list(model.weights.index)
        return any(has_addition(name, "cure") for name in names)

    @property
    def usable(self) -> bool:
        return is_usable(self.model)

    @cached_property
    def contenders(self) -> list[str]:
        """The averaged families that the data do not count strongly against, by Bayes factor."""
        assert isinstance(self.model, Average)
        table = self.model.table
        support = (table["weight"] / table["prior"]).sort_values(ascending=False, kind="stable")
        return list(support.index[support * _STRONG_BAYES_FACTOR > support.max()])

    @cached_property
    def checked(self) -> Fit | None:
        """The fit that stands for the model in the test. No edge fit stands for an average."""
        if isinstance(self.model, Fit):
            return self.model if self.usable and not self.unfailed else None
        return next((self.fits[name] for name in self.contenders if name in self.regular_aic), None)

    @cached_property
    def titles(self) -> dict[str, str]:
        return _Titles({str(name): title for name, title in families()["title"].items()})

    @cached_property
    def answer(self) -> Answer:
        model = self.model
        with self.step("Finding the intervals"):
            return answer(model, self.spec, self.question)

    @cached_property
    def rival_estimates(self) -> pd.DataFrame:
        """The answer's quantiles at each plausible family's maximum, a column for each."""
        found, columns = self.answer, {}
        aic = self.regular_aic if self.plan.ranked and self.usable else pd.Series(dtype=float)
        with warnings.catch_warnings():
            # The ranking has already said what is amiss with these.
            warnings.simplefilter("ignore", FitWarning)
            for name in aic.index[aic <= aic.min() + PLAUSIBLE]:
                quantiles = self.fits[name].predict(
                    found.conditions, p=found.shares, level=None, age=self.question.age
                )
                columns[name] = quantiles["estimate"].to_numpy()
        if isinstance(self.model, Fit):
            own = {self.model.family: found.quantiles["estimate"].to_numpy()}
            columns = own | columns | own
        return pd.DataFrame(columns, index=found.quantiles.index)

    @cached_property
    def quantiles_with_range(self) -> pd.DataFrame:
        """The answer's, with the ``lowest`` and ``highest`` estimate of any plausible family."""
        table = self.answer.quantiles
        if not self.plan.ranked:
            return table
        estimates = self.rival_estimates.join(table["estimate"].rename(""))
        return table.assign(lowest=estimates.min(axis=1), highest=estimates.max(axis=1))

    @property
    def replicates(self) -> int:
        return self._replicates(self.model.nobs)

    def _replicates(self, units: float) -> int:
        """Each one is a whole fit, so by default there are fewer as the sample grows."""
        if self.plan.replicates is not None:
            return self.plan.replicates
        return 199 if units <= 500 else 99 if units <= 5000 else 39 if units <= LARGE else 0

    @cached_property
    def test(self) -> Screening:
        if self.checked is None or not self.replicates:
            return Screening()
        try:
            with self.step(f"Testing the fit of {self.checked.family}"):
                return self._screen(self.checked)
        except ValueError as error:
            self._note(f"The fit was not tested. {error}")
            return Screening()

    def _screen(self, fit: Fit) -> Screening:
        replicates = self._replicates(fit.nobs)
        if not replicates:
            return Screening()
        found = bridge.fetch(
            records.Screening,
            "screen_fit",
            fit=fit._record,
            replicates=replicates,
            seed=self.plan.seed,
        )
        used = int(found["replicates"] - found["failed"])
        return Screening(float(found["pvalue"]), used, saturated=not found["replicates"])

    def named(self, family: str) -> str:
        title = self.titles[family]
        return title if title.casefold() == family else f"{title} ({family})"
