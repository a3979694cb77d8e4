"""Run as a script beside the Rscript worker, with its process id and its folder.

Standard input closes when the parent ends, however it ends. A busy R would not notice, so this
stops it, with any workers of its own, and removes its files.
"""

import contextlib
import os
import shutil
import signal
import sys

if __name__ == "__main__":
    sys.stdin.read()
    with contextlib.suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(int(sys.argv[1]), signal.SIGKILL)
        else:
            os.kill(int(sys.argv[1]), signal.SIGTERM)
    shutil.rmtree(sys.argv[2], ignore_errors=True)
