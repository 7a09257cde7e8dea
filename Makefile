PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: serve demo test lint api bench bench-peers wheel-test lowest-test

demo: $(VENV)/.runtime
	$(BIN)/trisect solve example:nba --clique p1,p2,p3,p6,p9 --lambda 0.94 --tau 0.06

serve: $(VENV)/.runtime
	$(BIN)/trisect serve $(TABLE)

test: $(VENV)/.dev
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

api: $(VENV)/.runtime
	$(BIN)/python docs/api.py

bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks $(ONLY)

bench-peers: $(VENV)/.dev
	$(PYTHON) -m venv build/peers
	build/peers/bin/python -m pip install --quiet --editable ".[peers]"
	build/peers/bin/python -m benchmarks peers

wheel-test: $(VENV)/.dev
	rm -rf dist
	$(BIN)/python -m build --outdir dist . >/dev/null
	PYTHON=$(PYTHON) .ci/try-install dist/*.whl

lowest-test: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct --editable ".[dev]"
	build/lowest/bin/pytest -q -n auto --maxprocesses 4

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.runtime
