"""The ``pybsr`` command."""

from __future__ import annotations

import warnings
from typing import Any

import click

from pybsr import errors
from pybsr._cli.doctor import doctor
from pybsr._cli.fitting import compare, fit

_EXPECTED = (
    ValueError,
    OSError,
    errors.EngineError,
    errors.MissingPackageError,
    errors.DatasetUnavailableError,
)


class _Commands(click.Group):
    """Shows warnings and users' mistakes as one line each on standard error."""

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("always", errors.PybsrWarning)
            warnings.showwarning = lambda message, *_: click.echo(f"Warning: {message}", err=True)
            try:
                return super().invoke(ctx)
            except _EXPECTED as error:
                raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, commands=[fit, compare, doctor])
@click.version_option(package_name="pybsr")
def main() -> None:
    """Fit and rank distributions for positive, skewed data."""
