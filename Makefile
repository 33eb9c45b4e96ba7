PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
LOCK := $(UV) pip compile --quiet --universal --generate-hashes --python-version 3.11 --no-header

.PHONY: serve test lint format generate lock install benchmark

serve: .venv/runtime.stamp  ## Serve all three services; pass flags as ARGS="--http-port 9000".
	$(BIN)/lifecalc serve $(ARGS)

test: install
	$(BIN)/pytest -q -n 2 $(ARGS)

benchmark: .venv-benchmarks/benchmarks.stamp  ## For example: make benchmark NAME=portfolio
	OPENBLAS_NUM_THREADS=1 .venv-benchmarks/bin/python -m benchmarks.$(NAME) $(ARGS)

lint: install node_modules/.stamp
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf format --diff --exit-code
	npm run --silent lint

format: install node_modules/.stamp
	$(BIN)/buf format --write
	$(BIN)/ruff format --quiet
	$(BIN)/ruff check --quiet --fix
	npm run --silent format

generate: install  ## Rewrite everything that is derived from proto/.
	$(BIN)/python -m scripts.generate

lock: $(UV)  ## Resolve pyproject.toml again, keeping the pins that still fit.
	$(LOCK) pyproject.toml --all-extras --group dev -o requirements/dev.txt
	$(LOCK) pyproject.toml --constraint requirements/dev.txt --no-annotate -o requirements/runtime.txt
	$(LOCK) pyproject.toml --group benchmarks --no-annotate -o requirements/benchmarks.txt

install: .venv/dev.stamp

node_modules/.stamp: package-lock.json
	npm ci --silent
	touch $@

$(UV): requirements/uv.txt
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet --require-hashes -r requirements/uv.txt
	touch $@

define install-into
	test -d $(@D) || $(UV) venv --quiet --python $(PYTHON) $(@D)
	$(UV) pip install --quiet --python $(@D) --compile-bytecode --require-hashes -r $<
	$(UV) pip install --quiet --python $(@D) --no-deps --reinstall --editable .
	touch $@
endef

.venv/%.stamp: requirements/%.txt pyproject.toml | $(UV)
	$(install-into)

.venv-benchmarks/%.stamp: requirements/%.txt pyproject.toml | $(UV)
	$(install-into)
