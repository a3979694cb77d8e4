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
Counts = NDArray[np.int32] | int
Array = Annotated[Any, "a number, or an array of any shape"]
NamedTexts = Annotated[NamedVector, "of text"]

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


class Smooth(TypedDict):
    label: str
    variable: str
    penalty: Numbers
    rank: float
    position: float
    columns: Counts
    smoothing: float
    edf: float


class Nonlinear(TypedDict):
    position: float
    code: str
    columns: Counts


class Grouping(TypedDict):
    label: str
    code: str


class Batches(Grouping):
    levels: Texts
    nodes: float
    effects: Numbers
    errors: Numbers


class Recipe(TypedDict):
    formula: str
    variables: Texts
    inputs: list[Input]
    factors: list[Factor]
    columns: Texts
    tied: Texts
    assign: NotRequired[Counts]
    smooths: NotRequired[list[Smooth]]
    unknowns: NotRequired[NamedVector]
    nonlinear: NotRequired[list[Nonlinear]]
    group: NotRequired[Batches]
    cluster: NotRequired[Grouping]


class Design(TypedDict):
    """Any other parameter's matrix and offset are under keys that start with ``OWN_FORMULA``."""

    location: NotRequired[Matrix]
    offset: NotRequired[Numbers]
    spread: NotRequired[Matrix]
    spread_offset: NotRequired[Numbers]
    cluster: NotRequired[Numbers]
    group: NotRequired[Numbers]
    effect: NotRequired[Numbers]
    rest: NotRequired[Matrix]
    inputs: NotRequired[Matrix]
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
    priors: NamedTexts
    method: str
    chains: float
    warmup: float
    thin: float
    least_ess: float
    doubts: Texts


class Groups(TypedDict):
    level: Texts
    n: Counts
    effect: Numbers
    effect_se: Numbers
    location: Numbers
    location_se: Numbers
    mean: Numbers
    mean_se: Numbers


Sources = TypedDict(
    "Sources",
    {
        "source": Texts,
        "Df": Numbers,
        "Sum Sq": Numbers,
        "Mean Sq": Numbers,
        "F value": Numbers,
        "Pr(>F)": Numbers,
    },
)


class Responses(TypedDict):
    response: Numbers
    group: Counts
    row: Counts


class Sampling(TypedDict):
    replicates: float
    seed: float


class Anova(Verdict):
    mu: float
    effects: NamedVector
    sigma: float
    skew: float
    skew_estimated: bool
    skew_pvalue: float
    se: NamedVector
    groups: Annotated[Table, Groups]
    table: Annotated[Table, Sources]
    df: Numbers
    penalty: bool
    sampling: Sampling
    statistic: float
    raw_statistic: float
    pvalue: float
    test: str
    nobs: float
    response_name: str
    group_name: str
    data: Annotated[Table, Responses]


class MatrixLaw(TypedDict):
    family: str
    params: dict[str, Array]
    shape: Counts


class MatrixFit(MatrixLaw, Verdict):
    name: str
    se: dict[str, Array]
    n_params: float
    nobs: float
    aic: float
    bic: float
    data: Array
    labels: dict[str, Texts]


class Test(TypedDict):
    statistic: float
    df: float
    pvalue: float
    replicates: float
    failed: float


class LRTest(Test):
    null_distribution: str
    test: NotRequired[Literal["lr", "wald", "score"]]


class MatrixTest(Test):
    family: str
    method: str
    nu: float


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


class Verdicts(TypedDict):
    table: Texts
    title: Texts
    verdict: Texts
    agree: Counts
    within_error: Counts
    differ: Counts
    replicates: Numbers
    note: Texts
    difference: NotRequired[Texts]
    reason: NotRequired[Texts]


class Cells(TypedDict):
    table: Texts
    row: Texts
    column: Texts
    paper: list[str | None]
    ours: Numbers
    mcse: Numbers
    tolerance: Numbers
    verdict: list[str | None]
    difference: NotRequired[list[str | None]]


class Reproduction(TypedDict):
    verdicts: Annotated[Table, Verdicts]
    cells: Annotated[Table, Cells]
    text: Texts


class Environment(TypedDict):
    version: str
    home: str
    packages: Table


def offset_key(side: str) -> str:
    return "offset" if side == "location" else f"{side}_offset"


def recipes_of(design: Design | None) -> list[Recipe]:
    return list(design["recipes"].values()) if design else []


def extras_of(design: Design | None) -> set[str]:
    """What a design has beyond linear terms."""
    keys = {key for one in recipes_of(design) for key, value in one.items() if value is not None}
    return keys & {"smooths", "unknowns", "group", "cluster"}


def smooth_columns(design: Design | None) -> list[tuple[list[str], Smooth]]:
    """Each smooth, after the names of its coefficients."""
    return [
        ([listed(one["columns"])[j - 1] for j in np.atleast_1d(smooth["columns"])], smooth)
        for one in recipes_of(design)
        for smooth in one.get("smooths") or ()
    ]


def listed(texts: Texts) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
