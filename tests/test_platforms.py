"""Which R is used, and what is advised, in a conda environment and on Windows."""

import contextlib
import os
import shlex
import subprocess
import sys
from types import SimpleNamespace

import pytest

from pybsr.bridge import locate, watchdog

from support import r


def stand_in(home):
    (home / "library" / "base").mkdir(parents=True)
    return str(home)


@pytest.fixture
def conda(tmp_path, monkeypatch):
    """An environment that is not activated. The system's R stays on the PATH."""
    prefix = tmp_path / "my env"
    (prefix / "conda-meta").mkdir(parents=True)
    monkeypatch.setattr(sys, "prefix", str(prefix))
    monkeypatch.delenv("R_HOME", raising=False)
    return prefix


def test_a_conda_environments_own_r_comes_after_r_home_and_before_the_path(conda, monkeypatch):
    assert not (locate.r_home() or "").startswith(str(conda))
    home = stand_in(conda / "lib" / "R")
    assert locate.r_home() == home
    monkeypatch.setenv("R_HOME", "elsewhere")
    assert locate.r_home() == "elsewhere"


@pytest.mark.skipif(os.name != "posix", reason="splits the commands as a POSIX shell does")
def test_rpy2_is_rebuilt_in_the_activated_conda_environment(conda):
    assert "run" not in shlex.split(locate.rpy2_command("4.5.3"))
    stand_in(conda / "lib" / "R")
    assert shlex.split(locate.rpy2_command("4.5.3"))[1:4] == ["run", "-p", str(conda)]


@pytest.mark.skipif(os.name != "posix", reason="splits the command as a POSIX shell does")
def test_a_package_for_condas_r_comes_from_conda_forge(tmp_path):
    conda = tmp_path / "my env"
    (conda / "conda-meta").mkdir(parents=True)
    code = """
    advise <- install_command
    environment(advise) <- list2env(list(R.home = function(...) home))
    advise("VGAM")
    """
    words = shlex.split(r(code, home=str(conda / "lib" / "R")))
    assert words[1:] == ["install", "-p", str(conda), "-c", "conda-forge", "r-vgam"]


def test_the_advice_for_any_other_r_runs_that_r_and_names_a_mirror():
    command = r("install_command('loo')")
    if "conda-forge" in command:
        pytest.skip("this R is conda's")
    echo = command.replace("install.packages", "cat")
    said = subprocess.run(echo, shell=True, capture_output=True, text=True, check=True).stdout
    assert said.split() == ["loo", "https://cloud.r-project.org"]


def test_on_windows_the_registry_leads_to_an_r_that_is_still_there(tmp_path, monkeypatch):
    paths = {"user": str(tmp_path / "removed"), "machine": stand_in(tmp_path / "R-4.5.0")}
    registry = SimpleNamespace(
        HKEY_CURRENT_USER="user",
        HKEY_LOCAL_MACHINE="machine",
        OpenKey=lambda hive, key: contextlib.nullcontext({"InstallPath": paths[hive]}),
        QueryValueEx=lambda key, name: (key[name], 1),
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr(locate, "sys", SimpleNamespace(platform="win32", prefix=str(tmp_path)))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("R_HOME", raising=False)
    assert locate.r_home() == paths["machine"]


def test_on_windows_the_worker_ends_with_the_processes_that_it_launched(tmp_path, monkeypatch):
    lines = []
    monkeypatch.setattr(watchdog, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(subprocess, "run", lambda line, **_: lines.append(line))
    monkeypatch.delattr(os, "killpg", raising=False)
    watchdog.end_worker(2**30, str(tmp_path))
    assert lines == [["taskkill", "/F", "/T", "/PID", str(2**30)]]
    assert not tmp_path.exists()
