"""One step that gives every column a role, by its name and its values together."""

from __future__ import annotations

from collections.abc import Collection

from pybsr._files.roles.casting import Casting, Request
from pybsr._files.roles.counts import find_counts, read_counts
from pybsr._files.roles.cutoff import with_cutoff
from pybsr._files.roles.dates import from_dates
from pybsr._files.roles.entry import with_entry
from pybsr._files.roles.lifetimes import Lifetimes
from pybsr._files.roles.lists import from_lists
from pybsr._files.roles.review import review
from pybsr._files.roles.status import find_status
from pybsr._files.roles.tallies import from_tallies
from pybsr._files.roles.times import from_times
from pybsr._files.table import Table

__all__ = ["Casting", "Lifetimes", "Request", "interpret"]


def interpret(
    table: Table, request: Request, in_formula: Collection[str] = (), uses_all: bool = False
) -> tuple[Casting, Lifetimes]:
    """Each column's role, and the observations that the columns describe between them.

    ``uses_all`` says that a formula takes every column that is left.
    """
    cast = Casting.begin(table, request, in_formula)
    cast.set_aside_formulas()
    status = find_status(cast)
    lives = None if status else from_tallies(cast) or from_lists(cast)
    if lives is None:
        find_counts(cast, has_status=status is not None)
        lives = from_dates(cast, status) or from_times(cast, status)
        lives = lives.counted(read_counts(cast, lives))
    lives = with_entry(cast, with_cutoff(cast, lives))
    if not uses_all:
        review(cast, lives)
    return cast, lives
