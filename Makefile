PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test slow lint docs translations

demo: $(VENV)/.installed
	$(BIN)/quotacli forecast demo --harvest 0,5,10,20

test: $(VENV)/.installed
	$(BIN)/pytest -n 2 --dist loadfile

.PHONY: quick
quick: $(VENV)/.installed
	$(BIN)/pytest -n 2 --dist loadfile --quick -rfE

slow: $(VENV)/.installed
	$(BIN)/pytest -m slow

lint: $(VENV)/.installed node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

docs: $(VENV)/.installed
	$(BIN)/python tests/support/command_reference.py > docs/commands.md

translations: $(VENV)/.installed
	$(BIN)/python tests/support/catalogues.py

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@

# The checks of the report's script, and axe-core for its tests.
node_modules/.installed: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@
