"""``pybsr doctor``: what is installed, and the command for whatever is not."""

from __future__ import annotations

import json
import platform
import sys
import warnings
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from importlib import metadata
from itertools import groupby

import click
import pandas as pd

import pybsr
from pybsr import bridge
from pybsr.bridge import records
from pybsr.bridge.locate import cache_folder, pip_command, r_sources

_FORMAT_VERSION = 1


@dataclass(frozen=True)
class _Check:
    """``found`` is None for what is missing, and ``advice`` then says how to get it."""

    section: str
    name: str
    found: str | None
    advice: str | None = None


def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _python_checks() -> Iterator[_Check]:
    yield _Check("Python", "pybsr", _version("pybsr"))
    yield _Check("Python", "Python", f"{platform.python_version()} ({sys.executable})")
    yield _Check("Python", "rpy2", _version("rpy2"))
    arviz = _version("arviz")
    advice = f"For ArviZ's view of a posterior, run: {pip_command()} install arviz"
    yield _Check("Python", "arviz", arviz, None if arviz else advice)


def _r_checks() -> Iterator[_Check]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", pybsr.EngineWarning)
        found = bridge.fetch(records.Environment, "describe_environment")
    fallback = [str(one.message) for one in caught if one.category is pybsr.EngineWarning]
    yield _Check("R", "R", f"{found['version']} ({found['home']})")
    yield _Check("R", "engine", bridge.engine_name(), fallback[0] if fallback else None)
    yield _Check("R", "R sources", str(r_sources() / "load.R"))
    yield _Check("R", "cache", cache_folder() or "off")
    yield _Check("R", "test fit", pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5]).status)

    for row in pd.DataFrame(found["packages"]).to_dict("records"):
        advice = None if row["version"] else f"For {row['purpose']}, run: {row['command']}"
        yield _Check("Optional R packages", row["name"], row["version"] or None, advice)
    for name, data in pybsr.datasets.available().iterrows():
        advice = None if data["available"] else f"To get it, {data['remedy']}."
        yield _Check("Data sets", str(name), "available" if data["available"] else None, advice)


def _examine() -> list[_Check]:
    checks = list(_python_checks())
    try:
        for check in _r_checks():
            checks.append(check)
    except (pybsr.EngineError, pybsr.RError) as error:
        checks.append(_Check("R", "working R", None, str(error)))
    return checks


def _show(checks: list[_Check]) -> None:
    for section, members in groupby(checks, lambda check: check.section):
        click.echo(section)
        for check in members:
            click.echo(f"  {check.name:<22}{check.found or 'missing'}")
            for line in (check.advice or "").splitlines():
                click.echo(f"    {line}")


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def doctor(as_json: bool) -> None:
    """Check R, rpy2, the optional packages and the data sets.

    Exits with status 1 if pybsr cannot fit anything here.
    """
    checks = _examine()
    usable = _Check("R", "test fit", "converged") in checks
    if as_json:
        report = {"format": _FORMAT_VERSION, "usable": usable, "checks": list(map(asdict, checks))}
        click.echo(json.dumps(report, indent=2))
    else:
        _show(checks)
    if not usable:
        raise click.exceptions.Exit(1)
