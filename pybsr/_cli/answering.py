"""What compare, fit and bayes share: the question in their flags, and its answer as text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import click

from pybsr import bridge
from pybsr._cli import output
from pybsr._cli.loading import conditions_at
from pybsr._inputs.specification import Specification
from pybsr._report import tables
from pybsr._report.answer import Answer, Question


def question_of(given: Mapping[str, Any], spec: Specification) -> Question:
    names = ("shares", "level", "side", "age", "horizons", "wording")
    return Question(at=conditions_at(given["at"], spec), **{n: given[n] for n in names})


def progress(label: str) -> AbstractContextManager[None]:
    """A terminal shows a step while it lasts, and a log keeps a line for it."""
    if bridge.on_terminal():
        return bridge.showing_step(label)
    click.echo(f"{label}...", err=True)
    return nullcontext()


def print_doubts(sentences: list[str]) -> None:
    if sentences:
        click.echo("Check how the file was read.")
        for sentence in sentences:
            output.print_text(sentence, "  - ")
        click.echo()


def print_answer(answer: Answer, source: str, notes: Sequence[str] = ()) -> None:
    """``source`` finishes the heading, as in "under weibull"."""
    if len(answer.quantiles):
        click.echo()
        output.print_text(f"{tables.answer_heading(answer)}, {source}:")
        output.print_table(tables.answer_table(answer))
        for note in notes:
            output.print_text(note, "  * ")
    if (forecast := tables.forecast_table(answer)) is not None:
        click.echo("\nFailures to come among the survivors:")
        output.print_table(forecast)
