#!/bin/sh
# Builds build/pybsr_VERSION.tar.gz, the R source package, and checks it. A warning is a failure,
# and so is a NAMESPACE or a help page that is not current.
set -eu
cd "$(dirname "$0")/.."

archive="pybsr_$(sed -n 's/^Version: //p' DESCRIPTION).tar.gz"
Rscript scripts/r-docs.R --check
# R CMD build copies a whole folder, .venv included, before it leaves anything out.
rm -rf build/pybsr
mkdir -p build/pybsr
cp -R .Rbuildignore DESCRIPTION LICENSE NAMESPACE R inst man r_src tests vignettes build/pybsr
cd build
R CMD build pybsr

# The check lists the packages of each repository; this one is empty, so it needs no network.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$(pwd)/repository'))" >repository/profile.R
R_PROFILE_USER="$(pwd)/repository/profile.R" _R_CHECK_FORCE_SUGGESTS_=false \
  R CMD check --no-manual "$archive"
if grep -q '^Status:.*WARNING' pybsr.Rcheck/00check.log; then
  echo "R CMD check gave a warning: see build/pybsr.Rcheck/00check.log" >&2
  exit 1
fi
echo "Install it with: R CMD INSTALL build/$archive"
