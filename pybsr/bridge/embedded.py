"""The engine that runs R inside this process, through rpy2."""

from __future__ import annotations

import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from pybsr.bridge.locate import BRIDGE, r_sources
from pybsr.bridge.progress import show_progress
from pybsr.errors import EngineError

_BOOT = """
function(bridge, loader) {
  sys.source(bridge, environment())
  new_server(loader)
}
"""


class EmbeddedEngine:
    name = "rpy2"

    def __init__(self) -> None:
        from rpy2 import rinterface
        from rpy2.rinterface_lib import embedded, openrlib

        self._r = rinterface
        self._library = openrlib
        if not embedded.isinitialized():
            with _keeping_sigint(), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "R is not initialized by the main thread")
                rinterface.initr()
        with openrlib.rlock:
            boot = rinterface.baseenv["eval"](rinterface.parse(_BOOT), rinterface.baseenv)
            self._server = boot(str(BRIDGE / "serve.R"), str(r_sources() / "load.R"))
            self._progress = rinterface.rternalize(self._relay_progress)

    def _relay_progress(self, label: Any, done: Any, total: Any) -> Any:
        show_progress(label[0], done[0], total[0])
        return self._r.NULL

    def exchange(self, request: bytes) -> bytes:
        # rpy2's own lock also keeps out other threads of the user's that call R directly.
        with self._library.rlock, self._forwarding_interrupts():
            payload = self._r.ByteSexpVector.from_memoryview(memoryview(request))
            try:
                reply = self._server(payload, self._progress)
            except self._r.embedded.RRuntimeError as error:
                raise EngineError(f"R could not complete the call: {error}") from None
            # rpy2 offers no buffer view of a raw vector, and would copy it byte by byte.
            start = self._library.rlib.RAW(reply.__sexp__._cdata)
            return bytes(self._library.ffi.buffer(start, len(reply)))

    def restore(self, serialised: bytes) -> Any:
        """A live R object."""
        with self._library.rlock:
            payload = self._r.ByteSexpVector.from_memoryview(memoryview(serialised))
            return self._r.baseenv["unserialize"](payload)

    @contextmanager
    def _forwarding_interrupts(self) -> Iterator[None]:
        """Make Ctrl-C stop R.

        Python runs a signal handler only inside rpy2's callbacks, where an exception is lost. So
        for the length of a call the handler's exception is held, and R is told to unwind.
        """
        previous = signal.getsignal(signal.SIGINT)
        if not callable(previous) or threading.current_thread() is not threading.main_thread():
            yield
            return
        raised: list[BaseException] = []

        def hold(number: int, frame: FrameType | None) -> None:
            try:
                previous(number, frame)
            except BaseException as error:
                raised.append(error)
                self._set_interrupt(1)

        signal.signal(signal.SIGINT, hold)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)
            if raised:
                self._set_interrupt(0)
                raise raised[0]

    def _set_interrupt(self, value: int) -> None:
        library = self._library.rlib
        flag = "UserBreak" if hasattr(library, "UserBreak") else "R_interrupts_pending"
        setattr(library, flag, value)


@contextmanager
def _keeping_sigint() -> Iterator[None]:
    previous = signal.getsignal(signal.SIGINT)
    try:
        yield
    finally:
        if previous is not None and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, previous)
