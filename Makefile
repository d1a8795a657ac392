# Needs only Python 3.11 or later. Everything is installed into .venv, at the versions in constraints.txt.
PYTHON ?= python3
BIN = .venv/bin
PIP = $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test lint bench-tools lock

demo: .venv/.has-product
	@$(BIN)/shipgauge demo

# Each worker loads every test, which pays only with the long ones.
test: .venv/.has-test
	$(BIN)/python -m pytest $(if $(SHIPGAUGE_TEST_ALL),--numprocesses auto)

lint: .venv/.has-ci
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench-tools: .venv/.has-bench

lock: .venv/.has-ci
	$(BIN)/uv pip compile pyproject.toml --extra test --extra ci --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file constraints.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Shipgauge needs Python 3.11 or later. Try: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv

.venv/.has-product: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Shipgauge into .venv, which takes a minute the first time." >&2
	@$(PIP) --editable .
	@touch $@

.venv/.has-%: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing the $* tools into .venv." >&2
	@$(PIP) --editable '.[test,$*]'
	@touch $@
