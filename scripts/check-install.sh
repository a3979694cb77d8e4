#!/bin/sh
# Installs the last commit as a stranger would, with plain pip into new environments: from a git
# URL, and from a wheel. Each must do the main job from another folder, with the checkout gone.
# Where pip picks an rpy2 that cannot load this R, there must be one warning, and the command in
# it must restore rpy2. The R package is installed from the same URL.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYBSR_ENGINE PYBSR_DATA PYTHONPATH
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYBSR_CACHE="$scratch/cache"

fail() { echo "check-install: $*" >&2; exit 1; }

git clone --quiet "$checkout" checkout
"$python" -m venv from-git
from-git/bin/pip install "git+file://$scratch/checkout"
from-git/bin/pip wheel --no-deps --wheel-dir wheel ./checkout
# A space in the path, as many users' have.
"$python" -m venv "from wheel"
"from wheel/bin/python" -m pip install wheel/pybsr-*.whl
mkdir r-library
R_LIBS="$scratch/r-library" Rscript -e 'remotes::install_git(commandArgs(TRUE), git = "external",
  dependencies = FALSE, quiet = TRUE, INSTALL_opts = "--no-byte-compile")' "file://$scratch/checkout"
r_job='stopifnot(fit(load_dataset("carbon_fibres")$stress, "bs")$status == "converged")'
Rscript -e 'pkgload::load_all("checkout", quiet = TRUE)' -e "$r_job" || fail "load_all failed"
rm -rf checkout wheel
R_LIBS="$scratch/r-library" Rscript -e 'library(pybsr)' -e "$r_job" \
  -e 'stopifnot(length(help("fit", "pybsr")) == 1L)' || fail "the R package from git is not whole"
echo "R: works, from git and by load_all"

mkdir elsewhere
cd elsewhere
printf '%s\n' hours 1.2 1.9 2.3 3.1 4.4 7.5 >lives.csv
cat >job.py <<'JOB'
import pybsr

fit = pybsr.fit([1.2, 1.9, 2.3, 3.1, 4.4, 7.5], "bs")
assert abs(fit.params["alpha"] - 0.6081095) < 1e-7, fit
stress = pybsr.datasets.load("carbon_fibres")["stress"]
table = pybsr.compare(stress, ["bs", "csnbs", "slap_bs"])
assert table.index[0] == "slap_bs", table
print(fit.engine)
JOB

# Sets $engine, and leaves the warnings in the file "warnings".
main_job() {
  engine=$("$1/python" job.py 2>warnings) || fail "the job failed: $(cat warnings)"
  "$1/pybsr" compare lives.csv --column hours --report report.html >log 2>&1 || fail "$(cat log)"
  [ -s report.html ] || fail "no report was written"
  rm report.html
  "$1/pybsr" doctor >log 2>&1 || fail "$(cat log)"
}

for source in from-git "from wheel"; do
  main_job "$scratch/$source/bin"
  echo "$source: works, on the $engine engine"
  expected=$([ "$engine" = rpy2 ] && echo 0 || echo 1)
  [ "$(grep -c 'Warning' warnings)" = "$expected" ] || fail "wrong warnings: $(cat warnings)"
done

if [ "$engine" = rscript ]; then
  remedy=$(sed -n 's/.*To restore rpy2, run: //p' warnings)
  [ -n "$remedy" ] || fail "the warning has no command: $(cat warnings)"
  sh -c "$remedy"
  main_job "$scratch/from wheel/bin"
  [ "$engine" = rpy2 ] && [ ! -s warnings ] || fail "rpy2 was not restored: $(cat warnings)"
  echo "the command in the warning restored rpy2"
fi
