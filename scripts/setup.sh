#!/bin/sh
# Installs whatever is missing for one use: run (the demo), dev (tests and linters) or bench.
# System packages come from apt on Debian and Ubuntu. Python packages go into .venv.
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

apt_install() {
  sudo=""
  if [ "$(id -u)" -ne 0 ]; then
    have sudo || fail "As root, run: apt-get install $*"
    sudo="sudo"
  fi
  echo "Installing with apt-get${sudo:+ (through sudo)}: $*"
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

missing_r_packages() {
  if have Rscript; then
    # shellcheck disable=SC2086
    Rscript -e 'cat(Filter(function(p) !nzchar(system.file(package = p)), commandArgs(TRUE)))' $r_packages
  else
    echo "$r_packages"
  fi
}

installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }

if have apt-get; then
  wanted=""
  have Rscript || wanted="r-base-core"
  if [ ! -x .venv/bin/pybsr ]; then
    # rpy2 is compiled against the headers of R, of the libraries R links to, and of Python.
    for package in r-base-dev libffi-dev libtirpc-dev libdeflate-dev libzstd-dev; do
      installed $package || wanted="$wanted $package"
    done
    "$python" -c 'import ensurepip, os, sysconfig
os.stat(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ||
      wanted="$wanted python3 python3-venv python3-dev"
  fi
  for package in $(missing_r_packages); do
    wanted="$wanted r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
  done
  # shellcheck disable=SC2086
  [ -z "$wanted" ] || apt_install $wanted
fi

have Rscript || fail "R is not installed. Install R 4.1 or later, then run make again:" \
  "  macOS    brew install r" \
  "  Fedora   sudo dnf install R" \
  "  conda    conda install -c conda-forge r-base" \
  "  Windows  the installer at https://www.r-project.org"
missing=$(missing_r_packages)
[ -z "$missing" ] || fail "Some R packages are missing. Install them, then run make again:" \
  "  Rscript -e 'install.packages(commandArgs(TRUE), repos = \"https://cloud.r-project.org\")' $missing"

r_version=$(Rscript -e 'cat(format(getRversion()))')
if Rscript -e 'quit(status = getRversion() >= "4.5.0")'; then
  extras="${extras:+$extras,}old-r"
fi

stamp=".venv/installed-$use"
state="$r_version $(pwd) $(cat pyproject.toml DESCRIPTION | cksum)"
if [ "$(cat "$stamp" 2>/dev/null)" != "$state" ]; then
  echo "Installing pybsr${extras:+[$extras]} into .venv, for R $r_version"
  [ -x .venv/bin/pip ] || "$python" -m venv .venv
  .venv/bin/pip install --quiet --disable-pip-version-check --editable ".${extras:+[$extras]}"
  echo "$state" >"$stamp"
fi
