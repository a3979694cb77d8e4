#!/bin/sh
# Tests pybsr on the newest and the lowest versions that it allows, each in a new environment from
# conda-forge and PyPI. Arguments choose among the environments.
set -eu
cd "$(dirname "$0")/.."

if ! command -v micromamba >/dev/null 2>&1; then
  echo "test-versions: NOT RUN. It makes its environments with micromamba, which is not on the PATH."
  echo "To install it, see https://mamba.readthedocs.io"
  exit 0
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset R_HOME R_LIBS PYBSR_ENGINE PYTHONPATH PYTHONDONTWRITEBYTECODE
export R_LIBS_USER="$scratch/none" PYBSR_CACHE="$scratch/cache" PYTHONPYCACHEPREFIX="$scratch/pyc"
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

create() { micromamba create --yes --quiet --prefix "$env" --override-channels -c conda-forge "$@"; }

# Activated, since rpy2 is compiled against the R on the PATH. A cached build may be for another R.
install() {
  micromamba run --prefix "$env" uv pip install --quiet --no-cache --python "$env/bin/python" "$@"
}

# Not activated: pybsr must find the environment's own R.
check() {
  install pytest pytest-xdist hypothesis
  "$env/bin/pybsr" doctor | sed -e '/^Data sets/,$d' -e '/^    /d' | tee "$scratch/found"
  grep -qF "$name/lib/R)" "$scratch/found" || { echo "That is not $name's own R." >&2; exit 1; }
  "$env/bin/pytest" -q -p no:cacheprovider -n "${JOBS:-2}" --dist worksteal tests/test_smoke.py "$@"
}

[ $# -gt 0 ] || set -- newest newest-r lowest workflow
for name in "$@"; do
  echo "== $name"
  env="$scratch/$name"
  case $name in
    newest)
      # Without the last two, rpy2 is not compiled, and loads R by its slower ABI mode.
      create python uv r-base r-future.apply r-loo r-posterior r-survival liblzma-devel zlib
      install --editable ".[arviz]"
      check tests/test_bridge.py tests/test_broken_r.py tests/test_isolation.py \
        tests/test_concurrency.py tests/test_simulate_workers.py tests/test_bayes_results.py \
        tests/test_report.py
      ;;
    newest-r)
      # conda-forge has a release of R months before it has the packages for that release.
      create python uv r-base
      install --editable .
      check tests/test_bridge.py
      ;;
    lowest)
      create uv "python=$(sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)" \
        "r-base=$(sed -n 's/^Depends: R (>= \(.*\))/\1/p' DESCRIPTION)"
      install --resolution lowest-direct --editable .
      install polars
      check
      ;;
    workflow)
      create actionlint
      "$env/bin/actionlint" .github/workflows/*.yml
      echo "actionlint found no fault"
      ;;
    *) echo "usage: $0 [newest] [newest-r] [lowest] [workflow]" >&2; exit 2 ;;
  esac
  rm -rf "$env"
done
