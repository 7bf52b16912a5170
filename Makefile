PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := $(VENV)/lowest

# Compiled modules hide later edits to their sources, so a change to one reinstalls.
COMPILED := $(shell grep -rlx --include='*.py' '. lagshop: compile' core_search scheduling)

.PHONY: install demo test test-interpreted test-lowest test-wheel lint docs clean

install: $(VENV)/installed

demo: install
	mkdir -p demo
	rm -f demo/example.xlsx
	$(BIN)/lagshop template factory demo/example.xlsx
	$(BIN)/lagshop plan demo/example.xlsx --output demo

# Many tests start a process, which should not have to compile the sources again.
test: install
	$(BIN)/python -m compileall -q core_search lagshop reports scheduling
	$(BIN)/python -m pytest -q -n auto --dist worksteal

# A quick subset, which must enter every module that is otherwise compiled.
test-interpreted: install
	$(BIN)/python -m pytest -q -p tests.interpreted $(shell cat tests/interpreted.txt)

# Every dependency at its lowest bound. The compiled modules are those that `install` has made.
test-lowest: install
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest.py > $(LOWEST)/pins.txt
	LAGSHOP_INTERPRETED=1 $(LOWEST)/bin/python -m pip install --quiet \
		--constraint $(LOWEST)/pins.txt --editable '.[dask,test]'
	$(LOWEST)/bin/python -m pytest -q -n auto

# Builds dist/ by way of a source archive, and tries the wheel in a new environment.
test-wheel:
	rm -rf dist
	$(PYTHON) -m venv dist/trial
	dist/trial/bin/python -m pip install --quiet 'build>=1,<2'
	dist/trial/bin/python -m build
	dist/trial/bin/python -m pip install --quiet dist/*.whl
	dist/trial/bin/python .ci/installed.py
	rm -rf dist/trial

lint: $(VENV)/dev-tools node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

docs: $(VENV)/dev-tools
	$(BIN)/python -m mkdocs build --strict

clean:
	rm -rf build $(VENV)/installed
	find core_search scheduling -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	find core_search scheduling -name '*.so' -delete
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	touch $@

node_modules: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

$(VENV)/dev-tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/installed
