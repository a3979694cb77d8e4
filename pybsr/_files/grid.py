"""A file's cells, before anything is known of its header."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pybsr._files.cells import Cell, Cells
from pybsr._files.options import MAX_CELLS, check_size


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, padded with "" to one width.

    ``lines`` is each row's number in the file and ``widths`` its number of fields there. ``noun``
    is what the user calls a row. ``separator`` is None unless the file is text with columns, and
    ``quoted`` says that its lines begin with a quotation mark. ``is_list`` marks a vector pasted
    from R or Python. ``offset`` counts the fields that were left off the start of each row.
    """

    cells: Cells
    lines: NDArray[np.int64]
    widths: NDArray[np.int64]
    noun: str = "line"
    separator: str | None = None
    quoted: bool = False
    is_list: bool = False
    offset: int = 0

    def rows(self, chosen: Any) -> Grid:
        return replace(
            self, cells=self.cells[chosen], lines=self.lines[chosen], widths=self.widths[chosen]
        )

    def place(self, row: int) -> str:
        return f"{self.noun} {self.lines[row]}"

    def __len__(self) -> int:
        return len(self.lines)


def build_grid(rows: Iterable[tuple[int, Sequence[Cell]]]) -> Grid:
    """A grid from numbered rows of stripped cells."""
    flat: list[Cell] = []
    lines, counts = [], []
    for line, row in rows:
        if row.count("") < len(row):
            flat.extend(row)
            lines.append(line)
            counts.append(len(row))
            if len(flat) > MAX_CELLS:
                break
    widths = np.array(counts, dtype=np.int64)
    width = int(widths.max(initial=0))
    check_size(len(lines) * width, MAX_CELLS, "cells")
    cells = np.full((len(lines), width), "", dtype=object)
    cells[np.arange(width) < widths[:, None]] = np.array(flat, dtype=object)
    return Grid(cells, np.array(lines, dtype=np.int64), widths)
