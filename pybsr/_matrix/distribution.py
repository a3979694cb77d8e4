"""A multivariate or matrix-variate law, with SciPy's method names."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pybsr import bridge
from pybsr._inputs.values import Seed, as_floats, as_seed
from pybsr.bridge import records


@dataclass(frozen=True, repr=False, eq=False)
class MatrixDistribution:
    """A law of random matrices or vectors. Make one with :func:`pybsr.matrix_distribution`."""

    _law: records.MatrixLaw

    @property
    def family(self) -> str:
        """``"bs"``, ``"bs_t"``, ``"normal"`` or ``"t"``."""
        return self._law["family"]

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one draw."""
        return tuple(np.atleast_1d(self._law["shape"]).tolist())

    @property
    def params(self) -> dict[str, Any]:
        """The parameters by name: arrays, but numbers for ``sigma2`` and ``nu``."""
        return shaped_params(self._law["params"], self.shape)

    def _call(self, what: str, **arguments: Any) -> Any:
        return bridge.call("evaluate_matrix_law", law=self._law, what=what, arguments=arguments)

    def logpdf(self, x: ArrayLike) -> Any:
        """The log of the joint density, at one matrix or at an array of them on leading axes."""
        return self._call("logpdf", x=as_floats(x, "x"))

    def pdf(self, x: ArrayLike) -> Any:
        """The joint density. For large matrices it underflows; use :meth:`logpdf`."""
        return self._call("pdf", x=as_floats(x, "x"))

    def mean(self) -> NDArray[np.float64]:
        """The mean: infinite for ``bs_t`` with ν ≤ 2, and NaN for ``t`` with ν ≤ 1."""
        return np.reshape(self._call("mean"), self.shape)

    def median(self) -> NDArray[np.float64]:
        """Each entry's median."""
        return np.reshape(self._call("median"), self.shape)

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> NDArray[np.float64]:
        """Draws from the joint law, on leading axes of shape ``size``."""
        return self._draw("rvs", size, random_state)

    def rvs_by_row(
        self, size: int | tuple[int, ...] | None = None, random_state: Seed = None
    ) -> NDArray[np.float64]:
        """Draws by Algorithm 1 of Sánchez et al. (2015), in which the rows are independent.

        With a t kernel each row has its own mixing variable, so the draws have the margins of
        :meth:`rvs` but not the density :meth:`pdf`.
        """
        return self._draw("rvs_by_row", size, random_state)

    def _draw(self, what: str, size: Any, random_state: Seed) -> NDArray[np.float64]:
        leading = () if size is None else tuple(np.atleast_1d(size).tolist())
        draws = self._call(what, size=math.prod(leading), seed=as_seed(random_state))
        return np.reshape(draws, leading + self.shape)

    def __repr__(self) -> str:
        return f"<MatrixDistribution {self.family}, shape {self.shape}>"


def shaped_params(values: dict[str, Any], shape: tuple[int, ...]) -> dict[str, Any]:
    """Copies, with the shape that a vector of one entry loses on the bridge."""
    return {
        name: float(value) if name in ("sigma2", "nu") else np.array(value).reshape(shape)
        for name, value in values.items()
    }


def matrix_distribution(family: str, /, **params: ArrayLike) -> MatrixDistribution:
    """A multivariate or matrix-variate distribution.

    Parameters
    ----------
    family
        ``"bs"`` or ``"bs_t"``, with ``alpha`` and ``beta``; or the elliptical ``"normal"`` or
        ``"t"``, with ``mu`` and ``sigma2``. The t kernels also need ``nu``.
    **params
        ``alpha``, ``beta`` and ``mu`` are matrices, or vectors for a multivariate law; a single
        number stands for every entry. ``sigma2`` and ``nu`` are numbers.

    Examples
    --------
    >>> d = pybsr.matrix_distribution("bs_t", alpha=0.5, beta=[[1, 2, 4], [8, 16, 32]], nu=4)
    >>> d.mean().tolist()
    [[1.25, 2.5, 5.0], [10.0, 20.0, 40.0]]
    >>> d.rvs(10, random_state=1).shape
    (10, 2, 3)
    """
    arrays = {name: as_floats(value, name) for name, value in params.items()}
    return MatrixDistribution(
        bridge.fetch(records.MatrixLaw, "new_matrix_law", family=family, params=arrays)
    )
