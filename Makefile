PYTHON ?= python3
BIN := .venv/bin
TEMPLATES := templates $(wildcard templates/*/*.svg)
EVERY_CORE := -n auto --maxprocesses 4 --dist worksteal
# Or each process that `serve` or a test starts compiles the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-exhaustive test-browser test-schema test-services test-floors lint format screenshots bench constraints

run: .venv/.installed-ocr
	@exec $(BIN)/strikebook serve --sample $(ARGS)

test: .venv/.installed-test
	$(BIN)/pytest $(EVERY_CORE) $(ARGS)

test-exhaustive: .venv/.installed-test
	$(BIN)/pytest $(EVERY_CORE) -m exhaustive $(ARGS)

test-browser: .venv/.installed-test .venv/.installed-browser
	$(BIN)/pytest $(EVERY_CORE) -m browser $(ARGS)

test-schema: .venv/.installed-test
	$(BIN)/pytest $(EVERY_CORE) -m schema $(ARGS)

test-services: .venv/.installed-test
	$(BIN)/pytest -m services $(ARGS)

# Each dependency at the lowest version that pyproject.toml allows, in an environment of its own.
test-floors: .venv/.installed-floors
	$(BIN)/uv pip compile --quiet --resolution lowest-direct --extra ocr pyproject.toml > .venv/floors.txt
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/floors
	$(BIN)/uv pip install --quiet --python .venv/floors --constraint .venv/floors.txt --editable '.[ocr,test]'
	.venv/floors/bin/pytest $(EVERY_CORE) -m 'not (services or browser or schema)' $(ARGS)

lint: .venv/.installed-test .venv/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djangofmt --check $(TEMPLATES)
	$(BIN)/python -m mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

format: .venv/.installed-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/djangofmt $(TEMPLATES)

# Follows the tutorial in Chromium, and saves its pictures.
screenshots: .venv/.installed-test .venv/.installed-browser
	SAVE_SCREENSHOTS=1 $(BIN)/pytest -m browser tests/browser/test_tutorial.py

bench: .venv/.installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[ocr,test,browser,lint,bench,floors]'
	$(BIN)/pip freeze --exclude-editable > constraints.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Strikebook needs Python 3.11 or later. Name one with: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

# Every target can read scans, so each has the extra ocr as well as its own.
.venv/.installed-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[ocr,$*]'
	@touch $@
