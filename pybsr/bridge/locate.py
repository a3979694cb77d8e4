"""Where R and our R sources are."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
from pathlib import Path

from pybsr._shell import command_line
from pybsr.errors import EngineError

BRIDGE = Path(__file__).resolve().parent


def r_sources() -> Path:
    """``r_src``: inside the package when installed from a wheel, beside it in a checkout."""
    packaged = BRIDGE.parent / "r_src"
    return packaged if (packaged / "load.R").is_file() else BRIDGE.parents[1] / "r_src"


def cache_folder() -> str:
    """Where R's byte code is kept between processes; empty for nowhere."""
    chosen = os.environ.get("PYBSR_CACHE")
    if chosen is not None:
        return chosen and os.path.abspath(os.path.expanduser(chosen))
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    base = os.path.expanduser(os.environ.get(variable) or usual)
    return os.path.join(base, "pybsr") if os.path.isabs(base) else ""


def install_r_advice() -> str:
    if sys.platform == "darwin":
        return "Install R 4.1 or later with 'brew install r', or from https://www.r-project.org."
    if sys.platform == "win32":
        return "Install R 4.1 or later from https://www.r-project.org."
    return (
        "Install R 4.1 or later: 'sudo apt-get install r-base-core r-base-dev' on Debian or "
        "Ubuntu, 'sudo dnf install R' on Fedora, or 'conda install -c conda-forge r-base'."
    )


def r_home() -> str | None:
    """The home of the R to use, or None if it is the R on the PATH."""
    chosen = os.environ.get("R_HOME") or _conda_r()
    return chosen or (None if shutil.which("Rscript") else _registered_r())


def _conda_r() -> str | None:
    """The R in this Python's conda environment, which is off the PATH until that is activated."""
    home = Path(sys.prefix, "lib", "R")
    return str(home) if Path(sys.prefix, "conda-meta").is_dir() and _is_r(home) else None


def _registered_r() -> str | None:
    """R's installer for Windows leaves the PATH alone, and records its folder in the registry."""
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with contextlib.suppress(OSError), winreg.OpenKey(hive, r"Software\R-core\R") as key:
                home = str(winreg.QueryValueEx(key, "InstallPath")[0])
                if _is_r(Path(home)):
                    return home
    return None


def _is_r(home: Path) -> bool:
    return (home / "library" / "base").is_dir()


def find_rscript() -> str:
    """The Rscript of the R to use.

    This is checked before rpy2 is touched, because an embedded R with a wrong home ends the whole
    process.
    """
    home = r_home()
    if home:
        found = shutil.which("Rscript", path=str(Path(home) / "bin"))
        if found is None or not _is_r(Path(home)):
            raise EngineError(
                f"R_HOME is '{home}', but there is no R there. Unset it, or set it to what "
                "'R RHOME' prints."
            )
        return found
    found = shutil.which("Rscript")
    if found is None:
        raise EngineError(
            f"R was not found: Rscript is not on the PATH and R_HOME is unset. {install_r_advice()}"
        )
    return found


def pip_command(*launcher: str) -> str:
    """This Python's own pip, which need not be the one on the PATH, quoted for a shell."""
    return command_line([*launcher, sys.executable, "-m", "pip"])


def rpy2_command(r_version: str) -> str:
    """The command that installs an rpy2 able to load this R. Release 3.6 needs R 4.5."""
    old = tuple(int(part) for part in r_version.split(".")[:2]) < (4, 5)
    wanted = "rpy2>=3.5.17,<3.6" if old else "rpy2>=3.6.7"
    launcher = []
    if _conda_r() == r_home() is not None:
        # rpy2 is compiled against the R on the PATH, so the environment has to be activated.
        tool = next(filter(shutil.which, ("conda", "mamba", "micromamba")), "conda")
        launcher = [tool, "run", "-p", sys.prefix]
    pip = pip_command(*launcher)
    # A cached wheel may have been compiled against another R.
    return (
        f"{pip} uninstall -y rpy2 rpy2-rinterface rpy2-robjects && "
        f'{pip} install --no-cache-dir "{wanted}"'
    )
