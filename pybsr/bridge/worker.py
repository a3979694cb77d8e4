"""The engine that runs R as a long-lived Rscript process."""

from __future__ import annotations

import atexit
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pybsr.bridge.locate import BRIDGE, cache_folder, find_rscript, install_r_advice, r_sources
from pybsr.bridge.progress import show_progress
from pybsr.bridge.watchdog import end_worker
from pybsr.errors import EngineError

# A child forked while a worker is being started would inherit pipes that it does not know to
# close, and the worker would then never see them end.
_starting = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_starting.acquire,
        after_in_parent=_starting.release,
        after_in_child=_starting.release,
    )

# Ctrl-C at the terminal must reach Python alone.
_APART: dict[str, Any] = {"start_new_session": True}
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


class WorkerEngine:
    """Starts a worker when one is needed, so the call after an interrupt or a crash works.

    Each new worker is first sent the requests in ``remembered``, which the caller may add to.
    """

    name = "rscript"

    def __init__(self, remembered: Mapping[str, bytes]) -> None:
        self._remembered = remembered
        self._worker: _Worker | None = None
        atexit.register(self.stop)

    def exchange(self, request: bytes) -> bytes:
        try:
            if self._worker is None:
                with _starting:
                    self._worker = _Worker()
                self._worker.wait()
                for earlier in self._remembered.values():
                    self._worker.exchange(earlier)
            return self._worker.exchange(request)
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        worker, self._worker = self._worker, None
        if worker is not None:
            worker.stop()

    def disown(self) -> None:
        """In a forked child: let go of the parent's worker without stopping it."""
        worker, self._worker = self._worker, None
        if worker is not None:
            worker.disown()


class _Worker:
    def __init__(self) -> None:
        rscript = find_rscript()
        self._folder = folder = Path(tempfile.mkdtemp(prefix="pybsr-"))
        self._payload = folder / "payload"
        self._log = folder / "stderr"
        self._pending = b""
        arguments = [BRIDGE / "worker.R", BRIDGE, r_sources() / "load.R", self._payload]
        try:
            with self._log.open("wb") as log:
                self._process = subprocess.Popen(
                    [rscript, "--no-init-file", *arguments],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    bufsize=0,
                    env={**os.environ, "TMPDIR": str(folder), "PYBSR_CACHE": cache_folder()},
                    **_APART,
                )
        except OSError as error:
            shutil.rmtree(folder, ignore_errors=True)
            raise EngineError(f"{rscript} cannot be run ({error}). {install_r_advice()}") from None
        self._watchdog = subprocess.Popen(
            [sys.executable, "-I", "-S", BRIDGE / "watchdog.py", str(self._process.pid), folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            **_APART,
        )

    def exchange(self, request: bytes) -> bytes:
        assert self._process.stdin is not None
        try:
            self._payload.write_bytes(request)
        except OSError as error:
            raise EngineError(
                f"The R worker's files cannot be written ({error}). The next call starts a new "
                "worker; if that fails too, set TMPDIR to a folder with room."
            ) from None
        # If R has gone, waiting finds that out and says why.
        with contextlib.suppress(OSError):
            self._process.stdin.write(b"\n")
        self.wait()
        return self._payload.read_bytes()

    def wait(self) -> None:
        while (line := self._read_line()) != "@pybsr done":
            if line.startswith("@pybsr progress "):
                done, total, label = line.split(" ", 4)[2:]
                show_progress(label, float(done), float(total))

    def _read_line(self) -> str:
        assert self._process.stdout is not None
        while b"\n" not in self._pending:
            more = self._process.stdout.read(4096)
            if not more:
                raise EngineError(self._why_it_stopped())
            self._pending += more
        line, self._pending = self._pending.split(b"\n", 1)
        return line.decode(errors="replace").rstrip()

    def _why_it_stopped(self) -> str:
        status = self._process.wait()
        said = self._log.read_text(errors="replace").strip()[-1000:] if self._log.exists() else ""
        if self._payload.exists():
            what = (
                f"The R worker stopped (exit status {status}). The next call starts a new one; if "
                "that fails too, run 'pybsr doctor'."
            )
        else:
            what = f"R could not start (exit status {status}). {install_r_advice()}"
        return what + (f"\nR said: {said}" if said else "")

    def disown(self) -> None:
        self._close_pipes()
        # They are not this process's children, which polling finds out and records.
        self._process.poll()
        self._watchdog.poll()

    def stop(self) -> None:
        end_worker(self._process.pid, str(self._folder))
        self._watchdog.kill()
        self._close_pipes()
        self._watchdog.wait()
        self._process.wait()

    def _close_pipes(self) -> None:
        for pipe in (self._process.stdin, self._process.stdout, self._watchdog.stdin):
            if pipe is not None:
                pipe.close()
