"""Run as a script beside the Rscript worker, with its process id and its folder.

Standard input closes when the parent ends, however it ends. A busy R would not notice, so this
stops it, with any workers of its own, and removes its files.
"""

import contextlib
import os
import shutil
import signal
import sys


def end_worker(pid: int, folder: str) -> None:
    with contextlib.suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(pid, signal.SIGKILL)
        else:
            os.kill(pid, signal.SIGTERM)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    sys.stdin.read()
    end_worker(int(sys.argv[1]), sys.argv[2])
