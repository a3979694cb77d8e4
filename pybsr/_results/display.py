"""How results show at a prompt and in a notebook."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any, ClassVar

import pandas as pd

from pybsr import bridge
from pybsr.bridge import records


class Summary(str):
    """A string that displays without quotes, in a terminal and in a notebook."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def summary_of(lines: records.Texts) -> Summary:
    return Summary("\n".join(records.listed(lines)))


def ratio_sentence(
    statistic: float, df: float, pvalue: float, name: str = "Likelihood ratio"
) -> str:
    return f"{name} {statistic:.4f} on {df:.4g} df, p = {pvalue:.4g}"


class Displayed:
    """A result that shows as tables in a notebook."""

    def _tables(self) -> dict[str, pd.DataFrame]:
        """What a notebook shows, by caption."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return "".join(
            f"<p><strong>{html.escape(caption)}</strong></p>{table.to_html()}"
            for caption, table in self._tables().items()
        )


class Plotted(Displayed):
    """A result with a record, which can be drawn. ``pybsr/__init__.py`` sets ``_find_plot``."""

    _record: Any
    _find_plot: ClassVar[Callable[[], Callable[..., Any]]]

    def plot(self, kind: str | None = None, *, ax: Any = None, **options: Any) -> Any:
        """Draw the result and return the axes. :mod:`pybsr.plots` lists the kinds."""
        return Plotted._find_plot()(self, kind, ax=ax, **options)

    def to_r(self) -> Any:
        """The S3 object, as an rpy2 object."""
        return bridge.to_r(self._record)
