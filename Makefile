# Needs only Python 3.11 or later, and make. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test lint package-check benchmarks

example: .venv/installed
	$(BIN)/cliquecolor solve examples/petersen.gr --method treewidth --decomposition examples/petersen.td

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

package-check: .venv/installed-dev
	$(BIN)/python .ci/check_package.py $(PACKAGES)

benchmarks: .venv/installed-benchmarks
	$(BIN)/python -m benchmarks $(if $(CORPUS),--corpus $(CORPUS))

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	$(BIN)/python -m compileall -q src
	touch $@
