"""``pybsr doctor``: what is installed, and the command for whatever is not."""

from __future__ import annotations

import platform
import warnings
from importlib import metadata

import click
import pandas as pd

import pybsr
from pybsr import bridge


def _line(name: str, state: str) -> None:
    click.echo(f"{name:<24}{state}")


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


@click.command()
def doctor() -> None:
    """Check R, rpy2, the optional packages and the data sets.

    Exits with status 1 if pybsr cannot fit anything here.
    """
    _line("pybsr", _version("pybsr"))
    _line("Python", platform.python_version())
    _line("rpy2", _version("rpy2"))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", pybsr.EngineWarning)
        found = bridge.call("describe_environment")
    _line("R", f"{found['version']} ({found['home']})")
    _line("engine", bridge.engine_name())
    for warning in caught:
        _line("", str(warning.message))
    _line("test fit", pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).status)

    click.echo("\nOptional R packages")
    for package in pd.DataFrame(found["packages"]).to_dict("records"):
        missing = f"missing (for {package['purpose']}). Run: {package['command']}"
        _line(f"  {package['name']}", package["version"] or missing)

    click.echo("\nData sets")
    for name, row in pybsr.datasets.available().iterrows():
        _line(f"  {name}", "available" if row["available"] else f"missing: {row['remedy']}")
