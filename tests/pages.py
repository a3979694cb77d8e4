"""The examples and links in Markdown pages, and the scripts that write such pages."""

import os
import re
import runpy
import subprocess
from pathlib import Path
from types import SimpleNamespace

from support import ROOT

_FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def script(name):
    """A file of scripts/, as if imported."""
    return SimpleNamespace(**runpy.run_path(str(ROOT / "scripts" / f"{name}.py")))


def code(text, language):
    """A page's blocks in one language, as one program whose lines keep their numbers."""
    program = ""
    for block in _FENCE.finditer(text):
        if block[1] == language:
            program += "\n" * (text.count("\n", 0, block.start(2)) - program.count("\n")) + block[2]
    return program


def prose(text):
    return _FENCE.sub("", text)


def run(command, folder, **environment):
    """Run a command in a folder, and fail with its output unless it succeeds."""
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def run_r(program, folder):
    """Run R code as a user would, after sourcing load.R."""
    Path(folder, "example.R").write_text(program, encoding="utf-8")
    session = "source(commandArgs(TRUE)); source('example.R', echo = TRUE, encoding = 'UTF-8')"
    run(["Rscript", "-e", session, ROOT / "r_src" / "load.R"], folder)
