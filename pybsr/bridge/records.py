"""The fields of R's results, by which mypy checks their names and saved files are checked.

R's vectors of length one arrive as scalars, which ``Numbers`` and ``Texts`` allow for.
"""

from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from typing_extensions import NotRequired, TypedDict

from pybsr.bridge.wire import NamedVector, Table

Numbers = NDArray[np.float64] | float
Matrix = NDArray[np.float64]
Texts = list[str] | str

OWN_FORMULA = "of:"


class Sample(TypedDict):
    name: str
    nobs: float
    lower: Numbers
    upper: Numbers | None
    entry: Numbers | None
    weights: Numbers | None
    rows: Numbers | None
    cutoff: NotRequired[Numbers]


class Input(TypedDict):
    name: str
    kind: Literal["numeric", "logical", "character", "factor", "ordered"]
    levels: Texts | None


class Factor(TypedDict):
    position: float
    levels: Texts
    contrasts: Numbers
    suffixes: Texts


class Recipe(TypedDict):
    formula: str
    variables: Texts
    inputs: list[Input]
    factors: list[Factor]
    columns: Texts
    tied: Texts


class Design(TypedDict):
    """Any other parameter's matrix and offset are under keys that start with ``OWN_FORMULA``."""

    location: NotRequired[Matrix]
    offset: NotRequired[Numbers]
    spread: NotRequired[Matrix]
    spread_offset: NotRequired[Numbers]
    recipes: dict[str, Recipe]


class Model(TypedDict):
    nobs: float
    sample: Sample
    design: Design | None


class Verdict(TypedDict):
    loglik: float
    status: Literal["converged", "boundary", "no_maximum", "failed"]
    message: str
    method: str


class Fit(Verdict, Model):
    family: str
    params: NamedVector
    se: NamedVector
    vcov: Matrix
    aic: float
    bic: float
    n_params: float
    information: Literal["observed", "expected", "empirical"]
    iterations: NotRequired[float | None]
    trace: NotRequired[Numbers | None]
    chosen: NotRequired[Texts]
    penalty: NotRequired[bool]


class Part(TypedDict):
    family: str
    draws: Table
    weights: Numbers


class Evidence(TypedDict):
    family: Texts
    prior: Numbers
    weight: Numbers
    log_evidence: Numbers
    message: Texts


class Average(Model):
    weights: NamedVector
    table: Annotated[Table, Evidence]
    parts: dict[str, Part]
    doubts: Texts


class Posterior(Model):
    family: str
    draws: Table
    fixed: NamedVector | None
    priors: NamedVector
    method: str
    chains: float
    warmup: float
    thin: float
    doubts: Texts


class Anova(Verdict):
    mu: float
    sigma: float
    skew: float
    skew_estimated: bool
    skew_pvalue: float
    se: NamedVector
    groups: Table
    table: Table
    statistic: float
    raw_statistic: float
    pvalue: float
    test: str
    nobs: float
    response_name: str
    group_name: str
    data: Table


class MatrixLaw(TypedDict):
    family: str
    params: dict[str, Any]
    shape: Numbers


class MatrixFit(MatrixLaw, Verdict):
    se: dict[str, Any]
    data: Matrix
    labels: dict[str, Texts]


class Screening(TypedDict):
    pvalue: float
    replicates: float
    failed: float


class Intervals(TypedDict):
    table: Table
    replicates: float | None
    failed: float | None


class Ranking(TypedDict):
    table: Table
    fits: dict[str, Fit]


class Steps(TypedDict):
    name: str
    params: NamedVector
    steps: Table
    censored: Numbers


class Simulation(TypedDict):
    table: Table
    seed: float


class Reproduction(TypedDict):
    verdicts: Table
    cells: Table
    text: Texts


class Environment(TypedDict):
    version: str
    home: str
    packages: Table


def offset_key(side: str) -> str:
    return "offset" if side == "location" else f"{side}_offset"


def listed(texts: Texts) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
