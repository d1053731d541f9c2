# `make page`, `make demo` and `make test` do their own set-up. They need Python 3.11 or later, and nothing else.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# As pip would for an ordinary install, so that commands start quickly even where Python may not write byte code.
COMPILE := $(BIN)/python -m compileall -q rotaproof

.PHONY: page demo test test-page test-floors fuzz lint

page: $(VENV)/installed-page
	$(BIN)/python -m standalone rotaproof.html

# The two readings differ, which `compare` reports with status 1, as diff does. Any other status is a failure.
demo: $(VENV)/installed
	$(BIN)/rotaproof compare new-deal new-deal:consecutive-days=customary; test $$? -eq 1

test: $(VENV)/installed-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(PYTEST_ARGS)

# Every journey, in a browser: on the page as it is served, and as it is in one file.
test-page: page $(VENV)/installed-test
	ROTAPROOF_PAGE=rotaproof.html $(BIN)/python -m pytest --numprocesses 2 --dist worksteal --thorough tests/browser

# Attacks the claims of compare, worst and lint for so many minutes. Another SEED asks other questions.
MINUTES ?= 5
SEED ?= 0
fuzz: $(VENV)/installed-test
	$(BIN)/python -m tests.claims.attacks $(MINUTES) $(SEED)

# The tests again, in an environment of its own that has the oldest release of each dependency that pyproject.toml allows.
test-floors:
	mkdir -p build
	sed -nE 's/^(web = \[| +)"([a-z0-9-]+)>=([0-9.]+).*/\2==\3/p' pyproject.toml > build/floors.txt
	PIP_CONSTRAINT=build/floors.txt $(MAKE) test VENV=build/floors

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict rotaproof standalone
	$(BIN)/lint-imports

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Rotaproof needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(INSTALL) .
	@$(COMPILE)
	@touch $@

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(INSTALL) '.[web,$*]'
	@$(COMPILE)
	@touch $@
