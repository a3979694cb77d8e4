#!/bin/sh
# Installs whatever is missing for one use: run (the demo), dev (tests and linters) or bench.
# System packages come from apt on Debian and Ubuntu. Python packages go into .venv.
# shellcheck disable=SC2086
set -eu
cd "$(dirname "$0")/.."

use=${1:-dev}
python=${PYTHON:-python3}
r_packages=""
extras=""
case $use in
  run) ;;
  dev | bench)
    r_packages="survival posterior loo future.apply future.batchtools sn VGAM lintr testthat roxygen2"
    r_packages="$r_packages pkgload remotes generics emmeans sandwich mgcv nlme knitr markdown"
    extras="dev"
    ;;
  *) echo "usage: $0 run|dev|bench" >&2; exit 2 ;;
esac
if [ "$use" = bench ]; then
  r_packages="$r_packages fitdistrplus extraDistr rjags"
  extras="dev,bench"
fi

have() { command -v "$1" >/dev/null 2>&1; }
fail() { printf '%s\n' "$@" >&2; exit 1; }
installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }
base_r() { Rscript --vanilla --default-packages=NULL -e "$1"; }

missing_r_packages() {
  if [ -n "$r_packages" ] && have Rscript; then
    # The user's profile may add a library, and may print.
    Rscript -e 'cat("\n@", Filter(function(p) !nzchar(system.file(package = p)), commandArgs(TRUE)))' \
      $r_packages | sed -n 's/^@ *//p'
  else
    echo "$r_packages"
  fi
}

# Debian's R packages are of no use to an R from conda or from source.
r_is_from_apt() {
  ! have Rscript || { installed r-base-core && [ "$(base_r 'cat(R.home())')" = /usr/lib/R ]; }
}

wanted_from_apt() {
  have Rscript || echo r-base-core
  if [ "$use" != run ]; then
    have git || echo git
    have ps || echo procps
  fi
  if ! .venv/bin/python -c 'import rpy2' 2>/dev/null; then
    # rpy2 is compiled against the headers of R, of the libraries R links to, and of Python.
    if r_is_from_apt; then
      for package in r-base-dev libffi-dev libtirpc-dev libdeflate-dev libzstd-dev; do
        installed $package || echo $package
      done
    fi
    "$python" -c 'import ensurepip, os, sysconfig
os.stat(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ||
      echo python3 python3-venv python3-dev
  fi
  if r_is_from_apt; then
    for package in $(missing_r_packages); do
      echo "r-cran-$package" | tr '[:upper:]' '[:lower:]'
    done
  fi
}

apt_install() {
  by_hand="As root, run this, then run make again: apt-get update && apt-get install $*"
  sudo=""
  if [ "$(id -u)" -ne 0 ]; then
    have sudo || fail "$by_hand"
    sudo="sudo"
  fi
  echo "Installing with apt-get${sudo:+ (through sudo)}: $*"
  $sudo true || fail "$by_hand"
  # One unreachable source fails the update, though the others may have all that is needed.
  $sudo apt-get update -qq || true
  # An R package that this release lacks is named later, with the command for it.
  known=""
  for package in "$@"; do
    case $package in r-cran-*) apt-cache show "$package" >/dev/null 2>&1 || continue ;; esac
    known="$known $package"
  done
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 $known >/dev/null || fail "apt-get failed." "$by_hand"
}

if have apt-get && have dpkg-query; then
  wanted=$(wanted_from_apt)
  [ -z "$wanted" ] || apt_install $wanted
fi

have Rscript || fail "R is not installed. Install R 4.1 or later, then run make again:" \
  "  macOS    brew install r" \
  "  Fedora   sudo dnf install R python3-devel libffi-devel" \
  "  Arch     sudo pacman -S r base-devel" \
  "  conda    conda install -c conda-forge r-base" \
  "  Windows  the installer at https://www.r-project.org"
r_version=$(base_r 'cat(format(getRversion()))') || fail "R is installed, but does not start."
case $r_version in
  [0-3].* | 4.0.*) fail "pybsr needs R 4.1 or later, but this is R $r_version." \
    "https://www.r-project.org has newer releases." ;;
  4.[1-4].*) extras="${extras:+$extras,}old-r" ;;
esac
missing=$(missing_r_packages)
[ -z "$missing" ] || fail "Some R packages are missing. Install them, then run make again:" \
  "  Rscript -e 'install.packages(commandArgs(TRUE), repos = \"https://cloud.r-project.org\")' $missing"

stamp=".venv/installed-$use"
state="$r_version $(pwd -P) $(cat pyproject.toml DESCRIPTION | cksum)"
if [ "$(cat "$stamp" 2>/dev/null)" = "$state" ] && .venv/bin/python -c 'import rpy2' 2>/dev/null; then
  exit 0
fi

# An environment that was moved or copied, or whose Python has changed, cannot be repaired.
if ! .venv/bin/pip --version 2>/dev/null | grep -qF "$(pwd -P)/.venv/"; then
  "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null ||
    fail "pybsr needs Python 3.10 or later. Install one, then run: make PYTHON=/path/to/python3"
  rm -rf .venv
  "$python" -m venv .venv
fi
echo "Installing pybsr${extras:+[$extras]} into .venv, for R $r_version"
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
.venv/bin/pip install --editable ".${extras:+[$extras]}" ||
  fail "pip failed. If it could not build rpy2, see docs/troubleshooting.md."

# An rpy2 that pip had already may have been built for another R.
if ! PYBSR_ENGINE=rpy2 .venv/bin/pybsr doctor >/dev/null 2>&1; then
  echo "Reinstalling rpy2, for R $r_version"
  remedy=$(.venv/bin/python -c 'import sys; from pybsr.bridge.locate import rpy2_command
print(rpy2_command(sys.argv[1]))' "$r_version")
  sh -c "$remedy"
fi
echo "$state" >"$stamp"
