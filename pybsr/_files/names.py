"""Match the names that a user types to those in a file."""

from __future__ import annotations

import difflib
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from pybsr._files.cells import Cell, as_text, key, listed, shown
from pybsr._files.options import Options
from pybsr.errors import DataError


def column_names(header: Sequence[Cell]) -> list[str]:
    """Distinct names: ``V2`` for a second column with none, ``life (2)`` for a second ``life``."""
    names = [" ".join(as_text(cell).split()) or f"V{i}" for i, cell in enumerate(header, 1)]
    counts, seen = Counter(names), Counter[str]()
    for index, name in enumerate(names):
        while counts[name] > 1 and names[index] in counts:
            seen[name] += 1
            names[index] = f"{name} ({seen[name]})"
    return names


def matches(name: str, names: Sequence[str]) -> list[str]:
    """The name itself, or else those that differ from it only in letter case and spacing."""
    # A header that begins "# of cycles" loses its mark, as one written as a comment does.
    forms = (key(name), key(name).removeprefix("# "))
    return [name] if name in names else [other for other in names if key(other) in forms]


def find_name(name: str | int, names: Sequence[str], noun: str) -> str:
    """The one of ``names`` that is meant. A number that is no name is a position, from 1."""
    text = str(name)
    found = matches(text, names)
    if len(found) == 1:
        return found[0]
    if found:
        raise DataError(f"{shown(text)} could be the {noun} {listed(found)}. Type it exactly.")
    if text.isdecimal() and 1 <= int(text) <= len(names):
        return names[int(text) - 1]
    close = difflib.get_close_matches(text, names, 1)
    raise DataError(
        f"There is no {noun} {shown(text)}. The {noun}s are {listed(names)}."
        + (f" Did you mean {shown(close[0])}?" if close else "")
    )


def choose_table(
    names: Sequence[str], tables: Mapping[str, Collection[str]], noun: str, options: Options
) -> str:
    """The sheet or object to read. ``tables`` has the words in each one that holds data."""
    if options.sheet is not None:
        return find_name(options.sheet, names, noun)
    wanted = set(map(key, options.wanted))
    holding = [name for name, words in tables.items() if wanted.intersection(words)]
    candidates = holding or list(tables) or names[:1]
    if len(candidates) > 1:
        raise DataError(
            f"The file has data in several {noun}s: {listed(candidates)}. "
            f"Choose one, as in {options.flag('sheet', candidates[0])}."
        )
    return candidates[0]
