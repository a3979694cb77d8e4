"""The engine that runs R as a long-lived Rscript process."""

from __future__ import annotations

import atexit
import contextlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

from pybsr.bridge.locate import BRIDGE, find_rscript, r_sources
from pybsr.bridge.progress import show_progress
from pybsr.errors import EngineError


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
            worker.close_pipes()


class _Worker:
    def __init__(self) -> None:
        rscript = find_rscript()
        folder = Path(tempfile.mkdtemp(prefix="pybsr-"))
        self._payload = folder / "payload"
        self._log = folder / "stderr"
        self._pending = b""
        scripts = [BRIDGE / "worker.R", BRIDGE / "serve.R", r_sources() / "load.R"]
        # In sessions of their own, so that Ctrl-C at the terminal reaches Python alone.
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [rscript, *scripts, self._payload],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                bufsize=0,
                start_new_session=True,
                env={**os.environ, "TMPDIR": str(folder)},
            )
        self._watchdog = subprocess.Popen(
            [sys.executable, "-I", "-S", BRIDGE / "watchdog.py", str(self._process.pid), folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            start_new_session=True,
        )

    def exchange(self, request: bytes) -> bytes:
        assert self._process.stdin is not None
        self._payload.write_bytes(request)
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
                said = self._log.read_text(errors="replace").strip()[-1000:]
                raise EngineError(
                    f"The R worker stopped (exit status {self._process.wait()}). The next call "
                    "starts a new one; if that fails too, run 'pybsr doctor'."
                    + (f"\nR said: {said}" if said else "")
                )
            self._pending += more
        line, self._pending = self._pending.split(b"\n", 1)
        return line.decode(errors="replace").rstrip()

    def close_pipes(self) -> None:
        for pipe in (self._process.stdin, self._process.stdout, self._watchdog.stdin):
            if pipe is not None:
                pipe.close()

    def stop(self) -> None:
        self.close_pipes()
        self._watchdog.wait()
        self._process.kill()
        self._process.wait()
