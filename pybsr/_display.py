"""Text that shows as itself at a prompt."""

from __future__ import annotations

from collections.abc import Iterable


class Summary(str):
    """A string that displays without quotes, in a terminal and in a notebook."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def summary_of(lines: str | Iterable[str]) -> Summary:
    return Summary(lines if isinstance(lines, str) else "\n".join(lines))
