"""What was made of a file, in the form of a command's ``data`` entry."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybsr._files.cells import Doubt, counted
from pybsr._files.roles import Casting
from pybsr._files.roles.lifetimes import describe_tally


def roles_of(cast: Casting) -> list[dict[str, str]]:
    roles = {name: cast.roles.get(name, ("unused", "")) for name in cast.table.names}
    return [{"column": name, "role": role, "detail": why} for name, (role, why) in roles.items()]


def judgements(notes: list[str]) -> tuple[list[str], list[str]]:
    """All the notes as plain text, and those of them that are doubts."""
    once = list(dict.fromkeys(notes))
    return [str(note) for note in once], [str(n) for n in once if isinstance(n, Doubt)]


def account_of(
    cast: Casting, subject: str, missing: int, units: Mapping[str, float]
) -> dict[str, Any]:
    """``read`` and ``dropped`` count rows. ``units`` has the number of each kind of observation."""
    table = cast.table
    read, dropped = len(table) + table.dropped, table.dropped + missing
    total = sum(units.values())
    # In a table of inspections, a unit found failed at the first is a failure like the rest.
    censored = units["right"] + (0 if units["interval"] else units["left"])
    summary = f"Read {counted(read, 'row')} of {subject}: {dropped:,} dropped"
    if total == read - dropped and not units["interval"]:
        summary += f", {censored:,.15g} censored."
    elif units["right"] == censored > 0:
        failed = f"{total - censored:,.15g} of {counted(total, 'unit')} failed"
        summary += f". {failed}; {censored:,.15g} censored."
    else:
        summary += f". {describe_tally(units)}."
    notes, doubts = judgements(table.notes)
    return {
        "read": read,
        "dropped": dropped,
        "censored": _whole(censored),
        "units": _whole(total),
        "notes": [summary, *notes],
        "roles": roles_of(cast),
        "doubts": doubts,
        "unused": list(cast.unused),
    }


def _whole(count: float) -> float:
    return int(count) if count == int(count) else count
