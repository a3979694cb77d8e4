"""The ``pybsr`` command."""

from __future__ import annotations

import gc
import io
import os
import sys
import warnings
from typing import Any

import click

from pybsr import errors
from pybsr._cli.anova import anova
from pybsr._cli.bayes import bayes
from pybsr._cli.doctor import doctor
from pybsr._cli.fitting import compare, families, fit
from pybsr._cli.output import Exit
from pybsr._cli.reproduce import reproduce
from pybsr._report.analysis import NoFitError

# The first that matches applies.
_EXITS: dict[type[Exception], Exit] = {
    NoFitError: Exit.NO_FIT,
    errors.DataError: Exit.DATA,
    errors.DatasetUnavailableError: Exit.DATA,
    OSError: Exit.DATA,
    MemoryError: Exit.DATA,
    ValueError: Exit.USAGE,
    errors.EngineError: Exit.SETUP,
    errors.MissingPackageError: Exit.SETUP,
    errors.RError: Exit.FAULT,
}


class _Commands(click.Group):
    """Shows warnings and users' mistakes as messages on standard error, with no traceback."""

    def __call__(self, *args: Any, **options: Any) -> Any:
        """The program's entry. The process is ours and short, so it skips what it will not need."""
        if sys.argv[1:2] in (["compare"], ["fit"], ["bayes"]):
            # R's package `methods` takes as long to attach as R does to start.
            os.environ.setdefault("R_DEFAULT_PACKAGES", "utils,stats")
            gc.disable()
        try:
            # On Windows, click would turn the ~ that opens a formula into the home folder.
            return super().__call__(*args, windows_expand_args=False, **options)
        finally:
            gc.freeze()

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = list(args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A name that the console's code page lacks must not cost the user the result.
            sys.stdout.reconfigure(errors="backslashreplace")
        with warnings.catch_warnings():
            warnings.simplefilter("always", errors.PybsrWarning)
            warnings.showwarning = lambda message, *_: click.echo(f"Warning: {message}", err=True)
            try:
                return super().invoke(ctx)
            except BrokenPipeError:
                raise  # click ends quietly
            except KeyboardInterrupt:
                click.echo("Interrupted.", err=True)
                ctx.exit(Exit.INTERRUPTED)
            except tuple(_EXITS) as error:
                click.echo(f"Error: {str(error) or type(error).__name__}", err=True)
                ctx.exit(next(code for kind, code in _EXITS.items() if isinstance(error, kind)))

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Commands,
    commands=[compare, fit, bayes, anova, families, reproduce, doctor],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="pybsr")
def main() -> None:
    """Fit and rank distributions for lifetimes and other positive, skewed data.

    \b
    Examples:
      pybsr compare life.xlsx --report life.html
      pybsr fit life.csv --column hours --family weibull --json
      pybsr compare --help

    Results go to standard output and messages to standard error. The exit status is 0 for a
    result, 1 for a problem with the data, 2 for a wrong argument, 3 for no usable fit, 4 if R or
    a package is missing, and 5 for a fault in pybsr.
    """
