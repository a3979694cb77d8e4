"""The progress of long work in R, drawn when standard error is a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager


def on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def showing_step(label: str) -> Iterator[None]:
    """Name a step for as long as it lasts."""
    line = f"{label}..."
    _draw(line)
    try:
        yield
    finally:
        _draw(" " * len(line) + "\r")


def show_progress(label: str, done: float, total: float) -> None:
    line = f"{label} [{'#' * round(30 * done / total):<30}] {done / total:4.0%}"
    _draw(line if done < total else " " * len(line) + "\r")


def _draw(line: str) -> None:
    if on_terminal():
        sys.stderr.write("\r" + line)
        sys.stderr.flush()
