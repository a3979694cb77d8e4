"""The one R session of this process: choosing its engine, and calling it under a lock."""

from __future__ import annotations

import os
import sys
import threading
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pybsr import errors
from pybsr.bridge import wire
from pybsr.bridge.embedded import EmbeddedEngine, embedded_r_is_busy, leave_r_to_parent
from pybsr.bridge.locate import find_rscript, rpy2_command
from pybsr.bridge.worker import WorkerEngine

_ERRORS: dict[str, type[BaseException]] = {
    "pybsr_argument_error": ValueError,
    "pybsr_missing_package": errors.MissingPackageError,
    "pybsr_missing_data": errors.DatasetUnavailableError,
    "interrupt": KeyboardInterrupt,
}
_WARNINGS = {"pybsr_data_warning": errors.DataWarning, "pybsr_fit_warning": errors.FitWarning}
_Record = TypeVar("_Record", bound=Mapping[str, object])
_PACKAGE = str(Path(errors.__file__).parent) + os.sep


class _Session:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.engine: EmbeddedEngine | WorkerEngine | None = None
        self.remembered: dict[str, bytes] = {}
        self._abandoned: EmbeddedEngine | None = None

    def started(self) -> EmbeddedEngine | WorkerEngine:
        if self.engine is None:
            self._start()
        assert self.engine is not None
        return self.engine

    def _start(self) -> None:
        wanted = os.environ.get("PYBSR_ENGINE", "").strip().lower()
        if wanted not in ("", "rpy2", "rscript"):
            raise errors.EngineError(f"PYBSR_ENGINE must be 'rpy2' or 'rscript', not '{wanted}'.")
        find_rscript()
        if wanted == "rscript":
            self.engine = WorkerEngine(self.remembered)
            return
        try:
            self.engine = EmbeddedEngine()
        except Exception as error:
            self._fall_back(error, forced=wanted == "rpy2")

    def _fall_back(self, error: Exception, forced: bool) -> None:
        worker = WorkerEngine(self.remembered)
        version = _request(worker, "r_version", {})["value"]
        cause = f"rpy2 cannot load R {version} ({type(error).__name__}: {error})"
        remedy = f"To restore rpy2, run: {rpy2_command(version)}"
        if forced:
            worker.stop()
            raise errors.EngineError(f"{cause}. Unset PYBSR_ENGINE to use Rscript. {remedy}")
        self.engine = worker
        warn(f"{cause}, so R runs as an Rscript worker instead. {remedy}", errors.EngineWarning)

    def after_fork(self) -> None:
        # If another thread was inside the embedded R, the child's copy of it is torn.
        torn = not self.lock.acquire(blocking=False) or embedded_r_is_busy()
        self.lock = threading.RLock()
        leave_r_to_parent()
        if isinstance(self.engine, WorkerEngine):
            self.engine.disown()
        elif torn:
            # Freeing its objects would call into that R.
            self._abandoned = self.engine
            self.engine = WorkerEngine(self.remembered)


_session = _Session()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_session.after_fork)


def _request(engine: EmbeddedEngine | WorkerEngine, name: str, arguments: dict[str, Any]) -> Any:
    return wire.decode(engine.exchange(wire.encode({"name": name, "arguments": arguments})))


def call(function: str, /, **arguments: Any) -> Any:
    """Call a function of ``r_src`` with plain values. An argument that is None is left out."""
    given = {name: value for name, value in arguments.items() if value is not None}
    with _session.lock:
        reply = _request(_session.started(), function, given)
    for warning in reply["warnings"]:
        warn(warning["message"], _WARNINGS.get(warning["kind"], errors.PybsrWarning))
    if "error" not in reply:
        return reply["value"]
    error = reply["error"]
    if error["kind"] == "pybsr_data_error":
        raise errors.DataError(
            error["message"], None if error["row"] is None else int(error["row"])
        )
    raise _ERRORS.get(error["kind"], errors.RError)(error["message"])


def fetch(kind: type[_Record], function: str, /, **arguments: Any) -> _Record:
    """As :func:`call`, for a function that returns one of the ``records``."""
    record: _Record = call(function, **arguments)
    if missing := vars(kind)["__required_keys__"] - record.keys():
        raise errors.RError(f"R's {function}() returned no {', '.join(sorted(missing))}.")
    return record


def remember(key: str, function: str, /, **arguments: Any) -> Any:
    """Make a call that changes R's state, and repeat it in every Rscript worker started later.

    A later call with the same key takes its place. A call that raises is not remembered.
    """
    given = {name: value for name, value in arguments.items() if value is not None}
    with _session.lock:
        value = call(function, **given)
        _session.remembered[key] = wire.encode({"name": function, "arguments": given})
    return value


def engine_name() -> str:
    """``"rpy2"`` or ``"rscript"``. Starts R if it is not running."""
    engine = _session.engine
    if engine is not None:
        return engine.name
    with _session.lock:
        return _session.started().name


def to_r(value: Any) -> Any:
    """A plain value as a live rpy2 object, with the methods of our S3 classes registered."""
    with _session.lock:
        engine = _session.started()
        if not isinstance(engine, EmbeddedEngine):
            raise errors.EngineError(
                "A live R object needs the rpy2 engine, but R is running as an Rscript worker. "
                "'pybsr doctor' says how to restore rpy2."
            )
        call("offer_methods")
        return engine.restore(wire.encode(value))


def warn(message: str, category: type[Warning]) -> None:
    """Warn from the line of the user's code that called pybsr."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
