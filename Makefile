# See docs/development.md. Each target sets up what it needs.

PYTHON ?= python3
VENV ?= .venv
DATA ?= $(or $(KANASEEK_DATA),$(wildcard data),../shared/data)
BIN := $(VENV)/bin
NEED := PYTHON=$(PYTHON) bash .ci/need
BUILD_INPUTS := pyproject.toml setup.py $(shell find analyzers trainers -name '*.pyx' -o -name '*.px[di]')
TREE := build/tree
INSTALLING := Installing kanaseek into $(VENV) and compiling its kernels. This takes about two minutes.

.PHONY: test check lint types imports tree format accuracy data-folder demo fuzz model dist setup clean
.NOTPARALLEL:

test: check
	@$(NEED) $(if $(KANASEEK_TEST_URLS),--optional) java maven openssl
	@$(NEED) curl
	@$(NEED) --optional chromium
	$(BIN)/python -m pytest $(PYTEST_ARGS)

check: lint types imports

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

format: setup
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

types: setup tree
	cd $(TREE) && "$(abspath $(BIN))/mypy" --config-file ../../pyproject.toml --cache-dir ../mypy -p kanaseek

imports: setup tree
	cd $(TREE) && PYTHONPATH=../.. "$(abspath $(BIN))/lint-imports" --no-cache ../../pyproject.toml

# mypy and import-linter need the four source folders laid out as the one package that they become.
tree:
	@rm -rf $(TREE) && mkdir -p $(TREE)
	@cp -Rp plugin $(TREE)/kanaseek && cp -Rp analyzers indexer trainers $(TREE)/kanaseek/
	@for stub in $$(find $(TREE) -name '*.pyi'); do touch $${stub%i}; done  # import-linter sees no compiled module

accuracy: $(VENV)/.installed data-folder
	KANASEEK_DATA="$(DATA)" $(BIN)/python -m benchmarks.guard $(ACCURACY_ARGS)

data-folder:
	@test -d "$(DATA)" || { echo "No data folder $(DATA); give DATA=FOLDER, as docs/data.md describes" >&2; exit 1; }

demo: $(VENV)/.installed
	@names=$$($(NEED) --path enamdict) && $(BIN)/python examples/demo.py "$$names"

fuzz: setup
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[fuzz]'
	$(BIN)/python -m fuzz $(FUZZ_ARGS)

model: $(VENV)/.installed data-folder
	@$(NEED) dictionaries
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[model]'
	$(BIN)/python -m kanaseek.trainers.shipped "$(DATA)" analyzers/shipped
	$(BIN)/python -m kanaseek.cli.train.shipped_score "$(DATA)" analyzers/shipped

dist: setup
	$(BIN)/python -m build

setup: $(VENV)/.developer

$(BIN)/pip:
	@$(NEED) python
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	@$(NEED) compiler
	@echo "$(INSTALLING)"
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.developer: $(BUILD_INPUTS) | $(BIN)/pip
	@$(NEED) compiler
	@echo "$(INSTALLING)"
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev,opensearch,serve]'
	@touch $@ $(VENV)/.installed

clean:
	rm -rf .venv build dist *.egg-info
	find analyzers trainers -name '*.so' -delete
