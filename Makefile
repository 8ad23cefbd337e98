PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
ESLINT := .cache/eslint/node_modules/.bin/eslint

.PHONY: demo test lint benchmark

demo: .venv/installed
	$(BIN)/gearcad build samples/oil-pump.toml -o out

# Where Python may not keep bytecode, each process that a test starts would compile the source anew.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q gearcad exporters
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: .venv/installed-dev $(ESLINT)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(ESLINT) .

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

$(ESLINT):
	npm install --silent --no-package-lock --prefix .cache/eslint eslint@9 @eslint/js@9 globals@16
