"""When R is missing or fails, Python survives and says what to do."""

import json
import os
import subprocess
import sys

import pytest

from engines import on_both_engines, run_scenario
from support import run_python

pytestmark = pytest.mark.skipif(os.name != "posix", reason="stands in for R with a shell script")


@pytest.fixture
def broken_home(tmp_path):
    """An R that is in place but cannot start."""
    (tmp_path / "R" / "library" / "base").mkdir(parents=True)
    (tmp_path / "R" / "bin").mkdir()
    rscript = tmp_path / "R" / "bin" / "Rscript"
    rscript.write_text("#!/bin/sh\necho 'libR.so: cannot open shared object file' >&2\nexit 127\n")
    rscript.chmod(0o755)
    return str(tmp_path / "R")


@on_both_engines
def test_a_missing_r_is_named_and_a_repair_takes_effect(tmp_path, engine):
    code = """
    sound, prefix = dict(os.environ), sys.prefix
    sys.prefix = os.getcwd()  # not a conda environment, which might have an R of its own
    for fault in ({"PATH": "", "R_HOME": ""}, {"R_HOME": "/no/R"}):
        os.environ.update(fault)
        try:
            check()
        except pybsr.EngineError as error:
            print(error)
        os.environ.clear()
        os.environ.update(sound)
    sys.prefix = prefix
    print(check())
    """
    missing, misplaced, repaired = run_scenario(tmp_path, engine, code).splitlines()
    assert "Install R" in missing
    assert "R_HOME is '/no/R'" in misplaced
    assert repaired == engine


@on_both_engines
def test_an_r_that_cannot_start_is_quoted(engine, broken_home):
    code = "import pybsr\ntry: pybsr.fit([1, 2])\nexcept pybsr.EngineError as error: print(error)"
    result = run_python(code, PYBSR_ENGINE=engine, R_HOME=broken_home)
    assert result.returncode == 0
    assert "libR.so" in result.stdout
    assert "Install R" in result.stdout


def test_a_dead_worker_is_reported_and_replaced(tmp_path):
    code = """
    for die in (
        lambda: in_r("tools::pskill(Sys.getpid(), tools::SIGKILL); Sys.sleep(100)"),
        lambda: (os.kill(bridge.call("Sys.getpid"), signal.SIGKILL), check()),
    ):
        try:
            die()
        except pybsr.EngineError as error:
            print(error)
        check()
    """
    assert run_scenario(tmp_path, "rscript", code).count("The next call starts a new one") == 2


def doctor(*flags, **environment):
    return subprocess.run(
        [sys.executable, "-m", "pybsr", "doctor", *flags],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.skipif(os.path.isdir(f"{sys.prefix}/lib/R"), reason="this environment has its own R")
def test_doctor_reports_what_it_can_without_r():
    result = doctor(PATH="", R_HOME="")
    assert result.returncode == 1
    assert "rpy2" in result.stdout
    assert "Install R" in result.stdout
    assert "Traceback" not in result.stderr


def test_doctor_gives_the_command_that_restores_rpy2(tmp_path):
    (tmp_path / "rpy2.py").write_text("raise ImportError('undefined symbol: R_getVar')")
    result = doctor("--json", PYTHONPATH=str(tmp_path), PYBSR_ENGINE="")
    report = json.loads(result.stdout)
    checks = {check["name"]: check for check in report["checks"]}
    assert (result.returncode, report["usable"], checks["engine"]["found"]) == (0, True, "rscript")
    assert "pip install" in checks["engine"]["advice"]
