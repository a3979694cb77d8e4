"""The verb that recomputes the papers' tables."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pybsr import bridge
from pybsr._inputs.values import Seed, as_folder, as_seed
from pybsr._results.display import Displayed, Summary, summary_of
from pybsr._results.saving import REPRODUCTION, Saved
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class Reproduction(Displayed, Saved):
    """The papers' printed values beside ours. Make one with :func:`pybsr.reproduce`.

    Attributes
    ----------
    verdicts
        A row for each table or figure: its verdict, how many of its values agree, are within
        Monte Carlo error or differ, the replicates used, a note, its most serious
        ``difference``, and the ``reason`` in a line.
    cells
        A row for each value: as printed, ours, its Monte Carlo standard error, the tolerance, the
        verdict, and the kind of ``difference``: rounding, misprint, wrong value or changed
        conclusion.
    """

    verdicts: pd.DataFrame
    cells: pd.DataFrame
    _text: Summary
    _format = REPRODUCTION

    @classmethod
    def _of(cls, record: records.Reproduction) -> Reproduction:
        verdicts = pd.DataFrame(record["verdicts"]).astype({"replicates": "Int64"})
        cells = pd.DataFrame(record["cells"])
        return cls(verdicts.set_index("table"), cells, summary_of(record["text"]))

    def _saved(self) -> Any:
        verdicts = self.verdicts.reset_index().astype({"replicates": float})
        cells = self.cells.astype({"paper": object, "verdict": object})
        return {"verdicts": verdicts, "cells": cells.where(cells.notna(), None), "text": self._text}

    def summary(self) -> Summary:
        """Every table as text, and then the verdicts."""
        return self._text

    def __repr__(self) -> str:
        return str(self._text)

    def _tables(self) -> dict[str, pd.DataFrame]:
        groups = self.cells.groupby("table", sort=False)
        return {"Verdicts": self.verdicts, **{str(name): _laid_out(one) for name, one in groups}}


def _laid_out(cells: pd.DataFrame) -> pd.DataFrame:
    """The paper's rows and columns, with lines for its values, ours and any difference."""
    # A result stored by version 0.1.0 has only the verdict.
    kind = "difference" if "difference" in cells else "verdict"
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for cell in cells.to_dict("records"):
        texts = {"paper": cell["paper"], "ours": f"{cell['ours']:.7g}", kind: cell[kind]}
        for source, text in texts.items():
            lines.setdefault((cell["row"], source), {})[cell["column"]] = text
    index = pd.MultiIndex.from_tuples(list(lines), names=["row", "source"])
    table = pd.DataFrame(list(lines.values()), index).fillna("")
    return table[(table != "").any(axis=1)]


def reproduce(
    tables: str | Iterable[str] | None = None,
    *,
    full: bool = False,
    out: str | os.PathLike[str] | None = None,
    replicates: int | None = None,
    seed: Seed = 1,
    workers: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    install_data: bool = False,
) -> Reproduction:
    """Recompute the papers' tables and figures, and put each printed value beside ours.

    A table whose data are not installed is ``"skipped"``, and its note says how to get them.

    Parameters
    ----------
    tables
        Papers (``"chaves"``, ``"naderi"``, ``"celik"``, ``"sanchez"``, ``"vanegas"``) or single
        tables and figures, such as ``"naderi:2"``. The default is everything.
    full
        Use the papers' numbers of replicates, which takes hours for the largest.
    out
        A folder for a CSV and a Markdown file of each table, the figures, a summary, and
        ``index.html``, which shows them all. With none, nothing is written or drawn.
    replicates
        A number of replicates for every simulation, in place of the default.
    seed, workers, checkpoint
        As for :func:`simulate`.
    install_data
        Install the R packages that hold any missing data, from R's ``repos`` option.

    Examples
    --------
    >>> cells = pybsr.reproduce("naderi:2").cells.set_index(["row", "column"])
    >>> cells.loc[("bs", "alpha"), ["paper", "verdict"]].tolist()
    ['0.4371', 'agrees']
    """
    record = bridge.fetch(
        records.Reproduction,
        "reproduce",
        tables=tables if tables is None or isinstance(tables, str) else list(tables),
        full=full,
        out=as_folder(out),
        replicates=replicates,
        seed=as_seed(seed),
        workers=workers,
        checkpoint=as_folder(checkpoint),
        install_data=install_data,
        folder=as_folder(os.environ.get("PYBSR_DATA") or None) or "",
    )
    return Reproduction._of(record)
