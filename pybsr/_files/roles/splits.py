"""Screen the unused columns for one that splits the data into very different groups."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pybsr._files import vocabulary as names
from pybsr._files.cells import shown
from pybsr._files.numbers import Floats
from pybsr._files.roles.casting import Casting
from pybsr._files.roles.lifetimes import Lifetimes, Rows
from pybsr._inputs.formula import quote_name

_MOST_ROWS, _MOST_TIMES, _MOST_NAMED = 4000, 200, 3
# Ratios between the extreme groups, of their median times and of their hazards.
_FAR, _STEEP = 4, 2.5
# The normal quantiles for p = 0.01 and 0.05.
_SURE, _LIKELY = 2.326, 1.645


@dataclass(frozen=True)
class _Split:
    name: str
    score: float
    lowest: str
    highest: str


def note_splits(cast: Casting, lives: Lifetimes) -> None:
    table = cast.table
    unused = [
        n
        for n, (role, why) in cast.roles.items()
        if role == "group" or (role, why) == ("unused", "")
    ]
    numeric = [name for name in unused if table.is_numeric(name)]
    # Among many measurements on the same units, most go together, which is no news.
    columns = [
        name
        for name in unused
        if (cast.roles[name][0] == "group" and name not in numeric)
        or name in names.CONDITION
        or name in names.GROUP
        or (name in numeric and len(numeric) < 4 and name not in names.TIMED)
    ]
    chosen = (
        np.arange(len(lives.lower))
        if len(lives.lower) <= _MOST_ROWS
        else np.random.default_rng(0).integers(len(lives.lower), size=_MOST_ROWS)
    )
    chosen = chosen[lives.known[chosen]]
    found = [split for name in columns if (split := _split(cast, lives, name, chosen))]
    for split in sorted(found, key=lambda split: -split.score)[:_MOST_NAMED]:
        cast.give(split.name, "group", "pooled, though the groups differ widely")
        cast.unused.append(
            f"The unused column {shown(split.name)} splits the data into very different groups: "
            f"{shown(lives.name)} is lowest for {split.lowest} and highest for {split.highest}. "
            f"They were pooled. To model them, {_advice(cast, lives, split.name)}."
        )


def _split(cast: Casting, lives: Lifetimes, name: str, chosen: Rows) -> _Split | None:
    lower, upper = np.maximum(lives.lower[chosen], 0), lives.upper[chosen]
    # With non-detects alone, the order is reversed, so that they are censored on the right.
    is_reversed = lives.tally["left"] > 0 and not (lives.tally["right"] or lives.tally["interval"])
    times = -upper if is_reversed else np.where(upper == np.inf, lower, (lower + upper) / 2)
    failed = lower == upper if is_reversed else upper < np.inf
    groups, labels = _groups(
        cast, name, chosen if lives.rows is None else lives.rows[chosen], times
    )
    kept = groups >= 0
    if len(labels) < 2 or not failed[kept].any():
        return None
    weights = np.ones(len(chosen)) if lives.weights is None else lives.weights[chosen]
    score, observed, expected = _log_rank(times[kept], failed[kept], weights[kept], groups[kept])
    is_informative = np.maximum(observed, expected) >= 2
    if not is_informative.any():
        return None
    hazards = np.where(is_informative, (observed + 0.5) / (expected + 0.5), np.nan)
    first, last = np.nanargmax(hazards), np.nanargmin(hazards)
    middles = sorted(abs(np.median(times[groups == group])) for group in (first, last))
    is_far = middles[1] > _FAR * middles[0]
    is_steep = hazards[first] > _STEEP * hazards[last]
    if not ((score > _SURE and (is_far or is_steep)) or (score > _LIKELY and is_far and is_steep)):
        return None
    ends = [labels[first], labels[last]]
    return _Split(name, score, *(ends[::-1] if is_reversed else ends))


def _groups(cast: Casting, name: str, rows: Rows, times: Floats) -> tuple[Rows, list[str]]:
    """A column's values, or the thirds of one with many numbers. A blank is in no group."""
    cells = cast.table.cells(name, rows)
    if cast.roles[name][0] == "group" and not (
        cast.table.is_numeric(name) and len(set(cells)) > 12
    ):
        groups, levels = pd.factorize(np.where(cells == "", np.nan, cells))
        return groups, [shown(level) for level in levels]
    values = pd.Series(cast.numbers_at(name, rows))
    # The same measurement in other units, or its logarithm, is no group.
    if values.nunique() < 3 or abs(values.rank().corr(pd.Series(times).rank())) > 0.995:
        return np.full(len(cells), -1), []
    thirds = np.ceil(3 * values.rank(pct=True).fillna(0).to_numpy()).astype(int) - 1
    return thirds, ["its low values", "its middle values", "its high values"]


def _log_rank(
    times: Floats, failed: Any, weights: Floats, groups: Rows
) -> tuple[float, Floats, Floats]:
    """The log-rank statistic as a normal score, and each group's observed and expected failures."""
    distinct, at = np.unique(times, return_inverse=True)
    at = at * min(_MOST_TIMES, len(distinct)) // len(distinct)
    leaving, events = np.zeros((2, at.max() + 1, groups.max() + 1))
    np.add.at(leaving, (at, groups), weights)
    np.add.at(events, (at, groups), weights * failed)
    at_risk = leaving[::-1].cumsum(axis=0)[::-1]
    total, deaths = at_risk.sum(axis=1), events.sum(axis=1)
    shares = at_risk / np.maximum(total, 1)[:, None]
    spread = deaths * (total - deaths) / np.maximum(total - 1, 1)
    covariance = np.diag(spread @ shares) - (shares.T * spread) @ shares
    observed, expected = events.sum(axis=0), deaths @ shares
    excess, freedom = observed - expected, max(int((expected > 0).sum()) - 1, 1)
    statistic = max(float(excess @ np.linalg.pinv(covariance, 1e-10, True) @ excess), 0)
    # Wilson and Hilferty's cube root, which spares the import of SciPy.
    variance = 2 / (9 * freedom)
    return ((statistic / freedom) ** (1 / 3) - 1 + variance) / variance**0.5, observed, expected


def _advice(cast: Casting, lives: Lifetimes, name: str) -> str:
    term, values = quote_name(name), cast.filled(name)
    if cast.table.is_numeric(name):
        if name not in names.CONDITION and (name in names.GROUP or 2 < len(set(values)) < 7):
            term = f"factor({term})"
        elif values.min() > 0 and not re.search("temp|deg|celsius|log", name.lower()):
            term = f"log({term})"
    formula = cast.request.formula or ""
    if formula.rpartition("~")[2].strip() not in ("", "1"):
        return f"add {term} to the formula"
    if not cast.table.options.command_line:
        return f"give fit the formula {f'~ {term}'!r}, with the table as data"
    is_plain = cast.roles.get(lives.name, ("",))[0] == "time" and lives.rows is None
    return "give " + cast.flag(
        "formula", f"{quote_name(lives.name) + ' ' if is_plain else ''}~ {term}"
    )
