"""What a user can say about a file, and the limits on its size."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass

from pybsr._shell import quote
from pybsr.errors import DataError

MAX_BYTES = 2**30
MAX_ROWS = 10_000_000
MAX_CELLS = 50_000_000


@dataclass(frozen=True)
class Options:
    """The arguments of :func:`pybsr.read`. ``wanted`` names columns that the caller will use."""

    sheet: str | int | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: int | None = None
    skip: Collection[int] = ()
    missing: Collection[str] = ()
    keep_totals: bool = False
    stack: bool = False
    detection_limit: float | str | None = None
    runout: float | None = None
    wanted: Collection[str] = ()
    command_line: bool = False

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        if self.header is not None and self.header < 0:
            raise ValueError("The header is a line number counted from 1, or 0 for none.")
        if self.runout is not None and not 0 < self.runout < math.inf:
            raise ValueError(f"{self.flag('runout', ...)} needs a positive number.")

    def flag(self, name: str, value: object = True) -> str:
        """An option as this user would type it. ``...`` stands for a value of their choice."""
        if not self.command_line:
            return f"{name}={'...' if value is ... else repr(value)}"
        flag = "--" + name.replace("_", "-")
        if value is True or value is ...:
            return flag
        if isinstance(value, list):
            return " ".join(self.flag(name, item) for item in value)
        if isinstance(value, float):
            return f"{flag} {value:.15g}"
        # Bare, a decimal mark would read as the sentence's own punctuation.
        return f'{flag} "{value}"' if value in (".", ",") else f"{flag} {quote(str(value))}"

    def template(self, name: str, placeholder: str) -> str:
        """An option whose value only the user knows."""
        return f"{self.flag(name, ...)} {placeholder}" if self.command_line else f"{name}=..."


def check_size(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise DataError(
            f"The file has more than {limit:,} {what}, which is the most that pybsr reads. "
            "Keep only the columns you need, take a sample, or group equal values with a count."
        )
