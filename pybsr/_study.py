"""The data of one analysis in a single form, which every verb takes and a report can print."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._data import data_arguments
from pybsr._formula import names_in, split_formula


@dataclass(frozen=True)
class Study:
    """``x`` is a column of ``frame`` or a formula. ``parts`` names the columns for ``event``,
    ``upper``, ``entry`` and ``weights``."""

    x: str
    frame: pd.DataFrame
    parts: Mapping[str, str]
    spread: str | None = None

    @classmethod
    def of(cls, x: Any, **given: Any) -> Study:
        """From any data that :func:`pybsr.fit` takes."""
        arguments = data_arguments(x, **given)
        columns = dict(arguments["data"].items()) if "data" in arguments else {}
        x = arguments["x"]
        if not isinstance(x, str):
            x = unused_name(arguments["name"], columns)
            columns[x] = arguments["x"]
        parts: dict[str, str] = {}
        for part in ("event", "upper", "entry", "weights"):
            if part in arguments:
                parts[part] = unused_name(part, columns)
                columns[parts[part]] = arguments[part]
        if len(set(map(len, columns.values()))) > 1:
            bridge.call(
                "count_censored", **arguments
            )  # R names the argument whose length is wrong.
        return cls(x, pd.DataFrame(columns), parts, arguments.get("spread"))

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords that follow ``x`` in a call of a verb."""
        return {
            "data": self.frame,
            **self.parts,
            **({"spread": self.spread} if self.spread else {}),
        }

    @property
    def covariates(self) -> pd.DataFrame:
        """The columns that the right sides of the formulas name."""
        right = "" if self.x in self.frame else split_formula(self.x)[1]
        columns = list(self.frame.columns)
        names = names_in(f"{right} {self.spread or ''}", columns)
        if "." in names:
            response = [self.x, *names_in(split_formula(self.x)[0], columns), *self.parts.values()]
            names += [name for name in columns if name not in response]
        return self.frame[[name for name in columns if name in names]]

    def count_censored(self) -> int:
        """How many rows are censored."""
        if "event" in self.parts:
            return int((self.frame[self.parts["event"]] == 0).sum())
        if self.x in self.frame:
            return int((self.frame[self.parts.get("upper", self.x)] != self.frame[self.x]).sum())
        return int(bridge.call("count_censored", **data_arguments(self.x, **self.arguments)))


def unused_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name
