"""The flags that several commands share."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from pybsr._cli.output import PLOT_FORMATS
from pybsr._files.options import MAX_ROWS
from pybsr._report.answer import SIDES
from pybsr._results.atomic import writable
from pybsr._results.wording import WORDINGS

Decorator = Callable[[Any], Any]


def _together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _lines(ctx: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> set[int]:
    lines: set[int] = set()
    for part in ",".join(given).split(",") if given else []:
        ends = re.fullmatch(r" *(\d+)(?:-(\d+))? *", part)
        if ends is None or not 0 < int(ends[1]) <= int(ends[2] or ends[1]) <= 2 * MAX_ROWS:
            raise click.BadParameter(f"{part!r} is not a line such as 14, or a range such as 1-3.")
        lines.update(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return lines


def pairs(ctx: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    if wrong := [item for item in given if "=" not in item]:
        raise click.BadParameter(f"{wrong[0]!r} is not of the form {flag.metavar}.")
    split = [item.split("=", 1) for item in given]
    return {name.strip(): value.strip() for name, value in split}


def _numbers(ctx: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> dict[str, float]:
    found = pairs(ctx, flag, given)
    return {name: click.FLOAT(value, flag, ctx) for name, value in found.items()}


def _shares(ctx: click.Context, flag: click.Parameter, given: str | None) -> list[float] | None:
    if given is None:
        return None
    percent = click.FloatRange(0, 100, min_open=True, max_open=True)
    parts = [part.strip(" Bb%") for part in given.split(",")]
    return list(dict.fromkeys(percent(part, flag, ctx) / 100 for part in parts))


def _horizons(ctx: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> list[float]:
    time = click.FloatRange(0, min_open=True)
    parts = [part.strip() for one in given for part in one.split(",")]
    if grouped := [one for one in given if re.search(r"\d,0\d\d", one)]:
        raise click.BadParameter(f"A comma separates horizons, so write {grouped[0]!r} without it.")
    return list(dict.fromkeys(time(part, flag, ctx) for part in parts))


def _number_or_name(ctx: click.Context, flag: click.Parameter, given: str | None) -> Any:
    try:
        return given and float(given)
    except ValueError:
        return given


def _destination(ctx: click.Context, flag: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        if flag.name == "plot" and Path(path).suffix.lower() not in PLOT_FORMATS:
            raise click.BadParameter(f"The name must end in one of {', '.join(PLOT_FORMATS)}.")
        try:
            writable(path)
        except OSError as error:
            raise click.BadParameter(str(error)) from None
    return path


def _saving(name: str, help: str) -> Decorator:
    return click.option(name, metavar="FILE", callback=_destination, help=help)


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON in place of tables.")
column = click.option("--column", metavar="NAME", help="The measurements, if several could be.")
family = click.option(
    "--family",
    default="bs",
    metavar="NAME",
    show_default=True,
    help="See 'pybsr families'. Join names with +, as in bs+bs or weibull+cure.",
)
fixed = click.option(
    "--fixed",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_numbers,
    help="Hold a parameter at a value. May be repeated.",
)
level = click.option(
    "--level",
    type=click.FloatRange(0, 1, min_open=True, max_open=True),
    default=0.95,
    show_default=True,
    help="The level of the intervals.",
)
seed = click.option(
    "--seed", type=click.IntRange(0), default=1, show_default=True, help="For random numbers."
)
report = _together(
    _saving("--report", "Write a self-contained HTML report."),
    click.option(
        "--replicates",
        type=click.IntRange(0),
        help="The most simulated samples for the test of fit; 0 skips it.  [default: up to 199]",
    ),
    seed,
)
lives = _together(
    click.option(
        "--lives",
        "--percentiles",
        "shares",
        metavar="PERCENTS",
        callback=_shares,
        help="The B lives or percentiles to give.  [default: 1,10,50, and for values 90,99]",
    ),
    click.option(
        "--at",
        multiple=True,
        metavar="NAME=VALUE",
        callback=pairs,
        help="Give a regression's lives at this value of a covariate. May be repeated.",
    ),
    level,
    click.option(
        "--side",
        type=click.Choice(SIDES),
        default="both",
        show_default=True,
        help="An interval, or a one-sided bound.",
    ),
    click.option(
        "--age",
        type=click.FloatRange(0),
        metavar="AGE",
        help="Give the life left to a unit that has reached this age.",
    ),
    click.option(
        "--forecast",
        "--horizon",
        "horizons",
        multiple=True,
        metavar="TIMES",
        callback=_horizons,
        help="Forecast the failures among the survivors within these further times.",
    ),
    click.option(
        "--wording",
        type=click.Choice(WORDINGS),
        default="auto",
        show_default=True,
        help="Speak of lives and failures, or of values, percentiles and the mean.",
    ),
)
outputs = _together(
    as_json,
    _saving("--csv", "Save the main table."),
    _saving("--plot", "Save a plot as .png, .svg or .pdf."),
)
model = _together(
    column,
    click.option("--event", metavar="NAME", help="The column that says which units failed."),
    click.option(
        "--failed",
        multiple=True,
        metavar="VALUE",
        help="A value in that column that means a failure. May be repeated.",
    ),
    click.option("--all-failed", is_flag=True, help="Do not look for such a column."),
    click.option("--upper", metavar="NAME", help="The end of the interval that holds a failure."),
    click.option("--entry", metavar="NAME", help="The age at which each unit was first seen."),
    click.option(
        "--cutoff",
        metavar="AGE",
        callback=_number_or_name,
        help="The age by which a unit had to fail to be seen: a number or a column.",
    ),
    click.option("--weights", metavar="NAME", help="The number of units in each row."),
    click.option("--origin", metavar="NAME", help="The date or reading at which each age is 0."),
    click.option(
        "--censored",
        type=click.Choice(["left", "right"]),
        help="The side on which flagged rows are censored: left for non-detects.",
    ),
    click.option(
        "--detection-limit", metavar="LIMIT", help="That of rows marked ND: a number or a column."
    ),
    click.option("--runout", type=float, metavar="AGE", help="The age of rows marked runout."),
    click.option(
        "--on-test",
        type=click.IntRange(1),
        metavar="UNITS",
        help="The units put on test, if failures were counted at inspections.",
    ),
    click.option("--as-of", metavar="DATE", help="When units with no failure date were last seen."),
    click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="The order in 03/04/2021."),
    click.option("--formula", metavar="CODE", help='An R formula, such as "hours ~ log(load)".'),
    click.option("--spread", metavar="CODE", help='A formula for the spread, such as "~ batch".'),
)
unknown = click.option(
    "--unknown",
    "unknowns",
    multiple=True,
    metavar="NAME=START",
    callback=_numbers,
    help="A constant in the formula to estimate, such as limit=200. May be repeated.",
)
formulas = click.option(
    "--formulas",
    "by_parameter",
    multiple=True,
    metavar="NAME=CODE",
    callback=pairs,
    help='A formula for any parameter, such as "cure=~batch". May be repeated.',
)
reading = _together(
    click.argument("file", type=click.Path(allow_dash=True, readable=False), required=False),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, or an .RData object."),
    click.option("--separator", metavar="MARK", help="A character, or tab, space or none."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="Such as utf-8 or cp1250."),
    click.option(
        "--header",
        type=click.IntRange(0),
        metavar="LINE",
        help="The line with the column names, or 0 for none.",
    ),
    click.option(
        "--skip",
        multiple=True,
        metavar="LINES",
        callback=_lines,
        help="Lines to leave out, such as 14 or 1-3,20.",
    ),
    click.option(
        "--missing",
        multiple=True,
        metavar="VALUE",
        help="A value that means none. May be repeated.",
    ),
    click.option(
        "--ignore", multiple=True, metavar="NAME", help="A column to leave unused. May be repeated."
    ),
    click.option("--keep-totals", is_flag=True, help="Take rows that look like totals as data."),
    click.option("--stack", is_flag=True, help="Read all the numbers as one list."),
)
