"""Running a scenario in a new Python process, on each engine."""

import textwrap

import pytest

from support import X, run_python

on_both_engines = pytest.mark.parametrize("engine", ["rpy2", "rscript"])

PRELUDE = f"""
import os, signal, sys, threading, time, warnings
import pybsr
from pybsr import bridge
warnings.simplefilter("error", pybsr.EngineWarning)
X = {X.tolist()}

def check(scale=1):
    params = pybsr.fit([scale * x for x in X]).params
    assert abs(params["alpha"] - 0.6081095) < 1e-7, params
    assert abs(params["beta"] / scale - 2.8716916) < 1e-7, params
    return bridge.engine_name()

def in_r(code):
    return bridge.call("source", file=write("code.R", code), local=True)["value"]

def write(name, text):
    with open(name, "w") as file:
        file.write(text)
    return name

def wait_for(path):
    while not os.path.exists(path):
        time.sleep(0.01)
"""


def script(folder, code):
    """A file whose `code` runs in `folder`, as the main program."""
    path = folder / "scenario.py"
    body = textwrap.indent(textwrap.dedent(code), "    ")
    path.write_text(
        f"{PRELUDE}\nif __name__ == '__main__':\n    os.chdir({str(folder)!r})\n{body}\n", "utf-8"
    )
    return path


def run_scenario(folder, engine, code, **environment):
    """Run `code` and return what it printed. It must end normally, and be silent on stderr."""
    launch = f"import runpy; runpy.run_path({str(script(folder, code))!r}, run_name='__main__')"
    result = run_python(launch, PYBSR_ENGINE=engine, **environment)
    assert (result.returncode, result.stderr) == (0, ""), result.stderr
    return result.stdout
