"""Run as a script beside the Rscript worker, with its process id and its folder.

Standard input closes when the parent ends, however it ends. A busy R would not notice, so this
stops it, with any workers of its own, and removes its files.
"""

import contextlib
import os
import shutil
import signal
import subprocess
import sys


def end_worker(pid: int, folder: str) -> None:
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            # Rscript.exe only launches R, so its whole tree of processes has to end.
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True)
        else:
            os.killpg(pid, signal.SIGKILL)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    sys.stdin.read()
    end_worker(int(sys.argv[1]), sys.argv[2])
