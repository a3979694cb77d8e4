"""The engine that runs R inside this process, through rpy2."""

from __future__ import annotations

import atexit
import logging
import os
import shutil
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, TypeVar

from pybsr.bridge.locate import BRIDGE, cache_folder, r_home, r_sources
from pybsr.bridge.progress import show_progress
from pybsr.errors import EngineError

T = TypeVar("T")

# Paths arrive as bytes, which no locale can garble.
_START = """
function(boot, folder, loader, cache, fresh) {
  bridge <- eval(boot, .BaseNamespaceEnv)(rawToChar(folder))
  if (fresh) bridge$read_profile()
  bridge$new_server(rawToChar(loader), rawToChar(cache))
}
"""


class EmbeddedEngine:
    name = "rpy2"

    def __init__(self) -> None:
        # Importing rpy2 chooses its R, and runs Rscript for one path, which needs neither of these.
        settings = {"R_PROFILE_USER": os.devnull, "R_DEFAULT_PACKAGES": "NULL"}
        if home := r_home():
            settings["R_HOME"] = home
        with _environment(**settings), _no_rpy2_log():
            from rpy2 import rinterface
            from rpy2.rinterface_lib import openrlib

        self._r = rinterface
        self._library = openrlib
        self._in_r(self._boot, fresh=_initialise(rinterface))

    def _boot(self, fresh: bool) -> None:
        r = self._r
        start = r.baseenv["eval"](r.parse(_START), r.baseenv)
        paths = (BRIDGE, r_sources() / "load.R", cache_folder())
        boot = r.parse((BRIDGE / "boot.R").read_text(encoding="ascii"))
        self._server = start(boot, *(self._raw(os.fsencode(path)) for path in paths), fresh)
        self._progress = r.rternalize(self._relay_progress)

    def _relay_progress(self, label: Any, done: Any, total: Any) -> Any:
        show_progress(label[0], done[0], total[0])
        # rpy2 must be given back an R object, and 3.5 does not count NULL as one.
        return done

    def _raw(self, data: bytes) -> Any:
        return self._r.ByteSexpVector.from_memoryview(memoryview(data))

    def exchange(self, request: bytes) -> bytes:
        return self._in_r(self._exchange, request=request)

    def _exchange(self, request: bytes) -> bytes:
        reply = self._server(self._raw(request), self._progress)
        # rpy2 offers no buffer view of a raw vector, and would copy it byte by byte.
        start = self._library.rlib.RAW(reply.__sexp__._cdata)
        return bytes(self._library.ffi.buffer(start, len(reply)))

    def restore(self, serialised: bytes) -> Any:
        """A live R object."""
        with self._library.rlock:
            value = self._r.baseenv["unserialize"](self._raw(serialised))
            # Importing robjects would set its converters and a SIGINT handler: the user's choice.
            robjects = sys.modules.get("rpy2.robjects")
            if robjects is not None and isinstance(value, self._r.ListSexpVector):
                return robjects.ListVector(value)
            return value

    def _in_r(self, work: Callable[..., T], **arguments: Any) -> T:
        """Run ``work`` under rpy2's own lock, which keeps out the user's other threads too.

        Python runs a signal handler only inside rpy2's callbacks, where an exception is lost. So
        for the length of a call the exception of Ctrl-C's handler is held, and R is told to unwind.
        """
        previous = _sigint_handler()
        raised: list[BaseException] = []

        def hold(number: int, frame: FrameType | None) -> None:
            try:
                previous(number, frame)
            except BaseException as error:
                raised.append(error)
                self._set_interrupt(1)

        with self._library.rlock:
            try:
                if callable(previous):
                    signal.signal(signal.SIGINT, hold)
                return work(**arguments)
            except self._r.embedded.RRuntimeError as error:
                raise EngineError(f"R could not complete the call: {error}") from None
            finally:
                if callable(previous):
                    signal.signal(signal.SIGINT, previous)
                if raised:
                    self._set_interrupt(0)
                    raise raised[0] from None

    def _set_interrupt(self, value: int) -> None:
        flag = "UserBreak" if sys.platform == "win32" else "R_interrupts_pending"
        setattr(self._library.rlib, flag, value)


def leave_r_to_parent() -> None:
    """In a forked child: do not end R at exit, which would delete the parent's temporary files."""
    end = getattr(sys.modules.get("rpy2.rinterface"), "endr", None)
    if end is not None:
        atexit.unregister(end)


def embedded_r_is_busy() -> bool:
    """Whether another thread is inside rpy2, on our behalf or the user's."""
    lock = getattr(sys.modules.get("rpy2.rinterface_lib.openrlib"), "rlock", None)
    if lock is None:
        return False
    if not lock.acquire(blocking=False):
        return True
    lock.release()
    return False


def _initialise(rinterface: Any) -> bool:
    """Start R unless the user has. Says whether it did."""
    embedded = rinterface.embedded
    if embedded.isinitialized():
        return False
    # An .RData that happens to be in the working directory may be huge, and a bad one is fatal.
    options = embedded.get_initoptions()
    if not any("restore" in option for option in options):
        embedded.set_initoptions((*options, "--no-restore"))
    previous = _sigint_handler()
    try:
        # rpy2 exports R's library path. It is too late to help this process, and would make a child
        # Python load the system's libpython in place of its own.
        with _environment("LD_LIBRARY_PATH", R_PROFILE_USER=os.devnull), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "R is not initialized by the main thread")
            warnings.filterwarnings("ignore", "Environment variable .* redefined by R")
            started = rinterface.initr() is not None
    finally:
        if previous is not None:
            signal.signal(signal.SIGINT, previous)
    # Under reticulate R was running already, and its temporary folder is its own to remove.
    if started:
        with rinterface.openrlib.rlock:
            atexit.register(_remove_folder, rinterface.baseenv["tempdir"]()[0], os.getpid())
    return started


def _remove_folder(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)


def _sigint_handler() -> Any:
    """The handler of Ctrl-C, or None in a thread that may not set one."""
    on_main = threading.current_thread() is threading.main_thread()
    return signal.getsignal(signal.SIGINT) if on_main else None


@contextmanager
def _environment(*guarded: str, **variables: str) -> Iterator[None]:
    """Set ``variables`` for a while. They and the ``guarded`` ones are then put back."""
    names = (*guarded, *variables)
    saved = {name: os.environ[name] for name in names if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in names:
            os.environ.pop(name, None)
        os.environ.update(saved)


@contextmanager
def _no_rpy2_log() -> Iterator[None]:
    """rpy2 logs each way in which it fails to load R. Our one warning says so better."""
    logger, handler = logging.getLogger("rpy2"), logging.NullHandler()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
