"""The progress of long work in R, drawn when standard error is a terminal."""

from __future__ import annotations

import sys


def show_progress(label: str, done: float, total: float) -> None:
    stream = sys.stderr
    if stream is None or not stream.isatty():
        return
    line = f"{label} [{'#' * round(30 * done / total):<30}] {done / total:4.0%}"
    stream.write("\r" + (line if done < total else " " * len(line) + "\r"))
    stream.flush()
