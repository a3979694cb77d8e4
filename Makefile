# Every target does its own set-up, in .venv.
BIN := .venv/bin

.PHONY: setup demo test test-versions lint bench r-docs r-package check-install vignettes docs

setup:
	@sh scripts/setup.sh dev

demo:
	@sh scripts/setup.sh run
	@mkdir -p build
	$(BIN)/pybsr compare r_src/extdata/carbon_fibres.csv --column stress --report build/report.html

# One thread each, since the tests already run side by side.
test: setup
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

test-versions:
	sh scripts/test-versions.sh $(PARTS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	Rscript scripts/lint.R

bench:
	@sh scripts/setup.sh bench
	$(BIN)/python benchmarks/run.py $(PARTS)

# NAMESPACE and man/, from the roxygen comments in r_src/.
r-docs:
	Rscript scripts/r-docs.R

r-package: setup
	sh scripts/r-package.sh

check-install: setup
	sh scripts/check-install.sh

vignettes: setup
	$(BIN)/python scripts/render_vignettes.py
	Rscript scripts/render-r-vignette.R

# A warning, such as a broken link, is a failure.
docs: setup
	$(BIN)/sphinx-build -q -E -W --keep-going -c docs -d build/doctrees . build/site
	@echo "Open build/site/index.html"
