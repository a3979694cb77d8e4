# Every target does its own set-up, in .venv.
BIN := .venv/bin

.PHONY: setup demo test lint

setup:
	@sh scripts/setup.sh dev

demo:
	@sh scripts/setup.sh run
	$(BIN)/pybsr compare r_src/extdata/carbon_fibres.csv --column stress

test: setup
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	Rscript scripts/lint.R
