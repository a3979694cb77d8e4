"""Write docs/api.md from the signatures and docstrings of the public names.

Usage: python scripts/api_reference.py
"""

from __future__ import annotations

import dataclasses
import functools
import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import pybsr
from pybsr import bridge

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "api.md"

INTRODUCTION = """\
<!-- Made by scripts/api_reference.py. -->

# API reference

These are the public names, and any other may change. `help(pybsr.fit)` gives a function's arguments
in full, as does `?fit` in the [R package](r.md). In the R column, `x` is the result. Where a
member has no R function, look among the result's elements, as in `x$status` or a distribution's
`x$cdf(2)`.
"""

R_CLASSES = {
    "Anova": "pybsr_anova",
    "Average": "pybsr_average",
    "Distribution": "pybsr_distribution",
    "Fit": "pybsr_fit",
    "MatrixFit": "pybsr_matrix_fit",
    "Posterior": "pybsr_posterior",
}
R_CONDITIONS = {
    "DataError": "pybsr_data_error",
    "DataWarning": "pybsr_data_warning",
    "DatasetUnavailableError": "pybsr_missing_data",
    "FitWarning": "pybsr_fit_warning",
    "MissingPackageError": "pybsr_missing_package",
}
# R functions that go by another name than in Python.
R_VERBS = {
    "anova": "skew_anova",
    "simulate": "simulate_study",
    "datasets.available": "list_datasets",
    "datasets.load": "load_dataset",
    "Anova.contrasts": "anova_contrasts",
    "Anova.lr_test": "anova_lr_test",
    "Anova.qq": "anova_qq",
    "Posterior.check": "bayes_check",
    "Posterior.criteria": "bayes_criteria",
    "Posterior.pointwise": "bayes_pointwise",
}
R_GENERICS = {"loglik": "logLik", "params": "coef"}


@functools.cache
def r_exports() -> set[str]:
    files = [str(path) for path in ROOT.glob("r_src/*/*.R")]
    exports = set(bridge.call("tagged_exports", files=files))
    if lost := set(R_VERBS.values()) - exports:
        raise LookupError(f"R no longer exports {', '.join(sorted(lost))}.")
    return exports


def r_function(name: str) -> str:
    verb = R_VERBS.get(name, name.replace("priors.", "prior_"))
    return f"`{verb}`" if verb in r_exports() else ""


def r_member(owner: str, name: str) -> str:
    generic = R_GENERICS.get(name, name)
    if f"{generic}.{R_CLASSES.get(owner)}" in r_exports():
        return f"`{generic}(x)`"
    if name in ("aic", "bic") and r_member(owner, "loglik"):
        return f"`{name.upper()}(x)`"
    verb = R_VERBS.get(f"{owner}.{name}", name)
    # `Fit.distribution` shares its name with a function, but is not that verb.
    return f"`{verb}(x)`" if verb in r_exports() and verb not in pybsr.__all__ else ""


def first_sentence(text: str | None) -> str:
    """The opening of a docstring, as Markdown."""
    paragraph = " ".join((text or "").split("\n\n")[0].split())
    sentence = re.split(r"(?<!\bal\.)(?<=\.) (?=[A-Z`])", paragraph)[0]
    return re.sub(r":\w+:`~?", "`", sentence).replace("``", "`")


def call(name: str, function: Any) -> str:
    """A signature without its annotations."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return f"`{name}{inspect.Signature(parameters)}`"


def attributes(cls: type) -> dict[str, str]:
    """What the Attributes section of a class's docstring says of each name."""
    section = (inspect.getdoc(cls) or "").partition("Attributes\n----------\n")[2].split("\n\n")[0]
    entries = re.findall(r"^(\w[\w, ]*).*\n((?: .*\n?)+)", section, re.MULTILINE)
    return {name.strip(): text for names, text in entries for name in names.split(",")}


def members(cls: type) -> Iterator[tuple[str, str, str]]:
    """Each public member's name, its form in code and its summary."""
    fields = [field.name for field in dataclasses.fields(cls)]
    for name in [*fields, *sorted(set(dir(cls)) - set(fields))]:
        if name.startswith("_"):
            continue
        member = getattr(cls, name, None)
        text = attributes(cls).get(name) if name in fields else inspect.getdoc(member)
        form = call(name, member) if inspect.isfunction(member) else f"`{name}`"
        yield name, form, first_sentence(text)


def member_rows(cls: type) -> Iterator[tuple[str, str, str]]:
    """A row for each member, or for those that the docstring describes together."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, form, text in members(cls):
        groups.setdefault(text, []).append((form, r_member(cls.__name__, name)))
    for text, group in groups.items():
        python, r = (", ".join(filter(None, cells)) for cells in zip(*group, strict=True))
        yield python, text, r


def section(title: str, summary: str, rows: Iterable[tuple[str, str, str]]) -> str:
    table = [("Python", "What it is", "R"), ("---",) * 3, *rows]
    if not any(row[2] for row in table[2:]):
        table = [row[:2] for row in table]
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in table]
    return "\n\n".join(filter(None, [f"## {title}", summary, "\n".join(lines)])) + "\n"


def public(module: ModuleType) -> dict[str, Any]:
    return {name: getattr(module, name) for name in sorted(module.__all__)}


def about(thing: Any) -> str:
    return first_sentence(inspect.getdoc(thing))


def module_rows(module: ModuleType, prefix: str) -> Iterator[tuple[str, str, str]]:
    for name, thing in public(module).items():
        if inspect.ismodule(thing):
            continue
        if inspect.isclass(thing):
            held = ", ".join(form for _, form, _ in members(thing))
            yield f"`{name}`", f"{about(thing)} It has {held}.", ""
        else:
            yield call(name, thing), about(thing), r_function(f"{prefix}.{name}")


def module_sections(module: ModuleType) -> Iterator[str]:
    for thing in public(module).values():
        if inspect.ismodule(thing):
            rows = module_rows(thing, thing.__name__.removeprefix("pybsr."))
            yield section(f"`{thing.__name__}`", about(thing), rows)
            yield from module_sections(thing)


def page() -> str:
    functions, conditions, results = [], [], []
    for name, thing in public(pybsr).items():
        if inspect.isfunction(thing):
            functions.append((call(name, thing), about(thing), r_function(name)))
        elif inspect.isclass(thing) and issubclass(thing, Exception):
            bases = ", ".join(base.__name__ for base in thing.__bases__)
            in_r = f"`{R_CONDITIONS[name]}`" if name in R_CONDITIONS else ""
            conditions.append((f"`{name}({bases})`", about(thing), in_r))
        elif inspect.isclass(thing):
            results.append(section(f"`{name}`", about(thing), member_rows(thing)))
    return "\n".join(
        [
            INTRODUCTION,
            section("Functions", "", functions),
            *results,
            section("Errors and warnings", "", conditions),
            *module_sections(pybsr),
        ]
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
