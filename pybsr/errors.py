"""The exceptions and warnings that pybsr raises."""

from __future__ import annotations


class DataError(ValueError):
    """The data cannot be used. ``row`` is the row at fault, counted from 1, if there is one."""

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


class DatasetUnavailableError(LookupError):
    """A data set is not installed. The message says how to get it."""


class EngineError(RuntimeError):
    """R cannot be started, or stopped in the middle of a call."""


class MissingPackageError(ImportError):
    """An optional package is not installed. The message has the command that installs it."""


class RError(RuntimeError):
    """R raised an error that pybsr did not foresee."""


class PybsrWarning(UserWarning):
    """The base class of pybsr's warnings."""


class DataWarning(PybsrWarning):
    """Some of the data were left out."""


class FitWarning(PybsrWarning):
    """A result should not be taken at face value."""


class EngineWarning(PybsrWarning):
    """rpy2 cannot load this R, so the slower Rscript worker is in use."""
